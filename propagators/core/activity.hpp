#pragma once

#include <atomic>

namespace seqcp {

/// The label of the constraint that this thread is running, or 0. A profiler samples it from another thread.
inline thread_local constinit std::atomic<int> activity{0};

inline void set_activity(int label) { activity.store(label, std::memory_order_relaxed); }

}  // namespace seqcp
