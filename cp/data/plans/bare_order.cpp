#include "cp/data/plans/bare_order.hpp"

#include <algorithm>
#include <tuple>

#include "cp/model/term_walk.hpp"

namespace seqcp {

bool is_bare_order(const Program& program, int family) {
  const FamilyDeclaration& declaration = program.families[family];
  const auto shares_table = [&](const FamilyDeclaration& other) { return other.table == declaration.table; };
  const auto is_carried = [&](const QuantityDeclaration& quantity) { return quantity.family == family; };
  const auto is_none = [](const Term& end) { return end.op == Op::constant && end.value == no_row; };
  bool bare = declaration.index_table < 0 && is_none(declaration.from) && is_none(declaration.to) &&
              std::ranges::count_if(program.families, shares_table) == 1 &&
              std::ranges::none_of(program.quantities, is_carried);
  walk_all_but_matrices(program, [&](const Term& term) {
    const bool reads_order = term.op == Op::route || term.op == Op::position || term.op == Op::next ||
                             term.op == Op::previous || term.op == Op::before || term.op == Op::nested ||
                             term.op == Op::registered;
    bare = bare && !(reads_order && term.ref == family);
  });
  return bare;
}

void sort_by_values(std::vector<int>& visits, std::span<const double> values) {
  const auto key = [&](int visit) {
    return std::tuple(is_absent(values[visit]), is_absent(values[visit]) ? 0 : values[visit], visit);
  };
  std::sort(visits.begin(), visits.end(), [&](int a, int b) { return key(a) < key(b); });
}

}  // namespace seqcp
