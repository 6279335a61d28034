#include "cli/export/json_writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

namespace seqcp::cli {
namespace {

template <class Number>
void append_number(Number number, std::string& out) {
  std::array<char, 32> digits{};
  const std::string_view text(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
  out += text;
  if (std::is_floating_point_v<Number> && text.find_first_of(".e") == std::string_view::npos) out += ".0";
}

}  // namespace

JsonWriter& JsonWriter::key(std::string_view name) {
  text(name);
  out_ += style_ == Style::indented ? ": " : ":";
  after_key_ = true;
  return *this;
}

JsonWriter& JsonWriter::text(std::string_view text) {
  separate();
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\' && c != '<'; })) {
    out_ += '"';
    out_ += text;
    out_ += '"';
    return *this;
  }
  // File names need not be UTF-8.
  for (const char c : Json(text).dump(-1, ' ', false, Json::error_handler_t::replace)) {
    if (c == '<' && style_ == Style::in_script) {
      out_ += "\\u003c";
    } else {
      out_ += c;
    }
  }
  return *this;
}

JsonWriter& JsonWriter::value(const Json& json) {
  if (json.is_string()) return text(json.get_ref<const std::string&>());
  if (json.is_array()) {
    begin_array();
    for (const Json& element : json.get_ref<const Json::array_t&>()) value(element);
    return end_array();
  }
  if (json.is_object()) {
    begin_object();
    for (const auto& [name, member] : json.get_ref<const Json::object_t&>()) key(name).value(member);
    return end_object();
  }
  separate();
  if (json.is_boolean()) {
    out_ += json.get<bool>() ? "true" : "false";
  } else if (json.is_number_integer()) {
    append_number(json.get<std::int64_t>(), out_);
  } else if (json.is_number_float() && std::isfinite(json.get<double>())) {
    append_number(json.get<double>(), out_);
  } else {
    out_ += "null";
  }
  return *this;
}

JsonWriter& JsonWriter::open(char bracket) {
  separate();
  out_ += bracket;
  ++depth_;
  is_first_ = true;
  return *this;
}

JsonWriter& JsonWriter::close(char bracket) {
  --depth_;
  if (!std::exchange(is_first_, false)) break_line();
  out_ += bracket;
  return *this;
}

void JsonWriter::separate() {
  if (std::exchange(after_key_, false) || depth_ == 0) return;
  if (!std::exchange(is_first_, false)) out_ += ',';
  break_line();
}

void JsonWriter::break_line() {
  if (style_ != Style::indented) return;
  out_ += '\n';
  out_.append(2 * depth_, ' ');
}

}  // namespace seqcp::cli
