#include "cp/compiler/recognise/selection_shapes.hpp"

#include <algorithm>

#include "propagators/core/classes.hpp"

namespace seqcp::compiler {

namespace {

/// A comparison of a weighted count of served visits, plus a constant, with 0.
struct Count {
  Op op = Op::equal;
  std::vector<int> visits;
  std::vector<double> weights;
  double constant = 0;
};

std::optional<Count> as_count(const Shapes& shapes, Id rule) {
  const Formulas& formulas = shapes.formulas;
  if (!is_comparison(formulas[rule].op)) return std::nullopt;
  const LinearForm outer = difference_of(formulas, formulas[rule]);
  LinearForm form{{}, outer.constant};
  for (const auto [formula, weight] : outer.parts) {
    const auto is_plain = [&](Id element) { return formulas[element].is(Op::served) || formulas.is_constant(element); };
    const bool opens = formulas[formula].is(Op::sum) && std::ranges::all_of(formulas[formula].args, is_plain);
    for (const Id element : opens ? formulas[formula].args : std::vector{formula}) form.add(formulas, element, weight);
  }
  Count count{formulas[rule].op, {}, {}, form.constant};
  for (const auto [formula, weight] : form.parts) {
    if (!formulas[formula].is(Op::served) || !shapes.is_stop(shapes.node_at(formulas[formula]))) return std::nullopt;
    count.visits.push_back(shapes.node_at(formulas[formula]));
    count.weights.push_back(weight);
  }
  return count;
}

bool is_pair_of_opposites(const Count& count) {
  return count.visits.size() == 2 && std::abs(count.weights[0]) == 1 && count.weights[1] == -count.weights[0] &&
         count.constant == 0;
}

std::optional<Alternatives> as_alternatives(const Count& count) {
  if (count.op == Op::not_equal && is_pair_of_opposites(count)) return Alternatives{count.visits, true};
  const bool one =
      std::abs(count.constant) == 1 && std::ranges::count(count.weights, -count.constant) == std::ssize(count.weights);
  if (one && count.op == Op::equal) return Alternatives{count.visits, true};
  if (one && count.op == Op::less_equal && count.constant < 0) return Alternatives{count.visits, false};
  return std::nullopt;
}

}  // namespace

void take_selections(Shapes& shapes) {
  Blueprint& blueprint = shapes.blueprint;
  const auto take_if = [&](const auto& takes) {
    std::erase_if(blueprint.rules, [&](const Piece& rule) {
      const std::optional<Count> count = as_count(shapes, rule.formula);
      if (!count || !takes(*count)) return false;
      blueprint.selection_labels.insert(rule.label);
      return true;
    });
  };
  take_if([&](const Count& count) {
    if (count.op != Op::equal || !is_pair_of_opposites(count)) return false;
    blueprint.bundles.emplace_back(count.visits[0], count.visits[1]);
    return true;
  });

  const int visits = shapes.node_map.visits();
  Classes options(visits);
  options.join(blueprint.ties);
  options.join(blueprint.bundles);
  std::vector<bool> spoken_for(visits);
  for (int visit = 0; visit < visits; ++visit) {
    if (blueprint.wanted(visit)) spoken_for[options.of(visit)] = true;
  }
  for (int visit = 0; visit < visits; ++visit) {
    if (spoken_for[options.of(visit)]) blueprint.choices[visit].left_out = infinity;
  }
  // Local search can choose among options only if no other choice shares one.
  take_if([&](const Count& count) {
    const std::optional<Alternatives> alternatives = as_alternatives(count);
    std::set<int> own;
    for (const int visit : count.visits) own.insert(options.of(visit));
    const bool free =
        own.size() == count.visits.size() && std::ranges::none_of(own, [&](int option) { return spoken_for[option]; });
    if (!alternatives || !free) return false;
    for (const int option : own) spoken_for[option] = true;
    blueprint.alternatives.push_back(*alternatives);
    return true;
  });
}

}  // namespace seqcp::compiler
