#pragma once

#include "cp/compiler/proof/formula_filter.hpp"

namespace seqcp::compiler {

/// Divides the range of one time in two.
struct Split {
  int variable = 0;
  int offset = 0;
  double up_to = 0;  // one side ends here
  double from = 0;   // and the other starts here
  bool later_first = false;
};

/// What remains to do once the routes and the integer variables are fixed.
struct Verdict {
  enum class Kind : std::uint8_t {
    solved,    // the chosen times hold, and no others cost less
    unproved,  // they hold
    split,
    dead,       // no times hold
    abandoned,  // the search cannot tell
  };
  Kind kind = Kind::solved;
  Split split;
};

/// The schedules' chosen times are the cheapest if holes and formulas are left aside. This checks those two.
Verdict judge_times(const Grounding& grounding, FormulaFilter* formulas, Domain& domain);

}  // namespace seqcp::compiler
