#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <vector>

#include "cp/compiler/normalise/grounder.hpp"
#include "cp/compiler/options.hpp"
#include "cp/compiler/recognise/decoders/decoded.hpp"
#include "cp/formula/formulas.hpp"
#include "propagators/routing/assignment.hpp"
#include "propagators/routing/capacity.hpp"
#include "propagators/routing/length.hpp"
#include "propagators/timing/timetable.hpp"

namespace seqcp::compiler {

/// Rules are labelled from 1 in their order, then objective terms, and then quantities.
using Labels = std::set<int>;

inline int first_quantity_label(const Program& program) {
  return static_cast<int>(program.rules.size() + program.objectives.size()) + 1;
}

/// A rule or a cost, or a part of one.
struct Piece {
  Id formula = 0;
  int label = 0;
  double weight = 1;  // of a cost
  int level = 0;      // of the objective, likewise

  /// Another part of the same cost.
  Piece part(Id part_formula, double part_weight) const { return {part_formula, label, part_weight, level}; }
};

class LegCodes;
struct PassPlan;

/// The constraints that a model compiles to, before they are posted.
struct Blueprint {
  struct LoadLimit {
    std::vector<Cargo> cargo;
    std::vector<double> limits;
    Labels labels;
  };
  struct LengthSum {
    std::vector<Length::Route> routes;
    Labels labels;
  };
  struct Schedule {
    Timetable table;
    bool integer = false;
    std::vector<std::vector<Id>> arrivals;  // by route: formulas of slots 0 and 1 that a leg's end must wait for
    Labels labels;
  };
  /// Where a variable lives: in a schedule, or else in Gecode's integer variables.
  struct VariableDomain {
    int schedule = -1;
    int first_point = 0;
    std::vector<double> low;  // by cell
    std::vector<double> high;
    std::vector<bool> decoded;  // or empty: a decoder chooses its value

    bool is_decoded(int cell) const { return !decoded.empty() && decoded[cell]; }
  };

  struct Nest {
    std::vector<std::pair<int, int>> pairs;
    int label = 0;
  };
  /// A constraint that needs nothing from the others. `make` must own what it reads, but for the `Grounding`'s parts.
  struct Standalone {
    std::function<std::shared_ptr<RouteConstraint>(RouteState&, const Routes&)> make;
    Labels labels;
  };
  struct Registered {
    int constraint = 0;          // of `stop_constraints`
    std::vector<double> values;  // by node
    int label = 0;
  };

  /// A cell that no constraint holds. A plan gives it the formula's value.
  struct Defined {
    int variable = 0;
    int cell = 0;
    Id value = 0;
  };

  std::vector<VariableDomain> variables;
  std::vector<Defined> defined;
  std::vector<Registered> registered;
  std::vector<Nest> nests;
  std::vector<Standalone> standalone;
  std::vector<std::pair<int, int>> ties;
  std::vector<std::pair<int, int>> orders;
  Labels pairing_labels;
  std::vector<std::pair<int, int>> bundles;
  std::vector<Alternatives> alternatives;
  Labels selection_labels;
  std::vector<int> request_of;                                    // by visit: the lowest visit that it is tied to
  std::vector<Assignment::Choices> choices;                       // by visit, with the costs of level 0
  std::map<int, std::vector<Assignment::Choices>> lower_choices;  // by level: the costs of the others
  Labels assignment_labels;
  std::vector<LoadLimit> load_limits;  // the program's loads come first
  std::vector<LengthSum> length_sums;
  std::vector<Schedule> schedules;
  std::vector<std::vector<QuantityFormulas>> quantities;  // by quantity, then route
  std::vector<Piece> rules;                               // those that no route constraint takes
  std::vector<Piece> costs;
  std::vector<Piece> gecode_rules;  // rules that Gecode may have a constraint for; they are among `rules` too
  std::vector<Piece> globals;       // each `distinct`, `cumulative` and `nooverlap`, until it is taken or written out
  std::shared_ptr<const PassPlan> pass;  // what local search computes along each route; null if nothing
  std::shared_ptr<LegCodes> leg_codes;   // for the loops and quantities that remain formulas; may be null
  std::vector<std::vector<int>> locked;  // by route, or empty: the stops that it must begin with
  std::optional<Scheduling> scheduling;
  std::optional<Packing> packing;
  std::vector<double> cost_offsets;    // by level: what the objective adds to the constraints' costs
  bool infinities_may_cancel = false;  // between the terms of one level
  bool impossible = false;             // a rule is false whatever the plan

  int levels() const { return static_cast<int>(cost_offsets.size()); }
  bool wanted(int node) const { return node < std::ssize(choices) && choices[node].left_out == infinity; }
};

/// Grounds the model, and gives each piece of it to the fastest constraint that means the same.
Blueprint draw_blueprint(Formulas& formulas, const NodeMap& node_map, const Options& options);

}  // namespace seqcp::compiler
