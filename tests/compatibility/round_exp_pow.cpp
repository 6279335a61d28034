// `round`, `exp` and `pow`, and that models and programs may still use those names for their own ends.

#include <algorithm>
#include <cmath>
#include <seqcp/seqcp.hpp>

#include "tests/catch.hpp"

namespace {

double optimum_of(const seqcp::Model& model) {
  seqcp::SolveOptions options;
  options.exact = true;
  return seqcp::solve(seqcp::instantiate(model.check(), seqcp::Data()), options).evaluation.objective;
}

double optimum_of_text(const std::string& text) {
  seqcp::Model model;
  model.add(text);
  return optimum_of(model);
}

double optimum_of_term(const seqcp::Expr& term) {
  seqcp::Model model;
  model.var("x", {}, "int", 3, 5);
  model.minimize("cost", term);
  return optimum_of(model);
}

namespace own_functions {
seqcp::Expr round(const seqcp::Expr& number) { return number + 10; }
seqcp::Expr pow(const seqcp::Expr& base, const seqcp::Expr& exponent) { return base - exponent; }
template <class Number>
Number exp(Number number) {
  return number * 100;
}

seqcp::Expr all_three(const seqcp::Expr& x) {
  using namespace seqcp;
  using namespace seqcp::words;
  return round(x) + pow(x, 2) + exp(x);
}
}  // namespace own_functions

}  // namespace

TEST_CASE("a model may call round, exp and pow") {
  CHECK(optimum_of_text("var x: int in -3..3\nminimize cost: pow(x, 3) + round(x / 2) + exp(x + 3)") == -28);
  CHECK(optimum_of_text("param n: int = round(2.5)\nminimize cost: sum(pow(2, k) for k in 1..n)") == 14);
  CHECK(optimum_of_text("minimize cost: sum(pow(k, -1) + pow(k - 1, 0.5) for k in -1..2)") == 2.5);
  CHECK(optimum_of_text("var x: int in -2..2\nminimize cost: pow(x, (0.1 + 0.2) * 10)") == -8);
  CHECK(optimum_of_text(R"(table t(k: int = i) for i in 1..3
    matrix m[a in t, b in t] = round(pow(a.k - b.k, 2) * exp(a.k - b.k))
    minimize cost: m[t[3], t[1]])") == 30);
}

TEST_CASE("a model's own round, exp and pow keep their meaning") {
  CHECK(optimum_of_text(R"(let round(x) = floor(x)
    let pow(x, y) = x * y
    let exp(x, y) = x - y
    minimize cost: round(2.9) + pow(2, 5) + exp(7, 3))") == 16);
  CHECK(optimum_of_text(R"(param exp = 2
    table round(pow: int = i) for i in 1..2
    var pow[r in round]: int in r.pow..9
    rule round: all(pow[round] >= exp for round in round)
    minimize exp: sum(pow[exp] for exp in round))") == 4);
}

TEST_CASE("C++ has round, exp and pow for expressions, beside those for numbers and a program's own") {
  using namespace seqcp;
  using namespace seqcp::words;
  const Expr x = name("x");
  CHECK(optimum_of_term(round(x / 2) + pow(x, 2) + pow(2, x) + pow(x, x) + exp(x - 3)) == 47);
  CHECK(optimum_of_term(own_functions::all_three(x)) == 314);

  std::vector<double> numbers{round(2.5) + pow(2, 3) + exp(0) + 0.25};
  std::transform(numbers.begin(), numbers.end(), numbers.begin(), round);
  CHECK(numbers[0] == 12);
}
