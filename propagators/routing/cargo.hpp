#pragma once

#include "vars/routes.hpp"

namespace seqcp {

/// Something that comes aboard at one visit, and leaves at a later one of the same route or else at the route's end.
/// Without a pickup it is a delivery, aboard from the start of the route that has its drop.
/// A negative amount is set down at the first visit, and fetched at the second.
struct Cargo {
  int pickup = 0;
  int drop = Routes::nowhere;
  double amount = 0;
};

}  // namespace seqcp
