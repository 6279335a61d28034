#include "cp/compiler/recognise/decoders/box_shapes.hpp"

#include <algorithm>

#include "cp/formula/calculator.hpp"
#include "cp/formula/support.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

/// An item of a `nooverlap`.
struct Item {
  std::vector<Id> parts;  // one from each list
  int owner = none;       // the visit whose route it must be on to count

  bool operator==(const Item&) const = default;
};

class PackingFinder {
 public:
  PackingFinder(const Shapes& shapes, Claims& claims)
      : shapes_(shapes), formulas_(shapes.formulas), blueprint_(shapes.blueprint), claims_(claims) {}

  std::optional<Packing> find(bool in_order) {
    std::vector<Piece> read;
    if (!list_items(read) || (!found_.by_route && (!in_order || !match_visits()))) return std::nullopt;
    std::vector<Box> boxes;
    for (const Item& item : items_) {
      if (!add_box(item, boxes)) return std::nullopt;
    }
    if (!read_turns()) return std::nullopt;
    std::vector<std::vector<Box>> by_route(shapes_.node_map.routes(), boxes);
    for (const Piece& rule : blueprint_.rules) {
      if (take_bound(rule.formula, by_route)) read.push_back(rule);
    }
    sort_floors(by_route);
    for (const Piece& rule : read) {
      claims_.rules.insert(rule.formula);
      found_.labels.insert(rule.label);
    }
    for (std::size_t cost = 0; !found_.by_route && !claims_.cost && cost < blueprint_.costs.size(); ++cost) {
      if (take_reach(blueprint_.costs[cost])) claims_.cost = cost;
    }
    return std::move(found_);
  }

 private:
  /// Takes `vehicle(visit) == route` off an element that is absent without it.
  Id unguarded(Id element, int& owner, std::set<int>& routes) const {
    const Formula& choice = formulas_[element];
    if (!choice.is(Op::choose) || !formulas_.is_constant(choice.args[2]) || !is_absent(formulas_[choice.args[2]].value))
      return element;
    const Formula& guard = formulas_[choice.args[0]];
    for (int side = 0; guard.op == Op::equal && side < 2; ++side) {
      const Formula& vehicle = formulas_[guard.args[side]];
      const std::optional<int> route = integer_constant(formulas_, guard.args[1 - side]);
      if (!vehicle.is(Op::vehicle) || !route || !shapes_.is_stop(shapes_.node_at(vehicle))) continue;
      if (owner != none && owner != shapes_.node_at(vehicle)) return element;
      owner = shapes_.node_at(vehicle);
      routes.insert(*route);
      return choice.args[1];
    }
    return element;
  }

  std::vector<Item> items_of(const Formula& constraint, std::set<int>& routes) const {
    std::vector<Item> items(formulas_[constraint.args[0]].args.size());
    for (std::size_t index = 0; index < items.size(); ++index) {
      formulas_.count_step();
      for (const Id list : constraint.args)
        items[index].parts.push_back(unguarded(formulas_[list].args[index], items[index].owner, routes));
    }
    return items;
  }

  /// Of the first `nooverlap`, and of those that say the same about the other routes.
  bool list_items(std::vector<Piece>& read) {
    std::set<int> covered;
    for (const Piece& rule : blueprint_.globals) {
      if (formulas_[rule.formula].op != Op::nooverlap) continue;
      std::set<int> routes;
      std::vector<Item> items = items_of(formulas_[rule.formula], routes);
      if (items.empty() || routes.size() > 1 || (!read.empty() && items != items_)) continue;
      items_ = std::move(items);
      covered.merge(routes);
      read.push_back(rule);
    }
    found_.by_route = !covered.empty();
    if (!found_.by_route) return !read.empty();
    const bool all_routes = std::ssize(covered) == shapes_.node_map.routes() && *covered.begin() == 0 &&
                            *covered.rbegin() == shapes_.node_map.routes() - 1;
    return all_routes && std::ranges::count(items_, none, &Item::owner) == 0;
  }

  bool match_visits() {
    for (Item& item : items_) {
      const std::optional<VariableCell> x = as_cell(shapes_, item.parts[0]);
      item.owner = x ? visit_of(shapes_, *x) : none;
    }
    std::ranges::sort(items_, {}, &Item::owner);
    for (int visit = 0; visit < std::ssize(items_); ++visit) {
      if (items_[visit].owner != visit) return false;
    }
    return std::ssize(items_) == shapes_.node_map.visits();
  }

