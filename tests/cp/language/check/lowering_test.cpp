#include <set>

#include "cp/model/term_places.hpp"
#include "tests/catch.hpp"
#include "tests/cp/language/support.hpp"

namespace seqcp::language_test {
namespace {

std::shared_ptr<const Program> with_output(const std::string& expression, const std::string& declarations) {
  return on_darp(declarations + "\noutput o[s in stops, r in requests, v in vehicles]: " + expression);
}

std::string lowered(const std::string& expression, const std::string& declarations = "") {
  const auto program = with_output(expression, declarations);
  return show(*program, program->outputs.back().value);
}

Term term_of(const std::string& expression, const std::string& declarations = "") {
  return with_output(expression, declarations)->outputs.back().value;
}

std::string last_rule(const std::string& text) {
  const auto program = on_darp(text);
  return show(*program, program->rules.back().condition);
}

}  // namespace

TEST_CASE("operators bind as in arithmetic and logic") {
  CHECK(lowered("1 + 2 * -3 - 4 % 5") == "subtract(add(1, multiply(2, -3)), modulo(4, 5))");
  CHECK(lowered("not 1 > 2 or true and false") == "or(not(less(2, 1)), and(1, 0))");
  CHECK(lowered("true implies false implies true") == "or(not(1), or(not(0), 1))");
  CHECK(lowered("30 <= s.x < 120") == "and(less_equal(30, s.x), less(s.x, 120))");
  CHECK(lowered("1 + if true then 2 else 3 * 4") == "add(1, choose(1, 2, multiply(3, 4)))");
  CHECK(lowered("min(1, 2, 3)") == "least(least(1, 2), 3)");
}

TEST_CASE("literals") {
  CHECK(lowered("8:30") == "510");
  CHECK(lowered("0:01:30") == "1.5");
  CHECK(lowered("1.5e2") == "150");
  CHECK(lowered(R"("a \"b\" # c")") == R"("a "b" # c")");
  CHECK(lowered("{1, 2,}") == "set(1, 2)");
  CHECK(lowered(R"(stops["A"] != none)") == R"(not_equal(lookup("A"), -1))");
}

TEST_CASE("types follow the operands") {
  CHECK(term_of("true + r.seats").type.kind == Kind::integer);
  CHECK(term_of("4 / 2").type.kind == Kind::real);
  CHECK(term_of("floor(s.x)").type.kind == Kind::integer);
  CHECK(term_of("count(served(x) for x in stops)").type.kind == Kind::integer);
  CHECK(term_of("if true then none else s").type.table == 0);
  CHECK(term_of("vehicle(s)").type.table == 2);
  CHECK(term_of("max(time[x] + 5 for x in stops)").type.clock);
  CHECK_FALSE(term_of("time[s] - s.open").type.clock);
}

TEST_CASE("membership depends on the collection") {
  CHECK(lowered("s.x in 1..3") == "and(less_equal(1, s.x), less_equal(s.x, 3))");
  CHECK(lowered("s.id not in {\"a\"}") == "not(contains(set(\"a\"), id(s)))");
  CHECK(lowered("s in route[v]") == "and(served(s), equal(vehicle(s), v))");
  CHECK(lowered("s in extra", "visits extra[r in requests] of r.pickup") == "declared(s)");
}

TEST_CASE("sugar lowers to the terms that a modeller would write") {
  CHECK(lowered("length(route[v], travel / v.seats)") ==
        lowered("sum(travel[a, b] / v.seats for (a, b) in legs(route[v]))"));
  CHECK(lowered("transition_times(route[v], time, stops.service, travel)") ==
        lowered("all(time[a] + a.service + travel[a, b] <= time[b] for (a, b) in legs(route[v]))"));
  CHECK(lowered("size(route[v])") == "sum(1 for _ in route(v))");
  CHECK(lowered("size(stops) + size({1})") == "add(sum(1 for _ in stops), size(set(1)))");
  CHECK(lowered("sum(stops.x)") == "sum(_.x for _ in stops)");
  CHECK(lowered("disjoint(route)") == "1");
  CHECK(lowered("together(s, r.pickup, r.drop)") == "and(together(s, r.pickup), together(r.pickup, r.drop))");
  CHECK(lowered("before(s, r.pickup, r.drop)") ==
        "and(and(before(s, r.pickup), before(s, r.drop)), before(r.pickup, r.drop))");
}

TEST_CASE("each part of a where goes to the earliest index that it can") {
  CHECK(lowered("sum(1 for p in stops, q in stops where p != q and p.x > 0 and true)") ==
        "sum(1 for p in stops where less(0, p.x), 1 for q in stops where not_equal(p, q))");
  CHECK(lowered("sum(k for p in requests where p.seats > 1 for k in 1..p.seats)") ==
        "sum(k for p in requests where less(1, p.seats) for k in 1, p.seats)");
}

TEST_CASE("a term is decided when it reads the plan") {
  CHECK_FALSE(term_of("sum(travel[s, x] for x in stops)").decided);
  CHECK(term_of("vehicle(s).seats").decided);
  CHECK(term_of("sum(1 for x in stops where served(x))").decided);
  CHECK(term_of("sum(x.service for x in route[v])").args[0].decided);
  CHECK_FALSE(term_of("initial(sum(time[x] for x in route[v]))").decided);
  CHECK(term_of("sum(initial(time[x]) for x in route[v])").args[0].decided);
}

TEST_CASE("a let is written out at each use, with slots of its own") {
  const std::string lets = "let near(p) = sum(travel[p, s] for s in stops)\nlet twice(e) = e + e";
  const Term term = term_of("twice(twice(near(s)))", lets);
  std::set<int> slots;
  find_term(term, [&](const Term& part) {
    if (part.op == Op::sum) {
      slots.insert(part.generators[0].slot);
      CHECK(part.args[0].args[0].ref != part.generators[0].slot);
    }
    return false;
  });
  CHECK(slots.size() == 4);
  CHECK(lowered("length(route[v], slow)", "let slow = 2 * travel") ==
        "sum(multiply(2, travel(a, b)) for a b in route(v))");
  CHECK(dump(*on_darp("let unused = sum(s.x for s in stops)")) == dump(*on_darp("")));
}

TEST_CASE("a user's name and a built-in word can share a spelling") {
  CHECK(lowered("size + size(stops)", "param size = 2") == "add(size, sum(1 for _ in stops))");
  CHECK(lowered("abs(1)", "let abs(x) = x + 7") == "add(1, 7)");
  CHECK(lowered("length(s)", "let length(x) = x.service") == "s.service");
}

TEST_CASE("a last argument picks the family") {
  const std::string second = "var tour: sequence of stops";
  CHECK(term_of("served(s)", second).ref == 0);
  CHECK(term_of("position(s, tour)", second).ref == 1);
  CHECK(term_of("before(s, r.drop, tour)", second).ref == 1);
  CHECK(lowered("used(tour) and tour.start == s", second) == "and(used(tour(0)), equal(start(tour(0)), s))");
}

TEST_CASE("a variable over rows sees a visit as its row") {
  const std::string x = "var x[stops, 1..2]: bool";
  CHECK(lowered("x[s, 1]", x) == "x(s, 1)");
  CHECK(lowered("x[next(s), 1]", x) == "x(row_of(next(s)), 1)");
  CHECK(lowered("time[next(s)]") == "time(next(s))");
}

TEST_CASE("capacity declares a load, which earlier rules may read") {
  const auto program = on_darp(R"(
rule heavy[s in stops]: load(s, weight) >= load(s)
rule weight[v in vehicles]: capacity(route[v], [s.x for s in stops where s.y > 0], 9))");
  const LoadDeclaration& load = program->loads.at(1);
  CHECK(load.name == "weight");
  CHECK(show(*program, load.pickups) == "list(s for s in stops where less(0, s.y))");
  CHECK_FALSE(load.drops);
  CHECK(show(*program, *program->loads[0].drops) == "list(_.drop for _ in requests)");
  const Term& heavy = program->rules[program->rules.size() - 2].condition;
  CHECK(heavy.args[0].ref == 0);
  CHECK(heavy.args[1].ref == 1);
}

TEST_CASE("constraints take lists in every form") {
  const std::string x = "var x[r in requests]: int in 0..9\n";
  CHECK(last_rule(x + "rule c: distinct(x)") == "distinct(list(x(_) for _ in requests))");
  CHECK(last_rule(x + "rule c: distinct(x[r] + 1 for r in requests)") ==
        "distinct(list(add(x(r), 1) for r in requests))");
  CHECK(last_rule("rule c: 1 < 2 implies distinct(1, 2)") == "or(not(less(1, 2)), distinct(list(1, 2)))");
  CHECK(last_rule(x + "rule c: cumulative(x, requests.seats, [1 for r in requests], 2)") ==
        "cumulative(list(x(_) for _ in requests), list(_.seats for _ in requests), list(1 for r in requests), 2)");
  CHECK(last_rule("rule c: all(nooverlap([k], [1], [2], [3]) for k in 1..2)") ==
        "all(nooverlap(list(k), list(1), list(2), list(3)) for k in 1, 2)");
}

TEST_CASE("a list's where on data drops items, and one on the plan makes them absent") {
  CHECK(last_rule("rule c: distinct(s.x for s in stops where s.y > 0 where served(s))") ==
        "distinct(list(choose(served(s), s.x, nan) for s in stops where less(0, s.y)))");
}

TEST_CASE("nooverlap takes a fifth list") {
  CHECK(last_rule("rule c: nooverlap([1], [2], [3], [4], [5])") ==
        "nooverlap(list(1), list(2), list(3), list(4), list(5))");
}

TEST_CASE("a parameter without a type is real unless a use needs an integer") {
  const auto program = on_darp(R"(
param fee = 2
param base = 1
param trips = base + 1
param level = 1
param rounded = 3
param noon = 12:00
minimize extra priority level: sum(fee for k in 1..trips + floor(rounded)))");
  std::vector<Kind> kinds;
  for (const auto& parameter : program->parameters) kinds.push_back(parameter.type.kind);
  CHECK(kinds == std::vector{Kind::real, Kind::integer, Kind::integer, Kind::integer, Kind::real, Kind::real});
  CHECK(program->parameters.back().type.clock);
}

TEST_CASE("defaults read earlier columns, and declarations that come later") {
  const auto program = on_darp(R"(
extend requests(direct: real = pace * travel[pickup, drop], tags: set of text = {})
table pairs(a: requests = r, n: int = a.seats + q.seats) for r in requests, q in requests where r < q
param pace = 1.5)");
  const auto& requests = program->tables[1].columns;
  CHECK(show(*program, *requests[4].fallback) == "multiply(pace, travel(_.pickup, _.drop))");
  CHECK(requests[5].fallback->type.element == Kind::text);
  CHECK(show(*program, *program->tables[3].columns[1].fallback) == "add(_.a.seats, q.seats)");
  CHECK(program->tables[3].derived_from[1].filters.size() == 1);
}

TEST_CASE("matrices, variables, visits and quantities") {
  const auto program = on_darp(R"(
matrix given[stops, vehicles]
matrix toll[a in stops, b in stops] = travel / 2 + b.x
var spare: int in 0..2.5
optional visits refill[v in vehicles, k in 1..3] of v.start
quantity charge along route[v] from v.seats step (a, b): charge[a] - travel[a, b]
quantity low along route[v] from false step (a, b): low[a] or charge[b] < 1)");
  CHECK(program->matrices[0].form == MatrixDeclaration::Form::euclidean);
  CHECK(program->matrices[1].form == MatrixDeclaration::Form::given);
  CHECK(program->matrices[1].to_table == 2);
  CHECK(show(*program, program->matrices[2].args[0]) == "add(divide(travel(_, _), 2), _.x)");
  CHECK(program->variables[0].per_visit);
  CHECK_FALSE(program->variables[1].per_visit);
  CHECK(show(*program, program->variables[1].high) == "floor(2.5)");
  CHECK(program->visits[0].optional);
  CHECK(program->visits[0].table == 0);
  CHECK(program->quantities[0].type.kind == Kind::real);
  CHECK(program->quantities[0].step.args[0].args[0].ref == program->quantities[0].from_slot);
  CHECK(program->quantities[1].type.kind == Kind::boolean);
}

}  // namespace seqcp::language_test
