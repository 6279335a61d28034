#include "search/engine/neighbourhood_search.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace seqcp {

namespace {

/// Pairs and formulas make many small hollows in the landscape of costs.
bool is_rugged(const Structure& structure) {
  return !structure.together.empty() || structure.breakable || structure.unpriced_costs;
}

/// With time windows and no price on a route, the best number of routes is unclear, and one annealing settles it early.
bool gains_by_roaming(const Structure& structure, const Routes& routes) {
  return structure.time_address >= 0 && routes.count() > 1 && !structure.route_fees && !is_rugged(structure);
}

/// The thermostat would freeze a rugged search too soon. But a route's fee can swamp the scale that the fixed schedule
/// rests on.
Acceptance::Schedule schedule_for(const Structure& structure) {
  return is_rugged(structure) && !structure.route_fees ? Acceptance::Schedule::fixed : Acceptance::Schedule::steered;
}

}  // namespace

NeighbourhoodSearch::NeighbourhoodSearch(std::unique_ptr<Gecode::Space> root, Subject subject, std::uint64_t seed)
    : space_(std::move(root), std::move(subject)),
      domain_(space_.domain()),
      random_(seed),
      requests_(space_.network(), space_.root_domain()),
      relaxer_(requests_, domain_, random_),
      cutter_(requests_, domain_, random_),
      reconnector_(requests_, domain_.routes(), random_),
      dive_(space_, requests_, random_),
      acceptance_(requests_.structure().levels, schedule_for(requests_.structure())),
      cycles_(requests_.size(), gains_by_roaming(requests_.structure(), domain_.routes())) {
  if (const auto* decoding = space_.network().find<Decoding>())
    reorderer_.emplace(space_, *decoding, requests_, random_, [this] { return judge_order(); });
}

void NeighbourhoodSearch::adopt(const std::vector<std::vector<int>>& routes,
                                std::span<const Network::Proposal> adjustments) {
  if (space_.failed()) return;
  for (const Network::Proposal& adjustment : adjustments) {
    const Domain::Mark mark = domain_.mark();
    if (!space_.network().adjust(domain_, adjustment)) domain_.undo(mark);
  }
  if (reorderer_) return reorderer_->adopt(routes.front());
  std::vector<bool> listed(domain_.routes().visits());
  std::vector<int> listed_count(requests_.size());
  for (const std::vector<int>& route : routes) {
    for (const int visit : route) {
      listed[visit] = true;
      ++listed_count[requests_.of(visit)];
    }
  }
  const auto whole = [&](int request) {
    int needed = 0;
    for (const Request::Option& option : requests_[request].options) {
      for (const Request::Trip& trip : option)
        needed += listed[option.front().front()] ? static_cast<int>(trip.size()) : 0;
    }
    const auto starts = std::ranges::count_if(requests_[request].options,
                                              [&](const auto& option) { return listed[option.front().front()]; });
    return starts == 1 && needed == listed_count[request] &&
           requests_[request].has_option([&](int visit) { return listed[visit]; });
  };
  if (adopt_requests(routes, whole)) return;
  for (const std::vector<int>& route : routes) {
    for (const int visit : route) {
      const int own = requests_.of(visit);
      if (whole(own) && domain_.undecided(visit)) adopt_requests(routes, [&](int request) { return request == own; });
    }
  }
}

bool NeighbourhoodSearch::adopt_requests(const std::vector<std::vector<int>>& routes,
                                         const std::function<bool(int request)>& chosen) {
  const Domain::Mark mark = domain_.mark();
  bool holds = true;
  for (int route = 0; route < std::ssize(routes); ++route) {
    int after = domain_.routes().start(route);
    for (const int visit : routes[route]) {
      if (domain_.undecided(visit) && chosen(requests_.of(visit))) holds = holds && domain_.insert(after, visit);
      if (domain_.routes().route_of(visit) == route) after = visit;
    }
  }
  holds = holds && space_.network().update_fresh(domain_) && space_.begin();
  if (!holds) domain_.undo(mark);
  domain_.keep();
  return holds;
}

