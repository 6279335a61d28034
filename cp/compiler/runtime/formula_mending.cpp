// The part of FormulaConstraint that tells local search how broken rules may be mended.

#include <algorithm>
#include <set>

#include "cp/compiler/runtime/formula_constraint.hpp"

namespace seqcp::compiler {

namespace {

using Role = FormulaIndex::Item::Role;

/// Notes the variables that are read, and can pretend that one of them has another value.
struct Probing : Placed {
  double read(const Formula& formula, double a, double b) const {
    if (formula.op != Op::variable) return Placed::read(formula, a, b);
    const int offset = offset_of(formula.ref, static_cast<int>(a));
    const int address = addresses->variables[formula.ref].value + offset;
    if (offset != none && address == pretended.variable) return pretended.value;
    if (offset != none && reads != nullptr) reads->push_back(address);
    return Placed::read(formula, a, b);
  }

  /// A part keeps its value unless it may read the pretended variable.
  const double* known(Id id) const {
    const double* value = reads == nullptr ? Placed::known(id) : nullptr;
    if (value == nullptr || pretended.variable < 0) return value;
    const Support& support = index->items[part_of[id]].support;
    if (support.anything || support.unnamed_variables) return nullptr;
    const FormulaIndex::Watch& watch = *index->watch(pretended.variable);
    return std::ranges::count(support.cells, std::pair(watch.variable, watch.cell)) == 0 ? value : nullptr;
  }

  const Addresses* addresses = nullptr;
  const FormulaIndex* index = nullptr;
  std::vector<int>* reads = nullptr;
  Adjustment pretended{-1, 0};
};

}  // namespace

void FormulaConstraint::list_routes(const Domain& domain, const Item& item, std::vector<int>& routes) const {
  routes = item.support.routes;
  for (int route = 0; item.support.anything && route < domain.routes().count(); ++route) routes.push_back(route);
  for (const std::vector<int>* visits : {&item.support.members, &item.support.places}) {
    for (const int visit : *visits) {
      if (domain.routes().placed(visit)) routes.push_back(domain.routes().route_of(visit));
    }
  }
  std::ranges::sort(routes);
  routes.erase(std::unique(routes.begin(), routes.end()), routes.end());
}

/// By route: the penalty that placing the candidate there might take away.
void FormulaConstraint::weigh_trouble(const Domain& domain, const Candidate& candidate) const {
  std::vector<double>& trouble = scratch_.trouble;
  trouble.assign(domain.routes().count(), 0);
  for (int index = 0; index < broken_count(domain); ++index) {
    const int item = broken_item(domain, index);
    const Item& own = index_.items[item];
    const double penalty = domain.state()[values_ + item] * domain.state()[weights_ + item];
    const auto reads = [&](int visit) {
      return std::ranges::binary_search(own.support.members, visit) ||
             std::ranges::binary_search(own.support.places, visit);
    };
    if (reads(candidate.visit) || reads(candidate.partner)) {
      for (double& share : trouble) share += penalty;
    } else if (!own.support.reads_only_members()) {
      list_routes(domain, own, scratch_.routes);
      for (const int route : scratch_.routes) trouble[route] += penalty;
    }
  }
}

void FormulaConstraint::narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) const {
  if (!candidate.only_to_mend) return;
  weigh_trouble(domain, candidate);
  for (Stretch& stretch : stretches) {
    if (scratch_.trouble[stretch.route] == 0) stretch.clear();
  }
}

void FormulaConstraint::price(const Domain& domain, const Candidate& candidate,
                              std::span<const Stretch> stretches) const {
  if (broken_count(domain) == 0 || !candidate.leads || candidate.penalty_price == 0) return;
  weigh_trouble(domain, candidate);
  for (const Stretch& stretch : stretches) {
    const double hope = candidate.penalty_price * scratch_.trouble[stretch.route];
    for (int gap = stretch.first; hope > 0 && gap <= stretch.last; ++gap) stretch.price[gap] -= hope;
  }
}

