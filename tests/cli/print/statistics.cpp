#include "cli/print/statistics.hpp"

#include <sstream>

#include "tests/catch.hpp"

namespace seqcp::cli {

TEST_CASE("advice on slow rules is printed under the table of shares") {
  Statistics statistics;
  statistics.rules = {{"seats", "route", 0.1},
                      {"fair", "formula", 0.62,
                       "It reads every route at once, so each trial insertion into one of them rereads it. Try one "
                       "rule for each route."},
                      {"late", "formula", 0.2, "It is slow. Try less."}};
  std::ostringstream out;
  print_statistics(statistics, out);
  CHECK(out.str().substr(out.str().find("  late ")) == R"(  late          formula  20.0%

  fair: It reads every route at once, so each trial insertion into one of them
    rereads it. Try one rule for each route.

  late: It is slow. Try less.
)");
}

}  // namespace seqcp::cli