void NeighbourhoodSearch::construct(const std::function<bool()>& interrupted) {
  if (space_.failed()) return;
  if (reorderer_) return reorderer_->move(0);
  queue_.clear();
  for (int request = 0; request < requests_.size(); ++request) {
    if (!requests_[request].served(domain_.routes())) queue_.push_back(request);
  }
  list_missing(queue_);
  missing_ = now_missing_;
  // The plan so far is the one to fall back on.
  for (const bool dives : {false, true}) {
    const Domain::Mark mark = domain_.mark();
    const bool ended = relax({}, std::nullopt) && (!dives || dive_.run(queue_, infinity, interrupted));
    if (ended) list_missing({});
    if (!ended || !judge()) domain_.undo(mark);
    domain_.keep();
  }
}

NeighbourhoodSearch::Counts NeighbourhoodSearch::counts() const {
  const std::int64_t reordered = reorderer_ ? reorderer_->relaxed_visits() : 0;
  return {moves_, relaxed_ + reordered, dive_.reinserted_visits() + reordered};
}

void NeighbourhoodSearch::list_missing(std::span<const int> reconsidered) {
  now_missing_.clear();
  for (const std::span<const int> requests : {std::span<const int>(missing_), reconsidered}) {
    for (const int request : requests) {
      if (requests_[request].wanted && !requests_[request].served(domain_.routes())) now_missing_.push_back(request);
    }
  }
  std::ranges::sort(now_missing_);
  now_missing_.erase(std::unique(now_missing_.begin(), now_missing_.end()), now_missing_.end());
}

void NeighbourhoodSearch::begin_fleet_trial() {
  const Routes& routes = domain_.routes();
  if (!is_whole() || routes.used_routes().size() < 2) return;
  best();
  domain_.keep();
  queue_.clear();
  for (const int visit : routes.stops(fleet_trials_.begin(domain_, cost_, moves_, random_)))
    queue_.push_back(requests_.of(visit));
  std::ranges::sort(queue_);
  queue_.erase(std::unique(queue_.begin(), queue_.end()), queue_.end());
  dive_.limit_routes(fleet_trials_.trial()->most_routes);
  const bool emptied = relax(queue_, std::nullopt);
  list_missing(queue_);
  if (emptied && judge()) return;
  cost_ = infinity;
  end_fleet_trial();
}

void NeighbourhoodSearch::end_fleet_trial() {
  const FleetTrials::Trial& trial = *fleet_trials_.trial();
  const bool succeeded = is_whole() && cost_ < trial.cost;
  if (!succeeded) {
    best();
    domain_ = trial.before;
    cost_ = trial.cost;
    missing_.clear();
  }
  dive_.limit_routes(domain_.routes().count());
  fleet_trials_.end(succeeded, moves_);
}

void NeighbourhoodSearch::return_to_best() {
  if (fleet_trials_.trial() || !best().standing.complete()) return;
  domain_ = *best_.domain;
  cost_ = best_.standing.cost;
  missing_.clear();
}

/// Once a level has cooled it cannot regain what it gave up, so the lower ones go on from the best plan if that leads.
void NeighbourhoodSearch::draw_allowance() {
  cooled_levels_ = std::max(cooled_levels_, acceptance_.draw(cycles_.progress(), best_.standing.cost, random_));
  if (cooled_levels_ == 0 || fleet_trials_.trial()) return;
  const Cost excess = cost_ - best().standing.cost;
  if (const int level = excess.deciding_level(); level < std::exchange(cooled_levels_, 0) && excess[level] > 0)
    return_to_best();
}

