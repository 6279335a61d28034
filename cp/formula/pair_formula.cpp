#include "cp/formula/pair_formula.hpp"

#include <array>
#include <utility>

#include "cp/formula/pair_arithmetic.hpp"

namespace seqcp::pairs {
namespace {

using Buffer = std::array<double, PairValues::batch_size>;

class Stored final : public PairValues {
 public:
  explicit Stored(StoredCells stored) : stored_(std::move(stored)), cells_(stored_.cells->data()) {}

  double at(int from, int to) const override { return cells_[from * stored_.width + to]; }
  void read_batch(const Batch& batch, double* values) const override {
    const double* line = cells_ + batch.fixed * (batch.fixed_is_from ? stored_.width : 1);
    const std::size_t step = batch.fixed_is_from ? 1 : stored_.width;
    for (const int other : batch.others) *values++ = line[other * step];
  }
  Bounds bounds() const override { return bounds_of(*stored_.cells); }

 private:
  StoredCells stored_;
  const double* cells_;
};

class Called final : public PairValues {
 public:
  Called(Function function, Bounds bounds) : function_(std::move(function)), bounds_(bounds) {}

  /// A batch reads both branches of a condition, so an error here may concern no value that is used.
  double at(int from, int to) const override {
    try {
      return function_(from, to);
    } catch (const Error&) {
      return absent;
    }
  }
  void read_batch(const Batch& batch, double* values) const override {
    for (const int other : batch.others)
      *values++ = batch.fixed_is_from ? at(batch.fixed, other) : at(other, batch.fixed);
  }
  Bounds bounds() const override { return bounds_; }
  bool is_opaque() const override { return !bounds_.known(); }

 private:
  Function function_;
  Bounds bounds_;
};

class Constant final : public PairValues {
 public:
  explicit Constant(double value) : value_(value) {}

  double at(int /*from*/, int /*to*/) const override { return value_; }
  void read_batch(const Batch& batch, double* values) const override {
    std::fill_n(values, batch.others.size(), value_);
  }
  Bounds bounds() const override { return {value_, value_}; }

 private:
  double value_;
};

class ByEnd final : public PairValues {
 public:
  ByEnd(bool of_from, std::vector<double> values) : of_from_(of_from), values_(std::move(values)) {}

  double at(int from, int to) const override { return values_[of_from_ ? from : to]; }
  void read_batch(const Batch& batch, double* values) const override {
    if (batch.fixed_is_from == of_from_) {
      std::fill_n(values, batch.others.size(), values_[batch.fixed]);
    } else {
      for (const int other : batch.others) *values++ = values_[other];
    }
  }
  Bounds bounds() const override { return bounds_of(values_); }
  bool equals(const PairValues& other) const override {
    const auto* alike = dynamic_cast<const ByEnd*>(&other);
    return alike != nullptr && of_from_ == alike->of_from_ && values_ == alike->values_;
  }

 private:
  bool of_from_;
  std::vector<double> values_;
};

class Lookup final : public PairValues {
 public:
  Lookup(Values matrix, std::vector<int> from_rows, std::vector<int> to_rows, bool transposed)
      : matrix_(std::move(matrix)),
        from_rows_(std::move(from_rows)),
        to_rows_(std::move(to_rows)),
        transposed_(transposed) {}

  double at(int from, int to) const override {
    const int first = from_rows_[from];
    const int second = to_rows_[to];
    if (first == no_row || second == no_row) return 0;
    return transposed_ ? matrix_->at(second, first) : matrix_->at(first, second);
  }

  void read_batch(const Batch& batch, double* values) const override {
    const int fixed = (batch.fixed_is_from ? from_rows_ : to_rows_)[batch.fixed];
    const int* row_of = (batch.fixed_is_from ? to_rows_ : from_rows_).data();
    const std::size_t count = batch.others.size();
    std::array<int, batch_size> rows;
    int least = fixed;
    for (std::size_t i = 0; i < count; ++i) least = std::min(least, rows[i] = row_of[batch.others[i]]);
    if (least != no_row)
      return matrix_->read_batch({fixed, batch.fixed_is_from != transposed_, {rows.data(), count}}, values);
    for (const int other : batch.others)
      *values++ = batch.fixed_is_from ? at(batch.fixed, other) : at(other, batch.fixed);
  }

  Bounds bounds() const override { return hull(matrix_->bounds(), {0, 0}); }
  bool is_opaque() const override { return matrix_->is_opaque(); }

 private:
  Values matrix_;
  std::vector<int> from_rows_;
  std::vector<int> to_rows_;
  bool transposed_;
};

template <Op op>
class Unary final : public PairValues {
 public:
  explicit Unary(Values arg) : arg_(std::move(arg)) {}

  double at(int from, int to) const override { return of(arg_->at(from, to)); }
  void read_batch(const Batch& batch, double* values) const override {
    arg_->read_batch(batch, values);
    for (double& value : std::span(values, batch.others.size())) value = of(value);
  }
  Bounds bounds() const override { return of(arg_->bounds()); }
  bool is_opaque() const override { return arg_->is_opaque(); }

