#include "cp/compiler/runtime/formula_tracker.hpp"

#include <algorithm>

#include "cp/compiler/runtime/quantity_pass.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

FormulaTracker::FormulaTracker(RouteState& state, const FormulaIndex& index)
    : RouteConstraint(Stage::formula),
      grounding_(index.grounding),
      index_(index),
      values_(state.reserve(static_cast<int>(index.items.size()))),
      weights_(state.reserve(static_cast<int>(index.items.size()), 1)),
      broken_count_(state.reserve(1)),
      broken_(state.reserve(static_cast<int>(index.items.size()))),
      place_in_broken_(state.reserve(static_cast<int>(index.items.size()))),
      reader_(std::make_unique<FormulaReader>(index, values_)),
      screen_(index, *reader_, weights_),
      route_stamps_(grounding_.node_map.routes()) {
  int depth = 0;
  for (const Item& item : index.items) depth = std::max(depth, item.depth);
  queues_.resize(depth + 2);
  for (const Item& item : index.items)
    entries_.push_back({0, item.role == Item::Role::part ? static_cast<std::size_t>(item.depth) : queues_.size() - 1});
  for (const auto& pairs : index.by_pair) harmless_orders_.emplace_back(pairs.size());
  for (int variable = 0; variable < std::ssize(grounding_.addresses.variables); ++variable) {
    const bool per_visit = !grounding_.node_map.families_of(variable).empty();
    const bool decoded = !grounding_.blueprint.variables[variable].decoded.empty();
    if (per_visit && !decoded && grounding_.addresses.variables[variable].timing == nullptr)
      visit_variables_.push_back(variable);
  }
}

double FormulaTracker::violation(const Domain& domain, int item) const {
  return violation_behind(domain.state()[values_ + item]);
}

bool FormulaTracker::update(Domain& domain, const Change& change) {
  ++stamp_;
  if (change.everything) reset(domain);
  reset_variables(domain, change.removed);
  if (index_.items.empty() && grounding_.addresses.quantities.empty()) return true;
  routes_.clear();
  for (const int route : change.routes) touch(route);
  for (int route = 0; index_.quantities_read_anything && route < domain.routes().count(); ++route) touch(route);
  if (index_.reads_variables) wake_for_variables(domain, change.state_mark);
  wake_for_visits(domain, change);
  if (index_.has_neighbours) wake_for_neighbours(domain, change);
  wake_for_routes(domain);
  carry_quantities(index_, domain, routes_);

  Calculator<Placed> values(grounding_.formulas, placed(domain));
  reread_parts(domain, change, values);
  const auto reread = [&](int item) {
    return (reader_->plainly_holds(domain, item) && domain.state()[values_ + item] == 0) ||
           reread_root(domain, change, values, item);
  };
  const bool finite = std::ranges::all_of(queues_.back(), reread);
  queues_.back().clear();
  return finite;
}

void FormulaTracker::reset(Domain& domain) {
  domain.state().set(broken_count_, 0);
  for (int item = 0; item < std::ssize(index_.items); ++item) {
    domain.state().set(values_ + item, 0);
    wake(item);
  }
  for (const FormulaIndex::Watch& watch : index_.watches) {
    const Addresses::Variable& variable = index_.variable_of(watch);
    if (variable.timing != nullptr) continue;
    domain.state().set(variable.low + watch.cell, grounding_.blueprint.variables[watch.variable].low[watch.cell]);
    domain.state().set(variable.high + watch.cell, grounding_.blueprint.variables[watch.variable].high[watch.cell]);
  }
}

void FormulaTracker::reset_variables(Domain& domain, std::span<const int> removed) const {
  // With several families, another may still serve the visit.
  for (const int variable : visit_variables_) {
    const std::vector<int>& families = grounding_.node_map.families_of(variable);
    for (const int node : removed) {
      const auto [family, cell] = grounding_.node_map.node(node);
      if (families.size() > 1 || families.front() != family) continue;
      domain.state().set(grounding_.addresses.variables[variable].value + cell,
                         resting_value(grounding_.blueprint.variables[variable], cell));
    }
  }
}

inline void FormulaTracker::wake(int item) {
  Entry& entry = entries_[item];
  if (std::exchange(entry.stamp, stamp_) != stamp_) queues_[entry.queue].push_back(item);
}

inline void FormulaTracker::wake_all(const std::vector<int>& items) {
  for (const int item : items) wake(item);
}

inline void FormulaTracker::touch(int route) {
  if (std::exchange(route_stamps_[route], stamp_) != stamp_) routes_.push_back(route);
}

