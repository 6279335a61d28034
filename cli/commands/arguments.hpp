#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cp/data/tables/data.hpp"
#include "cp/solver/solve.hpp"

namespace seqcp::cli {

enum class Command : std::uint8_t { help, solve, check, models, init };

struct Arguments {
  Command command = Command::help;
  std::string help;   // the answer to --help or --version
  std::string model;  // empty if `models` is to list them all
  std::vector<std::string> data;
  std::map<std::string, std::string> parameters;
  std::optional<Distances> distances;
  std::optional<int> instance;
  std::optional<std::string> initial;
  std::string encoding;
  std::vector<std::string> outputs;
  std::optional<std::string> report;
  std::string folder;  // of `init`
  bool quiet = false;
  std::string plan;
  bool json = false;  // of `check`
  SolveOptions options;
  bool may_exit = false;  // as for `run`
};

/// Throws an `Error` on bad usage.
Arguments parse_arguments(const std::vector<std::string>& words);

}  // namespace seqcp::cli
