#pragma once

#include <functional>
#include <map>
#include <tuple>

#include "propagators/core/route_constraint.hpp"
#include "propagators/packing/box_bounds.hpp"
#include "propagators/packing/layout_status.hpp"

namespace seqcp {

/// For proofs: the boxes of each route's visits have a layout on its floor. Bounds screen the visits, and a
/// `LayoutSearch` tries each route: briefly while more may join it, and at length once all routes are fixed.
///
/// It remembers each answer, so each thread needs its own.
class ExactLoading : public RouteConstraint, public RouteFilter {
 public:
  struct Setting {
    std::vector<std::vector<Box>> floors;  // for each kind of floor: the boxes, with their forms on it
    std::vector<int> floor_of_route;
    std::vector<int> owners;   // by box: its visit
    std::vector<bool> wanted;  // by visit
    bool in_turn = false;      // boxes are unloaded in the order of the visits; see `Box`
    std::vector<double> fees;  // by route, or empty: what one `Length` charges for its use
    std::int64_t work = 0;     // for the layouts of one set of fixed routes
    /// Receives the spot of each box on fixed routes. Without it, routes pass unless they are proved to have no layout.
    std::function<void(Domain&, int box, const Box::Form&, std::array<int, 2> at)> place;
    /// With `place`: called for fixed routes that are refused only because the work ran out.
    std::function<void()> give_up;
  };

  explicit ExactLoading(Setting setting);

  bool filter(Domain& domain, CostBound& bound) override;

 private:
  struct Load {
    int floor;
    std::vector<int> boxes;
    std::vector<int> turns;  // beside the boxes, or empty

    bool operator<(const Load& other) const {
      return std::tie(floor, boxes, turns) < std::tie(other.floor, other.boxes, other.turns);
    }
  };
  struct Answer {
    LayoutStatus status = LayoutStatus::paused;
    std::int64_t work = 0;  // that was granted
    std::vector<Spot> spots;
  };

  double least_further_fees(const Routes& routes) const;
  Load load_of(const Routes& routes, int route, bool in_turn) const;
  const Answer& solve(const Load& load, std::int64_t& work);
  bool may_hold(const Routes& routes, int route);
  bool ban_visits_that_cannot_fit(Domain& domain, int route) const;
  bool lay_out(Domain& domain);

  Setting setting_;
  std::vector<std::vector<int>> boxes_of_;  // by visit
  std::vector<BoxBounds> bounds_;           // by kind of floor
  int fewest_routes_ = 0;
  std::map<Load, Answer> answers_;
};

}  // namespace seqcp
