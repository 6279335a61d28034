#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "cp/model/error.hpp"

namespace seqcp {

namespace binding {
class CsvRecords;
struct ReplyPlaces;
}  // namespace binding

/// A cell as a file gave it; the model's column type decides how it is read. An empty cell takes the default.
using Cell = std::variant<std::monostate, double, std::string, std::vector<std::string>>;

/// Rows from one file. A column `id` names them; without one they are numbered from 1.
struct DataTable {
  std::string name;
  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows;
  std::vector<Location> places = {};  // of each row; may be empty
  bool benchmark = false;             // columns that the model does not declare pass without a warning
  Location where = {};                // of the header
  char separator = ',';               // after semicolons, a comma in a number is most likely its decimal mark
  /// Internal. The rows of a large matrix stay in its file, as cells would take ten times the memory.
  std::shared_ptr<const binding::CsvRecords> unsplit_rows = {};
};

/// Values between the rows of tables, which are counted in the order that the data gave them.
struct DataMatrix {
  std::string name;
  int rows = 0;
  int columns = 0;
  std::function<double(int from_row, int to_row)> value;
  Location where = {};
  std::shared_ptr<const binding::ReplyPlaces> reply = {};  // internal: set if a router made it
};

/// How `euclidean` rounds.
enum class Distances : std::uint8_t { exact, nearest, dimacs, ceiling };

/// Everything that a model is solved on. A later table of the same name adds columns to the first, matched by id.
struct Data {
  std::vector<DataTable> tables;
  std::vector<DataMatrix> matrices;
  std::map<std::string, std::string> params;  // as typed after `--param`
  Distances distances = Distances::exact;
  std::vector<std::string> warnings = {};  // of the readers; `instantiate` passes them on
};

}  // namespace seqcp
