#include "cp/language/api/words.hpp"
#include "models/load.hpp"
#include "tests/catch.hpp"
#include "tests/cp/language/support.hpp"

namespace seqcp::language_test {

using namespace words;

TEST_CASE("dial-a-ride built in C++ is the program of darp.seq") {
  Model model;
  const Expr stops = model.table(
      "stops", {{"x", "real"}, {"y", "real"}, {"service", "real", 0}, {"open", "time", 0}, {"close", "time", inf}});
  const Expr requests =
      model.table("requests", {{"pickup", "stops"}, {"drop", "stops"}, {"seats", "int", 1}, {"max_ride", "real", inf}});
  const Expr vehicles =
      model.table("vehicles", {{"start", "stops"}, {"end", "stops"}, {"seats", "int"}, {"max_shift", "real", inf}});
  const Expr travel = model.matrix("travel", stops, stops, euclidean(stops["x"], stops["y"]));

  const Expr s = name("s");
  const Expr r = name("r");
  const Expr v = name("v");
  const Expr route = model.sequence("route", each(v, vehicles), stops, v["start"], v["end"]);
  const Expr time = model.var("time", each(s, stops), "time", s["open"], s["close"]);

  model.rule("served", partition(route));
  model.rule("paired", each(r, requests), together(r["pickup"], r["drop"]) && before(r["pickup"], r["drop"]));
  model.rule("timing", each(v, vehicles), transition_times(route(v), time, stops["service"], travel));
  model.rule("seats", each(v, vehicles),
             capacity(route(v), requests["pickup"], requests["drop"], requests["seats"], v["seats"]));
  model.rule("ride", each(r, requests), time(r["drop"]) - time(r["pickup"]) - r["pickup"]["service"] <= r["max_ride"]);
  model.rule("shift", each(v, vehicles), time(route(v)["end"]) - time(route(v)["start"]) <= v["max_shift"]);
  model.minimize("distance", sum(length(route(v), travel), each(v, vehicles)));

  CHECK(dump(*model.check()) == dump(*load_model("darp").check()));
}

TEST_CASE("C++ states nested pairs and set-downs as a text does") {
  const auto written = on_darp(R"(
rule stack: nested(route, requests.pickup, requests.drop)
rule room[v in vehicles]: capacity(route[v], requests.pickup, requests.drop, requests.seats, [stops[1]], [none], [2], 3))");

  Model model = load_model("darp");
  const Expr requests = name("requests");
  const Expr route = name("route");
  const Expr v = name("v");
  model.rule("stack", nested(route, requests["pickup"], requests["drop"]));
  model.rule("room", each(v, name("vehicles")),
             capacity(route(v), requests["pickup"], requests["drop"], requests["seats"], list_of({name("stops")(1)}),
                      list_of({none()}), list_of({2}), 3));
  CHECK(dump(*model.check()) == dump(*written));
}

TEST_CASE("C++ adds to a loaded model whatever a text can") {
  const auto written = on_darp(R"(
param trips = 2
param depot: stops = stops["D"]
extend stops(tags: set of text = {"a", "b"}, twin: stops = none, twice: real = 2.5 * service)
table pairs(a: requests = r) for r in requests, q in requests where r < q
matrix given[stops, stops]
matrix toll[a in stops, b in stops] = if a.x > b.x then -5 else abs(a.y) % 2
visits again of depot
optional visits refill[v in vehicles, k in 1..trips] of v.start
var tour: sequence of requests
var on[r in requests]: bool
quantity fuel along route[v] from 9 step (a, b): fuel[a] - toll[a, b]
quantity seen[r in requests] along route[v] from false step (a, b): seen[r, a] or b == r.drop
let noon = 12:00
let late(s) = max(0, time[s] - noon)
rule fuelled[v in vehicles, (a, b) in legs(route[v])]: b not in refill implies fuel[b] >= 0 or load(b, seats) == 0
rule apart: distinct([position(r, tour) for r in requests]) and cumulative([time[again]], [1], [1], 1)
maximize kept priority 1: count(on[r] and initial(served(r.drop)) for r in requests)
output lateness[s in stops where "a" in s.tags]: late(s)
output fleet: size(vehicles)
drop shift
replace rule ride: true
rule by_text: noon > 0)");

  Model model = load_model("darp");
  const Expr stops = name("stops");
  const Expr requests = name("requests");
  const Expr vehicles = name("vehicles");
  const Expr route = name("route");
  const Expr time = name("time");
  const Expr a = name("a");
  const Expr b = name("b");
  const Expr q = name("q");
  const Expr r = name("r");
  const Expr s = name("s");
  const Expr v = name("v");

  const Expr trips = model.param("trips", 2);
  const Expr depot = model.param("depot", "stops", stops("D"));
  model.extend(stops, {{"tags", "set of text", set_of({"a", "b"})},
                       {"twin", "stops", none()},
                       {"twice", "real", 2.5 * name("service")}});
  model.table("pairs", {{"a", "requests", r}}, each(r, requests).each(q, requests).where(r < q));
  model.matrix("given", stops, stops);
  const Expr toll =
      model.matrix("toll", each(a, stops).each(b, stops), if_then_else(a["x"] > b["x"], -5, abs(a["y"]) % 2));
  const Expr again = model.visits("again", {}, depot);
  const Expr refill = model.optional_visits("refill", each(v, vehicles).each(name("k"), range(1, trips)), v["start"]);
  const Expr tour = model.sequence("tour", {}, requests);
  const Expr on = model.var("on", each(r, requests), "bool");
  const Expr fuel = model.quantity("fuel", route(v), 9, a, b, name("fuel")(a) - toll(a, b));
  model.quantity("seen", each(r, requests), route(v), false, a, b, name("seen")(r, a) || b == r["drop"]);
  const Expr noon = model.let("noon", time_of_day(12, 0));
  const Expr late = model.let("late", {s}, max(0, time(s) - noon));
  model.rule("fuelled", each(v, vehicles).each(a, b, legs(route(v))),
             (!b.in(refill)).implies(fuel(b) >= 0 || load(b, "seats") == 0));
  model.rule("apart", distinct(list_of(position(r, tour), each(r, requests))) &&
                          cumulative(list_of({time(again)}), list_of({1}), list_of({1}), 1));
  model.maximize("kept", count(on(r) && initial(served(r["drop"])), each(r, requests)), 1);
  model.output("lateness", each(s, stops).where(Expr("a").in(s["tags"])), late(s));
  model.output("fleet", size(vehicles));
  model.drop("shift");
  model.replace().rule("ride", true);
  model.add("rule by_text: noon > 0");

  CHECK(dump(*model.check()) == dump(*written));
}

TEST_CASE("a mistake in C++ names its statement") {
  Model model = load_model("darp");
  const Expr r = name("r");
  model.rule("short", each(r, name("requests")), r["seets"] <= 2);
  CHECK_THROWS_WITH(model.check(), "rule 'short': 'requests' has no column 'seets'; did you mean 'seats'?");
  CHECK_THROWS_WITH(model.rule("ride", true), ContainsSubstring("rule 'ride': 'ride' is already a rule"));
  CHECK_THROWS_WITH(model.replace().rule("rid", true), ContainsSubstring("did you mean 'ride'?"));
  CHECK_THROWS_WITH(model.drop("nothing"), "there is no 'nothing' to drop");
  CHECK_THROWS_WITH(each(r + 1, r), ContainsSubstring("expected a name"));
  CHECK_THROWS_WITH((1 <= r) <= 2, ContainsSubstring("do not chain"));
  CHECK_THROWS_WITH(Expr(absent), ContainsSubstring("NaN"));
}

}  // namespace seqcp::language_test
