#include "cp/compiler/normalise/rule_rewrites.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "cp/compiler/normalise/comparison_rewrites.hpp"
#include "cp/compiler/normalise/quantity_sums.hpp"

namespace seqcp::compiler {

namespace {

class RuleSplitter {
 public:
  RuleSplitter(Rewriting& rewriting, bool opens_comparisons)
      : rewriting_(rewriting), formulas_(rewriting.formulas), opens_comparisons_(opens_comparisons) {}

  std::vector<Id> split(const std::vector<Id>& pieces) {
    for (const Id piece : pieces) add({piece, true});
    return std::exchange(pieces_, {});
  }

  /// `vehicle(a) == v implies p(v)` for every `v` is `p(vehicle(a))`, if `p` only compares vehicles with `v`.
  std::vector<Id> join_over_routes(const std::vector<Id>& pieces) {
    struct Cases {
      std::set<Id> routes;
      std::vector<std::size_t> pieces;
    };
    std::map<std::pair<Id, Id>, Cases> cases_of;  // by the vehicle and the conclusion
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
      Clause clause;
      if (formulas_[pieces[piece]].is(Op::logical_or)) list_literals({pieces[piece], true}, clause);
      const auto test = std::ranges::find_if(clause, [&](Literal own) { return vehicle_tested(own).has_value(); });
      if (test == clause.end()) continue;
      const std::pair<Id, Id> tested = *vehicle_tested(*test);
      clause.erase(test);
      const Id conclusion = substitute(formulas_, formula_of(clause), [&](Id part) -> std::optional<Id> {
        const auto other = vehicle_tested({part, formulas_[part].op == Op::not_equal});
        if (!other || other->second != tested.second) return std::nullopt;
        return with_args(formulas_, part, {tested.first, other->first});
      });
      Cases& cases = cases_of[{tested.first, conclusion}];
      cases.routes.insert(tested.second);
      cases.pieces.push_back(piece);
    }
    std::vector<Id> joined = pieces;
    for (const auto& [key, cases] : cases_of) {
      if (std::ssize(cases.routes) < rewriting_.node_map.instance().families[formulas_[key.first].ref].routes())
        continue;
      for (const std::size_t piece : cases.pieces) joined[piece] = -1;
      const Id unserved = rewriting_.negation(rewriting_.served(rewriting_.stop_at(key.first)));
      joined[cases.pieces.front()] = formulas_.make(Op::logical_or, {unserved, key.second});
    }
    std::erase(joined, -1);
    return joined;
  }

 private:
  /// It is violated if the formula is present and not as wanted.
  struct Literal {
    Id formula;
    bool wanted;
  };
  /// It is violated if all its literals are.
  using Clause = std::vector<Literal>;

  void add(Literal literal) {
    formulas_.count_step();
    Clause clause;
    list_literals(literal, clause);
    if (clause.size() == 1) return add_single(clause.front());
    if (!add_if_better(std::move(clause))) pieces_.push_back(formula_of({literal}));
  }

  void add_single(Literal literal) {
    if (is_neutral_literal(literal)) return;
    const Formula formula = formulas_[literal.formula];
    if (is_conjunction(literal)) {
      for (const Id part : formula.args) add({part, literal.wanted});
    } else if (formula.is_loop() && formula.op == (literal.wanted ? Op::all : Op::any)) {
      add_loop(formula, literal.wanted);
    } else if (formula.is(Op::choose) &&
               (formulas_.is_constant(formula.args[1]) || formulas_.is_constant(formula.args[2]))) {
      // The constant branch is a violation, or else `list_literals` would have opened the choice.
      const bool first_is_open = formulas_.is_constant(formula.args[2]);
      add({formula.args[0], first_is_open});
      add_clause({{formula.args[0], !first_is_open}, {formula.args[first_is_open ? 1 : 2], literal.wanted}});
    } else if (const Id condition = formula_of({literal});
               const auto parts = opens_comparisons_ ? rewrite_comparison(rewriting_, condition) : std::nullopt) {
      for (const Id part : *parts) add({part, true});
    } else {
      pieces_.push_back(condition);
    }
  }

  void add_loop(const Formula& loop, bool wanted) {
    // A body that reads no slot must hold once, if the route is used.
    if (is_route_loop(loop) && !in_loop_ && formulas_.is_constant(loop.args[0]) && formulas_[loop.args[1]].decided &&
        formulas_[loop.args[1]].free_slots == 0) {
      const Id used = formulas_.make(Op::used, {loop.args[0]}, loop.ref);
      return add_clause({{used, false}, {with_slots_moved(formulas_, loop.args[1], -2), wanted}});
    }
    std::vector<Id> outer = std::exchange(pieces_, {});
    const bool was_in_loop = std::exchange(in_loop_, true);
    // The rewrites of comparisons take slots for visits of the route.
    if (is_route_loop(loop) && !was_in_loop) {
      add({loop.args[1], wanted});
    } else {
      pieces_.push_back(formula_of({{loop.args[1], wanted}}));
    }
    in_loop_ = was_in_loop;
    for (const Id body : std::exchange(pieces_, std::move(outer))) {
      const Id piece = formulas_.make(Op::all, {loop.args[0], body}, loop.ref, loop.ref2, loop.form);
      const std::optional<Id> limit =
          in_loop_ || !opens_comparisons_ ? std::nullopt : limit_on_last_value(rewriting_, piece);
      if (limit) add({*limit, true});
      if (!limit) pieces_.push_back(piece);
    }
  }

