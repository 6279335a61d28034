#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "cp/formula/formulas.hpp"

namespace seqcp::compiler {

/// A condition, and the value that it must have.
struct Literal {
  Id formula = 0;
  bool value = true;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
  auto operator<=>(const Literal&) const = default;
};

/// Appends the literals that must all hold for the condition to have this value.
void list_literals(const Formulas& formulas, Id condition, bool value, std::vector<Literal>& literals);

template <class SomeCalculator>
bool all_hold(SomeCalculator& calculator, const std::vector<Literal>& literals) {
  return std::ranges::all_of(
      literals, [&](const Literal& literal) { return calculator.value(literal.formula) == literal.value; });
}

/// The slots of the outer and the inner of two nested loops.
inline constexpr std::array<int, 2> pair_slots{0, 2};

/// The formula with its first slots replaced, but for those of -1.
Id with_slots(Formulas& formulas, Id id, std::array<Id, 3> values);

/// When a rule about two visits is broken, if that depends only on data and on the order of up to two visits a side.
class PairCondition {
 public:
  /// The positions of each side's visits on the route that they share.
  using Positions = std::array<std::array<int, 2>, 2>;

  /// The literals read `pair_slots`, and the rule is broken if all hold. None if they read anything else of the plan.
  static std::optional<PairCondition> of(const Formulas& formulas, int family, const std::vector<Literal>& literals);

  /// Whether the literals on order hold.
  bool broken_at(const Formulas& formulas, const Positions& positions) const;

  std::array<std::vector<Literal>, 2> sides;  // on the data of one side
  std::vector<Literal> joint;                 // on the data of both
  std::vector<Literal> order;
  std::array<std::vector<Id>, 2> visits;  // by side: those whose order is read

 private:
  bool take_visit(const Formulas& formulas, Id visit);
  bool take_order(const Formulas& formulas, int family, Id condition);
  int value_at(const Formulas& formulas, Id id, const Positions& positions) const;
};

}  // namespace seqcp::compiler
