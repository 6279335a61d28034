#include "cp/compiler/recognise/shapes.hpp"

#include <algorithm>

#include "cp/compiler/normalise/substitution.hpp"
#include "cp/formula/calculator.hpp"
#include "cp/formula/decisions.hpp"
#include "cp/formula/support.hpp"

namespace seqcp::compiler {

int Shapes::node_at(const Formula& decision, int arg) const {
  const Formula& visit = formulas[decision.args[arg]];
  return visit.is(Op::constant) ? node_map.node_of(family_of(decision), static_cast<int>(visit.value)) : none;
}

int Shapes::route_at(const Formula& formula) const { return route_read_by(formulas, node_map, formula); }

int Shapes::route_of_sum(Id id) const {
  const Formula& sum = formulas[id];
  const bool along_route = sum.form == Formula::Form::over_stops || sum.form == Formula::Form::over_legs;
  return sum.op == Op::sum && along_route && !formulas[sum.args[1]].decided ? route_at(sum) : none;
}

int Shapes::only_visit(Id id) const {
  const Support support = support_of(formulas, node_map, id);
  return support.reads_only_members() && !support.ordered && support.members.size() == 1 ? support.members[0] : none;
}

bool Shapes::same_on_every_route(Id id) const {
  bool same = node_map.routes() > 0 && node_map.instance().families.size() == 1;
  for_each_part(formulas, id,
                [&](Id part) { same = same && (!reads_plan(formulas[part]) || formulas[part].op == Op::served); });
  return same;
}

double Shapes::value_on(Id id, int visit, int route) const {
  const auto read = [&](const Formula& decision, double a, double b) -> double {
    const auto route_of = [&](double argument) {
      const int index = static_cast<int>(argument);
      if (node_map.node_of(decision.ref, index) != visit) return none;
      return route == none ? none : node_map.route(route).index;
    };
    if (decision.op == Op::together) return route_of(a) == route_of(b) ? 1 : 0;
    if (decision.op == Op::served) return route_of(a) != none ? 1 : 0;
    return route_of(a) == none ? absent : route_of(a);
  };
  return supposing(formulas, read).value(id);
}

std::vector<double> Shapes::by_visit(int family, Id element) const {
  auto calculator = data_calculator(formulas);
  std::vector<double> values(node_map.visits());
  for (int node = 0; node < node_map.visits(); ++node) {
    if (node_map.node(node).family != family) continue;
    calculator.slots[0] = node_map.node(node).index;
    values[node] = accumulate(Op::sum, 0, calculator.value(element));
  }
  return values;
}

LinearForm Shapes::parts_of_leg(Id element, double weight) {
  LinearForm form;
  form.add(formulas, element, weight);
  const auto is_plain = [&](const LinearForm::Part& part) {
    const auto is_visit = [&](Id arg) { return formulas[arg].is(Op::bound) || formulas.is_constant(arg); };
    if (!std::ranges::all_of(formulas[part.formula].args, is_visit)) return false;
    const Range range = ranges_.of(part.formula);
    return !range.maybe_absent && (part.weight > 0 ? range.low > -infinity : range.high < infinity);
  };
  const bool is_multiple = form.parts.size() == 1 && form.constant == 0;
  if (form.sane() && std::isfinite(form.constant) && (is_multiple || std::ranges::all_of(form.parts, is_plain)))
    return form;
  return {{{element, weight}}, 0};
}

Assignment::Choices& Shapes::choices(int visit, int level) {
  if (level == 0) return blueprint.choices[visit];
  std::vector<Assignment::Choices>& by_visit = blueprint.lower_choices[level];
  while (std::ssize(by_visit) < node_map.visits())
    by_visit.push_back({blueprint.wanted(static_cast<int>(by_visit.size())) ? infinity : 0, {}});
  return by_visit[visit];
}

Assignment::Choices& Shapes::choices_by_route(int visit, int level) {
  Assignment::Choices& own = choices(visit, level);
  own.on_route.resize(node_map.routes());
  return own;
}

void Shapes::measure(int route, const Length::Route& sum, int label) {
  const auto has_room = [&](const Blueprint::LengthSum& length_sum) {
    const Length::Route& own = length_sum.routes[route];
    return (!own.legs || !sum.legs || own.legs == sum.legs) &&
           (own.weight == 0 || sum.weight == 0 || own.weight_level == sum.weight_level) &&
           (own.opening == 0 || sum.opening == 0 || own.opening_level == sum.opening_level);
  };
  auto length_sum = std::ranges::find_if(blueprint.length_sums, has_room);
  if (length_sum == blueprint.length_sums.end()) {
    length_sum = blueprint.length_sums.insert(length_sum, {std::vector<Length::Route>(node_map.routes()), {}});
  }
  Length::Route& total = length_sum->routes[route];
  if (sum.legs) total.legs = sum.legs;
  if (sum.weight != 0) total.weight_level = sum.weight_level;
  if (sum.opening != 0) total.opening_level = sum.opening_level;
  total.weight += sum.weight;
  total.opening += sum.opening;
  total.limit = std::min(total.limit, sum.limit);
  if (label > 0) length_sum->labels.insert(label);
}

}  // namespace seqcp::compiler
