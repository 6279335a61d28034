#pragma once

#include "cp/compiler/blueprint.hpp"
#include "cp/formula/calculator.hpp"
#include "cp/formula/decisions.hpp"

namespace seqcp::compiler {

inline bool same_value(double a, double b) { return a == b || (is_absent(a) && is_absent(b)); }

/// The value that an integer variable starts from in local search.
inline double resting_value(const Blueprint::VariableDomain& declared, int cell) {
  return std::clamp(0.0, declared.low[cell], declared.high[cell]);
}

/// A domain's routes as they stand, for a `Calculator`.
struct Placed : Decisions {
  const double* known(Id id) const {
    return part_of != nullptr && part_of[id] >= 0 ? part_values + part_of[id] : nullptr;
  }

  const int* part_of = nullptr;
  const double* part_values = nullptr;
};

/// What a compilation leaves for its constraints to read.
struct Grounding {
  Grounding(const Instance& instance, const Options& options)
      : node_map(instance), formulas(instance, options.poll), blueprint(draw_blueprint(formulas, node_map, options)) {}

  Decisions decisions(const Domain& domain) const { return {node_map, &addresses, &domain}; }
  Calculator<Placed> calculator(const Domain& domain) const { return {formulas, {decisions(domain)}}; }

  NodeMap node_map;
  Formulas formulas;
  Blueprint blueprint;
  Addresses addresses;
};

}  // namespace seqcp::compiler
