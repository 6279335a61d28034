#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "cp/formula/node_map.hpp"

namespace seqcp {
class CustomRule;
}

namespace seqcp::compiler {

class LegTables;

/// Rules, and upper bounds of real variables, that a compilation leaves out. Empty lists leave out nothing.
struct Waivers {
  std::vector<bool> rules;
  std::vector<bool> bounds;

  bool waives_rule(int rule) const { return !rules.empty() && rules[rule]; }
  bool waives_bound(int variable) const { return !bounds.empty() && bounds[variable]; }
};

struct Options {
  enum class Purpose : std::uint8_t {
    explore,   // local search; it may take short cuts that no proof could
    prove,     // Gecode's search engines
    explain,   // local search, in which rules have a price instead of being hard, except those that form requests
    diagnose,  // as `explain`, for given routes that may even split requests
  };
  Purpose purpose = Purpose::explore;
  /// A proof minimises one level of the objective, counted from the highest priority, or none. Local search has them
  /// all.
  std::optional<int> proof_level = 0;
  /// The most that each of the first few levels may cost.
  std::vector<double> level_limits;
  Waivers waivers;
  /// Variables keep the values that this plan has.
  const Plan* given = nullptr;
  std::vector<std::shared_ptr<const CustomRule>> custom_rules;
  /// Lets compilations of one instance with equal options share their matrices.
  std::shared_ptr<LegTables> leg_tables;
  /// Called now and then; it may throw to end the compilation.
  std::function<void()> poll = [] {};

  bool explores() const { return purpose == Purpose::explore; }
  bool proves() const { return purpose == Purpose::prove; }
  /// Whether a rule may be broken, at a price.
  bool lenient() const { return purpose == Purpose::explain || purpose == Purpose::diagnose; }
  /// Whether rules may bind visits into requests, which are then served as one.
  bool forms_requests() const { return purpose != Purpose::diagnose; }
  /// Whether a search or a user's propagator reads the model's variables as Gecode variables.
  bool needs_gecode_variables() const { return proves() || !custom_rules.empty(); }
};

/// The distinct priorities of an instance's objective terms, highest first.
std::vector<int> levels_of(const Instance& instance);

}  // namespace seqcp::compiler
