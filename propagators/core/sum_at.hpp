#pragma once

#include <span>

namespace seqcp {

/// The sum of the nodes' values. Two running totals halve the wait for each addition.
inline double sum_at(const double* values, std::span<const int> nodes) {
  double even = nodes.size() % 2 == 1 ? values[nodes.back()] : 0;
  double odd = 0;
  for (std::size_t index = 1; index < nodes.size(); index += 2) {
    even += values[nodes[index - 1]];
    odd += values[nodes[index]];
  }
  return even + odd;
}

}  // namespace seqcp
