#include "cp/evaluator/stop_constraints.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace seqcp::evaluator {

std::vector<std::string> scattered_stops(std::span<const StopConstraint::Stop> stops) {
  std::vector<std::string> breaches;
  for (std::size_t here = 1; here < stops.size(); ++here) {
    const auto earlier = stops.first(here);
    const auto first = std::ranges::find(earlier, stops[here].value, &StopConstraint::Stop::value);
    if (first != earlier.end() && earlier.back().value != stops[here].value)
      breaches.push_back(fmt::format("{} lies between {} and {}", earlier.back().name, first->name, stops[here].name));
  }
  return breaches;
}

}  // namespace seqcp::evaluator
