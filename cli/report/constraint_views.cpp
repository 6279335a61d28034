#include <algorithm>
#include <map>
#include <set>

#include "cli/print/print_evaluation.hpp"
#include "cli/report/views.hpp"
#include "cp/evaluator/conditions.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::cli {
namespace {

using evaluator::ConditionPlace;
using evaluator::Interpreter;

/// A variable and a row or other index.
using Cell = std::pair<int, double>;

/// An item of a constraint's lists, which run side by side.
struct Item {
  std::string name;
  std::optional<Cell> cell;  // if its first part is a variable with one index
  std::vector<double> parts;
};

/// Looks through the guard that a list's `where` puts around an element.
const Term& unguarded(const Term& element) {
  return element.op == Op::choose && element.args[2].op == Op::constant && is_absent(element.args[2].value)
             ? element.args[1]
             : element;
}

std::optional<Cell> cell_of(Interpreter& interpreter, const Term& term) {
  if (term.op != Op::variable || term.args.size() != 1) return std::nullopt;
  const double index = interpreter.value(term.args[0]);
  return is_absent(index) ? std::nullopt : std::optional(Cell(term.ref, index));
}

/// Skips each item that has an absent or infinite part.
std::vector<Item> read_items(Interpreter& interpreter, std::span<const Term> lists) {
  std::vector<Item> items;
  interpreter.for_each(lists[0].generators, [&] {
    for (const Term& element : lists[0].args) {
      const Term& first = unguarded(element);
      Item& item = items.emplace_back(Item{interpreter.binding(lists[0].generators), cell_of(interpreter, first), {}});
      const Type index = item.cell ? first.args[0].type : Type{};
      if (index.kind == Kind::row && item.cell->second >= 0)
        item.name = interpreter.instance().tables[index.table].visits[static_cast<int>(item.cell->second)].name;
      if (item.name.empty()) item.name = std::to_string(items.size());
    }
  });
  for (const Term& list : lists) {
    const std::vector<double> values = interpreter.list(list);
    for (std::size_t i = 0; i < items.size(); ++i) items[i].parts.push_back(i < values.size() ? values[i] : absent);
  }
  std::erase_if(items, [](const Item& item) {
    return std::ranges::any_of(item.parts, [](double part) { return !std::isfinite(part); });
  });
  return items;
}

template <class Visit>
void for_each_of(Interpreter& interpreter, Op op, const Visit& visit) {
  for_each_condition(
      interpreter, [op](const Term& term) { return term.op == op; },
      [&](const Term& constraint, const ConditionPlace& place) {
        const std::vector<Generator>& indices = place.rule->indices;
        const bool by_row = indices.size() == 1 && indices[0].over == Generator::Over::table;
        const std::string& name =
            by_row ? interpreter.instance().program->tables[indices[0].ref].name : place.rule->name;
        visit(constraint, indexed(name, interpreter.binding(indices)));
      });
}

/// The least `limit` among the rules `x[i] + ... <= limit`, for each cell that has one.
std::map<Cell, double> upper_edges(Interpreter& interpreter) {
  const auto is_edge = [](const Term& term) {
    const auto is_variable = [](const Term& part) { return part.op == Op::variable; };
    return term.op == Op::less_equal && term.args[0].op == Op::add && is_variable(term.args[0].args[0]) &&
           find_term(term.args[1], is_variable) == nullptr;
  };
  std::map<Cell, double> edges;
  for_each_condition(interpreter, is_edge, [&](const Term& rule, const ConditionPlace& /*place*/) {
    const std::optional<Cell> cell = cell_of(interpreter, rule.args[0].args[0]);
    const double limit = interpreter.value(rule.args[1]);
    if (!cell || !std::isfinite(limit)) return;
    double& edge = edges.try_emplace(*cell, limit).first->second;
    edge = std::min(edge, limit);
  });
  return edges;
}

/// The container's size along one axis. A limit far beyond the boxes, such as a strip's height, is not drawn.
double extent(Interpreter& interpreter, std::span<const Term> starts_and_sizes, const std::map<Cell, double>& edges) {
  constexpr double most_room = 20;
  double filled = 0;
  double edge = 0;
  for (const Item& item : read_items(interpreter, starts_and_sizes)) {
    if (item.cell && edges.contains(*item.cell)) edge = std::max(edge, edges.at(*item.cell));
    filled = std::max(filled, item.parts[0] + item.parts[1]);
  }
  return edge <= most_room * filled ? edge : 0;
}

}  // namespace

