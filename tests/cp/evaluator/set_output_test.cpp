#include "cp/evaluator/evaluation.hpp"
#include "cp/model/format_value.hpp"
#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {
namespace {

/// The route is C, A.
std::string first_output(const std::string& statement) {
  const Instance instance = bound("table stops(size: int)\nvar order: sequence of stops\n" + statement,
                                  csv_data({{"stops", "id,size\nA,4\nB,5\nC,4\n"}}));
  Plan plan = instance.empty_plan();
  plan.routes[0][0] = {2, 0};
  const OutputValue output = evaluate(instance, plan).outputs.at(0);
  return format_value(instance, output.type, output.value);
}

TEST_CASE("an output collects a set from the plan, without repeats and absent values") {
  CHECK(first_output("output x: {s for s in stops where served(s)}") == "{A, C}");
  CHECK(first_output("output x: {s.size for s in order}") == "{4}");
  CHECK(first_output("output x: {position(s) for s in stops}") == "{1, 2}");
  CHECK(first_output("output x: {s for s in order where s.size > 4}") == "{}");
}

TEST_CASE("a set is collected only as a whole output, and of plain values") {
  CHECK_THROWS_WITH(first_output("rule x: size({s for s in order}) > 0"),
                    ContainsSubstring("only as the value of an output"));
  CHECK_THROWS_WITH(first_output("output x: {{s} for s in stops}"), ContainsSubstring("a set cannot hold sets"));
}

}  // namespace
}  // namespace seqcp::test
