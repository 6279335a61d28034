#pragma once

#include <gecode/int.hh>
#include <memory>
#include <vector>

#include "vars/domain.hpp"

namespace seqcp {

class Store;

/// The Gecode variable implementation of one route, or of a whole family. It borrows the integer variable's events,
/// so it needs no regenerated kernel: `ME_INT_VAL` once fixed, `ME_INT_BND` for any other change.
class SequenceVarImp : public Gecode::Int::IntVarImpBase {
 public:
  static constexpr int whole_family = -1;
  /// Never counts as fixed, for propagators that still exchange numbers through the state once the routes are.
  static constexpr int any_change = -2;

  SequenceVarImp(Gecode::Space& home, Store& store, int route);

  Store& store() const { return *store_; }
  int route() const { return route_; }
  bool assigned() const { return assigned_; }

  void subscribe(Gecode::Space& home, Gecode::Propagator& propagator, Gecode::PropCond condition,
                 bool schedule = true) {
    IntVarImpBase::subscribe(home, propagator, condition, assigned_, schedule);
  }
  void subscribe(Gecode::Space& home, Gecode::Advisor& advisor, bool on_failure) {
    IntVarImpBase::subscribe(home, advisor, assigned_, on_failure);
  }
  void reschedule(Gecode::Space& home, Gecode::Propagator& propagator, Gecode::PropCond condition) {
    IntVarImpBase::reschedule(home, propagator, condition, assigned_);
  }
  SequenceVarImp* copy(Gecode::Space& home);

 private:
  friend class Store;

  SequenceVarImp(Gecode::Space& home, Store& store, SequenceVarImp& other);
  bool fixed_in_domain() const;
  bool announce(Gecode::Space& home);

  Store* store_;
  int route_;
  bool assigned_;
};

/// Holds a family's domain in a space, and tells Gecode when it changes.
class Store : public Gecode::LocalObject {
 public:
  Store(Gecode::Home home, int visits, int routes);

  Domain& domain() { return *domain_; }
  SequenceVarImp* family() const { return variables_.front(); }
  /// Made on first use: a fleet whose constraints all speak of the whole family pays nothing for each vehicle.
  SequenceVarImp* route(int route);

  /// Settles the domain and schedules the propagators. Call it after changing `domain()` directly.
  Gecode::ModEvent publish(Gecode::Space& home);
  /// Gives the event of an update that returned `consistent`.
  Gecode::ModEvent publish(Gecode::Space& home, bool consistent) { return consistent ? publish(home) : fail(home); }

  /// Makes this space and its clones work on the caller's reversible domain instead of a copy each.
  void borrow(Domain& domain);
  /// Ends `borrow`: this space takes a copy of the domain.
  void own_domain();

  /// What the propagators of this family share.
  std::shared_ptr<const void> constraints;

  Gecode::Actor* copy(Gecode::Space& home) override;
  std::size_t dispose(Gecode::Space& home) override;

 private:
  Store(Gecode::Space& home, Store& other);
  /// Runs the advisors that asked to hear of failure.
  Gecode::ModEvent fail(Gecode::Space& home);

  Gecode::Space* home_;
  std::unique_ptr<Domain> owned_;
  Domain* domain_;
  std::uint64_t published_ = 0;
  std::vector<SequenceVarImp*> variables_;
};

}  // namespace seqcp
