#pragma once

#include <vector>

#include "cp/language/parse/syntax.hpp"
#include "cp/model/program.hpp"

namespace seqcp::checking {

/// Resolves names, checks types and lowers the statements to terms. Throws an Error at the first mistake.
Program check(const std::vector<syntax::Statement>& statements);

}  // namespace seqcp::checking
