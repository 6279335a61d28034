#include "cp/evaluator/constraints.hpp"

#include <fmt/format.h>

#include <array>

#include "cp/evaluator/explain.hpp"
#include "cp/model/format_value.hpp"
#include "cp/model/stop_constraint.hpp"

namespace seqcp::evaluator {
namespace {

/// An element of parallel lists.
template <std::size_t Parts>
struct Item {
  int index = 0;
  std::array<double, Parts> parts = {};
};

/// Reads the constraint's `Parts` lists from argument `first` side by side, skipping each item that has an absent part.
template <std::size_t Parts>
std::vector<Item<Parts>> read_items(Interpreter& interpreter, const Term& constraint, std::size_t first = 0) {
  std::vector<Item<Parts>> items;
  for (std::size_t part = 0; part < Parts; ++part) {
    const std::vector<double> values = interpreter.list(constraint.args[first + part]);
    if (part == 0) items.resize(values.size());
    if (values.size() != items.size()) {
      throw Error(constraint.args[first + part].where,
                  fmt::format("this list has {} items, but the first has {}", values.size(), items.size()));
    }
    for (int i = 0; i < std::ssize(values); ++i) {
      items[i].index = i;
      items[i].parts[part] = values[i];
    }
  }
  std::erase_if(items, [](const auto& item) { return std::any_of(item.parts.begin(), item.parts.end(), is_absent); });
  return items;
}

/// Names a list's items by their indices, once one is asked for.
class ItemNames {
 public:
  ItemNames(Interpreter& interpreter, const Term& list) : interpreter_(interpreter), list_(list) {}

  std::string operator[](int index) {
    if (list_.generators.empty()) return std::to_string(index + 1);
    if (names_.empty()) {
      interpreter_.for_each(list_.generators, [&] { names_.push_back(interpreter_.binding(list_.generators)); });
    }
    return names_[index];
  }

