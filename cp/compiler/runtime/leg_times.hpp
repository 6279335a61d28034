#pragma once

#include "cp/compiler/runtime/grounding.hpp"

namespace seqcp::compiler {

/// The schedule's table, with legs that follow its formulas of arrival. It reads both arguments for as long as it
/// lives.
Timetable timetable_of(const Grounding& grounding, const Blueprint::Schedule& schedule);

}  // namespace seqcp::compiler
