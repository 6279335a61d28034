#include "cp/compiler/pass/step_code.hpp"

#include <cmath>

#include "cp/formula/calculator.hpp"
#include "cp/model/error.hpp"
#include "propagators/core/tuning_pass.hpp"

namespace seqcp::compiler {

namespace {

/// Keeps the sum of violations finite.
constexpr double greatest_excess = 1e12;

/// The code also reads branches that are not chosen, so an error in the data may concern no value that is used. Where
/// it does, the evaluator reports it.
template <class Read>
double absent_on_error(Read read) {
  try {
    return read();
  } catch (const Error&) {
    return absent;
  }
}

double truth_value(bool truth) { return truth ? 1 : 0; }

}  // namespace

void StepCode::run(int from, int to, const double* from_frame, const double* to_frame, double* results,
                   const double* others) {
  double* const registers = registers_.data();
  const std::array<const double*, 3> frames{from_frame, to_frame, others};
  const std::array<int, 2> nodes{from, to};
  for (const auto [side, field, place] : inputs_) registers[place] = frames[side][field];
  for (const auto [by_node, side, place] : columns_) registers[place] = by_node[nodes[side]];
  for (const Instruction& step : instructions_) {
    const double a = registers[step.a];
    const double b = registers[step.b];
    double value = 0;
    switch (step.code) {
      case Code::add: value = a + b; break;
      case Code::subtract: value = a - b; break;
      case Code::multiply:
        value = a * b;
        if (is_absent(value) && !std::isunordered(a, b)) value = 0;
        break;
      case Code::divide: value = b == 0 ? absent : a / b; break;
      case Code::less_equal: value = std::isunordered(a, b) ? absent : truth_value(a <= b + tolerance); break;
      case Code::logical_not: value = is_absent(a) ? a : truth_value(a == 0); break;
      case Code::logical_and: value = a == 0 || b == 0 ? 0 : a * b; break;
      case Code::logical_or: value = a == 1 || b == 1 ? 1 : a + b; break;
      case Code::choose: value = is_absent(a) ? a : registers[a != 0 ? step.b : step.c]; break;
      case Code::scalar: value = std::isunordered(a, b) ? absent : operator_of(step.op).value(a, b); break;
      case Code::add_present: value = is_absent(b) ? a : a + b; break;
      case Code::least_present: value = b < a || is_absent(a) ? b : a; break;
      case Code::greatest_present: value = b > a || is_absent(a) ? b : a; break;
      case Code::accumulate: value = accumulate(step.op, a, b); break;
      case Code::excess:
        value = a > b + tolerance && registers[step.c] == 0 ? std::min(a - b, greatest_excess) : 0;
        break;
      case Code::failure: value = truth_value(a == 0 && registers[step.c] == 0); break;
      case Code::matrix: value = matrices_[step.c](from, to); break;
      case Code::call: value = call(calls_[step.c], from, to); break;
    }
    registers[step.result] = value;
  }
  for (const auto [field, place] : outputs_) results[field] = registers[place];
}

double StepCode::call(const Call& call, int from, int to) {
  if (call.args.empty()) {
    auto calculator = data_calculator(*formulas_);
    calculator.slots[at_from] = node_map_->node(from).index;
    calculator.slots[at_to] = node_map_->node(to).index;
    return absent_on_error([&] { return calculator.value(call.formula); });
  }
  arguments_.clear();
  for (const int place : call.args) {
    if (is_absent(arguments_.emplace_back(registers_[place]))) return absent;
  }
  return absent_on_error([&] { return formulas_->apply((*formulas_)[call.formula], arguments_); });
}

const double* NodeColumns::column(const Shapes& shapes, int family, Id formula, bool needed) {
  const NodeMap& node_map = shapes.node_map;
  if (const auto known = columns_.find({family, formula}); known != columns_.end()) return known->second.data();
  if (!needed && std::ssize(columns_) * node_map.nodes() > tuning::pass::most_tabulated_cells) return nullptr;
  std::vector<double>& values = columns_[{family, formula}];
  values.resize(node_map.nodes());
  auto calculator = data_calculator(shapes.formulas);
  for (int node = 0; node < node_map.nodes(); ++node) {
    if (node_map.node(node).family != family) continue;
    shapes.formulas.count_step();
    calculator.slots[at_from] = calculator.slots[at_to] = node_map.node(node).index;
    values[node] = absent_on_error([&] { return calculator.value(formula); });
  }
  return values.data();
}

StepCompiler::StepCompiler(Shapes& shapes, NodeColumns& columns, int family, const std::map<Source, int>& fields)
    : shapes_(shapes), formulas_(shapes.formulas), columns_(columns), family_(family), fields_(fields) {
  code_.formulas_ = &formulas_;
  code_.node_map_ = &shapes.node_map;
  // An operand that an instruction lacks is register 0, which also serves as a guard that exempts nothing.
  place_of(formulas_.constant(0));
}

int StepCompiler::reserve(double value) {
  code_.registers_.push_back(value);
  return static_cast<int>(code_.registers_.size()) - 1;
}

int StepCompiler::emit(Code code, int a, int b, int c, Op op) {
  code_.instructions_.push_back({code, op, reserve(), a, b, c});
  return code_.instructions_.back().result;
}

void StepCompiler::write(int field, Id formula) {
  const int place = place_of(formula);
  code_.outputs_.push_back({field, place});
}

void StepCompiler::write_violation(int field, const std::vector<Check>& checks) {
  int total = 0;
  for (const Check& check : checks) {
    const int own = violation(check.condition, place_of(check.exempt));
    total = total == 0 ? own : emit(Code::add, total, own);
  }
  code_.outputs_.push_back({field, total});
}

int StepCompiler::violation(Id condition, int exempt) {
  const Formula formula = formulas_[condition];
  const auto both = [&](Code code, int left, int right) { return emit(code, left, right); };
  if (formula.is(Op::logical_and) || formula.is(Op::logical_or)) {
    const int left = violation(formula.args[0], exempt);
    return both(formula.op == Op::logical_and ? Code::add : Code::least_present, left,
                violation(formula.args[1], exempt));
  }
  // The numbers of two rows say nothing about how near they are.
  if ((!formula.is(Op::less_equal) && !formula.is(Op::equal)) || formula.ref == static_cast<int>(Kind::row))
    return emit(Code::failure, place_of(condition), 0, exempt);
  const int left = place_of(formula.args[0]);
  const int right = place_of(formula.args[1]);
  const int above = emit(Code::excess, left, right, exempt);
  return formula.op == Op::less_equal ? above : both(Code::add, above, emit(Code::excess, right, left, exempt));
}

int StepCompiler::place_of(Id id) {
  if (const auto known = places_.find(id); known != places_.end()) return known->second;
  const int place = compile(id);
  return places_[id] = place;
}

int StepCompiler::compile(Id id) {
  const Formula formula = formulas_[id];
  if (formula.is(Op::constant)) return reserve(formula.value);
  if (const std::optional<Source> source = source_of(formula)) {
    const bool apart = source->kind == Source::Kind::low || source->kind == Source::Kind::high ||
                       source->kind == Source::Kind::invariant;
    code_.inputs_.push_back({apart ? StepCode::apart : formulas_[formula.args[0]].ref, fields_.at(*source), reserve()});
    return static_cast<int>(code_.registers_.size()) - 1;
  }
  if (const int place = formula.decided ? -1 : compile_data(id); place >= 0) return place;
  if (is_aggregate(formula.op)) return compile_aggregate(formula);
  std::vector<int> args;
  for (const Id arg : formula.args) args.push_back(place_of(arg));
  if (formula.form != Formula::Form::plain || (!is_scalar(formula.op) && kind_of(formula.op) != OpKind::logic)) {
    code_.calls_.push_back({id, args});
    return emit(Code::call, 0, 0, static_cast<int>(code_.calls_.size()) - 1);
  }
  switch (formula.op) {
    case Op::add: return emit(Code::add, args[0], args[1]);
    case Op::subtract: return emit(Code::subtract, args[0], args[1]);
    case Op::negate: return emit(Code::subtract, 0, args[0]);
    case Op::multiply: return emit(Code::multiply, args[0], args[1]);
    case Op::divide: return emit(Code::divide, args[0], args[1]);
    case Op::less_equal: return emit(Code::less_equal, args[0], args[1]);
    case Op::logical_not: return emit(Code::logical_not, args[0]);
    case Op::logical_and: return emit(Code::logical_and, args[0], args[1]);
    case Op::logical_or: return emit(Code::logical_or, args[0], args[1]);
    case Op::choose: return emit(Code::choose, args[0], args[1], args[2]);
    default: return emit(Code::scalar, args.front(), args.back(), 0, formula.op);
  }
}

/// Gives -1 for a formula that is better computed from its arguments.
int StepCompiler::compile_data(Id id) {
  const Formula formula = formulas_[id];
  if (formula.free_slots != (1U << at_from | 1U << at_to)) {
    const bool needed = formula.is(Op::bound) || formula.is(Op::column) || formula.is(Op::declared);
    if (const double* column = columns_.column(shapes_, family_, id, needed)) {
      code_.columns_.push_back({column, formula.free_slots == 1U << at_from ? at_from : at_to, reserve()});
      return static_cast<int>(code_.registers_.size()) - 1;
    }
  }
  if (formula.is_loop()) {
    code_.calls_.push_back({id, {}});
    return emit(Code::call, 0, 0, static_cast<int>(code_.calls_.size()) - 1);
  }
  const Instance& instance = formulas_.instance();
  // A table has no absent cells.
  if (!formula.is(Op::matrix) || !formulas_.is_slot(formula.args[0], at_from) ||
      !formulas_.is_slot(formula.args[1], at_to) ||
      (instance.program->matrices[formula.ref].form == MatrixDeclaration::Form::given &&
       !instance.given_matrices[formula.ref]))
    return -1;
  const std::optional<Matrix> matrix = shapes_.tabulate({family_, {{{{id, 1.0}}, 0}}, false, true, {}});
  if (!matrix) return -1;
  code_.matrices_.push_back(*matrix);
  return emit(Code::matrix, 0, 0, static_cast<int>(code_.matrices_.size()) - 1);
}

int StepCompiler::compile_aggregate(const Formula& formula) {
  const Code code = formula.op == Op::sum       ? Code::add_present
                    : formula.op == Op::minimum ? Code::least_present
                    : formula.op == Op::maximum ? Code::greatest_present
                                                : Code::accumulate;
  const bool extreme = formula.op == Op::minimum || formula.op == Op::maximum;
  int total = place_of(extreme ? formula.args.front() : formulas_.constant(empty_aggregate(formula.op)));
  for (const Id element : std::span(formula.args).subspan(extreme ? 1 : 0))
    total = emit(code, total, place_of(element), 0, formula.op);
  return total;
}

}  // namespace seqcp::compiler
