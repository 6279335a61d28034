#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "cp/formula/formulas.hpp"

namespace seqcp::compiler {

/// A change to a reservoir.
struct Event {
  double time;
  double amount;
};

/// Keeps a reservoir's events in order of time. A trial insertion shifts few of them, so each reading starts from the
/// order of the last. The result does not depend on that.
class Ledger {
 public:
  /// `read` gives the event of each index below `count`. Absent ones are left out. Valid until the next call.
  template <class Read>
  std::span<const Event> in_order(std::size_t count, Read read) {
    if (entries_.size() != count) {
      entries_.resize(count);
      for (std::size_t index = 0; index < count; ++index) entries_[index].index = index;
    }
    // An absent event keeps its place, as it mostly comes back near it.
    for (Entry& entry : entries_) {
      const Event event = read(entry.index);
      entry.event = is_absent(event.time) ? Event{entry.event.time, absent} : event;
    }
    sort();
    events_.resize(count);
    std::size_t present = 0;
    for (const Entry& entry : entries_) {
      events_[present] = entry.event;
      present += is_absent(entry.event.amount) ? 0 : 1;
    }
    return std::span(events_).first(present);
  }

 private:
  struct Entry {
    Event event;
    std::size_t index;
  };

  static bool earlier(const Entry& a, const Entry& b) {
    return a.event.time < b.event.time || (a.event.time == b.event.time && a.index < b.index);
  }

  /// By insertion, until that has cost as much as sorting afresh would.
  void sort() {
    constexpr std::size_t most_shifts_an_entry = 24;
    std::size_t shifts = 0;
    for (std::size_t sorted = 1; sorted < entries_.size(); ++sorted) {
      if (!earlier(entries_[sorted], entries_[sorted - 1])) continue;
      if (shifts > most_shifts_an_entry * entries_.size()) return std::sort(entries_.begin(), entries_.end(), earlier);
      const Entry entry = entries_[sorted];
      std::size_t place = sorted;
      for (; place > 0 && earlier(entry, entries_[place - 1]); --place) entries_[place] = entries_[place - 1];
      entries_[place] = entry;
      shifts += sorted - place;
    }
  }

  std::vector<Entry> entries_;
  std::vector<Event> events_;
};

/// Calls `visit` with each event and what all up to its time add up to. Those at one time count together. Here and
/// below, the events are in order of time.
template <class Visit>
void each_level(std::span<const Event> events, Visit visit) {
  double level = 0;
  auto counted = events.begin();
  for (const Event& event : events) {
    for (; counted != events.end() && counted->time <= event.time + tolerance; ++counted) level += counted->amount;
    visit(event, level);
  }
}

/// The least that the events add up to at any moment, or 0.
inline double lowest_level(std::span<const Event> events) {
  double lowest = 0;
  each_level(events, [&](const Event& /*event*/, double level) { lowest = std::min(lowest, level); });
  return lowest;
}

/// How far the events are from staying at or above the floor; 0 if they do. It adds the losses that are not covered to
/// the deepest dip, so that it falls with each one that is mended.
inline double overdraft(std::span<const Event> events, double floor) {
  double lowest = 0;
  double uncovered = std::max(0.0, floor);
  each_level(events, [&](const Event& event, double level) {
    lowest = std::min(lowest, level);
    if (level < floor) uncovered += std::min(floor - level, std::max(0.0, -event.amount));
  });
  return floor <= lowest + tolerance ? 0 : std::min(floor - lowest + uncovered, 1e12);
}

}  // namespace seqcp::compiler
