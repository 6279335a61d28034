#include "cp/compiler/pass/inversion.hpp"

#include <cmath>

namespace seqcp::compiler {

namespace {

/// Enough for a strict comparison to hold beyond the tolerance.
constexpr double strictness = 2.5 * tolerance;

/// An absent limit is no limit, so a guard only has to make it absent.
class Inverter {
 public:
  Inverter(Formulas& formulas, const RouteFormulas& route, std::set<Source> unknowns, bool of_times)
      : formulas_(formulas), route_(route), unknowns_(std::move(unknowns)), of_times_(of_times) {}

  Inversion invert(const std::vector<Check>& checks) {
    for (const Check& check : checks) solve_check(check);
    // A bound on a carried source is passed on through its step, which may bound others.
    for (std::size_t index = 0; index < bounded_.size(); ++index) {
      const Source bound = bounded_[index];
      const Source carried = Source::of_code(bound.index);
      if (carried.kind == Source::Kind::time) continue;
      solve(route_.carried.at(carried).step, bound.kind == Source::Kind::high, read_source(formulas_, bound, at_to));
    }
    Inversion inversion;
    inversion.window = take_window();
    for (const auto& [bound, limits] : limits_) inversion.bounds[bound] = tightest(bound, limits);
    for (const auto& [bound, formula] : inversion.bounds) {
      if (of_times_) {
        solve(route_.carried.at(Source::of_code(bound.index)).start, bound.kind == Source::Kind::high,
              read_source(formulas_, bound, at_to));
      }
    }
    inversion.start_window = take_window();
    inversion.exact = exact_;
    return inversion;
  }

 private:
  bool is_unknown(Id id) const {
    return reads_source(formulas_, id, [&](Source source) { return unknowns_.contains(source); });
  }
  Id make(Op op, Id left, Id right) { return formulas_.make(op, {left, right}); }
  Id unless(Id condition, Id limit) { return formulas_.make(Op::choose, {condition, nothing(), limit}); }
  Id nothing() { return formulas_.constant(absent); }

  Id tightest(Source bound, std::vector<Id> limits) {
    const bool upper = bound.kind == Source::Kind::high;
    if (bound.index == Source{Source::Kind::time}.code())
      limits.push_back(formulas_.constant(upper ? infinity : -infinity));
    return formulas_.make(upper ? Op::minimum : Op::maximum, std::move(limits));
  }

  Inversion::Window take_window() {
    const auto take = [&](bool upper) {
      const Source bound = Source{Source::Kind::time}.bound(upper);
      const Id limit = tightest(bound, limits_[bound]);
      limits_.erase(bound);
      return limit;
    };
    return {take(false), take(true)};
  }

  void solve_check(const Check& check) {
    if (!is_unknown(check.condition) && !is_unknown(check.exempt)) return;
    const Formula comparison = formulas_[check.condition];
    const bool ordered = comparison.is(Op::less_equal) || comparison.is(Op::less) || comparison.is(Op::equal);
    if (!ordered || is_unknown(check.exempt) || (is_unknown(comparison.args[0]) && is_unknown(comparison.args[1]))) {
      exact_ = false;
      return;
    }
    const bool upper = is_unknown(comparison.args[0]);
    const Id unknown = comparison.args[upper ? 0 : 1];
    Id limit = comparison.args[upper ? 1 : 0];
    if (comparison.op == Op::less) limit = make(Op::add, limit, formulas_.constant(upper ? -strictness : strictness));
    limit = unless(check.exempt, limit);
    solve(unknown, upper, limit);
    if (comparison.op == Op::equal) solve(unknown, !upper, limit);
  }

  /// Notes the bounds under which the formula stays at most, or at least, the limit.
  void solve(Id id, bool upper, Id limit) {
    const Formula formula = formulas_[id];
    if (!is_unknown(id)) {
      // No change upstream affects such a value, but no window can keep it within the limit either.
      exact_ = exact_ && (!of_times_ || id == nothing());
    } else if (const std::optional<Source> source = source_of(formula)) {
      const Source bound = source->bound(upper);
      if (std::ranges::count(bounded_, bound) == 0) bounded_.push_back(bound);
      limits_[bound].push_back(limit);
    } else if (formula.is(Op::choose) && !is_unknown(formula.args[0])) {
      solve(formula.args[1], upper, formulas_.make(Op::choose, {formula.args[0], limit, nothing()}));
      solve(formula.args[2], upper, unless(formula.args[0], limit));
    } else if (formula.is(Op::negate)) {
      solve(formula.args[0], !upper, formulas_.make(Op::negate, {limit}));
    } else if (formula.is(upper ? Op::greatest : Op::least) && !of_times_) {
      for (const Id arg : formula.args) solve(arg, upper, limit);
    } else if (formula.form == Formula::Form::plain && formula.args.size() == 2 &&
               is_unknown(formula.args[0]) != is_unknown(formula.args[1])) {
      solve_operation(formula, upper, limit);
    } else {
      exact_ = false;
    }
  }

  /// One of its two arguments is known.
  void solve_operation(const Formula& formula, bool upper, Id limit) {
    const bool left = is_unknown(formula.args[0]);
    const Id unknown = formula.args[left ? 0 : 1];
    const Id known = formula.args[left ? 1 : 0];
    // A factor would change the tolerance of a window.
    const double factor = formulas_.is_constant(known) && !of_times_ ? formulas_[known].value : 0;
    const bool scales = std::isfinite(factor) && factor != 0;
    if (formula.op == Op::add) return solve(unknown, upper, make(Op::subtract, limit, known));
    if (formula.op == Op::subtract && left) return solve(unknown, upper, make(Op::add, limit, known));
    if (formula.op == Op::subtract) return solve(unknown, !upper, make(Op::subtract, known, limit));
    if (formula.op == Op::multiply && scales)
      return solve(unknown, upper == (factor > 0), make(Op::divide, limit, known));
    if (formula.op == Op::divide && scales && left)
      return solve(unknown, upper == (factor > 0), make(Op::multiply, limit, known));
    if (formula.op == (upper ? Op::least : Op::greatest)) {
      const Id settled = upper ? make(Op::less_equal, known, limit) : make(Op::less_equal, limit, known);
      return solve(unknown, upper, unless(settled, limit));
    }
    exact_ = false;
  }

  Formulas& formulas_;
  const RouteFormulas& route_;
  std::set<Source> unknowns_;
  bool of_times_;
  bool exact_ = true;
  std::map<Source, std::vector<Id>> limits_;
  std::vector<Source> bounded_;
};

}  // namespace

Inversion invert_checks(Formulas& formulas, const RouteFormulas& route) {
  const std::set<Source> timed = timed_sources(formulas, route);
  std::set<Source> unknowns;
  for (const auto& [source, own] : route.carried) {
    if (!timed.contains(source)) unknowns.insert(source);
  }
  return Inverter(formulas, route, std::move(unknowns), false).invert(route.checks);
}

Inversion invert_windows(Formulas& formulas, const RouteFormulas& route) {
  return Inverter(formulas, route, timed_sources(formulas, route), true).invert(route.windows);
}

}  // namespace seqcp::compiler