  /// The cells that a formula reads, if it reads nothing else but where the owner is.
  std::optional<std::vector<VariableCell>> cells_in(Id id, int owner) const {
    const Support support = support_of(formulas_, shapes_.node_map, id);
    const bool plain =
        support.places.empty() && support.routes.empty() && !support.anything && !support.unnamed_variables;
    if (!plain || std::ranges::count(support.members, owner) != std::ssize(support.members)) return std::nullopt;
    std::vector<VariableCell> cells;
    for (const auto& [variable, index] : support.cells) cells.push_back({variable, index});
    return cells;
  }

  /// For a formula that reads no more than a box's mode, and where its owner is.
  double value_with(Id id, int mode, int route) const {
    const auto read = [&](const Formula& decision, double a, double b) -> double {
      if (decision.op == Op::variable) return mode;
      if (decision.op == Op::vehicle) return route;
      return decision.op == Op::served || (decision.op == Op::together && a == b) ? 1 : 0;
    };
    return supposing(formulas_, read).value(id);
  }

  bool add_box(const Item& item, std::vector<Box>& boxes) {
    const int box = static_cast<int>(boxes.size());
    const auto own = [&](VariableCell cell) {
      const bool per_visit = !shapes_.node_map.families_of(cell.variable).empty();
      return (!per_visit || visit_of(shapes_, cell) == item.owner) && box_of_.try_emplace(cell, box).second;
    };
    Packing::Cells cells;
    Box::Form form;
    for (const std::size_t axis : {0, 1}) {
      const std::optional<VariableCell> at = as_cell(shapes_, item.parts[2 * axis]);
      const auto modes = cells_in(item.parts[2 * axis + 1], item.owner);
      if (!at || !own(*at) || !modes || modes->size() > 1) return false;
      cells.at[axis] = *at;
      form.low[axis] = static_cast<int>(blueprint_.variables[at->variable].low[at->index]);
      form.high[axis] = static_cast<int>(blueprint_.variables[at->variable].high[at->index]);
      if (modes->empty() || cells.mode == modes->front()) continue;
      if (cells.mode || !own(modes->front())) return false;
      cells.mode = modes->front();
    }
    found_.cells.push_back(cells);
    found_.owners.push_back(item.owner);
    return add_forms(item, form, cells.mode, boxes.emplace_back());
  }

  bool add_forms(const Item& item, Box::Form form, std::optional<VariableCell> mode, Box& box) const {
    const double low = mode ? blueprint_.variables[mode->variable].low[mode->index] : 0;
    const double high = mode ? blueprint_.variables[mode->variable].high[mode->index] : 0;
    if (mode && (blueprint_.variables[mode->variable].schedule >= 0 || !is_modest_integer(low) ||
                 high - low >= tuning::compile::most_box_modes))
      return false;
    for (form.mode = static_cast<int>(low); form.mode <= high; ++form.mode) {
      for (const std::size_t axis : {0, 1}) {
        const double size = value_with(item.parts[2 * axis + 1], form.mode, 0);
        if (!is_modest_integer(size) || size < 0) return false;
        for (int route = 1; found_.by_route && route < shapes_.node_map.routes(); ++route) {
          if (value_with(item.parts[2 * axis + 1], form.mode, route) != size) return false;
        }
        form.size[axis] = static_cast<int>(size);
      }
      box.forms.push_back(form);
    }
    return true;
  }

  bool read_turns() {
    if (items_.front().parts.size() < 5) return true;
    const auto is_position = [&](const Item& item) {
      return formulas_[item.parts[4]].is(Op::position) && shapes_.node_at(formulas_[item.parts[4]]) == item.owner;
    };
    found_.in_turn = found_.by_route && std::ranges::all_of(items_, is_position);
    for (const Item& item : found_.in_turn ? std::span<const Item>() : items_) {
      const std::optional<int> turn = integer_constant(formulas_, item.parts[4]);
      if (!turn) return false;
      found_.turns.push_back(*turn);
    }
    if (std::ranges::adjacent_find(found_.turns, std::not_equal_to()) == found_.turns.end()) found_.turns.clear();
    return found_.turns.empty() || !found_.by_route;
  }

  /// A multiple of one coordinate of a box, and parts that read neither.
  struct Edge {
    int box = 0;
    int axis = -1;
    double weight = 0;
    LinearForm rest;
  };

  int only_box_in(Id id) const {
    const Support support = support_of(formulas_, shapes_.node_map, id);
    const auto first =
        support.cells.empty() ? box_of_.end() : box_of_.find({support.cells[0].first, support.cells[0].second});
    if (first == box_of_.end()) return none;
    const auto cells = cells_in(id, found_.owners[first->second]);
    const auto own = [&](VariableCell cell) { return box_of_.contains(cell) && box_of_.at(cell) == first->second; };
    return cells && std::ranges::all_of(*cells, own) ? first->second : none;
  }

