#pragma once

#include <gecode/kernel.hh>
#include <vector>

#include "vars/store.hpp"

namespace seqcp {

/// Fixes interchangeable routes in which the order of visits does not matter. It takes the visits in the given order,
/// which lists them all. Each goes to the end of a used route, or to the first unused one, or is left out.
void branch_on_sets(Gecode::Home home, const SequenceFamily& family, const std::vector<int>& order);

}  // namespace seqcp
