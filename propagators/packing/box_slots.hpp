#pragma once

#include "propagators/packing/box.hpp"
#include "vars/memo.hpp"

namespace seqcp {

/// Where the memo keeps a box's variables.
struct BoxSlots {
  static constexpr int none = -1;

  std::array<int, 2> at = {};
  int mode = none;

  void write(Memo& memo, const Box& box, const Spot& spot) const {
    for (const int axis : {0, 1}) memo.set(at[axis], spot.at[axis]);
    if (mode != none) memo.set(mode, box.forms[spot.form].mode);
  }
  Spot read(const Memo& memo, const Box& box) const {
    Spot spot{{static_cast<int>(memo[at[0]]), static_cast<int>(memo[at[1]])}, 0};
    while (mode != none && box.forms[spot.form].mode != memo[mode]) ++spot.form;
    return spot;
  }
};

}  // namespace seqcp
