#pragma once

#include "cp/compiler/pass/route_formulas.hpp"

namespace seqcp::compiler {

/// A route's checks, read backwards: what a leg and the rest of the route allow at the leg's start.
struct Inversion {
  struct Window {
    Id opens;
    Id closes;
  };

  std::map<Source, Id> bounds;  // by `Source::bound`. They read the same bounds at the leg's end
  Window window;                // of the time at the leg's end
  Window start_window;          // of the time at the route's start, whose bounds it reads as `at_to`
  bool exact = true;            // the bounds say all that the checks say about what is carried
};

/// Solves `checks` for the carried sources that do not depend on time. This works through steps that never fall, or
/// never rise, with the one source that they read: sums, multiples, resets, `min` and `max`.
Inversion invert_checks(Formulas& formulas, const RouteFormulas& route);

/// Solves `windows` for the times that they read, directly or as carried values. If it is exact, the windows that it
/// gives can take the checks' place.
Inversion invert_windows(Formulas& formulas, const RouteFormulas& route);

}  // namespace seqcp::compiler
