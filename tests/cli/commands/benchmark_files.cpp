// TSPLIB's dialects, and models that cannot use all of a benchmark file.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "models/files.hpp"
#include "tests/cli/program.hpp"

namespace seqcp::test::benchmark_files {

const std::string triangle =
    "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 0\n";
const std::string rectangle =
    "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 3\n4 4 0\n";
const std::string second_depot =
    "TYPE: CVRP\nDIMENSION: 4\nCAPACITY: 1\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 100 0\n2 0 0\n3 0 10\n"
    "4 0 20\nDEMAND_SECTION\n1 0\n2 0\n3 1\n4 1\nDEPOT_SECTION\n2\n-1\nEOF\n";
const std::string rides =
    "1 2 480 1 100\n0 0 0 0 0 0 480\n1 20 0 0 1 0 480\n2 19 0 0 1 0 480\n3 10 0 0 -1 0 480\n4 9 0 0 -1 0 480\n";

/// The model is a built-in one's name, or a text.
Run solve_file(int code, const std::string& model, const std::string& text, const Scratch& scratch = {}) {
  return run_program(code, {"solve", model.find(' ') == std::string::npos ? model : scratch.write("m.seq", model),
                            scratch.write("case.txt", text), "--exact", "--output", scratch.path("plan.json")});
}

double optimum(const std::string& model, const std::string& text) {
  const Scratch scratch;
  solve_file(0, model, text, scratch);
  const auto result = nlohmann::json::parse(read_source(scratch.path("plan.json")).text);
  CHECK(result["status"] == "optimal");
  return result["objective"];
}

void check_refusal(const std::string& model, const std::string& text, const std::string& message) {
  CHECK_THAT(solve_file(2, model, text).err, ContainsSubstring(message));
}

TEST_CASE("each of TSPLIB's weight types gives its distance") {
  const auto distance = [](const std::string& type, const std::string& from, const std::string& to) {
    const char* layout = "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {}\nNODE_COORD_SECTION\n1 {}\n2 {}\n";
    return optimum("tsp", fmt::format(fmt::runtime(layout), type, from, to)) / 2;
  };
  CHECK(distance("EXACT_2D", "0 0", "1.5 2") == 2.5);
  CHECK(distance("CEIL_2D", "0 0", "3 4") == 5);
  CHECK(distance("CEIL_2D", "0 0", "1000000 1") == 1000001);
  CHECK(distance("MAN_2D", "0 0", "1.3 -2.3") == 4);
  CHECK(distance("MAX_2D", "0 0", "1.3 -2.6") == 3);
  CHECK(distance("EUC_3D", "0 0 0", "2 3 6.1") == 7);
  CHECK(distance("CEIL_3D", "0 0 0", "2 3 6.1") == 8);
  CHECK(distance("EXACT_3D", "0 0 0", "1 1.5 3") == 3.5);
  CHECK(distance("MAN_3D", "0 0 0", "2 3 -6") == 11);
  CHECK(distance("MAX_3D", "0 0 0", "2 3 -6") == 6);
  CHECK(distance("XRAY1", "355 0 0", "5 3 6") == 1000);
  CHECK(distance("XRAY2", "355 0 0", "5 15 6") == 1000);
}

TEST_CASE("each triangle of TSPLIB weights gives the same matrix") {
  const auto [layout, weights] =
      GENERATE(std::pair("UPPER_ROW", "1 2 3 4 5 6"), std::pair("LOWER_COL", "1 2 3 4 5 6"),
               std::pair("LOWER_ROW", "1 2 4 3 5 6"), std::pair("UPPER_COL", "1 2 4 3 5 6"),
               std::pair("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"), std::pair("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
               std::pair("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"), std::pair("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"));
  CAPTURE(layout);
  const std::string digits =
      "include tsp\nlet d(a, b) = travel[stops[a], stops[b]]\nreplace minimize distance: 100000 * d(2, 1) + "
      "10000 * d(1, 3) + 1000 * d(1, 4) + 100 * d(3, 2) + 10 * d(2, 4) + d(4, 3)\n";
  CHECK(optimum(digits, fmt::format("TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {}\n"
                                    "EDGE_WEIGHT_SECTION\n{}\n",
                                    layout, weights)) == 123456);
}

TEST_CASE("TSPLIB's dialects are read, and an unknown TYPE is named") {
  CHECK(optimum("tsp", "VEHICLES : 1\n" + triangle) == 16);
  CHECK(optimum("tsp", replaced(triangle, "TYPE: TSP\n", "")) == 16);
  CHECK(optimum("cvrp", replaced(second_depot, "TYPE: CVRP\n", "")) == 242);
  CHECK(optimum("cvrp", replaced(second_depot, "EUC_2D", "EXACT_2D")) == Approx(241.98039));
  check_refusal("cvrp", replaced(second_depot, "CVRP", "HFVRP"), "case.txt:1:7: TYPE 'HFVRP' cannot be read");
  check_refusal("tsp", "TYPE: TOUR\nTOUR_SECTION\n1 2 3\n-1\n", "is a plan, not data");
}

TEST_CASE("a TSPLIB tour needs no DIMENSION") {
  const Scratch scratch;
  const Run run = run_program(0, {"check", "tsp", scratch.write("a.tsp", triangle), "--plan",
                                  scratch.write("a.tour", "TYPE: TOUR\nTOUR_SECTION\n1 2 3\n-1\n")});
  CHECK_THAT(run.out, ContainsSubstring("Objective 16"));
}

TEST_CASE("CEIL_2D takes more nodes than a matrix could, and still fills a model's plain matrix") {
  constexpr int nodes = 30'000;
  std::string text = fmt::format("TYPE: TSP\nDIMENSION: {}\nEDGE_WEIGHT_TYPE: CEIL_2D\nNODE_COORD_SECTION\n", nodes);
  std::string tour = "TYPE: TOUR\nTOUR_SECTION\n";
  for (int node = 1; node <= nodes; ++node) {
    text += fmt::format("{0} {0} {0}\n", node);
    tour += fmt::format("{}\n", node);
  }
  const Scratch scratch;
  const Run run =
      run_program(0, {"check", "tsp", scratch.write("a.tsp", text), "--plan", scratch.write("a.tour", tour)});
  CHECK_THAT(run.out, ContainsSubstring(fmt::format("Objective {}\n", 2 * (nodes - 1) + 42425)));

  const std::string plain = replaced(run_program(0, {"models", "tsp"}).out, " = euclidean(stops.x, stops.y)", "");
  CHECK(optimum(plain, replaced(replaced(triangle, "EUC_2D", "CEIL_2D"), "3 4", "3 3")) == 16);
}

TEST_CASE("fixed edges hold in plans that are found and in plans that are checked") {
  const auto fixed = [](const std::string& text, const std::string& edges) {
    return replaced(text, "NODE_COORD_SECTION", "FIXED_EDGES_SECTION\n" + edges + "\n-1\nNODE_COORD_SECTION");
  };
  CHECK(optimum("tsp", rectangle) == 14);
  CHECK(optimum("tsp", fixed(rectangle, "1 3")) == 16);
  CHECK(optimum("tsp", fixed(rectangle, "4 2\n2 4")) == 16);
  CHECK(optimum("tsp", fixed(rectangle, "2 3\n4 3")) == 14);
  CHECK(optimum("fleet", fixed(rectangle, "1 3")) == 16);
  solve_file(1, "tsp", fixed(replaced(rectangle, "TSP", "ATSP"), "2 3\n4 3"));
  CHECK(optimum("cvrp", fixed(second_depot, "1 3")) == 250);
  solve_file(1, "cvrp", fixed(second_depot, "3 4"));
  check_refusal("tsp", fixed(rectangle, "1 5"), "must be a node from 1 to 4, not 5");
  check_refusal("tsp", fixed(rectangle, "2 2"), "must join two different nodes");
  check_refusal("tsp", fixed(rectangle, "1 2 3"), "needs two nodes");

  const Scratch scratch;
  const Run run = run_program(1, {"check", "tsp", scratch.write("a.tsp", fixed(rectangle, "1 3")), "--plan",
                                  scratch.write("a.sol", "Route #1: 1 2 3\n")});
  CHECK_THAT(run.out, ContainsSubstring("fixed edge 1-3"));
}

TEST_CASE("a model that cannot use a part of a benchmark file refuses it") {
  CHECK(optimum("darp", rides) == 58);
  check_refusal("fleet", rides,
                "has pickups and deliveries, but the model has no table 'requests'; use the model darp");
  check_refusal("vrptw", rides, "has pickups and deliveries");
  check_refusal("pdptw", rides, "has a limit on a route's duration");
  check_refusal("tsp", second_depot,
                "has capacities, but the model has no column 'vehicles.capacity'; use the model cvrp");
  check_refusal("fleet", second_depot, "the file's depot is node 2");
  check_refusal("tsp", "2\n0 3\n4 0\n0 9\n0 9\n", "has time windows, but the model has no column 'stops.close'");
  check_refusal("table stops(x: real, y: real)\ntable vehicles(depot: stops)\n", replaced(triangle, "EUC_2D", "ATT"),
                "has its own distances, but the model has no matrix 'travel'");
}

TEST_CASE("a model may find a file's depot by itself, and ignore a part that it declares") {
  CHECK(optimum("fleet", replaced(second_depot, "DEPOT_SECTION\n2", "DEPOT_SECTION\n1")) == 414);
  CHECK(optimum("fleet", triangle) == 16);
  const Run run =
      solve_file(0, "include tsp\nextend stops(demand: real)\nextend vehicles(capacity: real)\n", second_depot);
  CHECK_THAT(run.err, ContainsSubstring("has capacities, but nothing in the model reads 'vehicles.capacity'"));
}

}  // namespace seqcp::test::benchmark_files
