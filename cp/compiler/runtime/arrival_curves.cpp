#include "cp/compiler/runtime/arrival_curves.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "cp/formula/support.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

/// A jump becomes a ramp on its lower side, so that no arrival is too early, or in time only thanks to the tolerance.
void join_pieces(const PiecewiseCalculator::Pieces& pieces, const PiecewiseCalculator& calculator,
                 std::vector<Knot>& knots) {
  constexpr double narrowest_ramp = tolerance / 8;
  constexpr double rounding = 1e-9;
  for (const LinearPiece& piece : pieces) {
    const Knot knot{piece.from, std::min(piece.value, Curve::never), piece.slope};
    const double jump = knots.empty() ? 0 : knot.y - Curve::on_piece(knots.back(), knot.x);
    const bool continuous = std::abs(jump) <= rounding + 1e-15 * std::abs(knot.y);
    if (knots.empty() || (continuous && knot.x > knots.back().x)) {
      knots.push_back(knot);
      continue;
    }
    const double width = std::max(narrowest_ramp, 4e-16 * std::abs(knot.x));
    const auto [low, high] = calculator.doubt_around(knot.x);
    const double first = jump > 0 ? std::min(low, knot.x - 2 * width) : std::max(high - width, knot.x + width);
    if (first > knots.back().x) knots.push_back({first, Curve::on_piece(knots.back(), first)});
    const double x = knots.back().x + width;
    const Knot last{x, Curve::on_piece(knot, x), knot.slope};
    knots.back().slope = (last.y - knots.back().y) / (last.x - knots.back().x);
    knots.push_back(last);
  }
}

double correlation(std::span<const double> first, std::span<const double> second) {
  const auto covariance = [](std::span<const double> a, std::span<const double> b) {
    double sum_a = 0;
    double sum_b = 0;
    double products = 0;
    for (std::size_t index = 0; index < a.size(); ++index) {
      sum_a += a[index];
      sum_b += b[index];
      products += a[index] * b[index];
    }
    return static_cast<double>(a.size()) * products - sum_a * sum_b;
  };
  const double spread = covariance(first, first) * covariance(second, second);
  return spread > 0 ? covariance(first, second) / std::sqrt(spread) : 0;
}

}  // namespace

ArrivalCurves::ArrivalCurves(const Formulas& formulas, const NodeMap& node_map, const Timetable& table)
    : formulas_(formulas), node_map_(node_map), table_(table) {
  for (int route = 0; route < node_map.routes(); ++route)
    horizon_ = std::max(horizon_, table.windows[node_map.end(route)].high);
  for (int node = 0; node < node_map.nodes(); ++node)
    has_first_times_ = has_first_times_ && std::isfinite(table.windows[node].low);
}

Timetable::Interval ArrivalCurves::departures_from(int node) const {
  const auto [low, high] = table_.windows[node];
  return {low, std::max(low, std::min(high, horizon_))};
}

std::vector<std::pair<int, int>> ArrivalCurves::sample_legs(int route) const {
  std::vector<int> nodes{node_map_.start(route)};
  for (int visit = 0; visit < node_map_.visits(); ++visit) {
    if (node_map_.node(visit).family == node_map_.route(route).family) nodes.push_back(visit);
  }
  std::vector<std::pair<int, int>> legs;
  for (std::size_t sample = 0; sample < tuning::compile::sampled_curves; ++sample) {
    // Two primes spread the pairs over the nodes.
    const int from = nodes[sample * 7919 % nodes.size()];
    const int to = nodes[(1 + sample / 4 + sample * 104729) % nodes.size()];
    if (from != to && to < node_map_.visits()) legs.emplace_back(from, to);
  }
  return legs;
}

bool ArrivalCurves::takes(Id arrival, int route) {
  if (!has_first_times_ || std::ranges::count(table_.travel, Matrix()) > 0) return false;
  const auto [known, is_new] = taken_.try_emplace(arrival, false);
  if (!is_new) return known->second;
  Id departure = -1;
  for_each_part(formulas_, arrival, [&](Id part) {
    const Formula& formula = formulas_[part];
    if (formula.is(Op::variable) && formulas_.is_slot(formula.args[0], 0) &&
        formulas_.instance().program->variables[formula.ref].type.kind == Kind::real)
      departure = part;
  });
  if (departure < 0 || (calculator_ && departure != departure_) ||
      !PiecewiseCalculator::can_read(formulas_, arrival, departure))
    return false;

  // The node with the widest window has the most pieces, or nearly so.
  Timetable::Interval widest{infinity, -infinity};
  for (int node = 0; node < node_map_.nodes(); ++node)
    widest = {std::min(widest.low, departures_from(node).low), std::max(widest.high, departures_from(node).high)};
  PiecewiseCalculator trial(formulas_, departure, tuning::compile::most_curve_pieces);
  for (const auto& [from, to] : sample_legs(route)) {
    trial.suppose(node_map_.node(from).index, node_map_.node(to).index, widest.low, widest.high);
    trial.pieces(arrival);
    if (trial.overflowed()) return false;
  }
  departure_ = departure;
  if (!calculator_) calculator_.emplace(formulas_, departure, tuning::routes::most_cached_knots / 16);
  return known->second = true;
}

