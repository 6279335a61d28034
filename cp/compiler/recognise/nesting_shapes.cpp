#include "cp/compiler/recognise/nesting_shapes.hpp"

#include <set>

#include "cp/compiler/recognise/conflict_shapes.hpp"
#include "cp/compiler/recognise/rule_shapes.hpp"
#include "cp/compiler/recognise/succession_shapes.hpp"

namespace seqcp::compiler {

namespace {

using Pairs = std::vector<std::pair<int, int>>;

/// The visits of the pairs that have two.
Pairs pairs_of(const Formulas& formulas, const Formula& nested) {
  Pairs pairs;
  for (std::size_t list = 0; list < nested.args.size(); list += 2) {
    const std::vector<Id>& firsts = formulas[nested.args[list]].args;
    for (std::size_t pair = 0; pair < firsts.size(); ++pair) {
      const double first = formulas[firsts[pair]].value;
      const double last = formulas[formulas[nested.args[list + 1]].args[pair]].value;
      if (first >= 0 && last >= 0 && first != last) pairs.emplace_back(first, last);
    }
  }
  return pairs;
}

void write_out(Shapes& shapes, int family, const Pairs& pairs, int label) {
  Formulas& formulas = shapes.formulas;
  const auto word = [&](Op op, int first, int second) {
    return formulas.make(op, {formulas.constant(first), formulas.constant(second)}, family);
  };
  const auto both = [&](Id left, Id right) { return formulas.make(Op::logical_and, {left, right}); };
  // Each `before` is absent unless its visits share a route, and then so is the condition.
  const auto inside = [&](int visit, std::pair<int, int> pair) {
    return formulas.make(Op::equal, {word(Op::before, pair.first, visit), word(Op::before, visit, pair.second)},
                         static_cast<int>(Kind::real));
  };
  for (auto outer = pairs.begin(); outer != pairs.end(); ++outer) {
    for (const auto& [first, last] : std::span(pairs.begin(), outer)) {
      if (std::set{first, last, outer->first, outer->second}.size() < 4) continue;
      const Id alike =
          formulas.make(Op::equal, {inside(first, *outer), inside(last, *outer)}, static_cast<int>(Kind::real));
      const Id share_route = both(word(Op::together, first, outer->first), word(Op::together, last, outer->second));
      const Id rule = formulas.make(Op::logical_or, {formulas.make(Op::logical_not, {share_route}), alike});
      split_rule(formulas, rule, label, shapes.blueprint.rules);
    }
  }
}

}  // namespace

void add_nesting(Shapes& shapes, const Piece& rule) {
  const int family = shapes.formulas[rule.formula].ref;
  const Pairs pairs = pairs_of(shapes.formulas, shapes.formulas[rule.formula]);
  Blueprint::Nest nest{{}, rule.label};
  std::set<int> seen;
  bool plain = !shapes.options.lenient();
  for (const auto& [first, last] : pairs) {
    const std::pair nodes(shapes.node_map.node_of(family, first), shapes.node_map.node_of(family, last));
    plain = plain && seen.insert(first).second && seen.insert(last).second;
    if (nodes.first != none && nodes.second != none) {
      plain = plain && shapes.is_stop(nodes.first) && shapes.is_stop(nodes.second);
      nest.pairs.push_back(nodes);
    }
  }
  if (!plain) return write_out(shapes, family, pairs, rule.label);
  shapes.blueprint.nests.push_back(std::move(nest));
}

void take_successions(Shapes& shapes) {
  take_conflicts(shapes);
  take_forbidden_legs(shapes);
}

}  // namespace seqcp::compiler
