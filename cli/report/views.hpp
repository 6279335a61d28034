#pragma once

#include "cli/export/json_writer.hpp"
#include "cp/solver/solve.hpp"

namespace seqcp::cli {

// What the page's scripts draw. Each is an array, which is empty if the model has nothing of the kind. There must be a
// plan.

/// One for each sequence variable whose routes have places, times or loads. This one needs no plan.
void write_route_views(const Instance& instance, const Result& result, JsonWriter& out);
/// The tasks of all `cumulative` constraints.
Json task_views(const Instance& instance, const Plan& plan);
/// One for each `cumulative` and `reservoir`.
Json resource_views(const Instance& instance, const Plan& plan);
/// One for each `nooverlap` that has a box.
Json layout_views(const Instance& instance, const Plan& plan);

}  // namespace seqcp::cli
