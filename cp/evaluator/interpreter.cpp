#include "cp/evaluator/interpreter.hpp"

#include <fmt/format.h>

#include <utility>

#include "cp/evaluator/constraints.hpp"
#include "cp/model/format_value.hpp"
#include "cp/model/operators.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::evaluator {
namespace {

constexpr double largest_range_end = 1e9;

int index(double value) { return static_cast<int>(value); }

bool has_element(const std::vector<double>& ascending, double element) {
  const auto found = std::lower_bound(ascending.begin(), ascending.end(), element - tolerance);
  return found != ascending.end() && nearly_equal(*found, element);
}

}  // namespace

Interpreter::Interpreter(const Instance& instance) : instance_(instance), slots_(instance.program->slot_count, 0) {}

double Interpreter::value(const Term& term) {
  switch (term.op) {
    case Op::constant: return term.value;
    case Op::bound: return slots_[term.ref];
    case Op::parameter: return instance_.parameters[term.ref];
    case Op::text: return instance_.text_index.at(term.name);
    case Op::given: return truth(instance_.given_matrices[term.ref]);
    case Op::visit: return declared_visit(term);
    case Op::set: return set_literal(term);
    case Op::contains: return contains(term);
    case Op::initial: return initial(term.args[0]);
    case Op::variable: return variable(term);
    case Op::logical_and: return connective(term, 0);
    case Op::logical_or: return connective(term, 1);
    case Op::choose: {
      const double condition = value(term.args[0]);
      return is_absent(condition) ? absent : value(term.args[condition != 0 ? 1 : 2]);
    }
    case Op::sum:
    case Op::all:
    case Op::any:
    case Op::minimum:
    case Op::maximum: return aggregate(term);
    case Op::list: throw Error(term.where, "a list has no single value");
    default: break;
  }
  if (is_constraint(term.op)) return truth(constraint_breaches(*this, term).empty());
  const double a = value(term.args[0]);
  if (is_absent(a)) return absent;
  if (term.args.size() == 1) return unary(term, a);
  const double b = value(term.args[1]);
  return is_absent(b) ? absent : binary(term, a, b);
}

double Interpreter::unary(const Term& term, double a) {
  switch (term.op) {
    case Op::column: return instance_.tables[term.ref].cell(term.ref2, index(a));
    case Op::row_of: return a < 0 ? no_row : instance_.tables[term.ref].row_of(index(a));
    case Op::id: {
      const int row = a < 0 ? no_row : instance_.tables[term.args[0].type.table].row_of(index(a));
      if (row == no_row) return instance_.text_index.at("");
      return instance_.text_index.at(instance_.tables[term.args[0].type.table].ids[row]);
    }
    case Op::lookup: return lookup(term, a);
    case Op::declared: {
      const Table& table = instance_.tables[instance_.program->visits[term.ref].table];
      return truth(a >= 0 && table.visits[index(a)].declaration == term.ref);
    }
    case Op::visitable: return truth(a >= 0 && instance_.tables[term.ref].visits[index(a)].stop);
    case Op::size: return static_cast<double>(instance_.sets->elements(index(a)).size());
    case Op::quantity: return quantity(term.ref, index(a));
    case Op::load: return a < 0 ? absent : view_->loads()[term.ref][index(a)];
    case Op::route:
    case Op::start:
    case Op::end:
    case Op::used:
    case Op::served:
    case Op::vehicle:
    case Op::position:
    case Op::next:
    case Op::previous: return route_word(term, index(a));
    default: return apply(term.op, a);
  }
}

double Interpreter::binary(const Term& term, double a, double b) {
  switch (term.op) {
    case Op::matrix: {
      const MatrixDeclaration& matrix = instance_.program->matrices[term.ref];
      const int from = instance_.tables[matrix.from_table].row_of(index(a));
      const int to = instance_.tables[matrix.to_table].row_of(index(b));
      return from == no_row || to == no_row ? 0 : instance_.matrices[term.ref](from, to);
    }
    case Op::subset: {
      const std::vector<double>& part = instance_.sets->elements(index(a));
      const std::vector<double>& whole = instance_.sets->elements(index(b));
      return truth(std::all_of(part.begin(), part.end(), [&](double element) { return has_element(whole, element); }));
    }
    case Op::together: return truth(view_->place(term.ref, index(a)).route == view_->place(term.ref, index(b)).route);
    case Op::before: {
      const PlanView::Place first = view_->place(term.ref, index(a));
      const PlanView::Place second = view_->place(term.ref, index(b));
      return first.served() && first.route == second.route ? truth(first.position < second.position) : absent;
    }
    default: return apply(term.op, a, b);
  }
}

