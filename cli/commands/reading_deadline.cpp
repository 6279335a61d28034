#include "cli/commands/reading_deadline.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <ostream>

#include "cli/commands/run.hpp"
#include "cli/print/pause.hpp"
#include "cp/solver/time_limit.hpp"

namespace seqcp::cli {
namespace {

/// A limit may be overrun by a second. Half of that goes to reading, so that ordinary data is read even with a limit of
/// 0.
constexpr double seconds_of_grace = 0.5;

}  // namespace

ReadingDeadline::ReadingDeadline(const SolveOptions& options, std::ostream& err) {
  const std::optional<double> limit = solver::time_limit_of(options);
  if (!limit) return;
  watcher_ = std::jthread([limit = *limit, started = options.started, &err](const std::stop_token& done) {
    while (pause(std::chrono::milliseconds(20), done)) {
      const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started;
      if (elapsed.count() <= limit + seconds_of_grace) continue;
      err << fmt::format(
                 "The time limit of {:g} s ran out while the data was being read. There is no plan, and no "
                 "file was written; raise --time-limit.\n",
                 limit)
          << std::flush;
      std::_Exit(exit_no_plan);
    }
  });
}

}  // namespace seqcp::cli
