#pragma once

#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

#include "cli/commands/run.hpp"
#include "tests/catch.hpp"
#include "tests/files.hpp"

namespace seqcp::test {

struct Run {
  std::string out;
  std::string err;
};

/// Runs the program in this process, and requires the exit code. It searches on one thread unless told, so that runs
/// repeat.
inline Run run_program(int expected_code, std::vector<std::string> arguments) {
  const auto has = [&](const char* word) { return std::ranges::count(arguments, word) > 0; };
  if (has("--moves") && !has("--threads")) arguments.insert(arguments.begin() + 1, {"--threads", "1"});
  std::ostringstream out;
  std::ostringstream err;
  const int code = cli::run(arguments, out, err);
  CAPTURE(arguments, out.str(), err.str());
  REQUIRE(code == expected_code);
  return {out.str(), err.str()};
}

inline const std::string shuttle = SEQCP_SOURCE_DIR "/examples/shuttle";

}  // namespace seqcp::test
