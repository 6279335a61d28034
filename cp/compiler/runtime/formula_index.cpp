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

bool is_long(const Formula& formula) {
  return formula.lists_elements() && formula.args.size() >= tuning::formulas::long_aggregate;
}

/// `all` and `any` have no tree: how far they are from holding changes with elements that leave their value alone.
bool has_tree(const Formula& formula) {
  return is_long(formula) && formula.decided && formula.free_slots == 0 &&
         (formula.is(Op::sum) || formula.is(Op::minimum) || formula.is(Op::maximum));
}

/// Whether a rule or a cost has its own value as its only part.
bool is_kept_whole(const Formula& formula) { return has_tree(formula) || (formula.is_loop() && formula.op == Op::sum); }

void merge_into(std::vector<int>& sorted, const std::vector<int>& more) {
  const auto middle = sorted.insert(sorted.end(), more.begin(), more.end());
  std::inplace_merge(sorted.begin(), middle, sorted.end());
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
}

}  // namespace

FormulaIndex::FormulaIndex(const Grounding& source)
    : grounding(source),
      part_of(source.formulas.size(), -1),
      by_member(source.node_map.visits()),
      by_place(source.node_map.visits()),
      by_route(source.node_map.routes()),
      by_next(source.node_map.nodes()),
      by_previous(source.node_map.nodes()),
      visits_of(source.node_map.visits()),
      by_pair(source.node_map.visits()),
      formulas_(source.formulas),
      node_map_(source.node_map) {
  for (int visit = 0; visit < node_map_.visits(); ++visit)
    visits_of[grounding.blueprint.request_of[visit]].push_back(visit);
  watch_variables();
  study_quantities();
  for (const std::vector<Piece>* pieces : {&grounding.blueprint.rules, &grounding.blueprint.costs}) {
    for (const Piece& piece : *pieces) {
      add_parts(piece.formula);
      if (is_kept_whole(formulas_[piece.formula])) add_part(piece.formula);
    }
  }
  std::vector<bool> listed(formulas_.size());
  for (const Piece& rule : grounding.blueprint.rules) {
    if (listed[rule.formula]) continue;
    listed[rule.formula] = true;
    if (!add_pair_item(rule)) add_item(Role::rule, rule);
  }
  for (const Piece& cost : grounding.blueprint.costs) add_item(Role::cost, cost);
  for (const Item& item : items) {
    std::uint64_t& bits = cell_bits.emplace_back(item.support.anything || item.support.unnamed_variables ? ~0ULL : 0);
    for (const auto& [variable, cell] : item.support.cells) bits |= bit_of(cell);
  }
  for (auto item = items.rbegin(); item != items.rend(); ++item) {
    if (item->role == Role::part && !item->parents.empty())
      item->piece.label = items[item->parents.front()].piece.label;
  }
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
  for (const Id arg : formula.args) {
    add_parts(arg);
    const Formula& own = formulas_[arg];
    if (is_long(formula) || own.is_loop() || own.is(Op::used) || has_tree(own)) add_part(arg);
  }
}

void FormulaIndex::add_part(Id id) {
  if (!formulas_[id].decided || formulas_[id].free_slots != 0 || part_of[id] >= 0) return;
  if (has_tree(formulas_[id])) {
    add_tree(id);
  } else {
    add_item(Role::part, {id, 0});
  }
  part_of[id] = static_cast<int>(items.size()) - 1;
}

/// Each node is folded afresh from its children, so no rounding error builds up, and absent or infinite elements come
/// and go without a trace.
void FormulaIndex::add_tree(Id id) {
  std::vector<int> row;
  for (const Id element : formulas_[id].args) {
    if (part_of[element] >= 0) row.push_back(part_of[element]);
  }
  for (int tier = 1; tier == 1 || row.size() > 1; tier = 2) {
    std::vector<int> above;
    for (std::size_t index = 0; index < row.size(); ++index) {
      if (index % tuning::formulas::tree_width == 0) {
        above.push_back(static_cast<int>(items.size()));
        items.push_back({.role = Role::part, .piece = {id, 0}, .support = {}, .tier = tier, .by_membership = true});
      }
      adopt(above.back(), row[index]);
      merge_into(items.back().support.members, items[row[index]].support.members);
      merge_into(items.back().support.routes, items[row[index]].support.routes);
    }
    row = std::move(above);
  }
  items.back().support = support_of(formulas_, node_map_, id);
}

void FormulaIndex::adopt(int item, int child) {
  items[item].children.push_back(child);
  items[item].depth = std::max(items[item].depth, items[child].depth + 1);
  items[child].parents.push_back(item);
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
    const auto [place, fresh] = place_of_pair_.try_emplace({one, other}, static_cast<int>(by_pair[one].size()));
    if (fresh) by_pair[one].push_back({other});
    Pair& pair = by_pair[one][place->second];
    pair.items.push_back(static_cast<int>(items.size()));
    if (names_route) pair.by_order_alone = false;
  }
  const bool by_membership = !support.ordered;
  items.push_back({.role = Role::rule,
                   .piece = rule,
                   .support = std::move(support),
                   .by_membership = by_membership,
                   .needs_pair = true});
  return true;
}

bool FormulaIndex::watch_neighbours(int item) {
  std::vector<Id> words;
  bool alone = true;
  for_each_part(formulas_, items[item].piece.formula, [&](Id id) {
    const Formula& part = formulas_[id];
    if ((part.is(Op::next) || part.is(Op::previous)) && formulas_.is_constant(part.args[0])) return words.push_back(id);
    alone = alone && !reads_plan(part) && !part.is_loop();
  });
  for (const Id id : alone ? words : std::span<const Id>()) {
    const Formula& word = formulas_[id];
    const int node = node_map_.node_of(word.ref, static_cast<int>(formulas_[word.args[0]].value));
    if (node != none) (word.op == Op::next ? by_next : by_previous)[node].push_back(item);
    has_neighbours = true;
  }
  return alone;
}

void FormulaIndex::add_item(Role role, const Piece& piece) {
  const int item = static_cast<int>(items.size());
  Support direct;
  if (part_of[piece.formula] >= 0 && is_kept_whole(formulas_[piece.formula])) {
    direct.cached = {piece.formula};
  } else {
    direct = support_of(formulas_, node_map_, piece.formula, [&](Id id) { return part_of[id] >= 0; });
  }
  items.push_back({role, piece, direct.cached.empty() ? direct : support_of(formulas_, node_map_, piece.formula)});
  items.back().by_membership = !direct.ordered && !direct.anything && direct.places.empty();
  for (const Id part : direct.cached) adopt(item, part_of[part]);
  if (direct.ordered && !direct.variables && direct.cached.empty() && watch_neighbours(item)) return;
  for (const int visit : direct.members) by_member[visit].push_back(item);
  for (const int visit : direct.places) by_place[visit].push_back(item);
  for (const int route : direct.routes) by_route[route].push_back(item);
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
