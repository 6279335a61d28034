#include "cp/compiler/compilation.hpp"

#include <fmt/format.h>

#include "cp/compiler/pass/pass_editor.hpp"
#include "cp/compiler/proof/gecode_constraints.hpp"
#include "cp/compiler/proof/structure_proof.hpp"
#include "cp/compiler/proof/value_brancher.hpp"
#include "cp/compiler/runtime/custom_rule.hpp"
#include "cp/compiler/runtime/decoders.hpp"
#include "cp/compiler/runtime/formula_repairer.hpp"
#include "cp/compiler/runtime/leg_times.hpp"
#include "cp/model/stop_constraint.hpp"
#include "propagators/core/posting.hpp"
#include "propagators/routing/locked_stops.hpp"
#include "propagators/routing/nesting.hpp"
#include "propagators/routing/pairing.hpp"
#include "propagators/routing/selection.hpp"
#include "propagators/timing/timing.hpp"
#include "search/branch/insertion_brancher.hpp"

namespace seqcp::compiler {

namespace {

/// Passes on a limit that may fall at any time, whoever finds the better plan.
class CostLimit : public RouteConstraint, public RouteFilter {
 public:
  CostLimit(RouteState& /*state*/, const double* limit) : RouteConstraint(Stage::pairing), limit_(limit) {}

  bool filter(Domain& domain, CostBound& /*bound*/) override {
    domain.state().set(address::limit, *limit_);
    return true;
  }

