#pragma once

#include <utility>
#include <vector>

#include "propagators/routing/assignment.hpp"
#include "propagators/routing/capacity.hpp"
#include "propagators/routing/length.hpp"
#include "propagators/timing/timing.hpp"
#include "tests/support/routing.hpp"

/// What the constraints mean, in plain loops that share no logic with them.
namespace seqcp::test {

using Range = std::pair<int, int>;

/// What a definition says of finished routes.
struct Verdict {
  // NOLINTNEXTLINE(google-explicit-constructor): a plain predicate is a definition.
  Verdict(bool holds, double cost = 0, std::vector<Range> values = {})
      : holds(holds), cost(cost), values(std::move(values)) {}

  bool holds;
  double cost;
  std::vector<Range> values;  // the least and greatest value of each watched variable
  bool cost_is_exact = true;  // otherwise the constraints promise only bounds on it
};

/// Both hold, and the costs add up. The values are those of the first.
Verdict operator&(Verdict first, const Verdict& second);

double length_of(const Routing& routing, int route, const Matrix& legs);
double peak_load(const Routing& routing, int route, const std::vector<Cargo>& cargo);
Verdict judge(const Routing& routing, const std::vector<Assignment::Choices>& visits);
Verdict judge(const Routing& routing, const std::vector<Length::Route>& measures);
/// Tries whole times, so the windows must be short. The values are the times of all points.
Verdict judge(const Routing& routing, const Timetable& table);

}  // namespace seqcp::test
