#pragma once

#include "cp/compiler/pass/route_formulas.hpp"
#include "cp/compiler/recognise/shapes.hpp"

namespace seqcp::compiler {

/// What the readers of all routes have in common.
struct PassScope {
  int schedule = -1;                            // the one whose times the pass may bound
  std::set<int> choices;                        // the variables that it may choose
  std::map<int, std::optional<Id>> load_steps;  // by load: what the visit `at_to` adds to it, if the data says so
};

/// Rewrites rules and costs that read one route alone as parts of its `RouteFormulas`. Each `take` either takes all of
/// its formula, or changes nothing and returns false.
class RouteReader {
 public:
  RouteReader(Shapes& shapes, PassScope& scope, int route);

  bool take_rule(Id rule);
  bool take_cost(const Piece& cost);
  /// One of `Blueprint::Schedule::arrivals`, of the scope's schedule.
  bool take_arrival(Id arrival);
  /// For others to read. It must not depend on times or variables.
  bool take_quantity(int quantity);

  RouteFormulas& formulas() { return taken_; }
  /// The element of a sum that it has taken as a cost.
  Id element_as_read(Id sum) { return element_of(Formula(formulas_[sum])); }

 private:
  /// What a formula's slots and the route's ends stand for.
  enum class Place : std::uint8_t {
    leg,      // slots 0 and 1 are the leg's ends
    stop,     // slot 0 is the leg's end
    start,    // the route's start is the node at hand
    end,      // the route's end is the leg's end
    closing,  // the whole route is known
  };

  bool attempt(const std::function<void()>& read);
  Id refuse();
  Id localise(Id id, Place place);
  std::optional<int> side_of(Id visit, Place place);
  Id read_decision(const Formula& decision, Place place);
  Id read_variable(const Formula& variable, Place place);
  Id read_carried(Source source, int side, Place place);
  Id read_loop(const Formula& loop);
  Id element_of(const Formula& loop);
  QuantityFormulas definition_of(Source source);
  std::optional<Id> load_step(int load);
  void add_checks(Id exempt, Id condition);
  void sort_checks();
  bool take_duration(const Check& check, const std::set<Source>& timed);
  bool is_own_loop(const Formula& formula) const;
  bool is_end(Id visit, bool last) const;
  Id is_stop();

  Shapes& shapes_;
  Formulas& formulas_;
  PassScope& scope_;
  int route_;
  int family_;
  RouteFormulas taken_;
  std::vector<Check> unsorted_;
  std::set<std::pair<int, bool>> expanding_;  // quantities being written out, and whether at the start
  bool refused_ = false;
};

}  // namespace seqcp::compiler
