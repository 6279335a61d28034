#include <algorithm>

#include "tests/catch.hpp"
#include "tests/cp/language/support.hpp"

namespace seqcp::language_test {
namespace {

/// The text is refused for this cause, with the caret at its `@`.
void refused(std::string text, const std::string& cause) {
  CAPTURE(text);
  const std::size_t mark = text.find('@');
  const std::string ahead = "\n" + text.substr(0, mark);
  const std::string place = "m.seq:" + std::to_string(std::count(ahead.begin(), ahead.end(), '\n')) + ":" +
                            std::to_string(ahead.size() - ahead.rfind('\n')) + ": ";
  const std::string error = error_on_darp(text.erase(mark, 1));
  CHECK_THAT(error, ContainsSubstring(place) && ContainsSubstring(cause));
}

void refused_value(const std::string& expression, const std::string& cause) {
  refused("output o[s in stops, r in requests, v in vehicles]: " + expression, cause);
}

}  // namespace

TEST_CASE("errors in a quantity's indices") {
  const std::string along = " along route[v] from 0 step (a, b): ";
  const std::string declared = "quantity q[r in requests, k in 1..2]" + along + "q[r, k, a]\n";
  const std::string order =
      "'q' takes its indices and then the visit: q[a row of requests, an integer, a visit of stops]";
  refused(declared + "rule x[r in requests]: @q[r.drop, r, 1] <= 1", order);
  refused(declared + "rule x[r in requests]: @q[r.drop] <= 1", order);
  refused(declared + "rule x[r in requests]: @q[r, 1] <= 1", order);
  refused(declared + "rule x[r in requests]: q[r, @0.5, r.drop] <= 1", "must be an integer");
  refused(declared + "rule x[r in requests]: q[r, 1, @r] <= 1", "must be a row of stops");
  refused(declared + "rule x[v in vehicles]: transition_times(route[v], @q, 0, travel)", order);
  refused("quantity q[k in 1..2]" + along + "@q[k - 1, b]", "declared earlier");
  refused("quantity q[k in 1..2]" + along + "q[floor(@q[1, b]), a]", "declared earlier");
  refused("quantity q[k in 1..2]" + along + "@q[k, next(a)]", "any quantity at a");
  refused("quantity q[@v in vehicles]" + along + "0", "'v' also names the route");
  refused("quantity q[@b in stops]" + along + "0", "'b' also names a visit of the leg");
  refused("quantity q[@r in requests where r.seats > 1]" + along + "0", "a quantity's indices take no 'where'");
  refused("quantity q[k in 1..2, j in 1..@k]" + along + "0", "a quantity's indices cannot depend on each other");
  refused("quantity q[@k in {1, 2}]" + along + "0", "a quantity is indexed by tables or ranges");
  refused("quantity q[k in 1..@position(stops[1])]" + along + "0", "known from the data");
}

TEST_CASE("errors in characters") {
  refused("param p = @\"open", "no closing quote");
  refused("param p = @8:75", "from 00 to 59");
  refused("param p = @1e999", "too large");
  refused("param p = 2@x", "write '*'");
  refused("rule c: true @&& true", "write 'and'");
  refused("rule c: @!true", "write 'not'");
  refused("param p = 1 @≤ 2", "unexpected character");
}

TEST_CASE("errors in syntax") {
  refused("@minimise cost: 1", "did you mean 'minimize'?");
  refused("param p = 1 @2", "expected the end of the statement");
  refused("param p = 1 @+\nrule c: true", "expected a value after '+'");
  refused("param p = max@(1, 2\nrule c: true", "never closed");
  refused("param p = max(1 @2)", "expected ',' or ')'");
  refused("param p = @(1, 2)", "one value");
  refused("param @in = 1", "reserved word");
  refused("rule c @true", "':'");
  refused("rule c: 1 @= 1", "write '=='");
  refused("rule c: @if true then true", "no 'else'");
  refused("param p = sum(1 for s in stops @if true)", "write 'where'");
  refused("table t(x@, y)", "the column's type");
  refused("var x: int in @5", "bounds");
  refused("@include", "the name of a model");
  refused("replace @drop ride", "expected a declaration");
}

TEST_CASE("errors in changing a model") {
  refused("rule @ride: true", "rename this one, or write 'replace'");
  refused("table @stops(z: int)", "write 'extend'");
  refused("replace rule @rdie: true", "did you mean 'ride'?");
  refused("replace extend @stops(x: int)", "takes no 'replace'");
  refused("drop @shfit", "did you mean 'shift'?");
  refused("drop @travel", "is a matrix");
  refused("extend @stop(z: int)", "did you mean 'stops'?");
  refused("extend @travel(z: int)", "not a table");
  refused("extend stops(@x: int)", "already has a column 'x'");
}

TEST_CASE("errors in names") {
  refused_value("@tiem[s]", "unknown name 'tiem'; did you mean 'time'?");
  refused_value("@max_ride", "did you mean 'r.max_ride'?");
  refused_value("r.@pikup", "did you mean 'pickup'?");
  refused_value("r.@colour", "it has id, pickup");
  refused_value("s.@time", "read as time[...]");
  refused_value("@vehicel(s)", "did you mean 'vehicle'?");
  refused_value("@position[s]", "position(visit)");
  refused_value("@time(s)", "square brackets");
  refused_value("@load(s, seets)", "did you mean 'seats'?");
  refused_value("served(s, @rout)", "did you mean 'route'?");
  refused_value("sum(1 for x in stops, @x in stops)", "two indices are called 'x'");
  refused("table t(x: @rael)", "did you mean 'real'?");
  refused("table t(x: int = @y, y: int)", "only the columns before it");
  refused("let unused = @nothing", "unknown name");
  refused("let f(a, b) = a\nparam p = @f(1)", "write f(a, b)");
  refused("let @f(a, a) = a\nparam p = f(1, 2)", "two arguments");
}

TEST_CASE("errors in types") {
  refused("rule c: 1 @+ 2", "a rule must be a condition");
  refused("minimize m: @\"far\"", "must be a number, but this is a text");
  refused("param p: int = @1.5", "must be an integer");
  refused("param p: stops = @\"A\"", "stops[id]");
  refused("param @p = {}", "needs a type");
  refused_value("s.id @== 7", "put the number in quotes");
  refused_value("s @== \"A\"", "compare the row's id");
  refused_value("s @== r", "cannot compare a row of stops with a row of requests");
  refused_value("s.id @< r.id", "compares numbers or rows");
  refused_value("time[@r]", "must be a row of stops, but this is a row of requests");
  refused_value("served(@r)", "a visit must be a row of stops");
  refused_value("@travel[s]", "needs 2 indices");
  refused_value("@time + 1", "needs an index");
  refused_value("@s[1]", "takes no index");
  refused_value("stops.@x", "whole column");
  refused_value("@stops", "is a table");
  refused_value("stops[@s]", "an id is a text or an integer");
  refused_value("s.x.@y", "only a row has columns");
  refused_value("route[v].@first", "a 'start' and an 'end'");
  refused_value("@route[v]", "cannot be a route");
  refused_value("used(@v)", "needs a route");
  refused_value("if true then 1 else @s", "must have one type");
  refused_value("s @in {1}", "cannot be in a set of integers");
  refused_value("1 in s.@x", "'in' needs a set");
  refused_value("@{{1}}", "cannot hold sets");
  refused_value("subset(@1, {})", "compares sets");
  refused_value("count(@x for x in stops)", "must be a condition");
  refused_value("sum(1 for k in 1..s.@x)", "must be an integer");
  refused_value("sum(1 for k in @5)", "expected a table");
  refused_value("sum(1 for @k in legs(route[v]))", "two ends");
  refused_value("sum(1 for @(a, b) in route[v])", "only legs");
  refused_value("@sum(1)", "write sum(number for x in ...)");
  refused_value("@abs(1, 2)", "write abs(number)");
  refused_value("@[1, 2]", "a list can be used only");
  refused_value("1@..2", "only after 'in'");
  refused_value("@euclidean(stops.x, stops.y)", "can be used only as in 'matrix");
  refused_value("transition_times(route[v], @5, 0, travel)", "must be a variable");
  refused_value("transition_times(route[v], time, requests.@seats, travel)", "this is a column of requests");
  refused_value("time[v.@start]", "write route[v].start");
  refused_value("previous(v.@end)", "write route[v].end");
}

TEST_CASE("errors in declarations") {
  refused("table t(@id: int)", "has the column 'id' already");
  refused("table t(@x: int) for k in 1..2", "needs a value");
  refused("matrix @m[stops]", "two indices");
  refused("matrix m[stops, vehicles] = @euclidean(stops.x, stops.y)", "the same table");
  refused("matrix m[a in stops, b in stops] = euclidean(a.x, @b.y)", "can read only one row");
  refused("matrix m[stops, stops] = stops.@x", "whole column");
  refused("var @x: real", "needs bounds");
  refused("var @x: bool in 0..1", "takes no bounds");
  refused("var x: int in 0..@inf", "must be finite");
  refused("var x: real in @-inf..0", "must be finite");
  refused("var x: @text", "a variable is a real");
  refused("var x[@s in stops where s.x > 0]: bool", "take no 'where'");
  refused("var x[r in requests, k in 1..@r.seats]: bool", "cannot depend on each other");
  refused("var x[@k in {1}]: bool", "tables or ranges");
  refused("var tour[@k in 1..3]: sequence of stops", "indexed by a whole table");
  refused("visits extra[r in requests] of @r", "must be a row of stops");
  refused("quantity q along @route from 0 step (a, b): 1", "write 'along route[v]'");
  refused("quantity @q along route[v] from 0 step (a): 1", "the two visits of a leg");
  refused("quantity q along route[v] from 0 step (a, b): @q[b]", "declared earlier");
}

TEST_CASE("errors in circular definitions") {
  refused("param a = b\nparam b = @a", "'a' is defined in terms of itself: a -> b -> a");
  refused("let f(x) = g(x)\nlet g(x) = @f(x)\nparam p = f(1)", "f -> g -> f");
  refused("table t(up: t, depth: int = up.@depth + 1)", "t.depth -> t.depth");
  refused("table t() for x in @t", "t -> t");
  refused("extend stops(far: real = m[stops[1], stops[id]])\nmatrix m[a in stops, b in stops] = a.@far",
          "stops.far -> m -> stops.far");
}

TEST_CASE("errors in what may read the plan") {
  refused("param p = sum(@time[s] for s in stops)", "must be known from the data");
  refused("extend stops(was: bool = @initial(served(stops[id])))", "cannot read the initial plan");
  refused_value("sum(1 for k in 1..@position(s))", "must be known from the data");
  refused_value("{@next(s)}", "must be known from the data");
  refused("rule c[v in vehicles]: distinct(s.x for s in @route[v])", "what a list runs over");
  refused("rule c: not @partition(route)", "top of a rule");
  refused("rule c[s in stops]: served(s) implies @partition(route)", "top of a rule");
  refused("rule c[s in stops where served(s)]: @partition(route)", "top of a rule");
  refused("minimize m: @distinct(time)", "top of a rule");
}

TEST_CASE("errors in lists") {
  const std::string rule = "rule c[v in vehicles]: ";
  refused(rule + "capacity(route[v], @1, 5)", "must be a list");
  refused(rule + "capacity(route[v], requests.@seats, 5)", "each amount must belong to a row of stops");
  refused(rule + "capacity(route[v], [@v.seats for s in stops], 5)", "cannot read an index of the rule");
  refused(rule + "capacity(route[v], stops.x, @time[route[v].end])", "the limit must be known");
  refused(rule + "capacity(route[v], requests.pickup, requests.drop, stops.@x, 5)", "runs over stops");
  refused(rule + "capacity(route[v], [s.x for s in stops where @served(s)], 5)", "the amounts must be known");
  refused(rule + "nooverlap([1, 2], @[1], [1], [1])", "differ in length");
  refused(rule + "nooverlap([1], [1], [1], [1], @[1, 2])", "differ in length");
  refused(rule + "nooverlap(@1, [1], [1], [1])", "the xs must be a list");
  refused(rule + "@nooverlap([1], [1], [1], [1], [1], [1])", "heights, turns)");
}

TEST_CASE("errors in set-downs") {
  const std::string rule = "rule c[v in vehicles]: ";
  const std::string cargo = "capacity(route[v], requests.pickup, requests.drop, requests.seats, ";
  refused(rule + "@" + cargo + "requests.pickup, 5)", "three more lists or none");
  refused(rule + "@" + cargo + "requests.pickup, requests.drop, 5)", "three more lists or none");
  refused(rule + "@" + cargo + "requests.pickup, requests.drop, requests.seats, 5, 5)", "three more lists or none");
  refused(rule + "@capacity(route[v], delivered(stops.x, 1), 5)", "write capacity(route[v], delivered(");
  refused(rule + cargo + "requests.@seats, requests.drop, requests.seats, 5)", "each of the set-downs");
  refused(rule + cargo + "requests.pickup, @1, requests.seats, 5)", "the fetches must be a list");
  refused(rule + cargo + "requests.pickup, requests.drop, stops.@x, 5)", "runs over stops");
  refused(rule + cargo + "[stops[1]], @[stops[2], stops[3]], [1], 5)", "differ in length");
  refused(rule + cargo + "[@next(stops[1])], [stops[2]], [1], 5)", "the set-downs must be known");
  refused(rule + cargo + "[stops[1]], [stops[2]], [@v.seats], 5)", "cannot read an index of the rule");
}

TEST_CASE("errors in nested") {
  const std::string rides = "nested(route, requests.pickup, requests.drop";
  refused("rule n: @nested(route, requests.pickup)", "wrong number of arguments");
  refused("rule n: @" + rides + ", requests.pickup)", "then lists in pairs");
  refused("rule n: nested(@stops, requests.pickup, requests.drop)", "sequence variable");
  refused("rule n: nested(route, @1, requests.drop)", "the first visits must be a list");
  refused("rule n: nested(route, requests.pickup, requests.@seats)", "each of the last visits");
  refused("rule n: nested(route, requests.pickup, vehicles.@start)", "runs over vehicles");
  refused("rule n: " + rides + ", [stops[1]], @[stops[2], stops[3]])", "differ in length");
  refused("rule n: nested(route, requests.pickup, [@next(r.pickup) for r in requests])", "last visits must be known");
  refused("rule n: nested(route, [r.pickup for r in requests where @served(r.drop)], requests.drop)",
          "first visits must be known");
  refused("rule n[v in vehicles]: nested(route, [route[v].@start], [stops[1]])", "first visits must be known");
  refused("rule n: not @" + rides + ")", "'nested'");
  refused("minimize n: 2 * @" + rides + ")", "'nested'");
}

}  // namespace seqcp::language_test
