#pragma once

#include <limits>

#include "cp/language/check/context.hpp"

namespace seqcp::checking {

/// A built-in function or constraint. A new one is a function and a row in one of the tables below.
struct Word {
  static constexpr std::size_t many = std::numeric_limits<std::size_t>::max();

  Term (*lower)(Context& ctx, const Written& call, Op op);
  Op op;
  std::size_t fewest;  // arguments
  std::size_t most;
  std::string usage;
};
using Words = std::map<std::string, Word>;

const Words& words();      // words.cpp: the general words, merged with the two tables below
Words route_words();       // routes.cpp
Words constraint_words();  // constraints.cpp

Term call(Context& ctx, const Written& written);
/// Links each `load(...)` in the term to its capacity rule.
void resolve_loads(const Program& program, Term& term);

}  // namespace seqcp::checking
