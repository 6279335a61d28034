#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>
#include <vector>

namespace seqcp {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Costs closer than this count as equal.
inline constexpr double cost_epsilon = 1e-7;

/// A cost, or a change of cost, with one value for each level of the objective. Level 0 is the highest priority, and
/// levels are compared in order. A plain number stands for that value at level 0, and 0 at the others.
///
/// Most objectives have one level, so every operation does that case inline.
class Cost {
 public:
  Cost(double top = 0) : top_(top) {}
  Cost(const Cost& other) : top_(other.top_) {
    if (other.levels_ > 1) copy_lower_levels(other);
  }
  Cost& operator=(const Cost& other) {
    top_ = other.top_;
    if (levels_ > 1 || other.levels_ > 1) copy_lower_levels(other);
    return *this;
  }
  ~Cost() = default;

  static Cost zero(int levels) {
    Cost cost;
    if (levels > 1) cost.widen(levels);
    return cost;
  }

  int levels() const { return levels_; }
  double operator[](int level) const { return level == 0 ? top_ : level < levels_ ? lower()[level - 1] : 0; }
  /// The level must be one that it has.
  double& at(int level) { return level == 0 ? top_ : lower()[level - 1]; }
  /// The highest level whose value is not 0, or else the lowest level.
  int deciding_level() const {
    int level = 0;
    while (level + 1 < levels_ && (*this)[level] == 0) ++level;
    return level;
  }

  void add(const Cost& other, double factor = 1) {
    top_ += factor * other.top_;
    if (other.levels_ > 1) add_lower_levels(other, factor);
  }
  friend Cost operator+(const Cost& a, const Cost& b) {
    Cost sum = a;
    sum.add(b);
    return sum;
  }
  /// Above the lowest level, values that tie give exactly 0, so that rounding decides nothing.
  friend Cost operator-(const Cost& a, const Cost& b) {
    return a.levels_ + b.levels_ == 2 ? Cost(a.top_ - b.top_) : subtract_levels(a, b);
  }

  /// Above the lowest level, values that tie leave the decision to the next level.
  friend bool operator<(const Cost& a, const Cost& b) {
    return a.levels_ + b.levels_ == 2 ? a.top_ < b.top_ : is_less_by_levels(a, b);
  }
  friend bool operator==(const Cost& a, const Cost& b) { return !(a < b) && !(b < a); }

  /// Lower by `cost_epsilon` at the lowest level: what a cost must beat to count as an improvement.
  Cost less_epsilon() const {
    Cost cost = *this;
    cost.at(levels_ - 1) -= cost_epsilon;
    return cost;
  }

  /// Whether two values of one level differ only by rounding.
  static bool ties(double a, double b) {
    constexpr double relative_rounding = 5e-16;
    return a == b || std::abs(a - b) <= cost_epsilon + relative_rounding * std::min(std::abs(a), std::abs(b));
  }

 private:
  const double* lower() const { return many_ ? many_->data() : few_.data(); }
  double* lower() { return many_ ? many_->data() : few_.data(); }
  void widen(int levels);
  void copy_lower_levels(const Cost& other);
  void add_lower_levels(const Cost& other, double factor);
  static Cost subtract_levels(const Cost& a, const Cost& b);
  static bool is_less_by_levels(const Cost& a, const Cost& b);

  double top_;
  int levels_ = 1;
  std::array<double, 3> few_{};                // the lower levels
  std::unique_ptr<std::vector<double>> many_;  // takes their place if there are more
};

}  // namespace seqcp
