// The three verdicts of `check_plan`, as docs/cpp-api.md promises them.

#include <seqcp/seqcp.hpp>
#include <vector>

#include "tests/catch.hpp"

namespace {

TEST_CASE("check_plan keeps its names") {
  using Verdict = seqcp::PlanCheck::Verdict;
  const seqcp::Instance instance =
      seqcp::load_instance(seqcp::load_model("darp"), {SEQCP_SOURCE_DIR "/tests/compatibility/release_1/data/rides"});
  const seqcp::PlanCheck empty = seqcp::check_plan(instance, instance.empty_plan());
  CHECK(empty.verdict == Verdict::broken);
  const std::vector<seqcp::Violation>& blamed = empty.blamed;
  CHECK(blamed.at(0).rule == "served");

  seqcp::SolveOptions options;
  options.moves = 200;
  seqcp::Plan routes = instance.empty_plan();
  routes.routes = seqcp::solve(instance, options).plan->routes;
  const seqcp::PlanCheck solved = seqcp::check_plan(instance, routes);
  CHECK(solved.verdict != Verdict::undecided);
  CHECK(solved.verdict == Verdict::holds);
  CHECK(solved.evaluation.objective == seqcp::evaluate(instance, solved.plan).objective);
}

}  // namespace
