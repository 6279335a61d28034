#include "cp/compiler/runtime/formula_index.hpp"

#include <algorithm>

#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

using Role = FormulaIndex::Item::Role;

/// Whether it does more with vehicles than ask if two are the same.
bool tells_routes_apart(const Formulas& formulas, Id id) {
  const Formula& formula = formulas[id];
  const auto is_vehicle = [&](Id arg) { return formulas[arg].is(Op::vehicle); };
  if ((formula.op == Op::equal || formula.op == Op::not_equal) && std::ranges::all_of(formula.args, is_vehicle))
    return false;
  return formula.is(Op::vehicle) ||
         std::ranges::any_of(formula.args, [&](Id arg) { return tells_routes_apart(formulas, arg); });
}

}  // namespace

FormulaIndex::FormulaIndex(const Grounding& source)
    : grounding(source),
      part_of(source.formulas.size(), -1),
      by_member(source.node_map.visits()),
      by_place(source.node_map.visits()),
      by_route(source.node_map.routes()),
      visits_of(source.node_map.visits()),
      by_pair(source.node_map.visits()),
      formulas_(source.formulas),
      node_map_(source.node_map) {
  for (int visit = 0; visit < node_map_.visits(); ++visit)
    visits_of[grounding.blueprint.request_of[visit]].push_back(visit);
  watch_variables();
  study_quantities();
  for (const std::vector<Piece>* pieces : {&grounding.blueprint.rules, &grounding.blueprint.costs}) {
    for (const Piece& piece : *pieces) add_parts(piece.formula);
  }
  std::vector<bool> listed(formulas_.size());
  for (const Piece& rule : grounding.blueprint.rules) {
    if (listed[rule.formula]) continue;
    listed[rule.formula] = true;
    if (!add_pair_item(rule)) add_item(Role::rule, rule);
  }
  for (const Piece& cost : grounding.blueprint.costs) add_item(Role::cost, cost);
}

void FormulaIndex::watch_variables() {
  for (int variable = 0; variable < std::ssize(grounding.addresses.variables); ++variable) {
    const Addresses::Variable& own = grounding.addresses.variables[variable];
    const auto add = [&](int offset, int cell, std::vector<int> nodes) {
      watch_of_address.resize(std::max<std::size_t>(watch_of_address.size(), own.value + offset + 1), -1);
      watch_of_address[own.value + offset] = static_cast<int>(watches.size());
      watches.push_back({variable, offset, cell, std::move(nodes), {}});
    };
    for (int cell = 0; cell < std::ssize(node_map_.instance().variables[variable].low); ++cell) {
      const std::vector<int> nodes = node_map_.nodes_of(variable, cell);
      if (!own.by_node) add(cell, cell, nodes);
      for (const int node : own.by_node ? nodes : std::vector<int>()) add(node, cell, {node});
    }
  }
}

void FormulaIndex::study_quantities() {
  for (int quantity = 0; quantity < std::ssize(grounding.blueprint.quantities); ++quantity) {
    for (int route = 0; route < node_map_.routes(); ++route) {
      for (const Id id : {grounding.blueprint.quantities[quantity][route].start,
                          grounding.blueprint.quantities[quantity][route].step}) {
        if (id < 0) continue;
        const Support support = support_of(formulas_, node_map_, id);
        const bool elsewhere = !support.members.empty() || !support.places.empty() || !support.cells.empty() ||
                               std::ranges::any_of(support.routes, [&](int other) { return other != route; });
        quantities_read_anything = quantities_read_anything || support.anything || elsewhere;
        reads_variables = reads_variables || support.variables;
        for_each_part(formulas_, id, [&](Id part) {
          const Formula& formula = formulas_[part];
          if (formula.op != Op::quantity) return;
          const bool known = formulas_.is_slot(formula.args[0], 0) ||
                             (formulas_.is_slot(formula.args[0], 1) && formula.ref < quantity);
          quantities_settle_at_once = quantities_settle_at_once && known && !support.anything;
        });
      }
    }
  }
}

