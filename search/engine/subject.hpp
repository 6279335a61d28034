#pragma once

#include <functional>

#include "vars/sequence.hpp"

namespace seqcp {

/// How local search reads a space.
struct Subject {
  std::function<SequenceFamily(Gecode::Space&)> family;
  /// A lower bound on the cost, and the cost itself once solved. Without it, the route constraints' cost counts.
  std::function<double(const Gecode::Space&)> cost;
  /// A last word on a solved space.
  std::function<bool(Gecode::Space&)> holds;
};

}  // namespace seqcp
