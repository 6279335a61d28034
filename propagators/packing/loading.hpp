#pragma once

#include "propagators/packing/box_addresses.hpp"
#include "propagators/packing/load_planner.hpp"

namespace seqcp {

/// The boxes of each route's visits lie on its floor without overlap. Local search takes a route only with such a
/// layout, which a `LoadPlanner` finds. It may miss one, so proofs do not use this constraint.
///
/// It keeps what it has found, so each thread needs its own.
class Loading : public RouteConstraint, public RouteTracker {
 public:
  struct Setting {
    std::vector<std::vector<Box>> floors;  // for each kind of floor: the boxes, with their forms on it
    std::vector<int> floor_of_route;
    std::vector<int> owners;  // by box: its visit
    bool in_turn = false;     // boxes are unloaded in the order of the visits; see `Box`
    double guide = 0;         // weighs a tiny cost, at the lowest level, that favours the fuller floors
    std::vector<BoxAddresses> addresses;
    std::shared_ptr<SideRules> side_rules;
  };

  Loading(RouteState& state, const Routes& routes, Setting setting);

  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.narrow = true, .price = setting_.guide > 0}; }
  void narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) override;
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override;
  void describe(Structure& structure) const override;

 private:
  struct Kind {
    LoadPlanner planner;
    std::vector<double> shares;  // of the floor, by visit
  };

  Kind& kind_of(int route) { return kinds_[setting_.floor_of_route[route]]; }
  double share_of(const Candidate& candidate, int route);
  double guide_cost(double share) const { return setting_.guide * share * (2 - share); }
  void rest_all(RouteState& state) const;
  bool lay_out(Domain& domain, int route, const Change& change);

  Setting setting_;
  std::vector<std::vector<int>> boxes_of_;  // by visit
  std::vector<std::uint64_t> codes_;        // by visit
  int shares_;                              // by route
  std::vector<Kind> kinds_;
  std::vector<int> boxes_;
  std::vector<int> turns_;
  std::uint64_t occasion_ = 0;
};

}  // namespace seqcp
