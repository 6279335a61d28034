#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace seqcp {

class RouteState;
class RouteConstraint;

/// A word `name(route, values)` of the language: a constraint on each route, whose stops have a value from the data.
/// Each is a row of cp/constraints/registry.cpp.
struct StopConstraint {
  struct Stop {
    std::string_view name;
    double value = 0;  // texts, rows and sets are numbered
  };

  const char* name;
  const char* usage;
  /// The definition, for the evaluator: what is wrong with a route, given those of its stops that have a value.
  std::vector<std::string> (*breaches)(std::span<const Stop> stops);
  /// The values are by node, and `absent` where there is none.
  std::shared_ptr<RouteConstraint> (*propagator)(RouteState& state, const std::vector<double>& values);
};

std::span<const StopConstraint* const> stop_constraints();

}  // namespace seqcp