void FormulaIndex::add_parts(Id id) {
  const Formula& formula = formulas_[id];
  if (!formula.decided || part_of[id] >= 0) return;
  const bool is_long = formula.lists_elements() && formula.args.size() >= tuning::formulas::long_aggregate;
  for (const Id arg : formula.args) {
    add_parts(arg);
    if (!(is_long || formulas_[arg].is_loop()) || !formulas_[arg].decided || formulas_[arg].free_slots != 0 ||
        part_of[arg] >= 0)
      continue;
    add_item(Role::part, {arg, 0});
    part_of[arg] = static_cast<int>(items.size()) - 1;
  }
}

bool FormulaIndex::add_pair_item(const Piece& rule) {
  if (!needs_shared_route(formulas_, node_map_, rule.formula, grounding.blueprint.request_of)) return false;
  Support support = support_of(formulas_, node_map_, rule.formula);
  std::set<int> requests;
  for (const int visit : support.members) requests.insert(grounding.blueprint.request_of[visit]);
  if (!support.reads_only_members() || requests.size() != 2) return false;
  const bool names_route = tells_routes_apart(formulas_, rule.formula);
  for (const auto& [one, other] :
       {std::pair(*requests.begin(), *requests.rbegin()), std::pair(*requests.rbegin(), *requests.begin())}) {
    by_pair[one].resize(node_map_.visits());
    by_pair[one][other].items.push_back(static_cast<int>(items.size()));
    if (names_route) by_pair[one][other].by_order_alone = false;
  }
  items.push_back({Role::rule, rule, std::move(support), {}, true});
  return true;
}

void FormulaIndex::add_item(Role role, const Piece& piece) {
  const int item = static_cast<int>(items.size());
  const Support direct = support_of(formulas_, node_map_, piece.formula, [&](Id id) { return part_of[id] >= 0; });
  items.push_back({role, piece, direct.cached.empty() ? direct : support_of(formulas_, node_map_, piece.formula), {}});
  for (const int visit : direct.members) by_member[visit].push_back(item);
  for (const int visit : direct.places) by_place[visit].push_back(item);
  for (const int route : direct.routes) by_route[route].push_back(item);
  for (const Id part : direct.cached) {
    Item& child = items[part_of[part]];
    child.parents.push_back(item);
    if (child.piece.label == 0) child.piece.label = piece.label;
  }
  for (const auto& [variable, cell] : direct.cells) {
    const Addresses::Variable& own = grounding.addresses.variables[variable];
    for (const int offset : own.by_node ? node_map_.nodes_of(variable, cell) : std::vector{cell}) {
      watches[watch_of_address[own.value + offset]].items.push_back(item);
    }
  }
  if (direct.anything) by_anything.push_back(item);
  has_places = has_places || !direct.places.empty();
  reads_variables = reads_variables || direct.variables;
}

void FormulaIndex::list_routes(const Domain& domain, const Item& item, std::vector<int>& routes) const {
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

void FormulaIndex::list_addresses(const Domain& domain, const Item& item, std::vector<int>& addresses) const {
  const auto add = [&](int variable, int cell) {
    const int offset = grounding.decisions(domain).offset_of(variable, cell);
    if (offset != none) addresses.push_back(grounding.addresses.variables[variable].value + offset);
  };
  for (const auto& [variable, cell] : item.support.cells) add(variable, cell);
  if (item.support.anything || (item.support.quantities && quantities_read_anything)) {
    for (const Watch& each : watches) add(each.variable, each.cell);
    return;
  }
  if (!item.support.quantities && !item.support.unnamed_variables) return;
  std::vector<int> routes;
  list_routes(domain, item, routes);
  for (int variable = 0; variable < std::ssize(grounding.addresses.variables); ++variable) {
    for (const int route : routes) {
      if (std::ranges::count(node_map_.families_of(variable), node_map_.route(route).family) == 0) continue;
      for (const int node : domain.routes().order(route)) add(variable, node_map_.node(node).index);
    }
  }
}

}  // namespace seqcp::compiler
