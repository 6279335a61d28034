#include "cp/compiler/pass/step_code.hpp"

#include <cmath>

#include "cp/formula/calculator.hpp"
#include "cp/model/error.hpp"
#include "propagators/core/tuning.hpp"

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
  const std::array<const double*, banks> sources{from_frame, to_frame, others, registers, results};
  const auto read = [&](Place place) { return sources[place.bank][place.index]; };
  for (const auto [by_node, side, place] : columns_) registers[place] = by_node[side == at_from ? from : to];
  for (const Instruction& step : instructions_) {
    const double a = read(step.a);
    const double b = read(step.b);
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
      case Code::choose: value = is_absent(a) ? a : (a != 0 ? b : read(step.c)); break;
      case Code::scalar: value = std::isunordered(a, b) ? absent : operator_of(step.op).value(a, b); break;
      case Code::add_present: value = is_absent(b) ? a : a + b; break;
      case Code::least_present: value = b < a || is_absent(a) ? b : a; break;
      case Code::greatest_present: value = b > a || is_absent(a) ? b : a; break;
      case Code::accumulate: value = accumulate(step.op, a, b); break;
      case Code::excess: value = a > b + tolerance && read(step.c) == 0 ? std::min(a - b, greatest_excess) : 0; break;
      case Code::failure: value = truth_value(a == 0 && read(step.c) == 0); break;
      case Code::matrix: value = matrices_[step.c.index](from, to); break;
      case Code::call: value = call(calls_[step.c.index], from, to, sources); break;
    }
    (step.result.bank == result_bank ? results : registers)[step.result.index] = value;
  }
  for (const auto [field, place] : copies_) results[field] = read(place);
}

