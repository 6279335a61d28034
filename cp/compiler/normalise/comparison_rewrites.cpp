#include "cp/compiler/normalise/comparison_rewrites.hpp"

#include <algorithm>
#include <set>

#include "cp/formula/support.hpp"

namespace seqcp::compiler {

namespace {

using Conditions = std::optional<std::vector<Id>>;

/// `position(first) - position(second) + offset`.
struct PositionGap {
  int first;
  int second;
  double weight;
  double offset;
};

std::optional<PositionGap> as_position_gap(Rewriting& rewriting, const Formula& comparison) {
  const Formulas& formulas = rewriting.formulas;
  if (!is_comparison(comparison.op)) return std::nullopt;
  LinearForm form = difference_of(formulas, comparison);
  if (form.parts.size() != 2 || !form.sane() || form.parts[0].weight != -form.parts[1].weight) return std::nullopt;
  if (form.parts[0].weight < 0) std::swap(form.parts[0], form.parts[1]);
  const auto stop_of = [&](Id part) { return formulas[part].is(Op::position) ? rewriting.stop_at(part) : none; };
  const int first = stop_of(form.parts[0].formula);
  const int second = stop_of(form.parts[1].formula);
  if (first == none || second == none ||
      rewriting.node_map.node(first).family != rewriting.node_map.node(second).family)
    return std::nullopt;
  return PositionGap{first, second, form.parts[0].weight, form.constant};
}

Id word_of_stops(Rewriting& rewriting, Op op, int first, int second) {
  return rewriting.formulas.make(op, {rewriting.visit(first), rewriting.visit(second)},
                                 rewriting.node_map.node(first).family);
}

/// On one route, `position(a) < position(b)` is `before(a, b)`, and `position(a) + 1 == position(b)` is `next(a) == b`.
Conditions positions_as_words(Rewriting& rewriting, Id condition) {
  const std::optional<PositionGap> gap = as_position_gap(rewriting, rewriting.formulas[condition]);
  if (!gap || !rewriting.share_route(gap->first, gap->second)) return std::nullopt;
  if (const std::optional<Id> before = positions_as_before(rewriting, condition)) return {{*before}};
  if (rewriting.formulas[condition].op != Op::equal || gap->weight != 1 || std::abs(gap->offset) != 1 ||
      !rewriting.served_alike(gap->first, gap->second))
    return std::nullopt;
  const int earlier = gap->offset > 0 ? gap->first : gap->second;
  const int later = gap->offset > 0 ? gap->second : gap->first;
  const Id next =
      rewriting.formulas.make(Op::next, {rewriting.visit(earlier)}, rewriting.node_map.node(earlier).family);
  return {{word_of_stops(rewriting, Op::before, earlier, later),
           rewriting.formulas.make(Op::equal, {next, rewriting.visit(later)}, static_cast<int>(Kind::row))}};
}

/// For stops that are served alike, `vehicle(a) == vehicle(b)` is `together(a, b)`.
Conditions vehicles_as_together(Rewriting& rewriting, const Formula& comparison) {
  const auto stop_of = [&](Id side) {
    return rewriting.formulas[side].is(Op::vehicle) ? rewriting.stop_at(side) : none;
  };
  const int first = stop_of(comparison.args[0]);
  const int second = stop_of(comparison.args[1]);
  if (first == none || second == none || first == second || !rewriting.served_alike(first, second) ||
      rewriting.node_map.node(first).family != rewriting.node_map.node(second).family)
    return std::nullopt;
  return {{word_of_stops(rewriting, Op::together, first, second)}};
}

bool is_truth_value(const Formulas& formulas, Id id) {
  const Op op = formulas[id].op;
  return is_comparison(op) || (kind_of(op) == OpKind::logic && op != Op::choose) || op == Op::all || op == Op::any ||
         op == Op::served || op == Op::used || op == Op::together || op == Op::before;
}

/// Two tests of vehicles are equal if each implies the other. An equation between the times of a leg is two bounds, of
/// which a schedule takes one.
Conditions equation_as_two(Rewriting& rewriting, const Formula& equation) {
  Formulas& formulas = rewriting.formulas;
  const Id left = equation.args[0];
  const Id right = equation.args[1];
  const auto tests_vehicle = [&](Id side) {
    const Id test = formulas[side].is(Op::logical_and) ? formulas[side].args[1] : side;
    return formulas[test].is(Op::equal) && formulas[formulas[test].args[0]].is(Op::vehicle) &&
           formulas.is_constant(formulas[test].args[1]);
  };
  if (tests_vehicle(left) && tests_vehicle(right)) {
    return {{formulas.make(Op::logical_or, {rewriting.negation(left), right}),
             formulas.make(Op::logical_or, {rewriting.negation(right), left})}};
  }
  if ((formulas[left].free_slots | formulas[right].free_slots) != 3 || equation.ref != static_cast<int>(Kind::real))
    return std::nullopt;
  const auto is_next_time = [&](const LinearForm::Part& part) {
    const Formula& time = formulas[part.formula];
    return time.is(Op::variable) && formulas.is_slot(time.args[0], 1) &&
           formulas.instance().program->variables[time.ref].type.kind == Kind::real;
  };
  if (std::ranges::none_of(difference_of(formulas, equation).parts, is_next_time)) return std::nullopt;
  return {{formulas.make(Op::less_equal, {left, right}, equation.ref),
           formulas.make(Op::less_equal, {right, left}, equation.ref)}};
}

/// A sum that is bounded by the least value it can take: `count(...) == 0`, or `sum(size(route[v]) ...) == n`.
class TightSum {
 public:
  explicit TightSum(Rewriting& rewriting) : rewriting_(rewriting), formulas_(rewriting.formulas) {}

