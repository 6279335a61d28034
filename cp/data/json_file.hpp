#pragma once

#include <memory>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "cp/model/error.hpp"

namespace seqcp::binding {

using Json = nlohmann::ordered_json;

/// A parsed file that knows where its arrays and objects begin. Refuses bad syntax and repeated keys.
class JsonFile {
 public:
  explicit JsonFile(const Source& source);
  JsonFile(const JsonFile&) = delete;
  JsonFile& operator=(const JsonFile&) = delete;
  ~JsonFile() = default;

  const Json& root() const { return root_; }
  /// Of an array or object inside `root()`; for any other value, only the file.
  Location place(const Json& value) const;

 private:
  struct Opening {
    int line = 0;
    int column = 0;
    std::size_t keys = 0;
  };
  std::vector<Opening> find_openings() const;
  void parse();
  void locate(const Json& value, std::vector<Opening>::const_iterator& next);

  std::shared_ptr<const Source> source_;
  Json root_;
  std::unordered_map<const Json*, Opening> openings_;
};

/// A string, number or bool as a CSV cell would hold it; nothing for any other value.
std::optional<std::string> scalar_text(const Json& value);
/// A number, or one in a string, which is how JSON can hold "inf".
std::optional<double> json_number(const Json& value);

}  // namespace seqcp::binding
