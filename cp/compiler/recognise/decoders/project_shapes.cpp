#include "cp/compiler/recognise/decoders/project_shapes.hpp"

#include <algorithm>

#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

int task_of(const Shapes& shapes, const Scheduling& scheduling, Id id) {
  const std::optional<VariableCell> cell = as_cell(shapes, id);
  return cell && cell->variable == scheduling.starts.front().variable ? visit_of(shapes, *cell) : none;
}

class ProjectFinder {
 public:
  ProjectFinder(Shapes& shapes, Claims& claims)
      : shapes_(shapes), formulas_(shapes.formulas), blueprint_(shapes.blueprint), claims_(claims) {}

  std::optional<Scheduling> find() {
    if (!list_tasks()) return std::nullopt;
    const auto claim = [&](std::unordered_set<Id>& claimed, const Piece& rule) {
      claimed.insert(rule.formula);
      found_.labels.insert(rule.label);
    };
    for (const Piece& rule : blueprint_.globals) {
      if (take_resource(formulas_[rule.formula])) claim(claims_.rules, rule);
    }
    if (project_.resources.empty()) return std::nullopt;
    for (const Piece& rule : blueprint_.rules) {
      if (take_links(rule.formula) || take_window(formulas_[rule.formula])) claim(claims_.rules, rule);
      if (take_reservoir(formulas_[rule.formula])) claim(claims_.search_rules, rule);
    }
    add_transports(shapes_, found_, claims_);
    for (std::size_t cost = 0; !claims_.cost && cost < blueprint_.costs.size(); ++cost) {
      if (take_makespan(blueprint_.costs[cost])) claims_.cost = cost;
    }
    return std::move(found_);
  }

 private:
  struct Moment {
    int task;
    int offset;
  };

  bool list_tasks() {
    const auto has_tasks = [&](const Piece& rule) {
      return formulas_[rule.formula].op == Op::cumulative && !formulas_[formulas_[rule.formula].args[0]].args.empty();
    };
    const auto first = std::ranges::find_if(blueprint_.globals, has_tasks);
    if (first == blueprint_.globals.end() || shapes_.node_map.visits() > tuning::compile::most_project_tasks)
      return false;
    const auto cell = as_cell(shapes_, formulas_[formulas_[first->formula].args[0]].args[0]);
    if (!cell || visit_of(shapes_, *cell) == none) return false;
    const Blueprint::VariableDomain& declared = blueprint_.variables[cell->variable];
    for (int visit = 0; visit < shapes_.node_map.visits(); ++visit) {
      const int index = shapes_.node_map.node(visit).index;
      if (!blueprint_.wanted(visit) || !is_modest_integer(declared.low[index]) ||
          !is_modest_integer(declared.high[index]))
        return false;
      found_.starts.push_back({cell->variable, index});
      project_.tasks.push_back({0, static_cast<int>(declared.low[index]), static_cast<int>(declared.high[index]), {}});
    }
    has_duration_.resize(project_.size());
    return true;
  }

  std::optional<Moment> as_moment(Id id) const {
    LinearForm form;
    form.add(formulas_, id, 1);
    if (form.parts.size() != 1 || form.parts[0].weight != 1 || !is_modest_integer(form.constant)) return std::nullopt;
    const int task = task_of(shapes_, found_, form.parts[0].formula);
    return task == none ? std::nullopt : std::optional(Moment{task, static_cast<int>(form.constant)});
  }

  /// A task must have one duration on all its resources.
  bool take_resource(const Formula& constraint) {
    if (constraint.op != Op::cumulative) return false;
    const std::optional<int> capacity = integer_constant(formulas_, constraint.args[3]);
    if (!capacity || *capacity < 0) return false;
    Project::Resource resource{*capacity, std::vector<int>(project_.size())};
    std::vector<Project::Task> tasks = project_.tasks;
    std::vector<bool> has_duration = has_duration_;
    bool overdrawn = false;
    for (std::size_t item = 0; item < formulas_[constraint.args[0]].args.size(); ++item) {
      const auto part = [&](int list) { return formulas_[constraint.args[list]].args[item]; };
      const int task = task_of(shapes_, found_, part(0));
      const std::optional<int> duration = integer_constant(formulas_, part(1));
      const std::optional<int> demand = integer_constant(formulas_, part(2));
      if (task == none || !duration || !demand || *duration < 0 || *demand < 0) return false;
      if (*duration == 0) continue;
      if (has_duration[task] && tasks[task].duration != *duration) return false;
      has_duration[task] = true;
      tasks[task].duration = *duration;
      overdrawn = overdrawn || resource.demands[task] + *demand > *capacity;
      resource.demands[task] = std::min(*capacity, resource.demands[task] + *demand);
    }
    blueprint_.impossible = blueprint_.impossible || overdrawn;
    project_.tasks = std::move(tasks);
    has_duration_ = std::move(has_duration);
    project_.resources.push_back(std::move(resource));
    return true;
  }

