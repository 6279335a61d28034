#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace seqcp {

/// A routing problem that leaves the number of vehicles open. Nodes count from 0.
struct FreeFleet {
  int depot = 0;
  double capacity = 0;
  std::vector<double> demands;
  std::vector<double> services;
  std::optional<double> max_length;        // of a route's travel and service
  std::function<double(int, int)> travel;  // may overestimate
};

/// How many vehicles to declare, since idle ones slow the search: those of a greedy plan, and some to spare. If the
/// problem has a plan at all, it has one with so many.
int vehicles_to_declare(const FreeFleet& problem);

}  // namespace seqcp
