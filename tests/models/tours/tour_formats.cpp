#include "tests/catch.hpp"
#include "tests/models/tours/tour_loading.hpp"

namespace seqcp::test::tours {
namespace {

const std::string square =
    "NAME: square\nTYPE: TSP (a remark)\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\n"
    "NODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 3\n4 4 0\n";
const std::string ordering =
    "TYPE: SOP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n4\n"
    "0 1 5 1000000\n-1 0 -1 7\n-1 6 0 1\n-1 -1 -1 0\nEOF\n";
const std::string windows = "# by us\n3\n0 1 2\n3.5 10 4\n5 6 10\n0 50\n8 9\n0 20\n# Sum of service times: 2\n";

std::vector<int> route_of(const Loaded& loaded, const std::string& text, PlanUse use = PlanUse::check,
                          std::vector<std::string>* warnings = nullptr) {
  return loaded.read(Scratch().write("plan.tour", text), use, warnings).routes[0][0];
}

std::string tour(const std::string& nodes) { return "TYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n" + nodes + "\n-1\n"; }

std::string best_sol(const Loaded& loaded) {
  const Result result = loaded.solved(true);
  return loaded.sol.write(loaded.instance, result.plan.value(), result.evaluation);
}

TEST_CASE("a tour is written in CVRPLIB's form, without its ends, and reads back", "[tours]") {
  const Loaded sop = on_text("sop", ordering);
  CHECK(best_sol(sop) == "Route #1: 2 1\nCost 18\n");
  CHECK(route_of(sop, best_sol(sop)) == std::vector{2, 1});
  CHECK(best_sol(on_text("sop", replaced(ordering, "\n4\n", "\n"))) == best_sol(sop));
  const Loaded tsptw = on_text("tsptw", windows);
  CHECK(best_sol(tsptw) == "Route #1: 1 2\nCost 10\n");
  CHECK(route_of(tsptw, best_sol(tsptw)) == std::vector{1, 2});
  CHECK(tsptw.instance.matrices[0](1, 0) == 3.5);
  CHECK(tsptw.instance.matrices[0](1, 1) == 0);
  CHECK(best_sol(on_text("tsptw", "2\n0 3\n4 0\n0 9\n0 9\n")) == "Route #1: 1\nCost 7\n");
  CHECK(best_sol(on_text("tsp", square)).ends_with("Cost 14\n"));
}

TEST_CASE("a TSPLIB tour may start anywhere, but a path only at its start", "[tours]") {
  const Loaded tsp = on_text("tsp", square);
  CHECK(route_of(tsp, tour("3 4\n1 02")) == std::vector{1, 2, 3});
  CHECK(route_of(tsp, tour("1 2 2 4 -1")) == std::vector{1, 1, 3});
  CHECK_THROWS_AS(route_of(tsp, tour("2 3 4")), BrokenPlan);
  CHECK_THROWS_WITH(route_of(tsp, tour("1 2 5")), ContainsSubstring("plan.tour:4:5: the data has no node 5"));
  CHECK_THROWS_WITH(route_of(tsp, tour("1 2 -1 3 4")), ContainsSubstring("plan.tour:4:5: the file must hold one tour"));
  std::vector<std::string> warnings;
  CHECK(route_of(tsp, tour("2 5 2 3"), PlanUse::initial, &warnings) == std::vector{1, 2});
  CHECK(warnings.size() == 2);

  const Loaded sop = on_text("sop", ordering);
  CHECK(route_of(sop, tour("1 3 2 4")) == std::vector{2, 1});
  CHECK_THROWS_WITH(route_of(sop, tour("4 1 3 2")), ContainsSubstring("the tour does not start at node 1"));
  CHECK_THROWS_WITH(route_of(sop, tour("1 3 4 2")), ContainsSubstring("the tour does not end at node 4"));
}

TEST_CASE("a list of TSPTW tours gives the line of the data's file", "[tours]") {
  const Loaded tsptw = on_text("tsptw", windows);
  const std::string list = "# Instance Cost CV Permutation\nother.txt 9 0 1 2\ncase.txt 11.5 0 2 1 # Found by us\n";
  CHECK(route_of(tsptw, list) == std::vector{2, 1});
  CHECK_THROWS_WITH(route_of(tsptw, replaced(list, "case", "third")), ContainsSubstring("has no tour for case.txt"));
  CHECK_THROWS_WITH(route_of(tsptw, replaced(list, "other", "case")),
                    ContainsSubstring(":3:1: case.txt is listed twice"));
  CHECK_THROWS_WITH(route_of(tsptw, "case.txt 9\n"), ContainsSubstring(":1:10: expected a line 'file cost"));
}

TEST_CASE("a damaged TSP, SOP or TSPTW file is refused with its place", "[tours]") {
  const auto refuses = [](const std::string& model, const std::string& text, const std::string& message) {
    CHECK_THROWS_WITH(on_text(model, text), ContainsSubstring(message));
  };
  refuses("tsp", square + "EDGE_DATA_SECTION\n1 2\n-1\n", ":10:1: 'EDGE_DATA_SECTION' is not a keyword");
  refuses("tsp", replaced(square, "4 4 0\n", ""), ":5:1: DIMENSION is 4, but the section has 3 lines");
  refuses("tsp", ordering, "the model has no table 'precedences'; use the model sop");

  refuses("sop", replaced(ordering, "\n4\n", "\n5\n"), "has 16 weights, but the section has 17");
  refuses("sop", replaced(ordering, " 1000000", ""),
          ":5:1: FULL_MATRIX of DIMENSION 4 has 16 weights, but the section");
  refuses("sop", replaced(ordering, "FULL_MATRIX", "UPPER_ROW"), ":5:1: UPPER_ROW of DIMENSION 4 has 6 weights");
  refuses("sop", replaced(ordering, "-1 6", "-2 6"), ":9:1: a weight other than -1 must not be negative");
  refuses("sop", replaced(ordering, "6 0", "6 -1"), ":9:6: node 3 cannot come before itself");
  refuses("sop", replaced(ordering, "0 1 5", "0 -1 5"), "nothing can come before the start or after the end");
  refuses("sop", replaced(ordering, "-1 7", "-1 -1"), "case.txt:8");

  refuses("tsptw", replaced(windows, "0 20\n", ""), ":2:1: the matrix and windows of 3 nodes are 15 numbers, but the");
  refuses("tsptw", replaced(windows, "\n3\n", "\n2000000000\n"), ":2:1: the matrix and windows of 2000000000 nodes");
  refuses("tsptw", replaced(windows, "\n3\n", "\n0\n"), ":2:1: the number of nodes must be at least 2");
  refuses("tsptw", replaced(windows, "3.5", "3,5"), ":4:1: a travel time must be a number");
  refuses("tsptw", replaced(windows, "3.5", "-3"), ":4:1: a travel time must not be negative");
  refuses("tsptw", replaced(windows, "8 9", "9 8"), ":7:3: the window of node 1 closes before it opens");
}

}  // namespace
}  // namespace seqcp::test::tours
