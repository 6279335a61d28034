#include "models/fleet_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "cp/data/bind/doubtful_times.hpp"
#include "cp/data/bind/merged_table.hpp"
#include "cp/data/tables/cell_text.hpp"

namespace seqcp {
namespace {

using binding::find_name;
using binding::names_of;

/// A declared table with its values, and the cells that the files have for each row.
class WrittenTable {
 public:
  WrittenTable(const Instance& instance, const Data& data, int table)
      : values_(instance.tables[table]),
        columns_(names_of(instance.program->tables[table].columns)),
        written_(values_.ids.size()) {
    for (const DataTable& file : data.tables) {
      if (file.benchmark || binding::name_key(file.name) != instance.program->tables[table].name) continue;
      const int id = find_name("id", file.columns);
      for (std::size_t i = 0; i < file.rows.size(); ++i) {
        const auto row = values_.row_by_id.find(id < 0 ? std::to_string(i + 1) : binding::cell_text(file.rows[i][id]));
        if (row != values_.row_by_id.end()) written_[row->second].emplace_back(&file, i);
      }
    }
  }

  int rows() const { return values_.rows(); }
  const std::string& id(int row) const { return values_.ids[row]; }
  bool is_visited(int row) const { return values_.visits[row].stop; }
  /// All 0 if the model has no such column.
  std::vector<double> column(const std::string& name) const {
    const int index = find_name(name, columns_);
    return index < 0 ? std::vector<double>(rows()) : values_.columns[index].values;
  }

  /// Also those of columns that the model ignores.
  std::vector<std::string> texts(int row) const {
    std::vector<std::string> texts;
    for (const auto& [file, i] : written_[row]) {
      for (std::size_t column = 0; column < file->columns.size(); ++column) {
        const std::string* text = std::get_if<std::string>(&file->rows[i][column]);
        if (text != nullptr && !binding::parse_number(*text) && binding::name_key(file->columns[column]) != "skills")
          texts.push_back(*text);
      }
    }
    return texts;
  }

  bool has_cell(int row, const std::string& name) const {
    return std::ranges::any_of(written_[row], [&](const auto& place) {
      const int column = find_name(name, place.first->columns);
      return column >= 0 && !binding::is_empty(place.first->rows[place.second][column]);
    });
  }

  std::string placed(int row, const std::string& text) const {
    if (written_[row].empty()) return text;
    return binding::placed(binding::place_of(*written_[row].front().first, written_[row].front().second), text);
  }

