// The part of Translator that writes constraints as comparisons.

#include "cp/solver/complete/translator.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver::completion {

std::vector<std::vector<Id>> Translator::items_of(const Term& constraint, std::size_t first, std::size_t lists) {
  std::vector<std::vector<Value>> columns(lists);
  for (std::size_t column = 0; column < lists; ++column) {
    const Term& list = constraint.args[first + column];
    if (reads_open_cell(list.generators)) throw Untranslatable();
    interpreter_.for_each(list.generators, [&] {
      for (const Term& element : list.args) columns[column].push_back(translate(element));
    });
    if (columns[column].size() != columns[0].size()) throw Untranslatable();
  }
  std::vector<std::vector<Id>> items;
  for (std::size_t index = 0; index < columns[0].size(); ++index) {
    std::vector<Id> item;
    std::vector<Id> present;
    for (const std::vector<Value>& column : columns) {
      item.push_back(column[index].number);
      present.push_back(column[index].present);
    }
    item.push_back(graph_.all(present));
    if (!graph_.is(item.back(), 0)) items.push_back(std::move(item));
  }
  if (items.size() > tuning::completion::most_items) throw Untranslatable();
  return items;
}

std::vector<Id> Translator::spell_out(const Term& constraint) {
  std::vector<Id> conditions;
  const auto require = [&](const std::vector<Id>& premises, Id condition) {
    conditions.push_back(graph_.any({graph_.negation(graph_.all(premises)), condition}));
  };
  const auto counted_if = [&](const std::vector<Id>& premises, Id amount) -> Addend {
    const Id counts = graph_.all(premises);
    if (graph_.is_constant(amount) && std::isfinite(graph_[amount].constant)) return {counts, graph_[amount].constant};
    return {graph_.choose(counts, amount, graph_.constant(0)), 1};
  };
  if (constraint.op == Op::capacity && !reads_open_cell(constraint.args[0])) {
    const double route = interpreter_.value(constraint.args[0]);
    if (is_absent(route)) return {};
    const Value limit = translate(constraint.args[1]);
    const evaluator::PlanView& view = interpreter_.view();
    for (const int visit : view.path(instance_.program->loads[constraint.ref].family, static_cast<int>(route)))
      require({limit.present}, graph_.at_most(graph_.constant(view.loads()[constraint.ref][visit]), limit.number));
  } else if (constraint.op == Op::distinct) {
    const auto items = items_of(constraint, 0, 1);
    for (std::size_t second = 0; second < items.size(); ++second) {
      for (std::size_t first = 0; first < second; ++first)
        require({items[first][1], items[second][1]}, graph_.negation(graph_.equal(items[first][0], items[second][0])));
    }
  } else if (constraint.op == Op::cumulative) {
    const Value limit = translate(constraint.args[3]);
    const auto tasks = items_of(constraint, 0, 3);
    for (const std::vector<Id>& starting : tasks) {
      std::vector<Addend> use;
      for (const std::vector<Id>& task : tasks) {
        const Id begun = graph_.at_most(task[0], starting[0]);
        const Id ended = graph_.at_most(graph_.linear({{task[0], 1}, {task[1], 1}}), starting[0]);
        use.push_back(counted_if({task[3], begun, graph_.negation(ended)}, task[2]));
      }
      require({limit.present, starting[3]}, graph_.at_most(graph_.linear(use), limit.number));
    }
  } else if (constraint.op == Op::reservoir) {
    const Value opening = translate(constraint.args[0]);
    std::vector<std::vector<Id>> events;
    for (std::size_t first = 1; first < constraint.args.size(); first += 2)
      std::ranges::copy(items_of(constraint, first, 2), std::back_inserter(events));
    const Id zero = graph_.constant(0);
    require({opening.present}, graph_.at_most(zero, opening.number));
    for (const std::vector<Id>& moment : events) {
      std::vector<Addend> level{{opening.number, 1}};
      for (const std::vector<Id>& event : events)
        level.push_back(counted_if({event[2], graph_.at_most(event[0], moment[0])}, event[1]));
      require({opening.present, moment[2]}, graph_.at_most(zero, graph_.linear(level)));
    }
  } else {
    throw Untranslatable();
  }
  return conditions;
}

}  // namespace seqcp::solver::completion
