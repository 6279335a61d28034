#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace seqcp {

/// For each visit, the gaps that it may not enter. A gap is named by the node ahead of it. A visit gets its row of
/// bits with its first ban, so a domain without bans costs nothing to copy.
class GapBans {
 public:
  GapBans(int visits, int nodes) : words_((nodes + 63) / 64), rows_(visits, no_row) {}

  bool empty() const { return owners_.empty(); }
  bool any(int visit) const { return rows_[visit] != no_row; }
  bool banned(int after, int visit) const {
    return any(visit) && (bits_[rows_[visit] + after / 64] >> (after % 64) & 1U) != 0;
  }
  int count(int visit) const {
    int total = 0;
    for (int word = 0; any(visit) && word < words_; ++word) total += std::popcount(bits_[rows_[visit] + word]);
    return total;
  }

  void ban(int after, int visit) {
    if (!any(visit)) {
      rows_[visit] = static_cast<int>(bits_.size());
      bits_.resize(bits_.size() + words_);
      owners_.push_back(visit);
    }
    bits_[rows_[visit] + after / 64] |= std::uint64_t{1} << (after % 64);
  }
  void lift(int after, int visit) {
    if (any(visit)) bits_[rows_[visit] + after / 64] &= ~(std::uint64_t{1} << (after % 64));
  }
  void clear() {
    for (const int visit : owners_) rows_[visit] = no_row;
    owners_.clear();
    bits_.clear();
  }

 private:
  static constexpr int no_row = -1;

  int words_;
  std::vector<int> rows_;
  std::vector<int> owners_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace seqcp
