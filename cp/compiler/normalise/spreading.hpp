#pragma once

#include <functional>
#include <vector>

#include "cp/compiler/normalise/rewriting.hpp"

namespace seqcp::compiler {

/// Spreading, the reverse of lifting: a loop that every route has, and whose body reads one visit, becomes a piece for
/// each visit. Thus `all(time[s] <= s.close for s in route[v])` becomes windows.
///
/// `aggregate` is `all` for rules and `sum` for costs. `take` is offered each such loop whose body passes `suits`, with
/// its pieces. If it returns true, the loops are erased from `pieces`.
void spread_to_visits(Rewriting& rewriting, Op aggregate, std::vector<Piece>& pieces,
                      const std::function<bool(Id body)>& suits,
                      const std::function<bool(const Piece& loop, const std::vector<Id>& of_visits)>& take);

}  // namespace seqcp::compiler
