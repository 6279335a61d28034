#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "propagators/timing/curve.hpp"

namespace seqcp {

/// The curves of legs whose duration depends on the clock. Each is derived on first use. It belongs to one thread.
class LegCurves {
 public:
  /// Appends a leg's knots, without the infinite one, and returns the last departure that they cover. The first knot
  /// is at the first. No arrival is sooner than the timetable's own.
  using Derive = std::function<double(int route, int from, int to, std::vector<Knot>& knots)>;

  /// Routes of one kind, and nodes of one kind, have the same curves. Kinds are numbered from 0.
  LegCurves(const std::vector<int>& route_kinds, std::vector<int> node_kinds, Derive derive);

  /// From now on, a curve waits for a later departure wherever that arrives sooner.
  void let_wait();
  /// Valid until the next call.
  Curve operator()(int route, int from, int to) {
    const std::uint64_t key = first_keys_[route] + node_kinds_[from] * kinds_ + node_kinds_[to];
    Slot& slot = slots_[shares_slots_ ? (key * 0x9E3779B97F4A7C15U >> 32) & (slots_.size() - 1) : key];
    if (slot.key != key) [[unlikely]] {
      fill(slot, key, route, from, to);
    }
    return Curve(&knots_[slot.first_knot]);
  }

 private:
  struct Slot {
    std::uint64_t key : 40 = (std::uint64_t{1} << 40) - 1;
    std::uint64_t first_knot : 24 = 0;
  };

  void fill(Slot& slot, std::uint64_t key, int route, int from, int to);
  void forget();

  std::vector<std::uint64_t> first_keys_;  // by route
  std::vector<int> node_kinds_;
  std::uint64_t kinds_;
  Derive derive_;
  bool shares_slots_ = false;
  bool waits_ = false;
  std::vector<Slot> slots_;
  std::vector<Knot> knots_;
  std::vector<Knot> fresh_;
};

}  // namespace seqcp
