// `Distances::ceiling`, as docs/cpp-api.md promises it.

#include <seqcp/seqcp.hpp>

#include "tests/catch.hpp"

TEST_CASE("data may have `euclidean` rounded upwards") {
  seqcp::Data data;
  data.tables.push_back({.name = "stops", .columns = {"id", "x", "y"}, .rows = {{"a", 0.0, 0.0}, {"b", 1.0, 1.0}}});
  data.tables.push_back({.name = "vehicles", .columns = {"depot"}, .rows = {{std::string("a")}}});
  data.distances = seqcp::Distances::ceiling;
  seqcp::SolveOptions options;
  options.exact = true;
  CHECK(seqcp::solve(seqcp::instantiate(seqcp::load_model("tsp").check(), data), options).evaluation.objective == 4);
}
