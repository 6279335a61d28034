#include "cp/data/bind/listed_cells.hpp"

#include "cp/formula/pair_arithmetic.hpp"

namespace seqcp::binding {
namespace {

class Exceptions final : public PairValues {
 public:
  Exceptions(std::unordered_map<std::int64_t, double> listed, std::int64_t rows, std::int64_t columns,
             pairs::Values others)
      : listed_(std::move(listed)), in_row_(rows), in_column_(columns), others_(std::move(others)) {
    for (const auto& [index, value] : listed_) in_row_[index / columns] = in_column_[index % columns] = 1;
  }

  double at(int from, int to) const override {
    const double* value = find(from, to);
    return value != nullptr ? *value : others_->at(from, to);
  }
  void read_batch(const Batch& batch, double* values) const override {
    others_->read_batch(batch, values);
    if ((batch.fixed_is_from ? in_row_ : in_column_)[batch.fixed] == 0) return;
    for (std::size_t i = 0; i < batch.others.size(); ++i) {
      const int other = batch.others[i];
      if (const double* value = batch.fixed_is_from ? find(batch.fixed, other) : find(other, batch.fixed))
        values[i] = *value;
    }
  }
  Bounds bounds() const override {
    Bounds all = others_->bounds();
    for (const auto& [index, value] : listed_) all = pairs::hull(all, {value, value});
    return all;
  }
  bool is_opaque() const override { return others_->is_opaque(); }

 private:
  const double* find(int from, int to) const {
    if (in_row_[from] == 0 || in_column_[to] == 0) return nullptr;
    const auto found = listed_.find(from * std::ssize(in_column_) + to);
    return found != listed_.end() ? &found->second : nullptr;
  }

  std::unordered_map<std::int64_t, double> listed_;
  std::vector<char> in_row_;  // whether any pair is listed there
  std::vector<char> in_column_;
  pairs::Values others_;
};

}  // namespace

ListedCells::ListedCells(int rows, int columns, std::size_t most_listed) : rows_(rows), columns_(columns) {
  constexpr int cells_a_map_entry = 5;
  if (rows_ * columns_ <= cells_a_map_entry * static_cast<std::int64_t>(most_listed))
    dense_.assign(rows_ * columns_, absent);
}

bool ListedCells::has_every_pair(bool but_diagonal) const {
  return but_diagonal ? off_diagonal_ == rows_ * (columns_ - 1) : on_diagonal_ + off_diagonal_ == rows_ * columns_;
}

pairs::Function ListedCells::over(pairs::Function others) && {
  if (dense_.empty()) {
    pairs::Values values =
        std::make_shared<Exceptions>(std::move(sparse_), rows_, columns_, pairs::of_function(others));
    return pairs::ComputedCells{std::move(values), std::move(others)};
  }
  double* cell = dense_.data();
  for (int from = 0; from < rows_; ++from) {
    for (int to = 0; to < columns_; ++to, ++cell) {
      if (is_absent(*cell)) *cell = others(from, to);
    }
  }
  return pairs::StoredCells{std::make_shared<const std::vector<double>>(std::move(dense_)),
                            static_cast<std::size_t>(columns_)};
}

}  // namespace seqcp::binding
