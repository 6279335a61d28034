#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cp/data/tables/json_file.hpp"

namespace seqcp::ptp {

using binding::Json;
using binding::JsonFile;

/// Whether the text starts as a JSON object does.
bool opens_an_object(std::string_view text);

/// A solution's copy of its instance, or else the root itself.
const Json& instance_in(const Json& root);

/// "07h45" in minutes, and back.
std::optional<int> parse_clock(std::string_view text);
std::string format_clock(int minutes);

/// An object of a PTP instance or solution. Its mistakes are reported at the place where it begins.
class Object {
 public:
  /// `what` names it in a message: "a patient".
  Object(const JsonFile& file, const Json& value, std::string what);

  const Json& json() const { return *value_; }
  Location place() const { return file_->place(*value_); }
  [[noreturn]] void fail(const std::string& cause) const;

  /// These throw if the key is missing, except `flag`, which is then false.
  const Json& at(const std::string& key) const;
  const Json& array(const std::string& key) const;
  std::vector<Object> objects(const std::string& key, const std::string& what) const;
  int integer(const std::string& key, int least = 0) const;
  std::vector<int> integers(const std::string& key) const;
  double number(const std::string& key) const;
  int clock(const std::string& key) const;
  bool flag(const std::string& key) const;

 private:
  const JsonFile* file_;
  const Json* value_;
  std::string what_;
};

/// Nothing unless the value is an integer from `least` to a billion.
std::optional<int> as_integer(const Json& value, int least = 0);

}  // namespace seqcp::ptp