  /// For `form <= 0`, or `< 0` if strict. Each element must be at its least.
  Conditions split(const LinearForm& form, Op op) {
    least_ = form.constant;
    for (const auto [formula, weight] : form.parts) {
      if (formulas_[formula].op != Op::sum || !add(formula, weight)) return std::nullopt;
    }
    if (!sized_routes_.empty() && !add_sizes()) return std::nullopt;
    const auto holds = [&](double total) { return operator_of(op).value(total, 0) != 0; };
    if (!holds(least_) || holds(least_ + step_) || (step_ == hinge_step && least_ != 0)) return std::nullopt;
    if (op == Op::equal && least_ != 0) return std::nullopt;
    return std::move(conditions_);
  }

 private:
  static constexpr double hinge_step = 2 * tolerance;

  bool add(Id id, double weight) {
    const Formula formula = formulas_[id];
    if (formula.is(Op::sum)) return std::ranges::all_of(formula.args, [&](Id element) { return add(element, weight); });
    if (formula.is(Op::constant)) least_ += product(weight, formula.value);
    if (formula.is(Op::constant) || weight == 0) return true;
    if (formula.op == Op::sum && is_route_loop(formula)) return add_loop(id, weight);
    if (is_truth_value(formulas_, id)) return add_truth(id, weight);
    if (formula.is(Op::choose) && formulas_.is_constant(formula.args[1]) &&
        is_neutral(formulas_, Op::sum, formula.args[2]))
      return std::isfinite(formulas_[formula.args[1]].value) &&
             add(formula.args[0], weight * formulas_[formula.args[1]].value);
    if (formula.is(Op::greatest) && weight > 0) return add_hinge(formula);
    const LinearForm form = rewriting_.linear(id, weight);
    return form.sane() && form.constant == 0 && form.parts.size() == 1 && form.parts[0].formula != id &&
           add(form.parts[0].formula, form.parts[0].weight);
  }

  bool add_truth(Id condition, double weight) {
    if (weight < 0 && !rewriting_.always_present(condition)) return false;
    conditions_.push_back(weight < 0 ? condition : rewriting_.negation(condition));
    least_ += std::min(0.0, weight);
    step_ = std::min(step_, std::abs(weight));
    return true;
  }

  /// `max(0, x)` is at its least if `x <= 0`.
  bool add_hinge(const Formula& hinge) {
    const Id zero = formulas_.constant(0);
    if (hinge.args[0] != zero && hinge.args[1] != zero) return false;
    conditions_.push_back(formulas_.make(Op::less_equal, {hinge.args[hinge.args[0] == zero ? 1 : 0], zero},
                                         static_cast<int>(Kind::real)));
    step_ = std::min(step_, hinge_step);
    return true;
  }

