#include "cp/formula/piecewise_calculator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace seqcp::compiler {

namespace {

using Pieces = PiecewiseCalculator::Pieces;

constexpr double without_end = std::numeric_limits<double>::infinity();
constexpr std::size_t most_operands = 3;

/// How a formula depends on the unknown.
enum class Degree : std::uint8_t { steps, linear, other };

bool rounds(Op op) { return op == Op::floor || op == Op::ceil || op == Op::round; }

Degree degree_of(const Formulas& formulas, Id id, Id unknown, std::unordered_map<Id, Degree>& known) {
  const Formula& formula = formulas[id];
  if (id == unknown) return Degree::linear;
  if (!formula.decided) return Degree::steps;
  if (formula.form != Formula::Form::plain || reads_plan(formula)) return Degree::other;
  if (const auto found = known.find(id); found != known.end()) return found->second;
  std::vector<Degree> args;
  for (const Id arg : formula.args) args.push_back(degree_of(formulas, arg, unknown, known));
  Degree& degree = known[id] = args.empty() ? Degree::other : std::ranges::max(args);
  if (!is_aggregate(formula.op) && args.size() > most_operands) degree = Degree::other;
  if (degree != Degree::linear) return degree;
  if (is_comparison(formula.op) || rounds(formula.op)) return degree = Degree::steps;
  switch (formula.op) {
    case Op::negate:
    case Op::add:
    case Op::subtract:
    case Op::abs:
    case Op::least:
    case Op::greatest:
    case Op::sum:
    case Op::minimum:
    case Op::maximum: return degree;
    case Op::choose: return args[0] == Degree::steps ? degree : degree = Degree::other;
    case Op::multiply: return std::ranges::min(args) == Degree::steps ? degree : degree = Degree::other;
    case Op::divide:
    case Op::modulo: return args[1] == Degree::steps ? degree : degree = Degree::other;
    default: return degree = Degree::other;
  }
}

/// Adds a piece, unless it only continues the last one.
void append_piece(Pieces& pieces, LinearPiece piece) {
  constexpr double rounding = 1e-13;
  if (!std::isfinite(piece.value) || !std::isfinite(piece.slope)) piece.slope = 0;
  if (!pieces.empty() && pieces.back().from >= piece.from) pieces.pop_back();
  if (!pieces.empty() && std::abs(pieces.back().slope - piece.slope) <= 1e-15 * std::abs(piece.slope)) {
    const double reached = pieces.back().at(piece.from);
    if (reached == piece.value || (is_absent(reached) && is_absent(piece.value))) return;
    if (piece.slope != 0 && std::abs(reached - piece.value) <= std::min(1e-10, rounding * std::abs(piece.value)))
      return;
  }
  pieces.push_back(piece);
}

double inside(double from, double until) {
  return until < without_end ? (from + until) / 2 : from + 1 + std::abs(from);
}

/// Both pieces begin at one place and are present.
void append_extreme(bool greatest, const LinearPiece& a, const LinearPiece& b, double until, Pieces& result) {
  const auto pick = [&](double from, double to) {
    const double x = inside(from, to);
    const LinearPiece& winner = (a.at(x) > b.at(x)) == greatest ? a : b;
    append_piece(result, {from, winner.at(from), winner.slope});
  };
  const double crossing = a.slope == b.slope ? without_end : a.from + (b.value - a.value) / (a.slope - b.slope);
  const bool crosses = crossing > a.from && crossing < until;
  pick(a.from, crosses ? crossing : until);
  if (crosses) pick(crossing, until);
}

}  // namespace

bool PiecewiseCalculator::can_read(const Formulas& formulas, Id id, Id unknown) {
  std::unordered_map<Id, Degree> known;
  return degree_of(formulas, id, unknown, known) != Degree::other;
}

PiecewiseCalculator::PiecewiseCalculator(const Formulas& formulas, Id unknown, std::size_t most_pieces)
    : formulas_(formulas), unknown_(unknown), most_pieces_(most_pieces), data_(supposing(formulas, NoDecisions())) {}

