#pragma once

#include <memory>
#include <string>

#include "cp/compiler/compilation.hpp"
#include "cp/evaluator/evaluation.hpp"
#include "propagators/core/network.hpp"
#include "tests/cp/solver/random/random_case.hpp"

namespace seqcp::test {

/// Optional stops with random data, and these statements. With `paired`, each two stops are a request.
RandomCase case_with(const std::string& statements, int stops, int vans, bool paired, Random& random);

/// Changes the routes of a compiled model at random, as local search might, and holds the constraints to the evaluator.
class Walk {
 public:
  explicit Walk(const RandomCase& sample);
  Walk(const Walk&) = delete;
  Walk& operator=(const Walk&) = delete;
  ~Walk();

  /// Inserts or removes requests, and may take that back. Checks the costs, whether a rule is broken, and that no
  /// screen has banned a place that holds.
  void step(Random& random);
  /// What the screens ask for a visit in a gap, and what the score then rises by. The routes stay as they are.
  std::pair<double, double> price_and_rise(int visit, int route, int gap);

  const Domain& domain() const { return *domain_; }
  std::string level_of(const std::string& rule) const;
  Plan plan() const { return compilation_.plan_of(*domain_); }

 private:
  double screen(int first, int second, int route, int gap, int second_gap) const;
  bool insert(Random& random);
  bool remove(Random& random);
  void check(bool updated) const;

  Instance instance_;
  compiler::Compilation compilation_;
  std::unique_ptr<compiler::ModelSpace> root_;
  const Network* network_;
  Domain* domain_;
};

}  // namespace seqcp::test
