#include "search/engine/neighbourhood_search.hpp"

#include <algorithm>
#include <numeric>

#include "propagators/core/tuning.hpp"
#include "search/engine/adoption.hpp"

namespace seqcp {
namespace {

/// Paired visits and formula rules create many local optima.
bool has_many_local_optima(const Structure& structure) {
  return !structure.together.empty() || structure.breakable || structure.unpriced_costs;
}

/// Many local optima need a hotter schedule than the thermostat sets. But the fixed schedule is scaled by the median
/// rise in cost, which route fees would inflate.
Acceptance::Schedule schedule_for(const Structure& structure) {
  return has_many_local_optima(structure) && !structure.route_fees ? Acceptance::Schedule::fixed
                                                                   : Acceptance::Schedule::steered;
}

/// With time windows and no route fees, one annealing fixes the number of routes early, and often too low.
bool needs_diversity(const Structure& structure, const Routes& routes) {
  return structure.time_address >= 0 && routes.count() > 1 && !structure.route_fees &&
         !has_many_local_optima(structure);
}

}  // namespace

NeighbourhoodSearch::NeighbourhoodSearch(std::unique_ptr<Gecode::Space> root, Subject subject, std::uint64_t seed,
                                         std::span<const MoveFactory> moves)
    : space_(std::move(root), std::move(subject)),
      domain_(space_.domain()),
      random_(seed),
      requests_(space_.network(), space_.root_domain()),
      relaxer_(requests_, domain_.routes(), random_),
      dive_(space_, requests_, random_),
      removal_(space_, requests_, dive_),
      context_{domain_.routes(), domain_, requests_, random_, relaxer_, removal_, dive_},
      current_(space_, requests_, moves_),
      bandit_(moves, context_),
      acceptance_(requests_.structure().levels, schedule_for(requests_.structure())),
      cycles_(requests_.size(), needs_diversity(requests_.structure(), domain_.routes())),
      fleet_trials_(context_, current_),
      root_is_empty_(std::ssize(domain_.undecided()) == domain_.routes().visits()) {
  if (const auto* decoding = space_.network().find<Decoding>())
    reorderer_.emplace(space_, *decoding, requests_, random_, [this] { return take_decoded(); });
}

void NeighbourhoodSearch::adopt(const std::vector<std::vector<int>>& routes,
                                std::span<const Network::Proposal> adjustments) {
  if (space_.failed()) return;
  for (const Network::Proposal& adjustment : adjustments) {
    const Domain::Mark mark = domain_.mark();
    if (!space_.network().adjust(domain_, adjustment)) domain_.undo(mark);
  }
  if (reorderer_) return reorderer_->adopt(routes.front());
  adopt_routes(space_, requests_, routes);
}

void NeighbourhoodSearch::construct(const std::function<bool()>& interrupted) {
  if (space_.failed()) return;
  if (reorderer_) return reorderer_->move(0);
  queue_ = current_.recount();
  // The plan so far is taken first, to fall back on.
  for (const bool dives : {false, true}) {
    const Domain::Mark mark = domain_.mark();
    const bool built = removal_.run({}) && (!dives || dive_.run(queue_, infinity, interrupted));
    if (built) current_.examine({});
    if (!built || !current_.take()) domain_.undo(mark);
    domain_.keep();
  }
}

void NeighbourhoodSearch::move(double progress, const std::function<bool()>& interrupted) {
  ++moves_;
  if (space_.failed()) return;
  if (reorderer_) return reorderer_->move(progress);
  follow_schedule(progress);
  raise_penalties();
  domain_.keep();

  const int target = draw_target();
  Move* move = bandit_.draw(target != Routes::nowhere || !root_is_empty_ || requests_.size() == 0, random_);
  if (move == nullptr) return;
  // Without visits there is nothing to choose, and the dive only changes variables.
  if (requests_.size() == 0) return try_move(*move, {}, interrupted);
  try_move(*move, move->choose(target != Routes::nowhere ? target : relaxer_.draw_seed()), interrupted);
}

void NeighbourhoodSearch::follow_schedule(double progress) {
  if (requests_.structure().route_fees) fleet_trials_.advance(moves_, progress, acceptance_.calibrated());
  if (cycles_.advance(progress, moves_, random_) && cycles_.starts_from_best()) return_to_best();
  if (cycles_.diversifies()) dive_.open_routes_often();

  cooled_levels_ = std::max(cooled_levels_, acceptance_.draw(cycles_.progress(), current_.best_known_cost(), random_));
  if (cooled_levels_ == 0 || fleet_trials_.active()) return;
  // A level that has cooled may never regain what it gave up, so the lower ones go on from the best plan if it leads.
  const Cost excess = current_.cost() - best().standing.cost;
  if (const int level = excess.deciding_level(); level < std::exchange(cooled_levels_, 0) && excess[level] > 0)
    return_to_best();
}

void NeighbourhoodSearch::return_to_best() {
  if (!fleet_trials_.active() && best().standing.complete()) current_.restore(*best().domain, best().standing.cost);
}

/// The longer a rule stays broken or a request missing, the more it weighs.
void NeighbourhoodSearch::raise_penalties() {
  culprits_.clear();
  if (domain_.state()[address::broken] > 0) space_.network().escalate(domain_, culprits_);
  for (const int request : current_.missing()) dive_.raise_weight(request);
}

/// A visit that the plan has trouble with, to aim the move at; mostly `Routes::nowhere`.
int NeighbourhoodSearch::draw_target() {
  using namespace tuning::moves;
  const std::vector<int>& missing = current_.missing();
  if (!culprits_.empty() && random_.chance(aim_at_broken_chance)) return random_.pick(culprits_);
  if (!missing.empty() && random_.chance(aim_at_missing_chance))
    return random_.pick(requests_[random_.pick(missing)].visits);
  const auto& unplaced = domain_.undecided();
  if (!requests_.has_prizes() || unplaced.empty() || !random_.chance(aim_at_prize_chance)) return Routes::nowhere;
  const auto has_less_prize = [&](int a, int b) {
    return requests_.prize_rank(requests_.of(a)) < requests_.prize_rank(requests_.of(b));
  };
  const int visit = std::max({random_.pick(unplaced), random_.pick(unplaced), random_.pick(unplaced)}, has_less_prize);
  return requests_[requests_.of(visit)].has_prize ? visit : Routes::nowhere;
}

void NeighbourhoodSearch::try_move(Move& move, std::span<const int> chosen, const std::function<bool()>& interrupted) {
  std::vector<int>& missing = current_.missing();
  const double weight = dive_.penalty_weight(missing);
  queue_.assign(chosen.begin(), chosen.end());
  random_.shuffle(missing);
  std::copy_n(missing.begin(), std::min(missing.size(), tuning::repair::most_missing_tried),
              std::back_inserter(queue_));

  const Cost cost = current_.cost();
  const Domain::Mark mark = domain_.mark();
  const auto visits_handled = [&] { return removal_.removed_visits() + dive_.reinserted_visits(); };
  const std::int64_t visits_before = visits_handled();
  const bool proposed =
      move.propose({queue_, acceptance_.cut_off(cost, dive_.price() * weight), acceptance_, interrupted});

  Acceptance::Outcome outcome{.rise = {}, .was_feasible = weight == 0};
  if (proposed) {
    outcome.added_weight = dive_.penalty_weight(current_.examine(chosen)) - weight;
    const auto admits = [&](const Cost& new_cost) {
      outcome.rise = new_cost - cost;
      return acceptance_.accepts(outcome, dive_.price());
    };
    outcome.accepted = current_.take(std::ref(admits));
  }
  if (!move.preselects() || !acceptance_.calibrated()) acceptance_.observe(outcome);
  const bool improved = outcome.accepted && (outcome.added_weight < 0 || current_.cost() < cost.less_epsilon());
  bandit_.learn(static_cast<double>(move.effort(visits_handled() - visits_before)) + 1, improved);
  if (!outcome.accepted) domain_.undo(mark);
}

/// A decoder's order is judged by the `Reorderer`, which may have changed any request.
bool NeighbourhoodSearch::take_decoded() {
  queue_.resize(requests_.size());
  std::iota(queue_.begin(), queue_.end(), 0);
  current_.examine(queue_);
  if (!current_.take()) return false;
  best();  // copied now, as the reorderer may undo it
  return true;
}

void NeighbourhoodSearch::fill(const std::function<bool()>& interrupted) {
  if (space_.failed() || reorderer_) return;
  if (fleet_trials_.active()) fleet_trials_.end(moves_);
  if (!best().domain || best().standing.broken) return;
  current_.restore(*best().domain, best().standing.cost);
  const std::vector<int> unserved = current_.recount();
  // One request may make room for another, as a reload does.
  for (bool filled = true; filled;) {
    filled = false;
    for (const int request : unserved) {
      if (interrupted && interrupted()) return;
      if (requests_[request].served(domain_.routes())) continue;
      domain_.keep();
      const Domain::Mark mark = domain_.mark();
      const auto pays = [&](const Cost& cost) {
        return requests_[request].wanted || cost < current_.cost().less_epsilon();
      };
      const bool placed = space_.begin() && dive_.place_thoroughly(requests_[request]);
      if (placed) current_.examine({});
      if (placed && current_.take(pays)) {
        filled = true;
      } else {
        domain_.undo(mark);
      }
    }
  }
}

void NeighbourhoodSearch::follow(const std::vector<std::vector<int>>& routes,
                                 std::span<const Network::Proposal> adjustments) {
  if (space_.failed() || reorderer_ || fleet_trials_.active()) return;
  const Standing own_best = best().standing;
  const auto [domain, cost, missing] = std::tuple(domain_, current_.cost(), current_.missing());
  current_.restore(space_.root_domain(), cost);
  adopt(routes, adjustments);
  construct({});
  if (!(best().standing < own_best)) current_.restore(domain, cost, missing);
}

NeighbourhoodSearch::Counts NeighbourhoodSearch::counts() const {
  const std::int64_t reordered = reorderer_ ? reorderer_->relaxed_visits() : 0;
  return {moves_, removal_.removed_visits() + reordered, dive_.reinserted_visits() + reordered};
}

}  // namespace seqcp
