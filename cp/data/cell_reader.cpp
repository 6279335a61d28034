#include "cp/data/cell_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>

#include "cp/model/set_pool.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp::binding {
namespace {

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// H:MM or H:MM:SS, in minutes. Hours may pass 24.
std::optional<double> parse_clock(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || !is_digits(text.substr(0, colon))) return std::nullopt;
  const std::optional<double> hours = parse_number(text.substr(0, colon));
  if (!hours) return std::nullopt;
  double minutes = 60 * *hours;
  text.remove_prefix(colon);
  for (const double parts_of_a_minute : {1.0, 60.0}) {
    if (text.size() < 3 || text[0] != ':' || !is_digits(text.substr(1, 2)) || text[1] > '5') return std::nullopt;
    minutes += (10 * (text[1] - '0') + (text[2] - '0')) / parts_of_a_minute;
    text.remove_prefix(3);
    if (text.empty()) return minutes;
  }
  return std::nullopt;
}

double read_number(const Cell& cell, const Type& type) {
  if (const double* number = std::get_if<double>(&cell); number != nullptr && !std::isnan(*number)) return *number;
  const std::string text = cell_text(cell);
  if (const std::optional<double> number = parse_number(trim(text))) return *number;
  const std::optional<double> minutes = parse_clock(trim(text));
  if (!type.clock) {
    throw BadCell(fmt::format("'{}' is not a number{}", text, minutes ? "; only a `time` takes H:MM" : ""));
  }
  if (!minutes) throw BadCell(fmt::format("'{}' is not a time; write minutes or H:MM", text));
  return *minutes;
}

double read_boolean(const Cell& cell) {
  std::string text(trim(cell_text(cell)));
  for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (text == "true" || text == "yes" || text == "1") return 1;
  if (text == "false" || text == "no" || text == "0") return 0;
  throw BadCell(fmt::format("'{}' is not true or false", cell_text(cell)));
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

std::vector<std::string> split_set(std::string_view text, Kind element) {
  // Between reals a comma may be a decimal comma, so it is left to be refused.
  const std::string_view separators = element == Kind::real ? ";| \t\r\n" : ";| \t\r\n,";
  text = trim(text);
  if (text.starts_with('{') && text.ends_with('}')) text = text.substr(1, text.size() - 2);
  std::vector<std::string> words;
  for (std::size_t from = 0; from < text.size();) {
    const std::size_t to = std::min(text.find_first_of(separators, from), text.size());
    if (to > from) words.emplace_back(text.substr(from, to - from));
    from = to + 1;
  }
  return words;
}

double read_set(const Cell& cell, const Type& type, Instance& instance) {
  const auto* list = std::get_if<std::vector<std::string>>(&cell);
  Type element = type;
  element.kind = type.element;
  std::vector<double> elements;
  for (const std::string& word : list != nullptr ? *list : split_set(cell_text(cell), type.element)) {
    elements.push_back(read_cell(word, element, instance));
  }
  return instance.sets->add(std::move(elements));
}

}  // namespace

double read_cell(const Cell& cell, const Type& type, Instance& instance) {
  switch (type.kind) {
    case Kind::boolean: return read_boolean(cell);
    case Kind::text: return intern(instance, cell_text(cell));
    case Kind::row: return read_reference(cell, type.table, instance);
    case Kind::set: return read_set(cell, type, instance);
    default: break;
  }
  const double number = read_number(cell, type);
  if (type.kind == Kind::integer && number != std::floor(number)) {
    throw BadCell(fmt::format("'{}' is not a whole number", cell_text(cell)));
  }
  return number;
}

std::string cell_text(const Cell& cell) {
  if (const std::string* text = std::get_if<std::string>(&cell)) return *text;
  if (const double* number = std::get_if<double>(&cell)) return fmt::format("{}", *number);
  if (std::holds_alternative<std::monostate>(cell)) return "";
  throw BadCell("expected one value, but found a list");
}

bool is_empty(const Cell& cell) {
  const std::string* text = std::get_if<std::string>(&cell);
  return text != nullptr ? text->empty() : std::holds_alternative<std::monostate>(cell);
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || std::isnan(number)) return std::nullopt;
  return number;
}

std::string_view trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos) return text.substr(text.size());
  return text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

int intern(Instance& instance, const std::string& text) {
  const auto [entry, is_new] = instance.text_index.try_emplace(text, static_cast<int>(instance.texts.size()));
  if (is_new) instance.texts.push_back(text);
  return entry->second;
}

double blank_value(const Type& type) { return type.kind == Kind::row ? no_row : 0; }

std::string id_suggestion(const std::string& id, const std::vector<std::string>& ids) {
  return parse_number(id) ? "" : suggestion(id, ids);
}

}  // namespace seqcp::binding
