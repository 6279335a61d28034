#include <algorithm>
#include <set>

#include "cp/solver/solve.hpp"
#include "models/files.hpp"
#include "models/plan_files.hpp"
#include "tests/catch.hpp"
#include "tests/models/routing/darp_instance.hpp"

namespace seqcp::test {
namespace {

namespace fs = std::filesystem;
using Names = std::set<std::string>;

Names broken_rules(const Instance& instance, const Plan& plan) {
  Names names;
  for (const Violation& violation : evaluate(instance, plan).violations) names.insert(violation.rule);
  return names;
}

TEST_CASE("every public dial-a-ride file is read, and every public solution holds at its value", "[instances]") {
  const auto folder = public_instances("darp");
  if (!folder) return;
  int solutions = 0;
  for (const auto& entry : fs::recursive_directory_iterator(*folder)) {
    const fs::path& file = entry.path();
    if (file.extension() != ".txt") continue;
    CAPTURE(file);
    const Instance instance = darp_on_file(file);
    const fs::path solution = file.parent_path() / "solutions" / file.filename().replace_extension(".json");
    if (!fs::exists(solution)) continue;

    const Evaluation evaluation = evaluate(instance, complete(instance, load_plan(instance, solution, PlanUse::check)));
    CHECK(evaluation.holds());
    const double value = nlohmann::json::parse(read_source(solution).text).at("obj");
    CHECK(evaluation.objective == Approx(value).margin(0.01));
    ++solutions;
  }
  CHECK(solutions > 0);
}

TEST_CASE("a damaged public solution is refused under the name of the rule that it breaks", "[instances]") {
  const auto folder = public_instances("darp/cordeau-laporte-2003");
  if (!folder) return;
  const std::string text = read_source(*folder / "R1a.txt").text;
  const Instance instance = darp_on_text(text);
  Plan plan = load_plan(instance, *folder / "solutions/R1a.json", PlanUse::check);
  std::vector<int>& route = plan.routes[0][1];
  REQUIRE(route == std::vector<int>{10, 11, 35, 34});

  SECTION("a request is left out") {
    route = {10, 34};
    CHECK(broken_rules(instance, complete(instance, plan)) == Names{"served"});
  }
  SECTION("a drop comes ahead of its pickup") {
    route = {10, 35, 11, 34};
    CHECK(broken_rules(instance, complete(instance, plan)).contains("paired"));
  }
  SECTION("two stops are served at once") {
    plan = complete(instance, plan);
    plan.values[0][11] = plan.values[0][10];
    CHECK(broken_rules(instance, plan).contains("timing"));
  }
  SECTION("the limits are tighter") {
    plan = complete(instance, plan);
    const auto with_header = [&](const char* header) { return darp_on_text(replaced(text, "3 48 480 6 90", header)); };
    CHECK(broken_rules(with_header("3 48 480 1 90"), plan) == Names{"seats"});
    CHECK(broken_rules(with_header("3 48 480 6 20"), plan) == Names{"ride"});
    CHECK(broken_rules(with_header("3 48 200 6 90"), plan) == Names{"shift"});
  }
}

}  // namespace
}  // namespace seqcp::test
