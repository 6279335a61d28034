#include "cli/print/print_result.hpp"

#include <nlohmann/json.hpp>
#include <sstream>

#include "cli/export/result_json.hpp"
#include "tests/catch.hpp"
#include "tests/models/routing/darp_instance.hpp"

namespace seqcp::test {
namespace {

/// The first request is served, and the second is left out.
Result partial_result(const Instance& instance) {
  Plan plan = instance.empty_plan();
  plan.routes[0][0] = {1, 3};
  std::vector<double>& time = plan.values[0];
  time[instance.families[0].starts[0]] = 0;
  time[1] = 1.5;
  time[3] = 4.5;
  time[instance.families[0].ends[0]] = 10;

  Result result;
  result.plan = plan;
  result.evaluation = evaluate(instance, plan);
  result.omissions = {{0, {2, 4}, {{"route[1]", "ride", "7 > 2"}, {"route[2]", "ride", "7 > 2"}}}};
  return result;
}

std::string printed(const Instance& instance, const Result& result) {
  std::ostringstream out;
  cli::print_result(instance, result, out);
  return out.str();
}

TEST_CASE("a partial plan is marked, and routes that give one reason share a line") {
  const Instance instance = darp_on_text(two_requests);
  Result result = partial_result(instance);
  CHECK(printed(instance, result) == R"(PARTIAL PLAN: the best that was found. It does not meet every rule.

route[1]: 2 stops
  visit       time  seats
  0 (start)   0.00      0
  1           1.50      1
  3           4.50      0
  0 (end)    10.00      0

Unused: route[2]

Left out
  2, 4
    every route: rule ride: 7 > 2

Objective 6
  distance  6

Status: unknown. No plan that meets every rule was found within the limit. The plan above is partial.
)");

  result.omissions[0].reasons[1] = {"route[2]", "", "it would cost 8"};
  CHECK_THAT(printed(instance, result),
             ContainsSubstring("    route[1]: rule ride: 7 > 2\n    route[2]: no rule forbids it: it would cost 8\n"));
}

TEST_CASE("the JSON of a partial plan has the same facts") {
  const Instance instance = darp_on_text(two_requests);
  const auto json = nlohmann::json::parse(cli::result_json(instance, partial_result(instance)));
  CHECK(json["status"] == "unknown");
  CHECK(json["partial"] == true);
  CHECK(json["objective"].is_null());
  CHECK(json["terms"][0]["value"] == 6);
  CHECK(json["schedule"][0]["visits"][1]["values"] == nlohmann::json{{"time", 1.5}, {"seats", 1}});
  CHECK(json["omissions"][0]["visits"] == nlohmann::json::array({"2", "4"}));
  CHECK(json["violations"][0]["rule"] == "served");
}

TEST_CASE("a conflict is shown without a plan") {
  const Instance instance = darp_on_text(two_requests);
  Result result;
  result.status = Status::infeasible;
  result.conflict = {"served", "ride"};
  CHECK(printed(instance, result) ==
        "Rules that cannot hold together\n  served\n  ride\n\nStatus: infeasible. No plan can meet every rule.\n");
  const auto json = nlohmann::json::parse(cli::result_json(instance, result));
  CHECK(json["conflict"] == nlohmann::json::array({"served", "ride"}));
  CHECK(json["variables"] == nlohmann::json::object());
}

}  // namespace
}  // namespace seqcp::test
