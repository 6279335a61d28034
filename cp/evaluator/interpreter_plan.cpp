// The part of the interpreter that reads the plan.

#include <fmt/format.h>

#include "cp/evaluator/interpreter.hpp"

namespace seqcp::evaluator {

Interpreter::Interpreter(const Instance& instance, const Plan& plan) : Interpreter(instance, plan, false) {}

Interpreter::Interpreter(const Instance& instance, const Plan& plan, bool reads_initial_plan) : Interpreter(instance) {
  reads_initial_plan_ = reads_initial_plan;
  view_.emplace(instance, plan);
  const Program& program = *instance.program;
  for (const QuantityDeclaration& quantity : program.quantities) {
    quantities_.emplace_back(instance.tables[program.families[quantity.family].table].visits.size(), absent);
    progress_.push_back({std::vector<int>(instance.families[quantity.family].routes(), 0), false});
  }
  for (int quantity = 0; quantity < std::ssize(quantities_); ++quantity) {
    const int family = program.quantities[quantity].family;
    for (int route = 0; route < instance.families[family].routes(); ++route) {
      carry(quantity, route, static_cast<int>(view_->path(family, route).size()) - 1);
    }
  }
}

double Interpreter::quantity(int quantity, int visit) {
  const PlanView::Place place = view_->place(instance_.program->quantities[quantity].family, visit);
  if (!place.served()) return absent;
  carry(quantity, place.route, place.position);
  return quantities_[quantity][visit];
}

// Quantities may read each other, so each advances only as far as it is asked to.
void Interpreter::carry(int quantity, int route, int up_to) {
  Progress& progress = progress_[quantity];
  int& known = progress.known[route];
  if (known > up_to) return;
  const QuantityDeclaration& declaration = instance_.program->quantities[quantity];
  if (progress.busy) {
    throw Error(declaration.where, fmt::format("quantity '{}' depends on its own later value", declaration.name));
  }
  progress.busy = true;
  const std::span<const int> path = view_->path(declaration.family, route);
  set_slot(declaration.route_slot, route);
  for (; known <= up_to; ++known) {
    if (known > 0) set_slot(declaration.from_slot, path[known - 1]);
    set_slot(declaration.to_slot, path[known]);
    quantities_[quantity][path[known]] = value(known == 0 ? declaration.start : declaration.step);
  }
  progress.busy = false;
}

double Interpreter::variable(const Term& term) {
  const VariableDeclaration& declaration = instance_.program->variables[term.ref];
  const std::vector<double>& values = view_->plan().values[term.ref];
  int cell = 0;
  for (std::size_t i = 0; i < term.args.size(); ++i) {
    double at = value(term.args[i]);
    if (is_absent(at)) return absent;
    const Generator& index = declaration.indices[i];
    if (declaration.per_visit) {
      const int visit = static_cast<int>(at);
      return view_->served_in_table(index.ref, visit) ? values[visit] : absent;
    }
    if (index.over == Generator::Over::table) at = instance_.tables[index.ref].row_of(static_cast<int>(at));
    const Variable::Dimension& dimension = instance_.variables[term.ref].dimensions[i];
    const double offset = std::round(at) - dimension.first;
    if (offset < 0 || offset >= dimension.size) return absent;
    cell = cell * dimension.size + static_cast<int>(offset);
  }
  return values[cell];
}

double Interpreter::route_word(const Term& term, int argument) {
  const int family = term.ref;
  switch (term.op) {
    case Op::route: {
      const int index_table = instance_.program->families[family].index_table;
      const int route = index_table < 0 ? 0 : instance_.tables[index_table].row_of(argument);
      return route == no_row ? absent : route;
    }
    case Op::start: return instance_.families[family].starts[argument];
    case Op::end: return instance_.families[family].ends[argument];
    case Op::used: return truth(!view_->path(family, argument).empty());
    default: break;
  }
  const PlanView::Place place = view_->place(family, argument);
  if (term.op == Op::served) return truth(place.served());
  if (!place.served()) return absent;
  if (term.op == Op::vehicle) return place.route;
  if (term.op == Op::position) return place.position;
  const std::span<const int> path = view_->path(family, place.route);
  const int neighbour = place.position + (term.op == Op::next ? 1 : -1);
  return neighbour < 0 || neighbour >= std::ssize(path) ? absent : path[neighbour];
}

double Interpreter::initial(const Term& term) {
  if (reads_initial_plan_) return value(term);
  if (!initial_) {
    if (!instance_.initial) empty_plan_ = std::make_unique<Plan>(instance_.empty_plan());
    initial_ = std::make_unique<Interpreter>(
        Interpreter(instance_, instance_.initial ? *instance_.initial : *empty_plan_, true));
  }
  slots_.swap(initial_->slots_);
  const double result = initial_->value(term);
  slots_.swap(initial_->slots_);
  return result;
}

}  // namespace seqcp::evaluator
