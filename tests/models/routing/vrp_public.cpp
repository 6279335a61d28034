#include <algorithm>

#include "cp/solver/solve.hpp"
#include "models/files.hpp"
#include "models/formats/benchmark.hpp"
#include "models/formats/words.hpp"
#include "models/plan_files.hpp"
#include "tests/catch.hpp"
#include "tests/models/routing/vrp_instance.hpp"

namespace seqcp::test::vrp {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> instance_files(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.path().extension() == ".vrp" || entry.path().extension() == ".txt") files.push_back(entry.path());
  }
  REQUIRE_FALSE(files.empty());
  return files;
}

/// The number that follows the key on its line, or a later one.
double number_after(const fs::path& file, const std::string& key, int skipped = 0) {
  const Source source = read_source(file);
  for (const WordLine& line : split_words(source.text, ",")) {
    const auto word = std::find_if(line.begin(), line.end(), [&](const Word& each) { return each.text == key; });
    if (line.end() - word > 1 + skipped) return parse_number(word[1 + skipped].text).value();
  }
  throw std::runtime_error(file.string() + " has no " + key);
}

Evaluation checked(const Instance& instance, const fs::path& solution) {
  const Plan plan = load_plan(instance, solution, PlanUse::check);
  return evaluate(instance, instance.variables.empty() ? plan : complete(instance, plan));
}

fs::path beside(fs::path file, const std::string& extension) { return file.replace_extension(extension); }

void require_stated_cost(const Instance& instance, const fs::path& solution) {
  const Evaluation evaluation = checked(instance, solution);
  CHECK(evaluation.holds());
  CHECK(evaluation.objective == Approx(number_after(solution, "Cost")).epsilon(0).margin(0.01));
}

/// SINTEF's solutions state no cost, so a table gives their distance and vehicles.
void require_listed_costs(const Instance& instance, const fs::path& solution, const fs::path& table,
                          const std::string& name) {
  const Evaluation evaluation = checked(instance, solution);
  CHECK(evaluation.holds());
  REQUIRE(evaluation.costs.size() == 2);
  CHECK(evaluation.costs[0] == number_after(table, name, 1));
  CHECK(evaluation.costs[1] == Approx(number_after(table, name)).epsilon(0).margin(0.01));
}

TEST_CASE("every public solution of cvrp holds at its cost, within the declared fleet", "[vrp][instances]") {
  const auto folder = public_instances("cvrp");
  if (!folder) return;
  for (const fs::path& file : instance_files(*folder)) {
    CAPTURE(file);
    const auto distances = file.parent_path().filename() == "CMT" ? std::optional(Distances::exact) : std::nullopt;
    require_stated_cost(on_file("cvrp", file, distances), beside(file, ".sol"));
  }
}

TEST_CASE("every public solution of vrptw holds at its cost, under its own convention", "[vrp][instances]") {
  const auto folder = public_instances("vrptw");
  if (!folder) return;
  for (const fs::path& file : instance_files(*folder)) {
    CAPTURE(file);
    // Of an instance in both formats, each checks one of the two solutions.
    const bool is_twin = file.extension() == ".txt" && fs::exists(beside(file, ".vrp"));
    if (!is_twin) require_stated_cost(on_file("vrptw", file, Distances::dimacs), beside(file, ".sol"));
    if (file.extension() == ".vrp" || !fs::exists(beside(file, ".sintef.sol"))) continue;
    require_listed_costs(on_file("vrptw", file, {}, {{"vehicles_first", "true"}}), beside(file, ".sintef.sol"),
                         *folder / "best-known-hierarchical.csv", file.stem());
  }
}

TEST_CASE("every public solution of pdptw holds with its vehicles and distance", "[vrp][instances]") {
  const auto folder = public_instances("pdptw");
  if (!folder) return;
  for (const fs::path& file : instance_files(*folder)) {
    CAPTURE(file);
    require_listed_costs(on_file("pdptw", file), beside(file, ".sol"), *folder / "best-known.csv", file.stem());
  }
}

TEST_CASE("the optimum of CMT1 is too long for CMT6, which adds service and a limit", "[vrp][instances]") {
  const auto folder = public_instances("cvrp/CMT");
  if (!folder) return;
  const Evaluation evaluation = checked(on_file("cvrp", *folder / "CMT6.vrp", Distances::exact), *folder / "CMT1.sol");
  REQUIRE_FALSE(evaluation.holds());
  for (const Violation& violation : evaluation.violations) CHECK(violation.rule == "route_length");
}

TEST_CASE("the routing formats take their own public files and no others", "[vrp][instances]") {
  const auto root = public_instances("");
  if (!root) return;
  for (const auto& entry : fs::recursive_directory_iterator(*root)) {
    if (!entry.is_regular_file()) continue;
    const fs::path& file = entry.path();
    CAPTURE(file);
    const fs::path problem = *file.lexically_relative(*root).begin();
    const BenchmarkFormat* format = recognise_benchmark(read_source(file));
    const std::string name(format != nullptr ? format->name : "");
    CHECK((name == "CVRPLIB") == (file.extension() == ".vrp"));
    CHECK((name == "Solomon") == (problem == "vrptw" && file.extension() == ".txt"));
    CHECK((name == "Li & Lim") == (problem == "pdptw" && file.extension() == ".txt"));
  }
}

}  // namespace
}  // namespace seqcp::test::vrp
