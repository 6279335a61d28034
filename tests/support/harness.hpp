#pragma once

#include <functional>
#include <vector>

#include "propagators/core/random.hpp"
#include "tests/support/definitions.hpp"
#include "tests/support/test_space.hpp"

namespace seqcp::test {

using Post = std::function<void(TestSpace&)>;
using Definition = std::function<Verdict(const Routing&)>;

/// Checks what `post` states against a definition: on every finished routing, on random partial domains, and under
/// Gecode's search engines. No solution may be lost, no wrong one kept, and none found twice.
void check_against_definition(Shape shape, Random& random, const Post& post, const Definition& definition);

/// One seeded case of a test.
struct Trial {
  Shape shape;
  Random random;
  int route;  // the one that the constraint is on, or -1 for the family

  bool covers(int candidate) const { return route < 0 || route == candidate; }
  Sequences scope(const TestSpace& space) const { return route < 0 ? Sequences(space.family) : space.family[route]; }
  /// Distinct visits in random order, as many as there are up to `most`.
  std::vector<int> some_visits(int most);
  void check(const Post& post, const Definition& definition) {
    check_against_definition(shape, random, post, definition);
  }
};

/// Runs a test on `count` seeds, going round the shapes. The environment's SEQCP_TEST_EFFORT multiplies the count.
void for_each_trial(int count, const std::vector<Shape>& shapes, const std::function<void(Trial&)>& test);
/// On single routes of up to 6 visits, and on families of 2 and 3 routes.
void for_each_trial(const std::function<void(Trial&)>& test);

}  // namespace seqcp::test
