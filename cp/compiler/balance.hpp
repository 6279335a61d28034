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

struct Low {
  double level = 0;
  double time = absent;  // when it is first reached, if below 0
};

/// The least that the events add up to at any moment, or 0. Those at one time count together. Sorts the events.
inline Low lowest_level(std::vector<Event>& events) {
  std::ranges::sort(events, {}, &Event::time);
  Low lowest;
  double level = 0;
  auto counted = events.begin();
  for (const Event& event : events) {
    for (; counted != events.end() && counted->time <= event.time + tolerance; ++counted) level += counted->amount;
    if (level < lowest.level) lowest = {level, event.time};
  }
  return lowest;
}

}  // namespace seqcp::compiler
