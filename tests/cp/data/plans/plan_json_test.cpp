#include "cp/data/plans/plan_json.hpp"

#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {
namespace {

using Json = nlohmann::ordered_json;

Instance day(const std::string& stops = "D\n7\nB\nC", const std::string& vehicles = "van\nbus") {
  return bound(R"(
    table stops(close: time = inf)
    table vehicles(start: stops = stops["D"])
    optional visits refill[v in vehicles] of v.start
    var route[v in vehicles]: sequence of stops from v.start to v.start
    var time[s in stops]: time in 0..s.close
    var lit[v in vehicles, k in 1..2]: bool
    var limit: int in 0..9)",
               csv_data({{"stops", "id\n" + stops}, {"vehicles", "id\n" + vehicles}}));
}

const std::string whole_plan = R"({
  "variables": {"route": [[7, "refill[van]", "B"], []], "time": [null, 1.25, 3, null],
                "lit": [[true, false], [null, true]], "limit": 4},
  "visit_values": {"time": {"refill[van]": 2, "route[van].start": 0, "route[van].end": 4}},
  "ids": {"stops": ["D", 7, "B", "C"], "vehicles": ["van", "bus"]}})";

Json reread(const Instance& instance, const std::string& text, PlanUse use = PlanUse::check,
            std::vector<std::string>* warnings = nullptr) {
  return plan_to_json(instance, plan_from_json(instance, {"plan.json", text}, use, warnings));
}

TEST_CASE("a plan is written as it was read") { CHECK(reread(day(), whole_plan) == Json::parse(whole_plan)); }

TEST_CASE("a plan follows its ids when rows are added and reordered") {
  const Json plan = reread(day("new\nB\nD\n7", "bus\nvan"), whole_plan);
  CHECK(plan["variables"] == Json::parse(R"({"route": [[], [7, "refill[van]", "B"]], "time": [null, 3, null, 1.25],
                                             "lit": [[null, true], [true, false]], "limit": 4})"));
}

TEST_CASE("without ids a plan is read in row order, and values may be missing") {
  const Json plan = reread(day(), R"({"variables": {"route": [[], ["B"]], "time": [1, 2, 3]}})");
  CHECK(plan["variables"]["time"] == Json::parse("[null, null, 3, null]"));
  CHECK(plan["variables"]["limit"].is_null());
}

TEST_CASE("a check keeps repeats and non-stops, and an initial plan drops them") {
  const std::string text = R"({"obj": 1, "routes": [["7", "D", 7]]})";
  CHECK(reread(day(), text)["variables"]["route"] == Json::parse(R"([[7, "D", 7], []])"));
  std::vector<std::string> warnings;
  CHECK(reread(day(), text, PlanUse::initial, &warnings)["variables"]["route"] == Json::parse("[[7], []]"));
  CHECK(warnings.size() == 2);
}

TEST_CASE("a check refuses an id that has gone, and an initial plan drops it") {
  const Instance smaller = day("D\n7\nC");
  CHECK_THROWS_WITH(reread(smaller, whole_plan), ContainsSubstring("plan.json:2:27: table 'stops' has no 'B'"));
  std::vector<std::string> warnings;
  CHECK(reread(smaller, whole_plan, PlanUse::initial, &warnings)["variables"]["route"][0].size() == 2);
  CHECK(warnings == std::vector<std::string>{"plan.json:2: table 'stops' has no 'B', so it is dropped"});
}

TEST_CASE("a damaged plan is refused") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"[]", "there is no plan here"},
      {R"({"format": 2, "variables": {}})", "only format 1"},
      {R"({"variables": []})", "must be an object"},
      {R"({"variables": {"rout": []}})", "did you mean 'route'?"},
      {R"({"routes": [7]})", "must be an array of ids"},
      {R"({"routes": [[[7]]]})", "an id must be"},
      {R"({"routes": [[], [], [7]]})", "room for 2"},
      {R"({"variables": {"time": ["soon"]}})", "must be a number"},
      {R"({"variables": {"lit": [true]}})", "an array for each of its indices"},
      {R"({"variables": {"time": [1, 2]}, "ids": {"stops": [7]}})", "more entries"},
      {R"({"variables": {}, "ids": {"stops": [7, 7]}})", "twice"},
      {R"({"variables": {}, "visit_values": {"limit": {}}})", "no variable 'limit' over visits"},
  }));
  CHECK_THROWS_WITH(reread(day(), text), ContainsSubstring(message));
}

}  // namespace
}  // namespace seqcp::test
