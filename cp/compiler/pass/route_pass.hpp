#pragma once

#include "cp/compiler/pass/pass_plan.hpp"
#include "cp/compiler/runtime/grounding.hpp"
#include "propagators/core/route_editor.hpp"
#include "propagators/timing/timing.hpp"

namespace seqcp::compiler {

/// Keeps the frames and totals of a `PassPlan` for local search. An update resumes at the first changed leg, and stops
/// where the frames rejoin the old ones. It runs ahead of `Timing`, whose legs and windows it revises.
class RoutePass : public RouteConstraint, public RouteTracker {
 public:
  /// `timing` holds the plan's schedule, if it has one.
  RoutePass(RouteState& state, const Grounding& grounding, const Timing* timing);

  bool update(Domain& domain, const Change& change) override;

  const PassPlan& plan() const { return plan_; }
  const Grounding& grounding() const { return grounding_; }
  const Timing* timing() const { return timing_; }
  /// Null for a route that the pass has nothing to do on.
  PassPlan::Code* code_of(int route) {
    return plan_.routes[route].code < 0 ? nullptr : &codes_[plan_.routes[route].code];
  }

  const double* frame(const Domain& domain, int node) const { return domain.state().from(frames_ + node * width_); }
  /// The sums of the route's elements.
  const double* totals(const Domain& domain, int route) const {
    return domain.state().from(totals_ + route * layout_.elements.size());
  }

  /// Works out a node's frame, but for its bounds on times, from that of the node ahead of it. A route's start has none
  /// ahead.
  void step(const Domain& domain, int route, int from, const double* from_frame, int node, int choice, double* frame);
  /// The same where only the carried values ahead have changed. `frame` starts as the old one.
  void repeat(int route, int from, const double* from_frame, int node, double* frame);
  /// Whether the next step would read the same from both frames.
  bool rejoins(const double* frame, const double* other) const { return same_fields(layout_.carried, frame, other); }
  static bool same_fields(PassPlan::Fields fields, const double* frame, const double* other) {
    for (int field = fields.first; field < fields.last; ++field) {
      if (!same_value(frame[field], other[field])) return false;
    }
    return true;
  }
  /// A slack that the frame would exceed at this position of the route, and by preference one that no choice affects.
  /// Null if it keeps them all.
  const PassPlan::Slack* exceeded_slack(const Domain& domain, int route, int position, const double* frame);

  int choice_at(const Domain& domain, int node) const;
  /// The code that a node has when it is inserted.
  int resting_choice(int node) const { return resting_[node]; }
  bool allows_choice(int node, int code) const { return (allowed_[node] >> code & 1U) != 0; }
  void choose(Domain& domain, int node, int code) const;

 private:
  /// The positions of a route whose next node has changed.
  struct Rewired {
    int first;
    int last;
  };

  /// A route's slacks are worked out only when they are asked for, from its end backwards. They hold while the state
  /// has the same stamp for the route.
  struct Slacks {
    double stamp = -1;
    int known = 0;               // for so many of its last nodes
    std::vector<double> bounds;  // from the end on
  };

  void list_choices();
  void subtract_shares(int route, int from, int node, double* frame) const;
  void reduce_to_delay(int route, int from, int node, double* frame) const;
  void forget(Domain& domain, int node) const;
  void update_route(Domain& domain, int route, Rewired rewired);
  int go_forward(Domain& domain, int route, Rewired rewired);
  void revise_windows(Domain& domain, int route, int first, int last);
  void store(Domain& domain, int node, PassPlan::Fields fields) const;
  void store_window(Domain& domain, int node) const;

  const Grounding& grounding_;
  const PassPlan& plan_;
  PassPlan::Layout layout_;
  int width_;
  const Timing* timing_;
  Timing::Revisions revisions_{};
  bool revises_;
  std::vector<PassPlan::Code> codes_;
  int frames_;
  int totals_;
  int stamps_;  // by route
  double last_stamp_ = 0;
  std::vector<Slacks> slacks_;
  bool integer_times_;
  std::vector<int> choice_addresses_;   // by node, then choice; -1 where the node has no such variable
  std::vector<double> choice_values_;   // by code, then choice
  std::vector<int> resting_;            // by node
  std::vector<std::uint32_t> allowed_;  // by node: a bit for each code
  std::vector<double> scratch_;         // a frame
};

}  // namespace seqcp::compiler
