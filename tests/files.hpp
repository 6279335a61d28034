#pragma once

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>
#include <stdexcept>
#include <string>

namespace seqcp::test {

/// A temporary folder that goes with its object.
class Scratch {
 public:
  Scratch() {
    std::string name = std::filesystem::temp_directory_path() / "seqcp-test-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    folder_ = name;
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  std::string path(const std::string& name = "") const { return folder_ / name; }

  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((folder_ / name).parent_path());
    std::ofstream(folder_ / name, std::ios::binary) << text;
    return path(name);
  }

 private:
  std::filesystem::path folder_;
};

/// Set when a test lacks its data. The program then exits as skipped, unless a test failed.
inline bool skipped = false;

/// A folder of the public instances, which are not in the repository. Tag a test that calls this `[instances]`.
inline std::optional<std::filesystem::path> public_instances(const std::string& problem) {
  const char* root = std::getenv("SEQCP_INSTANCES");
  const auto folder = std::filesystem::path(root != nullptr ? root : SEQCP_SOURCE_DIR "/../shared/instances") / problem;
  if (std::filesystem::is_directory(folder)) return folder;
  std::cout << "Skipped: tests on public instances, as " << folder.string() << " is missing; set SEQCP_INSTANCES\n";
  skipped = true;
  return std::nullopt;
}

/// The text with the first `from` in it replaced.
inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

/// A Cordeau file with its stops on a line: one request from 1 to 3 and one from 2 to 4. Sharing the ride would be 8
/// long, but the stop on the way makes it a minute too slow. The best plan is 1 3 2 4, which is 10 long.
inline const std::string two_requests =
    "2 2 100 2 2\n"
    "0 0 0 0 0 0 100\n"
    "1 1 0 1 1 0 100\n"
    "2 2 0 1 1 0 100\n"
    "3 3 0 1 -1 0 100\n"
    "4 4 0 1 -1 0 100\n";

}  // namespace seqcp::test
