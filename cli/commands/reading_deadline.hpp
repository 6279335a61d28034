#pragma once

#include <iosfwd>
#include <thread>

#include "cp/solver/solve.hpp"

namespace seqcp::cli {

/// While it lives, it ends the process once the time limit has passed. It guards the reading of the inputs, which
/// changes no file, and may be stuck in a library's parser or waiting for a pipe.
class ReadingDeadline {
 public:
  ReadingDeadline(const SolveOptions& options, std::ostream& err);

 private:
  std::jthread watcher_;
};

}  // namespace seqcp::cli
