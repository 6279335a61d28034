#include <fmt/format.h>

#include <numeric>
#include <random>

#include "cp/data/bind/assignment_problem.hpp"
#include "cp/data/bind/data_terms.hpp"
#include "cp/evaluator/interpreter.hpp"
#include "tests/cp/data/fixture.hpp"
#include "tests/files.hpp"

namespace seqcp::test {
namespace {

constexpr int many_stops = 450;
const std::string numbered_stops = fmt::format("table s(n: int = k) for k in 1..{}\n", many_stops);

double made_up_leg(int from, int to) { return from == to ? 0 : (7 * from + 3 * to) % 1000 + 0.125; }

/// Too large to be split into cells.
Instance on_large_csv(const std::string& text) {
  Data data;
  read_csv({"d.csv", text}, "d", data, {{"from", "to", "value"}, true});
  REQUIRE(data.tables[0].unsplit_rows);
  return bound(numbered_stops + "matrix d[s, s]\noutput most: max(d[a, a] for a in s)", data);
}

std::string square_text(bool labelled, const char* cell_format = "{:.4f}") {
  std::string text;
  for (int to = 0; labelled && to < many_stops; ++to)
    text += fmt::format(";{}{}", to + 1, to + 1 < many_stops ? "" : "\n");
  for (int from = 0; from < many_stops; ++from) {
    if (labelled) text += fmt::format("{};", from + 1);
    for (int to = 0; to < many_stops; ++to)
      text += fmt::format(fmt::runtime(cell_format), made_up_leg(from, to)) + (to + 1 < many_stops ? ";" : "\n");
  }
  return text;
}

int wrong_legs(const std::function<double(int, int)>& matrix, int size) {
  int wrong = 0;
  for (int from = 0; from < size; ++from) {
    for (int to = 0; to < size; ++to) wrong += matrix(from, to) != made_up_leg(from, to) ? 1 : 0;
  }
  return wrong;
}

TEST_CASE("a large CSV matrix is read in place, in each of its forms") {
  std::string commas = square_text(true, "{:.3f}");
  std::ranges::replace(commas, '.', ',');
  std::string pairs = "to,from,value\n";
  for (int from = 0; from < many_stops; ++from) {
    for (int to = 0; to < many_stops; ++to) pairs += fmt::format("{},{},{}\n", to + 1, from + 1, made_up_leg(from, to));
  }
  for (const std::string& text : {square_text(false), square_text(true, " \"{:e}\" "), commas, pairs})
    CHECK(wrong_legs(on_large_csv(text).matrices[0], many_stops) == 0);
}

TEST_CASE("a mistake in a large CSV matrix has its line") {
  const std::string text = square_text(true);
  const std::string cell = "\n3;14.1250;";
  CHECK_THROWS_WITH(on_large_csv(replaced(text, cell, "\n3;far;")),
                    ContainsSubstring("d.csv:4: matrix 'd', row '3', column '1'"));
  CHECK_THROWS_WITH(on_large_csv(replaced(text, cell, "\n3;")), ContainsSubstring("d.csv:4: expected 451 cells"));
  CHECK_THROWS_WITH(on_large_csv(replaced(text, cell, "\n3;;")), ContainsSubstring("no value from '3' to '1'"));
}

TEST_CASE("long rows of a JSON matrix keep their values and the places of mistakes") {
  constexpr int size = 40;
  std::string text = "{\"d\": [";
  for (int from = 0; from < size; ++from) {
    for (int to = 0; to < size; ++to)
      text += fmt::format("{}{}", to == 0 ? "\n[" : to == 20 ? ",\n" : ", ", made_up_leg(from, to));
    text += from + 1 < size ? "]," : "]]\n}";
  }
  CHECK(wrong_legs(json_data(text).matrices[0].value, size) == 0);
  const auto first_cell = [&](const std::string& cell) {
    return json_data(replaced(text, "[14.125,", "[" + cell + ",")).matrices[0].value(2, 0);
  };
  CHECK(first_cell("-1.5e2") == -150);
  CHECK(first_cell("0.30000000000000004") == 0.1 + 0.2);
  CHECK(first_cell("\"2.5\"") == 2.5);
  CHECK(std::isinf(first_cell("\"inf\"")));
  CHECK_THROWS_WITH(first_cell("null"), ContainsSubstring("data.json:6:1: row 3, column 1"));
  CHECK_THROWS_WITH(first_cell("1, 2"), ContainsSubstring("data.json:6:1: row 3 of matrix 'd' must be an array of 40"));
  for (const char* bad : {"01", "1.", ".5", "1e", "+1"})
    CHECK_THROWS_WITH(first_cell(bad), ContainsSubstring("data.json:6:") && ContainsSubstring("not valid JSON"));
  CHECK_THROWS_WITH(json_data(replaced(text, "\n}", "\n,}")), ContainsSubstring("data.json:82:2: not valid JSON"));
}

std::string random_pair_formula(std::mt19937& random, int depth) {
  constexpr std::array leaves{"a.x", "b.x", "a.y", "b.y", "m[a, b]", "m[b, a]", "m[a.next, b]", "2", "0", "0.5"};
  constexpr std::array forms{"({0} + {1})",
                             "({0} - {1})",
                             "({0} * {1})",
                             "({0} * {0})",
                             "({0} / {1})",
                             "({0} % {1})",
                             "min({0}, {1})",
                             "max({0}, {1})",
                             "abs({0})",
                             "(-{0})",
                             "floor({0})",
                             "ceil({0})",
                             "sqrt({0})",
                             "round({0})",
                             "exp({0})",
                             "pow({0}, {1})",
                             "(if {0} < {1} then {2} else 1)",
                             "(if {0} <= {1} or {2} == 0 then 1 else {2})",
                             "(if not ({0} != {1}) and {2} > 0 then {0} else 3)"};
  if (depth == 0) return leaves[random() % leaves.size()];
  std::array<std::string, 3> parts;
  for (std::string& part : parts) part = random_pair_formula(random, static_cast<int>(random() % depth));
  return fmt::format(fmt::runtime(forms[random() % forms.size()]), parts[0], parts[1], parts[2]);
}

TEST_CASE("a formula read in batches agrees with the interpreter, and stays within its bounds") {
  Data data = csv_data({{"s", "id,x,y,next\np,0,1.5,q\nq,-2,inf,\nr,3,0.25,p\n"}, {"m", "0,4,inf\n1,0,2.5\n7,3,0\n"}});
  const std::vector<int> rows{0, 1, 2};
  const auto same = [](double a, double b) { return a == b || (is_absent(a) && is_absent(b)); };
  std::mt19937 random(1);
  for (int round = 0; round < 1000; ++round) {
    const std::string formula = random_pair_formula(random, 4);
    CAPTURE(formula);
    const Instance instance =
        bound("table s(x: real, y: real, next: s = none)\nmatrix m[s, s]\nmatrix f[a in s, b in s] = " + formula, data);
    const MatrixDeclaration& matrix = instance.program->matrices[1];
    const pairs::Values values =
        binding::for_all_pairs(instance, matrix.args[0], {matrix.from_slot, 0}, {matrix.to_slot, 0});
    REQUIRE(values);
    const PairValues::Bounds bounds = values->bounds();
    evaluator::Interpreter interpreter(instance);
    for (const int from : rows) {
      for (const int to : rows) {
        interpreter.set_slot(matrix.from_slot, from);
        interpreter.set_slot(matrix.to_slot, to);
        const double right = interpreter.value(matrix.args[0]);
        std::array<double, 3> row{};
        std::array<double, 3> column{};
        values->read({from, true, rows}, row.data());
        values->read({to, false, rows}, column.data());
        REQUIRE((same(values->at(from, to), right) && same(row[to], right) && same(column[from], right)));
        REQUIRE((!bounds.known() || (bounds.low <= right && right <= bounds.high)));
      }
    }
  }
}

TEST_CASE("a few listed pairs leave a large formula on demand") {
  const Instance instance = bound(R"(table s(n: int = k) for k in 1..20000
    matrix d[a in s, b in s] = sqrt((a.n - b.n) * (a.n - b.n)))",
                                  csv_data({{"d", "from,to,value\n2,5,inf\n"}}));
  const pairs::Values values = pairs::of_matrix(instance, 0);
  CHECK(!values->is_opaque());
  CHECK(values->bounds().low == 0);
  std::array<double, 2> legs{};
  values->read({4, false, std::vector{1, 2}}, legs.data());
  CHECK(legs == std::array{std::numeric_limits<double>::infinity(), 2.0});
  CHECK(instance.matrices[0](4, 1) == 3);
}

TEST_CASE("a requirement on all pairs finds the one that breaks it") {
  const std::string model = numbered_stops + "require apart[a in s, b in s]: a.n * 1000 + b.n != 300007 else \"clash\"";
  CHECK_THROWS_WITH(bound(model), ContainsSubstring("row '300': clash") && ContainsSubstring("b = 7"));
}

TEST_CASE("the cheapest assignment is as cheap as the best permutation") {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    const int size = 1 + round % 6;
    std::vector<double> costs(36);
    for (double& cost : costs) cost = static_cast<double>(random() % 8);
    const auto total = [&](const std::vector<int>& columns) {
      double sum = 0;
      for (int row = 0; row < size; ++row) sum += costs[6 * row + columns[row]];
      return sum;
    };
    const std::vector<int> found =
        binding::cheapest_assignment(size, [&](int row, int column) { return costs[6 * row + column]; });
    std::vector<int> columns(size);
    std::iota(columns.begin(), columns.end(), 0);
    REQUIRE(std::ranges::is_permutation(found, columns));
    double least = total(columns);
    while (std::ranges::next_permutation(columns).found) least = std::min(least, total(columns));
    CHECK(total(found) == least);
  }
}

}  // namespace
}  // namespace seqcp::test
