#include "cp/formula/support.hpp"

#include <algorithm>
#include <unordered_set>

#include "cp/formula/decisions.hpp"

namespace seqcp::compiler {

namespace {

using Form = Formula::Form;

template <class Value>
void make_unique(std::vector<Value>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

class SupportFinder {
 public:
  SupportFinder(const Formulas& formulas, const NodeMap& node_map, const std::function<bool(Id)>& is_cached)
      : formulas_(formulas), node_map_(node_map), is_cached_(is_cached) {}

  void add(Id id) {
    const Formula& formula = formulas_[id];
    if (!formula.decided) return;
    formulas_.count_step();
    if (reads_plan(formula)) add_decision(formula);
    if (formula.form == Form::over_stops || formula.form == Form::over_legs) {
      add_route(formula.ref, formula.args[0]);
      support.ordered = support.ordered || formula.form == Form::over_legs;
    }
    // The members of a set may lie anywhere.
    if (formula.form == Form::over_set && formulas_[formula.args[1]].decided) support.anything = true;
    for (const Id arg : formula.args) {
      const bool may_be_cached =
          formula.lists_elements() || is_aggregate(formulas_[arg].op) || formulas_[arg].is(Op::used);
      if (may_be_cached && is_cached_ && is_cached_(arg)) {
        support.cached.push_back(arg);
      } else {
        add(arg);
      }
    }
  }

  Support support;

 private:
  void add_decision(const Formula& formula) {
    const Op op = formula.op;
    if (op == Op::used) return add_route(formula.ref, formula.args[0]);
    const bool by_membership = op == Op::served || op == Op::vehicle || op == Op::together;
    support.ordered = support.ordered || !by_membership;
    support.quantities = support.quantities || op == Op::quantity;
    support.variables = support.variables || op == Op::variable;
    for (const Id arg : formula.args) {
      if (!formulas_.is_constant(arg)) {
        support.unnamed_variables = support.unnamed_variables || op == Op::variable;
        const bool anywhere = op == Op::variable && node_map_.families_of(formula.ref).empty();
        support.anything = support.anything || anywhere || !on_watched_route(arg);
        continue;
      }
      const int index = static_cast<int>(formulas_[arg].value);
      if (op == Op::variable) {
        support.cells.emplace_back(formula.ref, index);
        for (const int node : node_map_.nodes_of(formula.ref, index)) add_node(node, true);
      } else {
        add_node(node_map_.node_of(family_of(formula), index), by_membership || op == Op::before);
      }
    }
  }

  void add_node(int node, bool by_membership) {
    if (node == none) return;
    if (node >= node_map_.visits()) return support.routes.push_back(node_map_.route_of_end(node));
    (by_membership ? support.members : support.places).push_back(node);
  }

  void add_route(int family, Id index) {
    if (formulas_.is_constant(index)) {
      support.routes.push_back(node_map_.route_of(family, static_cast<int>(formulas_[index].value)));
    } else if (!watch_route(index)) {
      support.anything = true;
    }
  }

  /// Watches the route of `vehicle(x)`, if that is what the formula is.
  bool watch_route(Id index) {
    const Formula& formula = formulas_[index];
    if (!formula.is(Op::vehicle) || node_map_.instance().families.size() > 1) return false;
    if (!formulas_.is_constant(formula.args[0])) return on_watched_route(formula.args[0]);
    add_node(node_map_.node_of(formula.ref, static_cast<int>(formulas_[formula.args[0]].value)), false);
    return true;
  }

  /// With several families, a visit on one family's route is also on another's.
  bool on_watched_route(Id visit) {
    const Formula& formula = formulas_[visit];
    if (node_map_.instance().families.size() > 1) return false;
    if (formula.is(Op::start) || formula.is(Op::end)) return watch_route(formula.args[0]);
    return formula.is(Op::bound) || formula.is(Op::next) || formula.is(Op::previous);
  }

  const Formulas& formulas_;
  const NodeMap& node_map_;
  const std::function<bool(Id)>& is_cached_;
};

/// Which truth values a condition may take while two groups do not share a route.
class ApartReading {
 public:
  struct Outcomes {
    bool is_true = true;
    bool is_false = true;
  };

  ApartReading(const Formulas& formulas, const NodeMap& node_map, const std::vector<int>& group_of)
      : formulas_(formulas), node_map_(node_map), group_of_(group_of) {}

  Outcomes read(Id id) const {
    const Formula& formula = formulas_[id];
    if (formula.is(Op::constant)) return {formula.value != 0 && !is_absent(formula.value), formula.value == 0};
    if (formula.is(Op::logical_not)) {
      const Outcomes inner = read(formula.args[0]);
      return {inner.is_false, inner.is_true};
    }
    if (formula.is(Op::logical_and) || formula.is(Op::logical_or)) {
      const Outcomes left = read(formula.args[0]);
      const Outcomes right = read(formula.args[1]);
      if (formula.op == Op::logical_and) return {left.is_true && right.is_true, left.is_false || right.is_false};
      return {left.is_true || right.is_true, left.is_false && right.is_false};
    }
    if (formula.is(Op::before) && differ(group(formula, 0), group(formula, 1))) return {false, false};
    if (formula.is(Op::equal) || formula.is(Op::not_equal)) {
      const Formula& left = formulas_[formula.args[0]];
      const Formula& right = formulas_[formula.args[1]];
      if (left.is(Op::vehicle) && right.is(Op::vehicle) && left.ref == right.ref &&
          differ(group(left, 0), group(right, 0))) {
        return {formula.op == Op::not_equal, formula.op == Op::equal};
      }
    }
    return {};
  }

 private:
  static bool differ(int first, int second) { return first >= 0 && second >= 0 && first != second; }
  int group(const Formula& decision, int arg) const {
    if (!formulas_.is_constant(decision.args[arg])) return -1;
    const int node = node_map_.node_of(decision.ref, static_cast<int>(formulas_[decision.args[arg]].value));
    return node == none || node >= node_map_.visits() ? -1 : group_of_[node];
  }

  const Formulas& formulas_;
  const NodeMap& node_map_;
  const std::vector<int>& group_of_;
};

}  // namespace

Support support_of(const Formulas& formulas, const NodeMap& node_map, Id id, const std::function<bool(Id)>& is_cached) {
  SupportFinder finder(formulas, node_map, is_cached);
  finder.add(id);
  Support& support = finder.support;
  for (std::vector<int>* list : {&support.members, &support.places, &support.routes, &support.cached})
    make_unique(*list);
  make_unique(support.cells);
  return std::move(support);
}

void for_each_part(const Formulas& formulas, Id id, const std::function<void(Id)>& visit) {
  std::unordered_set<Id> seen{id};
  for (std::vector<Id> waiting{id}; !waiting.empty();) {
    const Id part = waiting.back();
    waiting.pop_back();
    visit(part);
    for (const Id arg : formulas[part].args) {
      if (seen.insert(arg).second) waiting.push_back(arg);
    }
  }
}

bool needs_shared_route(const Formulas& formulas, const NodeMap& node_map, Id id, const std::vector<int>& group_of) {
  return !ApartReading(formulas, node_map, group_of).read(id).is_false;
}

}  // namespace seqcp::compiler
