#pragma once

#include <algorithm>
#include <vector>

#include "cp/compiler/formulas.hpp"

namespace seqcp::compiler {

/// A change to a reservoir.
struct Event {
  double time;
  double amount;
};

/// Sorts the events, and calls `visit` with each and what all up to its time add up to. Those at one time count
/// together.
template <class Visit>
void each_level(std::vector<Event>& events, Visit visit) {
  std::ranges::sort(events, {}, &Event::time);
  double level = 0;
  auto counted = events.begin();
  for (const Event& event : events) {
    for (; counted != events.end() && counted->time <= event.time + tolerance; ++counted) level += counted->amount;
    visit(event, level);
  }
}

/// The least that the events add up to at any moment, or 0.
inline double lowest_level(std::vector<Event>& events) {
  double lowest = 0;
  each_level(events, [&](const Event& /*event*/, double level) { lowest = std::min(lowest, level); });
  return lowest;
}

/// How much of the losses is not covered. Unlike the lowest level, this falls with each one that is mended.
inline double shortfall(std::vector<Event>& events, double floor) {
  double total = std::max(0.0, floor);
  each_level(events, [&](const Event& event, double level) {
    total += std::clamp(floor - level, 0.0, std::max(0.0, -event.amount));
  });
  return total;
}

}  // namespace seqcp::compiler
