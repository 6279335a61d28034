#include <fmt/format.h>

#include <map>
#include <set>

#include "cp/data/bind/merged_table.hpp"
#include "cp/data/plans/bare_order.hpp"
#include "cp/data/plans/plan_json.hpp"
#include "cp/data/tables/cell_text.hpp"
#include "cp/data/tables/clock.hpp"
#include "cp/data/tables/json_file.hpp"
#include "cp/evaluator/plan_view.hpp"
#include "cp/model/format_value.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp {
namespace {

using binding::Json;

/// Whether there is nothing in it but nulls and empty arrays.
bool is_blank(const Json& value) {
  return value.is_null() || (value.is_array() && std::all_of(value.begin(), value.end(), is_blank));
}

int index_of(const std::vector<std::string>& names, const std::string& name) {
  const auto found = std::find(names.begin(), names.end(), name);
  return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

class PlanFile {
 public:
  PlanFile(const Instance& instance, const Source& source, PlanUse use, std::vector<std::string>* warnings)
      : instance_(instance),
        program_(*instance.program),
        file_(source),
        use_(use),
        warnings_(warnings),
        plan_(instance.empty_plan()) {}

  Plan read() && {
    const Json& root = file_.root();
    if (root.contains("format") && root["format"] != 1) throw Error(file_.place(root), "only format 1 can be read");
    if (const Json* variables = section("variables")) {
      read_ids();
      read_variables(*variables);
      read_visit_values();
      shift_to_first_day();
      for (int family = 0; family < std::ssize(program_.families); ++family) fill_lone_sequence(family, *variables);
    } else if (!root.contains("routes")) {
      throw Error(file_.place(root), "there is no plan here: expected an object with \"variables\" or \"routes\"");
    } else if (program_.families.empty()) {
      throw Error(file_.place(root), "the plan has routes, but the model has no sequence");
    } else {
      read_routes(0, root["routes"]);
    }
    clear_unserved();
    return std::move(plan_);
  }

 private:
  const Json* section(const char* key) const {
    const Json& root = file_.root();
    if (!root.contains(key) || root[key].is_null()) return nullptr;
    if (!root[key].is_object()) throw Error(file_.place(root[key]), fmt::format("\"{}\" must be an object", key));
    return &root[key];
  }

  void expect_array(const Json& value, const std::string& what) const {
    if (!value.is_array()) throw Error(file_.place(value), fmt::format("{} must be an array", what));
  }

  /// Reports a part of the plan that does not fit the model or the data: an error when checking, otherwise a warning.
  void misfit(const Json& near, const std::string& cause, const std::string& hint = "") {
    if (use_ == PlanUse::check) throw Error(file_.place(near), cause + hint);
    if (warnings_ == nullptr || !warned_.insert(cause).second) return;
    warnings_->push_back(binding::placed(file_.place(near), cause + ", so it is dropped" + hint));
  }

  std::string read_id(const Json& id, const Json& list) const {
    if (!id.is_string() && !id.is_number()) throw Error(file_.place(list), "an id must be a number or a text");
    return *binding::scalar_text(id);
  }

  void read_ids() {
    const Json* all = section("ids");
    for (int table = 0; all != nullptr && table < std::ssize(program_.tables); ++table) {
      const std::string& name = program_.tables[table].name;
      if (!all->contains(name)) continue;
      const Json& list = (*all)[name];
      expect_array(list, fmt::format("the ids of '{}'", name));
      std::vector<std::string>& ids = ids_[table];
      std::set<std::string> seen;
      for (const Json& id : list) {
        if (seen.insert(ids.emplace_back(read_id(id, list))).second) continue;
        throw Error(file_.place(list), fmt::format("the ids of '{}' have '{}' twice", name, ids.back()));
      }
    }
  }

  /// Which of `size` places entry `i` of an array goes to; none after a misfit. `table` is -1 where ids play no part.
  int place_of_entry(const Json& array, int i, int table, int size, const std::string& name) {
    const auto ids = ids_.find(table);
    if (ids == ids_.end()) {
      if (i < size) return i;
      misfit(array, fmt::format("'{}' has an entry {}, but the data has room for {}", name, i + 1, size));
      return no_row;
    }
    if (i >= std::ssize(ids->second)) {
      throw Error(file_.place(array), fmt::format("'{}' has more entries than \"ids\" has for table '{}'", name,
                                                  program_.tables[table].name));
    }
    const auto& rows = instance_.tables[table].row_by_id;
    if (const auto row = rows.find(ids->second[i]); row != rows.end()) return row->second;
    misfit(array, fmt::format("table '{}' has no '{}'", program_.tables[table].name, ids->second[i]));
    return no_row;
  }

  /// None after a misfit.
  int find_visit(int table, const std::string& name, const Json& near) {
    auto& by_name = visits_[table];
    const std::vector<Table::Visit>& visits = instance_.tables[table].visits;
    if (by_name.empty()) {
      for (int visit = 0; visit < std::ssize(visits); ++visit) by_name.emplace(visits[visit].name, visit);
    }
    if (const auto found = by_name.find(name); found != by_name.end()) return found->second;
    misfit(near, fmt::format("table '{}' has no '{}'", program_.tables[table].name, name));
    return no_row;
  }

  void read_variables(const Json& all) {
    std::vector<std::string> names = binding::names_of(program_.families);
    const int families = static_cast<int>(names.size());
    for (const VariableDeclaration& variable : program_.variables) names.push_back(variable.name);
    for (auto entry = all.begin(); entry != all.end(); ++entry) {
      const int index = index_of(names, entry.key());
      if (index < 0) {
        misfit(all, fmt::format("the model has no variable '{}'", entry.key()), suggestion(entry.key(), names));
      } else if (index < families) {
        read_routes(index, entry.value());
      } else {
        read_cells(index - families, entry.value(), all, 0, 0);
      }
    }
  }

  void read_routes(int family, const Json& routes) {
    if (routes.is_null()) return;
    const FamilyDeclaration& declaration = program_.families[family];
    expect_array(routes, fmt::format("'{}'", declaration.name));
    std::vector<bool> taken(instance_.tables[declaration.table].visits.size(), false);
    if (declaration.index_table < 0 && !routes.empty() && !routes.front().is_array()) {
      return read_route(family, 0, routes, taken);
    }
    for (int i = 0; i < std::ssize(routes); ++i) {
      if (is_blank(routes[i])) continue;
      if (!routes[i].is_array()) {
        throw Error(file_.place(routes), fmt::format("each route of '{}' must be an array of ids", declaration.name));
      }
      const int route =
          place_of_entry(routes, i, declaration.index_table, instance_.families[family].routes(), declaration.name);
      if (route != no_row) read_route(family, route, routes[i], taken);
    }
  }

  void read_route(int family, int route, const Json& ids, std::vector<bool>& taken) {
    const int table = program_.families[family].table;
    for (const Json& id : ids) {
      const std::string name = read_id(id, ids);
      const int visit = find_visit(table, name, ids);
      if (visit == no_row) continue;
      if (use_ == PlanUse::initial && (taken[visit] || !instance_.tables[table].visits[visit].stop)) {
        misfit(ids, fmt::format("'{}' on {} is {}", name, route_name(instance_, family, route),
                                taken[visit] ? "a repeat" : "not a stop"));
        continue;
      }
      taken[visit] = true;
      plan_.routes[family][route].push_back(visit);
    }
  }

  double read_value(int variable, const Json& value, const Json& parent) const {
    if (value.is_null()) return absent;
    if (value.is_boolean()) return value.get<bool>() ? 1 : 0;
    if (const std::optional<double> number = binding::json_number(value)) return *number;
    throw Error(file_.place(parent), fmt::format("a value of '{}' must be a number, true, false or null",
                                                 program_.variables[variable].name));
  }

  /// The cells that share their first `depth` indices; `block` numbers these.
  void read_cells(int variable, const Json& cells, const Json& parent, std::size_t depth, int block) {
    const VariableDeclaration& declaration = program_.variables[variable];
    if (depth == declaration.indices.size()) {
      plan_.values[variable][block] = read_value(variable, cells, parent);
      return;
    }
    if (cells.is_null()) return;
    if (!cells.is_array()) {
      throw Error(file_.place(parent), fmt::format("'{}' needs an array for each of its indices", declaration.name));
    }
    const Generator& index = declaration.indices[depth];
    const int table = index.over == Generator::Over::table ? index.ref : -1;
    const int size = table < 0 ? instance_.variables[variable].dimensions[depth].size : instance_.tables[table].rows();
    for (int i = 0; i < std::ssize(cells); ++i) {
      if (is_blank(cells[i])) continue;
      const int at = place_of_entry(cells, i, table, size, declaration.name);
      if (at != no_row) read_cells(variable, cells[i], cells, depth + 1, block * size + at);
    }
  }

  void read_visit_values() {
    const Json* all = section("visit_values");
    if (all == nullptr) return;
    const std::vector<std::string> names = binding::names_of(program_.variables);
    for (auto entry = all->begin(); entry != all->end(); ++entry) {
      const int variable = index_of(names, entry.key());
      if (variable < 0 || !program_.variables[variable].per_visit) {
        misfit(*all, fmt::format("the model has no variable '{}' over visits", entry.key()));
        continue;
      }
      const Json& values = entry.value();
      if (!values.is_object()) {
        throw Error(file_.place(*all), fmt::format("'{}' must be an object with a value for each visit", entry.key()));
      }
      for (auto cell = values.begin(); cell != values.end(); ++cell) {
        const int visit = find_visit(program_.variables[variable].indices[0].ref, cell.key(), values);
        if (visit != no_row) plan_.values[variable][visit] = read_value(variable, cell.value(), values);
      }
    }
  }

  /// If the file omits a single sequence, it serves the visits that have a value, sorted by the first variable. The
  /// ends of a bare order mean nothing, so the file need not give their values.
  void fill_lone_sequence(int family, const Json& given) {
    const FamilyDeclaration& declaration = program_.families[family];
    const auto shares_table = [&](const FamilyDeclaration& other) { return other.table == declaration.table; };
    std::vector<int> variables;
    for (int i = 0; i < std::ssize(program_.variables); ++i) {
      const VariableDeclaration& variable = program_.variables[i];
      if (variable.per_visit && variable.indices[0].ref == declaration.table) variables.push_back(i);
    }
    if (declaration.index_table >= 0 || variables.empty() || std::ranges::count_if(program_.families, shares_table) > 1)
      return;

    if (!given.contains(declaration.name) || given[declaration.name].is_null()) {
      const std::vector<Table::Visit>& visits = instance_.tables[declaration.table].visits;
      std::vector<int>& route = plan_.routes[family][0];
      for (int visit = 0; visit < std::ssize(visits); ++visit) {
        const auto has_value = [&](int variable) { return !is_absent(plan_.values[variable][visit]); };
        if (visits[visit].stop && std::ranges::any_of(variables, has_value)) route.push_back(visit);
      }
      sort_by_values(route, plan_.values[variables[0]]);
    }
    if (!is_bare_order(program_, family)) return;
    for (const int variable : variables) {
      for (const int end : {instance_.families[family].starts[0], instance_.families[family].ends[0]}) {
        double& value = plan_.values[variable][end];
        if (is_absent(value)) value = instance_.variables[variable].low[end];
      }
    }
  }

  /// Times count from the data's first day, which may have changed since the plan was written.
  void shift_to_first_day() {
    const Json& root = file_.root();
    if (!root.contains("first_day") || !instance_.calendar.first_day) return;
    std::optional<Moment> date;
    try {
      date = parse_moment(binding::scalar_text(root["first_day"]).value_or(""));
    } catch (const binding::BadCell&) {
      date.reset();
    }
    if (!date || !date->day) throw Error(file_.place(root), "'first_day' must be a date such as 2026-03-02");
    for (std::size_t variable = 0; variable < program_.variables.size(); ++variable) {
      if (!program_.variables[variable].type.clock) continue;
      for (double& time : plan_.values[variable]) time += (*date->day - *instance_.calendar.first_day) * minutes_a_day;
    }
  }

  void clear_unserved() {
    const evaluator::PlanView view(instance_, plan_);
    for (std::size_t variable = 0; variable < program_.variables.size(); ++variable) {
      const VariableDeclaration& declaration = program_.variables[variable];
      std::vector<double>& values = plan_.values[variable];
      for (int visit = 0; declaration.per_visit && visit < std::ssize(values); ++visit) {
        if (!view.served_in_table(declaration.indices[0].ref, visit)) values[visit] = absent;
      }
    }
  }

  const Instance& instance_;
  const Program& program_;
  binding::JsonFile file_;
  PlanUse use_;
  std::vector<std::string>* warnings_;
  std::set<std::string> warned_;
  std::map<int, std::vector<std::string>> ids_;       // by table, in the file's order
  std::map<int, std::map<std::string, int>> visits_;  // by table, then name
  Plan plan_;
};

}  // namespace

Plan plan_from_json(const Instance& instance, const Source& source, PlanUse use, std::vector<std::string>* warnings) {
  return PlanFile(instance, source, use, warnings).read();
}

}  // namespace seqcp
