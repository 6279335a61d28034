#pragma once

#include <cstdint>
#include <memory>

#include "cp/compiler/recognise/leg_tables.hpp"
#include "propagators/geometry/pair_values.hpp"

namespace seqcp::compiler {

/// The legs between the nodes, computed when they are read. Null if they read the plan, or more than
/// arithmetic on matrices and on their two ends.
std::shared_ptr<const PairValues> computed_legs(const LegValues& legs, const Formulas& formulas,
                                                const NodeMap& node_map);

enum class LegSigns : std::uint8_t {
  sound,     // no leg is negative or absent
  negative,  // one between two stops is negative
  unclear,   // one is absent, or is negative but may never be driven
};

/// Reads every leg, unless their bounds settle it.
LegSigns signs_of(const PairValues& legs, const NodeMap& node_map, const Options& options);

}  // namespace seqcp::compiler
