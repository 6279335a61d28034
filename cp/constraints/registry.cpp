#include <array>

#include "cp/evaluator/stop_constraints.hpp"
#include "propagators/routing/grouped.hpp"

namespace seqcp {
namespace {

/// Joins a word to its propagator and to the evaluator's definition, which cannot see each other.
template <class Propagator, auto definition>
const StopConstraint* stop_constraint(const char* name, const char* usage) {
  const auto make = [](RouteState& state, const std::vector<double>& values) -> std::shared_ptr<RouteConstraint> {
    return std::make_shared<Propagator>(state, values);
  };
  static const StopConstraint row{name, usage, definition, make};
  return &row;
}

}  // namespace

std::span<const StopConstraint* const> stop_constraints() {
  static const std::array all{
      stop_constraint<Grouped, evaluator::scattered_stops>("grouped", "grouped(route, values)"),
  };
  return all;
}

}  // namespace seqcp
