#include <fmt/format.h>

#include "cp/data/bind/binder.hpp"
#include "cp/model/format_value.hpp"
#include "cp/model/limits.hpp"

namespace seqcp::binding {
namespace {

int row_or_none(double value) { return is_absent(value) ? no_row : static_cast<int>(value); }

/// Why a load cannot carry the item; empty if it can.
std::string item_fault(const Table& table, const Load::Item& item, bool set_down) {
  const char* first = set_down ? "set-down" : "pickup";
  const char* second = set_down ? "fetch" : "drop";
  if (!std::isfinite(item.amount)) return "an amount must be a finite number";
  if (item.amount < 0) return fmt::format("the amount {} is negative", format_number(item.amount, 6));
  if (item.pickup == no_row)
    return fmt::format("the {} at '{}' has no {}", second, table.visits[item.drop].name, first);
  if (item.pickup == item.drop)
    return fmt::format("'{}' is both the {} and the {}", table.visits[item.drop].name, first, second);
  for (const int visit : {item.pickup, item.drop}) {
    if (visit == no_row || table.visits[visit].stop) continue;
    return fmt::format("'{}' has no visit of its own, since a route's end or a `visits` declaration names it",
                       table.visits[visit].name);
  }
  return "";
}

}  // namespace

/// Adds another visit to the row of visit `of`. Routes can then no longer take that row's own visit.
int Binder::add_visit(int table, int of, Table::Visit visit) {
  std::vector<Table::Visit>& visits = instance_.tables[table].visits;
  visit.row = instance_.tables[table].row_of(of);
  if (visit.row != no_row) visits[visit.row].stop = false;
  visits.push_back(std::move(visit));
  return static_cast<int>(visits.size()) - 1;
}

void Binder::bind_visits(int visits) {
  const VisitsDeclaration& declaration = program_.visits[visits];
  need_rows(declaration.table);
  need(declaration.row, need(declaration.indices, declaration.where));
  int count = 0;
  interpreter_.for_each(declaration.indices, [&] {
    if (row_or_none(interpreter_.value(declaration.row)) != no_row && ++count > limits::rows)
      throw Error(declaration.where, fmt::format("'{}' has more than {} visits", declaration.name, limits::rows));
  });
  DeclaredVisits& made = instance_.visits[visits];
  interpreter_.for_each(declaration.indices, [&] {
    const int row = row_or_none(interpreter_.value(declaration.row));
    if (row == no_row) return;
    std::vector<double> index;
    for (const Generator& generator : declaration.indices) index.push_back(interpreter_.slot(generator.slot));
    std::string name = declaration.name;
    if (!index.empty()) name += fmt::format("[{}]", interpreter_.binding(declaration.indices));
    const int visit =
        add_visit(declaration.table, row,
                  {.declaration = visits, .stop = true, .optional = declaration.optional, .name = std::move(name)});
    Table& table = instance_.tables[declaration.table];
    table.declared_by_row[table.row_of(visit)].push_back(visit);
    made.visits.push_back(visit);
    made.by_index.emplace(std::move(index), visit);
  });
}

void Binder::bind_family(int family) {
  const FamilyDeclaration& declaration = program_.families[family];
  need(declaration.from);
  need(declaration.to);
  const int routes = declaration.index_table < 0 ? 1 : instance_.tables[declaration.index_table].rows();
  for (int route = 0; route < routes; ++route) {
    interpreter_.set_slot(declaration.index_slot, route);
    const auto add_end = [&](const Term& row, const char* suffix) {
      return add_visit(declaration.table, row_or_none(interpreter_.value(row)),
                       {.name = route_name(instance_, family, route) + suffix});
    };
    instance_.families[family].starts.push_back(add_end(declaration.from, ".start"));
    instance_.families[family].ends.push_back(add_end(declaration.to, ".end"));
  }
}

void Binder::bind_load(int load) {
  const LoadDeclaration& declaration = program_.loads[load];
  std::vector<Load::Item>& items = instance_.loads[load].items;
  items =
      read_cargo(load, declaration.pickups, declaration.drops ? &*declaration.drops : nullptr, declaration.amounts, 1);
  if (const std::vector<Term>& lists = declaration.breaks; !lists.empty())
    std::ranges::copy(read_cargo(load, lists[0], &lists[1], lists[2], -1), std::back_inserter(items));
  for (const LoadDeclaration::Haul& haul : declaration.hauls) {
    for (Load::Item item : read_cargo(load, haul.visits, nullptr, haul.amounts, 1)) {
      if (haul.delivered) std::swap(item.pickup, item.drop);
      if (item.amount != 0) items.push_back(item);
    }
  }
}

std::vector<Load::Item> Binder::read_cargo(int load, const Term& pickup_list, const Term* drop_list,
                                           const Term& amount_list, double sign) {
  const LoadDeclaration& declaration = program_.loads[load];
  const auto read = [&](const Term& list) {
    need(list);
    return interpreter_.list(list);
  };
  const std::vector<double> pickups = read(pickup_list);
  const std::vector<double> amounts = read(amount_list);
  const std::vector<double> drops = drop_list != nullptr ? read(*drop_list) : std::vector(pickups.size(), absent);
  for (const std::size_t size : {drops.size(), amounts.size()}) {
    if (size == pickups.size()) continue;
    throw Error(amount_list.where, fmt::format("rule '{}' has lists of different lengths: {} and {}", declaration.name,
                                               pickups.size(), size));
  }

  const auto refuse = [&](std::size_t item, const std::string& fault) {
    const std::vector<Generator>& generators = amount_list.generators;
    Location where = amount_list.where;
    std::string row = fmt::format("item {}", item + 1);
    std::size_t count = 0;
    interpreter_.for_each(generators, [&] {
      if (count++ != item || generators.empty() || generators[0].type.kind != Kind::row) return;
      const Generator& first = generators[0];
      where = place(first.type.table, static_cast<int>(interpreter_.slot(first.slot)), where);
      row = fmt::format("table '{}', row '{}'", program_.tables[first.type.table].name,
                        interpreter_.binding({&first, 1}));
    });
    faults_.add(where, fmt::format("{}, in rule '{}': {}", row, declaration.name, fault));
  };
  const Table& table = instance_.tables[program_.families[declaration.family].table];
  std::vector<Load::Item> items;
  for (std::size_t i = 0; i < pickups.size(); ++i) {
    const Load::Item item{row_or_none(pickups[i]), row_or_none(drops[i]), amounts[i]};
    if (item.pickup == no_row && item.drop == no_row) continue;
    // Without drops, each visit of a row loads the row's amount, and a route's end loads nothing.
    const std::vector<int> visits = drop_list == nullptr ? table.visits_for(item.pickup) : std::vector{item.pickup};
    if (drop_list == nullptr && !table.visits[visits.front()].stop) continue;
    if (const std::string fault = item_fault(table, {visits.front(), item.drop, item.amount}, sign < 0); !fault.empty())
      refuse(i, fault);
    for (const int visit : visits) items.push_back({visit, item.drop, sign * item.amount});
  }
  return items;
}

}  // namespace seqcp::binding
