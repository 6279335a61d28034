#pragma once

#include <optional>

#include "cp/model/instance.hpp"
#include "cp/model/program.hpp"

/// Rewrites before grounding, of comprehensions that would be written out for each stop and route, or each two stops:
///
/// - `for s in stops where vehicle(s) == v` becomes `for s in route[v]`.
/// - `for b in stops where next(a) == b` becomes the one binding `next(a)`.
///
/// The test may also be a factor of a sum's element, or the premise of an `all`'s.
namespace seqcp::compiler {

/// Nothing if the term has no such comprehension.
std::optional<Term> along_routes(const Instance& instance, const Term& term);
std::optional<RuleDeclaration> along_routes(const Instance& instance, const RuleDeclaration& rule);

}  // namespace seqcp::compiler
