#pragma once

#include <gecode/int.hh>
#include <iosfwd>
#include <span>

#include "vars/routes.hpp"

namespace seqcp {

class Domain;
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
  SequenceVarImp* family() const;
  const Routes& routes() const;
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

/// A route: an ordered choice of visits between a start and an end.
class SequenceVar : public Gecode::VarImpVar<SequenceVarImp> {
 public:
  SequenceVar() = default;
  explicit SequenceVar(SequenceVarImp* implementation) : VarImpVar(implementation) {}
  /// The one route of a new family. Its visits are 0 to `visits` - 1, and its ends the next two nodes.
  SequenceVar(Gecode::Home home, int visits);

  /// Its number in its family.
  int index() const { return x->route(); }
  const Domain& domain() const;
  int start() const { return x->routes().start(index()); }
  int end() const { return x->routes().end(index()); }
  /// The visits placed so far, in order.
  std::span<const int> stops() const { return x->routes().stops(index()); }
  bool has(int node) const { return x->routes().route_of(node) == index(); }
  bool can_have(int visit) const;
  bool can_insert(int after, int visit) const;
};

/// Routes over the same visits, of which no two share one. The visits are nodes 0 to `visits` - 1; route r starts at
/// node `visits` + 2r and ends at the next.
class SequenceFamily : public Gecode::VarImpVar<SequenceVarImp> {
 public:
  SequenceFamily() = default;
  explicit SequenceFamily(SequenceVarImp* implementation) : VarImpVar(implementation) {}
  SequenceFamily(Gecode::Home home, int visits, int routes);
  /// The family that a route belongs to.
  explicit SequenceFamily(const SequenceVar& route) : VarImpVar(route.varimp()->family()) {}

  int size() const { return x->routes().count(); }
  int visits() const { return x->routes().visits(); }
  int nodes() const { return x->routes().nodes(); }
  SequenceVar operator[](int route) const;
  const Domain& domain() const;
  Store& store() const { return x->store(); }
};

/// What a constraint is posted on: one route, or each route of a family.
class Sequences {
 public:
  // NOLINTBEGIN(google-explicit-constructor): one posting function takes either.
  Sequences(const SequenceVar& route) : variable_(route.varimp()) {}
  Sequences(const SequenceFamily& family) : variable_(family.varimp()) {}
  // NOLINTEND(google-explicit-constructor)

  SequenceFamily family() const { return SequenceFamily(variable_->family()); }
  /// `SequenceVarImp::whole_family` for a family.
  int route() const { return variable_->route(); }
  bool covers(int route) const {
    return variable_->route() == SequenceVarImp::whole_family || variable_->route() == route;
  }

 private:
  SequenceVarImp* variable_;
};

/// A propagator's access to a route. Subscribe with `PC_INT_VAL` to run once it is fixed, `PC_INT_BND` on any change.
class SequenceView : public Gecode::VarImpView<SequenceVar> {
 public:
  SequenceView() = default;
  SequenceView(const SequenceVar& route) : VarImpView(route.varimp()) {}  // NOLINT: as Gecode's views convert

  SequenceVar variable() const { return SequenceVar(x); }

  /// Puts the visit in the gap that follows `after`.
  Gecode::ModEvent insert(Gecode::Space& home, int after, int visit);
  Gecode::ModEvent require(Gecode::Space& home, int visit);
  Gecode::ModEvent exclude(Gecode::Space& home, int visit);
  /// Keeps the visit out of the stretch between two of the route's nodes.
  Gecode::ModEvent not_between(Gecode::Space& home, int first, int visit, int last);
};

/// A propagator's access to a whole family: change `store().domain()`, then call `store().publish`.
class FamilyView : public Gecode::VarImpView<SequenceFamily> {
 public:
  FamilyView() = default;
  FamilyView(const SequenceFamily& family) : VarImpView(family.varimp()) {}  // NOLINT: as Gecode's views convert

  Store& store() const { return x->store(); }
};

/// The four updates, for use outside propagators. They throw `std::out_of_range` for a node that does not exist.
void insert(Gecode::Home home, SequenceVar route, int after, int visit);
void require(Gecode::Home home, SequenceVar route, int visit);
void exclude(Gecode::Home home, SequenceVar route, int visit);
void not_between(Gecode::Home home, SequenceVar route, int first, int visit, int last);

/// Throws `std::out_of_range` unless the family has this visit.
void check_visit(const SequenceFamily& family, int visit);

/// Prints "[0 3] required {1} possible {2}": the stops, then the visits that must and may still join them.
std::ostream& operator<<(std::ostream& out, const SequenceVar& route);
std::ostream& operator<<(std::ostream& out, const SequenceFamily& family);

}  // namespace seqcp
