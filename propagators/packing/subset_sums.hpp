#pragma once

#include <bit>
#include <cstdint>

namespace seqcp {

/// The totals that some sizes can add up to. It knows those below 64, and takes any higher one to be possible.
class SubsetSums {
 public:
  /// The totals with `size` added to each.
  SubsetSums plus(int size) const { return SubsetSums(size < known ? bits_ << size : 0); }
  SubsetSums& operator|=(SubsetSums other) {
    bits_ |= other.bits_;
    return *this;
  }
  /// An upper bound on the totals that fit in `room`, which is at least 0.
  int most_within(int room) const { return room < known ? room - std::countl_zero(bits_ << (known - 1 - room)) : room; }

  SubsetSums() = default;

 private:
  static constexpr int known = 64;

  explicit SubsetSums(std::uint64_t bits) : bits_(bits) {}

  std::uint64_t bits_ = 1;
};

}  // namespace seqcp
