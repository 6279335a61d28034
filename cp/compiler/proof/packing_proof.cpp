// The parts of `post_structure` for packings.

#include <algorithm>
#include <numeric>

#include "cp/compiler/proof/narrower.hpp"
#include "cp/compiler/proof/structure_proof.hpp"
#include "propagators/core/posting.hpp"
#include "propagators/core/reach.hpp"
#include "propagators/core/tuning.hpp"
#include "propagators/packing/exact_loading.hpp"

namespace seqcp::compiler {

namespace {

using Gecode::IntArgs;
using Gecode::IntVar;
using Gecode::IntVarArgs;

/// Boxes along one axis.
struct Side {
  IntVarArgs starts;
  IntVarArgs sizes;
  IntVarArgs ends;
  IntArgs least_sizes;
};

/// A number of the form that is chosen.
IntVar of_form(ModelSpace& space, const Box& box, const IntVar& form, std::array<int, 2> Box::Form::*numbers,
               int axis) {
  IntArgs values;
  for (const Box::Form& own : box.forms) values << (own.*numbers)[axis];
  IntVar value(space, Gecode::IntSet(values));
  if (!value.assigned()) Gecode::element(space, values, form, value);
  return value;
}

IntVar form_of(ModelSpace& space, const Box& box, const std::optional<VariableCell>& mode) {
  IntVar form(space, 0, static_cast<int>(box.forms.size()) - 1);
  IntArgs modes;
  for (const Box::Form& own : box.forms) modes << own.mode;
  if (mode) Gecode::element(space, modes, form, variable_at(space, *mode));
  return form;
}

/// The boxes that cover one position along an axis are no broader than the floor.
void post_one_resource(ModelSpace& space, const Side& along, const Side& across, const Rectangle& floor, int axis) {
  const int count = along.starts.size();
  if (count <= tuning::compile::most_cumulative_boxes && static_cast<double>(floor.area()) * count * count < 0x1p62)
    Gecode::cumulative(space, floor.size(1 - axis), along.starts, along.least_sizes, across.least_sizes);
}

std::vector<double> fees_of(const Blueprint& blueprint) {
  for (const Blueprint::LengthSum& length_sum : blueprint.length_sums) {
    std::vector<double> fees;
    for (const Length::Route& route : length_sum.routes) fees.push_back(route.opening);
    if (std::ranges::max(fees) > 0) return fees;
  }
  return {};
}

void fix_box(Domain& domain, const Grounding& grounding, int box, const Box::Form& form, std::array<int, 2> at) {
  const auto fix = [&](VariableCell cell, int value) {
    restrict_variable(domain, grounding.addresses.variables[cell.variable], cell.index, value, value);
  };
  const Packing::Cells& cells = grounding.blueprint.packing->cells[box];
  for (const int axis : {0, 1}) fix(cells.at[axis], at[axis]);
  if (cells.mode) fix(*cells.mode, form.mode);
}

}  // namespace

void post_boxes(ModelSpace& space, const Packing& packing) {
  const std::vector<Box>& boxes = packing.floors.front();
  if (std::ranges::any_of(boxes, [](const Box& box) { return box.forms.empty(); })) return space.fail();
  std::vector<int> order(boxes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int box) { return boxes[box].forms.front().area(); });
  const IntVar reach(space, Gecode::Int::Limits::min, Gecode::Int::Limits::max);
  std::array<Side, 2> sides;
  IntVarArgs forms;
  for (const int index : order) {
    const Box& box = boxes[index];
    const IntVar form = form_of(space, box, packing.cells[index].mode);
    forms << form;
    for (const int axis : {0, 1}) {
      const IntVar start = variable_at(space, packing.cells[index].at[axis]);
      const IntVar size = of_form(space, box, form, &Box::Form::size, axis);
      const IntVar end(space, Gecode::Int::Limits::min, Gecode::Int::Limits::max);
      Gecode::rel(space, start, Gecode::IRT_GQ, of_form(space, box, form, &Box::Form::low, axis));
      Gecode::rel(space, start, Gecode::IRT_LQ, of_form(space, box, form, &Box::Form::high, axis));
      Gecode::linear(space, IntArgs({1, 1, -1}), IntVarArgs({start, size, end}), Gecode::IRT_EQ, 0);
      if (packing.weight > 0 && axis == packing.axis) Gecode::rel(space, end, Gecode::IRT_LQ, reach);
      if (box.forms.front().area() == 0) continue;
      sides[axis].starts << start;
      sides[axis].sizes << size;
      sides[axis].ends << end;
      sides[axis].least_sizes << size.min();
    }
  }
  if (packing.weight > 0) add_to_cost(space, space.routes, reach, packing.weight);
  Gecode::branch(space, forms, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
  const auto& [xs, ys] = sides;
  if (space.failed() || xs.starts.size() < 2) return;
  Gecode::nooverlap(space, xs.starts, xs.sizes, xs.ends, ys.starts, ys.sizes, ys.ends);
  for (const int axis : {0, 1}) post_one_resource(space, sides[axis], sides[1 - axis], floor_of(boxes), axis);
  for (const int axis : {packing.axis, 1 - packing.axis})
    Gecode::branch(space, sides[axis].starts, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_SPLIT_MIN());
}

void post_exact_loading(ModelSpace& space, const Grounding& grounding, bool chooses_places, bool thorough) {
  const Blueprint& blueprint = grounding.blueprint;
  const Packing& packing = *blueprint.packing;
  ExactLoading::Setting setting;
  setting.floors = packing.floors;
  setting.floor_of_route = packing.floor_of_route;
  setting.owners = packing.owners;
  for (int visit = 0; visit < grounding.node_map.visits(); ++visit) setting.wanted.push_back(blueprint.wanted(visit));
  setting.in_turn = packing.in_turn;
  setting.fees = fees_of(blueprint);
  setting.work = thorough ? tuning::compile::thorough_stowage_work : tuning::compile::usual_stowage_work;
  setting.give_up = [shared = space.shared] { shared->gave_up = true; };
  if (chooses_places) {
    setting.place = [&grounding](Domain& domain, int box, const Box::Form& form, std::array<int, 2> at) {
      fix_box(domain, grounding, box, form, at);
    };
  }
  post<ExactLoading>(space, space.routes, [&](RouteState& /*state*/) { return ExactLoading(setting); });
}

}  // namespace seqcp::compiler