  bool take_links(Id rule) {
    const std::vector<Project::Link> links = links_of(shapes_, found_, rule);
    project_.links.insert(project_.links.end(), links.begin(), links.end());
    return !links.empty();
  }

  bool take_window(const Formula& comparison) {
    constexpr double beyond = 1 << 28;
    if (!is_comparison(comparison.op) || comparison.op == Op::not_equal) return false;
    const LinearForm form = difference_of(formulas_, comparison);
    if (form.parts.size() != 1 || !form.sane() || form.parts[0].weight == 0) return false;
    const int task = task_of(shapes_, found_, form.parts[0].formula);
    if (task == none || (comparison.op == Op::equal && !std::isfinite(form.constant))) return false;
    for (const double side : comparison.op == Op::equal ? std::vector{1.0, -1.0} : std::vector{1.0}) {
      const double weight = side * form.parts[0].weight;
      const double most = most_allowed(std::abs(weight), side * form.constant, comparison.op == Op::less);
      const int bound = static_cast<int>(std::clamp(most, -beyond, beyond));
      Project::Task& own = project_.tasks[task];
      if (weight > 0) own.latest = std::min(own.latest, bound);
      if (weight < 0) own.earliest = std::max(own.earliest, -bound);
    }
    return true;
  }

  bool take_reservoir(const Formula& comparison) {
    if (comparison.op != Op::less_equal || !formulas_.is_constant(comparison.args[0])) return false;
    const Formula& balance = formulas_[comparison.args[1]];
    Project::Reservoir reservoir{-formulas_[comparison.args[0]].value, {}};
    if (balance.form != Formula::Form::balance || !(reservoir.level >= 0)) return false;
    for (std::size_t arg = 0; arg < balance.args.size(); arg += 2) {
      const std::optional<Moment> moment = as_moment(balance.args[arg]);
      const Formula& amount = formulas_[balance.args[arg + 1]];
      if (!moment || !amount.is(Op::constant) || !std::isfinite(amount.value)) return false;
      if (amount.value != 0) reservoir.events.push_back({moment->task, moment->offset, amount.value});
    }
    if (reservoir.level < infinity) project_.reservoirs.push_back(std::move(reservoir));
    return true;
  }

  bool take_makespan(const Piece& cost) {
    std::vector<Project::Task> tasks = project_.tasks;
    for (const Id element : elements_of_maximum(formulas_, cost.formula)) {
      const std::optional<Moment> moment = as_moment(element);
      if (!moment || cost.weight <= 0) return false;
      std::optional<int>& tail = tasks[moment->task].tail;
      tail = std::max(tail.value_or(moment->offset), moment->offset);
    }
    project_.tasks = std::move(tasks);
    found_.weight = cost.weight;
    found_.level = cost.level;
    found_.labels.insert(cost.label);
    return true;
  }

  Shapes& shapes_;
  const Formulas& formulas_;
  Blueprint& blueprint_;
  Claims& claims_;
  Scheduling found_;
  Project& project_ = found_.project;
  std::vector<bool> has_duration_;
};

}  // namespace

std::vector<Project::Link> links_of(const Shapes& shapes, const Scheduling& scheduling, Id comparison) {
  const Formula& formula = shapes.formulas[comparison];
  if (!is_comparison(formula.op) || formula.op == Op::not_equal) return {};
  const LinearForm form = difference_of(shapes.formulas, formula);
  if (form.parts.size() != 2 || !form.sane() || form.parts[0].weight == 0 ||
      form.parts[0].weight != -form.parts[1].weight)
    return {};
  const double weight = std::abs(form.parts[0].weight);
  const int from = task_of(shapes, scheduling, form.parts[form.parts[0].weight > 0 ? 0 : 1].formula);
  const int to = task_of(shapes, scheduling, form.parts[form.parts[0].weight > 0 ? 1 : 0].formula);
  const double gap = -most_allowed(weight, form.constant, formula.op == Op::less);
  if (from == none || to == none || !is_modest_integer(gap)) return {};
  std::vector<Project::Link> links{{from, to, static_cast<int>(gap)}};
  if (formula.op == Op::equal)
    links.push_back({to, from, static_cast<int>(-most_allowed(weight, -form.constant, false))});
  return links;
}

std::optional<Scheduling> find_scheduling(Shapes& shapes, Claims& claims) {
  return ProjectFinder(shapes, claims).find();
}

}  // namespace seqcp::compiler
