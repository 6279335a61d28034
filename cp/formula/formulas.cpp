#include "cp/formula/formulas.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "cp/model/limits.hpp"
#include "cp/model/set_pool.hpp"

namespace seqcp::compiler {

namespace {

std::size_t hash_of(const Formula& formula) {
  auto hash = std::bit_cast<std::uint64_t>(formula.value);
  const auto mix = [&](int part) {
    hash = (std::rotl(hash, 23) ^ static_cast<std::uint32_t>(part)) * 0x9e3779b97f4a7c15;
  };
  mix(static_cast<int>(formula.op) * 8 + static_cast<int>(formula.form));
  mix(formula.ref);
  mix(formula.ref2);
  for (const Id arg : formula.args) mix(arg);
  return hash;
}

bool same(const Formula& a, const Formula& b) {
  return a.op == b.op && a.form == b.form && a.ref == b.ref && a.ref2 == b.ref2 && a.args == b.args &&
         std::bit_cast<std::uint64_t>(a.value) == std::bit_cast<std::uint64_t>(b.value);
}

bool has(const std::vector<double>& set, double element) {
  return std::ranges::any_of(set, [&](double member) { return close_to(member, element); });
}

}  // namespace

Id Formulas::intern(Formula formula) {
  count_step();
  const std::size_t hash = hash_of(formula);
  for (auto [found, last] = by_hash_.equal_range(hash); found != last; ++found) {
    if (same(formulas_[found->second], formula)) return found->second;
  }
  if (size() == limits::formulas) {
    throw Error(
        fmt::format("the model is too large on this data: its rules and terms expand to more than {} operations",
                    limits::formulas));
  }
  formula.decided =
      reads_plan(formula) || formula.form == Formula::Form::over_stops || formula.form == Formula::Form::over_legs;
  if (formula.is(Op::bound)) formula.free_slots = std::uint64_t{1} << formula.ref;
  for (const Id arg : formula.args) {
    formula.decided = formula.decided || formulas_[arg].decided;
    formula.free_slots |= formulas_[arg].free_slots;
  }
  if (formula.is_loop()) formula.free_slots &= ~(std::uint64_t{3} << formula.ref2);
  formulas_.push_back(std::move(formula));
  by_hash_.emplace(hash, size() - 1);
  return size() - 1;
}

Id Formulas::constant(double value) {
  Formula formula;
  formula.value = is_absent(value) ? absent : value + 0.0;
  return intern(std::move(formula));
}

Id Formulas::oracle(std::function<double(std::span<const double>)> function, std::vector<Id> args) {
  oracles_.push_back(std::move(function));
  return make(Op::initial, std::move(args), static_cast<int>(oracles_.size()) - 1, -1, Formula::Form::oracle);
}

Id Formulas::tabulated(std::vector<double> values, Id index) {
  const auto same_value = [](double a, double b) { return a == b || (is_absent(a) && is_absent(b)); };
  for (const auto& [known, table] : tables_) {
    if (std::ranges::equal(*table, values, same_value))
      return make(Op::initial, {index}, known, -1, Formula::Form::oracle);
  }
  const auto table = std::make_shared<const std::vector<double>>(std::move(values));
  tables_.emplace(static_cast<int>(oracles_.size()), table);
  const auto read = [table](std::span<const double> at) {
    return at[0] >= 0 && at[0] < static_cast<double>(table->size()) ? (*table)[static_cast<std::size_t>(at[0])]
                                                                    : absent;
  };
  return oracle(read, {index});
}

const std::vector<double>* Formulas::table_of(const Formula& formula) const {
  const auto found = formula.form == Formula::Form::oracle ? tables_.find(formula.ref) : tables_.end();
  return found == tables_.end() ? nullptr : found->second.get();
}

Id Formulas::make(Op op, std::vector<Id> args, int ref, int ref2, Formula::Form form) {
  Formula formula{op, form, ref, ref2, 0, std::move(args)};
  const std::vector<Id>& parts = formula.args;
  if (formula.is_loop() || op == Op::bound || is_constraint(op) || op == Op::list) return intern(std::move(formula));
  if (is_aggregate(op)) return make_aggregate(op, parts);
  if (op == Op::logical_and || op == Op::logical_or) return make_logic(op, parts[0], parts[1]);
  if (op == Op::choose) {
    if (!is_constant(parts[0])) return intern(std::move(formula));
    const double condition = formulas_[parts[0]].value;
    return is_absent(condition) ? parts[0] : parts[condition != 0 ? 1 : 2];
  }

  std::vector<double> values;
  for (const Id part : parts) {
    if (!is_constant(part)) continue;
    if (is_absent(formulas_[part].value)) return part;
    values.push_back(formulas_[part].value);
  }
  if (values.size() == parts.size() && !reads_plan(formula)) return constant(apply(formula, values));
  return intern(std::move(formula));
}

Id Formulas::make_logic(Op op, Id left, Id right) {
  const double decisive = op == Op::logical_or ? 1 : 0;
  for (const auto& [one, other] : {std::pair(left, right), std::pair(right, left)}) {
    if (!is_constant(one) || is_absent(formulas_[one].value)) continue;
    return formulas_[one].value == decisive ? one : other;
  }
  return left == right ? left : intern({op, Formula::Form::plain, -1, -1, 0, {left, right}});
}

Id Formulas::make_aggregate(Op op, const std::vector<Id>& elements) {
  double known = empty_aggregate(op);
  std::vector<Id> open;
  for (const Id element : elements) {
    if (is_constant(element)) {
      known = accumulate(op, known, formulas_[element].value);
    } else if (formulas_[element].is(op)) {
      open.insert(open.end(), formulas_[element].args.begin(), formulas_[element].args.end());
    } else {
      open.push_back(element);
    }
  }
  const bool changed = !is_absent(known) && known != empty_aggregate(op);
  if (open.empty() || (changed && (op == Op::all || op == Op::any))) return constant(known);
  if (changed) open.push_back(constant(known));
  if (open.size() == 1 && formulas_[open[0]].op == op) return open[0];
  return intern({op, Formula::Form::plain, -1, -1, 0, std::move(open)});
}

double Formulas::apply(const Formula& formula, std::span<const double> args) const {
  if (formula.form == Formula::Form::cell) return cell_of(formula.ref, args);
  if (formula.form == Formula::Form::oracle) return oracles_[formula.ref](args);
  const auto value = operator_of(formula.op).value;
  return value != nullptr ? value(args.front(), args.back()) : apply_data(formula, args);
}

double Formulas::apply_data(const Formula& formula, std::span<const double> args) const {
  const Program& program = *instance_.program;
  const auto index = [&](int arg) { return static_cast<int>(args[arg]); };
  const auto set = [&](int arg) -> const std::vector<double>& { return instance_.sets->elements(index(arg)); };
  switch (formula.op) {
    case Op::column: return instance_.tables[formula.ref].cell(formula.ref2, index(0));
    case Op::row_of: return instance_.tables[formula.ref].row_of(index(0));
    case Op::id: {
      const int row = args[0] < 0 ? no_row : instance_.tables[formula.ref].row_of(index(0));
      return instance_.text_index.at(row == no_row ? "" : instance_.tables[formula.ref].ids[row]);
    }
    case Op::lookup: {
      const auto& rows = instance_.tables[formula.ref].row_by_id;
      const bool by_text = formula.ref2 == static_cast<int>(Kind::text);
      const auto found = rows.find(by_text ? instance_.texts[index(0)] : fmt::format("{:.0f}", args[0]));
      return found == rows.end() ? absent : found->second;
    }
    case Op::matrix: {
      const int from = instance_.tables[program.matrices[formula.ref].from_table].row_of(index(0));
      const int to = instance_.tables[program.matrices[formula.ref].to_table].row_of(index(1));
      return from == no_row || to == no_row ? 0 : instance_.matrices[formula.ref](from, to);
    }
    case Op::visit: {
      const auto& visits = instance_.visits[formula.ref].by_index;
      const auto found = visits.find({args.begin(), args.end()});
      return found == visits.end() ? no_row : found->second;
    }
    case Op::declared: {
      const Table& table = instance_.tables[program.visits[formula.ref].table];
      return args[0] >= 0 && table.visits[index(0)].declaration == formula.ref ? 1 : 0;
    }
    case Op::visitable: return args[0] >= 0 && instance_.tables[formula.ref].visits[index(0)].stop ? 1 : 0;
    case Op::set: return instance_.sets->add({args.begin(), args.end()});
    case Op::contains: return has(set(0), args[1]) ? 1 : 0;
    case Op::subset: return std::ranges::all_of(set(0), [&](double element) { return has(set(1), element); }) ? 1 : 0;
    case Op::size: return static_cast<double>(set(0).size());
    case Op::start: return instance_.families[formula.ref].starts[index(0)];
    case Op::end: return instance_.families[formula.ref].ends[index(0)];
    default: throw std::logic_error("seqcp: not an operation on data");
  }
}

double Formulas::cell_of(int variable, std::span<const double> indices) const {
  const VariableDeclaration& declaration = instance_.program->variables[variable];
  int cell = 0;
  for (std::size_t at = 0; at < indices.size(); ++at) {
    const Generator& generator = declaration.indices[at];
    const auto [first, size] = instance_.variables[variable].dimensions[at];
    const bool by_row = generator.over == Generator::Over::table;
    const double offset = by_row ? instance_.tables[generator.ref].row_of(static_cast<int>(indices[at]))
                                 : std::round(indices[at]) - first;
    if (offset < 0 || offset >= size) return absent;
    cell = cell * size + static_cast<int>(offset);
  }
  return cell;
}

}  // namespace seqcp::compiler
