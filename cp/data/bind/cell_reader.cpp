#include "cp/data/bind/cell_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "cp/model/limits.hpp"
#include "cp/model/set_pool.hpp"

namespace seqcp::binding {
namespace {

double read_number(const Cell& cell, const Type& type, const CellReader& reader) {
  if (const double* number = std::get_if<double>(&cell); number != nullptr && !std::isnan(*number)) return *number;
  const std::string text = cell_text(cell);
  if (const std::optional<double> number = reader.style.read(trim(text))) return *number;
  if (!type.clock) {
    throw BadCell(fmt::format("'{}' is not a number{}", text,
                              parse_moment(text) ? "; only a `time` takes H:MM, so write minutes" : ""));
  }
  const std::optional<double> minutes = reader.times.read(cell);
  if (!minutes) throw BadCell(fmt::format("'{}' is not a time; write 8:30, 8:30 PM, 2026-03-02 8:30 or minutes", text));
  return *minutes;
}

double read_boolean(const Cell& cell) {
  // Spreadsheets write a truth value in their own language.
  constexpr std::array truths{"true", "yes", "y", "1", "1.0", "x", "ja", "oui", "wahr", "vrai", "waar", "verdadero"};
  constexpr std::array untruths{"false", "no",  "n",      "0",    "0.0",    "nein",
                                "nee",   "non", "falsch", "faux", "onwaar", "falso"};
  const std::string text = lower_case(trim(cell_text(cell)));
  if (std::ranges::count(truths, text) > 0) return 1;
  if (std::ranges::count(untruths, text) > 0) return 0;
  throw BadCell(fmt::format("'{}' is not true or false, nor yes or no", cell_text(cell)));
}

double read_reference(const Cell& cell, int table, const Instance& instance) {
  const std::string id = cell_text(cell);
  if (table < 0) {
    if (id == "none") return no_row;
    throw BadCell(fmt::format("'{}' names a row, but the model does not say of which table", id));
  }
  const Table& rows = instance.tables[table];
  if (const auto found = rows.row_by_id.find(id); found != rows.row_by_id.end()) return found->second;
  if (id == "none") return no_row;
  throw BadCell(fmt::format("table '{}' has no row '{}'{}", instance.program->tables[table].name, id,
                            id_suggestion(id, rows.ids)));
}

/// Blanks also separate elements, except inside a phrase or an id.
std::vector<std::string> set_elements(std::string_view text, const Type& type, const CellReader& reader) {
  const auto stays_whole = [&](const std::string& part) {
    if (type.element == Kind::row && type.table >= 0)
      return reader.instance.tables[type.table].row_by_id.contains(part);
    return reader.phrases != nullptr && reader.phrases->contains(part);
  };
  std::vector<std::string> elements;
  for (const std::string& part : split_set(text, type.element)) {
    for (std::string& word : split(part, stays_whole(part) ? "" : " ")) elements.push_back(std::move(word));
  }
  return elements;
}

double read_set(const Cell& cell, const Type& type, const CellReader& reader) {
  const auto* list = std::get_if<std::vector<std::string>>(&cell);
  Type element = type;
  element.kind = type.element;
  std::vector<double> elements;
  for (const std::string& word : list != nullptr ? *list : set_elements(cell_text(cell), type, reader)) {
    if (type.element == Kind::real && word.find(',') != std::string::npos)
      throw BadCell(fmt::format("'{}' is not a number; in a set, write decimals with a point", word));
    elements.push_back(reader.read(word, element));
  }
  return reader.instance.sets->add(std::move(elements));
}

}  // namespace

double CellReader::read(const Cell& cell, const Type& type) const {
  switch (type.kind) {
    case Kind::boolean: return read_boolean(cell);
    case Kind::text: return intern(instance, cell_text(cell));
    case Kind::row: return read_reference(cell, type.table, instance);
    case Kind::set: return read_set(cell, type, {instance, times, {}, phrases});
    default: break;
  }
  const double number = read_number(cell, type, *this);
  if (std::isfinite(number) && std::abs(number) > limits::number) {
    throw BadCell(
        fmt::format("'{}' is beyond the limit of {:g}; for no limit, write inf", cell_text(cell), limits::number));
  }
  if (type.kind == Kind::integer && number != std::floor(number)) {
    throw BadCell(fmt::format("'{}' is not an integer", cell_text(cell)));
  }
  return number;
}

std::vector<std::string> split_set(std::string_view text, Kind element) {
  text = trim(text);
  if (text.starts_with('{') && text.ends_with('}')) text = text.substr(1, text.size() - 2);
  // Between reals a comma may be a decimal mark, so it does not separate them, and the element is refused later.
  return split(text, element == Kind::real ? set_separators.substr(1) : set_separators);
}

int intern(Instance& instance, const std::string& text) {
  const auto [entry, is_new] = instance.text_index.try_emplace(text, static_cast<int>(instance.texts.size()));
  if (is_new) instance.texts.push_back(text);
  return entry->second;
}

double blank_value(const Type& type) { return type.kind == Kind::row ? no_row : 0; }

}  // namespace seqcp::binding
