#pragma once

// The definitions of the constraints in cp/constraints/registry.cpp.

#include "cp/model/stop_constraint.hpp"

namespace seqcp::evaluator {

std::vector<std::string> scattered_stops(std::span<const StopConstraint::Stop> stops);

}  // namespace seqcp::evaluator
