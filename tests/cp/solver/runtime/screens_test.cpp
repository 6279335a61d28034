// Kept aggregates, screens and rules over pairs, each against the evaluator.

#include <fmt/format.h>

#include "cp/compiler/runtime/grounding.hpp"
#include "cp/evaluator/route_mates.hpp"
#include "tests/catch.hpp"
#include "tests/cp/solver/random/cross_check.hpp"
#include "tests/cp/solver/runtime/walk.hpp"

namespace seqcp::test {
namespace {

/// Gives the level of the rule `x`.
std::string walk_with(const std::string& statements, bool paired, int stops = 14, int vans = 3) {
  CAPTURE(statements, paired);
  std::string level;
  for (int seed = 1; seed <= 3; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Walk walk(case_with(statements, stops, vans, paired, random));
    for (int step = 0; step < 200; ++step) walk.step(random);
    level = walk.level_of("x");
  }
  return level;
}

/// Proofs and local search against brute force.
void solve_with(const std::string& statements, bool paired, const std::string& more = "") {
  Random random(1);
  const std::string costs =
      "\nminimize km: sum(length(route[v], travel) for v in vans)\n"
      "minimize missed: 20 * count(not served(s) for s in stops)\n";
  const RandomCase sample = case_with(statements + costs + more, paired ? 6 : 5, 2, paired, random);
  INFO(sample.text());
  const Comparison comparison = cross_check(sample, 30000);
  CHECK(comparison.fault == std::string());
  CHECK(comparison.proved);
}

const std::vector<std::string> functions_of_sums{
    "minimize x: max(size(route[v]) for v in vans) - min(size(route[v]) for v in vans where used(route[v]))",
    "minimize x: max(v.rate * length(route[v], travel) for v in vans)",
    "minimize x: sum(pow(sum(v.rate * travel[a, b] for (a, b) in legs(route[v])), 2) for v in vans)",
    "minimize x: sum(max(s.x for s in route[v]) - min(s.y for s in route[v] where s.kind > 0) for v in vans)",
    "minimize x: sqrt(sum(s.x * vehicle(s).rate for s in stops) + 1)",
    "rule x[v in vans]: count(any(s.zone == z for s in route[v]) for z in 0..3) <= 2",
    "rule x[v in vans, w in vans where used(route[v]) and used(route[w])]: size(route[v]) - size(route[w]) <= 2",
    "rule x[v in vans, w in vans where v != w]: not (size(route[v]) + 3 < 2 * size(route[w]))",
    "rule x[v in vans where used(route[v])]: sum(s.x for s in route[v]) >= 6",
    "rule x[j in jobs]: vehicle(j.from) != vehicle(j.to)",
    "rule x[v in vans]: count(a.zone == b.zone for a in route[v], b in route[v]) <= 6",
};

TEST_CASE("kept aggregates follow the routes", "[screens]") {
  for (const std::string& statements : functions_of_sums) walk_with(statements, false, 14, 11);
  for (const char* statements : {
           // Infinities of both signs meet within and between the nodes of a tree.
           "minimize x: min(99, max(-99, sum((if s.x > 4 then s.gain else -s.gain) * position(s) for s in stops)))",
           "minimize x: min(99, sum(abs(sum(s.gain for s in route[v]) - 3) for v in vans))",
           "minimize x: min(position(s) - s.x for s in stops) * max(position(s) + 1 for s in stops)",
           "minimize x: abs(sum(travel[s, next(s)] - 2 * previous(s).x for s in stops))",
           "minimize x: abs(sum(next(route[v].start).x - previous(route[v].end).y for v in vans))",
           "maximize x: sum(length(route[v], travel) for v in vans)",
           "rule x: reservoir(4, [position(s) + s.zone for s in stops], [s.x - next(s).y for s in stops])",
       }) {
    for (const bool paired : {false, true}) walk_with(statements, paired, 80, 4);
  }
}

TEST_CASE("a function of route sums is priced as a trial finds it", "[screens]") {
  for (const std::string& statements : functions_of_sums) {
    CAPTURE(statements);
    Random random(1);
    Walk walk(case_with(statements, 14, 9, false, random));
    int priced = 0;
    for (int step = 0; step < 300; ++step) {
      walk.step(random);
      if (walk.domain().undecided().empty()) continue;
      const int route = random.below(3);
      const auto [price, rise] = walk.price_and_rise(random.pick(walk.domain().undecided()), route,
                                                     random.between(0, walk.domain().routes().size(route)));
      REQUIRE(std::abs(price - rise) < 1e-3);
      priced += rise != 0 ? 1 : 0;
    }
    CHECK(priced > 0);
  }
}

TEST_CASE("rules on legs are banned or priced in every model", "[screens]") {
  const std::string each_leg = "rule x[v in vans, (a, b) in legs(route[v])]: ";
  for (const std::string& statements : {
           each_leg + "a.kind == 0 or b.kind == 0 or a.zone <= b.zone",
           each_leg + R"(a.id == "0" or b.id == "0" or a.x <= b.x)",
           each_leg + "travel[a, b] <= 6 + 2 * v.rate",
           std::string("rule x[s in stops where s.kind == 1]: previous(s) != stops[2]"),
           std::string("rule x[s in stops where s.kind > 0]: next(s).zone != s.zone"),
           std::string("rule x[v in vans]: next(route[v].start).kind != 1"),
       }) {
    for (const bool paired : {false, true}) {
      CHECK(walk_with(statements, paired) == "route");
      solve_with(statements, paired);
    }
  }
}

TEST_CASE("a forbidden leg is priced as a trial finds it", "[screens]") {
  Random random(1);
  Walk walk(case_with("rule x[v in vans, (a, b) in legs(route[v])]: a.kind != b.kind", 14, 3, false, random));
  for (int step = 0; step < 300; ++step) {
    walk.step(random);
    if (walk.domain().undecided().empty()) continue;
    const auto [price, rise] = walk.price_and_rise(random.pick(walk.domain().undecided()), 0,
                                                   random.between(0, walk.domain().routes().size(0)));
    REQUIRE(std::abs(price - rise) < 1e-9);
  }
}

struct PairWording {
  std::string indices;
  std::string condition;
  bool paired;
  std::string level;
};

const std::vector<PairWording> pair_wordings{
    {"a in stops, b in stops where a.kind == 1 and b.kind == 2", "vehicle(a) != vehicle(b)", false, "route"},
    {"a in stops, b in stops where a.kind == 1 and b.kind == 2", "not together(a, b)", false, "formula"},
    {"a in stops, b in stops where a < b and a.kind != b.kind and a.kind > 0", "not together(b, a)", false, "formula"},
    {"a in stops, b in stops where vehicle(a) == vehicle(b)", "abs(a.x - b.x) <= 3", false, "route"},
    {"a in stops, b in stops", "before(a, b) implies a.zone <= b.zone", false, "route"},
    {"a in stops, b in stops where a.kind == 1",
     "vehicle(a) != vehicle(b) or position(a) <= position(b) or b.kind == 1", false, "route"},
    {"a in stops, b in stops where a.kind == 1 and b.kind > 0", "vehicle(a) != vehicle(b)", false, "formula"},
    {"f in jobs, c in jobs where f.kind != c.kind", "vehicle(f.from) != vehicle(c.to)", true, "route"},
    {"f in jobs, c in jobs where f.kind == 0 and c.kind == 1", "before(f.to, c.from) or before(c.to, f.from)", true,
     "route"},
    {"f in jobs, c in jobs", "before(f.from, c.from) and before(c.from, f.to) implies before(c.to, f.to)", true,
     "route"},
    {"f in jobs, c in jobs where f.kind != c.kind", "before(f.to, c.from) or before(c.to, f.from)", false, "formula"},
    {"f in jobs, c in jobs where f.kind != c.kind", "vehicle(f.from) != vehicle(c.from) and not before(f.to, c.to)",
     false, "route"},
    {"w in vans, a in stops, b in stops where a.kind == 1 and b.kind == 2", "not (a in route[w] and b in route[w])",
     false, "route"},
    {"w in vans, a in stops, b in stops where a.x != b.x and vehicle(a) == w", "w != vehicle(b) or a.zone <= b.zone",
     false, "route"},
    {"w in vans, a in stops, b in stops where w.rate > 1 and a.kind < b.kind",
     "vehicle(a) == w implies vehicle(b) != w", false, "formula"},
    {"v in vans, a in route[v], b in route[v]", "not (a.kind == 1 and b.kind == 2)", false, "route"},
    {"v in vans, a in route[v], b in route[v] where v.rate > 1", "a.zone == b.zone", true, "route"},
};

TEST_CASE("a rule over pairs is followed along the routes", "[screens]") {
  for (const auto& [indices, condition, paired, level] : pair_wordings) {
    const std::string rule = fmt::format("rule x[{}]: {}", indices, condition);
    CAPTURE(rule);
    CHECK(walk_with(rule, paired) == level);
    solve_with(rule, paired);
  }
  CHECK(walk_with("rule x: not any(vehicle(a) == vehicle(b) for a in stops, b in stops where a.x < b.x - 2)", false) ==
        "route");
  solve_with("rule x[a in stops, b in stops where a.kind == 1 and b.kind == 2]: not together(a, b)", false,
             "rule all_served: partition(route)");
}

TEST_CASE("the evaluator skips only pairs that hold", "[screens]") {
  for (const auto& [indices, condition, paired, level] : pair_wordings) {
    CAPTURE(indices, condition);
    const auto sample = [paired = paired](const std::string& statements) {
      Random same(1);
      return case_with(statements, 14, 3, paired, same);
    };
    const Instance quick = sample(fmt::format("rule x[{}]: {}", indices, condition)).instance();
    CHECK(evaluator::binds_only_route_mates(quick.program->rules.back()) == !indices.starts_with("v in vans"));
    // A sum goes through every pair.
    const Instance plain = sample(fmt::format("minimize x: count(not ({}) for {})", condition, indices)).instance();
    Walk walk(sample(""));
    Random random(2);
    for (int step = 0; step < 60; ++step) {
      walk.step(random);
      std::set<std::string> rows;
      for (const Violation& violation : evaluate(quick, walk.plan()).violations) rows.insert(violation.row);
      REQUIRE(static_cast<double>(rows.size()) == evaluate(plain, walk.plan()).objective);
    }
  }
}

TEST_CASE("a rule over pairs takes formulas in proportion to the stops", "[screens]") {
  for (const char* condition : {"vehicle(a) != vehicle(b)", "not together(a, b)"}) {
    Random random(1);
    const std::string rule = fmt::format(
        "rule all_served: partition(route)\nrule x[a in stops, b in stops where a.kind == 1 and b.kind == 2]: {}",
        condition);
    const Instance instance = case_with(rule, 900, 5, false, random).instance();
    const compiler::Compilation compilation(instance, {});
    CHECK(compilation.grounding().formulas.size() < 4000);
    CHECK(compilation.level_of(2) == "route");
  }
}

}  // namespace
}  // namespace seqcp::test