 private:
  template <class Number>
  static Number of(Number a) {
    return apply<op>(a, a);
  }

  Values arg_;
};

template <Op op>
class Binary final : public PairValues {
 public:
  Binary(Values left, Values right) : left_(std::move(left)), right_(std::move(right)) {}

  double at(int from, int to) const override { return apply<op>(left_->at(from, to), right_->at(from, to)); }
  void read_batch(const Batch& batch, double* values) const override {
    Buffer right;
    left_->read_batch(batch, values);
    right_->read_batch(batch, right.data());
    for (std::size_t i = 0; i < batch.others.size(); ++i) values[i] = apply<op>(values[i], right[i]);
  }
  Bounds bounds() const override {
    const Bounds left = left_->bounds();
    // A square is never negative, which lets a formula take the root of a sum of them.
    if (op == Op::multiply && left_->equals(*right_))
      return apply<op>(apply<Op::abs>(left, left), apply<Op::abs>(left, left));
    return apply<op>(left, right_->bounds());
  }
  bool equals(const PairValues& other) const override {
    const auto* alike = dynamic_cast<const Binary*>(&other);
    return alike != nullptr && left_->equals(*alike->left_) && right_->equals(*alike->right_);
  }
  bool is_opaque() const override { return left_->is_opaque() || right_->is_opaque(); }

 private:
  Values left_;
  Values right_;
};

class Choice final : public PairValues {
 public:
  explicit Choice(std::vector<Values> args) : args_(std::move(args)) {}

  double at(int from, int to) const override {
    const double test = args_[0]->at(from, to);
    return is_absent(test) ? absent : args_[test != 0 ? 1 : 2]->at(from, to);
  }
  void read_batch(const Batch& batch, double* values) const override {
    Buffer yes;
    Buffer no;
    args_[0]->read_batch(batch, values);
    args_[1]->read_batch(batch, yes.data());
    args_[2]->read_batch(batch, no.data());
    for (std::size_t i = 0; i < batch.others.size(); ++i)
      values[i] = is_absent(values[i]) ? absent : values[i] != 0 ? yes[i] : no[i];
  }
  Bounds bounds() const override {
    return args_[0]->bounds().known() ? hull(args_[1]->bounds(), args_[2]->bounds()) : Bounds{};
  }
  bool is_opaque() const override { return std::ranges::any_of(args_, &PairValues::is_opaque); }

 private:
  std::vector<Values> args_;
};

/// Null unless the operator is scalar or logic.
template <Op op>
Values make_node([[maybe_unused]] const std::vector<Values>& args) {
  if constexpr (op == Op::choose) {
    return std::make_shared<Choice>(args);
  } else if constexpr (!is_scalar(op) && kind_of(op) != OpKind::logic) {
    return nullptr;
  } else if constexpr (operator_of(op).arity == 1) {
    return std::make_shared<Unary<op>>(args[0]);
  } else {
    return std::make_shared<Binary<op>>(args[0], args[1]);
  }
}

}  // namespace

Values of_function(const Function& function) {
  if (const auto* stored = function.target<StoredCells>()) return std::make_shared<Stored>(*stored);
  if (const auto* scaled = function.target<ScaledCells>())
    return operation(Op::multiply, {constant(scaled->factor), of_function(scaled->base)});
  if (const auto* computed = function.target<ComputedCells>()) return computed->values;
  return std::make_shared<Called>(function, Bounds{});
}

Values of_matrix(const Instance& instance, int matrix) {
  if (!instance.coordinates[matrix]) return of_function(instance.matrices[matrix]);
  return std::make_shared<Called>(instance.matrices[matrix], Bounds{0, std::numeric_limits<double>::infinity()});
}

Values constant(double value) { return std::make_shared<Constant>(value); }

Values by_end(Ends end, std::vector<double> values) {
  return std::make_shared<ByEnd>(end == from_end, std::move(values));
}

Values operation(Op op, std::vector<Values> args) {
  if (std::ranges::count(args, Values()) > 0) return nullptr;
  static constexpr auto makers = []<std::size_t... row>(std::index_sequence<row...>) {
    return std::array{&make_node<static_cast<Op>(row)>...};
  }
  (std::make_index_sequence<operator_table::rows.size()>());
  return makers[static_cast<std::size_t>(op)](args);
}

Values lookup(Values matrix, std::vector<int> from_rows, std::vector<int> to_rows, bool transposed) {
  const auto is_identity = [](const std::vector<int>& rows) {
    return std::ranges::all_of(rows, [&](const int& row) { return row == &row - rows.data(); });
  };
  if (!transposed && is_identity(from_rows) && is_identity(to_rows)) return matrix;
  return std::make_shared<Lookup>(std::move(matrix), std::move(from_rows), std::move(to_rows), transposed);
}

}  // namespace seqcp::pairs
