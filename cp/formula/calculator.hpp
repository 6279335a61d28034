#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "cp/formula/balance.hpp"
#include "cp/formula/formulas.hpp"
#include "cp/model/set_pool.hpp"

namespace seqcp::compiler {

/// Gives formulas their values. `World` reads the decisions, as `Decisions` does, and may know a value already.
template <class World>
class Calculator {
 public:
  Calculator(const Formulas& formulas, World world) : world(std::move(world)), formulas_(formulas) {}

  double value(Id id) {
    const Formula& formula = formulas_[id];
    if (formula.op == Op::constant) return formula.value;
    if (formula.op == Op::bound) return slots[formula.ref];
    const double* known = is_aggregate(formula.op) ? world.known(id) : nullptr;
    return known != nullptr ? *known : compute(formula);
  }
  /// As `value`, even if the world knows the formula's own.
  double fresh_value(Id id) { return is_aggregate(formulas_[id].op) ? aggregate(formulas_[id]) : value(id); }

  /// How far a condition is from being `wanted`, or from being absent. At least a little if it is neither.
  double distance(Id id, bool wanted = true) {
    const Formula& formula = formulas_[id];
    if (formula.op == Op::logical_not) return distance(formula.args[0], !wanted);
    if (formula.op == Op::choose) {
      const double condition = value(formula.args[0]);
      return is_absent(condition) ? 0 : distance(formula.args[condition != 0 ? 1 : 2], wanted);
    }
    if (formula.op == Op::logical_and || formula.op == Op::logical_or) {
      const double left = distance(formula.args[0], wanted);
      const bool needs_both = (formula.op == Op::logical_and) == wanted;
      if (!needs_both && left == 0) return 0;
      const double right = distance(formula.args[1], wanted);
      return needs_both ? left + right : std::min(left, right);
    }
    if (formula.op == Op::all || formula.op == Op::any) return distance_of_elements(formula, wanted);
    if (is_comparison(formula.op)) return distance_of_sides(formula, wanted);
    const double truth = value(id);
    return is_absent(truth) || (truth != 0) == wanted ? 0 : 1;
  }

  /// Calls `visit` with each element of an aggregate, with the loop's slots bound, until it returns false.
  template <class Visit>
  void each_element(const Formula& aggregate, Visit visit) {
    if (!aggregate.is_loop()) {
      for (const Id element : aggregate.args) {
        if (!visit(element)) return;
      }
      return;
    }
    const double source = value(aggregate.args[0]);
    if (is_absent(source)) return;
    const int index = static_cast<int>(source);
    const Id element = aggregate.args[1];
    if (aggregate.form == Formula::Form::over_set) {
      for (const double member : formulas_.instance().sets->elements(index)) {
        slots[aggregate.ref2] = member;
        if (!visit(element)) return;
      }
      return;
    }
    const int last = world.path_size(aggregate.ref, index) - 1;
    const bool legs = aggregate.form == Formula::Form::over_legs;
    for (int position = legs ? 0 : 1; position < last; ++position) {
      slots[aggregate.ref2] = world.visit_at(aggregate.ref, index, position);
      if (legs) slots[aggregate.ref2 + 1] = world.visit_at(aggregate.ref, index, position + 1);
      if (!visit(element)) return;
    }
  }

  /// As `value`, for an element of an aggregate, which the world may know.
  double element_value(Id element) {
    const double* known = world.known(element);
    return known != nullptr ? *known : value(element);
  }

  /// In order of time. Valid until the next call.
  std::span<const Event> events_of(const Formula& balance) {
    thread_local Ledger ledger;
    return ledger.in_order(balance.args.size() / 2, [&](std::size_t event) {
      return Event{element_value(balance.args[2 * event]), element_value(balance.args[2 * event + 1])};
    });
  }

  World world;
  std::array<double, most_slots> slots;
  /// If set, `distance` tells it of each comparison that is missed, and by how much.
  const std::function<void(const Formula&, double)>* on_miss = nullptr;

