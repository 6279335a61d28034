#pragma once

#include <memory>
#include <vector>

#include "cp/model/instance.hpp"
#include "cp/model/program.hpp"

namespace seqcp::binding {

/// What each index of a quantity runs over.
using QuantityDimensions = std::vector<Variable::Dimension>;

/// The instance's program with a plain quantity for each binding of a quantity's indices, last index fastest. A read
/// becomes a nest of `if`s that bisects each index, so a known index leaves one plain read after a few steps.
std::shared_ptr<const Program> expand_quantities(const Instance& instance,
                                                 const std::vector<QuantityDimensions>& dimensions);

}  // namespace seqcp::binding
