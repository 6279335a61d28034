#pragma once

#include <gecode/kernel.hh>
#include <memory>

#include "propagators/core/network.hpp"
#include "search/engine/subject.hpp"
#include "vars/store.hpp"

namespace seqcp {

/// The Gecode side of a move: a clone of the root that hears of each change to one shared, reversible domain.
/// If the route constraints are the root's only propagator, it runs them without the clone.
class MoveSpace {
 public:
  MoveSpace(std::unique_ptr<Gecode::Space> root, Subject subject);

  /// Whether the root has no plan, read as local search reads it.
  bool failed() const { return failed_; }
  const Network& network() const { return network_; }
  const Domain& root_domain() const { return root_domain_; }
  Domain& domain() { return domain_; }
  /// Whether anything besides the route constraints has a say.
  bool has_others() const { return has_others_; }

  /// Starts a move from the domain as it is.
  bool begin();
  /// The same after visits were taken out, which the state has not seen yet.
  bool begin_after(const Change& change);
  /// Propagates the domain's changes.
  bool propagate();
  /// `restore` goes back to the space as it was at `save`. The caller undoes the domain.
  void save();
  void restore();

  Cost cost() const { return subject_.cost ? Cost(subject_.cost(*space_)) : total_cost(domain_.state()); }
  Cost cost_of(Gecode::Space& solved) const {
    return subject_.cost ? Cost(subject_.cost(solved)) : total_cost(subject_.family(solved).domain().state());
  }

  /// Leaves the undecided visits out, and lets the space's own branchers fix the rest. Null if they cannot.
  std::unique_ptr<Gecode::Space> solve();

 private:
  bool prepare_root();

  std::unique_ptr<Gecode::Space> root_;
  Subject subject_;
  const Network& network_;
  bool failed_;
  Domain root_domain_;
  Domain domain_;
  bool has_others_;
  std::unique_ptr<Gecode::Space> space_;
  std::unique_ptr<Gecode::Space> saved_;
  Store* store_ = nullptr;
};

}  // namespace seqcp
