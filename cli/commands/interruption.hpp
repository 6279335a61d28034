#pragma once

#include <array>
#include <csignal>
#include <stop_token>
#include <thread>

namespace seqcp::cli {

/// While it lives, Ctrl-C and SIGTERM only request a stop. From two seconds after the first, they end the process
/// again.
class Interruption {
 public:
  Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption();

  std::stop_token token() const { return source_.get_token(); }

 private:
  void watch(const std::stop_token& done);
  void restore_handlers() const;

  std::stop_source source_;
  std::array<struct sigaction, 2> earlier_{};
  std::jthread watcher_;
};

}  // namespace seqcp::cli
