#include "cli/export/output_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <system_error>

#include "cli/commands/signals.hpp"
#include "cp/model/error.hpp"

namespace seqcp::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const std::string& path, const std::string& cause) {
  throw Error(fmt::format("{}: cannot be written: {}", path, cause));
}

std::string last_system_error() { return std::generic_category().message(errno); }

/// While it lives, signals cannot end the process, so a half-written file is always removed.
struct SafeWriting {
  IgnoredSignal size_limit{SIGXFSZ};  // the write fails instead
  DeferredSignals deferred;
};

/// A file beside the target, since a rename is atomic only within one file system.
class Draft {
 public:
  explicit Draft(const std::string& path) : path_(path) {
    std::error_code error;
    target_ = fs::weakly_canonical(path, error);  // a link is written through, not replaced
    if (error) refuse(path, error.message());
    draft_ = target_.parent_path() / fmt::format(".seqcp-{}.tmp", getpid());
    file_.open(draft_, std::ios::binary);
    if (!file_) refuse(path, last_system_error());
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    std::error_code ignored;
    fs::remove(draft_, ignored);
  }

  void publish(const std::string& text) {
    std::error_code error;
    if (const auto old = fs::status(target_, error); fs::exists(old)) fs::permissions(draft_, old.permissions(), error);
    file_ << text;
    file_.close();
    if (!file_) refuse(path_, last_system_error());
    fs::rename(draft_, target_, error);
    if (error) refuse(path_, error.message());
  }

 private:
  SafeWriting safe_;
  std::string path_;
  fs::path target_;
  fs::path draft_;
  std::ofstream file_;
};

}  // namespace

void require_writable(const std::string& path, const std::vector<std::string>& inputs) {
  if (std::error_code ignored; fs::exists(path, ignored)) {
    if (!fs::is_regular_file(path, ignored)) refuse(path, "it is not a plain file");
    if (access(path.c_str(), W_OK) != 0) refuse(path, last_system_error());
    for (const std::string& input : inputs) {
      if (fs::equivalent(path, input, ignored)) refuse(path, "it is one of the data files");
    }
  }
  const Draft trial(path);
}

void write_atomically(const std::string& path, const std::string& text) { Draft(path).publish(text); }

void write_new(const std::string& path, const std::string& text) {
  const SafeWriting safe;
  std::FILE* file = std::fopen(path.c_str(), "wbx");
  if (file == nullptr) refuse(path, last_system_error());
  const bool whole = std::fwrite(text.data(), 1, text.size(), file) == text.size();
  if (std::fclose(file) == 0 && whole) return;
  const std::string cause = last_system_error();
  std::remove(path.c_str());
  refuse(path, cause);
}

}  // namespace seqcp::cli
