#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

// Vehicle routing as its statements define it, with no use of the product.
namespace seqcp::test::vrp {

enum class Kind : std::uint8_t { capacity, length, windows, pairs };

struct Node {
  int x = 0;
  int y = 0;
  int demand = 0;  // negative at a delivery
  int open = 0;
  int close = 10'000;
  int service = 0;
  int pickup = 0;  // of a delivery
  int delivery = 0;
};

/// Node 0 is the depot.
struct Problem {
  Kind kind = Kind::capacity;
  std::vector<Node> nodes;
  int vehicles = 0;
  int capacity = 0;
  int max_length = 10'000;
  bool rounded = false;
};

using Routes = std::vector<std::vector<int>>;

struct Cost {
  int vehicles = 0;
  double distance = 0;
};

Problem random_problem(Kind kind, int customers, unsigned seed);

/// In the format of its field.
std::string file_of(const Problem& problem);

/// Nothing if the routes break a rule.
std::optional<Cost> cost_of(const Problem& problem, const Routes& routes);

/// Every way to put all customers on the vehicles, up to the order of the routes.
void for_each_plan(const Problem& problem, const std::function<void(const Routes&)>& visit);

std::optional<Cost> least_cost(const Problem& problem, bool vehicles_first);

}  // namespace seqcp::test::vrp
