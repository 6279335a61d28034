#include "cp/compiler/pass/pass_writer.hpp"

#include <algorithm>

#include "cp/compiler/normalise/substitution.hpp"
#include "cp/compiler/pass/inversion.hpp"
#include "cp/formula/support.hpp"

namespace seqcp::compiler {

namespace {

/// One route's formulas, with what follows from them.
struct Analysed {
  const RouteFormulas* formulas;
  int family;
  std::set<Source> timed;
  Inversion checks;
  Inversion windows;
  std::vector<Id> legs;    // the formulas of its `leg` sources
  RouteFormulas repeated;  // reading those
};

/// All formulas, with -1 between their lists. Routes with the same ones share their code.
std::vector<Id> signature_of(const RouteFormulas& route) {
  std::vector<Id> ids;
  const auto add = [&](const std::vector<Id>& list) {
    ids.insert(ids.end(), list.begin(), list.end());
    ids.push_back(-1);
  };
  for (const auto& [source, own] : route.carried) add({-2 - source.code(), own.start, own.step});
  for (const std::vector<Check>* checks : {&route.checks, &route.windows}) {
    for (const auto [exempt, condition] : *checks) ids.insert(ids.end(), {exempt, condition});
    add({});
  }
  for (const std::vector<Id>* list : {&route.durations, &route.sums, &route.closing_rules}) add(*list);
  for (const auto* by_level : {&route.costs, &route.closing_costs}) {
    for (const auto& [level, list] : *by_level) {
      ids.push_back(-2 - level);
      add(list);
    }
    add({});
  }
  return ids;
}

class PassWriter {
 public:
  PassWriter(Shapes& shapes, PassPlan& plan) : shapes_(shapes), formulas_(shapes.formulas), plan_(plan) {}

  void write(const std::vector<RouteFormulas>& routes, const std::set<int>& exported) {
    std::map<std::pair<int, std::vector<Id>>, int> code_of;
    const std::vector<Id> nothing = signature_of({});
    for (int route = 0; route < std::ssize(routes); ++route) {
      const std::vector<Id> signature = signature_of(routes[route]);
      if (signature == nothing) continue;
      const int family = shapes_.node_map.route(route).family;
      const auto [entry, fresh] = code_of.try_emplace({family, signature}, static_cast<int>(analysed_.size()));
      plan_.routes[route].code = entry->second;
      if (!fresh) continue;
      analysed_.push_back({&routes[route],
                           family,
                           timed_sources(formulas_, routes[route]),
                           invert_checks(formulas_, routes[route]),
                           invert_windows(formulas_, routes[route]),
                           {},
                           {}});
      find_legs(analysed_.back());
      note_given(signature);
    }
    lay_out();
    for (const Analysed& route : analysed_) plan_.codes.push_back(code_for(route));
    for (const int quantity : exported) plan_.exports.emplace_back(quantity, fields_.at({Kind::quantity, quantity}));
  }

 private:
  using Kind = Source::Kind;

  void note_given(const std::vector<Id>& ids) {
    for (const Id id : ids) {
      if (id < 0) continue;
      for_each_part(formulas_, id, [&](Id part) {
        const std::optional<Source> source = source_of(formulas_[part]);
        if (source && (source->kind == Kind::choice || source->kind == Kind::given_load)) given_.insert(*source);
      });
    }
  }

  bool reads_carried(Id id) const {
    return reads_source(formulas_, id, [](Source source) { return source.kind != Kind::choice; });
  }

  bool any_reads_carried(const std::vector<Id>& ids) const {
    return std::ranges::any_of(ids, [&](Id id) { return reads_carried(id); });
  }

  /// The formula with each largest part that reads the leg, but nothing carried, as a `leg` source.
  Id with_kept_legs(Analysed& route, Id id) {
    return substitute(formulas_, id, [&](Id part) -> std::optional<Id> {
      const Formula& formula = formulas_[part];
      const bool is_at_hand = source_of(formula) || (!formula.decided && formula.free_slots < 3);
      if (is_at_hand || reads_carried(part)) return is_at_hand ? std::optional(part) : std::nullopt;
      const auto index = std::ranges::find(route.legs, part) - route.legs.begin();
      if (index == std::ssize(route.legs)) route.legs.push_back(part);
      return read_source(formulas_, {Kind::leg, static_cast<int>(index)}, at_to);
    });
  }

