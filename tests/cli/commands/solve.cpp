#include <chrono>
#include <nlohmann/json.hpp>

#include "models/files.hpp"
#include "tests/cli/program.hpp"

namespace seqcp::test {
namespace {

nlohmann::json read_json(const std::string& path) { return nlohmann::json::parse(read_source(path).text); }

std::string darp_text() { return run_program(0, {"models", "darp"}).out; }

TEST_CASE("solve prints the best plan and writes it in both formats, which check accepts") {
  const Scratch scratch;
  const std::string data = scratch.write("case.txt", replaced(two_requests, "2 2 100", "1 2 100"));
  const std::string json = scratch.write("plan.json", "an older plan");
  const std::string sol = scratch.path("plan.sol");
  for (const std::string& plan : {json, sol}) {
    CHECK_THAT(run_program(0, {"solve", "darp", data, "--moves", "200", "--output", plan}).out,
               ContainsSubstring("route[1]: 4 stops") && ContainsSubstring("Objective 10\n"));
    CHECK_THAT(run_program(0, {"check", "darp", data, "--plan", plan}).out, ContainsSubstring("Objective 10\n"));
  }
  CHECK(read_source(sol).text == "Route #1: 1 3 2 4\nCost 10\n");
  const auto result = read_json(json);
  CHECK(result["format"] == 1);
  CHECK(result["objective"] == 10);
  CHECK(result["variables"]["time"].size() == 5);
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 3);  // no draft is left
}

TEST_CASE("deleting the ride rule from a copy of the model shortens the plan") {
  const Scratch scratch;
  const std::string model = scratch.write("free.seq", replaced(darp_text(), "rule ride", "# rule ride"));
  const Run run = run_program(0, {"solve", model, scratch.write("case.txt", two_requests), "--moves", "200"});
  CHECK_THAT(run.out, ContainsSubstring("Objective 8\n"));
}

TEST_CASE("a seed and a number of moves give one plan, under any name of the model") {
  const Scratch scratch;
  const auto plan_of = [](const std::string& model) {
    return run_program(0, {"solve", model, shuttle, "--moves", "300", "--seed", "7"}).out;
  };
  const std::string plan = plan_of("darp");
  CHECK(plan_of("darp") == plan);
  CHECK(plan_of(scratch.write("renamed.seq", darp_text())) == plan);
}

TEST_CASE("without a plan, solve exits with 1, writes JSON and leaves a .sol file alone") {
  const Scratch scratch;
  const std::string data = scratch.write("case.txt", replaced(two_requests, "4 4 0", "4 9 0"));
  const std::string json = scratch.path("plan.json");
  run_program(1, {"solve", "darp", data, "--exact", "--output", json});
  CHECK(read_json(json)["status"] == "infeasible");
  CHECK(read_json(json)["objective"].is_null());

  const std::string sol = scratch.write("plan.sol", "an older plan");
  run_program(1, {"solve", "darp", data, "--moves", "50", "--output", sol});
  CHECK(read_source(sol).text == "an older plan");
}

TEST_CASE("--param and --distances reach the model") {
  const Scratch scratch;
  const std::string model = scratch.write("fee.seq", "include darp\nparam fee = 0\nminimize fixed: fee\n");
  const std::string data = scratch.write("case.txt", replaced(two_requests, "4 4 0", "4 4.3 0"));
  const Run run =
      run_program(0, {"solve", model, data, "--moves", "200", "--param", "fee=5", "--distances", "nearest"});
  CHECK_THAT(run.out, ContainsSubstring("Objective 15\n"));
}

TEST_CASE("rules can read the plan of --initial") {
  const Scratch scratch;
  const std::string model =
      scratch.write("keep.seq", "include darp\nrule keep[s in stops]: vehicle(s) == initial(vehicle(s))\n");
  const std::string initial = scratch.write("old.sol", "Route #1: 2 4\nRoute #2: 1 3\n");
  const std::string data = scratch.write("case.txt", two_requests);
  CHECK_THAT(run_program(0, {"solve", model, data, "--moves", "200", "--initial", initial}).out,
             ContainsSubstring("Objective 14\n"));
}

TEST_CASE("--stats reports speed, memory and each rule on standard error") {
  CHECK_THAT(run_program(0, {"solve", "darp", shuttle, "--moves", "300", "--stats"}).err,
             ContainsSubstring("moves a second") && ContainsSubstring("peak memory") && ContainsSubstring("ride"));
}

TEST_CASE("the time limit holds to within a second") {
  const auto start = std::chrono::steady_clock::now();
  run_program(0, {"solve", "darp", shuttle, "--time-limit", "1"});
  CHECK(std::chrono::steady_clock::now() - start < std::chrono::seconds(2));
}

}  // namespace
}  // namespace seqcp::test
