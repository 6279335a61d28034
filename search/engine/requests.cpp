#include "search/engine/requests.hpp"

#include <algorithm>
#include <numeric>

#include "propagators/core/classes.hpp"
#include "propagators/core/route_editor.hpp"
#include "propagators/core/tuning.hpp"
#include "propagators/routing/locked_stops.hpp"
#include "search/engine/sketch.hpp"

namespace seqcp {

Requests::Requests(const Network& network, const Domain& root)
    : network_(network),
      structure_(network.structure(root.state())),
      price_scale_(structure_.levels),
      followers_(root.routes().visits()),
      neighbours_(root.routes().visits()) {
  for (const auto& [first, second] : structure_.before) followers_[first].push_back(second);
  gather(root.routes().visits());
  find_spared();
  for (const int visit : structure_.wanted) requests_[of(visit)].wanted = true;
  for (const Alternatives& alternatives : structure_.alternatives) {
    if (alternatives.required) requests_[of(alternatives.visits.front())].wanted = true;
  }
  std::size_t servable = 0;
  for (Request& request : requests_) {
    request.wanted =
        request.wanted || std::ranges::any_of(request.visits, [&](int visit) { return root.required(visit); });
    has_optional_ = has_optional_ || (!request.wanted && !request.intermediate);
    servable += request.size;
  }
  // Visits of options that are not served take up room in the lists, so these grow to match.
  most_neighbours_ = tuning::relax::neighbours * request_of_.size() / std::max<std::size_t>(1, servable);
  if (const Plane* plane = structure_.legs.plane()) tree_.emplace(std::span(plane->points).first(request_of_.size()));
  if (!tree_ && structure_.legs && !structure_.legs.stored() &&
      root.routes().visits() > tuning::relax::most_visits_without_tree)
    tree_ = sketch(structure_.legs, root.routes().visits(), most_neighbours_);
  relate();
  find_hosts();
  gather_prizes();
  find_wrappers();
  rank();
}

void Requests::gather(int visits) {
  Classes trips(visits);
  trips.join(structure_.together);
  Classes options = trips;
  options.join(structure_.bundles);
  Classes requests = options;
  for (const Alternatives& alternatives : structure_.alternatives) {
    for (const int visit : alternatives.visits) requests.join(alternatives.visits.front(), visit);
  }
  // A class is named by its lowest visit, so that is met first.
  request_of_.resize(visits);
  std::vector<std::size_t> option_of(visits);
  std::vector<std::size_t> trip_of(visits);
  for (int visit = 0; visit < visits; ++visit) {
    request_of_[visit] = requests.of(visit) == visit ? size() : request_of_[requests.of(visit)];
    Request& request = requests.of(visit) == visit ? requests_.emplace_back() : requests_[of(visit)];
    request.visits.push_back(visit);
    option_of[visit] = request.options.size();
    Request::Option& option =
        options.of(visit) == visit ? request.options.emplace_back() : request.options[option_of[options.of(visit)]];
    trip_of[visit] = option.size();
    (trips.of(visit) == visit ? option.emplace_back() : option[trip_of[trips.of(visit)]]).push_back(visit);
  }
  trips_.resize(visits);
  for (Request& request : requests_) {
    request.size = static_cast<int>(request.visits.size());
    for (Request::Option& option : request.options) {
      int size = 0;
      for (Request::Trip& trip : option) {
        order_visits(trip);
        for (const int visit : trip) trips_[visit] = trip;
        size += static_cast<int>(trip.size());
      }
      request.size = std::min(request.size, size);
    }
  }
}

void Requests::find_spared() {
  const RouteEditor* editor = network_.editor();
  const auto* locked = network_.find<LockedStops>();
  for (int visit = 0; visit < std::ssize(request_of_); ++visit) {
    if (editor != nullptr && editor->owns(visit)) requests_[of(visit)].intermediate = true;
    spared_.push_back(requests_[of(visit)].intermediate || (locked != nullptr && locked->has(visit)) ? 1 : 0);
    if (!is_spared(visit)) movable_.push_back(visit);
  }
  if (!movable_.empty()) return;
  movable_.resize(request_of_.size());
  std::iota(movable_.begin(), movable_.end(), 0);
}

bool Requests::must_precede(int first, int second) const { return std::ranges::count(followers_[first], second) > 0; }

void Requests::order_visits(Request::Trip& visits) const {
  for (auto place = visits.begin(); place != visits.end(); ++place) {
    const auto free = std::find_if(place, visits.end(), [&](int visit) {
      return std::none_of(place, visits.end(), [&](int other) { return must_precede(other, visit); });
    });
    if (free != visits.end()) std::iter_swap(place, free);
  }
}

void Requests::relate() {
  for (const std::vector<int>& visits : structure_.related) {
    for (const int first : visits) {
      for (const int second : visits) {
        if (of(first) != of(second)) requests_[of(first)].related.push_back(of(second));
      }
    }
  }
  for (Request& request : requests_) {
    std::ranges::sort(request.related);
    request.related.erase(std::unique(request.related.begin(), request.related.end()), request.related.end());
  }
}

void Requests::find_hosts() {
  for (const auto& [ahead, visit] : structure_.before) {
    const int host = of(ahead);
    Request& guest = requests_[of(visit)];
    if (guest.wanted || guest.host >= 0 || host == of(visit)) continue;
    if (std::ranges::none_of(followers_[visit], [&](int behind) { return of(behind) == host; })) continue;
    guest.host = host;
    requests_[host].guests.push_back(of(visit));
  }
}

void Requests::gather_prizes() {
  if (structure_.prizes.empty()) return;
  const Cost none = Cost::zero(static_cast<int>(structure_.levels.size()));
  visit_prizes_.assign(request_of_.size(), none);
  prizes_.assign(size(), none);
  for (const auto [visit, level, amount] : structure_.prizes) {
    visit_prizes_[visit].at(level) += amount;
    requests_[of(visit)].has_prize = true;
  }
  for (int request = 0; request < size(); ++request) {
    for (const Request::Option& option : requests_[request].options) {
      Cost prize = none;
      for (const Request::Trip& trip : option) {
        for (const int visit : trip) prize.add(visit_prizes_[visit]);
      }
      if (prizes_[request] < prize) prizes_[request] = prize;
    }
  }
  std::vector<int> ascending(size());
  std::iota(ascending.begin(), ascending.end(), 0);
  std::ranges::stable_sort(ascending, [&](int a, int b) { return prizes_[a] < prizes_[b]; });
  prize_ranks_.resize(size());
  for (std::size_t index = 1; index < ascending.size(); ++index) {
    const int below = ascending[index - 1];
    prize_ranks_[ascending[index]] = prize_ranks_[below] + (prizes_[below] < prizes_[ascending[index]] ? 1 : 0);
  }
}

void Requests::find_wrappers() {
  wraps_.resize(request_of_.size());
  for (int request = 0; request < size(); ++request) {
    if (requests_[request].wanted || requests_[request].has_prize) continue;
    for (const Request::Option& option : requests_[request].options) {
      if (option.size() != 1 || option.front().size() != 2) continue;
      for (const int visit : option.front()) wraps_[visit] = 1;
      wrappers_.push_back(option.front().front());
    }
  }
  if (has_wrappers()) wrappers_near_.resize(request_of_.size());
}

std::span<const int> Requests::wrappers_near(int visit) {
  std::vector<int>& nearest = wrappers_near_[visit];
  if (nearest.empty()) nearest = nearest_of(visit, wrappers_, tuning::relax::nearest_wrappers);
  return nearest;
}

void Requests::rank() {
  for (const std::vector<double>& by_visit : structure_.urgencies) {
    std::vector<double> ranks(size(), -infinity);
    for (int visit = 0; visit < std::ssize(by_visit); ++visit)
      ranks[of(visit)] = std::max(ranks[of(visit)], by_visit[visit]);
    if (std::ranges::adjacent_find(ranks, std::not_equal_to()) != ranks.end()) urgencies_.push_back(std::move(ranks));
  }
}

void Requests::list_neighbours(int visit) const {
  std::vector<int> others;
  if (tree_) {
    // Time windows change the ranking, so more candidates are needed then.
    others = tree_->nearest(visit, (structure_.time_address >= 0 ? 3 : 1) * most_neighbours_);
  } else {
    for (int other = 0; other < std::ssize(request_of_); ++other) {
      if (other != visit) others.push_back(other);
    }
  }
  const auto spared = [&](int other) { return is_spared(other); };
  if (!std::ranges::all_of(others, spared)) std::erase_if(others, spared);
  neighbours_[visit] = nearest_of(visit, others, most_neighbours_);
}

std::vector<int> Requests::nearest_of(int visit, std::span<const int> others, std::size_t most) const {
  const int visits = static_cast<int>(request_of_.size());
  std::vector<double> remoteness(others.size());
  network_.add_remoteness(visit, others, remoteness);
  // Counting on from the visit itself breaks ties differently for each.
  std::vector<std::pair<double, int>> ranked(others.size());
  for (std::size_t index = 0; index < others.size(); ++index)
    ranked[index] = {remoteness[index], others[index] - visit + (others[index] < visit ? visits : 0)};
  std::vector<int> nearest(std::min(most, others.size()));
  const auto last = ranked.begin() + std::ssize(nearest);
  std::nth_element(ranked.begin(), last, ranked.end());
  std::sort(ranked.begin(), last);
  for (std::size_t index = 0; index < nearest.size(); ++index) nearest[index] = (visit + ranked[index].second) % visits;
  return nearest;
}

}  // namespace seqcp
