#include "tests/cli/program.hpp"

namespace seqcp::test {
namespace {

/// In its second instance, each item fills a bin.
const std::string bins =
    "1 PROBLEM CLASS\n1\n1 1\n9 9\n8 8\n\n"
    "1 PROBLEM CLASS\n2\n2 2\n2 3\n2 3\n2 3\n";

TEST_CASE("--instance picks the instance, and bins are printed without ends or stops") {
  const Scratch scratch;
  const std::string file = scratch.write("two.2bp", bins);
  const std::string plan = scratch.path("plan.json");
  const Run run = run_program(0, {"solve", "bin-packing", file, "--instance=2", "--moves=100", "--output", plan});
  CHECK_THAT(run.out, ContainsSubstring("order[2]: 1 of the items\n  id  x  y  turned\n") &&
                          ContainsSubstring("   0  0   false\n\nObjective 2\n") && !ContainsSubstring("start"));
  run_program(0, {"check", "bin-packing", file, "--instance=2", "--plan", plan});
  CHECK_THAT(run_program(2, {"solve", "bin-packing", file}).err, ContainsSubstring("choose one with --instance"));
  CHECK_THAT(run_program(2, {"solve", "bin-packing", file, "--instance=0"}).err, ContainsSubstring("integer from 1"));
}

TEST_CASE("a vehicle's items are printed under its route") {
  const Scratch scratch;
  scratch.write("stops.csv", "id,x,y\nyard,0,0\nshop,3,4\n");
  scratch.write("vehicles.csv", "id,depot,capacity,length,width\nvan,yard,1,4,2\n");
  scratch.write("items.csv", "id,stop,length,width\nsofa,shop,2,4\n");
  const Run run = run_program(0, {"solve", "2l-cvrp", scratch.path(), "--param=rotation=true", "--moves=100"});
  CHECK_THAT(run.out, ContainsSubstring("\n\n  items  x  y  turned\n  sofa   0  0    true\n\nObjective 10\n"));
}

}  // namespace
}  // namespace seqcp::test
