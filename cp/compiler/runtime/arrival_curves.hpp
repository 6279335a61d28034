#pragma once

#include <optional>
#include <span>

#include "cp/formula/node_map.hpp"
#include "cp/formula/piecewise_calculator.hpp"
#include "propagators/timing/curve.hpp"
#include "propagators/timing/timetable.hpp"

namespace seqcp::compiler {

/// Turns formulas of a leg's arrival into curves, where they read only data and the time at the leg's start.
class ArrivalCurves {
 public:
  /// It keeps the references.
  ArrivalCurves(const Formulas& formulas, const NodeMap& node_map, const Timetable& table);

  /// Whether the formula gives this route's legs curves of a few pieces.
  bool takes(Id arrival, int route);
  /// As `LegCurves::Derive`, for the latest of formulas that it takes.
  double derive(std::span<const Id> arrivals, int route, int from, int to, std::vector<Knot>& knots);
  /// The matrix in a formula that it takes whose values best follow the legs' least durations, if any do.
  std::optional<Id> guide_in(Id arrival, int route);
  /// For each node a number from 0, which it shares with the nodes that the formulas cannot tell from it.
  std::vector<int> kinds_of_nodes(std::span<const Id> arrivals) const;

 private:
  Timetable::Interval departures_from(int node) const;
  std::vector<std::pair<int, int>> sample_legs(int route) const;

  const Formulas& formulas_;
  const NodeMap& node_map_;
  const Timetable& table_;
  double horizon_ = -infinity;  // no route ends later
  bool has_first_times_ = true;
  Id departure_ = -1;
  std::optional<PiecewiseCalculator> calculator_;
  std::unordered_map<Id, bool> taken_;
};

}  // namespace seqcp::compiler
