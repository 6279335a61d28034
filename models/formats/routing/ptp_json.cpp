#include "models/formats/routing/ptp_json.hpp"

#include <fmt/format.h>

#include <cmath>

namespace seqcp::ptp {

bool opens_an_object(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n\xEF\xBB\xBF");  // blanks and a byte order mark
  return first != std::string_view::npos && text[first] == '{';
}

const Json& instance_in(const Json& root) { return root.contains("instance") ? root.at("instance") : root; }

std::optional<int> parse_clock(std::string_view text) {
  const auto is_digits = [](std::string_view part, std::size_t least, std::size_t most) {
    return part.size() >= least && part.size() <= most && part.find_first_not_of("0123456789") == std::string::npos;
  };
  const std::size_t mark = text.find('h');
  if (mark == std::string_view::npos) return std::nullopt;
  const std::string hours(text.substr(0, mark));
  const std::string minutes(text.substr(mark + 1));
  if (!is_digits(hours, 1, 6) || !is_digits(minutes, 2, 2)) return std::nullopt;
  return 60 * std::stoi(hours) + std::stoi(minutes);
}

std::string format_clock(int minutes) { return fmt::format("{:02}h{:02}", minutes / 60, minutes % 60); }

std::optional<int> as_integer(const Json& value, int least) {
  constexpr double most = 1e9;
  if (!value.is_number()) return std::nullopt;
  const double number = value.get<double>();
  if (number != std::floor(number) || number < least || number > most) return std::nullopt;
  return static_cast<int>(number);
}

Object::Object(const JsonFile& file, const Json& value, std::string what)
    : file_(&file), value_(&value), what_(std::move(what)) {
  if (!value.is_object()) fail(what_ + " must be an object");
}

void Object::fail(const std::string& cause) const { throw Error(place(), cause); }

const Json& Object::at(const std::string& key) const {
  if (!value_->contains(key)) fail(fmt::format("{} needs the key '{}'", what_, key));
  return value_->at(key);
}

const Json& Object::array(const std::string& key) const {
  if (!at(key).is_array()) fail(fmt::format("'{}' must be an array", key));
  return at(key);
}

std::vector<Object> Object::objects(const std::string& key, const std::string& what) const {
  std::vector<Object> list;
  for (const Json& element : array(key)) {
    if (!element.is_object()) throw Error(file_->place(at(key)), what + " must be an object");
    list.emplace_back(*file_, element, what);
  }
  return list;
}

int Object::integer(const std::string& key, int least) const {
  const std::optional<int> value = as_integer(at(key), least);
  if (!value) fail(fmt::format("'{}' must be an integer from {} to a billion, not {}", key, least, at(key).dump()));
  return *value;
}

std::vector<int> Object::integers(const std::string& key) const {
  std::vector<int> list;
  for (const Json& element : array(key)) {
    const std::optional<int> value = as_integer(element);
    if (!value) fail(fmt::format("'{}' must hold integers from 0, not {}", key, element.dump()));
    list.push_back(*value);
  }
  return list;
}

double Object::number(const std::string& key) const {
  if (!at(key).is_number()) fail(fmt::format("'{}' must be a number, not {}", key, at(key).dump()));
  return at(key).get<double>();
}

int Object::clock(const std::string& key) const {
  const std::optional<int> minutes = parse_clock(binding::scalar_text(at(key)).value_or(""));
  if (!minutes) fail(fmt::format(R"('{}' must be a time such as "07h45", not {})", key, at(key).dump()));
  return *minutes;
}

bool Object::flag(const std::string& key) const {
  if (!value_->contains(key)) return false;
  if (!at(key).is_boolean()) fail(fmt::format("'{}' must be true or false, not {}", key, at(key).dump()));
  return at(key).get<bool>();
}

}  // namespace seqcp::ptp
