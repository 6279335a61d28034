#pragma once

namespace seqcp {

/// `time[to] >= time[from] + gap`, if both are served. A negative gap is a maximum lag from `to` to `from`.
struct Lag {
  int from = 0;
  int to = 0;
  double gap = 0;
};

}  // namespace seqcp
