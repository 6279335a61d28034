#include "cp/compiler/recognise/decoders/decoder_shapes.hpp"

#include <algorithm>

#include "cp/compiler/normalise/leftovers.hpp"
#include "cp/compiler/normalise/spell_out.hpp"
#include "cp/compiler/proof/proof_claims.hpp"
#include "cp/compiler/recognise/decoders/box_shapes.hpp"
#include "cp/compiler/recognise/decoders/project_shapes.hpp"
#include "cp/compiler/recognise/rule_shapes.hpp"
#include "cp/formula/support.hpp"
#include "propagators/core/tuning.hpp"
#include "propagators/scheduling/longest_paths.hpp"

namespace seqcp::compiler {

namespace {

bool can_hold(const Project& project) {
  const std::optional<LongestPaths> paths = LongestPaths::of(project);
  for (int from = 0; paths && from < project.size(); ++from) {
    for (int to = 0; to < project.size(); ++to) {
      const int gap = (*paths)(from, to);
      if (gap != LongestPaths::none && project.tasks[from].earliest + gap > project.tasks[to].latest) return false;
    }
  }
  return paths.has_value();
}

void mark_decoded(Blueprint& blueprint) {
  const auto mark = [&](VariableCell cell) {
    Blueprint::VariableDomain& declared = blueprint.variables[cell.variable];
    declared.decoded.resize(declared.low.size());
    declared.decoded[cell.index] = true;
  };
  if (blueprint.scheduling) {
    std::ranges::for_each(blueprint.scheduling->starts, mark);
    for (const std::vector<VariableCell>& flows : blueprint.scheduling->flows) std::ranges::for_each(flows, mark);
  }
  for (const Packing::Cells& cells : blueprint.packing ? blueprint.packing->cells : std::span<const Packing::Cells>()) {
    std::ranges::for_each(cells.at, mark);
    if (cells.mode) mark(*cells.mode);
  }
}

Claims recognise(Shapes& shapes) {
  Blueprint& blueprint = shapes.blueprint;
  Claims claims;
  const bool plain = shapes.node_map.instance().families.size() == 1 && shapes.node_map.routes() > 0;
  if (blueprint.globals.empty() || !plain || shapes.options.lenient()) return claims;
  const bool in_order = order_is_free(shapes.formulas, shapes.node_map, blueprint);
  if (in_order) blueprint.scheduling = find_scheduling(shapes, claims);
  if (!blueprint.scheduling) blueprint.packing = find_packing(shapes, claims, in_order && blueprint.orders.empty());
  if (blueprint.scheduling && !can_hold(blueprint.scheduling->project)) blueprint.impossible = true;
  if (shapes.options.proves()) return claims_for_proof(shapes, std::move(claims));
  mark_decoded(blueprint);
  return claims;
}

/// Proofs and explanations can do without a rule, as the evaluator has the last word on their plans.
bool has_too_many_pairs(const Shapes& shapes) {
  std::size_t pairs = 0;
  for (const Piece& rule : shapes.blueprint.globals) {
    const Formula& constraint = shapes.formulas[rule.formula];
    const std::size_t items = constraint.op == Op::nooverlap ? shapes.formulas[constraint.args[0]].args.size() : 0;
    pairs += items * items / 2;
  }
  return !shapes.options.explores() && pairs > tuning::compile::most_box_pairs;
}

}  // namespace

bool order_is_free(const Formulas& formulas, const NodeMap& node_map, const Blueprint& blueprint) {
  const auto binds_legs = [](const Blueprint::Schedule& schedule) {
    return schedule.table.travel.front() || !schedule.arrivals.front().empty();
  };
  const auto are_wanted = [&](std::pair<int, int> visits) {
    return blueprint.wanted(visits.first) && blueprint.wanted(visits.second);
  };
  if (node_map.routes() != 1 || !blueprint.ties.empty() || !std::ranges::all_of(blueprint.orders, are_wanted) ||
      !blueprint.nests.empty() || !blueprint.standalone.empty() || !blueprint.locked.empty() || blueprint.pass ||
      !blueprint.registered.empty() || !blueprint.selection_labels.empty() || !blueprint.load_limits.empty() ||
      !blueprint.length_sums.empty() || carries_quantities(blueprint) ||
      (blueprint.packing && blueprint.packing->in_turn) || std::ranges::any_of(blueprint.schedules, binds_legs)) {
    return false;
  }
  bool free = true;
  for_each_formula_in_use(formulas, blueprint, [&](Id id) {
    const Op op = formulas[id].op;
    const bool of_order = op == Op::position || op == Op::next || op == Op::previous || op == Op::before;
    free = free && !of_order && formulas[id].form != Formula::Form::over_legs;
  });
  return free;
}

void take_decoders(Shapes& shapes) {
  Blueprint& blueprint = shapes.blueprint;
  const Claims claims = recognise(shapes);
  const auto is_claimed = [&](const Piece& rule) {
    return claims.rules.contains(rule.formula) || claims.search_rules.contains(rule.formula);
  };
  for (std::vector<Piece>* rules : {&blueprint.rules, &blueprint.gecode_rules, &blueprint.globals})
    std::erase_if(*rules, is_claimed);
  if (claims.cost) blueprint.costs.erase(blueprint.costs.begin() + static_cast<std::ptrdiff_t>(*claims.cost));
  const bool skips_boxes = has_too_many_pairs(shapes);
  for (const Piece& rule : std::exchange(blueprint.globals, {})) {
    if (skips_boxes && shapes.formulas[rule.formula].op == Op::nooverlap) continue;
    blueprint.gecode_rules.push_back(rule);
    std::vector<Piece> pieces;
    split_rule(shapes.formulas, spell_out(shapes.formulas, rule.formula), rule.label, pieces);
    for (const Piece& piece : pieces) {
      if (shapes.formulas.is_constant(piece.formula)) blueprint.impossible = true;
      blueprint.rules.push_back(piece);
    }
  }
}

}  // namespace seqcp::compiler
