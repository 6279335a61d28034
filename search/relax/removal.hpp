#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "search/engine/move_space.hpp"
#include "search/repair/dive.hpp"

namespace seqcp {

/// Takes visits off the routes, and tells the constraints. A move that does more than `run` calls its four steps
/// itself, and may change the domain between them.
class Removal {
 public:
  Removal(MoveSpace& space, const Requests& requests, Dive& dive)
      : space_(space), domain_(space.domain()), requests_(requests), dive_(dive) {
    const Domain& root = space.root_domain();
    has_bans_ =
        space.has_others() || std::ranges::any_of(root.undecided(), [&](int visit) { return root.has_bans(visit); });
  }

  bool run(std::span<const int> requests) {
    begin();
    remove(requests);
    reopen();
    return propagate();
  }

  void begin() {
    state_mark_ = domain_.state().mark();
    removed_.clear();
    touched_.clear();
  }

  void remove(std::span<const int> requests) {
    for (const int request : requests) {
      for (const int visit : requests_[request].visits) {
        if (may_remove(visit)) touch(domain_.routes().route_of(removed_.emplace_back(visit)));
      }
    }
    count_ += std::ssize(removed_);
    domain_.remove(removed_);
  }

  /// Lifts the bans that the removed visits caused, and shows the next dive the holes that they left.
  void reopen() {
    dive_.set_holes(domain_.rewired());
    if (has_bans_) domain_.reopen(space_.root_domain());
  }

  bool propagate() { return space_.begin_after({domain_.fresh(), removed_, touched_, true, false, state_mark_}); }

  /// False for a visit that is on no route, that the root has placed, or that is locked.
  bool may_remove(int visit) const {
    return domain_.routes().placed(visit) && !space_.root_domain().routes().placed(visit) &&
           !requests_.is_locked(visit);
  }
  /// Notes a route that the move itself changes.
  void touch(int route) {
    if (std::ranges::count(touched_, route) == 0) touched_.push_back(route);
  }
  /// In place of `remove`, for visits that the move itself has taken off these routes.
  void note_removed(std::span<const int> visits, std::span<const int> routes) {
    removed_.assign(visits.begin(), visits.end());
    touched_.assign(routes.begin(), routes.end());
    count_ += std::ssize(visits);
  }

  /// After `remove`, for one more visit that the move itself has taken off a route that it touches.
  void note_removed(int visit) { removed_.push_back(visit); }
  const RouteEditor* editor() const { return space_.network().editor(); }

  /// Over the whole search.
  std::int64_t removed_visits() const { return count_; }

 private:
  MoveSpace& space_;
  Domain& domain_;
  const Requests& requests_;
  Dive& dive_;
  bool has_bans_ = false;  // if not, nothing is to be lifted, and a move need not look at each unserved visit
  std::size_t state_mark_ = 0;
  std::vector<int> removed_;
  std::vector<int> touched_;
  std::int64_t count_ = 0;
};

}  // namespace seqcp
