#include <nlohmann/json.hpp>

#include "tests/cli/program.hpp"

namespace seqcp::test {
namespace {

Run check(int expected_code, const std::string& plan, const std::string& data = two_requests) {
  const Scratch scratch;
  return run_program(expected_code,
                     {"check", "darp", scratch.write("case.txt", data), "--plan", scratch.write("plan", plan)});
}

TEST_CASE("check finds times for a plan that has none, and gives each term's value") {
  const std::string verdict = "Objective 14\n  distance  14\n\nThe plan holds.\n";
  CHECK(check(0, "Route #1: 1 3\nRoute #2: 2 4\n").out == verdict);
  CHECK(check(0, R"({"routes": [[1, 3], [2, 4]]})").out == verdict);
}

TEST_CASE("check names a broken rule with its row, line and amount") {
  const Run run = check(1, "Route #2: 1 2 3 4\n", replaced(two_requests, "2 2 100 2 2", "2 2 100 1 9"));
  CHECK_THAT(run.out, ContainsSubstring("seats[v = 2]  built-in darp.seq:13  by 1"));
  CHECK_THAT(run.out, ContainsSubstring("The plan does not hold: 1 violation."));
}

TEST_CASE("check refuses a plan that no times can mend") {
  CHECK_THAT(check(1, "Route #1: 1 2 3 4\n").out, ContainsSubstring("ride[r = 1]"));
}

TEST_CASE("check refuses missing and repeated stops") {
  CHECK_THAT(check(1, "Route #1: 1 3\n").out, ContainsSubstring("served"));
  CHECK_THAT(check(1, "Route #1: 1 3 2 4\nRoute #2: 1 3\n").out, ContainsSubstring("does not hold"));
}

TEST_CASE("check gives each of its three verdicts in text and in JSON") {
  const Scratch scratch;
  const std::string data = scratch.write("case.txt", two_requests);
  const std::string good = scratch.write("good.sol", "Route #1: 1 3\nRoute #2: 2 4\n");
  const auto json_of = [&](int code, const std::string& model, const std::string& plan) {
    return nlohmann::json::parse(run_program(code, {"check", model, data, "--plan", plan, "--json"}).out);
  };
  const auto holds = json_of(0, "darp", good);
  CHECK(holds.at("verdict") == "holds");
  CHECK(holds.at("objective") == 14);
  CHECK(holds.at("terms").at(0).at("name") == "distance");
  CHECK(holds.at("violations").empty());

  const auto broken = json_of(1, "darp", scratch.write("bad.sol", "Route #1: 1 2 3 4\n"));
  CHECK(broken.at("verdict") == "broken");
  CHECK(broken.at("objective").is_null());
  CHECK_THAT(broken.at("violations").dump(), ContainsSubstring(R"("rule":"ride")"));

  // Halving the range never shows that no number is above itself.
  const std::string hard =
      scratch.write("hard.seq", "include darp\nvar x: real in 1..2\nrule above: x * x > x * x * x / x");
  const auto undecided = json_of(1, hard, good);
  CHECK(undecided.at("verdict") == "undecided");
  CHECK(undecided.at("violations").empty());
  CHECK(undecided.at("terms").empty());
  const Run text = run_program(1, {"check", hard, data, "--plan", good});
  CHECK_THAT(text.out, ContainsSubstring("The plan is undecided") && !ContainsSubstring("above"));
}

TEST_CASE("a plan for other data is bad input") {
  CHECK_THAT(check(2, "Route #1: 1 3 7\n").err, ContainsSubstring("there is no stop 7"));
}

}  // namespace
}  // namespace seqcp::test
