// The part of the binder that checks the model's `require` statements, and keeps track of bad cells.

#include <fmt/format.h>

#include <numeric>

#include "cp/data/bind/binder.hpp"
#include "cp/data/bind/data_terms.hpp"
#include "cp/model/format_value.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::binding {

void Binder::check_requirement(const RequirementDeclaration& requirement) {
  const std::vector<Generator>& indices = requirement.conditions.generators;
  const std::function<void(const Term&)> check = [&](const Term& condition) {
    if (interpreter_.value(condition) != 0) return;
    if (condition.op == Op::logical_and) {
      for (const Term& part : condition.args) check(part);
      return;
    }
    const std::optional<std::string> cells = blame(indices, {&condition});
    if (!cells) return;
    if (indices.empty()) {
      faults_.add(requirement.where, requirement.message);
      unfit_ = true;
    } else if (const Generator& first = indices.front(); first.type.kind != Kind::row) {
      faults_.add(requirement.where, fmt::format("for {}: {}", interpreter_.binding(indices), requirement.message));
    } else {
      const std::string others = interpreter_.named_binding(std::span(indices).subspan(1));
      faults_.add(place(first.type.table, static_cast<int>(interpreter_.slot(first.slot)), requirement.where),
                  fmt::format("table '{}', row '{}': {}{}{}", program_.tables[first.type.table].name,
                              interpreter_.binding({&first, 1}), requirement.message, *cells,
                              others.empty() ? "" : ", with " + others));
    }
  };
  need(requirement.conditions);
  const auto check_binding = [&] { check(requirement.conditions.args.front()); };
  const std::function<bool(int)> holds_in_row = row_screen(requirement);
  if (!holds_in_row) return interpreter_.for_each(indices, check_binding);
  interpreter_.for_each(std::span(indices).first(1), [&] {
    if (!holds_in_row(static_cast<int>(interpreter_.slot(indices[0].slot))))
      interpreter_.for_each(std::span(indices).subspan(1), check_binding);
  });
}

std::function<bool(int)> Binder::row_screen(const RequirementDeclaration& requirement) const {
  const std::vector<Generator>& indices = requirement.conditions.generators;
  const auto is_over_table = [](const Generator& index) { return index.over == Generator::Over::table; };
  if (indices.size() != 2 || !std::ranges::all_of(indices, is_over_table)) return {};
  const pairs::Values holds = for_all_pairs(instance_, requirement.conditions.args.front(),
                                            {indices[0].slot, indices[0].ref}, {indices[1].slot, indices[1].ref});
  if (!holds) return {};
  if (holds->bounds().low > 0) return [](int) { return true; };
  // Reading the pairs that a filter leaves out may cost more than it saves.
  if (!indices[1].filters.empty()) return {};
  std::vector<int> others(instance_.tables[indices[1].ref].rows());
  std::iota(others.begin(), others.end(), 0);
  return [holds, others](int row) {
    std::vector<double> truths(others.size());
    holds->read({row, true, others}, truths.data());
    return std::ranges::all_of(truths, [](double truth) { return truth > 0; });
  };
}

std::optional<std::string> Binder::blame(std::span<const Generator> indices, const std::vector<const Term*>& terms) {
  std::vector<CellAt> own;
  bool follows = false;
  const TermVisitor note = [&](const Term& term) {
    if (term.op != Op::column) return;
    const Term& owner = term.args[0];
    const auto binds_owner = [&](const Generator& index) { return owner.op == Op::bound && owner.ref == index.slot; };
    if (std::ranges::none_of(indices, binds_owner)) {
      follows = follows || unread_columns_.contains({term.ref, term.ref2});
      return;
    }
    const CellAt cell{term.ref, instance_.tables[term.ref].row_of(static_cast<int>(interpreter_.slot(owner.ref))),
                      term.ref2};
    follows = follows || bad_cells_.contains(cell);
    if (cell[1] != no_row && binds_owner(indices.front()) && std::ranges::count(own, cell) == 0) own.push_back(cell);
  };
  for (const Term* term : terms) walk(*term, note);
  if (follows) return std::nullopt;

  std::vector<std::string> names;
  for (const CellAt& cell : own) {
    const auto [table, row, column] = cell;
    const ColumnDeclaration& declared = program_.tables[table].columns[column];
    const Cell* written = merged_[table].columns.empty() ? nullptr : merged_[table].columns[column][row].cell;
    const bool is_text = written != nullptr && !is_empty(*written) && std::holds_alternative<std::string>(*written);
    const double value = instance_.tables[table].columns[column].values[row];
    names.push_back(fmt::format("column '{}' is {}{}", declared.name,
                                written != nullptr && is_empty(*written) ? "empty, so " : "",
                                is_text ? cell_text(*written) : format_value(instance_, declared.type, value)));
    bad_cells_.insert(cell);
  }
  return names.empty() ? "" : fmt::format(" ({})", fmt::join(names, ", "));
}

bool Binder::has_bad_cell(int table, int row) const {
  const auto first = bad_cells_.lower_bound({table, row, 0});
  return first != bad_cells_.end() && (*first)[0] == table && (*first)[1] == row;
}

}  // namespace seqcp::binding
