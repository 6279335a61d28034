#include <fmt/format.h>

#include <map>

#include "cp/data/bind/instantiate.hpp"
#include "cp/solver/solve.hpp"
#include "models/files.hpp"
#include "models/formats/benchmark.hpp"
#include "models/formats/sol_format.hpp"
#include "models/load.hpp"
#include "tests/catch.hpp"
#include "tests/files.hpp"

namespace seqcp::test {
namespace {

const std::string clautiaux = "2\n2\n3\n7 5 \n1 2 2 99\n3 4 1 12\n\n";
const std::string strip = "   2\n   7\n   1   1   2\n   2   3   4\n";
const std::string packlib = "2\n7 5\n1 1 2 2 2 0\n2 3 4 1 1 0\n";
const std::string bins =
    " 1   PROBLEM CLASS\r\n 1   N. OF ITEMS\r\n 1  1   RELATIVE AND ABSOLUTE N. OF INSTANCE\r\n"
    " 9  9   HBIN,WBIN\r\n 8  8   H(I),W(I),I=1,...,N\r\n\r\n"
    " 1   PROBLEM CLASS\r\n 2   N. OF ITEMS\r\n 2  2   RELATIVE AND ABSOLUTE N. OF INSTANCE\r\n"
    " 5  7   HBIN,WBIN\r\n 2  1   H(I),W(I),I=1,...,N\r\n 4  3\r\n\r\n";
const std::string gendreau =
    "Instance: line.dat\r\nClass:  2\r\n 2 --- number of customers (no depot)\r\r\n 2 --- number of vehicles\r\r\n"
    " 3 --- number of items\r\r\nCapacity - height - width of vehicles\r\r\n 9  4  2\r\r\n"
    "Node - x - y - demand\r\r\n 0  0.0  0.0  0.0\r\n 1  -1.5  0.0  7.0\r\n 2  -2.25  0.0  1.0\r\n"
    "Node - number of items - h - w for each item\r\r\n 0  0\r\n 1  2  3 1  2 1\r\n 2  1  2 2\r\n";

Dataset dataset(const std::string& text, std::optional<int> instance = {}) {
  const Scratch scratch;
  return load_dataset({scratch.write("file", text)}, {.distances = {}, .instance = instance});
}

/// A line for each table: its name, its columns and its rows.
std::string tables(const std::string& text, std::optional<int> instance = {}) {
  std::string shown;
  for (const DataTable& table : dataset(text, instance).data.tables) {
    shown += table.name + ":";
    for (const std::string& column : table.columns) shown += " " + column;
    for (const std::vector<Cell>& row : table.rows) {
      shown += " |";
      for (const Cell& cell : row) {
        const double* number = std::get_if<double>(&cell);
        shown += " " + (number != nullptr ? fmt::format("{}", *number) : std::get<std::string>(cell));
      }
    }
    shown += '\n';
  }
  return shown;
}

TEST_CASE("the packing formats give items and a container", "[formats]") {
  const std::string container = "containers: width height | 7 5\n";
  CHECK(tables(clautiaux) == "items: id width height | 1 1 2 | 2 1 2 | 3 3 4\n" + container);
  CHECK(tables(strip) == "items: id width height | 1 1 2 | 2 3 4\ncontainers: width | 7\n");
  CHECK(tables(packlib) == "items: id width height | 1-1 1 2 | 1-2 1 2 | 2 3 4\n" + container);
  CHECK(tables(replaced(packlib, "7 5", "7 -1")).ends_with("containers: width | 7\n"));
  CHECK(tables(bins, 2) == "items: id width height | 1 1 2 | 2 3 4\n" + container);
}

TEST_CASE("a file of several instances needs the number of one", "[formats]") {
  CHECK_THROWS_WITH(tables(bins), ContainsSubstring("has 2 instances; choose one with --instance"));
  CHECK_THROWS_WITH(tables(bins, 3), ContainsSubstring("has no instance 3: it has only 2"));
  CHECK(tables(bins.substr(0, bins.find("\r\n\r\n"))) == tables(bins, 1));
  CHECK(tables(strip, 1) == tables(strip));
  CHECK_THROWS_WITH(tables(strip, 2), ContainsSubstring("has no instance 2"));
  CHECK_THROWS_WITH(load_data({SEQCP_SOURCE_DIR "/examples/packing/wall"}, {.distances = {}, .instance = 1}),
                    ContainsSubstring("--instance picks from a benchmark file"));
}

TEST_CASE("a 2L-CVRP file serves both cvrp and 2l-cvrp", "[formats]") {
  CHECK(tables(gendreau) ==
        "stops: id x y demand | 0 0 0 0 | 1 -1.5 0 7 | 2 -2.25 0 1\n"
        "vehicles: depot capacity length width | 0 9 4 2 | 0 9 4 2\n"
        "items: id stop length width | 1-1 1 3 1 | 1-2 1 2 1 | 2-1 2 2 2\n");
  const auto [model, cost] = GENERATE(table<std::string, std::string>({{"cvrp", "4.5"}, {"2l-cvrp", "7.5"}}));
  const auto [data, sol, files] = dataset(gendreau);
  std::vector<std::string> warnings;
  const Instance instance = instantiate(load_model(model).check(), data, &warnings);
  CHECK(warnings.empty());
  SolveOptions options;
  options.moves = 200;
  const Result result = solve(instance, options);
  REQUIRE(result.solved());
  const std::string text = sol->write(instance, *result.plan, result.evaluation);
  CHECK(text.ends_with("Cost " + cost + "\n"));
  CHECK(evaluate(instance, complete(instance, sol->read(instance, {"x.sol", text}, PlanUse::check, nullptr))).holds());
}

TEST_CASE("a packing has no .sol form", "[formats]") {
  const auto [data, sol, files] = dataset(clautiaux);
  CHECK_THROWS_WITH(sol->require_fit(instantiate(load_model("packing").check(), data)), ContainsSubstring("use .json"));
}

TEST_CASE("a damaged packing or loading file is refused at its line", "[formats]") {
  const auto refused = [](const std::string& text, int line, const std::string& cause) {
    CHECK_THROWS_WITH(dataset(text, 1), ContainsSubstring(fmt::format("file:{}:", line)) && ContainsSubstring(cause));
  };
  refused("3" + clautiaux.substr(1), 1, "expected 2 dimensions");
  refused(replaced(clautiaux, "2 2 99", "2 3 99"), 3, "the copies add up to 4");
  refused(replaced(clautiaux, "2 2 99", "2 2000000000 99"), 5, "must be from 1 to 100000");
  refused(replaced(clautiaux, "3 4 1 12", "3 4 1"), 6, "expected 4 fields");
  refused(replaced(strip, "2", "3"), 4, "the file ends too early");
  refused(strip + "3 1 1\n", 5, "more lines than its header announces");
  refused(replaced(strip, "3   4", "3.5   4"), 4, "must be an integer");
  refused(replaced(strip, "3   4", "3   0"), 4, "an item's height must be at least 1");
  refused(replaced(packlib, "7 5", "7 -2"), 2, "the container's height");
  refused(replaced(packlib, "4 1 1", "4 0 1"), 4, "the demand must be from 1");
  refused(replaced(bins, " 1   N.", " 2   N."), 7, "expected 2 fields");
  refused(replaced(bins, " 5  7 ", " 5 "), 10, "expected 2 fields");
  refused(replaced(gendreau, " 3 ---", " 4 ---"), 5, "the customers have 3");
  refused(replaced(gendreau, " 2 --- number of c", " 1 --- number of c"), 11, "expected a title line");
  refused(replaced(gendreau, " 2  -2.25", " 3  -2.25"), 11, "expected node 2");
  refused(replaced(gendreau, "7.0", "-7.0"), 10, "must not be negative");
  refused(replaced(gendreau, " 0  0\r", " 0  1  1 1\r"), 13, "the depot must have no items");
  refused(replaced(gendreau, "3 1  2 1", "3 1  2"), 14, "expected 4 sizes");
}

std::string expected_format(const std::string& problem, const std::filesystem::path& file) {
  const std::map<std::string, std::string> by_extension{
      {"", "Clautiaux"}, {".txt", "strip"},     {".ins2d", "2DPackLib"}, {".2bp", "2BP"},
      {".sm", "PSPLIB"}, {".rcp", "Patterson"}, {".sch", "ProGen/max"}};
  if (problem == "darp") return "Cordeau";
  return problem == "2l-cvrp" ? "Gendreau" : by_extension.at(extension_of(file));
}

TEST_CASE("every public file is known as its own format, though many are bare numbers", "[formats][instances]") {
  const std::string problem = GENERATE("packing", "2l-cvrp", "darp", "rcpsp");
  const auto folder = public_instances(problem);
  if (!folder) return;
  int files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(*folder)) {
    const std::filesystem::path& file = entry.path();
    if (!entry.is_regular_file() || file.parent_path().parent_path() != *folder) continue;
    CAPTURE(file);
    ++files;
    const Source source = read_source(file);
    const BenchmarkFormat* format = recognise_benchmark(source);
    REQUIRE(format != nullptr);
    Data data;
    format->read(source, {.distances = {}, .instance = format->has_instances ? 50 : 1}, data);
    CHECK(std::string(format->name) == expected_format(problem, file));
  }
  CHECK(files > 50);
}

}  // namespace
}  // namespace seqcp::test
