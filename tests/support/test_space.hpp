#pragma once

#include <gecode/int.hh>
#include <memory>
#include <string>

#include "tests/support/routing.hpp"
#include "vars/store.hpp"

namespace seqcp::test {

/// A family, and the integer variables that a test posts beside it.
class TestSpace : public Gecode::Space {
 public:
  explicit TestSpace(Shape shape);
  TestSpace(TestSpace& other);

  Gecode::Space* copy() override;
  /// Asks for a lower cost of the route constraints. Costs in tests are integers.
  void constrain(const Gecode::Space& best) override;

  /// Propagates, and tells whether the space has not failed.
  bool holds() { return status() != Gecode::SS_FAILED; }
  /// Of a propagated space.
  std::unique_ptr<TestSpace> duplicate() const;
  Routing routing() const { return routing_of(family.domain().routes()); }
  /// The route constraints' lower bound on their cost.
  double floor() const;
  void limit_cost(double most);
  void watch(const Gecode::IntVarArgs& variables) { values = Gecode::IntVarArray(*this, variables); }

  /// Appends visits to a route.
  void append(int route, const std::vector<int>& visits);
  /// Propagates, and gives the whole domain, or "failed". Each gap shows the visits that may enter it, with "!" behind
  /// the required ones: "(1! 2) 0 (2) | (1!)" has two routes, and 0 is the first one's stop.
  std::string domain();

  SequenceFamily family;
  Gecode::IntVarArray values;
};

}  // namespace seqcp::test