/// The value addresses of the variables that the item may read.
void FormulaConstraint::list_addresses(const Domain& domain, const Item& item, std::vector<int>& addresses) const {
  const Decisions decisions(grounding_.node_map, &grounding_.addresses, &domain);
  const auto add = [&](int variable, int cell) {
    const int offset = decisions.offset_of(variable, cell);
    if (offset != none) addresses.push_back(grounding_.addresses.variables[variable].value + offset);
  };
  for (const auto& [variable, cell] : item.support.cells) add(variable, cell);
  if (item.support.anything || (item.support.quantities && index_.quantities_read_anything)) {
    for (const FormulaIndex::Watch& watch : index_.watches) add(watch.variable, watch.cell);
    return;
  }
  if (!item.support.quantities && !item.support.unnamed_variables) return;
  list_routes(domain, item, scratch_.routes);
  for (int variable = 0; variable < std::ssize(grounding_.addresses.variables); ++variable) {
    for (const int route : scratch_.routes) {
      if (std::ranges::count(grounding_.node_map.families_of(variable), grounding_.node_map.route(route).family) == 0)
        continue;
      for (const int node : domain.routes().order(route)) add(variable, grounding_.node_map.node(node).index);
    }
  }
}

bool FormulaConstraint::is_cheaper_later(const Domain& domain, const Item& cost, int address) const {
  const FormulaIndex::Watch& watch = *index_.watch(address);
  const Addresses::Variable& variable = grounding_.addresses.variables[watch.variable];
  Calculator<Probing> probe(grounding_.formulas, {calculator(domain, false).world, &grounding_.addresses, &index_});
  const auto cost_at = [&](int bound) {
    probe.world.pretended = {address, domain.state()[bound + watch.offset]};
    return cost.piece.weight * accumulate(Op::sum, 0, probe.value(cost.piece.formula));
  };
  return cost_at(variable.high) < cost_at(variable.low);
}

/// Shifts a variable that a missed comparison reads by the amount missed, if that brings the rule nearer to holding.
void FormulaConstraint::propose_shifts(const Domain& domain, const Item& item, bool with_parts,
                                       std::vector<Adjustment>& adjustments) const {
  constexpr std::size_t most_shifts = 24;
  if (!item.support.variables) return;
  Calculator<Probing> probe(grounding_.formulas,
                            {calculator(domain, with_parts).world, &grounding_.addresses, &index_});
  std::vector<Adjustment> shifts;
  std::vector<int> reads;
  const auto shift_variables_in = [&](Id id, double amount) {
    reads.clear();
    probe.world.reads = &reads;
    probe.value(id);
    probe.world.reads = nullptr;
    for (const int address : reads) {
      const FormulaIndex::Watch& watch = *index_.watch(address);
      if (is_decoded(watch)) continue;
      const Addresses::Variable& variable = grounding_.addresses.variables[watch.variable];
      const double shift = variable.whole ? std::ceil(amount - tolerance) : amount;
      const double time = domain.state()[address];
      if (time + shift <= domain.state()[variable.high + watch.offset]) shifts.push_back({address, time + shift});
      if (time - shift >= domain.state()[variable.low + watch.offset]) shifts.push_back({address, time - shift});
    }
  };
  // A loss that is not covered may wait for the next gain, or for the first that would cover it.
  const auto shift_losses = [&](const Formula& balance, double floor) {
    std::vector<Event> levels;
    each_level(probe.events_of(balance), [&](const Event& event, double level) {
      levels.push_back({event.time, level});
    });
    const std::size_t events = balance.args.size() / 2;
    const std::size_t offset = ++scratch_.turn * 7919;
    for (std::size_t count = 0; count < events && shifts.size() < most_shifts / 3; ++count) {
      const Id when = balance.args[(count + offset) % events * 2];
      const Event loss{probe.element_value(when), probe.element_value(balance.args[(count + offset) % events * 2 + 1])};
      if (!(loss.amount < 0) || is_absent(loss.time)) continue;
      const auto now = std::ranges::lower_bound(levels, loss.time, {}, &Event::time);
      if (now->amount >= floor - tolerance) continue;
      const auto covered =
          std::find_if(now, levels.end(), [&](const Event& later) { return later.amount >= floor - tolerance; });
      const auto roomy = std::find_if(
          covered, levels.end(), [&](const Event& later) { return later.amount + loss.amount >= floor - tolerance; });
      const auto gain = std::find_if(now, levels.end(), [&](const Event& later) { return later.amount > now->amount; });
      for (const auto target : std::set{gain, covered, roomy}) {
        if (target != levels.end()) shift_variables_in(when, target->time - loss.time);
      }
    }
  };
  const std::function<void(const Formula&, double)> on_miss = [&](const Formula& comparison, double miss) {
    if (const Formula& right = grounding_.formulas[comparison.args[1]]; right.form == Formula::Form::balance) {
      return shift_losses(right, probe.value(comparison.args[0]));
    }
    for (const Id side : comparison.args) {
      if (shifts.size() < most_shifts) shift_variables_in(side, miss);
    }
  };
  probe.on_miss = &on_miss;
  const double distance = probe.distance(item.piece.formula);
  probe.on_miss = nullptr;
  for (const Adjustment& shift : shifts) {
    probe.world.pretended = shift;
    if (probe.distance(item.piece.formula) < distance - tolerance / 2) adjustments.push_back(shift);
  }
}

