#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tests/catch.hpp"
#include "tests/cp/solver/random/cross_check.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

const std::string zoned_fleet = R"(table stops(x: int, y: int, zone: int)
table vans(depot: stops)
matrix blocks[a in stops, b in stops] = abs(a.x - b.x) + abs(a.y - b.y)
var route[v in vans]: sequence of stops from v.depot to v.depot
rule served: partition(route)
minimize distance: sum(length(route[v], blocks) for v in vans)
)";

RandomCase zoned_case(Random& random, int stops, int vans, int zones) {
  std::string data = R"({"stops": [{"id": 0, "x": 5, "y": 5, "zone": 1})";
  for (int stop = 1; stop <= stops; ++stop) {
    const int x = random.below(10);
    const int y = random.below(10);
    data += fmt::format(R"(, {{"id": {}, "x": {}, "y": {}, "zone": {}}})", stop, x, y, random.below(zones));
  }
  data += R"(], "vans": [{"depot": 0})";
  for (int van = 1; van < vans; ++van) data += R"(, {"depot": 0})";
  RandomCase sample;
  sample.declarations = zoned_fleet;
  sample.statements = {"rule zones: grouped(route, [s.zone for s in stops where s.zone > 0])"};
  sample.data = data + "]}";
  sample.all_served = true;
  return sample;
}

TEST_CASE("grouped agrees with brute force") {
  Random random(1);
  for (int round = 0; round < 8; ++round) {
    const RandomCase sample = zoned_case(random, 5, 1 + round % 2, 3);
    INFO(sample.text());
    const Comparison comparison = cross_check(sample, 100000);
    CHECK(comparison.fault == "");
    CHECK(comparison.proved);
    CHECK(comparison.local_search_found_optimum);
  }
}

TEST_CASE("grouped holds if no zone is entered twice, and ignores the stops that have none") {
  const Instance instance = bound(
      zoned_fleet + "rule zones: grouped(route, [s.zone for s in stops where s.zone > 0])",
      csv_data({{"stops", "id,x,y,zone\n0,0,0,2\na,1,0,1\nb,2,0,1\nc,3,0,2\nd,4,0,0\n"}, {"vans", "depot\n0\n"}}));
  CHECK(evaluate(instance, plan_with_routes(instance, {{1, 4, 2, 3}})).holds());
  const Evaluation split = evaluate(instance, plan_with_routes(instance, {{1, 3, 4, 2}}));
  REQUIRE(split.violations.size() == 1);
  CHECK(split.violations[0].detail == "c lies between a and b");
}

TEST_CASE("local search keeps sixty stops grouped") {
  Random random(2);
  RandomCase sample = zoned_case(random, 60, 3, 6);
  sample.statements = {"rule zones: grouped(route, stops.zone)"};
  const Instance instance = sample.instance();
  const Result result = solve_briefly(instance, 300);
  REQUIRE(result.solved());
  for (const std::vector<int>& route : result.plan->routes[0]) {
    std::vector<double> zones;
    for (const int stop : route) zones.push_back(instance.tables[0].cell(2, stop));
    zones.erase(std::unique(zones.begin(), zones.end()), zones.end());
    CHECK(std::set(zones.begin(), zones.end()).size() == zones.size());
  }
}

TEST_CASE("grouped needs data about the sequence's own table, at the top of a rule") {
  const auto check = [](const std::string& rule) { parse_model({"m.seq", zoned_fleet + rule}).check(); };
  CHECK_THROWS_WITH(check("rule r: grouped(route, vans.depot)"), ContainsSubstring("each value must belong to"));
  CHECK_THROWS_WITH(check("rule r: grouped(route, [position(s) for s in stops])"), ContainsSubstring("the values"));
  CHECK_THROWS_WITH(check("rule r: not grouped(route, stops.zone)"),
                    ContainsSubstring("'grouped' must stand at the top"));
}

}  // namespace
}  // namespace seqcp::test
