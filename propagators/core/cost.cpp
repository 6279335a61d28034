#include "propagators/core/cost.hpp"

namespace seqcp {

void Cost::widen(int levels) {
  if (levels - 1 > std::ssize(few_) && !many_) many_ = std::make_unique<std::vector<double>>(few_.begin(), few_.end());
  if (many_) many_->resize(levels - 1);
  for (; levels_ < levels; ++levels_) lower()[levels_ - 1] = 0;
}

void Cost::copy_lower_levels(const Cost& other) {
  levels_ = other.levels_;
  few_ = other.few_;
  many_ = other.many_ ? std::make_unique<std::vector<double>>(*other.many_) : nullptr;
}

void Cost::add_lower_levels(const Cost& other, double factor) {
  if (levels_ < other.levels_) widen(other.levels_);
  for (int index = 0; index + 1 < other.levels_; ++index) lower()[index] += factor * other.lower()[index];
}

Cost Cost::subtract_levels(const Cost& a, const Cost& b) {
  Cost difference = zero(std::max(a.levels_, b.levels_));
  const int lowest = difference.levels_ - 1;
  for (int level = 0; level < lowest; ++level)
    difference.at(level) = ties(a[level], b[level]) ? 0 : a[level] - b[level];
  difference.at(lowest) = a[lowest] - b[lowest];
  return difference;
}

bool Cost::is_less_by_levels(const Cost& a, const Cost& b) {
  const int lowest = std::max(a.levels_, b.levels_) - 1;
  for (int level = 0; level < lowest; ++level) {
    if (!ties(a[level], b[level])) return a[level] < b[level];
  }
  return a[lowest] < b[lowest];
}

}  // namespace seqcp
