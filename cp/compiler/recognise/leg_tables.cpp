#include "cp/compiler/recognise/leg_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "cp/compiler/recognise/computed_legs.hpp"
#include "cp/formula/calculator.hpp"
#include "cp/formula/range_calculator.hpp"
#include "cp/model/limits.hpp"
#include "propagators/core/route_constraint.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

/// Whether the formula reads only the rows of the visits in its slots.
bool reads_rows_alone(const Formulas& formulas, Id id) {
  const Formula& formula = formulas[id];
  if (formula.decided || formula.is_loop() || formula.is(Op::bound)) return false;
  const bool of_row = formula.is(Op::matrix) || formula.is(Op::column) || formula.is(Op::row_of);
  return std::ranges::all_of(
      formula.args, [&](Id arg) { return (of_row && formulas[arg].is(Op::bound)) || reads_rows_alone(formulas, arg); });
}

/// For each node, the first of the same family, row and role.
std::vector<int> alike_by_row(const NodeMap& node_map) {
  const Instance& instance = node_map.instance();
  std::map<std::array<int, 3>, int> firsts;
  std::vector<int> alike;
  for (int node = 0; node < node_map.nodes(); ++node) {
    const auto [family, visit] = node_map.node(node);
    const int row = instance.tables[instance.program->families[family].table].row_of(visit);
    const int role = node < node_map.visits() ? -1 : (node - node_map.visits()) % 2;
    alike.push_back(firsts.try_emplace({family, row, role}, node).first->second);
  }
  return alike;
}

/// The coordinates behind a part that is a matrix's value for the leg; else null.
const Coordinates* coordinates_of(const Formulas& formulas, Id id) {
  const Formula& formula = formulas[id];
  const bool of_leg =
      formula.is(Op::matrix) && formulas.is_slot(formula.args[0], 0) && formulas.is_slot(formula.args[1], 1);
  return of_leg ? formulas.instance().coordinates[formula.ref].get() : nullptr;
}

void place_nodes(const Coordinates& coordinates, const NodeMap& node_map, Plane& plane) {
  const Instance& instance = node_map.instance();
  const Table& table = instance.tables[instance.program->families.front().table];
  plane.steps = coordinates.steps;
  plane.nudge = coordinates.nudge;
  for (int node = 0; node < node_map.nodes(); ++node) {
    const int row = table.row_of(node_map.node(node).index);
    plane.points[node] = row == no_row ? Plane::Point{absent, absent}
                                       : Plane::Point{coordinates.points[row][0], coordinates.points[row][1]};
  }
  plane.factor = coordinates.factor;
  if (!coordinates.on_globe) return;
  plane.wrap_around_sphere();
  plane.factor *= Coordinates::earth_radius;
}

/// Takes a multiple of a straight distance, plus amounts for either end of the leg, if none is negative.
std::optional<Plane> as_plane(const LegValues& values, const Formulas& formulas, const NodeMap& node_map) {
  if (values.integer || values.forms.size() != 1 || node_map.instance().families.size() != 1) return std::nullopt;
  const auto& [parts, constant] = values.forms.front();
  Plane plane{.points = std::vector<Plane::Point>(node_map.nodes()),
              .factor = 0,
              .leaving = std::vector<double>(node_map.nodes(), constant),
              .entering = values.entering};
  plane.entering.resize(node_map.nodes());
  auto calculator = data_calculator(formulas);
  for (const auto [formula, weight] : parts) {
    if (const Coordinates* coordinates = coordinates_of(formulas, formula); coordinates && plane.factor == 0) {
      place_nodes(*coordinates, node_map, plane);
      plane.factor *= weight;
      continue;
    }
    const std::uint64_t slots = formulas[formula].free_slots;
    if (formulas[formula].decided || slots > 2) return std::nullopt;
    for (int node = 0; node < node_map.nodes(); ++node) {
      calculator.slots[0] = calculator.slots[1] = node_map.node(node).index;
      (slots == 2 ? plane.entering : plane.leaving)[node] += weight * calculator.value(formula);
    }
  }
  const auto is_usable = [](double amount) { return amount >= 0 && amount < infinity; };
  if (!is_usable(plane.factor) || !std::ranges::all_of(plane.leaving, is_usable) ||
      !std::ranges::all_of(plane.entering, is_usable))
    return std::nullopt;
  if (std::ranges::count(plane.leaving, 0.0) + std::ranges::count(plane.entering, 0.0) == 2 * std::ssize(plane.points))
    plane.leaving = plane.entering = {};
  return plane;
}

