#include "search/repair/inserter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "propagators/core/tuning.hpp"
#include "search/repair/placement.hpp"

namespace seqcp {

namespace {

constexpr int nobody = Routes::nowhere;

}  // namespace

Inserter::Inserter(const Network& network, const Requests& requests, Domain& domain, Random& random)
    : network_(network),
      requests_(requests),
      domain_(domain),
      random_(random),
      editor_(network.editor()),
      tidier_(network, requests, domain),
      gaps_a_route_(domain.routes().visits()),
      prices_(9 * static_cast<std::size_t>(domain.routes().nodes())),
      pair_prices_(domain.routes().nodes()),
      first_price_(prices_.data() + domain.routes().nodes()) {}

bool Inserter::insert(const Request& request, const Terms& terms) {
  const Routes& routes = domain_.routes();
  // The rules that keep it within its host are absent while the host is unserved.
  if (request.host >= 0 && !requests_[request.host].served(routes)) return false;
  if (request.options.size() == 1) return insert_option(request.options.front(), terms);
  drawn_options_.clear();
  for (const Request::Option& option : request.options) {
    // Another propagator may have begun one.
    const auto begun = [&](const Request::Trip& trip) {
      return std::ranges::any_of(trip, [&](int visit) { return routes.placed(visit); });
    };
    if (std::ranges::any_of(option, begun)) return insert_option(option, terms);
    drawn_options_.push_back(&option);
  }
  random_.shuffle(drawn_options_);
  // An option may pay only once other requests choose alike, so now and then one is taken at random.
  const std::size_t most = terms.thorough                                         ? drawn_options_.size()
                           : random_.chance(tuning::repair::random_option_chance) ? 1
                                                                                  : tuning::repair::most_options_tried;
  const Domain::Mark mark = domain_.mark();
  const Cost before = score(terms.penalty_price);
  Terms to_beat = terms;
  std::vector<Placement> best;
  const Request::Option* best_option = nullptr;
  for (std::size_t tried = 0; tried < drawn_options_.size() && (tried < most || best.empty()); ++tried) {
    if (!insert_option(*drawn_options_[tried], to_beat)) continue;
    to_beat.ceiling = score(terms.penalty_price) - before;
    best = placements_of(routes, request.visits);
    best_option = drawn_options_[tried];
    domain_.undo(mark);
  }
  // Placements say nothing of what the editor has added.
  if (editor_ != nullptr && best_option != nullptr) return insert_option(*best_option, terms);
  if (!best.empty() && repeat(best, domain_) && network_.update_fresh(domain_)) return true;
  domain_.undo(mark);
  return false;
}

bool Inserter::insert_option(const Request::Option& option, const Terms& terms) {
  if (option.size() == 1) return insert_trip(option.front(), terms);
  const Domain::Mark mark = domain_.mark();
  const Cost before = score(terms.penalty_price);
  // Until the last trip is in, the score lacks what only the whole earns or mends.
  const bool may_gain =
      requests_.has_prizes() || requests_.structure().unpriced_costs || requests_.structure().breakable;
  const int first = random_.below(option.size());
  bool placed = true;
  for (std::size_t step = 0; placed && step < option.size(); ++step) {
    Terms own{.penalty_price = terms.penalty_price,
              .route = step == 0 ? terms.route : nobody,
              .most_routes = terms.most_routes,
              .thorough = terms.thorough,
              .vicinity = terms.vicinity,
              .may_break = terms.may_break};
    if (!may_gain || step + 1 == option.size()) own.ceiling = terms.ceiling - (score(terms.penalty_price) - before);
    placed = insert_trip(option[(first + step) % option.size()], own);
  }
  if (!placed) domain_.undo(mark);
  return placed;
}

bool Inserter::insert_trip(const Request::Trip& trip, const Terms& terms) {
  open_visits_.clear();
  for (const int visit : trip) {
    if (domain_.excluded(visit)) return false;
    if (domain_.undecided(visit)) open_visits_.push_back(visit);
  }
  if (open_visits_.empty()) return true;
  if (open_visits_.size() <= 2) {
    return insert_best(open_visits_[0], open_visits_.size() == 2 ? open_visits_[1] : nobody, terms);
  }

  const Domain::Mark mark = domain_.mark();
  const Cost before = score(terms.penalty_price);
  const Terms at_any_price{.penalty_price = terms.penalty_price,
                           .route = terms.route,
                           .most_routes = terms.most_routes,
                           .thorough = terms.thorough,
                           .vicinity = terms.vicinity,
                           .may_break = terms.may_break};
  bool placed = insert_best(open_visits_[0], open_visits_[1], at_any_price);
  for (std::size_t index = 2; placed && index < open_visits_.size(); ++index) {
    placed = insert_best(open_visits_[index], nobody, at_any_price);
  }
  if (placed && score(terms.penalty_price) - before < terms.ceiling) return true;
  domain_.undo(mark);
  return false;
}

bool Inserter::insert_best(int first, int second, const Terms& terms) {
  using namespace tuning::repair;
  scans_.clear();
  places_.clear();
  next_price_ = first_price_;
  const PriceScale& scale = requests_.price_scale();
  penalty_price_ = scale.weight(0) * terms.penalty_price;
  may_blink_ = !terms.thorough;
  if (second == nobody) {
    scan_single(first, terms);
  } else {
    scan_pair(first, second, terms);
    if (!requests_.must_precede(first, second)) scan_pair(second, first, terms);
  }
  if (scans_.empty()) return false;
  if (editor_ != nullptr) begin_rehearsals(terms);

  const RouteState& state = domain_.state();
  const Domain::Mark mark = domain_.mark();
  const Cost before = score(terms.penalty_price);
  const double penalty = state[address::penalty];
  const double other_penalty = penalty - state[address::firm_penalty];
  int clean_trials = state[address::broken] > 0 ? most_trials_to_mend : most_clean_trials;
  // With ways to mend, a place that breaks something is no dead end.
  const bool can_mend = requests_.structure().adjustable || requests_.has_optional();
  int breaking_trials = can_mend ? most_breaking_trials / 3 : most_breaking_trials;
  if (requests_.structure().balances_alone) clean_trials = breaking_trials = most_trials_under_balances;
  if (terms.thorough) clean_trials = breaking_trials = std::numeric_limits<int>::max();
  int passed_over = terms.passed_over;
  const int trials_a_route = std::max(3, clean_trials / static_cast<int>(scans_.size()));
  // An unpriced cost may be a reward, so the ceiling cannot rule out the first place.
  bool must_try = requests_.structure().unpriced_costs;
  // What the score would be in a place of price 0.
  Cost base = before;
  for (const int visit : {first, second}) {
    if (requests_.has_prizes() && visit != nobody) base.add(requests_.prize_of_visit(visit), -1);
  }
  Cost best_score = before + terms.ceiling;
  double best_price = scale.price_of(best_score - base);
  Place best{0, nobody, 0, 0};

  for (Place place{}; clean_trials > 0 && breaking_trials > 0;) {
    const double ceiling = must_try ? infinity : best_price - cost_epsilon;
    if (!(editor_ == nullptr ? next_place(ceiling, trials_a_route, place)
                             : next_rehearsed_place(ceiling, trials_a_route, place)))
      break;
    if (try_place(place) && --passed_over < 0) {
      must_try = false;
      const bool clean = state[address::penalty] <= penalty + cost_epsilon;
      --(clean ? clean_trials : breaking_trials);
      scans_[place.scan].trials += clean ? 1 : 0;
      breaking_trials_ += clean ? 0 : 1;
      // The route's other places have higher prices. They are worth a trial only if another order could lower the
      // penalty.
      const double penalty_of_order = state[address::penalty] - state[address::firm_penalty];
      const bool unpriced = (clean || terms.thorough) && requests_.structure().unpriced_costs;
      if (penalty_of_order <= (clean ? 0 : other_penalty) + cost_epsilon && !unpriced)
        scans_[place.scan].trials = trials_a_route;
      if (const Cost after = score(terms.penalty_price); after < best_score) {
        best_price = scale.price_of(after - base);
        if (place.bound >= best_price - cost_epsilon || next_bound() >= best_price - cost_epsilon) {
          if (has_mended_) learn_from_mending(place);
          return true;
        }
        best_score = after;
        best = place;
      }
    }
    domain_.undo(mark);
  }
  if (has_mended_) learn_from_mending(best);
  return best.scan != nobody && try_place(best);
}

bool Inserter::next_place(double ceiling, int trials_a_route, Place& place) {
  return scans_.front().second_visit == nobody ? next_single_place(ceiling, trials_a_route, place)
                                               : next_pair_place(ceiling, trials_a_route, place);
}

/// All prices of a single visit lie side by side, so one pass finds the least.
bool Inserter::next_single_place(double ceiling, int trials_a_route, Place& place) {
  while (true) {
    double* least = first_price_ + kernels_.index_of_least(taken_prices());
    if (!(*least < ceiling)) return false;
    int scan = 0;
    for (const Scan& other : scans_) scan += other.bounds + other.first.last < least ? 1 : 0;
    const Stretch& stretch = scans_[scan].first;
    place = {std::exchange(*least, infinity), scan, static_cast<int>(least - stretch.price), unpaired};
    if (scans_[scan].trials >= trials_a_route) {
      std::fill(stretch.price + stretch.first, stretch.price + stretch.last + 1, infinity);
    } else if (!blinks() || next_screened_bound() == infinity) {
      return true;
    }
  }
}

double Inserter::next_bound() const {
  return rehearsed_.empty() ? next_screened_bound() : std::min(next_screened_bound(), rehearsed_.front().bound);
}

double Inserter::next_screened_bound() const {
  if (scans_.front().second_visit == nobody) return first_price_[kernels_.index_of_least(taken_prices())];
  return places_.empty() ? infinity : places_.front().bound;
}

bool Inserter::next_pair_place(double ceiling, int trials_a_route, Place& place) {
  while (!places_.empty() && places_.front().bound < ceiling) {
    std::pop_heap(places_.begin(), places_.end());
    place = places_.back();
    places_.pop_back();
    const Scan& scan = scans_[place.scan];
    if (scan.trials >= trials_a_route) continue;
    if (place.second_gap == half_scanned) {
      finish_scan(place.scan);
      continue;
    }
    if (place.second_gap == unpaired) {
      offer_best_gap(place.scan);
      offer_second_gaps(place, ceiling);
    } else if (places_.empty() || !blinks()) {
      return true;
    }
  }
  return false;
}

bool Inserter::try_place(const Place& place) {
  const Scan& scan = scans_[place.scan];
  const auto order = domain_.routes().order(scan.first.route);
  const int after = order[place.gap];
  ++trials_;
  if (place.needs != -1) return place.needs == unrehearsed ? try_unrehearsed(place) : try_with_extras(place);
  if (scan.second_visit != nobody && !domain_.insert(order[place.second_gap], scan.second_visit)) return false;
  return domain_.insert(after, scan.first_visit) && network_.update_fresh(domain_);
}

/// Overlooking a place now and then lets equal dives end differently.
bool Inserter::blinks() {
  if (!may_blink_ || --until_blink_ >= 0) return false;
  until_blink_ = static_cast<int>(-std::log(random_.fraction()) / tuning::repair::blink_rate);
  return true;
}

std::span<Stretch> Inserter::screen(const Candidate& candidate, const Terms& terms) {
  const Routes& routes = domain_.routes();
  if (terms.route != nobody) {
    stretches_.assign(terms.may_open(routes) || routes.used(terms.route) ? 1 : 0,
                      {terms.route, 0, routes.size(terms.route)});
  } else if (terms.vicinity != nullptr) {
    terms.vicinity->list_routes(candidate.visit, candidate.partner, terms.may_open(routes), stretches_);
  } else {
    list_all_routes(routes, terms.may_open(routes), stretches_);
  }
  std::span<Stretch> stretches = network_.narrow(domain_, candidate, stretches_);
  if (terms.vicinity != nullptr && candidate.partner == nobody) {
    terms.vicinity->focus(candidate.visit, stretches.size(), stretches_);
    stretches = stretches_;
  }
  price(candidate, stretches);
  return stretches;
}

double* Inserter::take_prices(int count) { return std::exchange(next_price_, next_price_ + count); }

void Inserter::price(const Candidate& candidate, std::span<Stretch> stretches) {
  if (stretches.empty()) return;
  double* first_price = next_price_;
  // Indexed by gap, though only the gaps of the stretch have room. The buffer has a margin for such pointers.
  for (Stretch& stretch : stretches) stretch.price = take_prices(stretch.last - stretch.first + 1) - stretch.first;
  const std::span<double> fresh(first_price, next_price_);
  std::ranges::fill(fresh, 0);
  if (!requests_.structure().priced) std::ranges::generate(fresh, [&] { return -cost_epsilon * random_.fraction(); });
  if (candidate.partner != nobody) {
    float& gaps = gaps_a_route_[candidate.visit];
    gaps += (static_cast<float>(fresh.size()) / static_cast<float>(stretches.size()) - gaps) / 8;
  }
  network_.price(domain_, candidate, stretches);
  if (!domain_.has_bans(candidate.visit)) return;
  for (const Stretch& stretch : stretches) {
    for (int gap = stretch.first; gap <= stretch.last; ++gap) {
      if (domain_.banned(domain_.routes().order(stretch.route)[gap], candidate.visit)) stretch.price[gap] = infinity;
    }
  }
}

void Inserter::scan_single(int visit, const Terms& terms) {
  for (const Stretch& stretch : screen({visit, nobody, true, penalty_price_, terms.only_to_mend}, terms)) {
    scans_.emplace_back(visit, nobody, stretch, stretch.price);
  }
}

/// A pair costs no less than either visit alone, so the one with fewer gaps is enough to rank the routes. If prices can
/// be negative, it must be the first visit, whose price holds the negative parts.
void Inserter::scan_pair(int first, int second, const Terms& terms) {
  const bool leads = has_rewards() || gaps_a_route_[first] <= gaps_a_route_[second];
  const Candidate scout{leads ? first : second, leads ? second : first, leads, penalty_price_, terms.only_to_mend};
  for (const Stretch& stretch : screen(scout, terms)) {
    double least = infinity;
    for (int gap = stretch.first; gap <= stretch.last; ++gap) least = std::min(least, stretch.price[gap]);
    if (least == infinity) continue;
    const Stretch other = leads ? Stretch{stretch.route, stretch.first, domain_.routes().size(stretch.route)}
                                : Stretch{stretch.route, 0, stretch.last};
    offer(least, static_cast<int>(scans_.size()), 0, half_scanned);
    scans_.emplace_back(first, second, leads ? stretch : other, nullptr).second = leads ? other : stretch;
  }
}

void Inserter::finish_scan(int scan) {
  Scan& own = scans_[scan];
  const bool leads = own.first.price == nullptr;
  const Candidate candidate{leads ? own.first_visit : own.second_visit, leads ? own.second_visit : own.first_visit,
                            leads, penalty_price_};
  const std::span<Stretch> stretch = network_.narrow(domain_, candidate, {leads ? &own.first : &own.second, 1});
  if (stretch.empty()) return;
  price(candidate, stretch);

  Stretch& lead = own.first;
  const Stretch& follow = own.second;
  lead.last = std::min(lead.last, follow.last);
  if (lead.empty()) return;
  own.bounds = take_prices(lead.last + 1);
  const bool rewards = has_rewards();
  double cheapest_later = infinity;
  for (int gap = follow.last; gap > lead.last && gap >= follow.first; --gap)
    cheapest_later = std::min(cheapest_later, follow.price[gap]);
  for (int gap = lead.last; gap >= lead.first; --gap) {
    const double here = gap >= follow.first ? follow.price[gap] : infinity;
    const double side_by_side = rewards && here < infinity ? lead.price[gap] : std::max(lead.price[gap], here);
    own.bounds[gap] = std::min(side_by_side, lead.price[gap] + cheapest_later);
    cheapest_later = std::min(cheapest_later, here);
  }
  offer_best_gap(scan);
}

void Inserter::offer_best_gap(int scan) {
  const Stretch& stretch = scans_[scan].first;
  double* bounds = scans_[scan].bounds;
  int best = stretch.first;
  double least = bounds[best];
  for (int gap = best + 1; gap <= stretch.last; ++gap) {
    best = bounds[gap] < least ? gap : best;
    least = std::min(least, bounds[gap]);
  }
  if (least == infinity) return;
  offer(least, scan, best, unpaired);
  bounds[best] = infinity;
}

void Inserter::offer_second_gaps(const Place& place, double ceiling) {
  const Scan& scan = scans_[place.scan];
  const int route = scan.first.route;
  PairScan pair{scan.first_visit,
                scan.second_visit,
                place.gap,
                domain_.routes().order(route)[place.gap + 1],
                {route, std::max(place.gap, scan.second.first), scan.second.last, pair_prices_.data()}};
  Stretch& stretch = pair.stretch;
  for (int gap = stretch.first; gap <= stretch.last; ++gap) {
    const double second = scan.second.price[gap];
    stretch.price[gap] = scan.first.price[place.gap] + (gap == place.gap && second < infinity ? 0 : second);
  }
  network_.screen_pair(domain_, pair);
  for (int gap = stretch.first; gap <= stretch.last; ++gap) {
    if (stretch.price[gap] < ceiling) offer(stretch.price[gap], place.scan, place.gap, gap);
  }
}

/// As `std::push_heap`, which would stall on reading back the place that has just been written.
inline void Inserter::offer(double bound, int scan, int gap, int second_gap) {
  std::size_t hole = places_.size();
  places_.emplace_back();
  for (; hole > 0 && bound < places_[(hole - 1) / 2].bound; hole = (hole - 1) / 2)
    places_[hole] = places_[(hole - 1) / 2];
  places_[hole] = {bound, scan, gap, second_gap};
}

}  // namespace seqcp
