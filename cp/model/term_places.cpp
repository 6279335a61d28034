#include "cp/model/term_places.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "cp/model/operators.hpp"
#include "cp/model/stop_constraint.hpp"

namespace seqcp::checking {
namespace {

/// Whether the data alone settles that this child of `parent` must hold.
bool stays_at_top(const Term& parent, const Term& child) {
  switch (parent.op) {
    case Op::logical_and: return true;
    case Op::logical_or: return !parent.args[&child == parent.args.data() ? 1 : 0].decided;
    case Op::choose: return !parent.args[0].decided && &child != parent.args.data();
    case Op::all: return !any_decided(parent.generators) && &child == parent.args.data();
    default: return false;
  }
}

}  // namespace

bool reads(const Term& term, const Generator& generator) {
  return find_term(term, [&](const Term& part) {
           return part.op == Op::bound && (part.ref == generator.slot || part.ref == generator.second_slot);
         }) != nullptr;
}

bool is_decided(const Generator& generator) {
  const auto decided = [](const Term& term) { return term.decided; };
  return std::any_of(generator.args.begin(), generator.args.end(), decided) ||
         std::any_of(generator.filters.begin(), generator.filters.end(), decided);
}

bool any_decided(const std::vector<Generator>& generators) {
  return std::any_of(generators.begin(), generators.end(), is_decided);
}

bool takes_visits(const Program& program, const Term& term) {
  return operator_of(term.op).absence == Absence::unserved ||
         (term.op == Op::variable && program.variables[term.ref].per_visit);
}

void attach_filter(Term condition, std::vector<Generator>& generators) {
  if (condition.op == Op::logical_and) {
    for (auto& part : condition.args) attach_filter(std::move(part), generators);
    return;
  }
  std::size_t last = generators.size() - 1;
  while (last > 0 && !reads(condition, generators[last])) --last;
  generators[last].filters.push_back(std::move(condition));
}

void check_constraint_places(const Term& term, bool at_top) {
  if (is_constraint(term.op) && !at_top) {
    const std::string name(term.op == Op::registered ? std::string_view(stop_constraints()[term.ref2]->name)
                                                     : operator_of(term.op).name);
    throw Error(term.where, "'" + name +
                                "' must stand at the top of a rule: alone, or under 'and', 'all' or a condition that "
                                "reads only data");
  }
  for_each_child(term, [&](const Term& child) { check_constraint_places(child, at_top && stays_at_top(term, child)); });
}

}  // namespace seqcp::checking
