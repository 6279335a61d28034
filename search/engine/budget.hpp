#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <limits>
#include <optional>
#include <stop_token>

namespace seqcp {

/// How long a search may run. With a number of moves, nothing but the deadline follows the clock.
struct Budget {
  using Clock = std::chrono::steady_clock;

  std::optional<double> time_limit;  // in seconds
  std::optional<std::int64_t> moves;
  Clock::time_point started = Clock::now();
  std::stop_token stop = {};  // spends it at once

  double elapsed() const { return std::chrono::duration<double>(Clock::now() - started).count(); }
  bool out_of_time() const { return stop.stop_requested() || (time_limit && elapsed() >= *time_limit); }
  /// From 0 to 1; 1 once the budget is spent.
  double progress(std::int64_t moves_made) const {
    if (stop.stop_requested()) return 1;
    const double time_used = !time_limit ? 0 : *time_limit > 0 ? std::min(1.0, elapsed() / *time_limit) : 1;
    if (!moves || time_used >= 1) return time_used;
    return moves_made >= *moves ? 1 : static_cast<double>(moves_made) / static_cast<double>(*moves);
  }
};

}  // namespace seqcp
