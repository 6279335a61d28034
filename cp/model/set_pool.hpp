#pragma once

#include <deque>
#include <map>
#include <mutex>
#include <vector>

namespace seqcp {

/// Gives each distinct set one number; the empty set is 0. Safe to share between threads.
class SetPool {
 public:
  SetPool() { add({}); }

  /// Sorts the elements and drops repeats.
  int add(std::vector<double> elements);
  /// The reference stays valid for the pool's life.
  const std::vector<double>& elements(int set) const;

 private:
  mutable std::mutex mutex_;
  std::deque<std::vector<double>> sets_;
  std::map<std::vector<double>, int> index_;
};

}  // namespace seqcp
