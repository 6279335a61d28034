#pragma once

#include <span>

#include "cp/model/instance.hpp"
#include "cp/model/program.hpp"

namespace seqcp::binding {

/// Throws if reading `body` for each binding, and that `times` over, would pass the limits. It estimates this from a
/// sample of the bindings, so a refusal comes at once. The instance must hold what the terms read. Returns the
/// estimated number of bindings.
double check_expansion(const Instance& instance, std::span<const Generator> generators, const Term& body,
                       const Location& where, double times = 1);

}  // namespace seqcp::binding
