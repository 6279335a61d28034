#include "cp/data/bind/idle_rules.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cp/evaluator/interpreter.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp {
namespace {

/// Searches one rule or term for a row that it reads as a visit, although declared visits have replaced that row.
class ReplacedRowFinder {
 public:
  explicit ReplacedRowFinder(const Instance& instance) : instance_(instance), interpreter_(instance) {}

  /// The warning for the first such row; empty if there is none.
  std::string find(const std::vector<Generator>& indices, const Term& term) {
    found_.clear();
    indices_ = indices;
    if (!checking::any_decided(indices)) descend(term, false);
    return found_;
  }

 private:
  void descend(const Term& term, bool in_list) {
    const bool guarded =
        (term.op == Op::choose || term.op == Op::logical_or || term.op == Op::logical_and) && !term.args[0].decided;
    if (guarded || term.op == Op::initial || checking::any_decided(term.generators)) return;
    in_list = in_list || term.op == Op::list;
    const std::size_t outer = indices_.size();
    indices_.insert(indices_.end(), term.generators.begin(), term.generators.end());
    for (const Term& argument : term.args) {
      if (term.op == Op::nested) {
        examine_items(argument);
        continue;
      }
      if (checking::takes_visits(*instance_.program, term)) examine(argument, in_list);
      descend(argument, in_list);
    }
    indices_.resize(outer);
  }

  void examine_items(const Term& list) {
    const std::size_t outer = indices_.size();
    indices_.insert(indices_.end(), list.generators.begin(), list.generators.end());
    for (const Term& item : list.args) examine(item, true);
    indices_.resize(outer);
  }

  /// Outside lists, `for s in stops` is meant to skip such rows, so they matter only if nothing else is read.
  void examine(const Term& visit, bool in_list) {
    if (!found_.empty() || visit.decided || visit.type.table < 0) return;
    const Table& table = instance_.tables[visit.type.table];
    if (table.declared_by_row.empty()) return;
    int replaced = no_row;
    const bool skipped = interpreter_.for_each_while(indices_, [&] {
      const double value = interpreter_.value(visit);
      const int row = value >= 0 && value < table.rows() ? static_cast<int>(value) : no_row;
      if (table.declared_by_row.contains(row)) replaced = row;
      return in_list || (row != no_row && !table.visits[row].stop);
    });
    if (!skipped || replaced == no_row) return;
    const int declaration = table.visits[table.declared_by_row.at(replaced).front()].declaration;
    found_ = fmt::format(
        "reads rows such as '{}' that no route visits, as 'visits {}' takes their place; that part is skipped",
        table.ids[replaced], instance_.program->visits[declaration].name);
  }

  const Instance& instance_;
  evaluator::Interpreter interpreter_;
  std::vector<Generator> indices_;  // around the term at hand
  std::string found_;
};

}  // namespace

void warn_of_idle_rules(const Instance& instance, std::vector<std::string>& warnings) {
  const Program& program = *instance.program;
  if (program.visits.empty()) return;
  ReplacedRowFinder finder(instance);
  const auto warn = [&](const char* kind, const auto& declaration, const std::string& finding) {
    if (finding.empty()) return;
    warnings.push_back(fmt::format("{}: {} '{}' {}", to_string(declaration.where), kind, declaration.name, finding));
  };
  for (const RuleDeclaration& rule : program.rules) warn("rule", rule, finder.find(rule.indices, rule.condition));
  for (const ObjectiveDeclaration& term : program.objectives) warn("term", term, finder.find({}, term.value));
}

std::vector<std::string> absent_term_warnings(const Instance& instance, const Evaluation& evaluation) {
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < evaluation.terms.size(); ++i) {
    if (evaluation.terms[i].present) continue;
    const ObjectiveDeclaration& term = instance.program->objectives[i];
    warnings.push_back(
        fmt::format("{}: term '{}' is absent in this plan, so all of it counts as 0; it may read an unserved visit or "
                    "an unused route, divide by zero, or come to inf - inf",
                    to_string(term.where), term.name));
  }
  return warnings;
}

}  // namespace seqcp
