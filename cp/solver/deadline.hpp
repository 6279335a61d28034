#pragma once

#include <exception>
#include <functional>

#include "search/engine/budget.hpp"

namespace seqcp::solver {

/// Ends a compilation that would overrun the time limit.
struct OutOfTime : std::exception {
  const char* what() const noexcept override { return "out of time"; }
};

inline std::function<void()> poll_of(const Budget& budget) {
  return [budget] {
    if (budget.out_of_time()) throw OutOfTime();
  };
}

/// The same budget with a little more time, for the steps that follow the search.
inline Budget extended(Budget budget, double seconds) {
  if (budget.time_limit) *budget.time_limit += seconds;
  return budget;
}

}  // namespace seqcp::solver
