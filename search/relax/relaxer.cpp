#include "search/relax/relaxer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace seqcp {

namespace {

constexpr int fewest_requests = 3;
constexpr int most_requests = 16;
constexpr int most_requests_cut_apart = 8;
constexpr int longest_string = 12;
constexpr int most_offered = 8;
/// A request with more ties than this is part of a general pattern, and gains nothing from following them.
constexpr std::size_t most_ties_followed = 4;

}  // namespace

Relaxer::Relaxer(Requests& requests, const Domain& domain, Random& random)
    : requests_(requests),
      routes_(domain.routes()),
      state_(domain.state()),
      random_(random),
      may_cut_blocks_(std::ssize(domain.undecided()) == routes_.visits()),
      is_chosen_(requests.size()) {}

std::span<const int> Relaxer::choose(int seed) {
  for (const int request : chosen_) is_chosen_[request] = 0;
  chosen_.clear();
  exchange_.reset();
  placed_taken_ = offered_ = 0;
  cut_ = Cut::requests;
  if (routes_.visits() == 0) return chosen_;
  // Blocks cannot bring in what is missing.
  way_ = draw_way(may_cut_blocks_ && seed == Routes::nowhere);
  if (seed == Routes::nowhere) seed = draw_seed();
  row_seed_ = way_ == row || way_ == reconnect ? placed_near(seed) : Routes::nowhere;
  if (row_seed_ != Routes::nowhere) {
    cut_ = way_ == row ? Cut::row : Cut::legs;
    return chosen_;
  }
  take(seed);
  if (way_ == nests) {
    cut_ = Cut::apart;
    take_strings(seed, random_.between(1, most_requests_cut_apart));
    return chosen_;
  }
  const int size = random_.between(fewest_requests, most_requests);
  switch (way_) {
    case related: take_related(seed, size); break;
    case scattered: take_scattered(size); break;
    case whole_route: take_route(seed); break;
    case time_slice: take_time_slice(seed, size); break;
    case tails: take_around_exchange(seed, size); break;
    default: take_strings(seed, size);
  }
  take_tied();
  take_guests();
  return chosen_;
}

/// Moves stay in one region for a while, so that its data stays in the processor's cache.
int Relaxer::draw_seed() {
  constexpr int fewest_visits_for_regions = 400;
  if (routes_.visits() < fewest_visits_for_regions) return random_.below(routes_.visits());
  const double moves_a_region = std::clamp(routes_.visits() / 30.0, 50.0, 400.0);
  if (!random_.chance(1 / moves_a_region)) return random_.pick(requests_.neighbours(centre_));
  return centre_ = random_.below(routes_.visits());
}

void Relaxer::weigh_ways() {
  const Structure& structure = requests_.structure();
  const bool nesting = structure.nested || requests_.has_wrappers();
  const double stops_a_route = routes_.visits() / std::max(1.0, static_cast<double>(routes_.used_routes().size()));
  const bool reconnects = structure.legs && structure.together.empty();
  const std::array<double, way_count> priors{8,
                                             1,
                                             0.5,
                                             0.25,
                                             structure.time_address >= 0 ? 1 : 0.0,
                                             routes_.count() > 1 ? 3 : 0.0,
                                             nesting ? 20.0 : 0.5,
                                             nesting ? 20.0 : 0.0,
                                             reconnects ? 16 * std::pow(std::min(1.0, stops_a_route / 100), 2) : 0.0};
  for (int way = 0; way < way_count; ++way)
    weights_[way] = priors[way] * records_[way].successes / records_[way].effort;
}

Relaxer::Way Relaxer::draw_way(bool blocks) {
  constexpr int draws_a_weighing = 8;
  if (draws_++ % draws_a_weighing == 0) weigh_ways();
  const auto weights = std::span(weights_).first(blocks ? way_count : row);
  double drawn = random_.fraction() * std::accumulate(weights.begin(), weights.end(), 0.0);
  for (std::size_t way = 0; way < weights.size(); ++way) {
    if ((drawn -= weights[way]) <= 0) return static_cast<Way>(way);
  }
  return strings;
}

void Relaxer::learn(double effort, bool improved) {
  constexpr double memory = 0.9995;
  // A way that has stopped succeeding keeps a little credit, so that it is still drawn now and then.
  constexpr double credit = 0.002;
  Record& record = records_[way_];
  record.effort = memory * record.effort + effort;
  record.successes = memory * record.successes + (improved ? 1 : credit);
}

void Relaxer::take(int visit) {
  const int request = requests_.of(visit);
  if (is_chosen_[request] != 0) return;
  if (routes_.placed(visit)) {
    ++placed_taken_;
  } else if (requests_[request].wanted || ++offered_ > most_offered) {
    return;
  }
  is_chosen_[request] = 1;
  chosen_.push_back(request);
}

/// Strings of neighbouring visits from a few nearby routes, as in SISR (Christiaens and Vanden Berghe 2020).
void Relaxer::take_strings(int seed, int size) {
  cut_routes_.clear();
  const int longest = random_.between(2, longest_string);
  const auto cut_at = [&](int visit) {
    if (!routes_.placed(visit)) return take(visit);
    const int route = routes_.route_of(visit);
    // A long route passes the same area several times.
    const bool cut = std::ranges::count(cut_routes_, route) > 0;
    if (cut && (routes_.size(route) < 4 * longest || is_chosen_[requests_.of(visit)] != 0)) return;
    cut_routes_.push_back(route);
    take_string_around(visit, longest);
  };
  cut_at(seed);
  for (const int visit : requests_.neighbours(seed)) {
    if (full(size)) return;
    cut_at(visit);
  }
}

