#include "cp/compiler/pass/pass_score.hpp"

#include <algorithm>
#include <cmath>

#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

PassScore::PassScore(RouteState& state, RoutePass& pass)
    : RouteConstraint(Stage::values),
      pass_(pass),
      plan_(pass.plan()),
      size_(1 + static_cast<int>(plan_.levels.size())),
      scores_(state.reserve(size_ * static_cast<int>(plan_.routes.size()))),
      weights_(state.reserve(static_cast<int>(plan_.routes.size()), 1)),
      whole_(plan_.layout.end_time + 1),
      closed_(size_) {
  for (const PassPlan::Route& route : plan_.routes)
    has_least_shares_ = has_least_shares_ || std::ranges::any_of(route.shares, &PassPlan::Share::is_least);
  if (std::ranges::none_of(plan_.codes, &PassPlan::Code::closing_reads_times)) return;
  const NodeMap& node_map = pass.grounding().node_map;
  const auto leaves_route = [&](const Lag& lag) {
    const auto [low, high] = std::minmax(lag.from, lag.to);
    return low != Timetable::origin && (low < node_map.visits() || high >= node_map.nodes() ||
                                        node_map.route_of_end(low) != node_map.route_of_end(high));
  };
  const Timetable& table = pass.timing()->table();
  times_cross_routes_ = std::ranges::any_of(table.lags, leaves_route) ||
                        std::ranges::any_of(table.costs, leaves_route, &Timetable::Cost::lag);
}

std::span<const double> PassScore::close(int route, const double* end_frame, const double* whole) {
  StepCode& closing = pass_.code_of(route)->closing;
  if (closing.empty()) {
    std::ranges::fill(closed_, 0);
  } else {
    const int end = pass_.grounding().node_map.end(route);
    closing.run(end, end, end_frame, whole, closed_.data());
  }
  closed_[0] += whole[0];
  for (int index = 1; index < size_; ++index) closed_[index] += whole[plan_.layout.first_cost + index - 1];
  return closed_;
}

bool PassScore::update(Domain& domain, const Change& change) {
  for (int address = scores_; change.everything && address < weights_; ++address) domain.state().set(address, 0);
  const auto holds = [&](int route) { return pass_.code_of(route) == nullptr || score(domain, route); };
  return std::ranges::all_of(change.routes, holds) &&
         (!times_cross_routes_ || std::ranges::all_of(domain.routes().used_routes(), holds));
}

/// Returns false for a cost that is infinite.
bool PassScore::score(Domain& domain, int route) {
  const PassPlan::Layout& layout = plan_.layout;
  const Routes& routes = domain.routes();
  RouteState& state = domain.state();
  const double* whole = pass_.totals(domain, route);
  if (const PassPlan::Code& code = *pass_.code_of(route); !code.closing.empty()) {
    std::copy_n(whole, layout.used, whole_.begin());
    whole = whole_.data();
    whole_[layout.used] = routes.used(route) ? 1 : 0;
    const bool timed = code.closing_reads_times && routes.used(route);
    whole_[layout.start_time] = timed ? state[pass_.timing()->chosen_address() + routes.start(route)] : absent;
    whole_[layout.end_time] = timed ? state[pass_.timing()->chosen_address() + routes.end(route)] : absent;
  }
  const std::span<const double> scores = close(route, pass_.frame(domain, routes.end(route)), whole);
  const int own = scores_ + route * size_;
  for (int index = 1; index < size_; ++index) {
    if (!std::isfinite(scores[index])) return false;
    if (scores[index] != state[own + index]) set_cost(state, plan_.levels[index - 1], own + index, scores[index]);
  }
  if (const double before = state[own]; scores[0] != before) {
    state.set(own, scores[0]);
    add_penalty(domain, penalty(domain, route, scores[0]) - penalty(domain, route, before),
                (scores[0] > 0 ? 1 : 0) - (before > 0 ? 1 : 0));
  }
  return true;
}

double PassScore::penalty(const Domain& domain, int route, double violation) const {
  using tuning::formulas::penalty_knee;
  return violation > 0 ? domain.state()[weights_ + route] * (1 + penalty_knee * std::log1p(violation / penalty_knee))
                       : 0;
}

void PassScore::add_penalty(Domain& domain, double rise, int broken_rise) const {
  RouteState& state = domain.state();
  state.add(address::broken, broken_rise);
  // With nothing broken, this also clears the rounding errors of the sum.
  state.set(address::penalty, state[address::broken] > 0 ? state[address::penalty] + rise : 0);
}

double PassScore::discount(const Domain& domain, int route, int gap, bool single, double penalty_price) const {
  double discount = penalty_price * penalty(domain, route, violation(domain, route));
  if (!has_least_shares_ || !single) return discount;
  // The leg that gives way may cost more than its length has.
  const double* frame = pass_.frame(domain, domain.routes().order(route)[gap + 1]);
  for (const PassPlan::Share& share : plan_.routes[route].shares) {
    const double weight = domain.state()[address::price_weight_at(plan_.levels[share.cost])];
    if (share.is_least) discount += weight * frame[plan_.layout.elements.first + plan_.layout.first_cost + share.cost];
  }
  return discount;
}

void PassScore::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  if (!candidate.leads || (domain.state()[address::broken] == 0 && !has_least_shares_)) return;
  const bool single = candidate.partner == Routes::nowhere;
  for (const Stretch& stretch : stretches) {
    if (violation(domain, stretch.route) == 0 && !has_least_shares_) continue;
    const double first = discount(domain, stretch.route, stretch.first, single, candidate.penalty_price);
    for (int gap = stretch.first; gap <= stretch.last; ++gap)
      stretch.price[gap] -=
          has_least_shares_ ? discount(domain, stretch.route, gap, single, candidate.penalty_price) : first;
  }
}

bool PassScore::adjust(Domain& domain, const Adjustment& adjustment, std::vector<int>& routes, bool& /*loosened*/) {
  domain.state().set(adjustment.variable, adjustment.value);
  const Grounding& grounding = pass_.grounding();
  for (const PassPlan::Choice& choice : plan_.choices) {
    const int cell = adjustment.variable - grounding.addresses.variables[choice.variable].value;
    if (cell < 0 || cell >= std::ssize(grounding.blueprint.variables[choice.variable].low)) continue;
    for (const int node : grounding.node_map.nodes_of(choice.variable, cell)) {
      if (domain.routes().placed(node)) routes.push_back(domain.routes().route_of(node));
    }
  }
  return true;
}

void PassScore::escalate(Domain& domain, std::vector<int>& culprits) {
  for (int route = 0; route < domain.routes().count(); ++route) {
    const double amount = violation(domain, route);
    if (amount == 0) continue;
    const double before = penalty(domain, route, amount);
    domain.state().add(weights_ + route, tuning::formulas::weight_step);
    add_penalty(domain, penalty(domain, route, amount) - before, 0);
    std::ranges::copy(domain.routes().stops(route), std::back_inserter(culprits));
  }
}

void PassScore::describe(Structure& structure) const {
  structure.breakable = structure.breakable || plan_.breaks_on_the_way;
  structure.unpriced_costs = structure.unpriced_costs || plan_.has_unbounded_costs;
  for (const int level : plan_.levels) {
    structure.levels[level].more_than_fees = true;
    structure.levels[level].least_cost = -infinity;
  }
}

}  // namespace seqcp::compiler