 private:
  double compute(const Formula& formula) {
    const std::vector<Id>& args = formula.args;
    if (is_aggregate(formula.op)) return aggregate(formula);
    if (formula.form == Formula::Form::balance) return lowest_level(events_of(formula));
    if (args.size() != 1 && args.size() != 2) return compute_wide(formula);
    const double a = value(args[0]);
    if (formula.op == Op::logical_and || formula.op == Op::logical_or) {
      const double decisive = formula.op == Op::logical_or ? 1 : 0;
      if (a == decisive) return a;
      const double b = value(args[1]);
      return b == decisive || is_absent(b) ? b : a;
    }
    const double b = args.size() == 2 && !is_absent(a) ? value(args[1]) : 0;
    if (is_absent(a) || is_absent(b)) return absent;
    switch (formula.op) {
      case Op::add: return a + b;
      case Op::subtract: return a - b;
      case Op::multiply: return product(a, b);
      case Op::less_equal: return a <= b + tolerance ? 1 : 0;
      case Op::negate: return -a;
      case Op::logical_not: return a == 0 ? 1 : 0;
      case Op::column: return formulas_.instance().tables[formula.ref].cell(formula.ref2, static_cast<int>(a));
      default: break;
    }
    if (reads_plan(formula)) return world.read(formula, a, b);
    const std::array<double, 2> values{a, b};
    return formulas_.apply(formula, std::span(values).first(args.size()));
  }

  double compute_wide(const Formula& formula) {
    if (formula.op == Op::choose) {
      const double condition = value(formula.args[0]);
      return is_absent(condition) ? absent : value(formula.args[condition != 0 ? 1 : 2]);
    }
    std::vector<double> values;
    for (const Id arg : formula.args) {
      if (is_absent(values.emplace_back(value(arg)))) return absent;
    }
    return formulas_.apply(formula, values);
  }

  double aggregate(const Formula& formula) {
    const Op op = formula.op;
    const double decisive = op == Op::all ? 0 : op == Op::any ? 1 : absent;
    double total = empty_aggregate(op);
    each_element(formula, [&](Id element) {
      total = accumulate(op, total, element_value(element));
      return total != decisive;
    });
    return total;
  }

  double distance_of_elements(const Formula& formula, bool wanted) {
    const bool needs_all = (formula.op == Op::all) == wanted;
    double total = needs_all ? 0 : absent;
    each_element(formula, [&](Id element) {
      if (needs_all) {
        total += distance(element, wanted);
      } else if (const double miss = distance(element, wanted); miss > 0 || !is_absent(value(element))) {
        total = accumulate(Op::minimum, total, miss);
      }
      return needs_all || total != 0;
    });
    return is_absent(total) ? 1 : total;
  }

  double distance_of_sides(const Formula& formula, bool wanted) {
    const Formula& right = formulas_[formula.args[1]];
    if (right.form == Formula::Form::balance && formula.op == Op::less_equal && wanted) {
      const double floor = value(formula.args[0]);
      const double miss = is_absent(floor) ? 0 : overdraft(events_of(right), floor);
      if (miss > 0 && on_miss != nullptr) (*on_miss)(formula, miss);
      return miss;
    }
    const std::array<double, 2> sides{value(formula.args[0]), value(formula.args[1])};
    if (is_absent(sides[0]) || is_absent(sides[1]) || (formulas_.apply(formula, sides) != 0) == wanted) return 0;
    // The numbers of two rows say nothing about how near they are.
    if (formula.ref == static_cast<int>(Kind::row)) return 1;
    const double gap = sides[0] == sides[1] ? 0 : std::min(std::abs(sides[0] - sides[1]), 1e12);
    const bool strict = (formula.op == Op::less || formula.op == Op::not_equal) == wanted;
    const double miss = gap + (strict ? 3 * tolerance : 0);
    if (on_miss != nullptr) (*on_miss)(formula, miss);
    return miss;
  }

  const Formulas& formulas_;
};

/// A world for formulas that read data alone, or decisions that `reader` answers.
template <class Reader>
struct Supposed {
  Reader read;

  static const double* known(Id /*id*/) { return nullptr; }
  static int path_size(int /*family*/, int /*index*/) { return 0; }
  static double visit_at(int /*family*/, int /*index*/, int /*position*/) { return absent; }
};

template <class Reader>
Calculator<Supposed<Reader>> supposing(const Formulas& formulas, Reader reader) {
  return {formulas, {std::move(reader)}};
}

inline auto data_calculator(const Formulas& formulas) {
  return supposing(formulas, [](const Formula& /*decision*/, double /*a*/, double /*b*/) { return absent; });
}

}  // namespace seqcp::compiler
