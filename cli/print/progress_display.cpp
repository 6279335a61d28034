#include "cli/print/progress_display.hpp"

#include <fmt/format.h>

#include <ostream>

#include "cli/print/pause.hpp"

namespace seqcp::cli {
namespace {

constexpr double seconds_a_line = 1;
constexpr double longest_silence = 30;

std::string describe_plan(const Progress& progress) {
  if (is_absent(progress.objective)) return "no plan yet";
  std::string text;
  for (std::size_t level = 0; level + 1 < progress.priorities.size(); ++level)
    text +=
        fmt::format("priority {}: {:.2f}   ", progress.priorities[level].priority, progress.priorities[level].value);
  text += fmt::format("objective {:.2f}   {} unserved", progress.objective, progress.unserved);
  return progress.left_out > 0 ? fmt::format("{}   {} left out", text, progress.left_out) : text;
}

std::string describe(const Progress& progress, double seconds) {
  const double speed = progress.seconds > 0 ? static_cast<double>(progress.moves) / progress.seconds : 0;
  return fmt::format("{:7.2f} s   {}   {:.0f} moves/s", seconds, describe_plan(progress), speed);
}

}  // namespace

ProgressDisplay::ProgressDisplay(Style style, std::ostream& err, std::chrono::steady_clock::time_point started)
    : style_(style), err_(err), started_(started) {
  if (style != Style::live) return;
  ticker_ = std::jthread([this](const std::stop_token& done) {
    while (pause(std::chrono::milliseconds(100), done)) redraw();
  });
}

void ProgressDisplay::show(const Progress& progress) {
  const std::lock_guard lock(mutex_);
  latest_ = progress;
  has_news_ = has_news_ || progress.improved;
  if (progress.improved) improvements_.push_back(progress);
  if (style_ != Style::lines) return;
  const double silence = progress.seconds - (printed_ ? printed_->seconds : 0);
  if (has_news_ ? !printed_ || silence >= seconds_a_line : silence >= longest_silence) print_line();
}

void ProgressDisplay::finish() {
  ticker_ = {};
  if (style_ == Style::live) {
    redraw();
    err_ << '\n';
  } else if (style_ == Style::lines && has_news_) {
    print_line();
  }
  style_ = Style::none;
}

void ProgressDisplay::redraw() {
  const std::lock_guard lock(mutex_);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started_;
  err_ << '\r' + describe(latest_, elapsed.count()) + "\x1b[K" << std::flush;
}

void ProgressDisplay::print_line() {
  err_ << describe(latest_, latest_.seconds) + '\n' << std::flush;
  printed_ = latest_;
  has_news_ = false;
}

}  // namespace seqcp::cli
