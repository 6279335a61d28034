#include "search/accept/cycles.hpp"
#include "search/accept/thermostat.hpp"
#include "tests/catch.hpp"

namespace seqcp::test {
namespace {

struct CycleCounts {
  int begun = 0;
  int from_best = 0;
};

CycleCounts run_cycles(int moves, bool needs_diversity) {
  Random random(1);
  Cycles cycles(10, needs_diversity);
  CycleCounts counts;
  for (int move = 0; move < moves; ++move) {
    const double before = cycles.progress();
    if (!cycles.advance(1.0 * move / moves, move, random)) continue;
    ++counts.begun;
    counts.from_best += cycles.starts_from_best() ? 1 : 0;
    CHECK(before > 0.99);
    CHECK(cycles.progress() < 0.9);
  }
  CHECK(cycles.progress() > 0.99);
  return counts;
}

TEST_CASE("a longer search has more cycles, and each runs to its end and reheats the best plan") {
  CHECK(run_cycles(500, false).begun == 0);
  const CycleCounts many = run_cycles(400'000, false);
  CHECK(many.begun > run_cycles(100'000, false).begun);
  CHECK(many.from_best == many.begun);
}

TEST_CASE("a search that needs diversity returns to its best plan in only some of its cycles") {
  const CycleCounts counts = run_cycles(400'000, true);
  CHECK(counts.from_best > 0);
  CHECK(counts.from_best < counts.begun);
}

double share_accepted(double size, double progress) {
  Random random(2);
  Thermostat thermostat;
  constexpr int moves = 100'000;
  int accepted = 0;
  for (int move = 0; move < moves; ++move) {
    const bool rose = size * random.fraction() < thermostat.draw_allowance(progress, random);
    thermostat.observe(rose);
    accepted += move >= moves / 2 && rose ? 1 : 0;
  }
  return 2.0 * accepted / moves;
}

TEST_CASE("the thermostat accepts the same, falling share of rises whatever their size") {
  CHECK(share_accepted(1e-6, 0.5) == Approx(share_accepted(1, 0.5)).epsilon(0.1));
  CHECK(share_accepted(1, 0.2) > 2 * share_accepted(1, 0.7));
  CHECK(share_accepted(1, 1) == 0);
}

}  // namespace
}  // namespace seqcp::test
