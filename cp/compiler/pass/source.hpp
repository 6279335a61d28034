#pragma once

#include <optional>

#include "cp/formula/formulas.hpp"

namespace seqcp::compiler {

/// The two ends of a leg, which are also the slots that hold their visits.
inline constexpr int at_from = 0;
inline constexpr int at_to = 1;

/// Something that the pass knows at a node, or of a whole route.
struct Source {
  enum class Kind : std::uint8_t {
    // Carried along the route. Formulas read them at the start of a leg.
    quantity,   // the model's quantity `index`
    position,   //
    load,       // load `index`, where it is a sum of steps
    extreme,    // the least or greatest element so far of the route's loop `index`
    last_time,  // the time at the node, for the leg that leaves it
    departure,  // the time at the route's start
    // Given at each node.
    choice,      // variable `index`
    given_load,  // load `index`, as `Capacity` has it
    time,        // never computed: rules that read it become windows and delays
    leg,         // a part of the formulas that reads nothing carried, kept for the leg into the node
    // The bounds that the rest of the route puts on the carried source whose code is `index`.
    low,
    high,
    // Of a whole route.
    total,  // of its sum `index`
    used,
    start_time,
    end_time,
    invariant,  // part `index` of a formula, which is the same on every leg
  };
  static constexpr int kinds = 32;

  Kind kind = Kind::quantity;
  int index = 0;

  int code() const { return index * kinds + static_cast<int>(kind); }
  static Source of_code(int code) { return {static_cast<Kind>(code % kinds), code / kinds}; }
  bool is_carried() const { return kind <= Kind::departure; }
  Source bound(bool upper) const { return {upper ? Kind::high : Kind::low, code()}; }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
  auto operator<=>(const Source&) const = default;
};

/// Formulas read a source as a quantity that no model declares.
inline Id read_source(Formulas& formulas, Source source, int side) {
  return formulas.make(Op::quantity, {formulas.make(Op::bound, {}, side)}, -2 - source.code());
}

inline std::optional<Source> source_of(const Formula& formula) {
  return formula.op == Op::quantity && formula.ref < -1 ? std::optional(Source::of_code(-2 - formula.ref))
                                                        : std::nullopt;
}

}  // namespace seqcp::compiler
