// SEQCP_FUZZ_CASES=2000 build/tests/cp_solver "[wordings]" tries each wording in more models.

#include <cstdlib>

#include "cp/compiler/compilation.hpp"
#include "cp/compiler/normalise/leftovers.hpp"
#include "cp/compiler/runtime/grounding.hpp"
#include "cp/compiler/runtime/model_space.hpp"
#include "cp/solver/exact/prover.hpp"
#include "tests/catch.hpp"
#include "tests/cp/solver/random/cross_check.hpp"
#include "tests/cp/solver/random/wordings.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

std::vector<double> proved_costs(const Instance& instance) {
  solver::Incumbent incumbent(instance, {});
  REQUIRE(solver::Prover(incumbent).run({}, 3000000) == solver::Prover::State::proved);
  return incumbent.has_plan() ? incumbent.best()->evaluation.costs : std::vector<double>();
}

std::vector<std::string> levels_in(const Instance& instance, compiler::Options::Purpose purpose = {}) {
  compiler::Options options;
  options.purpose = purpose;
  const compiler::Compilation compilation(instance, options);
  std::vector<std::string> levels;
  for (int label = 1; label < compiler::first_quantity_label(*instance.program); ++label)
    levels.push_back(compilation.level_of(label));
  CHECK_FALSE(compiler::carries_quantities(compilation.grounding().blueprint));
  CHECK(compilation.grounding().blueprint.pass == nullptr);
  return levels;
}

void check_rewording(const Rewording& rewording) {
  INFO(rewording.reworded.text());
  const Instance plain = rewording.plain.instance();
  const Instance reworded = rewording.reworded.instance();
  for (const auto purpose : {compiler::Options::Purpose::explore, compiler::Options::Purpose::prove}) {
    for (const Instance* instance : {&plain, &reworded}) {
      const std::vector<std::string> levels = levels_in(*instance, purpose);
      CHECK(levels == std::vector<std::string>(levels.size(), "route"));
    }
  }
  CHECK_THAT(proved_costs(reworded), Catch::Matchers::Approx(proved_costs(plain)).margin(1e-4));
  CHECK(cross_check(rewording.reworded, 0).fault == "");
}

TEST_CASE("a model in other words has the same levels and the same optimum", "[wordings]") {
  const char* cases = std::getenv("SEQCP_FUZZ_CASES");
  const int rounds = cases == nullptr ? 1 : (std::stoi(cases) + 99) / 100;
  Random random(1);
  for (int round = 0; round < rounds; ++round) {
    for (const Meaning& meaning : meanings()) {
      for (const std::string& wording : meaning.wordings) check_rewording(draw_rewording(random, meaning, wording));
    }
  }
}

Instance project_with(const std::string& statements) {
  Model model = load_model("rcpsp");
  model.add(statements);
  return instantiate(model.check(), csv_data({{"activities", "id,duration\nA,3\nB,2\nC,4\nD,1\n"},
                                              {"resources", "id,capacity\nR,2\n"},
                                              {"demands", "activity,resource,amount\nA,R,1\nB,R,2\nC,R,1\nD,R,1\n"},
                                              {"precedences", "before,after\nD,A\nC,B\n"}}));
}

TEST_CASE("rules that leave a project's starts alone leave it to the decoder", "[wordings]") {
  const std::string rule = GENERATE("rule idle[a in activities]: position(a) >= 1",
                                    "rule idle[a in activities, b in activities where a < b]: start[a] + start[b] >= 0",
                                    "rule ordered[p in precedences]: before(p.before, p.after)",
                                    "rule reversed[p in precedences]: position(p.after) < position(p.before)");
  INFO(rule);
  const Instance instance = project_with(rule);
  CHECK(levels_in(instance) == std::vector<std::string>{"route", "decoder", "decoder", "route", "decoder"});
  CHECK(proved_costs(instance) == std::vector{6.0});
  const Result result = solve_briefly(instance);
  REQUIRE(result.solved());
  CHECK(evaluate(instance, *result.plan).costs == std::vector{6.0});
}

TEST_CASE("a lag between stops that share a route orders them", "[wordings]") {
  const Instance instance =
      darp_with("replace rule paired[r in requests]: together(r.pickup, r.drop) and time[r.pickup] <= time[r.drop]");
  CHECK(compiler::Compilation(instance, {}).grounding().blueprint.orders.size() == 2);
}

TEST_CASE("a waived rule is no ground for rewriting another", "[wordings]") {
  const Instance instance =
      darp_with("replace rule paired[r in requests]: vehicle(r.pickup) == vehicle(r.drop)", road_data(2));
  compiler::Options options;
  CHECK(compiler::Compilation(instance, options).grounding().blueprint.rules.empty());
  for (const RuleDeclaration& rule : instance.program->rules) options.waivers.rules.push_back(rule.name == "served");
  CHECK(compiler::Compilation(instance, options).grounding().blueprint.ties.empty());
}

}  // namespace
}  // namespace seqcp::test
