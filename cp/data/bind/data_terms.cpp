#include "cp/data/bind/data_terms.hpp"

#include <set>

#include "cp/data/bind/expansion.hpp"
#include "cp/evaluator/interpreter.hpp"
#include "cp/model/operators.hpp"

namespace seqcp::binding {
namespace {

std::set<int> outer_slots(const Term& term) {
  std::set<int> read;
  std::set<int> bound;
  walk(term, [&](const Term& part) {
    if (part.op == Op::bound) read.insert(part.ref);
    for (const Generator& generator : part.generators) bound.insert({generator.slot, generator.second_slot});
  });
  std::erase_if(read, [&](int slot) { return bound.contains(slot); });
  return read;
}

bool is_data_constant(const Term& term) {
  const auto needs_plan = [](const Term& part) {
    return part.op == Op::initial || part.op == Op::list || reads_plan(part.op);
  };
  return !term.decided && find_term(term, needs_plan) == nullptr && outer_slots(term).empty();
}

/// A term as `pairs::compile` reads it.
class TermTree {
 public:
  TermTree(const Instance& instance, RowIndex from, RowIndex to)
      : instance_(instance), interpreter_(instance), from_(from), to_(to) {}

  pairs::Ends ends(const Term& term) const {
    const std::set<int> slots = outer_slots(term);
    return static_cast<pairs::Ends>(slots.count(from_.slot) * pairs::from_end + slots.count(to_.slot) * pairs::to_end);
  }
  static std::optional<Op> op(const Term& term) {
    return term.generators.empty() ? std::optional(term.op) : std::nullopt;
  }
  static const std::vector<Term>& args(const Term& term) { return term.args; }
  pairs::Values matrix(const Term& term) const { return pairs::of_matrix(instance_, term.ref); }
  int row(const Term& term, int side, int visit) const {
    const MatrixDeclaration& matrix = instance_.program->matrices[term.ref];
    return instance_.tables[side == 0 ? matrix.from_table : matrix.to_table].row_of(visit);
  }

  std::vector<double> values(const Term& term, pairs::Ends end) {
    if (end == pairs::neither) return {interpreter_.value(term)};
    const auto [slot, table] = end == pairs::from_end ? from_ : to_;
    std::vector<double> values;
    for (int row = 0; row < instance_.tables[table].rows(); ++row) {
      interpreter_.set_slot(slot, row);
      values.push_back(interpreter_.value(term));
    }
    return values;
  }

 private:
  const Instance& instance_;
  evaluator::Interpreter interpreter_;
  RowIndex from_;
  RowIndex to_;
};

}  // namespace

std::optional<double> constant_value(const Instance& instance, const Term& term) {
  const auto is_unmade = [&](const Term& part) { return part.op == Op::matrix && !instance.matrices[part.ref]; };
  if (!is_data_constant(term) || find_term(term, is_unmade) != nullptr) return std::nullopt;
  try {
    check_expansion(instance, {}, term, term.where);
    return evaluator::Interpreter(instance).value(term);
  } catch (const Error&) {
    return std::nullopt;
  }
}

pairs::Values for_all_pairs(const Instance& instance, const Term& term, RowIndex from, RowIndex to) {
  TermTree tree(instance, from, to);
  try {
    return pairs::compile(tree, term);
  } catch (const Error&) {
    return nullptr;  // a condition may keep the interpreter from the row that fails
  }
}

void walk_live(const Instance& instance, const Term& term, const TermVisitor& visitor) {
  visitor(term);
  const auto descend = [&](const Term& child) { walk_live(instance, child, visitor); };
  const bool guards = term.op == Op::choose || term.op == Op::logical_and || term.op == Op::logical_or;
  const std::optional<double> test = guards ? constant_value(instance, term.args[0]) : std::nullopt;
  if (!test || is_absent(*test)) return for_each_child(term, descend);
  descend(term.args[0]);
  if (term.op == Op::choose) {
    descend(term.args[*test != 0 ? 1 : 2]);
  } else if ((*test != 0) == (term.op == Op::logical_and)) {
    descend(term.args[1]);
  }
}

}  // namespace seqcp::binding
