// What the program says about models that users write.

#include <nlohmann/json.hpp>

#include "tests/cli/program.hpp"

namespace seqcp::test {
namespace {

struct OwnModel {
  explicit OwnModel(const std::string& statements)
      : path(folder.write("model.seq", "table calls(minutes: int = 2)\nvar order: sequence of calls\n" + statements)),
        calls(folder.write("calls.csv", "id\nmill\n\"quay, east\"\n")) {}

  Run solve(int code, const std::string& output) const {
    return run_program(code, {"solve", path, calls, "--moves", "200", "--output", folder.path(output)});
  }
  nlohmann::json json() const {
    solve(cli::exit_success, "plan.json");
    return nlohmann::json::parse(std::ifstream(folder.path("plan.json")));
  }

  Scratch folder;
  std::string path;
  std::string calls;
};

TEST_CASE("the JSON has a set as an array, and a value for each priority") {
  const nlohmann::json plan = OwnModel(R"(maximize done priority 1: count(served(c) for c in calls)
minimize work: sum(c.minutes for c in order)
output all: {c for c in calls where served(c)})")
                                  .json();
  CHECK(plan["outputs"][0]["value"] == nlohmann::json::array({"mill", "quay, east"}));
  CHECK(plan["objectives"] == nlohmann::json::parse(R"([{"priority": 1, "value": 2, "maximize": true},
                                                        {"priority": 0, "value": 4, "maximize": false}])"));
}

TEST_CASE("one number is the duration of each task") {
  CHECK(OwnModel("var x[1..3]: int in 0..9\nrule apart: cumulative(x, 2, 1, 1)\nminimize last: max(x)")
            .json()["objective"] == 4);
}

TEST_CASE("a rule that reads only rows which declared visits replace gets a warning") {
  const std::string twice = "visits again[c in calls] of c\nrule served: partition(order)\n";
  CHECK_THAT(OwnModel(twice + "rule first[c in calls]: before(c, again[c])").solve(cli::exit_success, "plan.json").err,
             ContainsSubstring("model.seq:5: rule 'first' reads rows such as 'quay, east' that no route visits"));
  CHECK_THAT(
      OwnModel(twice + "rule first[c in calls]: position(again[c]) <= 2").solve(cli::exit_success, "plan.json").err,
      !ContainsSubstring("warning"));
  CHECK_THAT(OwnModel(twice).solve(cli::exit_bad_input, "plan.sol").err,
             ContainsSubstring("cannot name a visit such as again[mill]"));
}

TEST_CASE("a term that is absent in the plan gets a warning") {
  const std::string term = "minimize late: 100 + position(calls[\"mill\"])\n";
  const OwnModel optional(term);
  CHECK_THAT(optional.solve(cli::exit_success, "plan.json").err,
             ContainsSubstring("model.seq:3: term 'late' is absent in this plan"));
  CHECK_THAT(run_program(cli::exit_success,
                         {"check", optional.path, optional.calls, "--plan", optional.folder.path("plan.json")})
                 .err,
             ContainsSubstring("term 'late' is absent"));
  CHECK_THAT(OwnModel(term + "rule served: partition(order)").solve(cli::exit_success, "plan.json").err,
             !ContainsSubstring("warning"));
}

TEST_CASE("the statistics list quantities") {
  const nlohmann::json rules = OwnModel(R"(quantity work along order from 0 step (a, b): work[a] + 1
quantity tired along order from false step (a, b): work[b] > 1
rule work[c in calls]: work[c] <= 1 or tired[c])")
                                   .json()["statistics"]["rules"];
  REQUIRE(rules.size() == 3);
  CHECK(rules[1]["name"] == "work (quantity)");
  CHECK(rules[2]["name"] == "tired");
  CHECK(rules[2]["level"] == "route");
}

TEST_CASE("a quantity with indices has a column for each binding, and one line in the statistics") {
  const OwnModel model(R"(quantity work[k in 1..2, c in calls] along order from k step (a, b): work[k, c, a] + (b == c)
rule served: partition(order)
rule work[c in calls]: work[2, c, c] <= 3)");
  const nlohmann::json rules = model.json()["statistics"]["rules"];
  REQUIRE(rules.size() == 3);
  CHECK(rules[2]["name"] == "work (quantity)");
  CHECK(rules[2]["advice"].get<std::string>().empty());
  CHECK_THAT(model.solve(cli::exit_success, "plan.csv").out, ContainsSubstring("work[2,quay, east]"));
  std::string header;
  std::getline(std::ifstream(model.folder.path("plan.csv")), header);
  CHECK_THAT(header, ContainsSubstring(R"("work[1,mill]","work[1,quay, east]","work[2,mill]")"));
  run_program(cli::exit_success, {"check", model.path, model.calls, "--plan", model.folder.path("plan.json")});
}

}  // namespace
}  // namespace seqcp::test
