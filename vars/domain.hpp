#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "vars/gap_bans.hpp"
#include "vars/routes.hpp"
#include "vars/state.hpp"

namespace seqcp {

/// The set of plans that a family of sequences may still become: partial routes that must survive as subsequences,
/// required and excluded visits, and the gaps that each undecided visit may enter.
///
/// Updates return false if they leave no plan. Their consequences wait for `settle`, so that a constraint can ban gaps
/// while it walks the routes.
class Domain {
 public:
  Domain(int visits, int routes);

  const Routes& routes() const { return routes_; }
  RouteState& state() { return state_; }
  const RouteState& state() const { return state_; }

  /// The visits that are neither placed nor excluded, in no order.
  std::span<const int> undecided() const { return undecided_; }
  bool undecided(int node) const { return !routes_.placed(node) && !excluded(node); }
  std::span<const int> excluded() const { return excluded_; }
  bool excluded(int node) const { return flags_[node] == Flag::excluded; }
  /// Whether every plan serves the node.
  bool required(int node) const { return routes_.served(node) || flags_[node] == Flag::required; }

  bool has_bans(int visit) const { return bans_.any(visit); }
  /// Whether an undecided visit is kept out of the gap that follows `after`.
  bool banned(int after, int visit) const { return bans_.banned(after, visit); }
  bool can_insert(int after, int visit) const;
  /// Whether some plan has the visit on the route.
  bool can_visit(int route, int visit) const;
  /// How many gaps an undecided visit may enter.
  int gap_count(int visit) const { return gaps_ - bans_.count(visit); }
  /// Whether any visit may still enter the gap that follows `after`.
  bool gap_open(int after) const;
  bool fixed(int route) const;
  bool fixed() const { return undecided_.empty(); }

  [[nodiscard]] bool insert(int after, int visit);
  [[nodiscard]] bool require(int visit);
  [[nodiscard]] bool exclude(int visit);
  /// `first` and `last` are placed on one route. Does nothing unless `first` is ahead.
  [[nodiscard]] bool not_between(int first, int visit, int last);
  [[nodiscard]] bool not_on(int route, int visit) {
    return not_between(routes_.start(route), visit, routes_.end(route));
  }
  /// Bans every other route. The visit may still be left out.
  [[nodiscard]] bool only_on(int route, int visit);
  /// Keeps an undecided visit out of one gap.
  void ban(int after, int visit);
  /// Excludes the visits that have no gap, and inserts the required ones that have just one.
  [[nodiscard]] bool settle();

  /// Grows with every change. `touch` counts a change to the state that other constraints should see.
  std::uint64_t revision() const { return revision_; }
  void touch() { ++revision_; }

  /// Local search changes one domain in place and takes changes back, where other searches copy it.
  struct Mark {
    std::size_t steps;
    std::size_t state;
  };
  bool reversible() const { return reversible_; }
  void set_reversible(bool reversible);
  Mark mark() const { return {steps_.size(), state_.mark()}; }
  void undo(Mark mark);
  /// Makes the changes so far final.
  void keep();
  /// Takes distinct placed visits off their routes, in one pass over each.
  void remove(std::span<const int> visits);
  void remove(int visit) { remove({&visit, 1}); }
  /// Puts distinct visits side by side.
  [[nodiscard]] bool insert_block(int after, std::span<const int> visits);
  /// Gives the unplaced visits the freedom that they have in `root`, whose routes are subsequences of these. It cannot
  /// be undone, but may be repeated.
  void reopen(const Domain& root);
  /// While reversible: the visits inserted since `clear_fresh`, and the nodes whose successor has changed. Of the
  /// latter, some may have been removed.
  std::span<const int> fresh() const { return fresh_; }
  std::span<const int> rewired() const { return rewired_; }
  void clear_fresh() {
    fresh_.clear();
    rewired_.clear();
  }
  /// Counts every placed node but the routes' last as rewired.
  void rewire_all();

 private:
  enum class Flag : std::uint8_t { free, required, excluded };
  struct Step {
    enum class Kind : std::uint8_t { insert, cut, remove, ban, require, exclude };
    Kind kind;
    int subject;  // the route of `insert` and `cut`; otherwise a visit
    int place;    // their first position; otherwise the node ahead of the visit
    int count;    // how many visits were inserted, or how many nodes of the cut route were saved
  };

  void split_gap(int after, int visit);
  void merge_gaps(int visit);
  void decide(int visit);
  void note(Step::Kind kind, int subject, int place = 0, int count = 1);
  int only_gap(int visit) const;
  void inherit_bans(const Domain& root, int visit);

  Routes routes_;
  GapBans bans_;
  RouteState state_;
  std::vector<Flag> flags_;
  std::vector<int> undecided_;
  std::vector<int> undecided_index_;
  std::vector<int> excluded_;
  int gaps_;
  std::uint64_t revision_ = 0;
  bool reversible_ = false;
  std::vector<Step> steps_;
  std::vector<int> saved_tails_;
  std::vector<int> fresh_;
  std::vector<int> rewired_;
};

}  // namespace seqcp
