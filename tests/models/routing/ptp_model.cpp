#include <random>

#include "tests/catch.hpp"
#include "tests/models/routing/ptp_statement.hpp"
#include "tests/models/tours/tour_loading.hpp"

namespace seqcp::test::tours {
namespace {

using Paths = Transport::Paths;

Loaded load(const Transport& problem) {
  return on_text("ptp", problem.file(), {{"strict_return", problem.strict ? "true" : "false"}});
}

Plan read(const Loaded& loaded, const std::string& text, PlanUse use = PlanUse::check,
          std::vector<std::string>* warnings = nullptr) {
  return loaded.read(Scratch().write("plan.json", text), use, warnings);
}

Paths paths_of(const Transport& problem, const Loaded& loaded, const Result& result) {
  return problem.paths_in(loaded.sol.write(loaded.instance, result.plan.value(), result.evaluation));
}

/// A depot, a home and a clinic, each ten minutes from the others, and an appointment from 9:00 to 11:00. The first
/// vehicle has a break during it, and the second takes another category.
Transport clinic() {
  Transport problem;
  problem.minutes = {{0, 10, 10}, {10, 0, 10}, {10, 10, 0}};
  problem.vehicles = {{2, {0}, 0, 0, {{480, 600}, {630, 720}}}, {2, {1}, 0, 0, {{480, 720}}}};
  problem.patients = {{0, 2, 1, 2, 1, 540, 120, 5}};
  return problem;
}

const Paths clinic_paths{{{0, 0, 510}, {0, 1, 535}, {0, 2, 660}, {0, 3, 690}}, {}};

TEST_CASE("ptp serves as many patients as brute force, and the statement accepts its solution file", "[ptp]") {
  const bool exact = GENERATE(true, false);
  std::set<int> counts;
  for (int seed = 1; seed <= 24; ++seed) {
    CAPTURE(exact, seed);
    const Transport problem = Transport::random(seed);
    const Loaded loaded = load(problem);
    const Result result = loaded.solved(exact);
    const int most = problem.most_served();
    if (exact) CHECK(result.status == Status::optimal);
    CHECK(result.evaluation.objective == most);
    CHECK(problem.served(paths_of(problem, loaded, result)) == most);
    counts.insert(most);
  }
  CHECK(counts.size() >= 3);
}

TEST_CASE("ptp judges a changed solution as the statement does", "[ptp]") {
  std::array<int, 2> verdicts{};
  for (int seed = 1; seed <= 20; ++seed) {
    const Transport problem = Transport::random(seed);
    const Loaded loaded = load(problem);
    const Paths best = paths_of(problem, loaded, loaded.solved(true));
    std::mt19937 dice(seed);
    for (int change = 0; change < 16; ++change) {
      Paths paths = best;
      std::vector<Transport::Step>& path = paths[dice() % 2];
      if (path.empty()) continue;
      const std::size_t step = dice() % path.size();
      if (change == 0) {
        std::swap(paths[0], paths[1]);
      } else if (change == 1) {
        path.resize(path.size() - 2);
      } else if (change == 2) {
        std::swap(path[step], path.back());
      } else {
        path[step].time += static_cast<int>(dice() % 12) - 3;
      }
      const std::string text = problem.solution_file(paths);
      CAPTURE(seed, text);
      const Evaluation evaluation = loaded.check(read(loaded, text));
      const std::optional<int> served = problem.served(paths);
      REQUIRE(evaluation.holds() == served.has_value());
      if (served) CHECK(evaluation.objective == *served);
      ++verdicts[served ? 1 : 0];
    }
  }
  CHECK(std::min(verdicts[0], verdicts[1]) >= 20);
}

TEST_CASE("each fault of a PTP solution is reported under its own rule", "[ptp]") {
  Transport problem = clinic();
  Paths paths = clinic_paths;
  const auto broken = [&] {
    const Loaded loaded = load(problem);
    const Names names = loaded.broken_rules(read(loaded, problem.solution_file(paths)));
    CHECK(problem.served(paths).has_value() == names.empty());
    return names;
  };
  CHECK(broken().empty());
  SECTION("the stricter return") {
    problem.strict = true;
    CHECK(broken() == Names{"due"});
  }
  SECTION("a late outward drop") {
    paths[0][1].time = 536;
    CHECK(broken() == Names{"due"});
  }
  SECTION("an early pickup") {
    paths[0][0].time = 509;
    CHECK(broken() == Names{"ready"});
  }
  SECTION("one trip of two") {
    paths[0].resize(2);
    CHECK(broken() == Names{"all_or_nothing"});
  }
  SECTION("too few seats") {
    problem.patients[0].load = 3;
    CHECK(broken() == Names{"seats"});
  }
  SECTION("no time to reach the depot") {
    problem.vehicles[0].shifts[0][1] = 549;
    CHECK(broken() == Names{"shift"});
  }
  SECTION("another vehicle for the way home") {
    paths = {{paths[0][0], paths[0][1]}, {paths[0][2], paths[0][3]}};
    CHECK(broken() == Names{"category"});
    problem.vehicles[1].takes = {0, 1};
    CHECK(broken().empty());
    problem.same_vehicle = true;
    CHECK(broken() == Names{"same_vehicle"});
  }
  SECTION("a detour that is quicker than the direct way from the depot") {
    problem.minutes[0][2] = 56;
    problem.vehicles[0].shifts = {{480, 720}};
    CHECK(broken() == Names{"reach"});
  }
  SECTION("a leap over a break, without depots") {
    problem.patients.push_back({0, 1, 1, 2, -1, 570, 5, 5});
    problem.patients[0].end = -1;
    problem.vehicles[0] = {2, {0}, -1, -1, {{480, 540}, {545, 720}}};
    paths = {{{0, 0, 510}, {0, 1, 535}, {1, 0, 545}, {1, 1, 565}}, {}};
    CHECK(broken() == Names{"breaks"});
  }
}

TEST_CASE("ptp keeps every rule at the route level, and a mandatory patient must be served", "[ptp]") {
  Transport problem = clinic();
  const Result result = load(problem).solved(false);
  CHECK(result.evaluation.objective == 1);
  CHECK(levels_of(result) == Names{"route"});
  problem.patients[0].load = 3;
  CHECK(load(problem).solved(true).status == Status::optimal);
  const std::string mandatory = replaced(problem.file(), R"("load")", R"("mandatory": true, "load")");
  CHECK(on_text("ptp", mandatory).solved(true).status == Status::infeasible);
}

TEST_CASE("a PTP file is told from plain JSON tables that use its names", "[ptp]") {
  const Scratch scratch;
  CHECK(load_data({scratch.write("a.json", clinic().file())}).tables.size() == 5);
  const std::string tables = R"({"patients": [{"maxWaitTime": 3}], "distMatrix": [[0]]})";
  CHECK(load_data({scratch.write("b.json", tables)}).tables.size() == 1);
  CHECK(load_data({scratch.write("c.csv", "\"maxWaitTime\"\n3\n")}).tables.size() == 1);
}

TEST_CASE("a damaged PTP file is refused with its place", "[ptp]") {
  const auto refuses = [](const std::string& from, const std::string& to, const std::string& message) {
    CHECK_THROWS_WITH(on_text("ptp", replaced(clinic().file(), from, to)), ContainsSubstring(message));
  };
  refuses("\"places\":", "\"places\"", "case.txt:2:10: not valid JSON");
  refuses("maxWaitTime", "wait", "case.txt:1:1: the instance needs the key 'maxWaitTime'");
  refuses("false", "0", "'sameVehicleBackward' must be true or false, not 0");
  refuses("\"id\": 1,", "\"id\": 2,", "a place's id must be its position, 1");
  refuses("[0, 10, 10], ", "", ":3:15: 'distMatrix' has 2 rows, but there are 3 places");
  refuses("[0, 10, 10]", "[0, 10.5, 10]", ":3:16: each row of 'distMatrix' must be 3 integers");
  refuses("08h00:10h00", "08h00", ":5:1: 'availability' must hold windows");
  refuses("08h00:10h00", "08h00:11h00", "a vehicle's shifts must not overlap");
  refuses("08h00:10h00", "10h00:08h00", "a shift must close after it opens");
  refuses("\"id\": 201", "\"id\": 200", ":6:1: the id 200 is given twice");
  refuses("09h00", "9:00", ":8:1: 'rdvTime' must be a time such as");
  refuses("\"load\": 2", "\"load\": -2", ":8:1: 'load' must be an integer from 0");
  refuses("\"destination\": 2", "\"destination\": 3", ":8:1: 'destination' is 3, but the places are 0 to 2");
  refuses(R"(1, "destination": 2, "end": 1)", R"(-1, "destination": 2, "end": -1)", "a patient needs a trip");
}

TEST_CASE("a PTP solution to check must fit the data, and one to start from keeps what does", "[ptp]") {
  const Loaded loaded = load(clinic());
  const std::string text = clinic().solution_file(clinic_paths);
  const auto refuses = [&](const std::string& from, const std::string& to, const std::string& message) {
    CHECK_THROWS_WITH(read(loaded, replaced(text, from, to)), ContainsSubstring(message));
  };
  refuses("201", "202", "the data has no vehicle 202");
  refuses("201", "200", "vehicle 200 has a second path");
  refuses("100", "101", "plan.json:3:1: the data has no patient 101");
  refuses("\"operation\": 0", "\"operation\": 4", "patient 100 has no operation 4");
  refuses("\"operation\": 0", "\"operation\": 3", "plan.json:6:1: operation 3 of patient 100 is in the plan twice");
  CHECK_THROWS_AS(read(loaded, replaced(text, "\"place\": 1", "\"place\": 0")), BrokenPlan);

  std::vector<std::string> warnings;
  const Plan plan = read(loaded, replaced(text, "100", "101"), PlanUse::initial, &warnings);
  CHECK(plan.routes[0] == std::vector<std::vector<int>>{{1}, {2, 3}, {}});
  CHECK(warnings.size() == 1);
  CHECK_THROWS_WITH(loaded.sol.require_fit(on_text("darp", two_requests).instance), ContainsSubstring("use .json"));
}

}  // namespace
}  // namespace seqcp::test::tours
