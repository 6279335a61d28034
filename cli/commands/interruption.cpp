#include "cli/commands/interruption.hpp"

#include <atomic>
#include <chrono>

#include "cli/commands/signals.hpp"
#include "cli/print/pause.hpp"

namespace seqcp::cli {
namespace {

constexpr std::array signals{SIGINT, SIGTERM};

// A signal handler can safely do little more than set this, so a thread turns it into a stop request.
std::atomic<bool> signalled;

}  // namespace

Interruption::Interruption() {
  signalled = false;
  struct sigaction action {};
  action.sa_handler = [](int) { signalled = true; };
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &action, &earlier_[i]);
  // Block signals in the watcher, or it would receive those that the main thread defers while it writes a file.
  const DeferredSignals deferred;
  watcher_ = std::jthread([this](const std::stop_token& done) { watch(done); });
}

Interruption::~Interruption() {
  watcher_ = {};
  restore_handlers();
}

void Interruption::watch(const std::stop_token& done) {
  while (!signalled) {
    if (!pause(std::chrono::milliseconds(50), done)) return;
  }
  source_.request_stop();
  // A signal often comes twice at once: to the process, and to its group.
  if (pause(std::chrono::seconds(2), done)) restore_handlers();
}

void Interruption::restore_handlers() const {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &earlier_[i], nullptr);
}

}  // namespace seqcp::cli
