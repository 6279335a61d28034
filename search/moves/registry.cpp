#include <array>

#include "search/engine/move.hpp"

namespace seqcp {

std::span<const MoveFactory> all_moves() {
  static const std::array all{
      SEQCP_MOVE(string_removal),      //
      SEQCP_MOVE(related_removal),     //
      SEQCP_MOVE(random_removal),      //
      SEQCP_MOVE(route_removal),       //
      SEQCP_MOVE(time_slice_removal),  //
      SEQCP_MOVE(tail_exchange),       //
      SEQCP_MOVE(block_relocation),    //
      SEQCP_MOVE(nest_splitting),      //
      SEQCP_MOVE(reconnection),
  };
  return all;
}

}  // namespace seqcp
