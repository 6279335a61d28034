#pragma once

#include <memory>
#include <span>
#include <vector>

#include "propagators/core/activity.hpp"
#include "propagators/core/route_constraint.hpp"

namespace seqcp {

class RouteEditor;

/// All route constraints of one family, listed by role. One Gecode propagator runs them. `const` protects the lists,
/// but not the scratch data of the constraints in them.
class Network {
 public:
  /// Reserves the shared addresses, which must be the state's first.
  explicit Network(RouteState& state);

  void add(RouteState& state, std::shared_ptr<RouteConstraint> constraint);
  void remove(const RouteConstraint* constraint);
  template <class Constraint>
  const Constraint* find() const {
    for (const Member& member : members_) {
      if (const auto* found = dynamic_cast<const Constraint*>(member.constraint.get())) return found;
    }
    return nullptr;
  }

  /// The one constraint with this role; null if there is none.
  RouteEditor* editor() const { return editor_; }

  /// Runs the sound filters to their common fixpoint.
  bool filter(Domain& domain) const;

  /// Computes the state from nothing, for local search.
  bool start(Domain& domain) const;
  bool update(Domain& domain, const Change& change) const {
    bool holds = true;
    for (const auto& tracker : trackers_) holds = holds && tracker.enter().update(domain, change);
    domain.clear_fresh();
    return leave(holds);
  }
  /// Updates for the domain's fresh insertions.
  bool update_fresh(Domain& domain) const;

  /// Narrows the stretches, and moves those that are left to the front.
  std::span<Stretch> narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) const;
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) const {
    for (const auto& tracker : pricing_) tracker.enter().price(domain, candidate, stretches);
    leave(true);
  }
  void screen_pair(const Domain& domain, PairScan& scan) const {
    for (const auto& tracker : pairing_) {
      if (!scan.stretch.empty()) tracker.enter().screen_pair(domain, scan);
    }
    leave(true);
  }

  void price_block(const Domain& domain, std::span<const int> block, std::span<const Stretch> stretches) const {
    for (const auto& tracker : trackers_) tracker.enter().price_block(domain, block, stretches);
    leave(true);
  }

  /// An adjustment, and the constraint that can make it.
  struct Proposal {
    RouteRepairer* constraint;
    Adjustment adjustment;
  };
  void propose(const Domain& domain, std::span<const int> visits, std::vector<Proposal>& proposals) const;
  bool adjust(Domain& domain, const Proposal& proposal) const;
  void escalate(Domain& domain, std::vector<int>& culprits) const;

  Structure structure(const RouteState& state) const;
  void add_remoteness(int visit, std::span<const int> others, std::span<double> remoteness) const;

 private:
  struct Member {
    std::shared_ptr<RouteConstraint> constraint;
    int floor_address;  // of a filter
  };
  template <class Role>
  struct Entry {
    Role* role;
    int label;
    int floor_address = 0;

    /// Tells the profiler who runs next.
    Role& enter() const {
      set_activity(label);
      return *role;
    }
  };

  static bool leave(bool outcome) {
    set_activity(0);
    return outcome;
  }
  void list_roles();
  double floors_without(const RouteState& state, const RouteFilter* left_out) const;

  std::vector<Member> members_;
  std::vector<Entry<RouteFilter>> filters_;
  std::vector<Entry<RouteTracker>> trackers_;
  std::vector<Entry<RouteTracker>> narrowing_;  // these three list the trackers that have each screen
  std::vector<Entry<RouteTracker>> pricing_;
  std::vector<Entry<RouteTracker>> pairing_;
  std::vector<RouteRepairer*> repairers_;
  RouteEditor* editor_ = nullptr;
};

}  // namespace seqcp
