#pragma once

#include <gecode/kernel.hh>

#include "vars/sequence.hpp"

namespace seqcp {

/// Fixes the routes, for Gecode's own search engines. It takes a visit with few gaps, and first inserts it in its
/// cheapest one, then bans that gap. The two branches share no plan.
void branch(Gecode::Home home, Sequences routes);

}  // namespace seqcp
