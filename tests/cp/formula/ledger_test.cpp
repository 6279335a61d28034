#include <algorithm>
#include <utility>
#include <vector>

#include "cp/formula/balance.hpp"
#include "propagators/core/random.hpp"
#include "tests/catch.hpp"

namespace seqcp::compiler {

TEST_CASE("a ledger orders events as a stable sort does, whatever it read before") {
  Random random(1);
  Ledger ledger;
  std::vector<Event> events;
  const auto draw = [&] {
    return Event{random.chance(0.1) ? absent : random.below(60), random.chance(0.1) ? absent : random.between(-9, 9)};
  };
  for (int reading = 0; reading < 120; ++reading) {
    CAPTURE(reading);
    if (reading % 20 == 0) events.resize(reading == 0 ? 0 : random.between(1, 400));
    // A few changes are sorted by insertion, and many afresh.
    const double share = reading % 5 == 0 ? 1 : 0.03;
    for (Event& event : events) event = random.chance(share) ? draw() : event;

    using Pair = std::pair<double, double>;
    std::vector<Pair> expected;
    for (const Event& event : events) {
      if (!is_absent(event.time) && !is_absent(event.amount)) expected.emplace_back(event.time, event.amount);
    }
    std::stable_sort(expected.begin(), expected.end(), [](Pair a, Pair b) { return a.first < b.first; });
    std::vector<Pair> found;
    for (const Event& event : ledger.in_order(events.size(), [&](std::size_t index) { return events[index]; }))
      found.emplace_back(event.time, event.amount);
    REQUIRE(found == expected);
  }
}

}  // namespace seqcp::compiler
