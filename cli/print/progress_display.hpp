#pragma once

#include <cstdint>
#include <iosfwd>
#include <mutex>
#include <thread>
#include <vector>

#include "cp/solver/solve.hpp"

namespace seqcp::cli {

/// Shows how the search goes, and keeps each better plan's figures.
class ProgressDisplay {
 public:
  enum class Style : std::uint8_t {
    none,
    lines,  // at most one a second, for a pipe or a file
    live,   // one line that is written over, for a terminal
  };

  ProgressDisplay(Style style, std::ostream& err, std::chrono::steady_clock::time_point started);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() { finish(); }

  void show(const Progress& progress);
  /// Leaves the last figures on a line of their own.
  void finish();
  const std::vector<Progress>& improvements() const { return improvements_; }

 private:
  void redraw();
  void print_line();

  Style style_;
  std::ostream& err_;
  std::chrono::steady_clock::time_point started_;
  std::vector<Progress> improvements_;
  std::mutex mutex_;
  Progress latest_;
  std::optional<Progress> printed_;
  bool has_news_ = false;
  std::jthread ticker_;
};

}  // namespace seqcp::cli