  bool add_loop(Id id, double weight) {
    const Formula loop = formulas_[id];
    if (weight < 0) {
      const bool is_size = loop.form == Formula::Form::over_stops && loop.args[1] == formulas_.constant(1);
      if (sized_routes_.empty()) size_weight_ = weight;
      return is_size && weight == size_weight_ && rewriting_.route_at(id) != none &&
             sized_routes_.insert(rewriting_.route_at(id)).second;
    }
    TightSum inner(rewriting_);
    if (!inner.add(loop.args[1], weight) || inner.least_ != 0 || !inner.sized_routes_.empty()) return false;
    for (const Id condition : inner.conditions_)
      conditions_.push_back(formulas_.make(Op::all, {loop.args[0], condition}, loop.ref, loop.ref2, loop.form));
    step_ = std::min(step_, inner.step_);
    return true;
  }

  /// The sizes of all routes of a family count its served stops.
  bool add_sizes() {
    const NodeMap& node_map = rewriting_.node_map;
    const int family = node_map.route(*sized_routes_.begin()).family;
    if (node_map.route(*sized_routes_.rbegin()).family != family ||
        std::ssize(sized_routes_) != node_map.instance().families[family].routes())
      return false;
    for (int node = 0; node < node_map.visits(); ++node) {
      if (node_map.node(node).family == family) add_truth(rewriting_.served(node), size_weight_);
    }
    return true;
  }

