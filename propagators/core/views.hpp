#pragma once

#include <gecode/int.hh>

#include "vars/sequence.hpp"

/// Integer variables that follow one visit, for stock Gecode constraints. Each is -1 if the visit is not served.
namespace seqcp {

/// The index of the visit's route.
Gecode::IntVar vehicle(Gecode::Home home, const SequenceFamily& family, int visit);
/// The first stop of a route is at position 1.
Gecode::IntVar position(Gecode::Home home, const SequenceFamily& family, int visit);
/// The node that follows the visit.
Gecode::IntVar next(Gecode::Home home, const SequenceFamily& family, int visit);

}  // namespace seqcp
