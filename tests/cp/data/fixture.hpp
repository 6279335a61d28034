#pragma once

#include <string>
#include <utility>
#include <vector>

#include "cp/data/bind/instantiate.hpp"
#include "cp/data/tables/table_files.hpp"
#include "cp/language/api/model.hpp"
#include "tests/catch.hpp"

namespace seqcp::test {

/// Each pair is a table's name and its CSV text.
inline Data csv_data(const std::vector<std::pair<std::string, std::string>>& files) {
  Data data;
  for (const auto& [name, text] : files) read_csv({name + ".csv", text}, name, data);
  return data;
}

inline Data json_data(const std::string& text) {
  Data data;
  read_json_tables({"data.json", text}, data);
  return data;
}

inline Instance bound(const std::string& model, const Data& data = {}, std::vector<std::string>* warnings = nullptr) {
  return instantiate(parse_model({"model.seq", model}).check(), data, warnings);
}

}  // namespace seqcp::test
