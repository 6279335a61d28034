// Models that lie just beside a shape that the compiler knows, and that random cases seldom hit.

#include "tests/catch.hpp"
#include "tests/cp/solver/random/cross_check.hpp"

namespace seqcp::test {
namespace {

void check_against_brute_force(const std::string& statements) {
  RandomCase sample;
  sample.declarations = R"(table stops(gain: int = 0)
table vehicles(start: stops, seats: int)
table requests(pickup: stops, drop: stops, seats: int)
matrix travel[stops, stops]
var route[v in vehicles]: sequence of stops from v.start to v.start
)";
  sample.statements = {statements};
  sample.data = R"({"stops": [{"id": 0}, {"id": 1, "gain": 1}, {"id": 2, "gain": 2}, {"id": 3, "gain": 4}],
 "vehicles": [{"start": 0, "seats": 2}, {"start": 0, "seats": 3}],
 "requests": [{"pickup": 1, "drop": 2, "seats": 2}],
 "travel": [[0, 1, 2, 3], [1, 0, "inf", 1], [2, 4, 0, 1], [3, 1, 1, 0]]})";
  INFO(sample.text());
  const Comparison comparison = cross_check(sample, 100000);
  CHECK(comparison.fault == "");
  CHECK(comparison.proved);
}

TEST_CASE("cargo stays aboard while its drop may still go to another route") {
  check_against_brute_force(R"(rule served: partition(route)
rule seats[v in vehicles]: capacity(route[v], requests.pickup, requests.drop, requests.seats, 9)
rule alone: vehicle(stops[1]) == vehicles[1] and vehicle(stops[2]) == vehicles[2] and vehicle(stops[3]) == vehicles[2]
rule full: load(stops[1]) == 2)");
}

TEST_CASE("an infinite sum is not below an infinite limit") {
  check_against_brute_force(R"(rule finite[v in vehicles]: length(route[v], travel) < inf
maximize direct: count(next(s) == stops[2] for s in stops where s == stops[1]))");
}

TEST_CASE("a sum over a route's stops may have an infinite amount") {
  check_against_brute_force(R"(rule light[v in vehicles]: sum(travel[stops[1], p] for p in route[v]) <= 5
maximize gain: sum(s.gain * served(s) for s in stops))");
}

TEST_CASE("set-downs do not bring a route's empty start under a negative limit") {
  check_against_brute_force(R"(rule less[v in vehicles]:
  capacity(route[v], requests.pickup, requests.drop, requests.seats, [stops[3]], [none], [5], -1)
maximize gain: sum(s.gain * served(s) for s in stops))");
}

TEST_CASE("nested takes a visit in two pairs, and a route's end that `initial` gives") {
  const std::string pairs =
      GENERATE("[stops[1], stops[2], stops[1]], [stops[3], initial(route[vehicles[1]].end), stops[2]]",
               "[initial(route[v].start) for v in vehicles], [stops[2] for v in vehicles], [stops[3]], [stops[1]]");
  check_against_brute_force("rule stack: nested(route, " + pairs + R"()
maximize crossed: 9 * together(stops[1], stops[2], stops[3]) + before(stops[1], stops[2]) + before(stops[2], stops[3])
minimize second: size(route[vehicles[2]]))");
}

TEST_CASE("a constraint under an absent condition does not apply") {
  check_against_brute_force(R"(rule served: partition(route)
rule light[v in vehicles]: 1 / (v.seats - 2) > 0 implies capacity(route[v], stops.gain, 1)
minimize first: size(route[vehicles[1]]))");
}

TEST_CASE("a cost that falls with a real time is proved without creeping") {
  check_against_brute_force(R"(var wait[vehicles]: real in 0..9
rule idle[v in vehicles]: not used(route[v])
maximize longest: max(wait[v] for v in vehicles))");
}

TEST_CASE("a lower priority is proved although real times keep the higher one only to within the tolerance") {
  check_against_brute_force(R"(var wait[vehicles]: real in 0..6
minimize spread priority 1: wait[vehicles[1]] - 2 * wait[vehicles[2]] + sum(0 * served(s) for s in stops)
maximize gain: sum(s.gain * served(s) for s in stops))");
}

TEST_CASE("a quantity follows a variable") {
  check_against_brute_force(R"(rule served: partition(route)
var rate: int in 0..2
quantity worn along route[v] from 1 step (a, b): worn[a] + (2 - rate) * b.gain
minimize wear: rate + sum(worn[route[v].end] for v in vehicles))");
}

TEST_CASE("one number stands for a list") {
  check_against_brute_force(R"(rule served: partition(route)
rule seats[v in vehicles]: capacity(route[v], requests.pickup, requests.drop, 3, v.seats)
var x[1..2]: int in 0..3
rule apart: cumulative(x, 2, 1, 1) and nooverlap([x[1], x[2]], 1, [0, 0], 1)
minimize early: x[1] + x[2] + sum(length(route[v], travel) for v in vehicles))");
}

TEST_CASE("cumulative allows negative demands and limits") {
  const std::string starts = "var x[1..2]: int in 0..3\nminimize early: x[1] - x[2]\n";
  check_against_brute_force(starts + "rule stock: cumulative(x, [2, 1], [2, -1], 1)");
  check_against_brute_force(starts + "rule stock: cumulative(x, [1, 2], [0, -1], -1)");
}

}  // namespace
}  // namespace seqcp::test
