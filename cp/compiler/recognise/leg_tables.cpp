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

namespace seqcp::compiler {

namespace {

/// Beyond this, working a leg out is quicker than fetching it.
constexpr int most_stored_visits = 400;
/// A formula is slower than a table, so only the memory and the time to fill one speak for it.
constexpr std::int64_t most_stored_legs = 6'000'000;
/// A function of unknown cost may be very much slower.
constexpr std::int64_t most_stored_opaque_legs = 25'000'000;

/// Whether the formula sees no more of the visits in its slots than their rows.
bool reads_rows_alone(const Formulas& formulas, Id id) {
  const Formula& formula = formulas[id];
  if (formula.decided || formula.is_loop() || formula.is(Op::bound)) return false;
  const bool of_row = formula.is(Op::matrix) || formula.is(Op::column) || formula.is(Op::row_of);
  return std::ranges::all_of(
      formula.args, [&](Id arg) { return (of_row && formulas[arg].is(Op::bound)) || reads_rows_alone(formulas, arg); });
}

/// For each node, the first of the same family, row and role.
std::vector<int> alike_by_row(const Layout& layout) {
  const Instance& instance = layout.instance();
  std::map<std::array<int, 3>, int> firsts;
  std::vector<int> alike;
  for (int node = 0; node < layout.nodes(); ++node) {
    const auto [family, visit] = layout.node(node);
    const int row = instance.tables[instance.program->families[family].table].row_of(visit);
    const int role = node < layout.visits() ? -1 : (node - layout.visits()) % 2;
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

void place_nodes(const Coordinates& coordinates, const Layout& layout, Plane& plane) {
  const Instance& instance = layout.instance();
  const Table& table = instance.tables[instance.program->families.front().table];
  plane.steps = coordinates.steps;
  plane.nudge = coordinates.nudge;
  for (int node = 0; node < layout.nodes(); ++node) {
    const int row = table.row_of(layout.node(node).index);
    plane.points[node] = row == no_row ? Plane::Point{absent, absent}
                                       : Plane::Point{coordinates.points[row][0], coordinates.points[row][1]};
  }
  plane.factor = coordinates.factor;
  if (!coordinates.on_globe) return;
  plane.wrap_around_sphere();
  plane.factor *= Coordinates::earth_radius;
}

/// Takes a multiple of a straight distance, plus amounts for either end of the leg, if none is negative.
std::optional<Plane> as_plane(const LegValues& values, const Formulas& formulas, const Layout& layout) {
  if (values.whole || values.forms.size() != 1 || layout.instance().families.size() != 1) return std::nullopt;
  const auto& [parts, constant] = values.forms.front();
  Plane plane{.points = std::vector<Plane::Point>(layout.nodes()),
              .factor = 0,
              .leaving = std::vector<double>(layout.nodes(), constant),
              .entering = values.entering};
  plane.entering.resize(layout.nodes());
  auto calculator = data_calculator(formulas);
  for (const auto [formula, weight] : parts) {
    if (const Coordinates* coordinates = coordinates_of(formulas, formula); coordinates && plane.factor == 0) {
      place_nodes(*coordinates, layout, plane);
      plane.factor *= weight;
      continue;
    }
    const std::uint64_t slots = formulas[formula].free_slots;
    if (formulas[formula].decided || slots > 2) return std::nullopt;
    for (int node = 0; node < layout.nodes(); ++node) {
      calculator.slots[0] = calculator.slots[1] = layout.node(node).index;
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

std::optional<Matrix> by_formula(const LegValues& values, const Formulas& formulas, const Layout& layout,
                                 const Options& options) {
  auto calculator = data_calculator(formulas);
  RangeCalculator ranges(formulas, layout, nullptr, nullptr);
  ranges.unbounded = options.waivers.bounds;
  const auto least_of = [&](const LinearForm::Part& part) {
    if (!formulas[part.formula].decided) {
      const double value = calculator.value(part.formula);
      return is_absent(value) ? (values.skips_absent ? 0 : absent) : product(part.weight, value);
    }
    const Range range = ranges.range(part.formula);
    return range.maybe_absent ? absent : product(part.weight, part.weight > 0 ? range.low : range.high);
  };
  const auto is_stop = [&](int node) { return node < layout.visits(); };
  bool usable = true;
  const auto value = [&](int from, int to) {
    formulas.count_step();
    if (!usable || layout.node(from).family != values.family || layout.node(to).family != values.family)
      return infinity;
    calculator.slots[0] = ranges.slots[0] = layout.node(from).index;
    calculator.slots[1] = ranges.slots[1] = layout.node(to).index;
    double leg = -infinity;
    for (const auto& [parts, constant] : values.forms) {
      double total = constant;
      for (const LinearForm::Part& part : parts) total += least_of(part);
      leg = total > leg ? total : leg;
    }
    if (!values.entering.empty() && is_stop(to)) leg += values.entering[to];
    const bool drivable = (is_stop(from) || from == layout.start(layout.route_of_end(from))) &&
                          (is_stop(to) || (is_stop(from) && to == layout.end(layout.route_of_end(to))));
    usable = leg >= 0 || !drivable;
    return std::max(0.0, values.whole ? std::ceil(leg - tolerance) : leg);
  };
  bool by_row = values.entering.empty();
  for (const auto& [parts, constant] : values.forms) {
    for (const LinearForm::Part& part : parts) by_row = by_row && reads_rows_alone(formulas, part.formula);
  }
  std::vector<int> alike = by_row ? alike_by_row(layout) : std::vector<int>();
  const std::int64_t rows = by_row ? std::ssize(std::set(alike.begin(), alike.end())) : layout.nodes();
  const std::int64_t cells = rows * layout.nodes();
  const bool must_compute = layout.visits() > limits::stored_matrix_visits;
  const auto computed = cells > most_stored_legs || must_compute ? computed_legs(values, formulas, layout) : nullptr;
  if (computed && (must_compute || cells > most_stored_opaque_legs || !computed->is_opaque())) {
    const LegSigns signs = signs_of(*computed, layout, options);
    if (signs == LegSigns::sound) return Matrix(layout.nodes(), computed);
    if (signs == LegSigns::negative) return std::nullopt;
  }
  if (must_compute) {
    throw Error(fmt::format(
        "there are {} visits; above {}, a leg must be arithmetic on matrices and on the data of its two ends",
        layout.visits(), limits::stored_matrix_visits));
  }
  const Matrix matrix(layout.nodes(), value, layout.visits(), std::move(alike), options.poll);
  return usable ? std::optional(matrix) : std::nullopt;
}

Matrix by_plane(Plane plane, const Layout& layout) {
  if (layout.visits() > most_stored_visits) return Matrix(std::move(plane));
  // A formula may tell apart the visits of one row.
  std::vector<int> alike = alike_by_row(layout);
  for (int node = 0; !plane.entering.empty() && node < layout.nodes(); ++node) {
    if (plane.leaving[node] != plane.leaving[alike[node]] || plane.entering[node] != plane.entering[alike[node]])
      alike[node] = node;
  }
  return {layout.nodes(), [&](int from, int to) { return plane.leg(from, to); }, layout.visits(), alike};
}

}  // namespace

std::optional<Matrix> LegTables::tabulate(const LegValues& values, const Formulas& formulas, const Layout& layout,
                                          const Options& options) {
  const std::lock_guard lock(mutex_);
  if (const auto known = matrices_.find(values); known != matrices_.end()) return known->second;
  std::optional<Plane> plane = as_plane(values, formulas, layout);
  return matrices_[values] =
             plane ? by_plane(std::move(*plane), layout) : by_formula(values, formulas, layout, options);
}

}  // namespace seqcp::compiler
