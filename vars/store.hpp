#pragma once

#include <gecode/int.hh>
#include <memory>
#include <vector>

#include "vars/domain.hpp"
#include "vars/sequence.hpp"

namespace seqcp {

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