double Interpreter::connective(const Term& term, double decisive) {
  double result = 1 - decisive;
  for (const Term& part : term.args) {
    const double holds = value(part);
    if (holds == decisive) return decisive;
    if (is_absent(holds)) result = absent;
  }
  return result;
}

double Interpreter::aggregate(const Term& term) {
  const Op op = term.op;
  double result = op == Op::minimum || op == Op::maximum ? absent : truth(op == Op::all);
  bool skipped = false;
  bool counted = false;
  for_each_while(term.generators, [&] {
    const double element = value(term.args[0]);
    (is_absent(element) ? skipped : counted) = true;
    if (is_absent(element)) return true;
    switch (op) {
      case Op::sum: result += element; return true;
      case Op::minimum: result = std::fmin(result, element); return true;
      case Op::maximum: result = std::fmax(result, element); return true;
      default: result = truth(element != 0); return (result != 0) == (op == Op::all);
    }
  });
  return op == Op::any && skipped && !counted && !checking::any_decided(term.generators) ? absent : result;
}

std::vector<double> Interpreter::list(const Term& term) {
  std::vector<double> elements;
  for_each(term.generators, [&] {
    for (const Term& element : term.args) elements.push_back(value(element));
  });
  return elements;
}

std::pair<int, int> Interpreter::range(const Generator& generator) {
  const double first = apply(Op::ceil, value(generator.args[0]));
  const double last = apply(Op::floor, value(generator.args[1]));
  if (is_absent(first) || is_absent(last) || first > last) return {1, 0};
  if (first < -largest_range_end || last > largest_range_end) {
    throw Error(generator.args[0].where,
                fmt::format("the range {}..{} is too large to go through", format_number(first), format_number(last)));
  }
  return {index(first), index(last)};
}

double Interpreter::lookup(const Term& term, double key) const {
  const bool by_text = term.args[0].type.kind == Kind::text;
  const std::string number = by_text ? "" : format_number(key, 0);
  const std::string& id = by_text ? instance_.texts[index(key)] : number;
  const auto& rows = instance_.tables[term.ref].row_by_id;
  if (const auto found = rows.find(id); found != rows.end()) return found->second;
  throw Error(term.where, fmt::format("table '{}' has no row '{}'", instance_.program->tables[term.ref].name, id));
}

double Interpreter::declared_visit(const Term& term) {
  // Taken out while it is filled, since an index may itself name a visit.
  std::vector<double> key = std::move(visit_key_);
  key.clear();
  for (const Term& argument : term.args) key.push_back(value(argument));
  double visit = absent;
  if (std::none_of(key.begin(), key.end(), is_absent)) {
    const auto& visits = instance_.visits[term.ref].by_index;
    const auto found = visits.find(key);
    visit = found == visits.end() ? no_row : found->second;
  }
  visit_key_ = std::move(key);
  return visit;
}

double Interpreter::set_literal(const Term& term) {
  std::vector<double> elements = list(term);
  if (!term.generators.empty()) std::erase_if(elements, is_absent);
  if (std::any_of(elements.begin(), elements.end(), is_absent)) return absent;
  return instance_.sets->add(std::move(elements));
}

double Interpreter::contains(const Term& term) {
  const double element = value(term.args[1]);
  if (is_absent(element)) return absent;
  if (term.args[0].op != Op::set) {
    const double set = value(term.args[0]);
    return is_absent(set) ? absent : truth(has_element(instance_.sets->elements(index(set)), element));
  }
  // A literal is read in place, which spares the pool.
  bool found = false;
  for (const Term& candidate : term.args[0].args) {
    const double member = value(candidate);
    if (is_absent(member)) return absent;
    found = found || nearly_equal(member, element);
  }
  return truth(found);
}

std::string Interpreter::named_binding(std::span<const Generator> generators) const {
  std::string text;
  const auto add = [&](const std::string& name, const Type& type, int slot) {
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", name, format_value(instance_, type, slots_[slot]));
  };
  for (const Generator& generator : generators) {
    add(generator.name, generator.type, generator.slot);
    if (generator.over == Generator::Over::legs) add(generator.second_name, generator.type, generator.second_slot);
  }
  return text;
}

std::string Interpreter::binding(std::span<const Generator> generators) const {
  std::string text;
  bool follows = false;
  for (const Generator& generator : generators) {
    // A visit's name stands for its row as well.
    if (&generator != &generators.back() && (&generator)[1].over == Generator::Over::of_row) continue;
    if (std::exchange(follows, true)) text += ',';
    text += format_value(instance_, generator.type, slots_[generator.slot]);
    if (generator.over == Generator::Over::legs) {
      text += ',' + format_value(instance_, generator.type, slots_[generator.second_slot]);
    }
  }
  return text;
}

}  // namespace seqcp::evaluator
