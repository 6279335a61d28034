#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "cp/compiler/options.hpp"
#include "cp/formula/linear_form.hpp"
#include "propagators/geometry/matrix.hpp"

namespace seqcp::compiler {

/// The greatest of some forms of a leg from slot 0 to slot 1, with variables at their least.
struct LegValues {
  int family = 0;
  std::vector<std::pair<std::vector<LinearForm::Part>, double>> forms;
  bool integer = false;          // round up
  bool skips_absent = false;     // an absent part counts as 0; otherwise it means no matrix
  std::vector<double> entering;  // by visit, or empty: added on the way in

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
  auto operator<=>(const LegValues&) const = default;
};

/// Turns formulas of a leg into matrices, each once. Safe to share between threads.
class LegTables {
 public:
  /// None if a leg is negative.
  std::optional<Matrix> tabulate(const LegValues& values, const Formulas& formulas, const NodeMap& node_map,
                                 const Options& options);

 private:
  std::mutex mutex_;
  std::map<LegValues, std::optional<Matrix>> matrices_;
};

}  // namespace seqcp::compiler