void PiecewiseCalculator::suppose(double first_slot, double second_slot, double low, double high) {
  data_.slots[0] = first_slot;
  data_.slots[1] = second_slot;
  low_ = low;
  high_ = high;
  overflowed_ = false;
  doubts_.clear();
  ++round_;
}

std::pair<double, double> PiecewiseCalculator::doubt_around(double jump) const {
  std::pair range(jump, jump);
  for (const auto& [low, high] : doubts_) {
    if (low <= jump && jump <= high) range = {std::min(range.first, low), std::max(range.second, high)};
  }
  return range;
}

const Pieces& PiecewiseCalculator::pieces(Id id) {
  Result& result = results_[id];
  if (result.round == round_) return result.pieces;
  result.pieces.clear();
  if (id == unknown_) {
    result.pieces.push_back({low_, low_, 1});
  } else if (!formulas_[id].decided) {
    result.pieces.push_back({low_, data_.value(id), 0});
  } else {
    compute(formulas_[id], result.pieces);
  }
  overflowed_ = overflowed_ || result.pieces.size() > most_pieces_;
  result.round = round_;
  return result.pieces;
}

/// Calls `visit` for each range on which all the functions are linear, with their pieces from its beginning on.
template <class Visit>
void PiecewiseCalculator::overlay(std::span<const Pieces* const> functions, Visit visit) const {
  std::array<std::size_t, most_operands> places{};
  std::array<LinearPiece, most_operands> here;
  for (double from = low_, until = 0;; from = until) {
    until = high_;
    for (std::size_t index = 0; index < functions.size(); ++index) {
      const Pieces& pieces = *functions[index];
      std::size_t& place = places[index];
      while (place + 1 < pieces.size() && pieces[place + 1].from <= from) ++place;
      here[index] = {from, pieces[place].at(from), pieces[place].slope};
      if (place + 1 < pieces.size()) until = std::min(until, pieces[place + 1].from);
    }
    visit(std::span<const LinearPiece>(here.data(), functions.size()), until);
    if (until >= high_) return;
  }
}

void PiecewiseCalculator::compute(const Formula& formula, Pieces& result) {
  if (is_aggregate(formula.op)) {
    result.push_back({low_, empty_aggregate(formula.op), 0});
    for (const Id arg : formula.args) {
      const Pieces& element = pieces(arg);
      spare_.clear();
      accumulate_into(formula.op, result, element, spare_);
      result = spare_;
    }
    return;
  }
  // A branch that is never taken may not be fit to read.
  if (formula.op == Op::choose && pieces(formula.args[0]).size() == 1) {
    const LinearPiece condition = pieces(formula.args[0]).front();
    result = is_absent(condition.value) ? Pieces{condition} : pieces(formula.args[condition.value != 0 ? 1 : 2]);
    return;
  }
  std::array<const Pieces*, most_operands> args{};
  for (std::size_t index = 0; index < formula.args.size(); ++index) args[index] = &pieces(formula.args[index]);
  overlay(std::span(args).first(formula.args.size()),
          [&](std::span<const LinearPiece> here, double until) { apply(formula, here, until, result); });
}

Pieces PiecewiseCalculator::accumulated(Op op, const Pieces& total, const Pieces& element) {
  Pieces result;
  accumulate_into(op, total, element, result);
  return result;
}

void PiecewiseCalculator::accumulate_into(Op op, const Pieces& total, const Pieces& element, Pieces& result) const {
  overlay(std::array{&total, &element}, [&](std::span<const LinearPiece> here, double until) {
    const LinearPiece& a = here[0];
    const LinearPiece& b = here[1];
    if (is_absent(b.value)) {
      append_piece(result, a);
    } else if (op != Op::minimum && op != Op::maximum) {
      append_piece(result, {a.from, accumulate(op, a.value, b.value), a.slope + b.slope});
    } else if (is_absent(a.value)) {
      append_piece(result, b);
    } else {
      append_extreme(op == Op::maximum, a, b, until, result);
    }
  });
}