void FormulaConstraint::propose_values(const Domain& domain, int address, double step,
                                       std::vector<Adjustment>& adjustments) const {
  const FormulaIndex::Watch& watch = *index_.watch(address);
  if (is_decoded(watch)) return;
  const Blueprint::VariableDomain& declared = grounding_.blueprint.variables[watch.variable];
  const double low = declared.low[watch.cell];
  const double high = declared.high[watch.cell];
  const double value = domain.state()[address];
  const auto offer = [&](double other) {
    if (other != value && other >= low && other <= high) adjustments.push_back({address, other});
  };
  if (high - low <= 4) {
    for (int above = 0; above <= high - low; ++above) offer(low + above);
    return;
  }
  // A stride that differs from call to call reaches every value in the end.
  const double stride = 1 + std::fmod(static_cast<double>(++scratch_.turn * 2654435761U % 1000003), high - low);
  for (const double size : {1.0, std::ceil(step - tolerance), stride}) {
    offer(std::min(high, value + size));
    offer(std::max(low, value - size));
  }
}

void FormulaConstraint::propose(const Domain& domain, std::span<const int> visits,
                                std::vector<Adjustment>& adjustments) const {
  constexpr int most_rules = 2;
  constexpr std::size_t most_polished = 4;
  const auto is_time = [&](int address) {
    return grounding_.addresses.variables[index_.watch(address)->variable].timing != nullptr;
  };
  std::vector<int> addresses;
  const int broken = broken_count(domain);
  for (int count = 0; count < std::min(broken, most_rules); ++count) {
    const int item = broken_item(domain, static_cast<int>(++scratch_.turn % broken));
    const std::size_t earlier = adjustments.size();
    propose_shifts(domain, index_.items[item], true, adjustments);
    // Blind changes would crowd out the shifts, which are known to help.
    if (adjustments.size() > earlier && !index_.items[item].support.quantities) continue;
    addresses.clear();
    list_addresses(domain, index_.items[item], addresses);
    for (const int address : addresses) {
      if (!is_time(address)) propose_values(domain, address, distance_for(domain.state()[values_ + item]), adjustments);
    }
  }
  if (broken > 0) return;

  for (std::size_t count = 0; count < std::min(polishable_.size(), most_polished); ++count) {
    addresses.push_back(polishable_[(++scratch_.turn * 2654435761U >> 8) % polishable_.size()]);
  }
  for (const int visit : visits) {
    for (const int item : index_.by_member[visit]) {
      if (index_.items[item].role == Role::cost) list_addresses(domain, index_.items[item], addresses);
    }
    for (const int variable : whole_per_visit_) {
      const auto [family, cell] = grounding_.node_map.node(visit);
      if (std::ranges::count(grounding_.node_map.families_of(variable), family) > 0)
        addresses.push_back(grounding_.addresses.variables[variable].value + cell);
    }
  }
  for (const int address : addresses) {
    const FormulaIndex::Watch& watch = *index_.watch(address);
    const Addresses::Variable& variable = grounding_.addresses.variables[watch.variable];
    const double latest = domain.state()[variable.high + watch.offset];
    if (!is_time(address)) {
      propose_values(domain, address, 2, adjustments);
    } else if (!watch.items.empty()) {
      if (watch.nodes.empty()) adjustments.push_back({address, -infinity});
      if (latest < infinity && latest > domain.state()[address]) adjustments.push_back({address, latest});
    }
  }
}

