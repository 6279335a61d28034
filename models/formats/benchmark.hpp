#pragma once

#include <string>
#include <string_view>

#include "models/read_options.hpp"

namespace seqcp {

struct SolFormat;

/// A benchmark file format. Each has a source under this folder, and an entry in the list in benchmark.cpp.
struct BenchmarkFormat {
  std::string_view name;
  /// Looks only at the top of the file, and tolerates damage there if it can, since `read` gives a better message.
  bool (*recognises)(std::string_view text);
  /// Adds the file's tables, with its own numbers as ids, and sets its convention for distances.
  void (*read)(const Source& source, const ReadOptions& options, Data& data);
  const SolFormat* sol;
  bool has_instances = false;  // a file may hold several, so `read` calls `chosen_instance`
  /// In place of `sol`, for a form that depends on the benchmark file itself.
  SolFormat (*sol_of)(const Source& source) = nullptr;
};

/// Null if the file is of no known format.
const BenchmarkFormat* recognise_benchmark(const Source& source);

/// The position, from 0, of the instance that the options ask for. Throws unless they name one of the file's `count`,
/// or it has only one.
int chosen_instance(const Source& source, const ReadOptions& options, int count);

/// Joined by commas.
std::string benchmark_format_names();

}  // namespace seqcp