 private:
  Interpreter& interpreter_;
  const Term& list_;
  std::vector<std::string> names_;
};

std::vector<Breach> partition(const Interpreter& interpreter, const Term& constraint) {
  const Instance& instance = interpreter.instance();
  const std::vector<Table::Visit>& visits = instance.tables[instance.program->families[constraint.ref].table].visits;
  std::vector<Breach> breaches;
  for (int i = 0; i < std::ssize(visits); ++i) {
    const Table::Visit& visit = visits[i];
    if (!visit.stop || visit.optional || interpreter.view().place(constraint.ref, i).served()) continue;
    breaches.push_back({1, visit.name + " is not served", "visit = " + visit.name, true});
  }
  return breaches;
}

std::vector<Breach> capacity(Interpreter& interpreter, const Term& constraint) {
  const double route = interpreter.value(constraint.args[0]);
  const double limit = interpreter.value(constraint.args[1]);
  if (is_absent(route) || is_absent(limit)) return {};
  const Instance& instance = interpreter.instance();
  const int family = instance.program->loads[constraint.ref].family;
  const std::span<const int> path = interpreter.view().path(family, static_cast<int>(route));
  const std::vector<double>& aboard = interpreter.view().loads()[constraint.ref];
  const auto peak = std::max_element(path.begin(), path.end(), [&](int a, int b) { return aboard[a] < aboard[b]; });
  if (peak == path.end() || at_most(aboard[*peak], limit)) return {};
  const auto [load_text, limit_text] = format_apart(aboard[*peak], limit);
  const std::string& stop = instance.tables[instance.program->families[family].table].visits[*peak].name;
  return {{aboard[*peak] - limit,
           fmt::format("{} carries {} on leaving {}, over its limit of {}",
                       route_name(instance, family, static_cast<int>(route)), load_text, stop, limit_text)}};
}

std::vector<Breach> distinct(Interpreter& interpreter, const Term& constraint) {
  const Term& list = constraint.args[0];
  std::vector<Item<1>> items = read_items<1>(interpreter, constraint);
  std::stable_sort(items.begin(), items.end(), [](const auto& a, const auto& b) { return a.parts[0] < b.parts[0]; });
  ItemNames names(interpreter, list);
  std::vector<Breach> breaches;
  for (std::size_t i = 1; i < items.size(); ++i) {
    if (!nearly_equal(items[i - 1].parts[0], items[i].parts[0])) continue;
    const Type& type = list.args[list.generators.empty() ? items[i].index : 0].type;
    breaches.push_back({1, fmt::format("items {} and {} are both {}", names[items[i - 1].index], names[items[i].index],
                                       format_value(interpreter.instance(), type, items[i].parts[0]))});
  }
  return breaches;
}

std::vector<Breach> cumulative(Interpreter& interpreter, const Term& constraint) {
  const double limit = interpreter.value(constraint.args[3]);
  if (is_absent(limit)) return {};
  const std::vector<Item<3>> tasks = read_items<3>(interpreter, constraint);
  const auto runs_at = [](const Item<3>& task, double moment) {
    return at_most(task.parts[0], moment) && below(moment, task.parts[0] + task.parts[1]);
  };
  double peak = 0;
  double peak_time = 0;
  for (const Item<3>& turning : tasks) {
    for (const double moment : {turning.parts[0], turning.parts[0] + turning.parts[1]}) {
      double use = 0;
      for (const Item<3>& task : tasks) use += runs_at(task, moment) ? task.parts[2] : 0;
      if (use > peak || (use == peak && moment < peak_time)) std::tie(peak, peak_time) = std::pair(use, moment);
    }
  }
  if (at_most(peak, limit)) return {};

  ItemNames names(interpreter, constraint.args[0]);
  std::vector<std::string> running;
  for (const Item<3>& task : tasks) {
    if (task.parts[2] > 0 && runs_at(task, peak_time)) running.push_back(names[task.index]);
  }
  const auto [peak_text, limit_text] = format_apart(peak, limit);
  return {{peak - limit, fmt::format("at {}, tasks {} need {}, over the limit of {}", format_number(peak_time),
                                     fmt::join(running, ", "), peak_text, limit_text)}};
}

/// A fifth part is the box's turn to leave along x.
template <std::size_t Parts>
std::vector<Breach> nooverlap(Interpreter& interpreter, const Term& constraint) {
  std::vector<Item<Parts>> boxes = read_items<Parts>(interpreter, constraint);
  std::erase_if(boxes, [](const Item<Parts>& box) { return at_most(box.parts[1], 0) || at_most(box.parts[3], 0); });
  const auto overlap = [](const Item<Parts>& a, const Item<Parts>& b, int at) {
    return std::min(a.parts[at] + a.parts[at + 1], b.parts[at] + b.parts[at + 1]) - std::max(a.parts[at], b.parts[at]);
  };
  ItemNames names(interpreter, constraint.args[0]);
  std::vector<Breach> breaches;
  for (std::size_t second = 0; second < boxes.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      const double width = overlap(boxes[first], boxes[second], 0);
      const double height = overlap(boxes[first], boxes[second], 2);
      if (at_most(height, 0)) continue;
      if (at_most(width, 0)) {
        const auto [inner, outer] = std::minmax(boxes[first], boxes[second],
                                                [](const auto& a, const auto& b) { return a.parts[0] < b.parts[0]; });
        if (Parts == 4 || at_most(outer.parts.back(), inner.parts.back())) continue;
        breaches.push_back({height, fmt::format("box {} is in the way of box {}, which leaves earlier",
                                                names[outer.index], names[inner.index])});
        break;
      }
      breaches.push_back({std::min(width, height),
                          fmt::format("boxes {} and {} overlap by {} x {}", names[boxes[first].index],
                                      names[boxes[second].index], format_number(width, 6), format_number(height, 6))});
      break;  // one line a box, however many it meets
    }
  }
  return breaches;
}

std::vector<Breach> reservoir(Interpreter& interpreter, const Term& constraint) {
  const double opening = interpreter.value(constraint.args[0]);
  if (is_absent(opening)) return {};
  std::vector<Item<2>> events;
  for (std::size_t first = 1; first < constraint.args.size(); first += 2) {
    std::ranges::copy(read_items<2>(interpreter, constraint, first), std::back_inserter(events));
  }
  double lowest = opening;
  std::string when = "the start";
  for (const Item<2>& moment : events) {
    double level = opening;
    for (const Item<2>& event : events) level += at_most(event.parts[0], moment.parts[0]) ? event.parts[1] : 0;
    if (level >= lowest) continue;
    lowest = level;
    when = format_number(moment.parts[0]);
  }
  if (at_most(0, lowest)) return {};
  return {{-lowest, fmt::format("at {}, the level is {}", when, format_apart(lowest, 0).first)}};
}

std::vector<Breach> nested(Interpreter& interpreter, const Term& constraint) {
  struct Span {
    int route;
    int low;
    int high;
  };
  std::vector<Span> spans;
  std::vector<Item<2>> pairs;
  for (std::size_t first = 0; first < constraint.args.size(); first += 2) {
    std::ranges::copy(read_items<2>(interpreter, constraint, first), std::back_inserter(pairs));
  }
  for (const Item<2>& pair : pairs) {
    const PlanView::Place first = interpreter.view().place(constraint.ref, static_cast<int>(pair.parts[0]));
    const PlanView::Place last = interpreter.view().place(constraint.ref, static_cast<int>(pair.parts[1]));
    if (!first.served() || first.route != last.route) continue;
    spans.push_back({first.route, std::min(first.position, last.position), std::max(first.position, last.position)});
  }
  const Instance& instance = interpreter.instance();
  const Table& table = instance.tables[instance.program->families[constraint.ref].table];
  std::vector<Breach> breaches;
  for (const Span& outer : spans) {
    const auto name = [&](int position) {
      return table.visits[interpreter.view().path(constraint.ref, outer.route)[position]].name;
    };
    for (const Span& inner : spans) {
      if (inner.route != outer.route || outer.low >= inner.low || inner.low >= outer.high || outer.high >= inner.high)
        continue;
      breaches.push_back({1, fmt::format("{} lies between {} and {}, but {} comes later", name(inner.low),
                                         name(outer.low), name(outer.high), name(inner.high))});
      break;  // one line a pair, however many it crosses
    }
  }
  return breaches;
}

std::vector<Breach> registered(Interpreter& interpreter, const Term& constraint) {
  const Instance& instance = interpreter.instance();
  const Table& table = instance.tables[instance.program->families[constraint.ref].table];
  std::vector<double> values(table.visits.size(), absent);
  for (const Item<2>& item : read_items<2>(interpreter, constraint, 0)) {
    if (item.parts[0] >= 0) values[static_cast<int>(item.parts[0])] = item.parts[1];
  }
  std::vector<Breach> breaches;
  for (int route = 0; route < instance.families[constraint.ref].routes(); ++route) {
    std::vector<StopConstraint::Stop> stops;
    for (const int visit : interpreter.view().path(constraint.ref, route)) {
      if (table.visits[visit].stop && !is_absent(values[visit]))
        stops.push_back({table.visits[visit].name, values[visit]});
    }
    for (std::string& detail : stop_constraints()[constraint.ref2]->breaches(stops))
      breaches.push_back({1, std::move(detail)});
  }
  return breaches;
}

}  // namespace

std::vector<Breach> constraint_breaches(Interpreter& interpreter, const Term& constraint) {
  switch (constraint.op) {
    case Op::partition: return partition(interpreter, constraint);
    case Op::capacity: return capacity(interpreter, constraint);
    case Op::distinct: return distinct(interpreter, constraint);
    case Op::cumulative: return cumulative(interpreter, constraint);
    case Op::reservoir: return reservoir(interpreter, constraint);
    case Op::nested: return nested(interpreter, constraint);
    case Op::registered: return registered(interpreter, constraint);
    default:
      return constraint.args.size() == 4 ? nooverlap<4>(interpreter, constraint)
                                         : nooverlap<5>(interpreter, constraint);
  }
}

}  // namespace seqcp::evaluator
