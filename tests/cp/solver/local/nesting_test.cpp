// `nested` and set-downs on cases too large to prove.

#include <fmt/format.h>

#include "tests/catch.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

/// Forty loads on a road, each of which goes three stops further out. The next one starts two stops after it.
Instance road_with(const std::string& rules) {
  std::string stops = "id,x,y,lifts\n0,0,0,false\n";
  std::string loads = "id,from,to\n";
  for (int load = 1; load <= 40; ++load) {
    stops += fmt::format("p{0},{1},0,true\nd{0},{2},0,false\n", load, 2 * load, 2 * load + 3);
    loads += fmt::format("{0},p{0},d{0}\n", load);
  }
  return bound(R"(table stops(x: real, y: real, lifts: bool)
table loads(from: stops, to: stops)
table vans(depot: stops)
matrix travel[stops, stops] = euclidean(stops.x, stops.y)
var route[v in vans]: sequence of stops from v.depot to v.depot
minimize distance: sum(length(route[v], travel) for v in vans)
rule served: partition(route)
rule paired[x in loads]: together(x.from, x.to) and before(x.from, x.to)
)" + rules,
               csv_data({{"stops", stops}, {"loads", loads}, {"vans", "depot\n0\n"}}));
}

std::string level_of(const Result& result, const std::string& rule) {
  for (const auto& line : result.statistics.rules) {
    if (line.name == rule) return line.level;
  }
  return "";
}

const std::string stack = "rule stack: nested(route, loads.from, loads.to)\n";
const std::string each_leg = "rule turns[v in vans, (a, b) in legs(route[v])]: ";

TEST_CASE("nested is a route constraint, and so is a rule on legs beside it") {
  const Result result = solve_briefly(road_with(stack + each_leg + "not (a.lifts and b.lifts)"), 500);
  REQUIRE(result.solved());
  CHECK(level_of(result, "stack") == "route");
  CHECK(level_of(result, "turns") == "route");
}

TEST_CASE("a rule on legs that no request keeps alone is still met beside nested") {
  const std::string ends = R"((a.id == "0" implies b.id == "p1") and (b.id == "0" implies a.id == "d40"))";
  const Result result = solve_briefly(road_with(stack + each_leg + ends), 500);
  CHECK(result.solved());
  CHECK(level_of(result, "turns") == "route");
}

TEST_CASE("nested is written out if a visit is in two pairs") {
  const Result result =
      solve_briefly(road_with(R"(rule stack: nested(route, loads.from, loads.to, [stops["p1"]], [stops["d2"]]))"), 200);
  CHECK(result.solved());
  CHECK(level_of(result, "stack") == "formula");
}

TEST_CASE("solve refuses lists of nested that differ in length") {
  CHECK_THROWS_WITH(solve_briefly(road_with(R"(rule stack: nested(route, loads.from, [stops["d2"]]))")),
                    ContainsSubstring("model.seq:9:") && ContainsSubstring("differ in length"));
}

}  // namespace
}  // namespace seqcp::test
