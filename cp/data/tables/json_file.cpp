#include "cp/data/tables/json_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "cp/data/tables/cell_text.hpp"
#include "cp/model/limits.hpp"

namespace seqcp::binding {
namespace {

constexpr std::size_t shortest_row_as_text = 32;

/// The library's message, without its own error code and position.
std::string cause_of(const Json::exception& error) {
  std::string_view text = error.what();
  for (const std::string_view marker : {"] ", " - "}) {
    const std::size_t found = text.find(marker);
    if (found != std::string_view::npos) text.remove_prefix(found + marker.size());
  }
  return "not valid JSON: " + std::string(text.substr(0, text.find("; last read")));
}

}  // namespace

JsonFile::JsonFile(const Source& source, MatrixRows rows) : source_(std::make_shared<const Source>(source)) {
  const std::vector<Opening> openings = find_openings(rows);
  parse();
  auto next = openings.begin();
  locate(root_, next);
}

Location JsonFile::place(const Json& value) const {
  const auto found = openings_.find(&value);
  if (found == openings_.end()) return {source_, 0, 0};
  return {source_, found->second.line, found->second.column};
}

const NumberRow* JsonFile::number_row(const Json& value) const {
  const auto found = openings_.find(&value);
  return found != openings_.end() && found->second.number_row >= 0 ? &number_rows_[found->second.number_row] : nullptr;
}

// The library keeps no positions, so a separate scan finds the brackets, and matches them to the values by their order.
std::vector<JsonFile::Opening> JsonFile::find_openings(MatrixRows rows) {
  std::vector<Opening> openings;
  std::vector<std::size_t> unclosed;
  int line = 1;
  int column = source_->text.starts_with("\xEF\xBB\xBF") ? -1 : 0;
  std::size_t values = 0;
  bool quoted = false;
  bool escaped = false;
  const auto count_values = [&](std::size_t more) {
    if ((values += more) > limits::file_cells)
      throw Error({source_}, fmt::format("a file may have at most {} values", limits::file_cells));
  };
  for (std::string_view rest = source_->text; !rest.empty();) {
    const char letter = rest.front();
    rest.remove_prefix(1);
    const bool continues_character = (static_cast<unsigned char>(letter) & 0xC0U) == 0x80U;
    if (!continues_character) ++column;
    if (letter == '\n') {
      ++line;
      column = 0;
    } else if (letter == '\0') {
      throw Error({source_, line, column}, "this is not UTF-8 text");
    } else if (quoted) {
      quoted = escaped || letter != '"';
      escaped = !escaped && letter == '\\';
    } else if (letter == '"') {
      quoted = true;
    } else if (letter == '[' || letter == '{') {
      if (unclosed.size() == limits::json_depth)
        throw Error({source_, line, column},
                    fmt::format("the JSON is nested too deeply; the limit is {}", limits::json_depth));
      if (openings.size() > 4 * std::size_t{limits::rows})
        throw Error({source_}, fmt::format("a file may have at most {} arrays and objects", 4 * limits::rows));
      const bool may_be_row =
          rows == MatrixRows::as_text && letter == '[' && !unclosed.empty() && openings[unclosed.back()].is_array;
      unclosed.push_back(openings.size());
      openings.push_back({line, column, 0, letter == '['});
      const std::optional<NumberRow> row = may_be_row ? NumberRow::at(rest) : std::nullopt;
      if (!row || row->size < shortest_row_as_text) continue;
      count_values(row->size - 1);
      openings.back().number_row = static_cast<int>(number_rows_.size());
      number_rows_.push_back(*row);
      rest.remove_prefix(row->text.size());
      column += static_cast<int>(row->text.size());
      for (std::size_t end = 0; (end = row->text.find('\n', end)) != std::string_view::npos; ++line)
        column = static_cast<int>(row->text.size() - ++end);
    } else if (!unclosed.empty()) {
      if (letter == ':' && ++openings[unclosed.back()].keys > limits::json_keys)
        throw Error({source_, line, column}, fmt::format("an object may have at most {} keys", limits::json_keys));
      if (letter == ',') count_values(1);
      if (letter == ']' || letter == '}') unclosed.pop_back();
    }
  }
  return openings;
}

std::string JsonFile::text_without_number_rows() const {
  std::string text;
  const char* next = source_->text.data();
  for (const NumberRow& row : number_rows_) {
    text.append(next, row.text.data());
    next = row.text.data() + row.text.size();
  }
  return text.append(next, source_->text.data() + source_->text.size());
}

void JsonFile::parse() {
  try {
    root_ = number_rows_.empty() ? Json::parse(source_->text) : Json::parse(text_without_number_rows());
  } catch (const Json::parse_error& error) {
    std::size_t offset = std::max<std::size_t>(error.byte, 1) - 1;
    for (const NumberRow& row : number_rows_) {
      if (static_cast<std::size_t>(row.text.data() - source_->text.data()) <= offset) offset += row.text.size();
    }
    const std::string_view before = std::string_view(source_->text).substr(0, offset);
    const int line = 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n'));
    const std::size_t line_start = before.rfind('\n') + 1;  // 0 on the first line
    throw Error({source_, line, static_cast<int>(before.size() - line_start) + 1}, cause_of(error));
  } catch (const Json::exception& error) {
    throw Error({source_, 0, 0}, cause_of(error));
  }
}

void JsonFile::locate(const Json& value, std::vector<Opening>::const_iterator& next) {
  if (!value.is_structured()) return;
  const Opening& opening = *next++;
  openings_.emplace(&value, opening);
  if (value.is_object() && value.size() != opening.keys) throw Error(place(value), "this object has a key twice");
  for (const Json& part : value) locate(part, next);
}

std::optional<std::string> scalar_text(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return cell_text(value.get<double>());
  if (value.is_number() || value.is_boolean()) return value.dump();
  return std::nullopt;
}

std::optional<double> json_number(const Json& value) {
  if (value.is_number()) return value.get<double>();
  return value.is_string() ? parse_number(value.get_ref<const std::string&>()) : std::nullopt;
}

}  // namespace seqcp::binding
