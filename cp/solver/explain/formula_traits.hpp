#pragma once

#include <set>
#include <span>
#include <string>

#include "cp/compiler/runtime/grounding.hpp"

namespace seqcp::solver {

/// What the formulas of one rule, term or quantity read. A name is that of the first of its kind, or empty.
struct FormulaTraits {
  std::string time;       // a variable that a schedule carries along legs
  std::string real;       // any other real variable
  std::string decoded;    // an integer variable that a decoder chooses
  std::string ownerless;  // any other integer variable that belongs to no visit
  std::string wide;       // or that has many values
  std::set<int> quantities;
  // The most that one formula names.
  int routes = 0;
  int requests = 0;
  int families = 0;
  int events = 0;  // of a reservoir

  bool follows_vehicle = false;  // it reads the route of a given visit
  bool looks_anywhere = false;   // the plan decides which visits or routes it reads, and they may be any
};

/// Unlike `support_of`, it never polls, so it may be called after the time limit.
FormulaTraits traits_of(const compiler::Grounding& grounding, std::span<const compiler::Id> formulas);

}  // namespace seqcp::solver