double ArrivalCurves::derive(std::span<const Id> arrivals, int route, int from, int to, std::vector<Knot>& knots) {
  const auto [low, high] = departures_from(from);
  const double least = table_.service[from] + table_.travel[route](from, to);
  PiecewiseCalculator::Pieces latest{{low, low + least, least < infinity ? 1.0 : 0.0}};
  if (!arrivals.empty()) calculator_->suppose(node_map_.node(from).index, node_map_.node(to).index, low, high);
  for (const Id arrival : arrivals) {
    latest = calculator_->accumulated(Op::maximum, latest, calculator_->pieces(arrival));
    // Local search may do without a leg, but must not get it wrong.
    if (calculator_->overflowed()) latest = {{low, infinity, 0}};
  }
  join_pieces(latest, *calculator_, knots);
  return high;
}

std::optional<Id> ArrivalCurves::guide_in(Id arrival, int route) {
  std::vector<std::pair<int, int>> legs;
  std::vector<double> durations;
  for (const auto& [from, to] : sample_legs(route)) {
    std::vector<Knot> knots;
    derive({&arrival, 1}, route, from, to, knots);
    double least = infinity;
    for (const Knot& knot : knots) least = std::min(least, knot.y - knot.x);
    if (least > Curve::far) continue;
    legs.emplace_back(from, to);
    durations.push_back(least);
  }
  std::optional<Id> guide;
  double best = tuning::compile::least_guide_correlation;
  auto calculator = data_calculator(formulas_);
  for_each_part(formulas_, arrival, [&](Id part) {
    const Formula& formula = formulas_[part];
    if (!formula.is(Op::matrix) || !formulas_.is_slot(formula.args[0], 0) || !formulas_.is_slot(formula.args[1], 1))
      return;
    std::vector<double> values;
    for (const auto& [from, to] : legs) {
      calculator.slots[0] = node_map_.node(from).index;
      calculator.slots[1] = node_map_.node(to).index;
      values.push_back(calculator.value(part));
    }
    if (const double fit = correlation(values, durations); fit > best) std::tie(guide, best) = std::pair(part, fit);
  });
  return guide;
}

std::vector<int> ArrivalCurves::kinds_of_nodes(std::span<const Id> arrivals) const {
  bool by_row = true;
  for (const Id arrival : arrivals) {
    for_each_part(formulas_, arrival, [&](Id part) {
      const Formula& formula = formulas_[part];
      if (part == departure_ || formula.is(Op::matrix) || formula.is(Op::column) || formula.is(Op::row_of)) return;
      by_row = by_row && std::ranges::none_of(formula.args, [&](Id arg) { return formulas_[arg].is(Op::bound); });
    });
  }
  // The timetable's own legs are part of the curves, and they may tell apart the ends of one row.
  const auto has_same_legs = [&](int node, int other) {
    const Matrix& travel = table_.travel[node_map_.route_of_end(node)];
    for (int visit = 0; visit < node_map_.visits(); ++visit) {
      if (travel(node, visit) != travel(other, visit) || travel(visit, node) != travel(visit, other)) return false;
    }
    return table_.service[node] == table_.service[other];
  };
  const Instance& instance = node_map_.instance();
  std::map<std::tuple<int, int, int, double, double>, int> firsts;
  std::vector<int> kinds;
  for (int node = 0, count = 0; node < node_map_.nodes(); ++node) {
    int first = node;
    if (by_row && node >= node_map_.visits()) {
      const auto [family, visit] = node_map_.node(node);
      const int row = instance.tables[instance.program->families[family].table].row_of(visit);
      const auto [low, high] = departures_from(node);
      first = firsts.try_emplace({family, row, (node - node_map_.visits()) % 2, low, high}, node).first->second;
    }
    kinds.push_back(first != node && has_same_legs(node, first) ? kinds[first] : count++);
  }
  return kinds;
}

}  // namespace seqcp::compiler
