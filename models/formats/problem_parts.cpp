#include "models/formats/problem_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "cp/data/bind/merged_table.hpp"
#include "cp/data/tables/cell_text.hpp"
#include "cp/model/term_walk.hpp"
#include "models/builtin.hpp"
#include "models/load.hpp"

namespace seqcp {
namespace {

struct FileColumn {
  std::string_view table;
  std::string_view name;
};

/// A part of a problem, and the column in which the readers give it.
struct ProblemPart {
  std::string_view name;
  FileColumn column;
  FileColumn same = {};  // another column that says the same, if the file has both
};

constexpr std::array problem_parts{
    ProblemPart{"pickups and deliveries", {"requests", "pickup"}},
    ProblemPart{"pickups and deliveries", {"requests", "drop"}},
    ProblemPart{"requests", {"requests", "origin"}},
    ProblemPart{"requests", {"requests", "destination"}},
    ProblemPart{"precedences", {"precedences", "before"}},
    ProblemPart{"precedences", {"precedences", "after"}},
    ProblemPart{"time lags", {"lags", "from"}},
    ProblemPart{"time lags", {"lags", "to"}},
    ProblemPart{"time lags", {"lags", "gap"}},
    ProblemPart{"patients' trips", {"trips", "pickup"}},
    ProblemPart{"patients' trips", {"trips", "drop"}},
    ProblemPart{"patients' trips", {"trips", "patient"}},
    ProblemPart{"time windows", {"stops", "close"}},
    ProblemPart{"time windows", {"stops", "open"}},
    ProblemPart{"time windows", {"trips", "ready"}},
    ProblemPart{"time windows", {"trips", "due"}},
    ProblemPart{"a limit on a route's length", {"vehicles", "max_length"}},
    ProblemPart{"a limit on a route's duration", {"vehicles", "max_shift"}},
    ProblemPart{"a limit on a ride's duration", {"requests", "max_ride"}},
    ProblemPart{"capacities", {"vehicles", "capacity"}},
    ProblemPart{"capacities", {"vehicles", "seats"}},
    ProblemPart{"demands", {"stops", "demand"}, {"requests", "amount"}},
    ProblemPart{"loads", {"requests", "seats"}, {"stops", "load"}},
    ProblemPart{"loads", {"patients", "seats"}},
    ProblemPart{"service times", {"stops", "service"}},
    ProblemPart{"shifts", {"shifts", "open"}},
    ProblemPart{"shifts", {"shifts", "close"}},
    ProblemPart{"categories of patients", {"patients", "category"}},
    ProblemPart{"categories of patients", {"vehicles", "takes"}},
    ProblemPart{"patients who keep their vehicle", {"patients", "same_vehicle"}},
    ProblemPart{"mandatory patients", {"patients", "mandatory"}},
    ProblemPart{"durations", {"activities", "duration"}},
    ProblemPart{"resources", {"resources", "capacity"}},
    ProblemPart{"demands for resources", {"demands", "amount"}},
    ProblemPart{"items", {"items", "width"}},
    ProblemPart{"items", {"items", "height"}},
    ProblemPart{"items", {"items", "length"}},
    ProblemPart{"items", {"items", "stop"}},
    ProblemPart{"a container", {"containers", "width"}},
    ProblemPart{"loading floors", {"vehicles", "length"}},
    ProblemPart{"loading floors", {"vehicles", "width"}},
};

const DataTable* file_table(const Data& data, std::string_view name) {
  const auto found = std::ranges::find(data.tables, name, &DataTable::name);
  return found == data.tables.end() ? nullptr : &*found;
}

/// Empty if the file has no such column.
std::vector<const Cell*> file_cells(const Data& data, FileColumn column) {
  std::vector<const Cell*> cells;
  const DataTable* table = file_table(data, column.table);
  if (table == nullptr) return cells;
  const std::size_t index = std::ranges::find(table->columns, column.name) - table->columns.begin();
  if (index == table->columns.size()) return cells;
  for (const std::vector<Cell>& row : table->rows) cells.push_back(&row[index]);
  return cells;
}

/// An amount of 0 constrains nothing, but a limit of 0 does.
bool matters(const Data& data, FileColumn column) {
  constexpr std::array amounts{"demand", "amount", "load", "service", "open", "category"};
  const bool is_amount = std::ranges::count(amounts, column.name) > 0;
  return std::ranges::any_of(file_cells(data, column), [&](const Cell* cell) {
    return *cell != Cell(std::string("false")) && !(is_amount && *cell == Cell(0.0));
  });
}

/// What a model can take from the data.
class ModelInputs {
 public:
  explicit ModelInputs(const Program& program) : program_(program) {
    const TermVisitor note = [&](const Term& term) {
      if (term.op == Op::column) read_.emplace(term.ref, term.ref2);
    };
    // A requirement only tests the data.
    Program deciding = program;
    deciding.requirements.clear();
    walk_all_but_matrices(deciding, note);
    for (const MatrixDeclaration& matrix : program.matrices) {
      for (const Term& argument : matrix.args) walk(argument, note);
    }
  }

  int table(std::string_view name) const {
    const int found = binding::find_name(std::string(name), binding::names_of(program_.tables));
    return found >= 0 && program_.tables[found].derived_from.empty() ? found : -1;
  }
  bool declares(FileColumn column) const { return index_of(column).second >= 0; }
  bool reads(FileColumn column) const { return read_.contains(index_of(column)); }
  bool has_matrix(const std::string& name) const {
    return binding::find_name(name, binding::names_of(program_.matrices)) >= 0;
  }