  Rewriting& rewriting_;
  Formulas& formulas_;
  std::vector<Id> conditions_;
  double least_ = 0;
  double step_ = infinity;  // the least by which the sum rises if a condition is false
  std::set<int> sized_routes_;
  double size_weight_ = 0;
};

Conditions split_tight_sum(Rewriting& rewriting, LinearForm form, Op op) {
  if (Conditions conditions = TightSum(rewriting).split(form, op); conditions || op != Op::equal) return conditions;
  for (LinearForm::Part& part : form.parts) part.weight = -part.weight;
  form.constant = -form.constant;
  return TightSum(rewriting).split(form, op);
}

/// Whether the part is the greatest of several values, once its weight is applied.
bool is_upper_envelope(const Formulas& formulas, const LinearForm::Part& part) {
  const Formula& formula = formulas[part.formula];
  if (!formula.decided || part.weight == 0 || formula.form == Formula::Form::over_set) return false;
  return part.weight > 0 ? formula.op == Op::greatest || formula.op == Op::maximum || formula.op == Op::abs
                         : formula.op == Op::least || formula.op == Op::minimum;
}

/// A bound on a `max`, `min` or `abs` is a bound on each of its parts.
Conditions split_extreme(Rewriting& rewriting, LinearForm rest, Op op) {
  Formulas& formulas = rewriting.formulas;
  const auto is_extreme = [&](const LinearForm::Part& part) { return is_upper_envelope(formulas, part); };
  const auto found = std::ranges::find_if(rest.parts, is_extreme);
  if (found == rest.parts.end()) return std::nullopt;
  const Id id = found->formula;
  const double weight = found->weight;
  const Formula extreme = formulas[id];
  rest.parts.erase(found);
  // The rest is written once for each part, and a function of one time is best read as a whole.
  bool splits = std::ranges::none_of(rest.parts, [&](const auto& part) {
    return is_aggregate(formulas[part.formula].op) && (is_aggregate(extreme.op) || !formulas[part.formula].is_loop());
  });
  for_each_part(formulas, id, [&](Id part) {
    splits =
        splits && (!formulas[part].decided || std::ranges::count(rest.parts, part, &LinearForm::Part::formula) == 0);
  });
  if (!splits || (extreme.is_loop() && formulas[id].free_slots != 0)) return std::nullopt;

  std::vector<LinearForm::Part> sides;
  for (const Id arg : std::span(extreme.args).subspan(extreme.is_loop() ? 1 : 0)) sides.push_back({arg, weight});
  if (extreme.op == Op::abs) sides.push_back({extreme.args[0], -weight});
  std::vector<Id> conditions;
  for (const auto [side, side_weight] : sides) {
    LinearForm form = rest;
    form.add(formulas, side, side_weight);
    if (!form.sane()) return std::nullopt;
    conditions.push_back(rewriting.comparison(op, form));
  }
  if (extreme.is_loop())
    return {{formulas.make(Op::all, {extreme.args[0], conditions[0]}, extreme.ref, extreme.ref2, extreme.form)}};
  if (is_aggregate(extreme.op) || extreme.op == Op::abs) return conditions;
  // `max(a, b)` is absent if either is, so a bound on one must be absent whenever the other is.
  for (const int side : {0, 1}) {
    const Id condition = conditions[side];
    if (rewriting.ranges.is_tautology(condition)) continue;
    const auto other = rewriting.presence(extreme.args[1 - side]);
    const auto own = other && other->empty() ? other : rewriting.presence(condition);
    if (!other || !own || !std::ranges::includes(*own, *other)) return std::nullopt;
  }
  return conditions;
}

/// `time[s] <= vehicle(s).shift_end` is a window if all vehicles have one value.
Conditions without_common_vehicle_data(Rewriting& rewriting, Id condition, const LinearForm& form) {
  Formulas& formulas = rewriting.formulas;
  if (std::ranges::none_of(form.parts,
                           [&](const auto& part) { return reads_only_real_variables(formulas, part.formula); }))
    return std::nullopt;
  for (const auto [part, weight] : form.parts) {
    const Formula column = formulas[part];
    if (!column.is(Op::column) || !formulas[column.args[0]].is(Op::vehicle)) continue;
    const int stop = rewriting.stop_at(column.args[0]);
    const std::vector<double>& values = formulas.instance().tables[column.ref].columns[column.ref2].values;
    if (stop == none || values.empty() || std::ranges::count(values, values[0]) != std::ssize(values)) continue;
    const Id read = part;
    const Id value = formulas.constant(values[0]);
    const Id fixed =
        substitute(formulas, condition, [&](Id own) { return own == read ? std::optional(value) : std::nullopt; });
    return {{formulas.make(Op::logical_or, {rewriting.negation(rewriting.served(stop)), fixed})}};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Id> positions_as_before(Rewriting& rewriting, Id condition) {
  const Op op = rewriting.formulas[condition].op;
  if (op != Op::less && op != Op::less_equal) return std::nullopt;
  const std::optional<PositionGap> gap = as_position_gap(rewriting, rewriting.formulas[condition]);
  const auto holds = [&](double ahead) { return operator_of(op).value(gap->weight * ahead + gap->offset, 0) != 0; };
  if (!gap || !holds(-1) || holds(1)) return std::nullopt;
  return word_of_stops(rewriting, Op::before, gap->first, gap->second);
}

std::optional<std::vector<Id>> rewrite_comparison(Rewriting& rewriting, Id condition) {
  const Formula formula = rewriting.formulas[condition];
  if (formula.is(Op::logical_not) && rewriting.formulas[formula.args[0]].is(Op::before)) {
    const int first = rewriting.stop_at(formula.args[0], 0);
    const int second = rewriting.stop_at(formula.args[0], 1);
    if (first != none && second != none && first != second)
      return {{word_of_stops(rewriting, Op::before, second, first)}};
  }
  if (!is_comparison(formula.op) || formula.op == Op::not_equal || !formula.decided) return std::nullopt;
  if (formula.op == Op::equal) {
    if (Conditions conditions = vehicles_as_together(rewriting, formula)) return conditions;
    if (Conditions conditions = equation_as_two(rewriting, formula)) return conditions;
  }
  const LinearForm form = difference_of(rewriting.formulas, formula);
  if (!form.sane() || form.parts.empty()) return std::nullopt;
  if (Conditions conditions = positions_as_words(rewriting, condition)) return conditions;
  if (Conditions conditions = without_common_vehicle_data(rewriting, condition, form)) return conditions;
  if (Conditions conditions = split_tight_sum(rewriting, form, formula.op)) return conditions;
  if (formula.op == Op::equal ||
      std::ranges::none_of(form.parts, [&](const auto& part) { return is_upper_envelope(rewriting.formulas, part); }))
    return std::nullopt;
  // Moving parts across the comparison changes it only where infinities cancel.
  const Id difference = rewriting.formula_of({form.parts, 0});
  const bool cancels = rewriting.infinities.of(difference).of_both_signs() || form.constant == infinity;
  return cancels ? std::nullopt : split_extreme(rewriting, form, formula.op);
}

}  // namespace seqcp::compiler
