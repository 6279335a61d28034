#include "search/relax/relaxer.hpp"

#include <algorithm>

#include "propagators/core/tuning.hpp"

namespace seqcp {

int Relaxer::draw_seed() {
  using namespace tuning::relax;
  if (routes_.visits() < fewest_visits_for_regions) return random_.pick(requests_.movable());
  const double moves =
      std::clamp(routes_.visits() / visits_a_regional_move, fewest_moves_a_region, most_moves_a_region);
  if (!random_.chance(1 / moves)) return random_.pick(requests_.neighbours(centre_));
  return centre_ = random_.pick(requests_.movable());
}

int Relaxer::placed_near(int seed) const {
  if (routes_.placed(seed)) return seed;
  const auto near = requests_.neighbours(seed);
  const auto found = std::ranges::find_if(near, [&](int visit) { return routes_.placed(visit); });
  return found == near.end() ? Routes::nowhere : *found;
}

void Relaxer::begin(int seed) {
  for (const int request : chosen_) is_chosen_[request] = 0;
  chosen_.clear();
  placed_taken_ = offered_ = 0;
  take(seed);
}

void Relaxer::take(int visit) {
  const int request = requests_.of(visit);
  if (is_chosen_[request] != 0 || requests_.is_spared(visit)) return;
  if (routes_.placed(visit)) {
    ++placed_taken_;
  } else if (requests_[request].wanted || ++offered_ > tuning::relax::most_offered) {
    return;
  }
  is_chosen_[request] = 1;
  chosen_.push_back(request);
}

void Relaxer::take_strings(int seed, int size) {
  using namespace tuning::relax;
  cut_routes_.clear();
  const int longest = random_.between(2, longest_string);
  const auto cut_at = [&](int visit) {
    if (!routes_.placed(visit)) return take(visit);
    const int route = routes_.route_of(visit);
    const bool cut = std::ranges::count(cut_routes_, route) > 0;
    if (cut && (routes_.size(route) < strings_for_second_cut * longest || is_chosen_[requests_.of(visit)] != 0)) return;
    cut_routes_.push_back(route);
    take_string_around(visit, longest);
  };
  cut_at(seed);
  for (const int visit : requests_.neighbours(seed)) {
    if (placed_taken_ >= size) return;
    cut_at(visit);
  }
}

void Relaxer::take_string_around(int visit, int longest) {
  const auto stops = routes_.stops(routes_.route_of(visit));
  const int stop_count = static_cast<int>(stops.size());
  const int length = random_.between(1, std::min(longest, stop_count));
  const int spared = length > 1 && length < stop_count && random_.chance(tuning::relax::split_string_chance)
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

void Relaxer::take_neighbours(int seed, int size) {
  for (const int visit : requests_.neighbours(seed)) {
    if (placed_taken_ >= size) return;
    if (random_.chance(tuning::relax::neighbour_chance)) take(visit);
  }
}

void Relaxer::take_dependants() {
  take_tied();
  for (std::size_t index = 0; index < chosen_.size(); ++index) {
    for (const int guest : requests_[chosen_[index]].guests) {
      for (const int visit : requests_[guest].visits) {
        if (routes_.placed(visit)) take(visit);
      }
    }
  }
}

void Relaxer::take_tied() {
  using namespace tuning::relax;
  if (requests_.structure().related.empty() || random_.chance(ignore_ties_chance)) return;
  const std::size_t most = 2 * chosen_.size() + most_ties_followed;
  for (std::size_t index = 0; index < chosen_.size() && chosen_.size() < most; ++index) {
    const std::vector<int>& related = requests_[chosen_[index]].related;
    if (related.size() > most_ties_followed) continue;
    for (const int request : related) take(requests_[request].visits.front());
  }
}

}  // namespace seqcp
