#include <algorithm>

#include "tests/catch.hpp"
#include "tests/models/routing/darp_instance.hpp"

namespace seqcp::test {
namespace {

using Rows = std::vector<std::vector<Cell>>;

Data read(const std::string& text) { return load_data({Scratch().write("case.txt", text)}); }

const Rows& rows_of(const Data& data, const std::string& name) {
  const auto table =
      std::find_if(data.tables.begin(), data.tables.end(), [&](const auto& t) { return t.name == name; });
  REQUIRE(table != data.tables.end());
  return table->rows;
}

void check_reads_as_plain_file(const std::string& text) {
  const Data plain = read(two_requests);
  const Data odd = read(text);
  for (const char* name : {"stops", "requests", "vehicles"}) CHECK((rows_of(odd, name) == rows_of(plain, name)));
}

void check_refused(const std::string& from, const std::string& to, const std::string& message) {
  CHECK_THROWS_WITH(read(replaced(two_requests, from, to)), ContainsSubstring(message));
}

TEST_CASE("a Cordeau file gives stops, requests and vehicles under its own numbers") {
  using namespace std::string_literals;
  const Data data = read(two_requests);
  CHECK(rows_of(data, "stops").size() == 5);
  CHECK((rows_of(data, "stops")[3] == std::vector<Cell>{"3"s, 3.0, 0.0, 1.0, -1.0, 0.0, 100.0}));
  CHECK((rows_of(data, "requests") == Rows{{"1"s, "1"s, "3"s, 1.0, 2.0}, {"2"s, "2"s, "4"s, 1.0, 2.0}}));
  CHECK((rows_of(data, "vehicles") == Rows{{"1"s, "0"s, "0"s, 2.0, 100.0}, {"2"s, "0"s, "0"s, 2.0, 100.0}}));
}

TEST_CASE("Cordeau distances are not rounded") {
  CHECK(darp_on_text(replaced(two_requests, "1 1 0", "1 1 1")).matrices[0](0, 1) == Approx(std::sqrt(2.0)));
}

TEST_CASE("the oddities of real Cordeau files change nothing") {
  SECTION("the header counts stops") { check_reads_as_plain_file(replaced(two_requests, "2 2 100", "2 4 100")); }
  SECTION("no final newline") { check_reads_as_plain_file(two_requests.substr(0, two_requests.size() - 1)); }
  SECTION("blank lines and a byte order mark") { check_reads_as_plain_file("\xEF\xBB\xBF\n" + two_requests + " \n\n"); }
  SECTION("tabs and carriage returns") {
    std::string text;
    for (const char c : two_requests) text += c == ' ' ? "\t " : c == '\n' ? "\r\n" : std::string(1, c);
    check_reads_as_plain_file(text);
  }
}

TEST_CASE("routes end at a Cordeau file's last depot if it has one") {
  const Instance instance = darp_on_text(two_requests + "5 9 0 0 0 0 50\n");
  const Table& stops = instance.tables[0];
  CHECK(stops.ids[stops.row_of(instance.families[0].starts[1])] == "0");
  CHECK(stops.ids[stops.row_of(instance.families[0].ends[1])] == "5");
  CHECK(instance.tables[1].rows() == 2);
}

TEST_CASE("a damaged Cordeau file is refused with its line and cause") {
  check_refused("2 2 0 1 1", "2 2 O 1 1", "case.txt:4:5: y must be a number, not 'O'");
  check_refused("2 2 0 1 1", "2 nan 0 1 1", "case.txt:4:3: x must be a number");
  check_refused("2 2 0 1 1", "2 2 1 1", "case.txt:4:11: expected 7 fields");
  check_refused("2 2 0 1 1 0 100\n", "", "case.txt:4:1: expected node 2, but found node 3");
  check_refused("4 4 0 1 -1 0 100\n", "", "case.txt:5:1: the file ends after 4 nodes");
  check_refused("2 2 100", "2 6 100", "case.txt:6:1: the file ends after 5 nodes");
  check_refused("3 3 0 1 -1", "3 3 0 1 -2", "case.txt:5:9: node 3 drops what node 1 picks up");
  check_refused("1 1 0 1 1", "1 1 0 1 1.5", "case.txt:3:9: the load must be an integer");
  check_refused("1 1 0 1 1", "1 1 0 -1 1", "case.txt:3:7: the service time must not be negative");
  check_refused("1 1 0 1 1 0", "1 1 0 1 1 200", "case.txt:3:15: the window closes at 100 but opens at 200");
  check_refused("2 2 100", "0 2 100", "case.txt:1:1: the number of vehicles must be from 1");
  check_refused("2 2 100", "2 2 1OO", "case.txt:1:5: the longest duration must be a number");
  check_refused("2 2 100 2 2", "2 2 100 2", "case.txt:1:9: expected 5 fields");
  CHECK_THROWS_WITH(read("2 2 100 2 2\n"), ContainsSubstring("the file ends after 0 nodes"));
}

}  // namespace
}  // namespace seqcp::test