void PiecewiseCalculator::apply(const Formula& formula, std::span<const LinearPiece> args, double until,
                                Pieces& result) {
  const LinearPiece& a = args.front();
  const LinearPiece& b = args.back();
  const double from = a.from;
  if (formula.op == Op::choose) return append_piece(result, is_absent(a.value) ? a : args[a.value != 0 ? 1 : 2]);
  if (formula.op == Op::logical_and || formula.op == Op::logical_or) {
    const double decisive = formula.op == Op::logical_or ? 1 : 0;
    return append_piece(result, a.value != decisive && (b.value == decisive || is_absent(b.value)) ? b : a);
  }
  if (std::ranges::any_of(args, [](const LinearPiece& arg) { return is_absent(arg.value); }))
    return append_piece(result, {from, absent, 0});
  switch (formula.op) {
    case Op::negate: return append_piece(result, {from, -a.value, -a.slope});
    case Op::add: return append_piece(result, {from, a.value + b.value, a.slope + b.slope});
    case Op::subtract: return append_piece(result, {from, a.value - b.value, a.slope - b.slope});
    case Op::abs: return append_extreme(true, a, {from, -a.value, -a.slope}, until, result);
    case Op::least:
    case Op::greatest: return append_extreme(formula.op == Op::greatest, a, b, until, result);
    case Op::divide: return append_piece(result, {from, b.value == 0 ? absent : a.value / b.value, a.slope / b.value});
    case Op::multiply:
      if (std::isinf(a.value) || std::isinf(b.value)) break;
      return append_piece(result, {from, a.value * b.value, a.slope * b.value + a.value * b.slope});
    default: break;
  }
  apply_steps(formula, args, until, result);
}

/// For an operation that is constant between some turns of its argument, or else, as `modulo`, has its slope.
void PiecewiseCalculator::apply_steps(const Formula& formula, std::span<const LinearPiece> args, double until,
                                      Pieces& result) {
  const LinearPiece& a = args.front();
  const LinearPiece& b = args.back();
  const bool is_modulo = formula.op == Op::modulo;
  const LinearPiece driver = is_comparison(formula.op) ? LinearPiece{a.from, a.value - b.value, a.slope - b.slope}
                             : a.slope != 0            ? a
                                                       : b;
  turns_.assign(1, a.from);
  const auto turn_near = [&](double level) {
    const auto reaching = [&](double shift) { return driver.from + (level + shift - driver.value) / driver.slope; };
    for (const double shift : {-tolerance, 0.0, tolerance}) {
      if (const double x = reaching(shift); x > driver.from && x < until) {
        turns_.push_back(x);
        if (shift != 0) doubts_.emplace_back(std::minmax({reaching(shift / 32), reaching(2.5 * shift)}));
      }
    }
  };
  const double period = is_modulo ? std::abs(b.value) : formula.op == Op::round ? 0.5 : rounds(formula.op) ? 1 : 0;
  if (driver.slope != 0 && period > 0 && period < without_end) {
    const double first = std::floor(std::min(driver.value, driver.at(until)) / period);
    const double count = std::ceil(std::max(driver.value, driver.at(until)) / period) - first;
    overflowed_ = overflowed_ || !(count <= static_cast<double>(most_pieces_));
    for (int step = 0; !overflowed_ && step <= count; ++step) turn_near((first + step) * period);
  } else if (driver.slope != 0) {
    turn_near(0);
  }
  std::ranges::sort(turns_);
  for (std::size_t index = 0; index < turns_.size(); ++index) {
    const double from = turns_[index];
    const double x = inside(from, index + 1 < turns_.size() ? turns_[index + 1] : until);
    std::array<double, most_operands> values{};
    for (std::size_t arg = 0; arg < args.size(); ++arg) values[arg] = args[arg].at(x);
    const double slope = is_modulo ? a.slope : 0;
    append_piece(result,
                 {from, formulas_.apply(formula, std::span(values).first(args.size())) - slope * (x - from), slope});
  }
}

}  // namespace seqcp::compiler
