#pragma once

#include "cp/model/program.hpp"

namespace seqcp::checking {

/// A row with declared visits is never served itself, so a constraint would skip it. This rewrites each constraint's
/// lists, and variables without an index as in `max(time)`, to read the declared visits instead of the row.
void cover_declared_visits(Program& program);

}  // namespace seqcp::checking
