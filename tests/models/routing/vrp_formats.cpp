#include <algorithm>

#include "cp/solver/solve.hpp"
#include "models/formats/routing/free_fleet.hpp"
#include "tests/catch.hpp"
#include "tests/models/routing/vrp_instance.hpp"
#include "tests/models/routing/vrp_statement.hpp"

namespace seqcp::test::vrp {
namespace {

using Values = std::vector<double>;

const std::string cvrplib =
    "NAME : \tsmall\t\r\nCOMMENT : \"by: us\"\r\nTYPE : \tCVRP\t\r\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : EUC_2D\n"
    "CAPACITY : 10\nDISTANCE : 50.0\nSERVICE_TIME : 2\n"
    "NODE_COORD_SECTION\n1 0 0\n2 3 3\n3 10 0\n"
    "DEMAND_SECTION\n1 0\n3 5\n2 4\n"
    "DEPOT_SECTION\n\t1\t\n\t-1\t\nEOF\n";

const std::string with_windows = replaced(replaced(cvrplib, "CVRP", "VRPTW"), "DEPOT_SECTION",
                                          "TIME_WINDOW_SECTION\n1 0 90\n2 5 20\n3 6 30\nVEHICLES : 7\nDEPOT_SECTION");

const std::string solomon =
    "small\r\n\r\nVEHICLE\r\nNUMBER     CAPACITY\r\n  7         10\r\n\r\nCUSTOMER\r\nCUST NO.  XCOORD.\r\n \r\n"
    "0 0 0 0 0 90 0 \r\n1 3 3 4 5 20 2\r\n2 10 0 5 6 30 2\r\n";

const std::string li_lim = "7\t10\t0\r\n0 0 0 0 0 90 0 0 0\r\n1 3 3 -4 5 20 2 2 0\r\n2 10 0 4 6 30 2 0 1\r\n";

Values column(const Instance& instance, const std::string& table, const std::string& name) {
  const auto position = [](const auto& declarations, const std::string& wanted) {
    const auto is_wanted = [&](const auto& declaration) { return declaration.name == wanted; };
    return std::find_if(declarations.begin(), declarations.end(), is_wanted) - declarations.begin();
  };
  const auto index = position(instance.program->tables, table);
  return instance.tables.at(index).columns.at(position(instance.program->tables.at(index).columns, name)).values;
}

void refuses(const std::string& model, const std::string& text, const std::string& message) {
  CHECK_THROWS_WITH(on_text(model, text), ContainsSubstring(message));
}

TEST_CASE("a CVRPLIB file gives stops and vehicles under its own numbers", "[vrp]") {
  const Instance instance = on_text("cvrp", cvrplib);
  CHECK(instance.tables[0].ids == std::vector<std::string>{"1", "2", "3"});
  CHECK(column(instance, "stops", "demand") == Values{0, 4, 5});
  CHECK(column(instance, "stops", "service") == Values{0, 2, 2});
  CHECK(column(instance, "vehicles", "capacity") == Values{10, 10});
  CHECK(column(instance, "vehicles", "max_length") == Values{50, 50});

  const std::string own_times = replaced(cvrplib, "SERVICE_TIME : 2", "SERVICE_TIME_SECTION\n1 0\n2 8\n3 9");
  CHECK(column(on_text("cvrp", own_times), "stops", "service") == Values{0, 8, 9});
  const Instance last_depot = on_text("cvrp", replaced(replaced(cvrplib, "3 5", "3 0"), "\t1\t", "3"));
  CHECK(column(last_depot, "vehicles", "depot") == Values{2, 2});
  CHECK(column(last_depot, "stops", "service") == Values{2, 2, 0});
}

TEST_CASE("the three formats with windows give the same stops and vehicles", "[vrp]") {
  const std::string text = GENERATE(with_windows, solomon, li_lim);
  const Instance instance = on_text(text == li_lim ? "pdptw" : "vrptw", text);
  CHECK(column(instance, "stops", "x") == Values{0, 3, 10});
  CHECK(column(instance, "stops", "open") == Values{0, 5, 6});
  CHECK(column(instance, "stops", "close") == Values{90, 20, 30});
  CHECK(column(instance, "stops", "service") == Values{0, 2, 2});
  CHECK(column(instance, "vehicles", "capacity") == Values(7, 10));
}

TEST_CASE("a request of Li and Lim has its pickup's id, which may be above its delivery's", "[vrp]") {
  const Instance instance = on_text("pdptw", li_lim);
  CHECK(instance.tables[1].ids == std::vector<std::string>{"2"});
  CHECK(column(instance, "requests", "drop") == Values{1});
  CHECK(column(instance, "requests", "amount") == Values{4});
}

TEST_CASE("each routing file has its own distances, unless the user says otherwise", "[vrp]") {
  const auto distance = [](const std::string& text, std::optional<Distances> rule = {}) {
    return on_text(text == li_lim ? "pdptw" : "vrptw", text, rule).matrices[0](0, 1);
  };
  CHECK(distance(cvrplib) == 4);
  CHECK(distance(with_windows) == 4);
  CHECK(distance(solomon) == Approx(4.242641));
  CHECK(distance(li_lim) == Approx(4.242641));
  CHECK(distance(cvrplib, Distances::exact) == Approx(4.242641));
  CHECK(distance(solomon, Distances::dimacs) == 4.2);
  CHECK(distance(li_lim, Distances::nearest) == 4);
  CHECK(distance(replaced(cvrplib, "EUC_2D", "EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n7 8 9")) ==
        7);
}

TEST_CASE("a model that would ignore a part of a routing file is refused", "[vrp]") {
  refuses("cvrp", solomon, "has time windows, but the model has no column 'stops.close'; use the model vrptw");
  refuses("cvrp", with_windows, "use the model vrptw");
  refuses("vrptw", li_lim, "use the model pdptw");
  refuses("pdptw", cvrplib, "use the model cvrp");
}

TEST_CASE("a damaged CVRPLIB file is refused with its place", "[vrp]") {
  const auto damaged = [](const std::string& from, const std::string& to, const std::string& message) {
    refuses("vrptw", replaced(with_windows, from, to), message);
  };
  damaged("CAPACITY : 10\n", "", "case.txt: the file has no CAPACITY");
  damaged("CAPACITY : 10", "CAPACITY : -1", ":6:12: CAPACITY must not be negative");
  damaged("50.0", "far", ":7:12: DISTANCE must be a number");
  damaged("SERVICE_TIME", "PRIZE", ":8:1: 'PRIZE' is not a keyword");
  damaged("EOF", "SERVICE_TIME_SECTION", ":8:16: the file has a SERVICE_TIME_SECTION as well");
  damaged("3 5\n", "", ":13:1: DIMENSION is 3, but the section has 2 lines");
  damaged("3 5\n", "2 5\n", ":16:1: node 2 is given twice");
  damaged("3 5\n", "4 5\n", ":15:1: the id must be a node from 1 to 3");
  damaged("3 5\n", "3 -5\n", ":15:3: the demand must not be negative");
  damaged("3 5\n", "3 5 5\n", ":15:5: expected 2 fields");
  damaged("1 0\n3", "1 1\n3", ":14:3: the depot's demand must be 0");
  damaged("2 5 20", "2 25 20", ":19:6: the window closes at 20 but opens at 25");
  damaged("VEHICLES : 7", "VEHICLES : 0", ":21:12: the number of vehicles must be from 1");
  damaged("\t1\t", "1 2", ":22:1: expected one depot, but the section has 2");
  refuses("vrptw", replaced(cvrplib, "CVRP", "VRPTW"), "the file has no TIME_WINDOW_SECTION");
}

TEST_CASE("a damaged Solomon file is refused with its place", "[vrp]") {
  const auto damaged = [](const std::string& from, const std::string& to, const std::string& message) {
    refuses("vrptw", replaced(solomon, from, to), message);
  };
  damaged("VEHICLE", "FLEET", ":3:1: expected the line 'VEHICLE'");
  damaged("  7 ", "", ":5:9: expected 2 fields");
  damaged("  7 ", "1e9", ":5:1: the number of vehicles must be from 1");
  damaged("CUSTOMER\r\n", "", ":7:1: expected the line 'CUSTOMER'");
  damaged("1 3 3 4", "3 3 3 4", ":11:1: expected node 1, but found node 3");
  damaged("1 3 3 4", "1 3 3 -4", ":11:7: the demand must not be negative");
  damaged("0 0 0 0", "0 0 0 1", ":10:7: the depot's demand must be 0");
  damaged("6 30 2", "6 30", ":12:12: expected 7 fields");
  damaged("6 30 2", "6 30 -2", ":12:15: the service time must not be negative");
  for (const char* end : {"NUMBER", "  7", "CUSTOMER", "CUST NO", "0 0 0"}) {
    refuses("vrptw", solomon.substr(0, solomon.find(end)), "the file ends before");
  }
}

TEST_CASE("a damaged Li and Lim file is refused with its place", "[vrp]") {
  const auto damaged = [](const std::string& from, const std::string& to, const std::string& message) {
    refuses("pdptw", replaced(li_lim, from, to), message);
  };
  damaged("\t0\r", "\r", ":1:3: expected 3 fields");
  damaged("90 0 0 0", "90 0 0", ":2:16: expected 9 fields");
  damaged("90 0 0 0", "90 0 0 1", ":2:16: the depot must name no pickup or delivery");
  damaged("2 2 0", "2 0 0", ":3:17: a stop must name either its pickup or its delivery");
  damaged("2 0 1", "2 0 2", ":3:17: node 2 does not name node 1 in return");
  damaged("-4", "-3", ":3:7: node 1 delivers what node 2 picks up, so its demand must be -4");
  damaged("0 4 6", "0 -4 6", ":4:8: a pickup's demand must not be negative");
  refuses("pdptw", li_lim.substr(0, li_lim.find("2 10")), ":3:17: the pickup is node 2, but the file ends at node 1");
}

TEST_CASE("a free fleet has the vehicles of a greedy plan and some to spare", "[vrp]") {
  const auto declared = [](int customers, double demand, std::optional<double> max_length = {}) {
    return vehicles_to_declare({0, 100, Values(customers + 1, demand), Values(customers + 1, 1), max_length,
                                [](int /*from*/, int /*to*/) { return 1.0; }});
  };
  CHECK(declared(0, 1) == 1);
  CHECK(declared(24, 1) == 24);
  CHECK(declared(100, 4) == 4 + 4);
  CHECK(declared(100, 34) == 50 + 10);
  CHECK(declared(3000, 10) == 300 + 30);
  CHECK(declared(100, 51) == 100);
  CHECK(declared(100, 0, 5) == 50 + 10);
  CHECK(declared(100, 34, 99) == 50 + 10);
  CHECK(declared(100, 0, 2) == 100);
}

TEST_CASE("a free fleet is enough where length, not weight, asks for the vehicles", "[vrp]") {
  Problem problem = random_problem(Kind::length, 70, GENERATE(1U, 2U, 3U));
  problem.capacity = 1000;
  problem.max_length = 35;
  const Instance instance = on_text("cvrp", file_of(problem));
  CHECK(instance.families[0].routes() < 70);
  SolveOptions options;
  options.moves = 300;
  CHECK(solve(instance, options).solved());
}

}  // namespace
}  // namespace seqcp::test::vrp