std::optional<Matrix> by_formula(const LegValues& values, const Formulas& formulas, const NodeMap& node_map,
                                 const Options& options) {
  auto calculator = data_calculator(formulas);
  RangeCalculator ranges(formulas, node_map, nullptr, nullptr);
  ranges.unbounded = options.waivers.bounds;
  const auto least_of = [&](const LinearForm::Part& part) {
    if (!formulas[part.formula].decided) {
      const double value = calculator.value(part.formula);
      return is_absent(value) ? (values.skips_absent ? 0 : absent) : product(part.weight, value);
    }
    const Range range = ranges.range(part.formula);
    return range.maybe_absent ? absent : product(part.weight, part.weight > 0 ? range.low : range.high);
  };
  const auto is_stop = [&](int node) { return node < node_map.visits(); };
  bool usable = true;
  const auto value = [&](int from, int to) {
    formulas.count_step();
    if (!usable || node_map.node(from).family != values.family || node_map.node(to).family != values.family)
      return infinity;
    calculator.slots[0] = ranges.slots[0] = node_map.node(from).index;
    calculator.slots[1] = ranges.slots[1] = node_map.node(to).index;
    double leg = -infinity;
    for (const auto& [parts, constant] : values.forms) {
      double total = constant;
      for (const LinearForm::Part& part : parts) total += least_of(part);
      leg = total > leg ? total : leg;
    }
    if (!values.entering.empty() && is_stop(to)) leg += values.entering[to];
    const bool drivable = (is_stop(from) || from == node_map.start(node_map.route_of_end(from))) &&
                          (is_stop(to) || (is_stop(from) && to == node_map.end(node_map.route_of_end(to))));
    usable = leg >= 0 || !drivable;
    return std::max(0.0, values.integer ? std::ceil(leg - tolerance) : leg);
  };
  bool by_row = values.entering.empty();
  for (const auto& [parts, constant] : values.forms) {
    for (const LinearForm::Part& part : parts) by_row = by_row && reads_rows_alone(formulas, part.formula);
  }
  std::vector<int> alike = by_row ? alike_by_row(node_map) : std::vector<int>();
  const std::int64_t rows = by_row ? std::ssize(std::set(alike.begin(), alike.end())) : node_map.nodes();
  const std::int64_t cells = rows * node_map.nodes();
  const bool must_compute = node_map.visits() > limits::stored_matrix_visits;
  const auto computed =
      cells > tuning::compile::most_stored_legs || must_compute ? computed_legs(values, formulas, node_map) : nullptr;
  if (computed && (must_compute || cells > tuning::compile::most_stored_opaque_legs || !computed->is_opaque())) {
    const LegSigns signs = signs_of(*computed, node_map, options);
    if (signs == LegSigns::sound) return Matrix(node_map.nodes(), computed);
    if (signs == LegSigns::negative) return std::nullopt;
  }
  if (must_compute) {
    throw Error(fmt::format(
        "there are {} visits; above {}, a leg must be arithmetic on matrices and on the data of its two ends",
        node_map.visits(), limits::stored_matrix_visits));
  }
  const Matrix matrix(node_map.nodes(), value, node_map.visits(), std::move(alike), options.poll);
  return usable ? std::optional(matrix) : std::nullopt;
}

/// `room` is the number of legs that large tables may still take. There may be one table for each vehicle's speed.
Matrix by_plane(Plane plane, const NodeMap& node_map, std::int64_t room) {
  // A formula may tell apart the visits of one row.
  std::vector<int> alike = alike_by_row(node_map);
  for (int node = 0; !plane.entering.empty() && node < node_map.nodes(); ++node) {
    if (plane.leaving[node] != plane.leaving[alike[node]] || plane.entering[node] != plane.entering[alike[node]])
      alike[node] = node;
  }
  if (node_map.visits() > tuning::compile::most_stored_visits) {
    const std::int64_t places = std::ssize(std::set(alike.begin(), alike.begin() + node_map.visits()));
    const std::int64_t rows = std::ssize(std::set(alike.begin(), alike.end()));
    const std::int64_t cells = rows * node_map.nodes() * (plane.entering.empty() ? 1 : 2);
    const int most_places =
        plane.heights.empty() ? tuning::compile::most_stored_visits : tuning::compile::most_stored_places_on_globe;
    // The search finds neighbours more quickly on a plane, which matters with many visits.
    const bool few_visits = node_map.visits() <= tuning::compile::most_stored_places_on_globe;
    if (places > most_places || !few_visits || cells > room) return Matrix(std::move(plane));
  }
  return {node_map.nodes(), [&](int from, int to) { return plane.leg(from, to); }, node_map.visits(), alike};
}

}  // namespace

std::optional<Matrix> LegTables::tabulate(const LegValues& values, const Formulas& formulas, const NodeMap& node_map,
                                          const Options& options) {
  const std::lock_guard lock(mutex_);
  if (const auto known = matrices_.find(values); known != matrices_.end()) return known->second;
  std::optional<Plane> plane = as_plane(values, formulas, node_map);
  std::int64_t room = tuning::compile::most_stored_legs;
  for (const auto& [known, matrix] : matrices_) {
    if (matrix && matrix->stored())
      room -= std::int64_t{matrix->nodes()} * matrix->nodes() * (matrix->symmetric() ? 1 : 2);
  }
  return matrices_[values] =
             plane ? by_plane(std::move(*plane), node_map, room) : by_formula(values, formulas, node_map, options);
}

}  // namespace seqcp::compiler
