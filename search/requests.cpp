#include "search/requests.hpp"

#include <algorithm>
#include <numeric>

#include "propagators/classes.hpp"

namespace seqcp {

Requests::Requests(const Network& network, const Domain& root)
    : network_(network),
      structure_(network.structure()),
      followers_(root.routes().visits()),
      neighbours_(root.routes().visits()) {
  for (const auto& [first, second] : structure_.before) followers_[first].push_back(second);
  gather(root.routes().visits());
  for (const int visit : structure_.wanted) requests_[of(visit)].wanted = true;
  for (const Alternatives& alternatives : structure_.alternatives) {
    if (alternatives.required) requests_[of(alternatives.visits.front())].wanted = true;
  }
  std::size_t servable = 0;
  for (Request& request : requests_) {
    request.wanted =
        request.wanted || std::ranges::any_of(request.visits, [&](int visit) { return root.required(visit); });
    has_optional_ = has_optional_ || !request.wanted;
    servable += request.size;
  }
  // Options that are not taken crowd the lists.
  most_neighbours_ = 100 * request_of_.size() / std::max<std::size_t>(1, servable);
  relate();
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
  for (Request& request : requests_) {
    request.size = static_cast<int>(request.visits.size());
    for (Request::Option& option : request.options) {
      int size = 0;
      for (Request::Trip& trip : option) {
        order_visits(trip);
        size += static_cast<int>(trip.size());
      }
      request.size = std::min(request.size, size);
    }
  }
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

void Requests::rank() {
  for (const std::vector<double>& by_visit : structure_.urgencies) {
    std::vector<double> ranks(size(), -infinity);
    for (int visit = 0; visit < std::ssize(by_visit); ++visit)
      ranks[of(visit)] = std::max(ranks[of(visit)], by_visit[visit]);
    if (std::ranges::adjacent_find(ranks, std::not_equal_to()) != ranks.end()) urgencies_.push_back(std::move(ranks));
  }
}

std::span<const int> Requests::neighbours(int visit) {
  std::vector<int>& nearest = neighbours_[visit];
  if (!nearest.empty()) return nearest;
  const int visits = static_cast<int>(request_of_.size());
  std::vector<double> remoteness(visits);
  network_.add_remoteness(visit, remoteness);
  std::vector<int> others(visits - 1);
  std::iota(others.begin(), others.end(), 1);
  // Counting on from the visit itself breaks ties differently for each.
  const auto key = [&](int step) { return std::pair(remoteness[(visit + step) % visits], step); };
  const auto last = others.begin() + static_cast<std::ptrdiff_t>(std::min(most_neighbours_, others.size()));
  std::partial_sort(others.begin(), last, others.end(),
                    [&](int first, int second) { return key(first) < key(second); });
  for (auto step = others.begin(); step != last; ++step) nearest.push_back((visit + *step) % visits);
  return nearest;
}

}  // namespace seqcp