 private:
  const double* limit_;
};

template <class Constraint, class... Arguments>
Constraint& post_labelled(ModelSpace& space, int label, Arguments&&... arguments) {
  return post<Constraint>(space, space.routes, [&](RouteState& state) {
    Constraint constraint(state, std::forward<Arguments>(arguments)...);
    constraint.label = label;
    return constraint;
  });
}

bool reads_load(const Formulas& formulas, int load) {
  for (Id id = 0; id < formulas.size(); ++id) {
    if (formulas[id].op == Op::load && formulas[id].ref == load) return true;
  }
  return false;
}

/// Deliveries alone peak at their total, as collections do, and those are quicker to follow.
std::vector<Cargo> with_same_peak(std::vector<Cargo> cargo) {
  if (std::ranges::all_of(cargo, [](const Cargo& item) { return item.pickup == Routes::nowhere; })) {
    for (Cargo& item : cargo) std::swap(item.pickup, item.drop);
  }
  return cargo;
}

int count_labels(const Instance& instance) {
  return first_quantity_label(*instance.program) - 1 + static_cast<int>(instance.program->quantities.size());
}

}  // namespace

Compilation::Compilation(const Instance& instance, Options options)
    : options_(std::move(options)),
      grounding_(std::make_unique<Grounding>(instance, options_)),
      root_(std::make_unique<ModelSpace>(node_map().visits(), node_map().routes())) {
  network_of(*root_, root_->routes);
  reserve_levels(root_->routes.store().domain().state(), grounding_->blueprint.levels());
  grounding_->addresses.variables.resize(instance.variables.size());
  if (options_.proves()) post_labelled<CostLimit>(*root_, 0, &root_->shared->cost_limit);
  post_route_constraints();
  post_schedules();
  post_integer_variables();
  for (std::size_t quantity = 0; quantity < grounding_->blueprint.quantities.size(); ++quantity) {
    grounding_->addresses.quantities.push_back(root_->routes.store().domain().state().reserve(node_map().nodes()));
  }
  if (options_.explores()) post_decoders();
  if (grounding_->blueprint.pass) post_pass();
  post_formulas();
  for (const auto& rule : options_.custom_rules) rule->post(GecodeModel(*root_, node_map()));
  if (grounding_->blueprint.impossible && !options_.lenient()) root_->fail();
  if (options_.proves()) {
    branch_on_free_routes(*root_, *grounding_, options_);
    branch(*root_, root_->routes);
    post_structure(*root_, *grounding_, options_);
  }
  if (options_.needs_gecode_variables()) branch_on_values(*root_, *grounding_, formula_filter_);
}

Compilation::~Compilation() = default;

std::unique_ptr<ModelSpace> Compilation::take_root() { return std::move(root_); }

const NodeMap& Compilation::node_map() const { return grounding_->node_map; }

double Compilation::cost_offset(int level) const { return grounding_->blueprint.cost_offsets[level]; }

int Compilation::label_for(const std::set<int>& labels) {
  shared_labels_.emplace_back(labels.begin(), labels.end());
  return count_labels(node_map().instance()) + static_cast<int>(shared_labels_.size());
}

std::vector<int> Compilation::labels_behind(int label) const {
  const int own = count_labels(node_map().instance());
  return label > own ? shared_labels_[label - own - 1] : std::vector{label};
}

std::string Compilation::level_of(int label) const {
  const Blueprint& blueprint = grounding_->blueprint;
  const auto has_label = [&](const Piece& piece) { return piece.label == label; };
  if (const int quantity = label - first_quantity_label(*node_map().instance().program); quantity >= 0) {
    const auto is_carried = [](const QuantityFormulas& own) { return own.start >= 0; };
    return std::ranges::any_of(blueprint.quantities[quantity], is_carried) ? "formula" : "route";
  }
  if (gecode_labels_.contains(label)) return "gecode";
  if (std::ranges::any_of(blueprint.rules, has_label) || std::ranges::any_of(blueprint.costs, has_label))
    return "formula";
  const bool decoded = (blueprint.scheduling && blueprint.scheduling->labels.contains(label)) ||
                       (blueprint.packing && blueprint.packing->labels.contains(label));
  return decoded ? "decoder" : "route";
}

void Compilation::post_route_constraints() {
  const Blueprint& blueprint = grounding_->blueprint;
  const Routes& routes = root_->routes.domain().routes();
  if (!blueprint.ties.empty() || !blueprint.orders.empty()) {
    Pairing pairing(node_map().visits());
    for (const auto& [first, second] : blueprint.ties) pairing.tie(first, second);
    for (const auto& [first, second] : blueprint.orders) pairing.order(first, second);
    pairing.label = label_for(blueprint.pairing_labels);
    post<Pairing>(*root_, root_->routes, [&](RouteState& /*state*/) { return pairing; });
  }
  if (!blueprint.selection_labels.empty()) {
    Selection selection(blueprint.bundles, blueprint.alternatives);
    selection.label = label_for(blueprint.selection_labels);
    post<Selection>(*root_, root_->routes, [&](RouteState& /*state*/) { return selection; });
  }
  if (!blueprint.locked.empty()) post_labelled<LockedStops>(*root_, 0, routes, blueprint.locked);
  for (const Blueprint::Standalone& standalone : blueprint.standalone) {
    const auto constraint = standalone.make(root_->routes.store().domain().state(), routes);
    constraint->label = label_for(standalone.labels);
    detail::add_to_network(*root_, root_->routes, constraint, nullptr);
  }
  for (const Blueprint::Nest& nest : blueprint.nests) post_labelled<Nesting>(*root_, nest.label, routes, nest.pairs);
  for (const Blueprint::Registered& registered : blueprint.registered) {
    RouteState& state = root_->routes.store().domain().state();
    const auto constraint = stop_constraints()[registered.constraint]->propagator(state, registered.values);
    constraint->label = registered.label;
    detail::add_to_network(*root_, root_->routes, constraint, nullptr);
  }
  post_labelled<Assignment>(*root_, label_for(blueprint.assignment_labels), blueprint.choices);
  for (const auto& [level, choices] : blueprint.lower_choices)
    post_labelled<Assignment>(*root_, label_for(blueprint.assignment_labels), choices, level);
  for (const Blueprint::LoadLimit& load_limit : blueprint.load_limits) {
    const bool read = reads_load(grounding_->formulas, static_cast<int>(grounding_->addresses.loads.size()));
    if (!read && std::ranges::all_of(load_limit.cargo, [](const Cargo& item) { return item.amount == 0; })) {
      grounding_->addresses.loads.push_back(-1);
      continue;
    }
    const std::vector<Cargo> cargo = read ? load_limit.cargo : with_same_peak(load_limit.cargo);
    const auto& capacity =
        post_labelled<Capacity>(*root_, label_for(load_limit.labels), routes, cargo, load_limit.limits, read);
    grounding_->addresses.loads.push_back(capacity.load_address());
  }
  for (const Blueprint::LengthSum& length_sum : blueprint.length_sums) {
    post_labelled<Length>(*root_, label_for(length_sum.labels), routes, length_sum.routes);
  }
}

void Compilation::post_schedules() {
  const Blueprint& blueprint = grounding_->blueprint;
  for (int index = 0; index < std::ssize(blueprint.schedules); ++index) {
    const Blueprint::Schedule& schedule = blueprint.schedules[index];
    Timetable table = timetable_of(*grounding_, schedule);
    const auto& timing =
        post_labelled<Timing>(*root_, label_for(schedule.labels), root_->routes.domain().routes(), std::move(table));
    for (int variable = 0; variable < std::ssize(blueprint.variables); ++variable) {
      if (blueprint.variables[variable].schedule != index) continue;
      const int first = blueprint.variables[variable].first_point;
      grounding_->addresses.variables[variable] = {timing.chosen_address() + first,
                                                   timing.earliest_address() + first,
                                                   timing.latest_address() + first,
                                                   !node_map().families_of(variable).empty(),
                                                   &timing,
                                                   first,
                                                   schedule.integer};
    }
  }
}

/// Local search keeps their values in the state; only Gecode's search and users' propagators need them as variables.
void Compilation::post_integer_variables() {
  RouteState& state = root_->routes.store().domain().state();
  Gecode::IntVarArgs cells;
  std::vector<BoundsLink> links;
  for (int variable = 0; variable < std::ssize(grounding_->blueprint.variables); ++variable) {
    const Blueprint::VariableDomain& declared = grounding_->blueprint.variables[variable];
    root_->shared->first_cells.push_back(declared.schedule < 0 ? cells.size() : -1);
    if (declared.schedule >= 0) continue;
    const int count = static_cast<int>(declared.low.size());
    Addresses::Variable& addresses = grounding_->addresses.variables[variable];
    addresses = {
        .value = state.reserve(count), .low = state.reserve(count), .high = state.reserve(count), .integer = true};
    for (int cell = 0; cell < count; ++cell) {
      if (declared.low[cell] < Gecode::Int::Limits::min || declared.high[cell] > Gecode::Int::Limits::max) {
        throw Error(node_map().instance().program->variables[variable].where,
                    fmt::format("an int variable must stay within {} of 0; use a real one", Gecode::Int::Limits::max));
      }
      state.set(addresses.value + cell, resting_value(declared, cell));
      state.set(addresses.low + cell, declared.low[cell]);
      state.set(addresses.high + cell, declared.high[cell]);
      if (!options_.needs_gecode_variables()) continue;
      cells << Gecode::IntVar(*root_, static_cast<int>(declared.low[cell]), static_cast<int>(declared.high[cell]));
      links.push_back({addresses.low + cell, addresses.high + cell});
    }
  }
  root_->cells = Gecode::IntVarArray(*root_, cells);
  if (!links.empty()) link_bounds(*root_, root_->routes, cells, std::move(links));
}

void Compilation::post_decoders() {
  const Blueprint& blueprint = grounding_->blueprint;
  if (blueprint.impossible) return;
  if (const auto& scheduling = blueprint.scheduling) {
    post_labelled<Decoding>(*root_, label_for(scheduling->labels), make_scheduler(*grounding_, *scheduling),
                            scheduling->level);
  } else if (const auto& packing = blueprint.packing; packing && packing->by_route) {
    post_labelled<Loading>(*root_, label_for(packing->labels), root_->routes.domain().routes(),
                           loading_setting(*grounding_, *packing));
  } else if (packing) {
    post_labelled<Decoding>(*root_, label_for(packing->labels), make_packer(*grounding_, *packing), packing->level);
  }
}

void Compilation::post_pass() {
  const Blueprint& blueprint = grounding_->blueprint;
  const Timing* timing = nullptr;
  for (int variable = 0; variable < std::ssize(blueprint.variables); ++variable) {
    const int schedule = blueprint.variables[variable].schedule;
    if (schedule >= 0 && schedule == blueprint.pass->schedule)
      timing = grounding_->addresses.variables[variable].timing;
  }
  const int label = label_for(blueprint.pass->labels);
  auto& pass = post_labelled<RoutePass>(*root_, label, *grounding_, timing);
  auto& score = post_labelled<PassScore>(*root_, label, pass);
  post_labelled<PassEditor>(*root_, label, pass, score);
  pass_repairer_ = &score;
}

bool Compilation::is_chosen_by_pass(int variable) const {
  const Blueprint& blueprint = grounding_->blueprint;
  return blueprint.pass && !blueprint.variables[variable].decoded.empty() &&
         std::ranges::count(blueprint.pass->choices, variable, &PassPlan::Choice::variable) > 0;
}

void Compilation::post_formulas() {
  const Blueprint& blueprint = grounding_->blueprint;
  bool has_integers = false;
  for (int variable = 0; variable < std::ssize(blueprint.variables); ++variable)
    has_integers = has_integers || (blueprint.variables[variable].schedule < 0 && !is_chosen_by_pass(variable));
  if (blueprint.rules.empty() && blueprint.costs.empty() && !has_integers) return;
  formula_index_ = std::make_unique<FormulaIndex>(*grounding_);
  if (options_.needs_gecode_variables()) formula_filter_ = &post_labelled<FormulaFilter>(*root_, 0, *formula_index_);
  if (!options_.proves()) {
    const auto& tracker = post_labelled<FormulaTracker>(*root_, 0, *formula_index_);
    formula_repairer_ = &post_labelled<FormulaRepairer>(*root_, 0, *formula_index_, tracker);
  }
  ModelSpace* space = options_.proves() ? root_.get() : nullptr;
  for (const Piece& rule : blueprint.gecode_rules) {
    if (post_gecode_constraint(space, *grounding_, rule.formula)) gecode_labels_.insert(rule.label);
  }
}

Plan Compilation::plan_of(const Domain& domain) const {
  Plan plan = node_map().plan_of(domain.routes());
  const Decisions decisions(node_map(), &grounding_->addresses, &domain);
  for (int variable = 0; variable < std::ssize(plan.values); ++variable) {
    for (int cell = 0; cell < std::ssize(plan.values[variable]); ++cell)
      plan.values[variable][cell] = decisions.variable(variable, cell);
  }
  for (const auto& [variable, cell, value] : grounding_->blueprint.defined)
    plan.values[variable][cell] = grounding_->calculator(domain).value(value);
  return plan;
}

std::vector<Network::Proposal> Compilation::adjustments_to(const Plan& plan) const {
  std::vector<Network::Proposal> adjustments;
  for (int variable = 0; variable < std::ssize(plan.values); ++variable) {
    const Blueprint::VariableDomain& declared = grounding_->blueprint.variables[variable];
    for (int cell = 0; declared.schedule < 0 && cell < std::ssize(declared.low); ++cell) {
      const double value = std::round(plan.values[variable][cell]);
      if ((!declared.is_decoded(cell) || is_chosen_by_pass(variable)) && value >= declared.low[cell] &&
          value <= declared.high[cell] && value != resting_value(declared, cell)) {
        adjustments.push_back({is_chosen_by_pass(variable) ? pass_repairer_ : formula_repairer_,
                               {grounding_->addresses.variables[variable].value + cell, value}});
      }
    }
  }
  return adjustments;
}

}  // namespace seqcp::compiler
