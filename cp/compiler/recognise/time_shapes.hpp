#pragma once

#include <optional>
#include <vector>

#include "cp/compiler/recognise/shapes.hpp"
#include "cp/model/range.hpp"

namespace seqcp::compiler {

/// Recognises what a schedule can hold: times along legs, bounds, lags, and conditions on a single time.
class TimeShapes {
 public:
  /// `weight` times (`time[from]` + `gap` - `time[to]`). Either side may be the origin.
  struct Difference {
    int schedule = 0;
    std::vector<int> from;  // a visit has a point for each family that may serve it
    std::vector<int> to;
    double gap = 0;
    double weight = 0;
  };

  /// Decides where each variable is stored. Real ones live in schedules, and so do integers that a rule carries along
  /// legs.
  TimeShapes(Shapes& shapes, const std::vector<Piece>& rules);

  /// Returns true if a schedule now says all that the rule says.
  bool take(const Piece& rule);
  /// Call it after the last rule.
  void finish();
  /// Call it after the last cost. Legs without curves are followed at the earliest times, so where waiting may pay,
  /// their rules must be kept as formulas too. So must all where Gecode's search finishes each plan.
  void keep_followed_rules();

  bool is_time(Id id) const;
  std::optional<Difference> as_difference(const LinearForm& form) const;

 private:
  /// `time[b] >= bound` on each leg (a, b) of a route, unless `exemption` holds.
  struct LegRule {
    int variable = 0;
    int route = 0;
    LinearForm bound;
    std::optional<Id> exemption;
  };

  /// A rule that local search follows from leg to leg.
  struct Followed {
    int schedule = 0;
    int route = 0;
    Id arrival = 0;
    Piece piece;
  };

  std::optional<LegRule> as_leg_rule(Id id) const;
  bool is_time_at(Id id, int slot) const;
  bool can_follow(Id id, int variable) const;
  void place_variable(int variable, bool along_legs);
  void add_window(Blueprint::Schedule& schedule, double low, double high) const;
  LinearForm at_least(LinearForm form);
  static void add_form(LegValues& legs, const LinearForm& form);
  bool take_leg_rule(const LegRule& rule, const Piece& piece);
  bool take_comparison(const Piece& rule);
  void add_lags(const Difference& difference, double margin, int label);
  bool take_condition_on_one_time(const Piece& rule);
  void guide_by(Id matrix, int route);
  void finish_travel(int schedule);
  void tighten_windows(Timetable& table) const;
  std::vector<int> points_of(Id time) const;
  Id formula_of(const LinearForm& form);

  Shapes& shapes_;
  Formulas& formulas_;
  const NodeMap& node_map_;
  Blueprint& blueprint_;
  std::vector<std::vector<LegValues>> legs_;  // by schedule, then route
  std::vector<Followed> followed_;
  std::map<Id, Range> common_ranges_;  // of formulas of one visit; `maybe_absent` if the visits differ
  int shared_schedule_ = -1;           // of the real variables that are not per visit
};

}  // namespace seqcp::compiler