void FormulaTracker::wake_for_variables(const Domain& domain, std::size_t state_mark) {
  for (const RouteState::Entry& entry : domain.state().changes_since(state_mark)) {
    const FormulaIndex::Watch* watch = index_.watch(entry.address);
    if (watch == nullptr) continue;
    wake_all(watch->items);
    for (const int node : watch->nodes) {
      if (domain.routes().placed(node)) touch(domain.routes().route_of(node));
    }
  }
}

void FormulaTracker::wake_for_visits(const Domain& domain, const Change& change) {
  const std::vector<int>& request_of = grounding_.blueprint.request_of;
  wake_all(index_.by_anything);
  for (const int visit : change.removed) {
    wake_all(index_.by_member[visit]);
    wake_all(index_.by_place[visit]);
  }
  for (int index = 0; change.loosened && index < broken_count(domain); ++index) wake(broken_item(domain, index));
  int last_request = -1;
  for (const int visit : change.inserted) {
    wake_all(index_.by_member[visit]);
    const int request = request_of[visit];
    if (index_.by_pair[request].empty() || std::exchange(last_request, request) == request) continue;
    wake_for_pairs(domain, request, domain.routes().route_of(visit));
  }
}

void FormulaTracker::wake_for_pairs(const Domain& domain, int request, int route) {
  const Routes& routes = domain.routes();
  const std::vector<int>& own = index_.visits_of[request];
  const auto is_simple = [&](const std::vector<int>& visits) {
    return visits.size() <= 2 && routes.placed(visits.front()) && routes.placed(visits.back());
  };
  const auto ahead = [&](int first, int second) { return routes.position(first) < routes.position(second) ? 1 : 0; };
  const bool own_is_simple = is_simple(own);
  for (std::size_t index = 0; index < index_.by_pair[request].size(); ++index) {
    const FormulaIndex::Pair& pair = index_.by_pair[request][index];
    const std::vector<int>& theirs = index_.visits_of[pair.other];
    if (std::ranges::none_of(theirs, [&](int visit) { return routes.route_of(visit) == route; })) continue;
    if (!own_is_simple || !is_simple(theirs)) {
      wake_all(pair.items);
      continue;
    }
    std::uint64_t& harmless = harmless_orders_[request][index];
    const int order = ahead(own.front(), own.back()) + 2 * ahead(theirs.front(), theirs.back()) +
                      4 * ahead(own.front(), theirs.front()) + 8 * ahead(own.front(), theirs.back()) +
                      16 * ahead(own.back(), theirs.front()) + 32 * ahead(own.back(), theirs.back());
    if ((harmless >> order & 1U) != 0) continue;
    Calculator<Placed> values = grounding_.calculator(domain);
    const auto holds = [&](int item) { return values.value(index_.items[item].piece.formula) != 0; };
    if (pair.by_order_alone && std::ranges::all_of(pair.items, holds)) {
      harmless |= std::uint64_t{1} << order;
    } else {
      wake_all(pair.items);
    }
  }
}

void FormulaTracker::wake_for_routes(const Domain& domain) {
  for (const int route : routes_) {
    wake_all(index_.by_route[route]);
    if (!index_.has_places) continue;
    for (const int visit : domain.routes().stops(route)) wake_all(index_.by_place[visit]);
  }
}

void FormulaTracker::wake_for_neighbours(const Domain& domain, const Change& change) {
  for (const int visit : change.removed) {
    wake_all(index_.by_next[visit]);
    wake_all(index_.by_previous[visit]);
  }
  for (const int node : domain.rewired()) {
    wake_all(index_.by_next[node]);
    if (domain.routes().placed(node)) wake_all(index_.by_previous[domain.routes().next(node)]);
  }
}

void FormulaTracker::reread_parts(Domain& domain, const Change& change, Calculator<Placed>& values) {
  RouteState& state = domain.state();
  for (std::vector<int>& queue : std::span(queues_).first(queues_.size() - 1)) {
    for (const int part : queue) {
      const double value = reader_->read_part(domain, change, values, part);
      if (same_value(value, state[values_ + part])) continue;
      state.set(values_ + part, value);
      wake_all(index_.items[part].parents);
    }
    queue.clear();
  }
}

/// Returns false for a cost that is infinite.
bool FormulaTracker::reread_root(Domain& domain, const Change& change, Calculator<Placed>& values, int item) {
  const Item& own = index_.items[item];
  RouteState& state = domain.state();
  const double amount = reader_->read_root(domain, values, item);
  if (amount == state[values_ + item]) return true;
  if (!change.loosened && !change.inserted.empty()) screen_.alert(item);
  if (own.role == Item::Role::rule) {
    set_penalty(domain, item, amount, state[weights_ + item]);
  } else if (std::isfinite(amount)) {
    set_cost(state, own.piece.level, values_ + item, amount);
  } else {
    return false;
  }
  return true;
}