  void add_clause(const Clause& literals) { add({formula_of(literals), true}); }

  /// Returns false if the clause has no simpler form.
  bool add_if_better(Clause clause) {
    if (std::ranges::any_of(clause, [&](Literal literal) { return is_neutral_literal(literal); })) return true;
    if (follows_from_service(clause)) return true;
    const std::size_t size = clause.size();
    std::erase_if(clause, [&](Literal literal) { return formulas_.is_constant(literal.formula); });
    for (auto index = std::ssize(clause) - 1; index >= 0 && clause.size() > 1; --index) {
      Clause rest = may_be_idle(clause[index]) ? clause : Clause();
      if (rest.empty()) continue;
      rest.erase(rest.begin() + index);
      if (is_idle(clause[index], rest)) clause = std::move(rest);
    }
    if (clause.size() == size) return distribute(clause);
    add_clause(clause);
    return true;
  }

  /// `guard implies a and b` is split if a part can do without the guard, or if the guard is data.
  bool distribute(const Clause& clause) {
    const auto conjunction = std::ranges::find_if(clause, [&](Literal literal) { return is_conjunction(literal); });
    if (conjunction == clause.end()) return false;
    Clause guards = clause;
    guards.erase(guards.begin() + (conjunction - clause.begin()));
    const auto is_data = [&](Literal literal) { return !formulas_[literal.formula].decided; };
    const auto is_guard = [&](Literal literal) { return is_data(literal) || may_be_idle(literal); };
    if (!std::ranges::all_of(guards, is_guard) || is_data(*conjunction)) return false;
    const std::size_t size = pieces_.size();
    bool gains = std::ranges::all_of(guards, is_data) ||
                 std::ranges::any_of(guards, [&](Literal literal) { return vehicle_tested(literal).has_value(); });
    for (const Id part : std::vector<Id>(formulas_[conjunction->formula].args)) {
      Clause own = guards;
      list_literals({part, conjunction->wanted}, own);
      if (add_if_better(own)) {
        gains = true;
      } else {
        pieces_.push_back(formula_of(own));
      }
    }
    if (!gains) pieces_.resize(size);
    return gains;
  }

  /// `served(a) implies served(b)` holds if they are served alike.
  bool follows_from_service(const Clause& clause) {
    const auto stop_of = [&](Literal literal, bool wanted) {
      return literal.wanted == wanted && formulas_[literal.formula].is(Op::served) ? rewriting_.stop_at(literal.formula)
                                                                                   : none;
    };
    return std::ranges::any_of(clause, [&](Literal conclusion) {
      const int stop = stop_of(conclusion, true);
      return stop != none && (rewriting_.wanted(stop) || std::ranges::any_of(clause, [&](Literal premise) {
                                return stop_of(premise, false) != none &&
                                       rewriting_.served_alike(stop, stop_of(premise, false));
                              }));
    });
  }

  bool may_be_idle(Literal literal) const {
    return (!literal.wanted && rewriting_.is_guard(literal.formula)) || stops_on_one_route(literal) ||
           vehicle_tested(literal);
  }

  /// Whether the literal is violated whenever the rest is. It may turn a comparison of positions into `before`.
  bool is_idle(Literal guard, Clause& rest) {
    if (const auto stops = stops_on_one_route(guard)) return is_idle_on_one_route(*stops, rest);
    if (!rewriting_.is_guard(guard.formula)) return false;
    if (formulas_[guard.formula].op == Op::served && rewriting_.wanted(rewriting_.stop_at(guard.formula))) return true;
    return never_false(formulas_, rewriting_.if_false(guard.formula, formula_of(rest)));
  }

  bool is_idle_on_one_route(std::pair<int, int> stops, Clause& rest) {
    const auto is_of_stops = [&](Id before) {
      return std::minmax({rewriting_.stop_at(before, 0), rewriting_.stop_at(before, 1)}) == stops;
    };
    for (Literal& literal : rest) {
      if (formulas_[literal.formula].is(Op::before) && is_of_stops(literal.formula)) return true;
      const std::optional<Id> before = positions_as_before(rewriting_, formula_of({literal}));
      if (!before || !is_of_stops(*before)) continue;
      literal = {*before, true};
      return true;
    }
    const auto holds_without = [&](int stop) {
      return rewriting_.wanted(stop) ||
             never_false(formulas_, rewriting_.if_false(rewriting_.served(stop), formula_of(rest)));
    };
    return rewriting_.share_route(stops.first, stops.second) && holds_without(stops.first) &&
           holds_without(stops.second);
  }