  void find_legs(Analysed& route) {
    for (auto& [bound, formula] : route.checks.bounds) formula = with_kept_legs(route, formula);
    RouteFormulas& own = route.repeated = *route.formulas;
    const auto keep = [&](std::vector<Id>& ids) {
      for (Id& id : ids) id = with_kept_legs(route, id);
    };
    for (auto& [source, parts] : own.carried) {
      if (!route.timed.contains(source)) parts.step = with_kept_legs(route, parts.step);
    }
    for (Check& check : own.checks)
      check = {with_kept_legs(route, check.exempt), with_kept_legs(route, check.condition)};
    for (std::vector<Id>* ids : {&own.durations, &own.sums}) {
      if (any_reads_carried(*ids)) keep(*ids);
    }
    if (!any_reads_carried(joined(own.costs))) return;
    for (auto& [level, ids] : own.costs) keep(ids);
  }

  void add_field(Source source) { width_ += fields_.try_emplace(source, width_).second ? 1 : 0; }

  void lay_out() {
    PassPlan::Layout& layout = plan_.layout;
    int sums = 0;
    for (const Analysed& route : analysed_) {
      for (const auto& [source, own] : route.formulas->carried) {
        if (!route.timed.contains(source)) add_field(source);
      }
      sums = std::max(sums, static_cast<int>(route.formulas->sums.size()));
    }
    for (const Source source : given_) add_given(source);
    layout.carried = {0, width_};
    layout.first_cost = 1 + sums;
    layout.used = layout.first_cost + static_cast<int>(plan_.levels.size());
    layout.start_time = layout.used + 1;
    layout.end_time = layout.used + 2;
    layout.elements = {width_, width_ + layout.used};
    layout.delay = layout.elements.last;
    width_ = layout.delay + 1;
    for (const Analysed& route : analysed_) {
      for (int leg = 0; leg < std::ssize(route.legs); ++leg) add_field({Kind::leg, leg});
    }
    layout.legs = {layout.delay + 1, width_};
    for (const Analysed& route : analysed_) {
      for (const auto& [bound, formula] : route.checks.bounds)
        layout.slacks += fields_.try_emplace(bound, layout.slacks).second ? 1 : 0;
      for (const auto& [bound, formula] : route.windows.bounds) time_bounds_.insert(bound);
    }
    for (const Source bound : time_bounds_) add_field(bound);
    layout.time_bounds = {layout.legs.last, width_};
    layout.opens = width_;
    layout.width = width_ + 2;
    for (int sum = 0; sum < sums; ++sum) fields_[{Kind::total, sum}] = 1 + sum;
    fields_[{Kind::used}] = layout.used;
    fields_[{Kind::start_time}] = layout.start_time;
    fields_[{Kind::end_time}] = layout.end_time;
  }

  void add_given(Source source) {
    if (source.kind == Kind::given_load) {
      plan_.given_loads.emplace_back(source.index, width_);
    } else {
      const Blueprint::VariableDomain& declared = shapes_.blueprint.variables[source.index];
      const double low = std::ranges::min(declared.low);
      const int values = static_cast<int>(std::ranges::max(declared.high) - low) + 1;
      plan_.choices.push_back({source.index, width_, low, values, plan_.choice_codes});
      plan_.choice_codes *= values;
    }
    add_field(source);
  }

  bool any_reads(const std::vector<Id>& ids, const std::function<bool(Source)>& counts) const {
    return std::ranges::any_of(ids, [&](Id id) { return id >= 0 && reads_source(formulas_, id, counts); });
  }

  static std::vector<Id> joined(const std::map<int, std::vector<Id>>& by_level) {
    std::vector<Id> ids;
    for (const auto& [level, own] : by_level) ids.insert(ids.end(), own.begin(), own.end());
    return ids;
  }

  void write_costs(StepCompiler& compiler, int first_field, const std::map<int, std::vector<Id>>& by_level) {
    for (int index = 0; index < std::ssize(plan_.levels); ++index) {
      const auto own = by_level.find(plan_.levels[index]);
      compiler.write(first_field + index,
                     formulas_.make(Op::sum, own == by_level.end() ? std::vector<Id>() : own->second));
    }
  }

