#include "cp/model/operators.hpp"

#include <vector>

#include "cp/evaluator/arithmetic.hpp"
#include "cp/formula/range.hpp"
#include "propagators/core/random.hpp"
#include "tests/catch.hpp"

namespace seqcp::test {
namespace {

double draw_operand(Random& random) {
  constexpr double endless = std::numeric_limits<double>::infinity();
  if (random.chance(0.7)) return random.between(-16, 16) / 4.0;
  const double magnitude =
      random.pick(std::vector{0.0, 1e-300, 0.4999, 0.4999999, 1.0, 801.0, 0x1p52 + 1, 1e300, endless});
  return random.chance(0.5) ? magnitude : -magnitude;
}

TEST_CASE("each scalar operator's row has the evaluator's value") {
  Random random(1);
  for (const Operator& row : operator_table::rows) {
    REQUIRE(is_scalar(row.op) == (row.value != nullptr));
    for (int trial = 0; is_scalar(row.op) && trial < 5000; ++trial) {
      const double a = draw_operand(random);
      const double b = draw_operand(random);
      const double expected = row.arity == 1 ? evaluator::apply(row.op, a) : evaluator::apply(row.op, a, b);
      const double value = row.value(a, b);
      CAPTURE(row.name, a, b, value, expected);
      REQUIRE((value == expected || (is_absent(value) && is_absent(expected))));
      if (is_function(row.op) && row.absence == Absence::strict) REQUIRE(!is_absent(value));
      if (row.result == Operator::Result::integer) REQUIRE(value == std::floor(value));
    }
  }
}

TEST_CASE("each function's range holds every value that the evaluator gives within it") {
  Random random(1);
  const auto range_around = [&](double value) {
    const auto end = [&] { return random.chance(0.4) ? value : draw_operand(random); };
    return Range::hull({value, end(), end()});
  };
  for (const Operator& row : operator_table::rows) {
    for (int trial = 0; is_function(row.op) && trial < 50000; ++trial) {
      const double a = draw_operand(random);
      const double b = draw_operand(random);
      const Range left = range_around(a);
      const Range right = range_around(b);
      const Range range = compiler::apply(row.op, left, right);
      const double value = row.arity == 1 ? evaluator::apply(row.op, a) : evaluator::apply(row.op, a, b);
      CAPTURE(row.name, a, b, value, left.low, left.high, right.low, right.high, range.low, range.high);
      REQUIRE((is_absent(value) ? range.maybe_absent : range.low <= value && value <= range.high));
    }
  }
}

TEST_CASE("the range of an integer power is tight across zero") {
  const Range square = function_range(Op::pow, {-3, 2, false}, Range::of(2));
  CHECK((square.low == 0 && square.high == 9 && !square.maybe_absent));
  const Range cube = function_range(Op::pow, {-3, 2, false}, Range::of(3));
  CHECK((cube.low == -27 && cube.high == 8 && !cube.maybe_absent));
}

}  // namespace
}  // namespace seqcp::test