int NeighbourhoodSearch::choose_seed() {
  if (!culprits_.empty() && random_.chance(0.5)) return random_.pick(culprits_);
  if (!missing_.empty() && random_.chance(0.5)) return random_.pick(requests_[random_.pick(missing_)].visits);
  // Making room for a left-out prize needs a move around it. Of a few drawn, the greatest gets one.
  const auto& unplaced = domain_.undecided();
  if (!requests_.has_prizes() || unplaced.empty() || !random_.chance(0.1)) return Routes::nowhere;
  const auto has_less_prize = [&](int a, int b) {
    return requests_.prize_rank(requests_.of(a)) < requests_.prize_rank(requests_.of(b));
  };
  const int visit = std::max({random_.pick(unplaced), random_.pick(unplaced), random_.pick(unplaced)}, has_less_prize);
  return requests_[requests_.of(visit)].has_prize ? visit : Routes::nowhere;
}

void NeighbourhoodSearch::move(double progress, const std::function<bool()>& interrupted) {
  constexpr std::size_t most_missing_tried = 30;
  ++moves_;
  if (space_.failed()) return;
  if (reorderer_) return reorderer_->move(progress);
  if (const auto& trial = fleet_trials_.trial()) {
    if ((is_whole() && cost_ < trial->cost) || fleet_trials_.over(moves_, progress)) end_fleet_trial();
  }
  if (requests_.structure().route_fees && acceptance_.calibrated() && fleet_trials_.due(moves_, progress))
    begin_fleet_trial();
  if (cycles_.advance(progress, moves_, random_) && cycles_.starts_from_best()) return_to_best();
  if (cycles_.roams()) dive_.open_routes_often();
  draw_allowance();
  culprits_.clear();
  if (domain_.state()[address::broken] > 0) space_.network().escalate(domain_, culprits_);
  for (const int request : missing_) dive_.insist_on(request);
  domain_.keep();

  const double weight = dive_.surcharge_weight(missing_);
  const Cost cost = cost_;

  const std::span<const int> chosen = relaxer_.choose(choose_seed());
  queue_.assign(chosen.begin(), chosen.end());
  random_.shuffle(missing_);
  std::copy_n(missing_.begin(), std::min(missing_.size(), most_missing_tried), std::back_inserter(queue_));

  const Domain::Mark mark = domain_.mark();
  const std::int64_t work = dive_.reinserted_visits() + relaxed_;
  const bool calibrating = !acceptance_.calibrated();
  const Cost cut_off = calibrating ? Cost(infinity) : cost + acceptance_.greatest_rise() + dive_.price() * weight;
  const Relaxer::Cut cut = relaxer_.cut();
  const bool ended = cut == Relaxer::Cut::legs ? reconnect(acceptance_.allowance(requests_.structure().leg_level))
                     : cut == Relaxer::Cut::requests
                         ? relax(chosen, relaxer_.exchange()) && dive_.run(queue_, cut_off, interrupted)
                         : move_blocks(chosen, cut_off);
  if (ended) list_missing(chosen);
  const double new_weight = ended ? dive_.surcharge_weight(now_missing_) : infinity;
  tried_cost_ = ended ? space_.cost() : cost;
  const auto admits = [&](const Cost& new_cost) {
    const Cost rise = new_cost - cost;
    if (std::abs(new_weight - weight) < 1e-9) return acceptance_.accepts(rise);
    // The price may have risen during the dive. A warm higher level must not pay for breaking rules.
    const Cost charged = rise + dive_.price() * (new_weight - weight);
    return charged.levels() == 1 ? acceptance_.accepts(charged) : charged < 0;
  };
  const bool accepted = ended && judge(std::ref(admits));
  if (calibrating && (weight == 0 || std::abs(new_weight - weight) < 1e-9))
    acceptance_.calibrate(std::abs(new_weight - weight) < 1e-9 ? tried_cost_ - cost : Cost());
  // A reconnection is the first of many tries that fits the allowance, so its acceptance tells nothing.
  if (!calibrating && cut != Relaxer::Cut::legs)
    acceptance_.observe(accepted && new_weight > weight - 1e-9 ? cost_ - cost : Cost());
  // A block costs about as much to place as a few requests, whatever its size.
  const std::int64_t effort = cut == Relaxer::Cut::requests ? dive_.reinserted_visits() + relaxed_ - work
                              : cut == Relaxer::Cut::legs   ? 4 + std::ssize(moved_) / 8
                                                            : 8 * std::ssize(cutter_.blocks());
  relaxer_.learn(static_cast<double>(effort) + 1, accepted && (new_weight < weight || cost_ < cost.less_epsilon()));
  if (!accepted) domain_.undo(mark);
}

