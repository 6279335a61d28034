#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {
namespace {

using Texts = std::vector<std::string>;

std::string text(const Cell& cell) { return std::get<std::string>(cell); }

TEST_CASE("CSV follows RFC 4180, with a byte order mark and blank lines") {
  const Data data = csv_data({{"t", "\xEF\xBB\xBFid, note\r\n1,\"a, \"\"b\"\"\nc\"\r\n\r\n 2 ,\r\n3,\" x \""}});
  const DataTable& table = data.tables[0];
  CHECK(table.columns == Texts{"id", "note"});
  REQUIRE(table.rows.size() == 3);
  CHECK(text(table.rows[0][1]) == "a, \"b\"\nc");
  CHECK(text(table.rows[1][0]) == "2");
  CHECK(std::holds_alternative<std::monostate>(table.rows[1][1]));
  CHECK(text(table.rows[2][1]) == "x");
  CHECK(table.places[1].line == 5);
}

TEST_CASE("damaged CSV gets its line and cause") {
  const auto [file, message] = GENERATE(table<std::string, std::string>({
      {"", "t.csv: the file is empty"},
      {"a,b\n1,2,5\n", "t.csv:2: expected 2 cells, as in the header, but found 3; a cell with a comma"},
      {"a,b\n1,2\n3\n", "t.csv:3: expected 2 cells, as in the header, but found 1"},
      {"a\n1\n\"2\n3\n", "t.csv:3: a quote is never closed"},
      {"a\n\"1\"2\n", "t.csv:2: text follows a closing quote"},
      {std::string("a\0b", 3), "not UTF-8"},
  }));
  CHECK_THROWS_WITH(csv_data({{"t", file}}), ContainsSubstring(message));
}

TEST_CASE("JSON gives tables and matrices") {
  const Data data = json_data(R"({"stops": [
    {"id": 9007199254740993, "note": "[{:\"\\"},
    {"id": 2.0, "skills": ["a", 1], "note": null}],
    "travel": [[0, 1.5], ["inf", 0]]})");
  const DataTable& stops = data.tables[0];
  CHECK(stops.columns == Texts{"id", "note", "skills"});
  CHECK(text(stops.rows[0][0]) == "9007199254740993");
  CHECK(text(stops.rows[1][0]) == "2");
  CHECK(std::get<Texts>(stops.rows[1][2]) == Texts{"a", "1"});
  CHECK(stops.rows[0].size() == 3);
  CHECK(stops.places[1].line == 3);
  CHECK(data.matrices[0].value(0, 1) == 1.5);
  CHECK(std::isinf(data.matrices[0].value(1, 0)));
}

TEST_CASE("a bare JSON array is named by its file") {
  Data data;
  read_json_tables({"day/stops.json", R"([{"x": 1}])"}, data);
  CHECK(data.tables[0].name == "stops");
}

TEST_CASE("damaged JSON gets its line and cause") {
  const auto [file, message] = GENERATE(table<std::string, std::string>({
      {"", "data.json:1:1: not valid JSON"},
      {"{\"t\": [\n{\"x\": 1,}]}", "data.json:2:9: not valid JSON"},
      {"[{\"x\": 1e999}]", "not valid JSON: number overflow"},
      {"{\"t\": [\n{\"x\": 1, \"x\": 2}]}", "data.json:2:1: this object has a key twice"},
      {"{\"t\": 3}", "'t' must be a table"},
      {"{\"t\": [{}, 3]}", "row 2 of table 't' must be an object"},
      {"{\"t\": [{\"x\": {}}]}", "'x' must be a single value"},
      {"{\"m\": [[1, 2],\n[3]]}", "data.json:2:1: row 2 of matrix 'm' must be an array of 2"},
      {"{\"m\": [[1, null]]}", "row 1, column 2 of matrix 'm' must be a number"},
      {std::string(1000, '['), "nested too deeply"},
  }));
  CHECK_THROWS_WITH(json_data(file), ContainsSubstring(message));
}

}  // namespace
}  // namespace seqcp::test
