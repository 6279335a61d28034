#include "models/files.hpp"
#include "models/formats/benchmark.hpp"
#include "models/formats/words.hpp"
#include "tests/catch.hpp"
#include "tests/models/tours/tour_loading.hpp"

namespace seqcp::test::tours {
namespace {

namespace fs = std::filesystem;

/// By instance, where `best-known.csv` has a value.
std::map<std::string, double> best_known(const fs::path& folder) {
  const WordFile table(read_source(folder / "best-known.csv"), ",");
  std::map<std::string, double> values;
  for (const WordLine& line : table.lines()) {
    if (const auto value = line.size() > 2 ? parse_number(line[2].text) : std::nullopt)
      values.emplace(line[1].text, *value);
  }
  return values;
}

/// Empty for a file of another format.
std::string expected_format(const fs::path& file, const std::string& problem) {
  const std::string extension = file.extension();
  if (problem == "tsplib" && (extension == ".tsp" || extension == ".atsp")) return "TSPLIB TSP";
  if (problem == "tsplib" && extension == ".sop") return "TSPLIB SOP";
  if (problem == "tsptw" && (extension == ".txt" || extension == ".tw")) return "TSPTW";
  return problem == "ptp" && extension == ".json" ? "PTP" : "";
}

TEST_CASE("the formats of tours and patient transport claim their public files and no others", "[tours][instances]") {
  const auto root = public_instances("");
  if (!root) return;
  const Names own{"TSPLIB TSP", "TSPLIB SOP", "TSPTW", "PTP"};
  for (const auto& entry : fs::recursive_directory_iterator(*root)) {
    if (!entry.is_regular_file()) continue;
    CAPTURE(entry.path());
    const BenchmarkFormat* format = recognise_benchmark(read_source(entry.path()));
    const std::string name(format != nullptr ? format->name : "");
    const std::string problem = *entry.path().lexically_relative(*root).begin();
    CHECK((own.contains(name) ? name : "") == expected_format(entry.path(), problem));
  }
}

TEST_CASE("every public TSPLIB file is read, and every optimal tour holds at its value", "[tours][instances]") {
  const auto folder = public_instances("tsplib");
  if (!folder) return;
  const auto optima = best_known(*folder);
  int tours = 0;
  for (const auto& entry : fs::recursive_directory_iterator(*folder)) {
    fs::path file = entry.path();
    if (expected_format(file, "tsplib").empty()) continue;
    CAPTURE(entry.path());
    const Loaded loaded(file.extension() == ".sop" ? "sop" : "tsp", file);
    if (!fs::exists(file.replace_extension(".opt.tour"))) continue;
    const Evaluation evaluation = loaded.check(loaded.read(file));
    CHECK(evaluation.holds());
    CHECK(evaluation.objective == optima.at(entry.path().stem()));
    ++tours;
  }
  CHECK(tours > 0);
}

TEST_CASE("every public TSPTW tour holds at the cost that its list states", "[tours][instances]") {
  const auto folder = public_instances("tsptw");
  if (!folder) return;
  int tours = 0;
  for (const auto& set : fs::directory_iterator(*folder)) {
    if (!set.is_directory()) continue;
    const fs::path list = set.path() / "best-tours.sol";
    const WordFile lines(read_source(list));
    for (const WordLine& line : without_comments(lines.lines())) {
      const fs::path file = set.path() / line[0].text;
      if (!fs::exists(file)) continue;
      CAPTURE(file);
      const Loaded loaded("tsptw", file);
      const Evaluation evaluation = loaded.check(loaded.read(list));
      CHECK(evaluation.holds());
      CHECK(std::abs(evaluation.objective - lines.number(line[1], "the cost")) <= 0.00501);
      ++tours;
    }
  }
  CHECK(tours > 0);
}

TEST_CASE("every public PTP solution holds under the stricter return", "[tours][instances]") {
  const auto folder = public_instances("ptp");
  if (!folder) return;
  int solutions = 0;
  for (const auto& entry : fs::recursive_directory_iterator(*folder)) {
    const fs::path& file = entry.path();
    if (file.extension() != ".json") continue;
    CAPTURE(file);
    const fs::path solution = file.parent_path() / "solutions" / (file.stem().string() + "_sol.json");
    if (!fs::exists(solution)) continue;
    const Loaded loaded("ptp", file, {{"strict_return", "true"}});
    const auto stated = nlohmann::ordered_json::parse(read_source(solution).text);
    std::set<int> patients;
    for (const auto& path : stated.at("paths")) {
      for (const auto& step : path.at("steps")) patients.insert(step.at("patient").get<int>());
    }
    const Evaluation evaluation = loaded.check(loaded.read(solution));
    CHECK(evaluation.holds());
    CHECK(evaluation.objective == patients.size());
    ++solutions;
  }
  CHECK(solutions > 0);
}

}  // namespace
}  // namespace seqcp::test::tours
