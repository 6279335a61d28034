#pragma once

#include <span>

#include "cp/model/instance.hpp"
#include "cp/model/program.hpp"

namespace seqcp::binding {

/// Throws if reading `body` `times` times for each binding would exceed the limits. The size is estimated from a sample
/// of the bindings, so a refusal is quick. The instance must hold what the terms read. Returns the estimated number of
/// bindings.
double check_expansion(const Instance& instance, std::span<const Generator> generators, const Term& body,
                       const Location& where, double times = 1);

}  // namespace seqcp::binding
