#include "cp/compiler/recognise/time_shapes.hpp"

#include <algorithm>
#include <set>

#include "cp/formula/calculator.hpp"
#include "cp/formula/support.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

constexpr int origin = Timetable::origin;
/// Enough for a strict comparison to hold beyond the tolerance.
constexpr double strict_margin = 2.5 * tolerance;

void merge_holes(std::vector<Timetable::Interval>& holes) {
  std::ranges::sort(holes, {}, &Timetable::Interval::low);
  std::vector<Timetable::Interval> merged;
  for (const Timetable::Interval& hole : holes) {
    if (!merged.empty() && hole.low < merged.back().high) {
      merged.back().high = std::max(merged.back().high, hole.high);
    } else {
      merged.push_back(hole);
    }
  }
  holes = std::move(merged);
}

}  // namespace

TimeShapes::TimeShapes(Shapes& shapes, const std::vector<Piece>& rules)
    : shapes_(shapes), formulas_(shapes.formulas), node_map_(shapes.node_map), blueprint_(shapes.blueprint) {
  std::set<int> along_legs;
  for (const Piece& rule : rules) {
    if (const auto leg_rule = as_leg_rule(rule.formula); leg_rule && !leg_rule->exemption)
      along_legs.insert(leg_rule->variable);
  }
  const Program& program = *node_map_.instance().program;
  for (const int variable : along_legs) place_variable(variable, true);
  for (int variable = 0; variable < std::ssize(program.variables); ++variable) {
    if (!along_legs.contains(variable) && program.variables[variable].type.kind == Kind::real)
      place_variable(variable, false);
  }
}

void TimeShapes::place_variable(int variable, bool along_legs) {
  const VariableDeclaration& declaration = node_map_.instance().program->variables[variable];
  Blueprint::VariableDomain& declared = blueprint_.variables[variable];
  const bool integer = declaration.type.kind != Kind::real;
  declared.schedule = declaration.per_visit ? -1 : shared_schedule_;
  if (declared.schedule < 0) {
    declared.schedule = static_cast<int>(blueprint_.schedules.size());
    Blueprint::Schedule& schedule = blueprint_.schedules.emplace_back();
    schedule.integer = integer;
    schedule.table.travel.resize(node_map_.routes());
    schedule.table.service.resize(node_map_.nodes());
    schedule.arrivals.resize(node_map_.routes());
    legs_.emplace_back(node_map_.routes());
    for (int node = 0; node < node_map_.nodes(); ++node) {
      const auto [family, visit] = node_map_.node(node);
      const bool has_cell = std::ranges::count(node_map_.families_of(variable), family) > 0;
      add_window(schedule, has_cell ? declared.low[visit] : 0, has_cell ? declared.high[visit] : infinity);
    }
    if (!integer && shared_schedule_ < 0 && (along_legs || !declaration.per_visit))
      shared_schedule_ = declared.schedule;
  }
  Blueprint::Schedule& schedule = blueprint_.schedules[declared.schedule];
  if (!declaration.per_visit) declared.first_point = static_cast<int>(schedule.table.windows.size());
  for (int cell = 0; cell < std::ssize(declared.low); ++cell) {
    if (!declaration.per_visit) add_window(schedule, declared.low[cell], declared.high[cell]);
    const std::vector<int> nodes = node_map_.nodes_of(variable, cell);
    for (const int from : nodes) {
      for (const int to : nodes) {
        if (from != to) schedule.table.lags.push_back({from, to, 0});
      }
    }
  }
}

void TimeShapes::add_window(Blueprint::Schedule& schedule, double low, double high) const {
  const int point = static_cast<int>(schedule.table.windows.size());
  const bool priced = shapes_.options.lenient() && high < infinity;
  if (priced) schedule.table.costs.push_back({{point, origin, -high}, tuning::compile::window_price});
  schedule.table.windows.push_back({low, priced ? infinity : high});
}

bool TimeShapes::is_time(Id id) const {
  const Formula& formula = formulas_[id];
  return formula.is(Op::variable) && formulas_.is_constant(formula.args[0]) &&
         blueprint_.variables[formula.ref].schedule >= 0;
}

std::vector<int> TimeShapes::points_of(Id time) const {
  const Formula& formula = formulas_[time];
  const int cell = static_cast<int>(formulas_[formula.args[0]].value);
  if (node_map_.families_of(formula.ref).empty()) return {blueprint_.variables[formula.ref].first_point + cell};
  return node_map_.nodes_of(formula.ref, cell);
}

std::optional<TimeShapes::Difference> TimeShapes::as_difference(const LinearForm& form) const {
  if (form.parts.empty() || form.parts.size() > 2 || !form.sane()) return std::nullopt;
  Difference difference{-1, {origin}, {origin}, 0, std::abs(form.parts[0].weight)};
  if (form.parts.size() == 2 && form.parts[0].weight != -form.parts[1].weight) return std::nullopt;
  for (const auto [formula, weight] : form.parts) {
    if (!is_time(formula) || weight == 0) return std::nullopt;
    const int schedule = blueprint_.variables[formulas_[formula].ref].schedule;
    if (std::exchange(difference.schedule, schedule) != schedule && formula != form.parts[0].formula)
      return std::nullopt;
    (weight > 0 ? difference.from : difference.to) = points_of(formula);
  }
  difference.gap = form.constant / difference.weight;
  return difference;
}

