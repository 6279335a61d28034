#pragma once

// Every constant that was chosen by measurement, with its reason. None of them affects which plans are valid or what a
// proof claims. After changing one, run the benchmarks of docs/benchmarks.md.

#include <cstddef>
#include <cstdint>

namespace seqcp::tuning {

/// Which move is made next.
namespace moves {}  // namespace moves

/// What a move takes out of the plan.
namespace relax {}  // namespace relax

/// How requests are put back.
namespace repair {}  // namespace repair

/// Which outcomes are kept.
namespace accept {}  // namespace accept

/// Rules that are read as formulas.
namespace formulas {}  // namespace formulas

/// Which of its forms the compiler gives a model.
namespace compile {}  // namespace compile

/// The search over orders for projects.
namespace schedule {}  // namespace schedule

/// The search for layouts of boxes.
namespace pack {}  // namespace pack

/// How a run's time is shared between local search, proofs and the steps after them.
namespace solve {}  // namespace solve

}  // namespace seqcp::tuning