Json task_views(const Instance& instance, const Plan& plan) {
  Interpreter interpreter(instance, plan);
  Json tasks = Json::array();
  std::set<std::pair<std::string, double>> drawn;
  const auto add = [&](const std::string& name, double start, double duration, bool clock) {
    if (!std::isfinite(start + duration) || !drawn.emplace(name, start).second) return;
    tasks.push_back({{"name", name}, {"start", start}, {"end", start + duration}, {"clock", clock}});
  };
  for_each_of(interpreter, Op::cumulative, [&](const Term& constraint, const std::string& /*name*/) {
    const Term& start = unguarded(constraint.args[0].args[0]);
    const Term& duration = unguarded(constraint.args[1].args[0]);
    // Then rows that use no resource are tasks too.
    const bool by_row = start.op == Op::variable && start.args.size() == 1 && duration.op == Op::column &&
                        start.args[0].type.table == duration.ref;
    for (int row = 0; by_row && row < instance.tables[duration.ref].rows(); ++row) {
      const Table& table = instance.tables[duration.ref];
      add(table.ids[row], plan.values[start.ref][row], table.cell(duration.ref2, row), start.type.clock);
    }
    for (const Item& item : read_items(interpreter, std::span(constraint.args).first(2)))
      add(item.name, item.parts[0], item.parts[1], start.type.clock);
  });
  return tasks;
}

Json resource_views(const Instance& instance, const Plan& plan) {
  Interpreter interpreter(instance, plan);
  Json views = Json::array();
  const auto add = [&](const std::string& name, double level, double limit, const std::map<double, double>& changes) {
    views.push_back({{"name", name},
                     {"level", level},
                     {"limit", std::isfinite(limit) ? Json(limit) : Json()},
                     {"changes", changes}});
  };
  for_each_of(interpreter, Op::cumulative, [&](const Term& constraint, const std::string& name) {
    std::map<double, double> changes;
    for (const Item& task : read_items(interpreter, std::span(constraint.args).first(3))) {
      changes[task.parts[0]] += task.parts[2];
      changes[task.parts[0] + task.parts[1]] -= task.parts[2];
    }
    add(name, 0, interpreter.value(constraint.args[3]), changes);
  });
  for_each_of(interpreter, Op::reservoir, [&](const Term& constraint, const std::string& name) {
    std::map<double, double> changes;
    for (std::size_t first = 1; first < constraint.args.size(); first += 2) {
      for (const Item& event : read_items(interpreter, std::span(constraint.args).subspan(first, 2)))
        changes[event.parts[0]] += event.parts[1];
    }
    if (const double level = interpreter.value(constraint.args[0]); std::isfinite(level))
      add(name, level, absent, changes);
  });
  return views;
}

Json layout_views(const Instance& instance, const Plan& plan) {
  Interpreter interpreter(instance, plan);
  const std::map<Cell, double> edges = upper_edges(interpreter);
  Json views = Json::array();
  for_each_of(interpreter, Op::nooverlap, [&](const Term& constraint, const std::string& name) {
    const std::span lists = std::span(constraint.args).first(4);
    Json boxes = Json::array();
    std::map<Cell, double> own_edges;
    for (const Item& box : read_items(interpreter, lists)) {
      boxes.push_back({{"name", box.name},
                       {"x", box.parts[0]},
                       {"width", box.parts[1]},
                       {"y", box.parts[2]},
                       {"height", box.parts[3]}});
      for (int variable = 0; box.cell && variable < std::ssize(instance.variables); ++variable) {
        if (const auto edge = edges.find({variable, box.cell->second}); edge != edges.end()) own_edges.insert(*edge);
      }
    }
    if (boxes.empty()) return;
    views.push_back({{"name", name},
                     {"width", extent(interpreter, lists.first(2), own_edges)},
                     {"height", extent(interpreter, lists.last(2), own_edges)},
                     {"boxes", std::move(boxes)}});
  });
  return views;
}

}  // namespace seqcp::cli
