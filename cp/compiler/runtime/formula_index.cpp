#include "cp/compiler/runtime/formula_index.hpp"

#include <algorithm>

namespace seqcp::compiler {

namespace {

using Role = FormulaIndex::Item::Role;

constexpr std::size_t long_aggregate = 6;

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

FormulaIndex::FormulaIndex(const Formulas& formulas, const NodeMap& node_map, const Blueprint& blueprint,
                           const Addresses& addresses)
    : part_of(formulas.size(), -1),
      by_member(node_map.visits()),
      by_place(node_map.visits()),
      by_route(node_map.routes()),
      visits_of(node_map.visits()),
      by_pair(node_map.visits()) {
  for (int visit = 0; visit < node_map.visits(); ++visit) visits_of[blueprint.request_of[visit]].push_back(visit);
  watch_variables(node_map, addresses);
  study_quantities(formulas, node_map, blueprint);
  for (const std::vector<Piece>* pieces : {&blueprint.rules, &blueprint.costs}) {
    for (const Piece& piece : *pieces) add_parts(formulas, node_map, addresses, piece.formula);
  }
  std::vector<bool> listed(formulas.size());
  for (const Piece& rule : blueprint.rules) {
    if (listed[rule.formula]) continue;
    listed[rule.formula] = true;
    if (!add_pair_item(formulas, node_map, blueprint, rule)) add_item(formulas, node_map, addresses, Role::rule, rule);
  }
  for (const Piece& cost : blueprint.costs) add_item(formulas, node_map, addresses, Role::cost, cost);
}

void FormulaIndex::watch_variables(const NodeMap& node_map, const Addresses& addresses) {
  for (int variable = 0; variable < std::ssize(addresses.variables); ++variable) {
    const Addresses::Variable& own = addresses.variables[variable];
    const auto add = [&](int offset, int cell, std::vector<int> nodes) {
      watch_of_address.resize(std::max<std::size_t>(watch_of_address.size(), own.value + offset + 1), -1);
      watch_of_address[own.value + offset] = static_cast<int>(watches.size());
      watches.push_back({variable, offset, cell, std::move(nodes), {}});
    };
    for (int cell = 0; cell < std::ssize(node_map.instance().variables[variable].low); ++cell) {
      const std::vector<int> nodes = node_map.nodes_of(variable, cell);
      if (!own.by_node) add(cell, cell, nodes);
      for (const int node : own.by_node ? nodes : std::vector<int>()) add(node, cell, {node});
    }
  }
}

void FormulaIndex::study_quantities(const Formulas& formulas, const NodeMap& node_map, const Blueprint& blueprint) {
  for (int quantity = 0; quantity < std::ssize(blueprint.quantities); ++quantity) {
    for (int route = 0; route < node_map.routes(); ++route) {
      for (const Id id : {blueprint.quantities[quantity][route].start, blueprint.quantities[quantity][route].step}) {
        if (id < 0) continue;
        const Support support = support_of(formulas, node_map, id);
        const bool elsewhere = !support.members.empty() || !support.places.empty() || !support.cells.empty() ||
                               std::ranges::any_of(support.routes, [&](int other) { return other != route; });
        quantities_read_anything = quantities_read_anything || support.anything || elsewhere;
        reads_variables = reads_variables || support.variables;
        for_each_part(formulas, id, [&](Id part) {
          const Formula& formula = formulas[part];
          if (formula.op != Op::quantity) return;
          const bool known =
              formulas.is_slot(formula.args[0], 0) || (formulas.is_slot(formula.args[0], 1) && formula.ref < quantity);
          quantities_settle_at_once = quantities_settle_at_once && known && !support.anything;
        });
      }
    }
  }
}

void FormulaIndex::add_parts(const Formulas& formulas, const NodeMap& node_map, const Addresses& addresses, Id id) {
  const Formula& formula = formulas[id];
  if (!formula.decided || part_of[id] >= 0) return;
  const bool is_long = formula.lists_elements() && formula.args.size() >= long_aggregate;
  for (const Id arg : formula.args) {
    add_parts(formulas, node_map, addresses, arg);
    if (!(is_long || formulas[arg].is_loop()) || !formulas[arg].decided || formulas[arg].free_slots != 0 ||
        part_of[arg] >= 0)
      continue;
    add_item(formulas, node_map, addresses, Role::part, {arg, 0});
    part_of[arg] = static_cast<int>(items.size()) - 1;
  }
}

bool FormulaIndex::add_pair_item(const Formulas& formulas, const NodeMap& node_map, const Blueprint& blueprint,
                                 const Piece& rule) {
  if (!needs_shared_route(formulas, node_map, rule.formula, blueprint.request_of)) return false;
  Support support = support_of(formulas, node_map, rule.formula);
  std::set<int> requests;
  for (const int visit : support.members) requests.insert(blueprint.request_of[visit]);
  if (!support.reads_only_members() || requests.size() != 2) return false;
  const bool names_route = tells_routes_apart(formulas, rule.formula);
  for (const auto& [one, other] :
       {std::pair(*requests.begin(), *requests.rbegin()), std::pair(*requests.rbegin(), *requests.begin())}) {
    by_pair[one].resize(node_map.visits());
    by_pair[one][other].items.push_back(static_cast<int>(items.size()));
    if (names_route) by_pair[one][other].by_order_alone = false;
  }
  items.push_back({Role::rule, rule, std::move(support), {}, true});
  return true;
}

void FormulaIndex::add_item(const Formulas& formulas, const NodeMap& node_map, const Addresses& addresses, Role role,
                            const Piece& piece) {
  const int item = static_cast<int>(items.size());
  const Support direct = support_of(formulas, node_map, piece.formula, [&](Id id) { return part_of[id] >= 0; });
  items.push_back({role, piece, direct.cached.empty() ? direct : support_of(formulas, node_map, piece.formula), {}});
  for (const int visit : direct.members) by_member[visit].push_back(item);
  for (const int visit : direct.places) by_place[visit].push_back(item);
  for (const int route : direct.routes) by_route[route].push_back(item);
  for (const Id part : direct.cached) {
    Item& child = items[part_of[part]];
    child.parents.push_back(item);
    if (child.piece.label == 0) child.piece.label = piece.label;
  }
  for (const auto& [variable, cell] : direct.cells) {
    const Addresses::Variable& own = addresses.variables[variable];
    for (const int offset : own.by_node ? node_map.nodes_of(variable, cell) : std::vector{cell}) {
      watches[watch_of_address[own.value + offset]].items.push_back(item);
    }
  }
  if (direct.anything) by_anything.push_back(item);
  has_places = has_places || !direct.places.empty();
  reads_variables = reads_variables || direct.variables;
}

}  // namespace seqcp::compiler