  void write_carried(StepCompiler& compiler, const Analysed& route, const RouteFormulas& own,
                     Id QuantityFormulas::*part) {
    for (const auto& [source, field] : fields_) {
      if (!source.is_carried()) continue;
      const auto found = route.timed.contains(source) ? own.carried.end() : own.carried.find(source);
      compiler.write(field, found == own.carried.end() ? formulas_.constant(0) : found->second.*part);
    }
  }

  StepCode start_code(const Analysed& route) {
    StepCompiler compiler = compiler_for(route);
    write_carried(compiler, route, *route.formulas, &QuantityFormulas::start);
    for (int field = plan_.layout.elements.first; field < plan_.layout.legs.last; ++field)
      compiler.write(field, formulas_.constant(0));
    return compiler.finish();
  }

  StepCode step_code(const Analysed& route, bool repeats) {
    const PassPlan::Layout& layout = plan_.layout;
    const RouteFormulas& own = repeats ? route.repeated : *route.formulas;
    const auto is_written = [&](const std::vector<Id>& ids) { return !repeats || any_reads_carried(ids); };
    const Id zero = formulas_.constant(0);
    StepCompiler compiler = compiler_for(route);
    write_carried(compiler, route, own, &QuantityFormulas::step);
    compiler.write_violation(layout.elements.first, own.checks);
    for (int sum = 0; is_written(route.formulas->sums) && sum + 1 < layout.first_cost; ++sum)
      compiler.write(layout.elements.first + 1 + sum,
                     sum < std::ssize(own.sums) ? formulas_.make(Op::sum, {own.sums[sum]}) : zero);
    if (is_written(joined(route.formulas->costs)))
      write_costs(compiler, layout.elements.first + layout.first_cost, own.costs);
    if (is_written(route.formulas->durations))
      compiler.write(layout.delay, own.durations.empty() ? zero : formulas_.make(Op::maximum, own.durations));
    for (int leg = 0; !repeats && leg < layout.legs.size(); ++leg)
      compiler.write(layout.legs.first + leg, leg < std::ssize(route.legs) ? route.legs[leg] : zero);
    return compiler.finish();
  }

  StepCompiler compiler_for(const Analysed& route) { return {shapes_, plan_.columns, route.family, fields_}; }

  /// It writes every bound on times, as routes share the layout but not their rules.
  StepCode window_code(const Analysed& route) {
    StepCompiler compiler = compiler_for(route);
    for (const Source bound : time_bounds_) {
      const auto found = route.windows.bounds.find(bound);
      compiler.write(fields_.at(bound),
                     found == route.windows.bounds.end() ? formulas_.constant(absent) : found->second);
    }
    write_window(compiler, route.windows.window);
    return compiler.finish();
  }

  /// The variables that the formulas depend on, also by way of what is carried.
  std::set<int> choices_behind(const RouteFormulas& own, std::vector<Id> ids) const {
    std::set<Source> seen;
    std::set<int> choices;
    for (std::size_t index = 0; index < ids.size(); ++index) {
      reads_source(formulas_, ids[index], [&](Source source) {
        if (!seen.insert(source).second) return false;
        if (source.kind == Kind::choice) choices.insert(source.index);
        if (source.kind == Kind::total) ids.push_back(own.sums[source.index]);
        if (source.is_carried()) ids.insert(ids.end(), {own.carried.at(source).start, own.carried.at(source).step});
        return false;
      });
    }
    return choices;
  }

  void write_slacks(const Analysed& route, PassPlan::Code& code) {
    StepCompiler compiler = compiler_for(route);
    for (const auto& [bound, formula] : route.checks.bounds) {
      const Source value = Source::of_code(bound.index);
      compiler.write(fields_.at(bound), formula);
      const bool follows_choices = !choices_behind(*route.formulas, {read_source(formulas_, value, at_from)}).empty() ||
                                   !choices_behind(*route.formulas, checks_of(value, *route.formulas)).empty();
      code.slacks.push_back({fields_.at(value), fields_.at(bound), bound.kind == Kind::high, follows_choices});
    }
    code.slack = compiler.finish();
  }