bool TimeShapes::take(const Piece& rule) {
  if (const auto leg_rule = as_leg_rule(rule.formula)) return take_leg_rule(*leg_rule, rule);
  return take_comparison(rule) || (!shapes_.options.lenient() && take_condition_on_one_time(rule));
}

bool TimeShapes::take_comparison(const Piece& rule) {
  const Formula& comparison = formulas_[rule.formula];
  if (!is_comparison(comparison.op) || comparison.op == Op::not_equal) return false;
  std::optional<Difference> difference = as_difference(difference_of(formulas_, comparison));
  if (!difference || difference->gap == infinity || (difference->gap == -infinity && comparison.op == Op::equal))
    return false;
  if (difference->gap == -infinity) return true;
  add_lags(*difference, comparison.op == Op::less ? strict_margin / std::min(1.0, difference->weight) : 0, rule.label);
  if (comparison.op == Op::equal)
    add_lags({difference->schedule, difference->to, difference->from, -difference->gap}, 0, rule.label);
  return true;
}

void TimeShapes::add_lags(const Difference& difference, double margin, int label) {
  Blueprint::Schedule& schedule = blueprint_.schedules[difference.schedule];
  schedule.labels.insert(label);
  Timetable& table = schedule.table;
  const double gap = schedule.integer ? std::ceil(difference.gap + margin - tolerance) : difference.gap + margin;
  for (const int from : difference.from) {
    for (const int to : difference.to) {
      if (from == origin) {
        table.windows[to].low = std::max(table.windows[to].low, gap);
      } else if (shapes_.options.lenient()) {
        table.costs.push_back({{from, to, gap}, tuning::compile::lag_price});
      } else if (to == origin) {
        table.windows[from].high = std::min(table.windows[from].high, -gap);
      } else {
        table.lags.push_back({from, to, gap});
      }
    }
  }
}

/// Such a condition changes its truth only where one of its comparisons does, so a few samples give all of it.
bool TimeShapes::take_condition_on_one_time(const Piece& rule) {
  std::optional<Id> time;
  std::vector<double> turns;
  const std::function<bool(Id)> collect = [&](Id id) {
    const Formula& formula = formulas_[id];
    if (!formula.decided) return true;
    const bool is_logic = kind_of(formula.op) == OpKind::logic || formula.is(Op::all) || formula.is(Op::any);
    if (is_logic) return std::ranges::all_of(formula.args, collect);
    if (!is_comparison(formula.op)) return false;
    if (const Formula& side = formulas_[formula.args[1]];
        side.is(Op::maximum) && formulas_.is_constant(formula.args[0])) {
      return std::ranges::all_of(side.args, collect);
    }
    const LinearForm form = difference_of(formulas_, formula);
    if (form.parts.size() != 1 || !is_time(form.parts[0].formula) || std::abs(form.parts[0].weight) != 1) return false;
    if (std::isfinite(form.constant)) turns.push_back(-form.constant / form.parts[0].weight);
    const bool same_time = time.value_or(form.parts[0].formula) == form.parts[0].formula;
    time = form.parts[0].formula;
    return same_time;
  };
  if (!collect(rule.formula) || !time || turns.empty()) return false;
  const auto value_at = [&](double value) {
    return supposing(formulas_, [value](const Formula&, double, double) { return value; }).value(rule.formula);
  };
  if (value_at(absent) == 0) return false;

  Blueprint::Schedule& schedule = blueprint_.schedules[blueprint_.variables[formulas_[*time].ref].schedule];
  std::set<double> samples;
  for (const double turn : turns) {
    if (schedule.integer)
      samples.insert({std::floor(turn) - 1, std::floor(turn), std::ceil(turn), std::ceil(turn) + 1});
    if (!schedule.integer) samples.insert({turn - strict_margin, turn, turn + strict_margin});
  }
  std::vector<Timetable::Interval> holes;
  double last_allowed = -infinity;
  bool in_hole = false;
  for (const double sample : samples) {
    const bool allowed = value_at(sample) != 0;
    if (allowed && in_hole) holes.push_back({last_allowed, sample});
    if (allowed) last_allowed = sample;
    in_hole = !allowed;
  }
  if (in_hole && last_allowed == -infinity) return false;
  if (in_hole) holes.push_back({last_allowed, infinity});
  schedule.labels.insert(rule.label);
  if (!holes.empty()) schedule.table.holes.resize(schedule.table.windows.size());
  for (const int point : holes.empty() ? std::vector<int>() : points_of(*time)) {
    schedule.table.holes[point].insert(schedule.table.holes[point].end(), holes.begin(), holes.end());
    merge_holes(schedule.table.holes[point]);
  }
  return true;
}

}  // namespace seqcp::compiler
