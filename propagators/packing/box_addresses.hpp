#pragma once

#include "propagators/packing/box.hpp"
#include "vars/state.hpp"

namespace seqcp {

/// Where the state keeps a box's variables.
struct BoxAddresses {
  static constexpr int none = -1;

  std::array<int, 2> at = {};
  int mode = none;

  void write(RouteState& state, const Box& box, const Spot& spot) const {
    for (const int axis : {0, 1}) state.set(at[axis], spot.at[axis]);
    if (mode != none) state.set(mode, box.forms[spot.form].mode);
  }
  Spot read(const RouteState& state, const Box& box) const {
    Spot spot{{static_cast<int>(state[at[0]]), static_cast<int>(state[at[1]])}, 0};
    while (mode != none && box.forms[spot.form].mode != state[mode]) ++spot.form;
    return spot;
  }
};

}  // namespace seqcp
