#pragma once

#include <utility>
#include <vector>

#include "propagators/core/random.hpp"
#include "propagators/routing/succession.hpp"
#include "tests/support/routing.hpp"

/// Definitions and seeded data for nested pairs and successions.
namespace seqcp::test {

using Pairs = std::vector<std::pair<int, int>>;

bool none_cross(const Routing& routing, const Pairs& pairs);
bool keeps_successions(const Routing& routing, const Succession::Table& table);
/// Up to three kinds. A leg is allowed by the chance `allowed`, and most routes are covered.
Succession::Table random_successions(Shape shape, Random& random, double allowed);

}  // namespace seqcp::test