void NeighbourhoodSearch::touch(int route) {
  if (std::ranges::count(touched_, route) == 0) touched_.push_back(route);
}

bool NeighbourhoodSearch::relax(std::span<const int> chosen, const std::optional<TailExchange>& exchange) {
  const Routes& routes = domain_.routes();
  const auto is_loose = [&](int visit) { return routes.placed(visit) && !space_.root_domain().routes().placed(visit); };
  const std::size_t state_mark = domain_.state().mark();
  removed_.clear();
  touched_.clear();
  for (int side = 0; exchange && side < 2; ++side) {
    const auto tail = routes.stops(exchange->routes[side]).subspan(exchange->gaps[side]);
    tails_[side].assign(tail.begin(), tail.end());
    if (!std::ranges::all_of(tail, is_loose)) return false;
    touch(exchange->routes[side]);
  }
  for (const int request : chosen) {
    for (const int visit : requests_[request].visits) {
      if (is_loose(visit)) touch(routes.route_of(removed_.emplace_back(visit)));
    }
  }
  relaxed_ += std::ssize(removed_);
  domain_.remove(removed_);
  for (int side = 0; exchange && side < 2; ++side) {
    std::erase_if(tails_[side], [&](int visit) { return !routes.placed(visit); });
    domain_.remove(tails_[side]);
  }
  dive_.set_holes(domain_.rewired());
  domain_.reopen(space_.root_domain());
  for (int side = 0; exchange && side < 2; ++side) {
    const int last = routes.previous(routes.end(exchange->routes[1 - side]));
    if (!tails_[side].empty() && !domain_.insert_block(last, tails_[side])) return false;
  }
  return space_.begin_after({domain_.fresh(), removed_, touched_, true, false, state_mark});
}

bool NeighbourhoodSearch::reconnect(double allowance) {
  moved_.clear();
  const Splice* splice = reconnector_.find(relaxer_.row_seed(), allowance);
  if (splice == nullptr) return false;
  const std::size_t state_mark = domain_.state().mark();
  const int route = domain_.routes().route_of(splice->after);
  moved_ = splice->visits;
  domain_.remove(moved_);
  domain_.reopen(space_.root_domain());
  return domain_.insert_block(splice->after, moved_) &&
         space_.begin_after({moved_, {}, {&route, 1}, true, false, state_mark});
}

bool NeighbourhoodSearch::move_blocks(std::span<const int> chosen, const Cost& threshold) {
  const std::size_t state_mark = domain_.state().mark();
  if (relaxer_.cut() == Relaxer::Cut::row) {
    cutter_.cut_row(relaxer_.row_seed());
  } else {
    cutter_.cut_apart(chosen);
  }
  relaxed_ += std::ssize(cutter_.removed());
  dive_.set_holes(domain_.rewired());
  domain_.reopen(space_.root_domain());
  return space_.begin_after({{}, cutter_.removed(), cutter_.touched(), true, false, state_mark}) &&
         dive_.run(cutter_.blocks(), threshold);
}

bool NeighbourhoodSearch::judge_order() {
  queue_.resize(requests_.size());
  std::iota(queue_.begin(), queue_.end(), 0);
  list_missing(queue_);
  return judge();
}