 private:
  std::pair<int, int> index_of(FileColumn column) const {
    const int found = table(column.table);
    if (found < 0) return {-1, -1};
    return {found, binding::find_name(std::string(column.name), binding::names_of(program_.tables[found].columns))};
  }

  const Program& program_;
  std::set<std::pair<int, int>> read_;
};

/// The files of 2L-CVRP also serve as instances of plain CVRP, for a model without items.
bool is_plain_routing(const ModelInputs& model, const Data& data) {
  return !file_cells(data, {"items", "stop"}).empty() && model.table("items") < 0;
}

std::vector<ProblemPart> parts_of(const Data& data, const ModelInputs& model) {
  const bool without_items = is_plain_routing(model, data);
  std::vector<ProblemPart> parts;
  for (ProblemPart part : problem_parts) {
    if (without_items && (part.name == "items" || part.name == "loading floors")) continue;
    if (file_cells(data, part.same).empty()) part.same = part.column;
    if (matters(data, part.column)) parts.push_back(part);
  }
  return parts;
}

/// "the file has ..., but the model has no ..."; empty if it lacks nothing.
std::string first_lack(const ModelInputs& model, const Data& data) {
  const auto lack = [](std::string_view part, const std::string& place) {
    return fmt::format("the file has {}, but the model has no {}", part, place);
  };
  for (const auto& [name, column, same] : parts_of(data, model)) {
    if (model.declares(column) || model.declares(same)) continue;
    return lack(name, model.table(column.table) < 0 ? fmt::format("table '{}'", column.table)
                                                    : fmt::format("column '{}.{}'", column.table, column.name));
  }
  for (const DataMatrix& matrix : data.matrices) {
    if (!model.has_matrix(matrix.name)) return lack("its own distances", fmt::format("matrix '{}'", matrix.name));
  }
  return "";
}

/// Names the built-in model that takes the most of the file's columns, and has the fewest others.
std::string fitting_model_hint(const Data& data) {
  std::string hint;
  std::tuple<int, std::size_t, std::size_t> best{1, 0, 0};
  for (const BuiltinModel& builtin : builtin_models()) {
    const auto program = parse_model(find_builtin_model(builtin.name).value(), resolve_include).check();
    const ModelInputs model(*program);
    const auto is_filled = [&](const TableDeclaration& table) {
      return table.optional || !table.derived_from.empty() || file_table(data, table.name) != nullptr;
    };
    if (!std::ranges::all_of(program->tables, is_filled) || !first_lack(model, data).empty()) continue;
    int taken = 0;
    for (const DataTable& table : data.tables) {
      for (const std::string& column : table.columns) taken += model.declares({table.name, column}) ? 1 : 0;
    }
    std::size_t columns = 0;
    for (const TableDeclaration& table : program->tables) columns += table.columns.size();
    if (const std::tuple rank(-taken, columns, builtin.name.size()); rank < best) {
      best = rank;
      hint = fmt::format("; use the model {}", builtin.name);
    }
  }
  return hint;
}

/// Whether some route has one of its ends, as chosen by `side`, at the row of this id.
bool has_end_at(const Instance& instance, std::vector<int> Family::*side, const std::string& id) {
  for (std::size_t family = 0; family < instance.families.size(); ++family) {
    const Table& stops = instance.tables[instance.program->families[family].table];
    for (const int visit : instance.families[family].*side) {
      if (stops.row_of(visit) != no_row && stops.ids[stops.row_of(visit)] == id) return true;
    }
  }
  return false;
}

}  // namespace

void require_model_takes_file(const Program& program, const std::string& name, Data& data) {
  const ModelInputs model(program);
  if (const std::string lack = first_lack(model, data); !lack.empty())
    throw Error(fmt::format("{}: {}{}", name, lack, fitting_model_hint(data)));
  if (is_plain_routing(model, data))
    data.warnings.push_back(name + ": the model has no table 'items', so the plan ignores how they are loaded");
  std::set<std::string_view> warned;
  for (const auto& [part, column, same] : parts_of(data, model)) {
    if (model.reads(column) || model.reads(same) || !warned.insert(part).second) continue;
    const FileColumn& declared = model.declares(column) ? column : same;
    data.warnings.push_back(fmt::format("{}: the file has {}, but nothing in the model reads '{}.{}'", name, part,
                                        declared.table, declared.name));
  }
}

void require_depots_of_file(const Instance& instance, const Data& data) {
  const DataTable* vehicles = file_table(data, "vehicles");
  if (vehicles == nullptr || !vehicles->benchmark) return;
  // A single tour without loads or times has the same length from any start, and precedences fix a path's ends.
  const bool is_bare_tour = vehicles->rows.size() == 1 && std::ranges::count(vehicles->columns, "id") == 0;
  if (is_bare_tour && file_cells(data, {"stops", "close"}).empty()) return;
  const ModelInputs model(*instance.program);
  for (const std::string_view column : {"depot", "start", "end"}) {
    if (model.reads({"vehicles", column})) continue;
    const bool is_end = column == "end";
    for (const Cell* cell : file_cells(data, {"vehicles", column})) {
      const std::string* id = std::get_if<std::string>(cell);
      if (id == nullptr || has_end_at(instance, is_end ? &Family::ends : &Family::starts, *id)) continue;
      Data file;
      std::ranges::copy_if(data.tables, std::back_inserter(file.tables), &DataTable::benchmark);
      throw Error(
          fmt::format("{}: the file's depot is node {}, but the model does not read 'vehicles.{}', and none of "
                      "its routes {} there{}",
                      vehicles->where.source ? vehicles->where.source->name : "the data", *id, column,
                      is_end ? "ends" : "starts", fitting_model_hint(file)));
    }
  }
}

}  // namespace seqcp
