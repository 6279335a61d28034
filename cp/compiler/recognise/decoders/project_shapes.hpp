#pragma once

#include "cp/compiler/recognise/decoders/cell_shapes.hpp"

namespace seqcp::compiler {

/// Recognises a project: `cumulative` over a variable of a lone sequence's visits, all of them wanted, and the bounds,
/// lags, reservoirs, flows and makespan on that variable.
std::optional<Scheduling> find_scheduling(Shapes& shapes, Claims& claims);

/// The links that a comparison of two of the starts means; none if it is no such comparison.
std::vector<Project::Link> links_of(const Shapes& shapes, const Scheduling& scheduling, Id comparison);

/// Recognises flows between tasks: sums fix what each sends and receives, and a flow above 0 implies a link.
void add_transports(const Shapes& shapes, Scheduling& scheduling, Claims& claims);

}  // namespace seqcp::compiler