  bool reads_place(Id id, int box) const {
    const auto is_place = [&](VariableCell cell) { return cell != found_.cells[box].mode; };
    return std::ranges::any_of(cells_in(id, found_.owners[box]).value_or(std::vector<VariableCell>()), is_place);
  }

  std::optional<Edge> as_edge(const LinearForm& form, int box) const {
    Edge edge{box, -1, 0, {{}, form.constant}};
    for (const LinearForm::Part& part : form.parts) {
      if (!reads_place(part.formula, box)) {
        edge.rest.parts.push_back(part);
        continue;
      }
      const std::optional<VariableCell> cell = as_cell(shapes_, part.formula);
      if (!cell || edge.axis >= 0) return std::nullopt;
      edge.axis = cell == found_.cells[box].at[0] ? 0 : 1;
      edge.weight = part.weight;
    }
    return edge.weight != 0 && form.sane() ? std::optional(edge) : std::nullopt;
  }

  double rest_with(const Edge& edge, int mode, int route) const {
    double total = edge.rest.constant;
    for (const auto [formula, weight] : edge.rest.parts) total += weight * value_with(formula, mode, route);
    return total;
  }

  bool take_bound(Id rule, std::vector<std::vector<Box>>& by_route) const {
    const int box = only_box_in(rule);
    if (box == none) return false;
    const Formula& comparison = formulas_[rule];
    std::optional<Edge> edge;
    if (is_comparison(comparison.op) && comparison.op != Op::not_equal)
      edge = as_edge(difference_of(formulas_, comparison), box);
    if (!edge && reads_place(rule, box)) return false;
    for (int route = 0; route < std::ssize(by_route); ++route) {
      formulas_.count_step();
      std::vector<Box::Form>& forms = by_route[route][box].forms;
      for (Box::Form& form : edge ? forms : std::span<Box::Form>())
        bound(form, *edge, rest_with(*edge, form.mode, route), comparison.op);
      std::erase_if(forms, [&](const Box::Form& form) {
        return edge ? form.low[edge->axis] > form.high[edge->axis] : value_with(rule, form.mode, route) == 0;
      });
    }
    return true;
  }

  static void bound(Box::Form& form, const Edge& edge, double rest, Op op) {
    constexpr double beyond = 1 << 28;
    for (int side = 1; !is_absent(rest) && side >= (op == Op::equal ? -1 : 1); side -= 2) {
      const int most = static_cast<int>(
          std::clamp(most_allowed(std::abs(edge.weight), side * rest, op == Op::less), -beyond, beyond));
      if (side * edge.weight > 0) form.high[edge.axis] = std::min(form.high[edge.axis], most);
      if (side * edge.weight < 0) form.low[edge.axis] = std::max(form.low[edge.axis], -most);
    }
  }

  void sort_floors(std::vector<std::vector<Box>>& by_route) {
    for (std::vector<Box>& boxes : by_route) {
      found_.floor_of_route.push_back(
          static_cast<int>(std::ranges::find(found_.floors, boxes) - found_.floors.begin()));
      if (found_.floor_of_route.back() == std::ssize(found_.floors)) found_.floors.push_back(std::move(boxes));
    }
  }

  bool take_reach(const Piece& cost) {
    std::set<int> boxes;
    std::set<int> axes;
    for (const Id element : elements_of_maximum(formulas_, cost.formula)) {
      LinearForm form;
      form.add(formulas_, element, 1);
      const int box = only_box_in(element);
      const std::optional<Edge> edge = box == none ? std::nullopt : as_edge(form, box);
      if (!edge || edge->weight != 1) return false;
      const auto is_far_side = [&](const Box::Form& own) {
        return rest_with(*edge, own.mode, 0) == own.size[edge->axis];
      };
      if (!std::ranges::all_of(found_.floors.front()[box].forms, is_far_side)) return false;
      boxes.insert(box);
      axes.insert(edge->axis);
    }
    if (boxes.size() != items_.size() || axes.size() != 1 || cost.weight <= 0) return false;
    found_.axis = *axes.begin();
    found_.weight = cost.weight;
    found_.level = cost.level;
    found_.labels.insert(cost.label);
    return true;
  }

  const Shapes& shapes_;
  const Formulas& formulas_;
  const Blueprint& blueprint_;
  Claims& claims_;
  std::vector<Item> items_;
  std::map<VariableCell, int> box_of_;
  Packing found_;
};

}  // namespace

std::optional<Packing> find_packing(const Shapes& shapes, Claims& claims, bool in_order) {
  return PackingFinder(shapes, claims).find(in_order);
}

}  // namespace seqcp::compiler
