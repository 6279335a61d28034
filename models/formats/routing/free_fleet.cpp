#include "models/formats/routing/free_fleet.hpp"

#include <algorithm>
#include <limits>
#include <set>

namespace seqcp {
namespace {

/// Up to this size each customer gets a vehicle, since a proof may finish, and a smaller fleet could make it wrong.
constexpr int few_customers = 24;
/// Under the triangle inequality, two routes that are half empty can be joined. So a small fleet is doubled.
constexpr int most_doubled = 10;
constexpr int routes_for_a_spare = 10;

/// Best fit, largest demand first.
int routes_by_weight(const FreeFleet& problem, std::vector<int> customers) {
  std::sort(customers.begin(), customers.end(), [&](int a, int b) { return problem.demands[a] > problem.demands[b]; });
  std::multiset<double> rooms;
  for (const int customer : customers) {
    const double demand = problem.demands[customer];
    const auto tightest = rooms.lower_bound(demand);
    const double room = tightest == rooms.end() ? problem.capacity : rooms.extract(tightest).value();
    rooms.insert(room - demand);
  }
  return static_cast<int>(rooms.size());
}

/// Drives on to the nearest customer that fits, and takes it off the list, until none does.
void fill_route(const FreeFleet& problem, double max_length, std::vector<int>& waiting) {
  double room = problem.capacity;
  for (int last = problem.depot;;) {
    auto nearest = waiting.end();
    double shortest = std::numeric_limits<double>::infinity();
    for (auto next = waiting.begin(); next != waiting.end(); ++next) {
      if (problem.demands[*next] > room) continue;
      const double leg = problem.travel(last, *next);
      if (leg >= shortest || leg + problem.services[*next] + problem.travel(*next, problem.depot) > max_length)
        continue;
      nearest = next;
      shortest = leg;
    }
    if (nearest == waiting.end()) return;
    last = *nearest;
    room -= problem.demands[last];
    max_length -= shortest + problem.services[last];
    waiting.erase(nearest);
  }
}

int routes_by_length(const FreeFleet& problem, double max_length, std::vector<int> waiting) {
  const int customers = static_cast<int>(waiting.size());
  int routes = 0;
  for (; !waiting.empty(); ++routes) {
    const std::size_t before = waiting.size();
    fill_route(problem, max_length, waiting);
    // A customer that is too far on its own may still be reached by way of others.
    if (waiting.size() == before) return customers;
  }
  return routes;
}

}  // namespace

int vehicles_to_declare(const FreeFleet& problem) {
  std::vector<int> customers;
  for (int node = 0; node < std::ssize(problem.demands); ++node) {
    if (node != problem.depot) customers.push_back(node);
  }
  const int one_each = std::max(1, static_cast<int>(customers.size()));
  if (one_each <= few_customers) return one_each;
  const int routes = problem.max_length ? routes_by_length(problem, *problem.max_length, customers)
                                        : routes_by_weight(problem, customers);
  return std::min(one_each, routes + std::max(std::min(routes, most_doubled), routes / routes_for_a_spare));
}

}  // namespace seqcp
