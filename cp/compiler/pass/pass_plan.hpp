#pragma once

#include "cp/compiler/pass/step_code.hpp"

namespace seqcp::compiler {

/// What local search computes in one pass along each route: quantities, and the rules and costs that read that route
/// alone. Each node has a frame of numbers, which follows from the frame ahead of it.
struct PassPlan {
  /// The fields `first` up to but not including `last`.
  struct Fields {
    int first = 0;
    int last = 0;

    int size() const { return last - first; }
  };
  /// Where a frame has what. The fields are in this order.
  struct Layout {
    Fields carried;      // with the choices and the given loads: all that the next step reads
    Fields elements;     // they add up to the route's totals: the violation, the sums, and the costs by level
    int delay = 0;       // of the leg into the node, beyond its travel time
    Fields legs;         // what the codes need of that leg, so that they need not work it out again
    Fields time_bounds;  // what the rest of the route asks of the carried times
    int opens = 0;       // the window of the next node, which is not stored; `closes` follows
    int width = 0;
    int slacks = 0;  // so many bounds keep the checks on the rest of the route; they lie apart from the frames
    // These count from the first element. The closing code reads the totals, followed by these three.
    int first_cost = 0;
    int used = 0;
    int start_time = 0;
    int end_time = 0;
  };
  struct Slack {
    int value;
    int bound;
    bool upper;
    bool follows_choices;  // the value depends on them
  };
  /// Routes with equal formulas share their code.
  struct Code {
    StepCode start;
    StepCode step;
    StepCode repeat;  // as `step`, for a leg that it has seen. It writes only what depends on carried values
    StepCode slack;   // these two run backwards
    StepCode window;
    StepCode start_window;
    StepCode closing;  // gives the violation, and then the costs by level
    std::vector<Slack> slacks;
    bool has_durations = false;
    bool repeats_durations = false;
    bool repeats_costs = false;
    bool windows_read_carried = false;
    std::set<int> closing_choices;  // the variables that the closing rules depend on
    bool closing_reads_times = false;
    bool slacks_are_exact = false;
    bool slacks_suffice = false;  // a value within its bounds changes nothing else further on
    bool reads_loads = false;     // that only an update gives, so nothing can be rehearsed
    bool prices_choices = false;
  };
  /// The part of a cost on legs that `Length` has, so that gaps and neighbours are ranked by it.
  struct Share {
    Matrix legs;
    double weight = 0;
    int cost = 0;           // among `levels`
    bool is_least = false;  // over all choices, so the rest is never negative
  };
  struct Route {
    int code = -1;
    std::vector<Share> shares;
    std::vector<int> stop_kinds;  // that it may take
  };
  struct Choice {
    int variable = 0;
    int field = 0;
    double low = 0;
    int values = 0;
    int stride = 0;  // in a code

    int digit(int code) const { return code / stride % values; }
  };

  Layout layout;
  std::vector<Code> codes;
  std::vector<Route> routes;
  std::vector<int> levels;  // of the objective, that have costs
  std::vector<Choice> choices;
  int choice_codes = 1;
  std::vector<std::pair<int, int>> given_loads;  // a load, and its field
  std::vector<std::pair<int, int>> exports;      // a quantity that formulas read, and its field
  int schedule = -1;

  /// Intermediate stops are optional visits that serve no request, such as reloads. Those of a kind are
  /// interchangeable.
  std::vector<std::vector<int>> stop_kinds;
  std::vector<int> kind_of;  // by visit, or -1
  std::vector<char> owned;   // by visit: nothing but the pass has a use for it

  bool breaks_on_the_way = false;
  bool has_unbounded_costs = false;  // that may fall with an insertion by more than the screens allow for
  Labels labels;
  NodeColumns columns;
};

}  // namespace seqcp::compiler