double StepCode::call(const Call& call, int from, int to, std::span<const double* const> sources) {
  if (call.args.empty()) {
    auto calculator = data_calculator(*formulas_);
    calculator.slots[at_from] = node_map_->node(from).index;
    calculator.slots[at_to] = node_map_->node(to).index;
    return absent_on_error([&] { return calculator.value(call.formula); });
  }
  arguments_.clear();
  for (const Place place : call.args) {
    if (is_absent(arguments_.emplace_back(sources[place.bank][place.index]))) return absent;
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

StepCode::Place StepCompiler::reserve(double value) {
  code_.registers_.push_back(value);
  return {StepCode::register_bank, static_cast<int>(code_.registers_.size()) - 1};
}

StepCode::Place StepCompiler::emit(Code code, Place a, Place b, Place c, Op op) {
  code_.instructions_.push_back({code, op, reserve(), a, b, c});
  return code_.instructions_.back().result;
}

StepCode::Place StepCompiler::emit_call(Id id, std::vector<Place> args) {
  code_.calls_.push_back({id, std::move(args)});
  return emit(Code::call, {}, {}, {StepCode::banks, static_cast<int>(code_.calls_.size()) - 1});
}

void StepCompiler::write(int field, Id formula) {
  const Place place = place_of(formula);
  code_.copies_.push_back({field, place});
}

void StepCompiler::write_violation(int field, const std::vector<Check>& checks) {
  Place total;
  for (const Check& check : checks) {
    const Place own = violation(check.condition, place_of(check.exempt));
    total = total == Place{} ? own : emit(Code::add, total, own);
  }
  code_.copies_.push_back({field, total});
}

/// An instruction whose value is a result writes it there at once.
StepCode StepCompiler::finish() {
  std::vector<Place> homes(code_.registers_.size());
  std::vector<bool> computed(homes.size());
  for (int index = 0; index < std::ssize(homes); ++index) homes[index].index = index;
  for (const StepCode::Instruction& step : code_.instructions_) computed[step.result.index] = true;
  std::erase_if(code_.copies_, [&](const StepCode::Copy& copy) {
    if (copy.place.bank != StepCode::register_bank || !computed[copy.place.index]) return false;
    computed[copy.place.index] = false;
    homes[copy.place.index] = {StepCode::result_bank, copy.field};
    return true;
  });
  const auto move_home = [&](Place& place) {
    place = place.bank == StepCode::register_bank ? homes[place.index] : place;
  };
  for (StepCode::Instruction& step : code_.instructions_) {
    for (Place* place : {&step.result, &step.a, &step.b, &step.c}) move_home(*place);
  }
  for (StepCode::Copy& copy : code_.copies_) move_home(copy.place);
  for (StepCode::Call& call : code_.calls_) std::ranges::for_each(call.args, move_home);
  return std::move(code_);
}

StepCode::Place StepCompiler::violation(Id condition, Place exempt) {
  const Formula formula = formulas_[condition];
  if (formula.is(Op::logical_and) || formula.is(Op::logical_or)) {
    const Place left = violation(formula.args[0], exempt);
    return emit(formula.op == Op::logical_and ? Code::add : Code::least_present, left,
                violation(formula.args[1], exempt));
  }
  // The numbers of two rows say nothing about how near they are.
  if ((!formula.is(Op::less_equal) && !formula.is(Op::equal)) || formula.ref == static_cast<int>(Kind::row))
    return emit(Code::failure, place_of(condition), {}, exempt);
  const Place left = place_of(formula.args[0]);
  const Place right = place_of(formula.args[1]);
  const Place above = emit(Code::excess, left, right, exempt);
  return formula.op == Op::less_equal ? above : emit(Code::add, above, emit(Code::excess, right, left, exempt));
}

StepCode::Place StepCompiler::place_of(Id id) {
  if (const auto known = places_.find(id); known != places_.end()) return known->second;
  const Place place = compile(id);
  return places_[id] = place;
}

StepCode::Place StepCompiler::compile(Id id) {
  const Formula formula = formulas_[id];
  if (formula.is(Op::constant)) return reserve(formula.value);
  if (const std::optional<Source> source = source_of(formula)) {
    using enum Source::Kind;
    const bool apart = source->kind == low || source->kind == high || source->kind == invariant;
    return {apart ? StepCode::others_bank : static_cast<StepCode::Bank>(formulas_[formula.args[0]].ref),
            fields_.at(*source)};
  }
  if (const std::optional<Place> place = formula.decided ? std::nullopt : compile_data(id)) return *place;
  if (is_aggregate(formula.op)) return compile_aggregate(formula);
  std::vector<Place> args;
  for (const Id arg : formula.args) args.push_back(place_of(arg));
  if (formula.form != Formula::Form::plain || (!is_scalar(formula.op) && kind_of(formula.op) != OpKind::logic))
    return emit_call(id, std::move(args));
  switch (formula.op) {
    case Op::add: return emit(Code::add, args[0], args[1]);
    case Op::subtract: return emit(Code::subtract, args[0], args[1]);
    case Op::negate: return emit(Code::subtract, {}, args[0]);
    case Op::multiply: return emit(Code::multiply, args[0], args[1]);
    case Op::divide: return emit(Code::divide, args[0], args[1]);
    case Op::less_equal: return emit(Code::less_equal, args[0], args[1]);
    case Op::logical_not: return emit(Code::logical_not, args[0]);
    case Op::logical_and: return emit(Code::logical_and, args[0], args[1]);
    case Op::logical_or: return emit(Code::logical_or, args[0], args[1]);
    case Op::choose: return emit(Code::choose, args[0], args[1], args[2]);
    default: return emit(Code::scalar, args.front(), args.back(), {}, formula.op);
  }
}

/// Gives none for a formula that is better computed from its arguments.
std::optional<StepCode::Place> StepCompiler::compile_data(Id id) {
  const Formula formula = formulas_[id];
  if (formula.free_slots != (1U << at_from | 1U << at_to)) {
    const bool needed = formula.is(Op::bound) || formula.is(Op::column) || formula.is(Op::declared);
    if (const double* column = columns_.column(shapes_, family_, id, needed)) {
      const Place place = reserve();
      code_.columns_.push_back({column, formula.free_slots == 1U << at_from ? at_from : at_to, place.index});
      return place;
    }
  }
  if (formula.is_loop()) return emit_call(id, {});
  const Instance& instance = formulas_.instance();
  // A table has no absent cells.
  if (!formula.is(Op::matrix) || !formulas_.is_slot(formula.args[0], at_from) ||
      !formulas_.is_slot(formula.args[1], at_to) ||
      (instance.program->matrices[formula.ref].form == MatrixDeclaration::Form::given &&
       !instance.given_matrices[formula.ref]))
    return std::nullopt;
  const std::optional<Matrix> matrix = shapes_.tabulate({family_, {{{{id, 1.0}}, 0}}, false, true, {}});
  if (!matrix) return std::nullopt;
  code_.matrices_.push_back(*matrix);
  return emit(Code::matrix, {}, {}, {StepCode::banks, static_cast<int>(code_.matrices_.size()) - 1});
}

StepCode::Place StepCompiler::compile_aggregate(const Formula& formula) {
  const Code code = formula.op == Op::sum       ? Code::add_present
                    : formula.op == Op::minimum ? Code::least_present
                    : formula.op == Op::maximum ? Code::greatest_present
                                                : Code::accumulate;
  const bool extreme = formula.op == Op::minimum || formula.op == Op::maximum;
  Place total = place_of(extreme ? formula.args.front() : formulas_.constant(empty_aggregate(formula.op)));
  for (const Id element : std::span(formula.args).subspan(extreme ? 1 : 0))
    total = emit(code, total, place_of(element), {}, formula.op);
  return total;
}

}  // namespace seqcp::compiler
