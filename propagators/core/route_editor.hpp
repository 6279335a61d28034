#pragma once

#include <array>
#include <span>
#include <vector>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// One visit, or two, in gaps of a route that are counted before either is inserted.
struct Insertion {
  int route = 0;
  int first = 0;
  int gap = 0;
  int second = Routes::nowhere;
  int second_gap = 0;
};

/// What comes with an insertion so that the route's rules hold.
struct Extras {
  static constexpr int unchanged = -1;

  std::array<int, 2> choices{unchanged, unchanged};  // of the two visits
  int ahead = Routes::nowhere;                       // intermediate stops on either side of a single visit
  int behind = Routes::nowhere;

  bool operator==(const Extras&) const = default;
};

/// What a rehearsal has found out about an insertion. Its prices are in addition to the screens'.
struct Forecast {
  double price = infinity;  // of the best way to insert that breaks nothing more
  Extras extras;
  double breaking_price = infinity;  // of the plain insertion if that breaks a rule, and was asked for
  bool may_be_mended = false;        // the plain insertion fails, but edits elsewhere on the route may let it hold
};

/// A small change to one route that serves no request more or less.
struct Edit {
  struct Choice {
    int node;
    int code;
  };

  int route = 0;
  std::vector<int> removed;  // intermediate stops
  int added = Routes::nowhere;
  int after = Routes::nowhere;  // a node that stays
  std::vector<Choice> choices;
  double price = 0;

  /// Leaves nothing to change.
  void reset(double new_price) {
    removed.clear();
    choices.clear();
    added = Routes::nowhere;
    price = new_price;
  }
};

/// The role of a constraint that can tell what a change to a route would do without making it, and that decides along
/// the route what the requests need: choices at their stops, such as a break or a direction, and intermediate stops,
/// such as reloads and chargers. A choice's code stands for the values of all such variables at one node.
class RouteEditor {
 public:
  enum class Aim : std::uint8_t {
    mend,     // end a violation
    lessen,   // as `mend`, or else make it smaller
    choose,   // as `lessen`, by choices alone
    prune,    // take out intermediate stops and choices that nothing needs
    improve,  // as `prune`, and also move or exchange them
  };

  static bool mends(Aim aim) { return aim != Aim::prune && aim != Aim::improve; }

  virtual ~RouteEditor() = default;

  /// Whether routes may have to break its rules on the way to a plan, as under a least load. Otherwise insertions
  /// seldom may.
  virtual bool breaks_on_the_way() const = 0;
  /// Whether it ever suggests an edit.
  virtual bool edits() const = 0;
  /// Whether it alone decides on this optional visit, so that moves should leave it be.
  virtual bool owns(int visit) const = 0;
  /// A copy of a placed intermediate stop that may go on another route, or the stop itself. `Routes::nowhere` if all
  /// are placed or `taken`.
  virtual int copy_for(const Domain& domain, int visit, int route, std::span<const int> taken) const = 0;
  virtual bool is_broken(const Domain& domain, int route) const = 0;

  /// Ways that add `room` or more to the price may be overlooked. `penalty_price` is that of a `Candidate`.
  virtual Forecast rehearse(const Domain& domain, const Insertion& insertion, double room, double penalty_price,
                            bool may_break) = 0;
  /// Finds an edit that should lower the score. Returns false if there is none.
  virtual bool suggest(const Domain& domain, int route, Aim aim, double penalty_price, Edit& edit) = 0;
  /// Sets a node's variables. An update of its route must follow.
  virtual void choose(Domain& domain, int node, int code) const = 0;
};

}  // namespace seqcp
