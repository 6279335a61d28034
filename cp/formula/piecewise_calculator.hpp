#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "cp/formula/calculator.hpp"

namespace seqcp::compiler {

/// A part of a function of one number. It lasts until the next one begins, where the function may jump.
struct LinearPiece {
  double from = 0;
  double value = 0;  // at `from`; it may be absent or infinite, and the slope is then 0
  double slope = 0;

  double at(double x) const { return slope == 0 ? value : value + slope * (x - from); }
};

/// Gives a formula of data and of one unknown as a piecewise-linear function of the unknown.
class PiecewiseCalculator {
 public:
  using Pieces = std::vector<LinearPiece>;

  /// Whether the formula is such a function, whatever the data.
  static bool can_read(const Formulas& formulas, Id id, Id unknown);

  PiecewiseCalculator(const Formulas& formulas, Id unknown, std::size_t most_pieces);

  /// Binds the slots 0 and 1, and gives the unknown its range, whose low end is finite.
  void suppose(double first_slot, double second_slot, double low, double high);
  /// Valid until the next `suppose`.
  const Pieces& pieces(Id id);
  /// Piece by piece, as the aggregate `op` would.
  Pieces accumulated(Op op, const Pieces& total, const Pieces& element);
  /// Whether some part has had too many pieces since `suppose`. The results are then wrong.
  bool overflowed() const { return overflowed_; }
  /// Around a jump, the range in which a comparison owes its outcome to the tolerance, or nearly so. A value that
  /// equals the threshold lies just outside it.
  std::pair<double, double> doubt_around(double jump) const;

 private:
  struct NoDecisions {
    double operator()(const Formula& /*decision*/, double /*a*/, double /*b*/) const { return absent; }
  };
  struct Result {
    Pieces pieces;
    std::uint64_t round = 0;
  };

  void compute(const Formula& formula, Pieces& result);
  template <class Visit>
  void overlay(std::span<const Pieces* const> functions, Visit visit) const;
  void accumulate_into(Op op, const Pieces& total, const Pieces& element, Pieces& result) const;
  void apply(const Formula& formula, std::span<const LinearPiece> args, double until, Pieces& result);
  void apply_steps(const Formula& formula, std::span<const LinearPiece> args, double until, Pieces& result);

  const Formulas& formulas_;
  Id unknown_;
  std::size_t most_pieces_;
  Calculator<Supposed<NoDecisions>> data_;
  std::unordered_map<Id, Result> results_;
  Pieces spare_;
  std::vector<double> turns_;
  std::vector<std::pair<double, double>> doubts_;
  std::uint64_t round_ = 0;
  double low_ = 0;
  double high_ = 0;
  bool overflowed_ = false;
};

}  // namespace seqcp::compiler
