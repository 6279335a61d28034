// `Progress::left_out`, `Progress::priorities` and `priority_values`, as docs/cpp-api.md promises them.

#include <seqcp/seqcp.hpp>

#include "tests/catch.hpp"

TEST_CASE("progress and results have a value for each priority") {
  seqcp::Data data;
  data.tables.push_back(
      {.name = "stops",
       .columns = {"id", "x", "y", "close", "priority"},
       .rows = {{"depot", 0.0, 0.0, "", ""}, {"near", 3.0, 4.0, 99.0, 1.0}, {"far", 30.0, 40.0, 1.0, 2.0}}});
  data.tables.push_back({.name = "vehicles", .columns = {"id"}, .rows = {{std::string("van")}}});
  seqcp::Progress last;
  seqcp::SolveOptions options;
  options.exact = true;
  options.on_progress = [&](const seqcp::Progress& progress) { last = progress; };
  const seqcp::Result result = seqcp::solve(seqcp::instantiate(seqcp::load_model("fleet").check(), data), options);

  const std::vector<seqcp::PriorityValue> expected{{.priority = 1, .value = 2, .maximize = false},
                                                   {.priority = 0, .value = 10, .maximize = false}};
  CHECK(last.left_out == 1);
  CHECK(last.priorities == expected);
  CHECK(seqcp::priority_values(result.evaluation) == expected);
}