  /// The stops, ascending, of a literal that is violated by their being on one route.
  std::optional<std::pair<int, int>> stops_on_one_route(Literal literal) const {
    const Formula& formula = formulas_[literal.formula];
    std::pair<int, int> stops(none, none);
    if (formula.is(Op::together) && !literal.wanted)
      stops = {rewriting_.stop_at(literal.formula, 0), rewriting_.stop_at(literal.formula, 1)};
    if (formula.is(literal.wanted ? Op::not_equal : Op::equal) && formulas_[formula.args[0]].is(Op::vehicle) &&
        formulas_[formula.args[1]].is(Op::vehicle) && formulas_[formula.args[0]].ref == formulas_[formula.args[1]].ref)
      stops = {rewriting_.stop_at(formula.args[0]), rewriting_.stop_at(formula.args[1])};
    if (stops.first == none || stops.second == none) return std::nullopt;
    return std::minmax({stops.first, stops.second});
  }

  /// The `vehicle(stop)` and the route's index, for a literal that is violated by the stop's being on that route.
  std::optional<std::pair<Id, Id>> vehicle_tested(Literal literal) const {
    const Formula& formula = formulas_[literal.formula];
    for (int side = 0; side < 2 && formula.is(literal.wanted ? Op::not_equal : Op::equal); ++side) {
      const Formula& vehicle = formulas_[formula.args[side]];
      const Formula& index = formulas_[formula.args[1 - side]];
      if (vehicle.is(Op::vehicle) && rewriting_.stop_at(formula.args[side]) != none && index.is(Op::constant) &&
          index.value >= 0 && index.value == std::floor(index.value) &&
          index.value < rewriting_.node_map.instance().families[vehicle.ref].routes())
        return std::pair(formula.args[side], formula.args[1 - side]);
    }
    return std::nullopt;
  }

  void list_literals(Literal literal, Clause& clause) const {
    const Formula& formula = formulas_[literal.formula];
    const bool wanted = literal.wanted;
    if (formula.is(Op::logical_not)) return list_literals({formula.args[0], !wanted}, clause);
    if (formula.is(wanted ? Op::logical_or : Op::logical_and)) {
      for (const Id part : formula.args) list_literals({part, wanted}, clause);
      return;
    }
    if (!wanted && is_any_over_data(formula)) return clause.push_back({formula.args[1], false});
    for (int branch = 1; branch <= 2 && formula.is(Op::choose); ++branch) {
      if (!is_neutral_literal({formula.args[3 - branch], wanted})) continue;
      list_literals({formula.args[0], branch == 2}, clause);
      return list_literals({formula.args[branch], wanted}, clause);
    }
    clause.push_back(literal);
  }

  /// Grounding makes such an `any` absent if all its elements are. Where it is true, one is present.
  bool is_any_over_data(const Formula& choice) const {
    if (!choice.is(Op::choose) || !formulas_[choice.args[1]].is(Op::any) ||
        !is_always_absent(formulas_, choice.args[2]))
      return false;
    const Formula& present = formulas_[choice.args[0]];
    if (!present.is(Op::less_equal) || !formulas_.is_constant(present.args[0]) || formulas_[present.args[0]].value != 0)
      return false;
    const Formula& greatest = formulas_[present.args[1]];
    const std::vector<Id>& elements = formulas_[choice.args[1]].args;
    return greatest.is(Op::maximum) && greatest.args.size() >= elements.size() &&
           std::equal(elements.begin(), elements.end(), greatest.args.begin());
  }

  bool is_neutral_literal(Literal literal) const {
    const Formula& formula = formulas_[literal.formula];
    return formula.is(Op::constant) && (is_absent(formula.value) || (formula.value != 0) == literal.wanted);
  }

  bool is_conjunction(Literal literal) const {
    const Formula& formula = formulas_[literal.formula];
    return literal.wanted ? formula.is(Op::logical_and) || formula.is(Op::all)
                          : formula.is(Op::logical_or) || formula.is(Op::any);
  }

  /// The last literal, which tends to be the conclusion, is the right side of the outermost `or`.
  Id formula_of(const Clause& clause) {
    std::optional<Id> either;
    for (const auto [formula, wanted] : clause) {
      const Id own = wanted ? formula : rewriting_.negation(formula);
      either = either ? formulas_.make(Op::logical_or, {*either, own}) : own;
    }
    return either ? *either : formulas_.constant(0);
  }

  Rewriting& rewriting_;
  Formulas& formulas_;
  bool opens_comparisons_;
  std::vector<Id> pieces_;
  bool in_loop_ = false;
};

}  // namespace

std::vector<Id> rewrite_rule(Rewriting& rewriting, const std::vector<Id>& pieces) {
  RuleSplitter splitter(rewriting, true);
  const std::vector<Id> split = splitter.split(pieces);
  const std::vector<Id> joined = splitter.join_over_routes(split);
  return joined == split ? split : splitter.split(joined);
}

std::vector<Id> rewrite_logic(Rewriting& rewriting, const std::vector<Id>& pieces) {
  return RuleSplitter(rewriting, false).split(pieces);
}

}  // namespace seqcp::compiler
