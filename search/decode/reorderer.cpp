#include "search/decode/reorderer.hpp"

#include <algorithm>
#include <cmath>

#include "propagators/core/tuning.hpp"

namespace seqcp {

Reorderer::Reorderer(MoveSpace& space, const Decoding& decoding, const Requests& requests, Random& random, Judge judge)
    : space_(space),
      domain_(space.domain()),
      decoding_(decoding),
      decoder_(decoding.decoder()),
      parameters_(decoder_.parameters()),
      random_(random),
      repairer_(space.network(), requests, domain_, random),
      judge_(std::move(judge)),
      has_all_costs_(!requests.structure().unpriced_costs && !requests.has_optional()),
      has_all_rules_(has_all_costs_ && !requests.structure().breakable && !space.has_others()),
      acceptance_(requests.structure().levels, Acceptance::Schedule::decoded),
      order_(decoder_.first_order()) {}

void Reorderer::adopt(std::span<const int> visits) {
  trial_.clear();
  std::vector<bool> listed(domain_.routes().visits());
  for (const std::span<const int> some : {visits, std::span<const int>(order_)}) {
    for (const int visit : some) {
      if (!listed[visit]) insert(trial_, visit, false);
      listed[visit] = true;
    }
  }
  order_ = trial_;
}

void Reorderer::insert(std::vector<int>& order, int visit, bool at_random) {
  const auto [first, last] = decoder_.gaps(order, visit);
  order.insert(order.begin() + (at_random ? random_.between(first, last) : last), visit);
}

void Reorderer::relax(bool held_back) {
  relaxed_.clear();
  for (int count = random_.between(1, parameters_.most_relaxed); count > 0 && !trial_.empty(); --count) {
    const auto place = trial_.begin() + random_.below(trial_.size());
    decoder_.relax(*place, held_back, random_);
    relaxed_.push_back(*place);
    trial_.erase(place);
  }
  for (const int visit : relaxed_) insert(trial_, visit, true);
  relaxed_visits_ += std::ssize(relaxed_);
}

double Reorderer::draw_allowance(double progress) {
  return parameters_.hot == 0
             ? 0
             : -parameters_.hot * std::pow(parameters_.cold / parameters_.hot, progress) * std::log(random_.fraction());
}

void Reorderer::move(double progress) {
  // A changed decoder makes the current outcome incomparable, so the same order is decoded and kept.
  const bool forced = decoder_.begin(order_, random_) || stale_;
  stale_ = false;
  const double hold_back_chance =
      penalty_ > 0 ? tuning::reorder::hold_back_chance_if_broken : tuning::reorder::hold_back_chance;
  const bool held_back = !has_all_rules_ && current_.violation == 0 && random_.chance(hold_back_chance);
  trial_ = order_;
  if (!forced) relax(held_back);
  const bool must_improve = held_back && (has_all_costs_ || random_.chance(tuning::reorder::must_improve_chance));
  if (!must_improve && !has_all_costs_) acceptance_.draw(progress, cost_, random_);
  const double allowance = must_improve || !has_all_costs_ ? -2 * cost_epsilon : draw_allowance(progress);
  Decoder::Outcome ceiling{0, has_all_costs_ && penalty_ == 0 ? current_.cost + allowance + cost_epsilon : infinity};
  if (current_.violation > 0)
    ceiling = {current_.violation - parameters_.violation_temperature * std::log(random_.fraction()), infinity};
  if (forced) ceiling = {infinity, infinity};
  set_activity(decoding_.label);
  const std::optional<Decoder::Outcome> outcome = decoder_.decode(trial_, ceiling);
  set_activity(0);
  if (!outcome || outcome->cost > ceiling.cost) return;
  if (outcome->violation > 0) return keep_infeasible(*outcome);
  if (has_all_rules_ && outcome->cost >= least_cost_ - cost_epsilon) return keep(*outcome);
  consider_feasible(*outcome, must_improve, forced || current_.violation > 0);
}

/// Until there is a feasible plan, the least infeasible one is reported as the best.
void Reorderer::keep_infeasible(const Decoder::Outcome& outcome) {
  if (least_cost_ == infinity && outcome.violation < least_violation_) {
    least_violation_ = outcome.violation;
    const Domain::Mark mark = domain_.mark();
    if (commit(outcome.cost)) judge_();
    domain_.undo(mark);
  }
  keep(outcome);
}

void Reorderer::consider_feasible(const Decoder::Outcome& outcome, bool must_improve, bool forced) {
  const RouteState& state = domain_.state();
  if (penalty_ > 0 && !forced) {
    culprits_.clear();
    space_.network().escalate(domain_, culprits_);
    penalty_ = state[address::penalty];
  }
  domain_.keep();
  const Domain::Mark mark = domain_.mark();
  bool accepted = commit(outcome.cost);
  if (accepted && !has_all_rules_) {
    repairer_.kick(random_.chance(tuning::reorder::kick_chance));
    repairer_.adjust_values(tuning::reorder::penalty_price);
    repairer_.polish(relaxed_, tuning::reorder::penalty_price);
    accepted = space_.propagate();
  }
  const double penalty = state[address::penalty];
  const Cost cost = total_cost(state);
  if (accepted && !forced && penalty_ > 0) {
    accepted = penalty <= penalty_ - tuning::reorder::penalty_temperature * std::log(random_.fraction());
  } else if (accepted && !forced && has_all_costs_) {
    // The decoder has already checked the cost against the allowance.
    accepted = penalty == 0;
  } else if (accepted && !forced) {
    if (penalty == 0 && !acceptance_.calibrated()) acceptance_.calibrate(cost - cost_);
    accepted = penalty == 0 && (must_improve ? cost < cost_.less_epsilon() : acceptance_.accepts(cost - cost_));
  }
  if (!accepted || !judge_()) return domain_.undo(mark);
  penalty_ = penalty;
  cost_ = cost;
  keep({0, outcome.cost});
  if (penalty > 0) return;
  least_cost_ = std::min(least_cost_, current_.cost);
  stale_ = has_all_costs_ && decoder_.aim_lower();
}

/// Gives the space what the decoder has placed.
bool Reorderer::commit(double cost) {
  const Routes& routes = domain_.routes();
  const std::size_t state_mark = domain_.state().mark();
  removed_.assign(routes.stops(0).begin(), routes.stops(0).end());
  domain_.remove(removed_);
  domain_.reopen(space_.root_domain());
  const std::span<const int> placed = decoder_.placed();
  if (!placed.empty() && !domain_.insert_block(routes.start(0), placed)) return false;
  std::erase_if(removed_, [&](int visit) { return routes.placed(visit); });
  const int route = 0;
  decoder_.known_cost = cost;
  return space_.begin_after({domain_.fresh(), removed_, {&route, 1}, true, false, state_mark});
}

void Reorderer::keep(const Decoder::Outcome& outcome) {
  current_ = outcome;
  order_.swap(trial_);
  decoder_.keep(order_);
}

}  // namespace seqcp
