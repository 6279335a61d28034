#pragma once

#include "cp/compiler/pass/choice_labels.hpp"
#include "cp/compiler/pass/rehearsal.hpp"

namespace seqcp::compiler {

/// Chooses the variables and intermediate stops of a `RoutePass`, by rehearsing the few changes that may help.
class PassEditor : public RouteConstraint, public RouteEditor {
 public:
  PassEditor(RouteState& state, RoutePass& pass, PassScore& score);

  bool breaks_on_the_way() const override { return plan_.breaks_on_the_way; }
  bool edits() const override { return plan_.choice_codes > 1 || !plan_.stop_kinds.empty(); }
  bool owns(int visit) const override { return plan_.owned[visit] != 0; }
  int copy_for(const Domain& domain, int visit, int route, std::span<const int> taken) const override;
  bool is_broken(const Domain& domain, int route) const override { return score_.violation(domain, route) > 0; }

  Forecast rehearse(const Domain& domain, const Insertion& insertion, double room, double penalty_price,
                    bool may_break) override;
  bool suggest(const Domain& domain, int route, Aim aim, double penalty_price, Edit& edit) override;
  void choose(Domain& domain, int node, int code) const override { pass_.choose(domain, node, code); }

 private:
  using Stop = Rehearsal::Stop;
  using Verdict = Rehearsal::Outcome::Verdict;

  /// An intermediate stop in a gap.
  struct Detour {
    double price;
    int stop;
    int gap;

    bool operator<(const Detour& other) const { return price < other.price; }
  };
  struct PricedLegs {
    Matrix legs;
    double weight;
    int level;
  };

  void begin(const Domain& domain, int route, double penalty_price);
  double leg_price(int from, int to) const;
  double detour_price(int from, int stop, int to) const;
  int spare(int kind, int other_than = Routes::nowhere) const;
  void list_detours(int from, int to, int gap, std::size_t most, int freed = Routes::nowhere);
  int kind_of(int node) const { return node < std::ssize(plan_.kind_of) ? plan_.kind_of[node] : -1; }
  double price_of(const Rehearsal::Outcome& outcome) const;
  bool is_no_worse(const Rehearsal::Outcome& outcome) const;

  // For insertions.
  double forecast(const Insertion& insertion, bool retimes, bool careful);
  double screened_time(const Insertion& insertion);
  double least_time_price(const Insertion& insertion);
  void try_choices(const Insertion& insertion, Forecast& best);
  void try_stops_beside(const Insertion& insertion, double room, Forecast& best);

  // For edits. Each keeps the best in `edit_`.
  bool consider(int from, int to, double price, bool careful);
  std::pair<int, int> positions_to_mend();
  void mend(bool careful, bool adds_stops);
  void change_choice(int position, const PassPlan::Choice& choice, bool careful);
  bool choose_afresh();
  void shift_choice(int position);
  void remove_stop(int position);
  void shift_stop(int position);
  bool empty_route();
  void tidy(bool shifts);

  RoutePass& pass_;
  PassScore& score_;
  const PassPlan& plan_;
  Rehearsal rehearsal_;
  ChoiceLabels labels_;
  std::vector<std::vector<PricedLegs>> priced_legs_;  // by route
  bool stops_have_fees_ = false;

  // Of the call at hand.
  const Domain* domain_ = nullptr;
  int route_ = 0;
  std::span<const int> order_;
  int locked_ = 0;  // so many stops at the route's beginning stay as they are
  double penalty_price_ = 0;
  double violation_ = 0;
  double screened_time_ = 0;  // what the screens have charged for time; absent until it is needed
  Verdict verdict_ = Verdict::possible;
  std::vector<Stop> stops_;
  std::vector<Detour> detours_;
  Edit* edit_ = nullptr;
  bool must_lessen_ = false;
};

}  // namespace seqcp::compiler
