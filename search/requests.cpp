#include "search/requests.hpp"

#include <algorithm>
#include <numeric>

namespace seqcp {

Requests::Requests(const Network& network, const Domain& root)
    : network_(network),
      structure_(network.structure()),
      followers_(root.routes().visits()),
      neighbours_(root.routes().visits()) {
  gather(root.routes().visits());
  for (const auto& [first, second] : structure_.before) {
    if (of(first) == of(second)) followers_[first].push_back(second);
  }
  for (const int visit : structure_.wanted) requests_[of(visit)].wanted = true;
  for (Request& request : requests_) {
    order_visits(request);
    request.wanted =
        request.wanted || std::ranges::any_of(request.visits, [&](int visit) { return root.required(visit); });
    has_optional_ = has_optional_ || !request.wanted;
  }
  relate();
  rank();
}

void Requests::gather(int visits) {
  std::vector<std::vector<int>> companions(visits);
  for (const auto& [first, second] : structure_.together) {
    companions[first].push_back(second);
    companions[second].push_back(first);
  }
  request_of_.assign(visits, -1);
  for (int visit = 0; visit < visits; ++visit) {
    if (of(visit) >= 0) continue;
    request_of_[visit] = size();
    std::vector<int>& members = requests_.emplace_back().visits;
    members.push_back(visit);
    for (std::size_t index = 0; index < members.size(); ++index) {
      for (const int other : companions[members[index]]) {
        if (std::exchange(request_of_[other], of(visit)) < 0) members.push_back(other);
      }
    }
  }
}

bool Requests::must_precede(int first, int second) const { return std::ranges::count(followers_[first], second) > 0; }

void Requests::order_visits(Request& request) const {
  std::vector<int>& visits = request.visits;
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
  constexpr std::size_t most = 100;
  std::vector<int>& nearest = neighbours_[visit];
  if (!nearest.empty()) return nearest;
  const int visits = static_cast<int>(request_of_.size());
  std::vector<double> remoteness(visits);
  network_.add_remoteness(visit, remoteness);
  std::vector<int> others(visits - 1);
  std::iota(others.begin(), others.end(), 1);
  // Counting on from the visit itself breaks ties differently for each.
  const auto key = [&](int step) { return std::pair(remoteness[(visit + step) % visits], step); };
  const auto last = others.begin() + static_cast<std::ptrdiff_t>(std::min(most, others.size()));
  std::partial_sort(others.begin(), last, others.end(),
                    [&](int first, int second) { return key(first) < key(second); });
  for (auto step = others.begin(); step != last; ++step) nearest.push_back((visit + *step) % visits);
  return nearest;
}

}  // namespace seqcp
