#pragma once

#include <vector>

namespace seqcp {

/// A value for each decision of an instance.
struct Plan {
  /// By family, then route: the visits in order, without the two ends.
  std::vector<std::vector<std::vector<int>>> routes;
  /// By variable, then cell. A cell is `absent` where its visit is unserved, or where the plan leaves it open.
  std::vector<std::vector<double>> values;
};

}  // namespace seqcp