/// A time moves by narrowing its bounds, which lasts until its route is next relaxed. Minus infinity frees it.
bool FormulaConstraint::adjust(Domain& domain, const Adjustment& adjustment, std::vector<int>& routes,
                               bool& loosened) const {
  const FormulaIndex::Watch& watch = *index_.watch(adjustment.variable);
  const Addresses::Variable& variable = grounding_.addresses.variables[watch.variable];
  for (const int node : watch.nodes) {
    if (domain.routes().placed(node)) routes.push_back(domain.routes().route_of(node));
  }
  if (variable.timing == nullptr) {
    domain.state().set(adjustment.variable, adjustment.value);
    loosened = has_leg_times_;
    for (int route = 0; loosened && watch.nodes.empty() && route < domain.routes().count(); ++route)
      routes.push_back(route);
    return true;
  }
  loosened = adjustment.value == -infinity;
  const bool later = adjustment.value > domain.state()[adjustment.variable];
  return loosened ||
         variable.timing->restrict(domain, variable.first_point + watch.offset, later ? adjustment.value : -infinity,
                                   later ? infinity : adjustment.value);
}

void FormulaConstraint::escalate(Domain& domain, std::vector<int>& culprits) const {
  constexpr double step = 0.02;
  for (int index = 0; index < broken_count(domain); ++index) {
    const int item = broken_item(domain, index);
    const Support& support = index_.items[item].support;
    set_penalty(domain, item, domain.state()[values_ + item], domain.state()[weights_ + item] + step);
    culprits.insert(culprits.end(), support.members.begin(), support.members.end());
    culprits.insert(culprits.end(), support.places.begin(), support.places.end());
    for (const int route : support.routes)
      std::ranges::copy(domain.routes().stops(route), std::back_inserter(culprits));
  }
}

void FormulaConstraint::describe(Structure& structure) const {
  constexpr std::size_t most_related = 6;
  const Blueprint& blueprint = grounding_.blueprint;
  structure.breakable = !blueprint.rules.empty();
  structure.unpriced_costs = structure.unpriced_costs || !blueprint.costs.empty();
  for (const Piece& cost : blueprint.costs) {
    Structure::Level& level = structure.levels[cost.level];
    level.more_than_fees = true;
    if (cost.weight < 0) level.least_cost = -infinity;
  }
  const auto is_free = [](const Blueprint::VariableDomain& declared) { return declared.decoded.empty(); };
  const bool has_free_cells = !polishable_.empty() || std::ranges::any_of(blueprint.variables, is_free);
  structure.adjustable = (index_.reads_variables && has_free_cells) || (has_leg_times_ && !whole_per_visit_.empty());
  for (const Item& item : index_.items) {
    if (item.role == Role::part || item.needs_pair ||
        item.support.members.size() + item.support.places.size() > most_related)
      continue;
    std::vector<int> visits = item.support.members;
    visits.insert(visits.end(), item.support.places.begin(), item.support.places.end());
    if (visits.size() > 1) structure.related.push_back(std::move(visits));
  }
}

}  // namespace seqcp::compiler
