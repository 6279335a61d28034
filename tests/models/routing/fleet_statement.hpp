#pragma once

#include <compare>
#include <map>
#include <optional>
#include <vector>

/// Pickup and delivery with split loads and transfers, read from Lacroix's statement and not from the model file.
namespace seqcp::test::fleet {

constexpr int depot = 0;

struct Request {
  int origin;
  int destination;
  double volume;
};

struct Problem {
  std::vector<std::vector<int>> costs;  // by two vertices, as the durations are
  std::vector<std::vector<int>> durations;
  std::vector<Request> requests;
  int vehicles = 2;
  double capacity = 6;
  int horizon = 4;

  int vertices() const { return static_cast<int>(costs.size()); }
};

/// A node of the time-expanded graph.
struct Node {
  int vertex;
  int time;

  bool operator==(const Node&) const = default;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
  std::strong_ordering operator<=>(const Node&) const = default;
};

struct Flow {
  int vehicles = 0;
  std::map<int, double> goods;  // by request; only on travel arcs, as what waits follows from conservation
};
using Flows = std::map<std::pair<Node, Node>, Flow>;

/// The cost, if the flows are a solution.
std::optional<int> checked_cost(const Problem& problem, const Flows& flows);

/// By brute force, with each request in equal parts that are each reloaded at most so often.
std::optional<int> least_cost(const Problem& problem, int parts, int reloads);

}  // namespace seqcp::test::fleet