  std::vector<Id> checks_of(Source value, const RouteFormulas& own) const {
    std::vector<Id> ids;
    for (const auto [exempt, condition] : own.checks) {
      if (reads_source(formulas_, condition, [&](Source source) { return source == value; }))
        ids.insert(ids.end(), {exempt, condition});
    }
    return ids;
  }

  void write_window(StepCompiler& compiler, const Inversion::Window& window) {
    const bool integer = shapes_.blueprint.schedules[plan_.schedule].integer;
    compiler.write(plan_.layout.opens, integer ? formulas_.make(Op::ceil, {window.opens}) : window.opens);
    compiler.write(plan_.layout.opens + 1, integer ? formulas_.make(Op::floor, {window.closes}) : window.closes);
  }

  PassPlan::Code code_for(const Analysed& route) {
    const RouteFormulas& own = *route.formulas;
    PassPlan::Code code;
    code.start = start_code(route);
    code.step = step_code(route, false);
    code.repeat = step_code(route, true);
    write_slacks(route, code);
    if (!own.windows.empty()) {
      code.window = window_code(route);
      StepCompiler compiler = compiler_for(route);
      write_window(compiler, route.windows.start_window);
      code.start_window = compiler.finish();
    }
    if (!own.closing_rules.empty() || !own.closing_costs.empty()) {
      StepCompiler compiler = compiler_for(route);
      std::vector<Check> checks;
      for (const Id rule : own.closing_rules) checks.push_back({formulas_.constant(0), rule});
      compiler.write_violation(0, checks);
      write_costs(compiler, 1, own.closing_costs);
      code.closing = compiler.finish();
    }
    describe(route, code);
    return code;
  }

  void describe(const Analysed& route, PassPlan::Code& code) {
    const RouteFormulas& own = *route.formulas;
    const auto is_carried = [&](Source source) { return source.is_carried() && !route.timed.contains(source); };
    const auto of_kind = [](Kind kind) { return [kind](Source source) { return source.kind == kind; }; };
    std::vector<Id> costs = joined(own.costs);
    const std::vector<Id> closing_costs = joined(own.closing_costs);
    plan_.has_unbounded_costs = plan_.has_unbounded_costs || !closing_costs.empty();
    costs.insert(costs.end(), closing_costs.begin(), closing_costs.end());
    std::vector<Id> others{route.windows.window.opens, route.windows.window.closes};
    for (const auto& [bound, formula] : route.windows.bounds) others.push_back(formula);
    code.windows_read_carried = any_reads(others, is_carried);
    for (const std::vector<Id>* list : {&std::as_const(costs), &own.durations, &own.sums, &own.closing_rules})
      others.insert(others.end(), list->begin(), list->end());

    code.repeats_durations = any_reads_carried(own.durations);
    code.repeats_costs = any_reads_carried(joined(own.costs));
    code.closing_choices = choices_behind(own, own.closing_rules);
    code.has_durations = !own.durations.empty();
    code.closing_reads_times = any_reads(own.closing_rules, of_kind(Kind::start_time)) ||
                               any_reads(own.closing_rules, of_kind(Kind::end_time));
    code.slacks_are_exact = route.checks.exact;
    code.slacks_suffice = route.checks.exact && !any_reads(others, is_carried);
    code.reads_loads = any_reads(signature_of(own), of_kind(Kind::given_load));
    code.prices_choices = !choices_behind(own, costs).empty();
    const bool chosen = !code.closing_choices.empty();
    plan_.breaks_on_the_way =
        plan_.breaks_on_the_way || (!own.closing_rules.empty() && !chosen) || (code.reads_loads && !own.checks.empty());
  }

  Shapes& shapes_;
  Formulas& formulas_;
  PassPlan& plan_;
  std::vector<Analysed> analysed_;
  std::set<Source> given_;
  std::set<Source> time_bounds_;
  std::map<Source, int> fields_;
  int width_ = 0;
};

}  // namespace

void write_pass(Shapes& shapes, const std::vector<RouteFormulas>& routes, const std::set<int>& exported,
                PassPlan& plan) {
  PassWriter(shapes, plan).write(routes, exported);
}

}  // namespace seqcp::compiler
