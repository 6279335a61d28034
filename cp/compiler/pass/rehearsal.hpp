#pragma once

#include "cp/compiler/pass/pass_score.hpp"

namespace seqcp::compiler {

/// Works out what a change to one route would come to, and leaves the state alone. It goes forward from the change
/// until the frames rejoin the old ones, or until the slacks vouch for the rest.
class Rehearsal {
 public:
  struct Stop {
    int node;
    int choice = Extras::unchanged;
  };
  /// The stops take the place of what lies between two positions of the route. To replace its start `from` is -1, and
  /// to replace its end `to` lies behind that.
  struct Splice {
    int route;
    int from;
    std::span<const Stop> stops;
    int to;
    bool retimes = true;  // false if the screens have judged its times, but for what the pass adds to them
  };
  struct Outcome {
    enum class Verdict : std::uint8_t {
      possible,
      breaks,
      breaks_anyhow,  // whatever the choices are
      late,
    };

    Verdict verdict = Verdict::possible;
    double violation = 0;  // of the whole route
    double price = 0;      // of the change in the pass's costs
    bool timed = false;
    double time_price = 0;  // if `timed`
  };

  Rehearsal(RoutePass& pass, PassScore& score);

  /// If `careful`, it gives up with `breaks` at the first new violation, or at a value beyond its slack.
  Outcome run(const Domain& domain, const Splice& splice, bool careful);

 private:
  double* frame_at(int position) { return frames_.data() + static_cast<std::ptrdiff_t>(position) * layout_.width; }
  void count_elements(const double* frame, double sign);
  Outcome::Verdict go_forward(const Domain& domain, const Splice& splice, bool careful);
  int revise_windows(const Domain& domain, const Splice& splice);
  std::optional<Timing::Span> follow_times(const Domain& domain, const Splice& splice);

  RoutePass& pass_;
  PassScore& score_;
  PassPlan::Layout layout_;
  // By position on the changed route, around the change.
  std::vector<int> nodes_;
  std::vector<double> frames_;
  std::vector<Timetable::Interval> windows_;
  int last_ = 0;               // the position of the last frame that was worked out
  std::vector<double> whole_;  // as `PassScore::close` reads it
};

}  // namespace seqcp::compiler
