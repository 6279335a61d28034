#include "cp/compiler/pass/pass_writer.hpp"

#include <algorithm>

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
      analysed_.push_back({&routes[route], family, timed_sources(formulas_, routes[route]),
                           invert_checks(formulas_, routes[route]), invert_windows(formulas_, routes[route])});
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

  void add_field(Source source) { width_ += fields_.try_emplace(source, width_).second ? 1 : 0; }

  PassPlan::Fields lay_out_bounds(Inversion Analysed::*inversion) {
    const int first = width_;
    for (const Analysed& route : analysed_) {
      for (const auto& [bound, formula] : (route.*inversion).bounds) add_field(bound);
    }
    return {first, width_};
  }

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
    layout.slacks = lay_out_bounds(&Analysed::checks);
    layout.time_bounds = lay_out_bounds(&Analysed::windows);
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

  StepCode forward_code(const Analysed& route, bool at_start) {
    const PassPlan::Layout& layout = plan_.layout;
    const RouteFormulas& own = *route.formulas;
    StepCompiler compiler(shapes_, plan_.columns, route.family, fields_);
    for (const auto& [source, field] : fields_) {
      if (!source.is_carried()) continue;
      const auto found = route.timed.contains(source) ? own.carried.end() : own.carried.find(source);
      compiler.write(field, found == own.carried.end() ? formulas_.constant(0)
                            : at_start                 ? found->second.start
                                                       : found->second.step);
    }
    if (at_start) {
      for (int field = layout.elements.first; field <= layout.delay; ++field)
        compiler.write(field, formulas_.constant(0));
      return compiler.finish();
    }
    compiler.write_violation(layout.elements.first, own.checks);
    for (int sum = 0; sum + 1 < layout.first_cost; ++sum) {
      compiler.write(layout.elements.first + 1 + sum,
                     sum < std::ssize(own.sums) ? formulas_.make(Op::sum, {own.sums[sum]}) : formulas_.constant(0));
    }
    write_costs(compiler, layout.elements.first + layout.first_cost, own.costs);
    compiler.write(layout.delay,
                   own.durations.empty() ? formulas_.constant(0) : formulas_.make(Op::maximum, own.durations));
    return compiler.finish();
  }

  /// It writes every bound of the kind, as routes share the layout but not their rules.
  StepCode backward_code(const Analysed& route, const Inversion& inversion, PassPlan::Fields bounds, bool with_window) {
    StepCompiler compiler(shapes_, plan_.columns, route.family, fields_);
    for (const auto& [source, field] : fields_) {
      if ((source.kind != Kind::low && source.kind != Kind::high) || field < bounds.first || field >= bounds.last)
        continue;
      const auto found = inversion.bounds.find(source);
      compiler.write(field, found == inversion.bounds.end() ? formulas_.constant(absent) : found->second);
    }
    if (with_window) write_window(compiler, inversion.window);
    return compiler.finish();
  }

  void write_window(StepCompiler& compiler, const Inversion::Window& window) {
    const bool integer = shapes_.blueprint.schedules[plan_.schedule].integer;
    compiler.write(plan_.layout.opens, integer ? formulas_.make(Op::ceil, {window.opens}) : window.opens);
    compiler.write(plan_.layout.opens + 1, integer ? formulas_.make(Op::floor, {window.closes}) : window.closes);
  }

  PassPlan::Code code_for(const Analysed& route) {
    const RouteFormulas& own = *route.formulas;
    PassPlan::Code code;
    code.start = forward_code(route, true);
    code.step = forward_code(route, false);
    if (!route.checks.bounds.empty()) code.slack = backward_code(route, route.checks, plan_.layout.slacks, false);
    for (const auto& [bound, formula] : route.checks.bounds)
      code.slacks.push_back({fields_.at(Source::of_code(bound.index)), fields_.at(bound), bound.kind == Kind::high});
    if (!own.windows.empty()) {
      code.window = backward_code(route, route.windows, plan_.layout.time_bounds, true);
      StepCompiler compiler(shapes_, plan_.columns, route.family, fields_);
      write_window(compiler, route.windows.start_window);
      code.start_window = compiler.finish();
    }
    if (!own.closing_rules.empty() || !own.closing_costs.empty()) {
      StepCompiler compiler(shapes_, plan_.columns, route.family, fields_);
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
    for (const std::vector<Id>* list : {&std::as_const(costs), &own.durations, &own.sums, &own.closing_rules})
      others.insert(others.end(), list->begin(), list->end());

    code.has_durations = !own.durations.empty();
    code.closing_reads_times = any_reads(own.closing_rules, of_kind(Kind::start_time)) ||
                               any_reads(own.closing_rules, of_kind(Kind::end_time));
    code.slacks_are_exact = route.checks.exact;
    code.slacks_suffice = route.checks.exact && !any_reads(others, is_carried);
    code.reads_loads = any_reads(signature_of(own), of_kind(Kind::given_load));
    code.prices_choices = !costs.empty() && any_reads(signature_of(own), of_kind(Kind::choice));
    const bool chosen = any_reads(own.sums, of_kind(Kind::choice));
    plan_.breaks_on_the_way =
        plan_.breaks_on_the_way || (!own.closing_rules.empty() && !chosen) || (code.reads_loads && !own.checks.empty());
  }

  Shapes& shapes_;
  Formulas& formulas_;
  PassPlan& plan_;
  std::vector<Analysed> analysed_;
  std::set<Source> given_;
  std::map<Source, int> fields_;
  int width_ = 0;
};

}  // namespace

void write_pass(Shapes& shapes, const std::vector<RouteFormulas>& routes, const std::set<int>& exported,
                PassPlan& plan) {
  PassWriter(shapes, plan).write(routes, exported);
}

}  // namespace seqcp::compiler