void FormulaTracker::set_penalty(Domain& domain, int item, double amount, double weight) const {
  RouteState& state = domain.state();
  const double old_amount = state[values_ + item];
  const double rise = amount * weight - old_amount * state[weights_ + item];
  state.set(values_ + item, amount);
  state.set(weights_ + item, weight);
  state.add(address::penalty, rise);
  if (!index_.items[item].support.ordered) state.add(address::firm_penalty, rise);
  const int count = broken_count(domain);
  if (old_amount == 0 && amount > 0) {
    state.set(broken_ + count, item);
    state.set(place_in_broken_ + item, count);
    state.set(broken_count_, count + 1);
    state.add(address::broken, 1);
  } else if (old_amount > 0 && amount == 0) {
    const int last = broken_item(domain, count - 1);
    state.set(broken_ + static_cast<int>(state[place_in_broken_ + item]), last);
    state.set(place_in_broken_ + last, state[place_in_broken_ + item]);
    state.set(broken_count_, count - 1);
    state.add(address::broken, -1);
  }
  if (state[address::broken] > 0) return;
  // Clears the rounding errors of the sums.
  state.set(address::penalty, 0);
  state.set(address::firm_penalty, 0);
}

/// By route: the penalty that placing the candidate there might take away.
void FormulaTracker::estimate_relief(const Domain& domain, const Candidate& candidate, bool for_prices) {
  relief_.assign(domain.routes().count(), 0);
  for (int index = 0; index < broken_count(domain); ++index) {
    const int item = broken_item(domain, index);
    // A balance reads every route alike, so its discount would rank nothing, and only have all places tried.
    if (for_prices && (screen_.alert(item) || reader_->is_balance(item))) continue;
    const Item& own = index_.items[item];
    const double penalty = domain.state()[values_ + item] * domain.state()[weights_ + item];
    const auto reads = [&](int visit) {
      return std::ranges::binary_search(own.support.members, visit) ||
             std::ranges::binary_search(own.support.places, visit);
    };
    if (reads(candidate.visit) || reads(candidate.partner)) {
      for (double& share : relief_) share += penalty;
    } else if (!own.support.reads_only_members()) {
      index_.list_routes(domain, own, routes_);
      for (const int route : routes_) relief_[route] += penalty;
    }
  }
}

void FormulaTracker::narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) {
  // What another constraint finds broken may be mended on any route.
  if (!candidate.only_to_mend || domain.state()[address::broken] > broken_count(domain)) return;
  estimate_relief(domain, candidate, false);
  for (Stretch& stretch : stretches) {
    if (relief_[stretch.route] == 0) stretch.clear();
  }
}

void FormulaTracker::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  if (!candidate.leads) return;
  if (broken_count(domain) > 0 && candidate.penalty_price != 0) {
    estimate_relief(domain, candidate, true);
    for (const Stretch& stretch : stretches) {
      const double discount = candidate.penalty_price * relief_[stretch.route];
      for (int gap = stretch.first; discount > 0 && gap <= stretch.last; ++gap) stretch.price[gap] -= discount;
    }
  }
  screen_.price(domain, candidate, stretches);
}

void FormulaTracker::describe(Structure& structure) const {
  const Blueprint& blueprint = grounding_.blueprint;
  bool balances_alone = !structure.breakable && !blueprint.rules.empty();
  for (int item = 0; item < std::ssize(index_.items); ++item)
    balances_alone = balances_alone && (index_.items[item].role != Item::Role::rule || reader_->is_balance(item));
  structure.balances_alone = balances_alone;
  structure.breakable = structure.breakable || !blueprint.rules.empty();
  structure.unpriced_costs = structure.unpriced_costs || !blueprint.costs.empty();
  for (const Piece& cost : blueprint.costs) {
    Structure::Level& level = structure.levels[cost.level];
    level.more_than_fees = true;
    if (cost.weight < 0) level.least_cost = -infinity;
  }
  for (const Item& item : index_.items) {
    if (item.role == Item::Role::part || item.needs_pair ||
        item.support.members.size() + item.support.places.size() > tuning::formulas::most_related_visits)
      continue;
    std::vector<int> visits = item.support.members;
    visits.insert(visits.end(), item.support.places.begin(), item.support.places.end());
    if (visits.size() > 1) structure.related.push_back(std::move(visits));
  }
}

}  // namespace seqcp::compiler
