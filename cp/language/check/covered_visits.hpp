#pragma once

#include "cp/model/program.hpp"

namespace seqcp::checking {

/// A row that a `visits` declaration names is never served itself, so a constraint would skip it. This rewrites the
/// lists of each constraint, and whole variables as in `max(time)`, to read the declared visits in the row's place.
void cover_declared_visits(Program& program);

}  // namespace seqcp::checking
