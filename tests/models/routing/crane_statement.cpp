#include "tests/models/routing/crane_statement.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <queue>
#include <set>
#include <unordered_set>
#include <utility>

namespace seqcp::test::crane {
namespace {

bool is_closed_walk(const Tour& tour) {
  int here = 0;
  for (const Leg& leg : tour) {
    if (leg.from != here) return false;
    here = leg.to;
  }
  return here == 0;
}

/// Whether the legs that carry the request, in their order, lead from its origin to its destination. Such a walk
/// contains an elementary path, which loads no arc more.
bool delivers(const Problem& problem, const Tour& tour, int request) {
  const Request& ends = problem.requests[request];
  int position = ends.origin;
  for (const Leg& leg : tour) {
    const bool carried = std::count(leg.loads.begin(), leg.loads.end(), request) > 0;
    if (carried && leg.from != position) return false;
    if (carried) position = leg.to;
    if (!carried && !problem.preemptive && position != ends.origin && position != ends.destination) return false;
  }
  return position == ends.destination;
}

bool delivers_all(const Problem& problem, const Tour& tour) {
  for (int request = 0; request < std::ssize(problem.requests); ++request) {
    if (!delivers(problem, tour, request)) return false;
  }
  return true;
}

/// Three bits for the vehicle's site and three for each load's, then a bit for each arc that may not be driven again.
struct State {
  std::uint64_t bits = 0;

  static constexpr int vehicle = -1;
  int site(int load) const { return static_cast<int>((bits >> (3 * (load + 1))) & 7U); }
  void place(int load, int at) { bits ^= static_cast<std::uint64_t>(site(load) ^ at) << (3 * (load + 1)); }
  static std::uint64_t arc(int from, int to) { return std::uint64_t{1} << (24 + 6 * from + to); }
};

bool may_leave_with(const Problem& problem, State state, unsigned loads) {
  int volume = 0;
  for (int k = 0; k < std::ssize(problem.requests); ++k) {
    const Request& request = problem.requests[k];
    const bool taken = ((loads >> k) & 1U) != 0;
    const bool under_way = state.site(k) != request.origin && state.site(k) != request.destination;
    if (taken ? state.site(k) != state.site(State::vehicle) : under_way && !problem.preemptive) return false;
    if (taken) volume += request.volume;
  }
  return volume <= problem.capacity;
}

std::optional<State> after_leg(const Problem& problem, State state, unsigned loads, int to) {
  const int from = state.site(State::vehicle);
  if (to == from) return std::nullopt;
  if (!problem.repeat_arcs) {
    if ((state.bits & State::arc(from, to)) != 0) return std::nullopt;
    state.bits |= State::arc(from, to);
  }
  state.place(State::vehicle, to);
  for (int k = 0; k < std::ssize(problem.requests); ++k) {
    if (((loads >> k) & 1U) != 0) state.place(k, to);
  }
  return state;
}

bool is_done(const Problem& problem, State state) {
  for (int k = 0; k < std::ssize(problem.requests); ++k) {
    if (state.site(k) != problem.requests[k].destination) return false;
  }
  return state.site(State::vehicle) == 0;
}

}  // namespace

bool is_crane_tour(const Problem& problem, const Tour& tour) {
  const bool one_label = std::all_of(tour.begin(), tour.end(), [](const Leg& leg) { return leg.loads.size() <= 1; });
  return one_label && is_closed_walk(tour) && delivers_all(problem, tour);
}

bool is_delivery_tour(const Problem& problem, const Tour& tour) {
  std::set<std::pair<int, int>> arcs;
  for (const Leg& leg : tour) {
    if (!arcs.emplace(leg.from, leg.to).second && !problem.repeat_arcs) return false;
    int volume = 0;
    for (const int request : leg.loads) volume += problem.requests[request].volume;
    if (volume > problem.capacity) return false;
  }
  return is_closed_walk(tour) && delivers_all(problem, tour);
}

int cost(const Problem& problem, const Tour& tour) {
  int total = 0;
  for (const Leg& leg : tour) total += problem.distance[leg.from][leg.to];
  return total;
}

std::optional<int> least_cost(const Problem& problem) {
  State start;
  for (int k = 0; k < std::ssize(problem.requests); ++k) start.place(k, problem.requests[k].origin);
  using Entry = std::pair<int, std::uint64_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  std::unordered_set<std::uint64_t> closed;
  for (open.emplace(0, start.bits); !open.empty();) {
    const int driven = open.top().first;
    const State state{open.top().second};
    open.pop();
    if (!closed.insert(state.bits).second) continue;
    if (is_done(problem, state)) return driven;
    for (unsigned loads = 0; loads < 1U << problem.requests.size(); ++loads) {
      if (!may_leave_with(problem, state, loads)) continue;
      for (int to = 0; to < std::ssize(problem.distance); ++to) {
        const std::optional<State> next = after_leg(problem, state, loads, to);
        if (!next || closed.contains(next->bits)) continue;
        open.emplace(driven + problem.distance[state.site(State::vehicle)][to], next->bits);
      }
    }
  }
  return std::nullopt;
}

}  // namespace seqcp::test::crane
