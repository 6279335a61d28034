#pragma once

#include <map>
#include <set>
#include <vector>

#include "cp/compiler/blueprint.hpp"
#include "cp/compiler/pass/source.hpp"

namespace seqcp::compiler {

/// A condition that must not be false on any leg where `exempt` is false.
struct Check {
  Id exempt;
  Id condition;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
  auto operator<=>(const Check&) const = default;
};

/// What the pass computes on one route. The formulas read nothing of the plan but `Source`s. An absent element counts
/// as 0.
struct RouteFormulas {
  std::map<Source, QuantityFormulas> carried;
  std::vector<Check> checks;
  std::vector<Check> windows;            // checks that read times
  std::vector<Id> durations;             // the least time from a leg's start to its end
  std::vector<Id> sums;                  // the elements of the totals
  std::map<int, std::vector<Id>> costs;  // by level: the elements
  // These two read the route's end as `at_from`, and the whole route as `at_to`.
  std::vector<Id> closing_rules;
  std::map<int, std::vector<Id>> closing_costs;
};

/// Whether a formula reads a source for which `counts` holds.
bool reads_source(const Formulas& formulas, Id id, const std::function<bool(Source)>& counts);

/// `Source::Kind::time`, and the carried sources that depend on it.
std::set<Source> timed_sources(const Formulas& formulas, const RouteFormulas& route);

}  // namespace seqcp::compiler
