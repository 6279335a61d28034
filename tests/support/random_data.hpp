#pragma once

#include <cstdint>
#include <vector>

#include "propagators/core/random.hpp"
#include "tests/support/definitions.hpp"

/// Seeded data for the constraints, all in integers.
namespace seqcp::test {

enum class Legs : std::uint8_t {
  metric,     // blocks between points of a grid
  arbitrary,  // neither symmetric nor true to the triangle inequality
  forbidding  // and some are infinite
};

Legs random_legs(Random& random);
Matrix random_matrix(Shape shape, Random& random, Legs legs);
std::vector<Assignment::Choices> random_choices(Shape shape, Random& random);
std::vector<Length::Route> random_measures(Shape shape, Random& random, Legs legs);

/// One matrix for all routes, service times and windows.
Timetable random_timetable(Shape shape, Random& random, Legs legs);
void add_further_points(Timetable& table, Random& random);
/// Least and greatest distances in time between any points.
void add_lags(Timetable& table, Random& random);
void add_holes(Timetable& table, Random& random);
/// Lateness, earliness and spans.
void add_costs(Timetable& table, Random& random);

}  // namespace seqcp::test
