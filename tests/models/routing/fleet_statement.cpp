#include "tests/models/routing/fleet_statement.hpp"

#include <algorithm>

namespace seqcp::test::fleet {
namespace {

constexpr double tolerance = 1e-6;

bool is_arc(const Problem& problem, Node tail, Node head) {
  const auto inner = [&](Node node) { return node.vertex != depot && node.time >= 1 && node.time < problem.horizon; };
  if (tail.vertex == head.vertex) return inner(tail) && inner(head) && head.time == tail.time + 1;
  return (inner(tail) || tail == Node{depot, 0}) && (inner(head) || head == Node{depot, problem.horizon}) &&
         head.time == tail.time + problem.durations[tail.vertex][head.vertex];
}

bool conserves_vehicles(const Problem& problem, const Flows& flows) {
  std::map<Node, int> leaving;
  for (const auto& [arc, flow] : flows) {
    leaving[arc.first] += flow.vehicles;
    leaving[arc.second] -= flow.vehicles;
  }
  return leaving[{depot, 0}] <= problem.vehicles &&
         std::ranges::all_of(leaving, [](const auto& node) { return node.first.vertex == depot || node.second == 0; });
}

bool delivers(const Problem& problem, const Flows& flows, int index) {
  const Request& request = problem.requests[index];
  std::map<Node, double> gain;
  gain[{request.origin, 1}] += request.volume;
  gain[{request.destination, problem.horizon - 1}] -= request.volume;
  for (const auto& [arc, flow] : flows) {
    if (!flow.goods.contains(index)) continue;
    gain[arc.first] -= flow.goods.at(index);
    gain[arc.second] += flow.goods.at(index);
  }
  for (int vertex = 1; vertex < problem.vertices(); ++vertex) {
    double waiting = 0;
    for (int time = 1; time < problem.horizon; ++time) {
      waiting += gain[{vertex, time}];
      if (waiting < -tolerance) return false;
    }
    if (waiting > tolerance) return false;
  }
  return true;
}

/// Tries every set of timed walks, and on each every path of every part.
class BruteForce {
 public:
  BruteForce(const Problem& problem, int parts, int reloads) : problem_(problem), parts_(parts), reloads_(reloads) {
    walks_.emplace_back();
    extend({}, {depot, 0});
    choose_walks(0, 0);
  }
  std::optional<int> least() const { return least_; }

 private:
  struct Leg {
    Node tail;
    Node head;
    double load = 0;
  };
  struct Walk {
    std::vector<Leg> legs;  // between two vertices, neither of them the depot
    int cost = 0;
  };

  void extend(const Walk& walk, Node here) {
    if (here.time >= problem_.horizon) return;
    const bool started = here.vertex != depot;
    if (started && here.time + problem_.durations[here.vertex][depot] == problem_.horizon)
      walks_.push_back({walk.legs, walk.cost + problem_.costs[here.vertex][depot]});
    for (int vertex = 1; vertex < problem_.vertices(); ++vertex) {
      const bool waits = vertex == here.vertex;
      const Node next{vertex, here.time + (waits ? 1 : problem_.durations[here.vertex][vertex])};
      Walk longer{walk.legs, walk.cost + (waits ? 0 : problem_.costs[here.vertex][vertex])};
      if (started && !waits) longer.legs.push_back({here, next});
      extend(longer, next);
    }
  }

  void choose_walks(std::size_t first, int cost) {
    if (least_ && cost >= *least_) return;
    if (std::ssize(fleet_) == problem_.vehicles) {
      if (send(0)) least_ = cost;
      return;
    }
    for (std::size_t walk = first; walk < walks_.size(); ++walk) {
      fleet_.push_back(walks_[walk].legs);
      choose_walks(walk, cost + walks_[walk].cost);
      fleet_.pop_back();
    }
  }

  /// Whether this part and all later ones can be delivered.
  bool send(int part) {
    if (part == parts_ * std::ssize(problem_.requests)) return true;
    return board(part, {problem_.requests[part / parts_].origin, 1}, reloads_);
  }

  bool board(int part, Node here, int reloads) {
    for (std::vector<Leg>& legs : fleet_) {
      for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        const Node tail = legs[leg].tail;
        if (tail.vertex == here.vertex && tail.time >= here.time && ride(part, legs, leg, reloads)) return true;
      }
    }
    return false;
  }

  bool ride(int part, std::vector<Leg>& legs, std::size_t index, int reloads) {
    if (index == legs.size()) return false;
    const Request& request = problem_.requests[part / parts_];
    Leg& leg = legs[index];
    leg.load += request.volume / parts_;
    const bool delivered =
        leg.load <= problem_.capacity + tolerance &&
        (leg.head.vertex == request.destination
             ? send(part + 1)
             : ride(part, legs, index + 1, reloads) || (reloads > 0 && board(part, leg.head, reloads - 1)));
    leg.load -= request.volume / parts_;
    return delivered;
  }

  const Problem& problem_;
  int parts_;
  int reloads_;
  std::vector<Walk> walks_;
  std::vector<std::vector<Leg>> fleet_;
  std::optional<int> least_;
};

}  // namespace

std::optional<int> checked_cost(const Problem& problem, const Flows& flows) {
  int cost = 0;
  for (const auto& [arc, flow] : flows) {
    const auto [tail, head] = arc;
    if (!is_arc(problem, tail, head)) return std::nullopt;
    const bool travels = tail.vertex != head.vertex && tail.vertex != depot && head.vertex != depot;
    double load = 0;
    for (const auto& [request, amount] : flow.goods) {
      if (amount < -tolerance) return std::nullopt;
      load += amount;
    }
    if (load > (travels ? problem.capacity * flow.vehicles : 0) + tolerance) return std::nullopt;
    if (tail.vertex != head.vertex) cost += problem.costs[tail.vertex][head.vertex] * flow.vehicles;
  }
  for (int request = 0; request < std::ssize(problem.requests); ++request) {
    if (!delivers(problem, flows, request)) return std::nullopt;
  }
  return conserves_vehicles(problem, flows) ? std::optional(cost) : std::nullopt;
}

std::optional<int> least_cost(const Problem& problem, int parts, int reloads) {
  return BruteForce(problem, parts, reloads).least();
}

}  // namespace seqcp::test::fleet
