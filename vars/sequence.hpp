#pragma once

#include <gecode/int.hh>
#include <iosfwd>
#include <span>

#include "vars/store.hpp"

namespace seqcp {

/// A route: an ordered choice of visits between a start and an end.
class SequenceVar : public Gecode::VarImpVar<SequenceVarImp> {
 public:
  SequenceVar() = default;
  explicit SequenceVar(SequenceVarImp* implementation) : VarImpVar(implementation) {}
  /// The one route of a new family. Its visits are 0 to `visits` - 1, and its ends the next two nodes.
  SequenceVar(Gecode::Home home, int visits);

  /// Its number in its family.
  int index() const { return x->route(); }
  const Domain& domain() const { return x->store().domain(); }
  int start() const { return domain().routes().start(index()); }
  int end() const { return domain().routes().end(index()); }
  /// The visits placed so far, in order.
  std::span<const int> stops() const { return domain().routes().stops(index()); }
  bool has(int node) const { return domain().routes().route_of(node) == index(); }
  bool can_have(int visit) const { return domain().can_visit(index(), visit); }
  bool can_insert(int after, int visit) const { return has(after) && domain().can_insert(after, visit); }
};

/// Routes over the same visits, of which no two share one. The visits are nodes 0 to `visits` - 1; route r starts at
/// node `visits` + 2r and ends at the next.
class SequenceFamily : public Gecode::VarImpVar<SequenceVarImp> {
 public:
  SequenceFamily() = default;
  explicit SequenceFamily(SequenceVarImp* implementation) : VarImpVar(implementation) {}
  SequenceFamily(Gecode::Home home, int visits, int routes);
  /// The family that a route belongs to.
  explicit SequenceFamily(const SequenceVar& route) : VarImpVar(route.varimp()->store().family()) {}

  int size() const { return domain().routes().count(); }
  int visits() const { return domain().routes().visits(); }
  int nodes() const { return domain().routes().nodes(); }
  SequenceVar operator[](int route) const;
  const Domain& domain() const { return store().domain(); }
  Store& store() const { return x->store(); }
};

/// What a constraint is posted on: one route, or each route of a family.
class Sequences {
 public:
  // NOLINTBEGIN(google-explicit-constructor): one posting function takes either.
  Sequences(const SequenceVar& route) : variable_(route.varimp()) {}
  Sequences(const SequenceFamily& family) : variable_(family.varimp()) {}
  // NOLINTEND(google-explicit-constructor)

  SequenceFamily family() const { return SequenceFamily(variable_->store().family()); }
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
