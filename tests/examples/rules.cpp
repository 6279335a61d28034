#include <algorithm>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "tests/cli/program.hpp"

namespace seqcp::test {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

const fs::path rules = SEQCP_SOURCE_DIR "/examples/rules";
// The expected values, and what `check` prints, have two decimals.
constexpr double margin = 0.006;

struct Example {
  Words with_rule;  // the model and its inputs
  Words without_rule;
  double objective = 0;
  double objective_without = 0;
};

Words example_names() {
  Words names;
  for (const auto& entry : fs::directory_iterator(rules)) {
    if (fs::exists(entry.path() / "model.seq")) names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

Example read_example(const std::string& name) {
  const fs::path folder = rules / name;
  Example example;
  std::ifstream expected(folder / "expected.txt");
  std::string label;
  std::string data;
  expected >> label >> data >> label >> example.objective >> label >> example.objective_without;
  REQUIRE_FALSE(expected.fail());

  example.without_rule = {data == "rides" ? "darp" : rules / "delivery.seq", rules / data};
  example.with_rule = {folder / "model.seq", rules / data};
  const auto is_table = [](const fs::directory_entry& file) { return file.path().extension() == ".csv"; };
  if (std::any_of(fs::directory_iterator(folder), {}, is_table)) example.with_rule.push_back(folder);
  if (const fs::path initial = folder / "initial.json"; fs::exists(initial)) {
    example.with_rule.push_back("--initial=" + initial.string());
  }
  return example;
}

Words command(const std::string& verb, const Words& inputs, const Words& flags) {
  Words words{verb};
  words.insert(words.end(), inputs.begin(), inputs.end());
  words.insert(words.end(), flags.begin(), flags.end());
  return words;
}

nlohmann::json solve(const Words& inputs, const std::string& output) {
  const Run run = run_program(cli::exit_success, command("solve", inputs, {"--moves=3000", "--output=" + output}));
  CHECK_THAT(run.err, !ContainsSubstring("warning"));
  return nlohmann::json::parse(std::ifstream(output));
}

double printed_objective(const std::string& out) {
  const std::string label = "Objective ";
  REQUIRE_THAT(out, ContainsSubstring(label));
  return std::stod(out.substr(out.find(label) + label.size()));
}

}  // namespace

TEST_CASE("each rule's example gives its expected result, and the plan passes check") {
  const std::string name = GENERATE(from_range(example_names()));
  CAPTURE(name);
  const Example example = read_example(name);
  const Scratch scratch;
  const std::string plan = scratch.path("plan.json");

  CHECK(solve(example.with_rule, plan).at("objective").get<double>() == Approx(example.objective).margin(margin));
  const Run checked = run_program(cli::exit_success, command("check", example.with_rule, {"--plan=" + plan}));
  CHECK(printed_objective(checked.out) == Approx(example.objective).margin(margin));
}

TEST_CASE("the best routes without a rule break it or cost more, whatever their times") {
  const std::string name = GENERATE(from_range(example_names()));
  CAPTURE(name);
  const Example example = read_example(name);
  const Scratch scratch;

  const nlohmann::json plain = solve(example.without_rule, scratch.path("plain.json"));
  CHECK(plain.at("objective").get<double>() == Approx(example.objective_without).margin(margin));

  const nlohmann::json routes{{"routes", plain.at("variables").at("route")}};
  const std::string plan = scratch.write("routes.json", routes.dump());
  std::ostringstream out;
  std::ostringstream err;
  const int code = cli::run(command("check", example.with_rule, {"--plan=" + plan}), out, err);
  CAPTURE(out.str(), err.str());
  if (code == cli::exit_success) {
    CHECK(printed_objective(out.str()) > example.objective + 1);
  } else {
    CHECK(code == cli::exit_no_plan);
  }
}

TEST_CASE("the cookbook shows each rule's lines as its example has them") {
  std::ostringstream cookbook;
  cookbook << std::ifstream(SEQCP_SOURCE_DIR "/docs/rules.md").rdbuf();
  for (const std::string& name : example_names()) {
    std::ifstream model(rules / name / "model.seq");
    for (std::string line; std::getline(model, line);) {
      CAPTURE(name, line);
      if (!line.starts_with('#')) CHECK(cookbook.str().find(line) != std::string::npos);
    }
  }
}

}  // namespace seqcp::test
