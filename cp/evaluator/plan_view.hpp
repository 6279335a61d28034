#pragma once

#include <span>
#include <vector>

#include "cp/model/instance.hpp"

namespace seqcp::evaluator {

/// Where a plan puts each visit, and what is aboard there. It passes over whatever a route may not hold: a repeat, or a
/// visit that is not a stop.
class PlanView {
 public:
  struct Place {
    int route = -1;
    int position = -1;
    bool served() const { return route >= 0; }
  };
  struct Stray {
    int family = 0;
    int route = 0;
    int visit = 0;
  };

  /// Throws if the plan has not the instance's numbers of routes and cells.
  PlanView(const Instance& instance, const Plan& plan);

  const Plan& plan() const { return plan_; }
  Place place(int family, int visit) const { return visit < 0 ? Place{} : families_[family].places[visit]; }
  /// Whether any family over the table serves the visit.
  bool served_in_table(int table, int visit) const;
  /// The route with both its ends; empty if it is unused.
  std::span<const int> path(int family, int route) const { return families_[family].paths[route]; }
  /// By load, then visit; absent where unserved.
  const std::vector<std::vector<double>>& loads() const { return loads_; }
  /// What was passed over.
  const std::vector<Stray>& strays() const { return strays_; }

 private:
  struct Routes {
    int table = 0;
    std::vector<Place> places;
    std::vector<std::vector<int>> paths;
  };

  void add_family(const Instance& instance, int family);
  void add_load(const Load& load, const Routes& routes);

  const Plan& plan_;
  std::vector<Routes> families_;
  std::vector<std::vector<double>> loads_;
  std::vector<Stray> strays_;
};

}  // namespace seqcp::evaluator