/// Makes the domain's plan the current one if its cost is admitted.
bool NeighbourhoodSearch::judge(const std::function<bool(const Cost& cost)>& admits) {
  Standing standing{domain_.state()[address::broken] > 0, 0, space_.cost()};
  if (admits && !admits(standing.cost)) return false;
  if (const auto& trial = fleet_trials_.trial();
      trial && std::ssize(domain_.routes().used_routes()) > trial->most_routes)
    return false;
  for (const int request : now_missing_) standing.missing += requests_[request].size;

  std::unique_ptr<Gecode::Space> solved;
  if (standing.complete() && space_.has_others()) {
    solved = space_.solve();
    if (!solved) {
      // Until some plan has held, one that does not is a place to go on from.
      if (best_.standing.complete()) return false;
      cost_ = infinity;
      missing_.clear();
      return true;
    }
    tried_cost_ = standing.cost = space_.cost_of(*solved);
    if (admits && !admits(standing.cost)) return false;
  }
  cost_ = standing.cost;
  missing_ = now_missing_;
  standing_ = standing;
  Standing to_beat = best_.standing;
  to_beat.cost = to_beat.cost.less_epsilon();
  best_is_pending_ = standing < to_beat || !best_.domain;
  if (best_is_pending_ && (moves_ >= copying_paid_until_ || solved || reorderer_)) record_best(std::move(solved));
  return true;
}

/// A copy takes time in proportion to the instance, so each must be paid for by as many moves. Some may be saved up.
void NeighbourhoodSearch::record_best(std::shared_ptr<Gecode::Space> solved) {
  constexpr int nodes_a_move = 20;
  constexpr std::int64_t most_saved = 50;
  const std::int64_t price = domain_.routes().nodes() / nodes_a_move;
  copying_paid_until_ = std::max(copying_paid_until_, moves_ - most_saved * price) + price;
  best_.standing = standing_;
  best_.domain = domain_;
  best_.solved = std::move(solved);
  best_is_pending_ = false;
}

const NeighbourhoodSearch::Best& NeighbourhoodSearch::best() {
  if (best_is_pending_) record_best(nullptr);
  return best_;
}

void NeighbourhoodSearch::fill(const std::function<bool()>& interrupted) {
  if (space_.failed() || reorderer_) return;
  if (fleet_trials_.trial()) end_fleet_trial();
  if (!best().domain || best_.standing.broken) return;
  domain_ = *best_.domain;
  cost_ = best_.standing.cost;
  queue_.clear();
  for (int request = 0; request < requests_.size(); ++request) {
    if (!requests_[request].served(domain_.routes())) queue_.push_back(request);
  }
  missing_.clear();
  list_missing(queue_);
  missing_ = now_missing_;
  // One request may make room for another, as a reload does.
  for (bool filled = true; filled;) {
    filled = false;
    for (const int request : queue_) {
      if (interrupted && interrupted()) return;
      if (requests_[request].served(domain_.routes())) continue;
      domain_.keep();
      const Domain::Mark mark = domain_.mark();
      bool taken = space_.begin() && dive_.place_thoroughly(requests_[request]);
      if (taken) list_missing({});
      taken =
          taken && judge([&](const Cost& cost) { return requests_[request].wanted || cost < cost_.less_epsilon(); });
      if (!taken) domain_.undo(mark);
      filled = filled || taken;
    }
  }
}

void NeighbourhoodSearch::follow(const std::vector<std::vector<int>>& routes,
                                 std::span<const Network::Proposal> adjustments) {
  if (space_.failed() || reorderer_ || fleet_trials_.trial()) return;
  const Standing own_best = best().standing;
  const auto own = std::tuple(domain_, cost_, missing_);
  domain_ = space_.root_domain();
  missing_.clear();
  adopt(routes, adjustments);
  construct({});
  if (!(best().standing < own_best)) std::tie(domain_, cost_, missing_) = own;
}

}  // namespace seqcp
