#pragma once

#include <cstdint>
#include <memory>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "cp/data/tables/number_row.hpp"
#include "cp/model/error.hpp"

namespace seqcp::binding {

using Json = nlohmann::ordered_json;

/// A parsed file that knows where its arrays and objects begin. Refuses bad syntax and repeated keys.
class JsonFile {
 public:
  /// How to hold a long array of numbers that stands in another array.
  enum class MatrixRows : std::uint8_t { parsed, as_text };

  explicit JsonFile(const Source& source, MatrixRows rows = MatrixRows::parsed);
  JsonFile(const JsonFile&) = delete;
  JsonFile& operator=(const JsonFile&) = delete;
  ~JsonFile() = default;

  const Json& root() const { return root_; }
  /// Of an array or object inside `root()`; for any other value, only the file.
  Location place(const Json& value) const;
  /// The numbers of an array that was kept as text, and so is empty in `root()`; else null.
  const NumberRow* number_row(const Json& value) const;

 private:
  struct Opening {
    int line = 0;
    int column = 0;
    std::size_t keys = 0;
    bool is_array = false;
    int number_row = -1;
  };
  std::vector<Opening> find_openings(MatrixRows rows);
  std::string text_without_number_rows() const;
  void parse();
  void locate(const Json& value, std::vector<Opening>::const_iterator& next);

  std::shared_ptr<const Source> source_;
  Json root_;
  std::vector<NumberRow> number_rows_;
  std::unordered_map<const Json*, Opening> openings_;
};

/// A string, number or bool as a CSV cell would hold it; nothing for any other value.
std::optional<std::string> scalar_text(const Json& value);
/// A number, or one in a string, which is how JSON can hold "inf".
std::optional<double> json_number(const Json& value);

}  // namespace seqcp::binding