 private:
  const Table& values_;
  std::vector<std::string> columns_;
  std::vector<std::vector<std::pair<const DataTable*, std::size_t>>> written_;
};

/// How surely a text names a depot. In rising order: `Old Warehouse Bar`, `Depot North`, `Warehouse`, `Depot 2`.
enum class DepotName : std::uint8_t { no, synonym_among_words, depot_among_words, synonym, depot };

DepotName depot_name(const std::string& text) {
  constexpr std::array depots{"depot", "depo", "deposito", "depa", "депо"};
  constexpr std::array synonyms{"warehouse", "hub",      "base",      "hq",       "headquarters", "dc",
                                "yard",      "garage",   "lager",     "zentrale", "zentrallager", "betriebshof",
                                "entrepot",  "magazijn", "magazzino", "almacen",  "bodega",       "armazem",
                                "magazyn",   "sklad",    "склад",     "仓库",     "倉庫"};
  constexpr std::array whole_names{"start", "home", "origin", "office", "distribution centre", "distribution center"};
  const std::string folded = binding::fold_letters(text);
  const std::vector<std::string> words = binding::split(folded, " _-.,:;/#()[]*0123456789");
  const bool alone = words.size() == 1;
  const auto ends_in_depot = [](const std::string& word) { return word.ends_with("depot"); };
  if (std::ranges::find_first_of(words, depots) != words.end() || std::ranges::any_of(words, ends_in_depot))
    return alone ? DepotName::depot : DepotName::depot_among_words;
  if (std::ranges::find_first_of(words, synonyms) != words.end())
    return alone ? DepotName::synonym : DepotName::synonym_among_words;
  return std::ranges::count(whole_names, folded) > 0 ? DepotName::synonym : DepotName::no;
}

struct NamedDepot {
  DepotName confidence = DepotName::no;
  std::string text;
  int row = 0;
};

NamedDepot name_of_stop(const WrittenTable& stops, int row) {
  NamedDepot best{.confidence = DepotName::no, .text = "", .row = row};
  for (const std::string& text : stops.texts(row)) {
    if (const DepotName confidence = depot_name(text); confidence > best.confidence) best = {confidence, text, row};
  }
  return best;
}

/// `first_is_depot`: no row is a depot, so some vehicle starts from the first.
void warn_of_missed_depot(const WrittenTable& stops, bool first_is_depot, std::vector<std::string>& warnings) {
  const std::vector<double> deliver = stops.column("deliver");
  const std::vector<double> collect = stops.column("collect");
  const std::vector<double> depot = stops.column("depot");
  NamedDepot best;
  for (int row = 0; row < stops.rows(); ++row) {
    if (depot[row] != 0 || stops.has_cell(row, "depot") || deliver[row] + collect[row] > 0) continue;
    if (!first_is_depot && !stops.is_visited(row)) continue;
    if (NamedDepot named = name_of_stop(stops, row); named.confidence > best.confidence) best = std::move(named);
  }
  if (first_is_depot && best.row != 0) {
    warnings.push_back(stops.placed(
        best.row,
        fmt::format("routes start from the first stop, '{}', although stop '{}' is called '{}'; if that is the "
                    "depot, give it the id depot, or yes in a column depot",
                    stops.id(0), stops.id(best.row), best.text)));
  } else if (!first_is_depot && best.confidence == DepotName::depot) {
    warnings.push_back(stops.placed(
        best.row,
        fmt::format("stop '{}' is called '{}', but is visited like any other; say yes or no in a column depot",
                    stops.id(best.row), best.text)));
  }
}

void warn_of_shift_in_hours(const WrittenTable& vehicles, std::vector<std::string>& warnings) {
  const std::vector<double> longest = vehicles.column("max_shift");
  const auto found = std::ranges::find_if(longest, [](double minutes) { return minutes > 0 && minutes <= 24; });
  if (found == longest.end()) return;
  warnings.push_back(vehicles.placed(
      static_cast<int>(found - longest.begin()),
      fmt::format("in column 'max_shift', {0} is read as minutes; for {0} hours, write {1:g}", *found, *found * 60)));
}

}  // namespace

void review_fleet_data(const Instance& instance, const Data& data, std::vector<std::string>& warnings) {
  const Program& program = *instance.program;
  const std::vector<std::string> parameters = names_of(program.parameters);
  const int home = find_name("home", parameters);
  const int hour = find_name("hour", parameters);
  const int on_globe = find_name("on_globe", parameters);
  const int stop_table = find_name("stops", names_of(program.tables));
  const int vehicle_table = find_name("vehicles", names_of(program.tables));
  if (std::min({home, hour, on_globe, stop_table, vehicle_table}) < 0) return;
  const WrittenTable stops(instance, data, stop_table);
  const WrittenTable vehicles(instance, data, vehicle_table);

  const std::vector<double> starts = vehicles.column("start");
  bool starts_at_home = false;
  for (int row = 0; row < vehicles.rows(); ++row)
    starts_at_home = starts_at_home || (starts[row] == 0 && !vehicles.has_cell(row, "start"));
  const bool home_is_chosen = data.params.contains("home") || program.parameters[home].value.op != Op::choose;
  const bool has_depot = std::ranges::count(stops.column("depot"), 1.0) > 0;
  warn_of_missed_depot(stops, starts_at_home && !home_is_chosen && !has_depot, warnings);

  if (instance.parameters[hour] != 60) {
    std::erase_if(warnings, [](const std::string& warning) { return warning.ends_with(binding::hours_advice); });
  } else if (instance.calendar.clock || instance.parameters[on_globe] != 0) {
    warn_of_shift_in_hours(vehicles, warnings);
  }
}

}  // namespace seqcp
