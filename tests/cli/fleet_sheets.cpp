// Sheets for `fleet` that are easily misread.

#include "tests/cli/program.hpp"

namespace seqcp::test {
namespace {

Run solve_sheets(int code, const std::string& stops, const std::string& vehicles, const std::string& parameter = "") {
  const Scratch folder;
  folder.write("stops.csv", stops);
  folder.write("vehicles.csv", vehicles);
  return run_program(code, {"solve", "fleet", folder.path(), "--moves", "50", "--quiet", "--param",
                            parameter.empty() ? "hour=60" : parameter});
}

TEST_CASE("a skill of two words is met only as a whole") {
  const std::string stops = "id,x,y,skills\ndepot,0,0,\na,10,0,class A\nb,20,0,\n";
  CHECK_THAT(solve_sheets(1, stops, "id,skills\nvan,class B;zone A\n").out, ContainsSubstring("Status: infeasible"));
  CHECK(solve_sheets(0, stops, "id,skills\nvan,class A;zone B\n").err == "");
}

TEST_CASE("a row that is called a depot, but is not taken as one, gets a warning") {
  const std::string name = GENERATE("Depot", "DÉPÔT", "Main depot", "Warehouse", "Lager 1", "Almacén");
  const std::string stops = "id,name,x,y\n1,Bakery,10,0\n2," + name + ",0,0\n3,Mill,20,0\n";
  CHECK_THAT(solve_sheets(0, stops, "id\nvan\n").err,
             ContainsSubstring("stops.csv:3: routes start from the first stop, '1', although stop '2' is called"));
  CHECK(solve_sheets(0, stops, "id,start\nvan,2\n").err == "");
  CHECK(solve_sheets(0, stops, "id\nvan\n", "home=2").err == "");
}

TEST_CASE("a second depot is told from a customer with such a name") {
  CHECK_THAT(solve_sheets(0, "id,x,y\ndepot,0,0\ndepot2,5,0\na,1,1\n", "id\nvan\n").err,
             ContainsSubstring("stop 'depot2' is called 'depot2', but is visited like any other"));
  CHECK(solve_sheets(0, "id,x,y,depot\ndepot,0,0,\ndepot2,5,0,no\n", "id\nvan\n").err == "");
  CHECK(solve_sheets(0, "id,name,x,y\n1,Warehouse,0,0\n2,Home Depot,5,0\n", "id\nvan\n").err == "");
}

TEST_CASE("hours written as numbers get a warning, unless they are the unit of time") {
  const std::string stops = "id,lat,lon,open,close,priority\ndepot,52.38,4.83,,,\na,52.37,4.88,9,17,1\n";
  const std::string vehicles = "id,max_shift\nvan,8\n";
  CHECK_THAT(solve_sheets(0, stops, vehicles).err,
             ContainsSubstring("'9' is read as minutes") && ContainsSubstring("for 8 hours, write 480"));
  CHECK(solve_sheets(0, stops, vehicles, "hour=1").err == "");
}

}  // namespace
}  // namespace seqcp::test
