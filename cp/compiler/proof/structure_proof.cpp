#include "cp/compiler/proof/structure_proof.hpp"

#include <algorithm>
#include <numeric>

#include "cp/compiler/proof/proof_claims.hpp"
#include "cp/compiler/proof/read_cells.hpp"
#include "cp/compiler/recognise/decoders/decoder_shapes.hpp"
#include "search/branch/set_brancher.hpp"
#include "search/decode/keep_orders.hpp"

namespace seqcp::compiler {

namespace {

bool is_lone_and_free(const Grounding& grounding, const Options& options) {
  return grounding.node_map.instance().families.size() == 1 && options.custom_rules.empty() &&
         order_is_free(grounding.formulas, grounding.node_map, grounding.blueprint);
}

/// Whether the routes matter only through their floors and fees, which are all equal.
bool are_mere_floors(const Blueprint& blueprint, const Options& options) {
  const auto is_equal_fee = [](const Blueprint::LengthSum& length_sum) {
    return std::ranges::all_of(length_sum.routes, [&](const Length::Route& route) {
      return route.weight == 0 && route.limit == infinity && route.opening == length_sum.routes.front().opening;
    });
  };
  const auto is_indifferent = [](const Assignment::Choices& choices) { return choices.on_route.empty(); };
  return blueprint.packing && blueprint.packing->floors.size() == 1 && !blueprint.packing->in_turn &&
         options.custom_rules.empty() && blueprint.rules.empty() && blueprint.costs.empty() &&
         blueprint.quantities.empty() && blueprint.schedules.empty() && blueprint.load_limits.empty() &&
         blueprint.orders.empty() && blueprint.nests.empty() && blueprint.registered.empty() &&
         blueprint.standalone.empty() && std::ranges::all_of(blueprint.length_sums, is_equal_fee) &&
         std::ranges::all_of(blueprint.choices, is_indifferent);
}

void fix_unread_cells(ModelSpace& space, const Blueprint& blueprint, const ReadCells& read,
                      const std::vector<VariableCell>& of_structure) {
  const std::set<VariableCell> kept(of_structure.begin(), of_structure.end());
  for (VariableCell cell; cell.variable < std::ssize(blueprint.variables); ++cell.variable) {
    const Blueprint::VariableDomain& declared = blueprint.variables[cell.variable];
    for (cell.index = 0; declared.schedule < 0 && cell.index < std::ssize(declared.low); ++cell.index) {
      if (!read.has(cell) && !kept.contains(cell))
        Gecode::rel(space, variable_at(space, cell), Gecode::IRT_EQ, static_cast<int>(declared.low[cell.index]));
    }
  }
}

}  // namespace

void post_structure(ModelSpace& space, const Grounding& grounding, const Options& options) {
  if (!has_structure(grounding) || space.failed()) return;
  const Blueprint& blueprint = grounding.blueprint;
  const ReadCells read(grounding.formulas, blueprint, options);
  const std::vector<VariableCell> cells =
      blueprint.scheduling ? blueprint.scheduling->starts : cells_of(*blueprint.packing);
  fix_unread_cells(space, blueprint, read, cells);
  if (blueprint.scheduling) {
    post_project(space, grounding);
  } else if (blueprint.packing->by_route) {
    post_exact_loading(space, grounding, !read.has_any(cells), options.given != nullptr);
  } else if (is_plain(*blueprint.packing, blueprint)) {
    post_boxes(space, *blueprint.packing);
  }
}

void branch_on_free_routes(ModelSpace& space, const Grounding& grounding, const Options& options) {
  const Blueprint& blueprint = grounding.blueprint;
  if (!is_lone_and_free(grounding, options) && !are_mere_floors(blueprint, options)) return;
  std::vector<std::int64_t> areas(grounding.node_map.visits());
  for (std::size_t box = 0; blueprint.packing && box < blueprint.packing->owners.size(); ++box) {
    const std::vector<Box::Form>& forms = blueprint.packing->floors.front()[box].forms;
    std::int64_t& area = areas[blueprint.packing->owners[box]];
    if (!forms.empty()) area = std::max(area, forms.front().area());
  }
  std::vector<int> order(areas.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int visit) { return areas[visit]; });
  branch_on_sets(space, space.routes, order);
}

void fix_free_order(ModelSpace& space, const Grounding& grounding, const Options& options) {
  if (!is_lone_and_free(grounding, options) || space.failed()) return;
  Store& store = space.routes.store();
  Domain& domain = store.domain();
  std::vector<int> wanted;
  for (int visit = 0; visit < domain.routes().visits(); ++visit) {
    if (grounding.blueprint.wanted(visit)) wanted.push_back(visit);
  }
  keep_orders(wanted, domain.routes().visits(), grounding.blueprint.orders);
  bool holds = true;
  int after = domain.routes().start(0);
  for (const int visit : wanted) holds = holds && domain.insert(std::exchange(after, visit), visit);
  if (Gecode::me_failed(store.publish(space, holds))) space.fail();
}

}  // namespace seqcp::compiler
