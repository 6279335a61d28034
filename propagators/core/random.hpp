#pragma once

#include <cstdint>
#include <random>
#include <span>
#include <utility>

namespace seqcp {

/// Draws that are the same with every standard library, which its distributions are not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// From 0 to `count` - 1.
  int below(std::size_t count) { return static_cast<int>((engine_() >> 32) * count >> 32); }
  int between(int low, int high) { return low + below(high - low + 1); }
  /// In (0, 1].
  double fraction() { return static_cast<double>((engine_() >> 11) + 1) * 0x1p-53; }
  bool chance(double probability) { return fraction() <= probability; }
  bool flip() { return chance(0.5); }

  template <class Range>
  auto pick(const Range& items) {
    return items[below(items.size())];
  }
  template <class Range>
  void shuffle(Range& items) {
    for (std::size_t count = items.size(); count > 1; --count) std::swap(items[count - 1], items[below(count)]);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace seqcp
