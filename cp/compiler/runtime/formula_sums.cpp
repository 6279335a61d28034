#include "cp/compiler/runtime/formula_sums.hpp"

#include "cp/model/limits.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

std::optional<int> RouteSums::add(Id id) {
  const Formulas& formulas = grounding_.formulas;
  const Formula& formula = formulas[id];
  const bool over_stops = formula.form == Formula::Form::over_stops;
  const bool over_legs = formula.form == Formula::Form::over_legs && formula.op == Op::sum;
  if (!formula.is(Op::used) && (!(over_stops || over_legs) || formulas[formula.args[1]].decided)) return std::nullopt;
  const Formula& index = formulas[formula.args[0]];
  if (!index.is(Op::constant) || is_absent(index.value)) return std::nullopt;
  Sum sum{formula.is_loop() ? formula.op : Op::any,
          grounding_.node_map.route_of(formula.ref, static_cast<int>(index.value)), formula.is_loop() ? id : -1};
  if (over_stops) sum.terms = store_terms(formula);
  if (over_legs && !find_legs(formula, sum)) return std::nullopt;
  sums_.push_back(sum);
  return static_cast<int>(sums_.size()) - 1;
}

const double* RouteSums::store_terms(const Formula& loop) {
  const NodeMap& node_map = grounding_.node_map;
  const std::pair key(loop.ref, loop.args[1]);
  if (terms_.contains(key)) return terms_[key].data();
  if (terms_.size() * node_map.visits() > tuning::formulas::most_stored_terms) return nullptr;
  std::vector<double>& terms = terms_[key];
  auto data = data_calculator(grounding_.formulas);
  for (int visit = 0; visit < node_map.visits(); ++visit) {
    grounding_.formulas.count_step();
    data.slots[loop.ref2] = node_map.node(visit).index;
    terms.push_back(node_map.node(visit).family == loop.ref ? data.value(loop.args[1]) : absent);
  }
  return terms.data();
}

/// A factor stays outside, so that routes with different rates share one matrix.
bool RouteSums::find_legs(const Formula& loop, Sum& sum) {
  if (loop.ref2 != 0 || grounding_.node_map.visits() > limits::stored_matrix_visits) return false;
  LinearForm element;
  element.add(grounding_.formulas, loop.args[1], 1);
  const bool scaled =
      element.parts.size() == 1 && element.constant == 0 && element.sane() && element.parts[0].weight != 0;
  const LinearForm::Part leg = scaled ? element.parts[0] : LinearForm::Part{loop.args[1], 1};
  if (!tabulated_.contains({loop.ref, leg.formula}) && tabulated_.size() == tuning::formulas::most_leg_matrices)
    return false;
  tabulated_.emplace(loop.ref, leg.formula);
  Options options;
  options.poll = [&] { grounding_.formulas.count_step(); };
  const LegValues values{loop.ref, {{{{leg.formula, 1}}, 0}}, false, true, {}};
  sum.legs = leg_tables_->tabulate(values, grounding_.formulas, grounding_.node_map, options).value_or(Matrix());
  sum.weight = leg.weight;
  return static_cast<bool>(sum.legs);
}

inline double RouteSums::term(const Sum& sum, int visit) const {
  if (sum.terms != nullptr) return sum.terms[visit];
  if (sum.loop < 0) return 1;
  const Formula& loop = grounding_.formulas[sum.loop];
  if (grounding_.node_map.node(visit).family != loop.ref) return absent;
  auto data = data_calculator(grounding_.formulas);
  data.slots[loop.ref2] = grounding_.node_map.node(visit).index;
  return data.value(loop.args[1]);
}

double RouteSums::afresh(const Routes& routes, const Sum& sum) const {
  if (sum.loop < 0) return routes.used(sum.route) ? 1 : 0;
  double total = empty_aggregate(sum.op);
  if (!sum.legs) {
    for (const int visit : routes.stops(sum.route)) total = accumulate(sum.op, total, term(sum, visit));
    return total;
  }
  const auto order = routes.order(sum.route);
  for (std::size_t head = 1; routes.used(sum.route) && head < order.size(); ++head)
    total += sum.legs(order[head - 1], order[head]);
  return sum.weight * total;
}

double RouteSums::after(const Routes& routes, const Change& change, int sum, double old_value) const {
  const Sum& own = sums_[sum];
  if (change.loosened || !change.removed.empty()) return afresh(routes, own);
  if (change.inserted.empty()) return old_value;
  if (!own.legs) {
    for (const int visit : change.inserted) {
      if (routes.route_of(visit) == own.route) old_value = accumulate(own.op, old_value, term(own, visit));
    }
    return old_value;
  }
  const int visit = change.inserted.front();
  if (change.inserted.size() > 1 || routes.route_of(visit) != own.route || routes.size(own.route) == 1)
    return afresh(routes, own);
  const double replaced = own.legs(routes.previous(visit), routes.next(visit));
  const double added = own.legs(routes.previous(visit), visit) + own.legs(visit, routes.next(visit));
  // A shortcut may replace a huge or infinite leg, which the old value has lost the others to.
  return replaced < infinity && replaced <= 2 * added ? old_value + own.weight * (added - replaced)
                                                      : afresh(routes, own);
}

double RouteSums::with_visit(const Routes& routes, int sum, double value, int visit, int gap) const {
  const Sum& own = sums_[sum];
  if (!own.legs) return accumulate(own.op, value, term(own, visit));
  const auto order = routes.order(own.route);
  const double replaced = routes.used(own.route) ? own.legs(order[gap], order[gap + 1]) : 0;
  return value + own.weight * (own.legs(order[gap], visit) + own.legs(visit, order[gap + 1]) - replaced);
}

void RouteSums::list_detours(const Routes& routes, int sum, int visit, const Stretch& stretch,
                             std::vector<double>& detours) const {
  const Matrix& legs = sums_[sum].legs;
  const auto order = routes.order(stretch.route);
  detours.resize(order.size());
  legs.scan(visit, visit, order.data(), stretch.first, stretch.last, [&](auto into, auto out_of) {
    for (int gap = stretch.first; gap <= stretch.last; ++gap) detours[gap] = into(gap) + out_of(gap);
  });
  for (int gap = stretch.first; routes.used(stretch.route) && gap <= stretch.last; ++gap)
    detours[gap] -= legs(order[gap], order[gap + 1]);
}

}  // namespace seqcp::compiler