void Relaxer::take_string_around(int visit, int longest) {
  const auto stops = routes_.stops(routes_.route_of(visit));
  const int stop_count = static_cast<int>(stops.size());
  const int length = random_.between(1, std::min(longest, stop_count));
  // Half of the strings spare a stretch in their middle.
  const int spared = length > 1 && length < stop_count && random_.chance(0.5)
                         ? random_.between(1, std::min(stop_count - length, 2 * longest))
                         : 0;
  const int span = length + spared;
  const int index = routes_.position(visit) - 1;
  const int first = random_.between(std::max(0, index - span + 1), std::min(index, stop_count - span));
  const int spared_from = spared > 0 ? random_.between(1, length - 1) : span;
  for (int offset = 0; offset < span; ++offset) {
    if (offset < spared_from || offset >= spared_from + spared) take(stops[first + offset]);
  }
}

void Relaxer::take_related(int seed, int size) {
  for (const int visit : requests_.neighbours(seed)) {
    if (full(size)) return;
    if (random_.chance(0.7)) take(visit);
  }
}

void Relaxer::take_scattered(int size) {
  for (int draw = 0; draw < size; ++draw) take(draw_seed());
}

int Relaxer::placed_near(int seed) {
  if (routes_.placed(seed)) return seed;
  const auto near = requests_.neighbours(seed);
  const auto found = std::ranges::find_if(near, [&](int visit) { return routes_.placed(visit); });
  return found == near.end() ? Routes::nowhere : *found;
}

void Relaxer::take_route(int seed) {
  constexpr int most_stops = 60;
  const int visit = placed_near(seed);
  if (visit == Routes::nowhere) return;
  const int route = routes_.route_of(visit);
  if (routes_.size(route) > most_stops) return take_string_around(visit, most_stops);
  for (const int stop : routes_.stops(route)) take(stop);
  take_related(seed, placed_taken_ + random_.below(4));
}

/// Of the visits near the seed, those that are served at about its time.
void Relaxer::take_time_slice(int seed, int size) {
  const int visit = placed_near(seed);
  if (visit == Routes::nowhere) return;
  const double* times = state_.from(requests_.structure().time_address);
  ranked_.clear();
  for (const int other : requests_.neighbours(seed)) ranked_.emplace_back(std::abs(times[other] - times[visit]), other);
  const auto last = ranked_.begin() + std::min<std::ptrdiff_t>(2 * std::ptrdiff_t{size}, std::ssize(ranked_));
  std::nth_element(ranked_.begin(), last, ranked_.end());
  std::sort(ranked_.begin(), last);
  for (const auto& [distance, other] : std::span(ranked_.begin(), last)) {
    if (full(size)) return;
    take(other);
  }
}

/// No number of single insertions moves half a route to another vehicle, since each step would be rejected.
void Relaxer::take_around_exchange(int seed, int size) {
  const int visit = placed_near(seed);
  if (visit != Routes::nowhere) exchange_ = draw_exchange(visit);
  if (!exchange_) return take_strings(seed, size);
  for (const int side : {0, 1}) {
    const auto stops = routes_.stops(exchange_->routes[side]);
    const int gap = exchange_->gaps[side];
    const int first = gap - random_.below(3);
    const int last = gap + random_.below(3);
    for (int index = 0; index < std::ssize(stops); ++index) {
      const auto in_tail = [&](int other) {
        return routes_.route_of(other) == exchange_->routes[side] && routes_.position(other) > gap;
      };
      const bool split = index < gap && std::ranges::any_of(requests_[requests_.of(stops[index])].visits, in_tail);
      if (split || (index >= first && index < last)) take(stops[index]);
    }
  }
}

std::optional<TailExchange> Relaxer::draw_exchange(int visit) {
  const int route = routes_.route_of(visit);
  const int any_route = random_.below(routes_.count());
  if (any_route != route && random_.chance(0.05)) return TailExchange{{route, any_route}, {0, 0}};
  const int time_address = requests_.structure().time_address;
  int other_route = any_route;
  int other_gap = random_.between(0, routes_.size(any_route));
  if (routes_.used(any_route) || random_.chance(0.8)) {
    const auto near = requests_.neighbours(visit);
    const auto found = std::ranges::find_if(near, [&](int other) {
      return routes_.placed(other) && routes_.route_of(other) != route && random_.chance(0.15);
    });
    if (found == near.end()) return std::nullopt;
    other_route = routes_.route_of(*found);
    other_gap = routes_.position(*found) - 1;
  }
  if (time_address >= 0 && random_.chance(0.7)) {
    const auto earlier = [&](int stop) { return state_[time_address + stop] <= state_[time_address + visit]; };
    other_gap = static_cast<int>(std::ranges::count_if(routes_.stops(other_route), earlier));
  }
  if (other_route == route) return std::nullopt;
  return TailExchange{{route, other_route}, {routes_.position(visit), other_gap}};
}

void Relaxer::take_guests() {
  for (std::size_t index = 0; index < chosen_.size(); ++index) {
    for (const int guest : requests_[chosen_[index]].guests) {
      for (const int visit : requests_[guest].visits) {
        if (routes_.placed(visit)) take(visit);
      }
    }
  }
}

void Relaxer::take_tied() {
  if (requests_.structure().related.empty() || random_.chance(0.25)) return;
  const std::size_t most = 2 * chosen_.size() + most_ties_followed;
  for (std::size_t index = 0; index < chosen_.size() && chosen_.size() < most; ++index) {
    const std::vector<int>& related = requests_[chosen_[index]].related;
    if (related.size() > most_ties_followed) continue;
    for (const int request : related) take(requests_[request].visits.front());
  }
}

}  // namespace seqcp
