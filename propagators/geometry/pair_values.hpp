#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

namespace seqcp {

/// A number for each ordered pair of indices, worked out when it is read. Immutable, so threads may share it.
class PairValues {
 public:
  /// The pairs of one index with some others: a part of a row or of a column.
  struct Batch {
    int fixed = 0;
    bool fixed_is_from = true;
    std::span<const int> others;
  };
  /// NaN if nothing is known, or if some value may be NaN.
  struct Bounds {
    double low = std::numeric_limits<double>::quiet_NaN();
    double high = std::numeric_limits<double>::quiet_NaN();

    bool known() const { return !std::isunordered(low, high); }
  };
  /// Small enough that the intermediate results of a formula stay in the cache.
  static constexpr std::size_t batch_size = 256;

  PairValues() = default;
  PairValues(const PairValues&) = delete;
  PairValues& operator=(const PairValues&) = delete;
  virtual ~PairValues() = default;

  virtual double at(int from, int to) const = 0;
  /// Takes at most `batch_size` pairs. For each, it is several times quicker than `at`.
  virtual void read_batch(const Batch& batch, double* values) const = 0;
  /// No value lies outside these. They need not be tight.
  virtual Bounds bounds() const = 0;
  /// True only if all values are the same; it may fail to see that.
  virtual bool equals(const PairValues& other) const { return this == &other; }
  /// Whether some value comes from a function of unknown cost.
  virtual bool is_opaque() const { return false; }

  /// Takes any number of pairs.
  void read(const Batch& pairs, double* values) const {
    for (std::size_t first = 0; first < pairs.others.size(); first += batch_size) {
      const std::size_t count = std::min(batch_size, pairs.others.size() - first);
      read_batch({pairs.fixed, pairs.fixed_is_from, pairs.others.subspan(first, count)}, values + first);
    }
  }
};

}  // namespace seqcp
