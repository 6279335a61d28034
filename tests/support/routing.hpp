#pragma once

#include <string>
#include <utility>
#include <vector>

#include "vars/domain.hpp"

namespace seqcp::test {

struct Shape {
  int visits = 0;
  int routes = 1;

  int nodes() const { return visits + 2 * routes; }
  int start(int route) const { return visits + 2 * route; }
  int end(int route) const { return start(route) + 1; }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
  auto operator<=>(const Shape&) const = default;
};

/// Finished routes, read in plain loops.
struct Routing {
  Shape shape;
  std::vector<std::vector<int>> stops;

  /// The route's nodes, ends included.
  std::vector<int> order(int route) const;
  /// An unused route has none.
  std::vector<std::pair<int, int>> legs(int route) const;
  /// -1 for a visit that is left out.
  int route_of(int node) const;
  int position(int node) const;
  /// The ends of an unused route are not served.
  bool served(int node) const;
  bool ahead(int first, int second) const;
  std::string text() const;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
  auto operator<=>(const Routing&) const = default;
};

/// Every way to put some of the visits on the routes.
const std::vector<Routing>& all_routings(Shape shape);
Routing routing_of(const Routes& routes);
/// Reads the domain as the set of plans that it stands for.
bool contains(const Domain& domain, const Routing& routing);

}  // namespace seqcp::test
