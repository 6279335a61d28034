// What release 2 adds to the language.

#include <seqcp/seqcp.hpp>
#include <string>

#include "tests/catch.hpp"

namespace {

double best_with_indexed_lets(const std::string& statements) {
  const std::string model = R"(table stops(x: real, demand: real)
matrix travel[a in stops, b in stops] = abs(a.x - b.x)
var route: sequence of stops from stops["d"] to stops["d"]
let driving(speed) = travel / speed
let double = 2 * stops.demand
)";
  seqcp::Data data;
  data.tables.push_back({"stops", {"id", "x", "demand"}, {{"d", 0.0, 0.0}, {"a", 10.0, 3.0}, {"b", 30.0, 4.0}}});
  const seqcp::Instance instance =
      seqcp::instantiate(seqcp::parse_model({"model.seq", model + statements}).check(), data);
  seqcp::SolveOptions options;
  options.exact = true;
  return seqcp::solve(instance, options).evaluation.objective;
}

TEST_CASE("a let over whole matrices or columns takes indices") {
  const std::string all = "rule served: partition(route)\nminimize m: ";
  CHECK(best_with_indexed_lets(all + "sum(driving(2)[a, b] for (a, b) in legs(route))") == 30);
  CHECK(best_with_indexed_lets(all + "sum(double[s] for s in route)") == 14);
  CHECK(best_with_indexed_lets(all + R"(length(route, travel + driving(5)[stops["a"], stops["b"]]))") == 72);
  CHECK_THROWS_WITH(best_with_indexed_lets("let one = 1\nminimize m: one[1, 2]"), ContainsSubstring("takes no index"));
}

TEST_CASE("a column in a constraint covers declared visits") {
  CHECK(best_with_indexed_lets(R"(optional visits call[k in 1..5] of stops["a"]
rule weight: capacity(route, stops.demand, 10)
maximize calls: count(served(x) for x in call))") == 3);
}

}  // namespace
