#include "models/formats/tours/tsplib.hpp"

#include <fmt/format.h>

#include "cp/data/bind/instantiate.hpp"
#include "models/files.hpp"
#include "models/formats/tours/tsplib_nodes.hpp"
#include "models/load.hpp"
#include "tests/catch.hpp"
#include "tests/files.hpp"

namespace seqcp::test {
namespace {

const std::string points =
    "NAME : small\nTYPE : SCPPA\nCOMMENT : by: us\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : CEIL_2D\n"
    "NODE_COORD_SECTION\n1 0 0\n03 1e1 0\n2 3 3\n"
    "REQUEST_SECTION\n7 1 3\n4 3 2\n"
    "DEPOT_SECTION\n2\n-1\nEOF\n";

std::string weights(const std::string& format, const std::string& numbers) {
  return replaced(points, "CEIL_2D\nNODE_COORD_SECTION\n1 0 0\n03 1e1 0\n2 3 3",
                  fmt::format("EXPLICIT\nEDGE_WEIGHT_FORMAT: {}\nEDGE_WEIGHT_SECTION\n{}", format, numbers));
}

Instance read_text(const std::string& text, const ReadOptions& options = {}) {
  return instantiate(load_model("scppa").check(), load_data({Scratch().write("case.txt", text)}, options));
}

std::vector<double> cells(const Instance& instance) {
  std::vector<double> all(9);
  for (int cell = 0; cell < 9; ++cell) all[cell] = instance.matrices[0](cell / 3, cell % 3);
  return all;
}

TEST_CASE("an SCPPA file gives sites, requests and a vehicle under its own numbers") {
  const Instance instance = read_text(points);
  CHECK(instance.tables[0].ids == std::vector<std::string>{"1", "2", "3"});
  CHECK(instance.tables[0].columns[0].values == std::vector<double>{0, 3, 10});
  CHECK(instance.tables[1].ids == std::vector<std::string>{"7", "4"});
  CHECK(instance.tables[1].columns[0].values == std::vector<double>{0, 2});
  CHECK(instance.tables[1].columns[1].values == std::vector<double>{2, 1});
  CHECK(instance.tables[2].columns[0].values == std::vector<double>{1});
  CHECK(cells(instance) == std::vector<double>{0, 5, 10, 5, 0, 8, 10, 8, 0});
}

TEST_CASE("distances round as the TSPLIB file says, unless the user says otherwise") {
  const auto distance = [](const std::string& type, std::optional<Distances> rule = {}) {
    return read_text(replaced(points, "CEIL_2D", type), {rule}).matrices[0](0, 1);
  };
  CHECK(distance("EUC_2D") == 4);
  CHECK(distance("ATT") == 2);
  CHECK(distance("GEO") == 473);
  CHECK(distance("EUC_2D", Distances::exact) == Approx(4.242641));
  CHECK(distance("CEIL_2D", Distances::nearest) == 4);
  CHECK(distance("ATT", Distances::dimacs) == 1.3);
  CHECK(distance("GEO", Distances::nearest) == 472);
}

TEST_CASE("each layout of TSPLIB weights gives its matrix, with a diagonal of 0") {
  const std::vector<double> symmetric{0, 1, 2, 1, 0, 3, 2, 3, 0};
  CHECK(cells(read_text(weights("UPPER_ROW", "1 2\n3"))) == symmetric);
  CHECK(cells(read_text(weights("LOWER_ROW", "1 2 3"))) == symmetric);
  CHECK(cells(read_text(weights("UPPER_DIAG_ROW", "0 1 2 0\n3 0"))) == symmetric);
  CHECK(cells(read_text(weights("LOWER_DIAG_ROW", "0 1 0 2 3 0"))) == symmetric);
  CHECK(cells(read_text(weights("FULL_MATRIX", "9999 1 2 3 9999\n4 5 6 0"))) ==
        std::vector<double>{0, 1, 2, 3, 0, 4, 5, 6, 0});
}

TEST_CASE("a damaged SCPPA file is refused with its place") {
  const auto refuses = [](const std::string& text, const std::string& message) {
    CHECK_THROWS_WITH(read_text(text), ContainsSubstring(message));
  };
  refuses(replaced(points, "DIMENSION: 3\n", ""), "case.txt: the file has no DIMENSION");
  refuses(replaced(points, "DIMENSION: 3", "DIMENSION:"), "case.txt:4:1: DIMENSION has no value");
  refuses(replaced(points, "DIMENSION: 3", "DIMENSION: 0"), "DIMENSION must be at least 1");
  refuses(replaced(points, "DIMENSION: 3", "DIMENSION: 2000000000"), ":6:1: DIMENSION is 2000000000, but the section");
  refuses(replaced(points, "NAME", "DIMENSION"), ":4:1: DIMENSION is given twice, first on line 1");
  refuses(replaced(points, "NAME", "CAPACITY"), ":1:1: 'CAPACITY' is not a keyword");
  refuses(replaced(points, "NODE_COORD_SECTION\n", ""), ":6:1: expected a keyword, but found '1'");
  refuses(replaced(points, "CEIL_2D", "EUC_4D"), ":5:20: EDGE_WEIGHT_TYPE must be one of EXPLICIT, EUC_2D");
  refuses(replaced(points, "CEIL_2D", "SPECIAL"), ":5:20: SPECIAL distances follow a formula that is not in the file");
  refuses(replaced(points, "CEIL_2D", "EUC_3D"), "expected 4 fields");
  refuses(replaced(points, "2 3 3", "1 3 3"), ":9:1: node 1 is given twice");
  refuses(replaced(points, "2 3 3", "2 3"), ":9:3: expected 3 fields");
  refuses(replaced(points, "2 3 3", "2 3 nan"), ":9:5: y must be a number");
  refuses(replaced(points, "7 1 3", "7 1 4"), ":11:5: the destination must be a node from 1 to 3, not 4");
  refuses(replaced(points, "7 1 3", "7 3 3"), ":11:5: a request's destination must differ");
  refuses(replaced(points, "7 1 3", "0 1 3"), ":11:1: a request's id must be at least 1");
  refuses(replaced(points, "7 1 3", "4 1 3"), "has the id '4' twice, first on line 11");
  refuses(replaced(points, "2\n-1", "2 3\n-1"), ":13:1: expected one depot, but the section has 2");
  refuses(points.substr(0, points.find("4 3 2")), "the file has no DEPOT_SECTION");
  refuses(weights("UPPER_ROW", "1 2"), ":7:1: UPPER_ROW of DIMENSION 3 has 3 weights, but the section has 2");
  refuses(weights("UPPER_ROW", "1 -2 3"), ":8:3: a weight must not be negative");
  refuses(weights("DIAGONAL", "1 2 3"), ":6:21: EDGE_WEIGHT_FORMAT must be one of");
  refuses(replaced(weights("UPPER_ROW", "1 2 3"), "EXPLICIT", "EUC_2D"), "must be EXPLICIT");
}

TEST_CASE("TSPLIB's optimal tours have their published lengths", "[instances]") {
  const auto folder = public_instances("tsplib");
  if (!folder) return;
  const auto [name, optimum] = GENERATE(std::pair("pcb442", 50778), std::pair("pr1002", 259045),
                                        std::pair("att48", 10628), std::pair("gr666", 294358),
                                        std::pair("bays29", 2020), std::pair("bayg29", 1610), std::pair("gr120", 6942));
  const std::string stem = (*folder / "tsp" / name).string();
  Data data;
  read_tsplib_nodes(TsplibFile(read_source(stem + ".tsp"), {}), "sites", {}, data);
  const std::string model = "table sites(x: real, y: real)\nmatrix travel[sites, sites] = euclidean(sites.x, sites.y)";
  const Instance instance = instantiate(parse_model({"tour.seq", model}).check(), data);
  const std::vector<int> tour =
      TsplibFile(read_source(stem + ".opt.tour"), {"TOUR_SECTION"}).node_list("TOUR_SECTION", "a stop");
  double length = 0;
  for (std::size_t i = 0; i < tour.size(); ++i)
    length += instance.matrices[0](tour[i] - 1, tour[(i + 1) % tour.size()] - 1);
  CHECK(length == optimum);
}

}  // namespace
}  // namespace seqcp::test
