#include "cp/evaluator/timeline.hpp"

#include "cp/evaluator/conditions.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp {
namespace {

using evaluator::Interpreter;

bool is_slot(const Term& term, int slot) { return term.op == Op::bound && term.ref == slot; }

/// The addends that read the visit left, but neither a variable nor the visit reached.
double service_in(Interpreter& interpreter, const Term& sum, const Generator& legs) {
  if (sum.op == Op::add) return service_in(interpreter, sum.args[0], legs) + service_in(interpreter, sum.args[1], legs);
  const auto reads_more = [&](const Term& term) { return term.op == Op::variable || is_slot(term, legs.second_slot); };
  return find_term(sum, reads_more) == nullptr ? interpreter.value(sum) : 0;
}

}  // namespace

std::optional<Timeline> timeline_of(const Instance& instance, const Plan& plan, int family) {
  const Program& program = *instance.program;
  const auto bounds_a_time = [&](const Term& term) {
    if (term.op != Op::less_equal || term.args[1].op != Op::variable) return false;
    const Term& time = term.args[1];
    return program.variables[time.ref].per_visit && time.args[0].op == Op::bound && time.args[0].decided;
  };
  Interpreter interpreter(instance, plan);
  std::optional<Timeline> timeline;
  for_each_condition(interpreter, bounds_a_time, [&](const Term& rule, const evaluator::ConditionPlace& place) {
    const Term& time = rule.args[1];
    if (place.legs == nullptr || place.legs->ref != family || !is_slot(time.args[0], place.legs->second_slot)) return;
    const bool outranks = timeline && time.type.clock && !program.variables[timeline->variable].type.clock;
    if (!timeline || outranks) {
      const std::size_t visits = plan.values[time.ref].size();
      timeline = Timeline{time.ref, std::vector(visits, absent), std::vector(visits, 0.0)};
    }
    if (time.ref != timeline->variable) return;
    double& arrival = timeline->arrival[static_cast<int>(interpreter.slot(place.legs->second_slot))];
    double& service = timeline->service[static_cast<int>(interpreter.slot(place.legs->slot))];
    arrival = std::fmax(arrival, interpreter.value(rule.args[0]));
    service = std::fmax(service, service_in(interpreter, rule.args[0], *place.legs));
  });
  return timeline;
}

}  // namespace seqcp
