#pragma once

#include <vector>

#include "search/engine/move_space.hpp"
#include "search/engine/requests.hpp"

namespace seqcp {

/// Places the requests that these routes list in full, in the routes' order, as far as the constraints allow.
void adopt_routes(MoveSpace& space, const Requests& requests, const std::vector<std::vector<int>>& routes);

}  // namespace seqcp
