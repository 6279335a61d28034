#include "cp/compiler/pass/leg_codes.hpp"

#include <algorithm>

#include "cp/compiler/normalise/substitution.hpp"
#include "cp/compiler/runtime/grounding.hpp"
#include "cp/formula/support.hpp"

namespace seqcp::compiler {

namespace {

/// Puts in what the route says about the visits of a leg. The stop of a loop over stops becomes the leg's end.
Id on_leg_of_route(Formulas& formulas, Id element, NodeMap::Member route, bool by_stop) {
  const Id from = slot_formula(formulas, at_from);
  const Id to = slot_formula(formulas, at_to);
  const Id stop =
      by_stop ? substitute(formulas, element, [&](Id part) { return part == from ? std::optional(to) : std::nullopt; })
              : element;
  return substitute(formulas, stop, [&](Id part) -> std::optional<Id> {
    const Formula word = formulas[part];
    if (!reads_plan(word) || word.args.size() != 1 || word.ref != route.family) return std::nullopt;
    if (word.op == Op::next && word.args[0] == from) return to;
    if (word.op == Op::previous && word.args[0] == to) return from;
    if ((word.op != Op::vehicle && word.op != Op::served) || (word.args[0] != from && word.args[0] != to))
      return std::nullopt;
    return formulas.constant(word.op == Op::vehicle ? route.index : 1);
  });
}

std::optional<Source> as_given(const Formula& decision, const NodeMap& node_map, int family) {
  if (decision.op == Op::variable) {
    const bool own = node_map.families_of(decision.ref) == std::vector{family};
    return own ? std::optional(Source{Source::Kind::choice, decision.ref}) : std::nullopt;
  }
  if (family_of(decision) != family) return std::nullopt;
  if (decision.op == Op::quantity) return Source{Source::Kind::quantity, decision.ref};
  if (decision.op == Op::load) return Source{Source::Kind::given_load, decision.ref};
  return decision.op == Op::position ? std::optional(Source{Source::Kind::position}) : std::nullopt;
}

}  // namespace

LegCodes::LegCodes(Shapes& shapes) {
  const Blueprint& blueprint = shapes.blueprint;
  std::set<Id> loops;
  for (const std::vector<Piece>* pieces : {&blueprint.rules, &blueprint.costs}) {
    for (const Piece& piece : *pieces) {
      for_each_part(shapes.formulas, piece.formula, [&](Id part) {
        const Formula& loop = shapes.formulas[part];
        if (is_route_loop(loop) && loop.ref2 == 0 && shapes.route_at(loop) != none) loops.insert(part);
      });
    }
  }
  for (const Id id : loops) {
    const Formula loop = shapes.formulas[id];
    if (auto body = compile(shapes, loop.args[1], shapes.route_at(loop), loop.form == Formula::Form::over_stops))
      loops_.emplace(id, std::move(*body));
  }
  const auto reads_quantity = [&](Id id) { return support_of(shapes.formulas, shapes.node_map, id).quantities; };
  for (const std::vector<QuantityFormulas>& by_route : blueprint.quantities) {
    std::vector<std::optional<Body>>& steps = steps_.emplace_back(by_route.size());
    for (int route = 0; route < std::ssize(by_route); ++route) {
      if (by_route[route].start >= 0) steps[route] = compile(shapes, by_route[route].step, route, false);
      // A quantity elsewhere may change while this one is carried.
      if (steps[route] && std::ranges::any_of(steps[route]->invariants, reads_quantity)) steps[route].reset();
    }
  }
}

std::optional<LegCodes::Body> LegCodes::compile(Shapes& shapes, Id element, int route, bool by_stop) {
  Formulas& formulas = shapes.formulas;
  const int family = shapes.node_map.route(route).family;
  Body body;
  bool possible = true;
  const auto read = [&](Id part) -> std::optional<Id> {
    const Formula formula = formulas[part];
    if (!formula.decided) return part;
    if (formula.free_slots == 0) {
      body.invariants.push_back(part);
      return read_source(formulas, {Source::Kind::invariant, static_cast<int>(body.invariants.size()) - 1}, at_to);
    }
    if (!reads_plan(formula) && !formula.is_loop() && formula.form != Formula::Form::balance) return std::nullopt;
    const bool at_leg = reads_plan(formula) && formula.args.size() == 1 && formulas[formula.args[0]].is(Op::bound);
    const std::optional<Source> source = at_leg ? as_given(formula, shapes.node_map, family) : std::nullopt;
    possible = possible && source;
    return source ? read_source(formulas, *source, formulas[formula.args[0]].ref) : part;
  };
  const Id formula =
      substitute(formulas, on_leg_of_route(formulas, element, shapes.node_map.route(route), by_stop), read);
  if (!possible) return std::nullopt;
  body.code = code_for(shapes, formula, family);
  return body;
}

int LegCodes::code_for(Shapes& shapes, Id formula, int family) {
  const auto [entry, fresh] = code_of_.try_emplace({family, formula}, static_cast<int>(codes_.size()));
  if (!fresh) return entry->second;
  Code code;
  std::map<Source, int> fields;
  for_each_part(shapes.formulas, formula, [&](Id part) {
    const std::optional<Source> source = source_of(shapes.formulas[part]);
    if (!source) return;
    if (source->kind == Source::Kind::invariant) {
      fields[*source] = source->index;
      return;
    }
    const int field = fields.try_emplace(*source, static_cast<int>(code.reads.size())).first->second;
    code.reads.push_back({*source, shapes.formulas[shapes.formulas[part].args[0]].ref, field});
  });
  code.frames.fill(std::vector<double>(code.reads.size()));
  StepCompiler compiler(shapes, columns_, family, fields);
  compiler.write(0, formula);
  code.step = compiler.finish();
  codes_.push_back(std::move(code));
  return entry->second;
}

const LegCodes::Body* LegCodes::step_of(int quantity, int route) const {
  return steps_[quantity][route] ? &*steps_[quantity][route] : nullptr;
}

void LegCodes::read_invariants(const Grounding& grounding, const Domain& domain, const Body& body) {
  body.values.clear();
  if (body.invariants.empty()) return;
  Calculator<Placed> calculator = grounding.calculator(domain);
  for (const Id invariant : body.invariants) body.values.push_back(calculator.value(invariant));
}

double LegCodes::value(const Grounding& grounding, const Domain& domain, const Body& body, int from, int to) {
  Code& code = codes_[body.code];
  const Addresses& addresses = grounding.addresses;
  for (const auto [source, side, field] : code.reads) {
    const int node = side == at_from ? from : to;
    double& value = code.frames[side][field];
    if (source.kind == Source::Kind::choice) {
      const Addresses::Variable& variable = addresses.variables[source.index];
      value = domain.state()[variable.value + (variable.by_node ? node : grounding.node_map.node(node).index)];
    } else if (source.kind == Source::Kind::position) {
      value = domain.routes().position(node);
    } else {
      value =
          domain
              .state()[(source.kind == Source::Kind::quantity ? addresses.quantities : addresses.loads)[source.index] +
                       node];
    }
  }
  double result = 0;
  code.step.run(from, to, code.frames[at_from].data(), code.frames[at_to].data(), &result, body.values.data());
  return result;
}

double LegCodes::value_of_loop(const Grounding& grounding, const Domain& domain, Id id) {
  const Body& body = loops_.at(id);
  const Formula& loop = grounding.formulas[id];
  const int route = grounding.node_map.route_of(loop.ref, static_cast<int>(grounding.formulas[loop.args[0]].value));
  double total = empty_aggregate(loop.op);
  if (!domain.routes().used(route)) return total;
  read_invariants(grounding, domain, body);
  const auto order = domain.routes().order(route);
  for (std::size_t position = 1; position + (loop.form == Formula::Form::over_stops ? 1 : 0) < order.size(); ++position)
    total = accumulate(loop.op, total, value(grounding, domain, body, order[position - 1], order[position]));
  return total;
}

}  // namespace seqcp::compiler
