#include <fmt/format.h>

#include "cp/data/bind/instantiate.hpp"
#include "cp/model/format_value.hpp"
#include "models/formats/benchmark.hpp"
#include "models/load.hpp"
#include "tests/catch.hpp"
#include "tests/files.hpp"

namespace seqcp::test::project {
namespace {

const std::string psplib = R"(****************************************
file with basedata            : own.bas
initial value random generator: 1
****************************************
projects                      :  1
jobs (incl. supersource/sink ):  4
horizon                       :  5
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  0   N
  - doubly constrained        :  0   D
****************************************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      2      0        3       26        3
****************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          0
   4        1          0
****************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
----------------------------------------
  1      1     0       0    0
  2      1     2       4    0
  3      1     3       1    6
  4      1     0       0    0
****************************************
RESOURCEAVAILABILITIES:
  R 1  R 2
    5    7
****************************************
)";

/// The same project, with tabs, blank lines, CRLF and a wrapped list.
const std::string patterson = "4\t2\r\n\r\n5\t7\r\n\r\n0 0 0 2 2\r\n3\r\n2 4 0 1 4\r\n3 1 6 0\r\n0 0 0 0\r\n";

/// Its second line has the seven fields of a depot in Cordeau's files.
const std::string progen =
    "2\t2\t0\t0\r\n"
    "0\t1\t2\t1\t2\t[0]\t[0]\r\n1\t1\t1\t3\t[2]\r\n2\t1\t2\t1\t3\t[-4]\t[3]\r\n3\t1\t0\r\n"
    "0\t1\t0\t0\t0\r\n1\t1\t2\t4\t0\r\n2\t1\t3\t1\t6\r\n3\t1\t0\t0\t0\r\n"
    "5\t7\r\n";

Instance read(const std::string& model, const std::string& text) {
  const auto program = load_model(model).check();
  const Data data = load_data({Scratch().write("case.txt", text)}, {.distances = {}, .program = program.get()});
  std::vector<std::string> warnings;
  Instance instance = instantiate(program, data, &warnings);
  CHECK(warnings.empty());
  return instance;
}

/// A line a table, with `id:cell,cell` for each row.
std::string tables_of(const Instance& instance) {
  std::string text;
  for (std::size_t index = 0; index < instance.tables.size(); ++index) {
    const TableDeclaration& declaration = instance.program->tables[index];
    const Table& table = instance.tables[index];
    text += declaration.name;
    for (int row = 0; row < table.rows(); ++row) {
      text += " " + table.ids[row];
      for (int column = 0; column < std::ssize(table.columns); ++column) {
        text += column == 0 ? ':' : ',';
        text += format_value(instance, declaration.columns[column].type, table.cell(column, row));
      }
    }
    text += '\n';
  }
  return text;
}

void expect_refusal(const std::string& text, const std::string& from, const std::string& to, const std::string& cause) {
  CAPTURE(from, to);
  CHECK_THROWS_WITH(read(text == progen ? "rcpsp-max" : "rcpsp", replaced(text, from, to)), ContainsSubstring(cause));
}

TEST_CASE("PSPLIB and Patterson files give the tables of rcpsp", "[project]") {
  CHECK(tables_of(read("rcpsp", GENERATE(psplib, patterson))) ==
        "activities 1:0 2:2 3:3 4:0\nresources 1:5 2:7\ndemands 1:2,1,4 2:3,1,1 3:3,2,6\n"
        "precedences 1:1,2 2:1,3 3:2,4\n");
}

TEST_CASE("a ProGen/max file gives lags, and only to a model that has them", "[project]") {
  CHECK(tables_of(read("rcpsp-max", progen)) ==
        "activities 0:0,0,false 1:2,inf,false 2:3,inf,false 3:0,inf,true\nresources 1:5 2:7\n"
        "demands 1:1,1,4 2:2,1,1 3:2,2,6\nprecedences\nlags 1:0,1,0 2:0,2,0 3:1,3,2 4:2,1,-4 5:2,3,3\n");
  CHECK_THROWS_WITH(read("rcpsp", progen), ContainsSubstring("use the model rcpsp-max"));
}

TEST_CASE("a PSPLIB file that is damaged or of another problem is refused", "[project]") {
  expect_refusal(psplib, "0   N", "2   N", "case.txt:10:34: the file has non-renewable resources");
  expect_refusal(psplib, "0   D", "1   D", "doubly constrained resources");
  expect_refusal(psplib, "2        1  ", "2        3  ", "case.txt:20:13: activity 2 has 3 modes");
  expect_refusal(psplib, ":  1\njobs", ":  2\njobs", "one project");
  expect_refusal(psplib, "2      0  ", "2      4  ", "release date must be 0");
  expect_refusal(psplib, "):  4", "):  5", "PRECEDENCE RELATIONS has 4 lines of numbers, but needs 5");
  expect_refusal(psplib, "):  4", "):", "needs a number");
  expect_refusal(psplib, "2   3\n", "2\n", "with 2 successors the line needs 5 fields");
  expect_refusal(psplib, "2   3\n", "2   5\n", "there is no activity 5");
  expect_refusal(psplib, "2   3\n", "2   1\n", "cannot follow itself");
  expect_refusal(psplib, "3      1     3", "2      1     3", "expected activity 3, not 2");
  expect_refusal(psplib, "1    6", "1", "and 2 demands, but the line has 4 fields");
  expect_refusal(psplib, "1    6", "1   -6", "a demand must not be negative");
  expect_refusal(psplib, "5    7", "5", "expected 2 capacities");
}

TEST_CASE("a damaged Patterson file is refused", "[project]") {
  expect_refusal(patterson, "4\t2", "5\t2", "the file ends before the duration of activity 5");
  expect_refusal(patterson, "0 0 0 0\r\n", "0 0 0 0 9\r\n", "case.txt:9:9: the file goes on after its 4 activities");
  expect_refusal(patterson, "2 4 0", "2.5 4 0", "a duration must be an integer");
  expect_refusal(patterson, "1 4\r", "1 0\r", "there is no activity 0");
}

TEST_CASE("a ProGen/max file that is damaged or of another problem is refused", "[project]") {
  expect_refusal(progen, "2\t2\t0", "2\t2\t1", "non-renewable resources");
  expect_refusal(progen, "1\t1\t1\t3", "1\t2\t1\t3", "activity 1 has 2 modes");
  expect_refusal(progen, "[-4]", "-4", "case.txt:4:11: expected a lag in square brackets");
  expect_refusal(progen, "[-4]", "[x]", "a lag must be a number");
  expect_refusal(progen, "\t[-4]", "", "needs 7 fields");
  expect_refusal(progen, "5\t7\r\n", "5\t7\r\n1\r\n", "need 10 lines, but the file has 11");
  expect_refusal(progen, "3\t1\t0\t0\t0", "3\t1\t1\t0\t0", "its duration must be 0");
}

TEST_CASE("a project file that is cut short is refused", "[project]") {
  const std::string text = GENERATE(psplib, patterson, progen);
  for (std::size_t size = 0; size < text.find_last_of("0123456789"); ++size) {
    const Source source{"case.txt", text.substr(0, size)};
    CAPTURE(source.text);
    Data data;
    if (const BenchmarkFormat* format = recognise_benchmark(source))
      CHECK_THROWS_AS(format->read(source, {}, data), Error);
  }
}

TEST_CASE("every public project file is read", "[project][instances]") {
  const auto folder = public_instances("rcpsp");
  if (!folder) return;
  for (const auto& file : std::filesystem::recursive_directory_iterator(*folder)) {
    if (!file.is_regular_file() || file.path().parent_path() == *folder) continue;
    CAPTURE(file.path());
    const bool has_lags = file.path().parent_path().filename().string().starts_with("max");
    CHECK(load_data({file.path()}).tables.size() == (has_lags ? 5 : 4));
  }
}

}  // namespace
}  // namespace seqcp::test::project
