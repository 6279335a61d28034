#include <cmath>

#include "search/accept/cycles.hpp"
#include "search/accept/thermostat.hpp"
#include "tests/catch.hpp"

namespace seqcp::test {

TEST_CASE("a search has as many cycles as its moves allow, and each runs to its end") {
  const auto [moves, expected] = GENERATE(table<int, int>({{5000, 1}, {13000, 1}, {22000, 3}}));
  Random random(1);
  Cycles cycles(10);
  int count = 1;
  for (int move = 0; move < moves; ++move) {
    const double before = cycles.progress();
    if (!cycles.advance(1.0 * move / moves, move, random)) continue;
    ++count;
    CHECK(before > 0.99);
    CHECK((cycles.progress() > 0.1 && cycles.progress() < 0.5));
  }
  CHECK(count == expected);
  CHECK(cycles.progress() > 0.99);
}

TEST_CASE("a search that may roam returns to its best plan only late, and only roams if it has many cycles") {
  const auto [moves, returns] = GENERATE(table<int, int>({{22000, 2}, {71000, 4}}));
  Random random(1);
  Cycles cycles(10, true);
  int count = 0;
  for (int move = 0; move < moves; ++move)
    count += cycles.advance(1.0 * move / moves, move, random) && cycles.starts_from_best() ? 1 : 0;
  CHECK(count == returns);
}

TEST_CASE("the thermostat accepts the same share of rises whatever their size") {
  const double size = GENERATE(0.03, 1.0);
  Random random(2);
  Thermostat thermostat;
  constexpr int moves = 100'000;
  int accepted = 0;
  for (int move = 0; move < moves; ++move) {
    const bool rose = size * random.fraction() < thermostat.draw_allowance(0.5, random);
    thermostat.observe(rose);
    accepted += move >= moves / 2 && rose ? 1 : 0;
  }
  CHECK(2.0 * accepted / moves == Approx(std::sqrt(0.25 * 0.005)).epsilon(0.1));
  CHECK(thermostat.draw_allowance(1, random) == 0);
}

}  // namespace seqcp::test
