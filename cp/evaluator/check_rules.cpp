#include "cp/evaluator/checks.hpp"
#include "cp/evaluator/explain.hpp"
#include "cp/evaluator/route_mates.hpp"
#include "cp/model/operators.hpp"

namespace seqcp::evaluator {
namespace {

/// A rule over pairs may be broken millions of times, and listing them all would exhaust the memory.
constexpr std::size_t most_violations_a_rule = 100'000;

/// Descends through a rule to the parts that are false, so that each is reported with its own row and numbers.
class RuleCheck {
 public:
  RuleCheck(Interpreter& interpreter, std::vector<Violation>& violations)
      : interpreter_(interpreter), mates_(interpreter), violations_(violations) {}

  void check(const RuleDeclaration& rule) {
    rule_ = &rule;
    most_violations_ = violations_.size() + most_violations_a_rule;
    check_each(rule.indices, rule.condition);
  }

 private:
  void check_each(std::span<const Generator> generators, const Term& condition) {
    scopes_.push_back(generators);
    mates_.for_each(generators, condition, false, [&] {
      if (violations_.size() < most_violations_) check(condition);
    });
    scopes_.pop_back();
  }

  void check(const Term& condition) {
    switch (condition.op) {
      case Op::logical_and:
        for (const Term& part : condition.args) check(part);
        break;
      case Op::all: check_each(condition.generators, condition.args[0]); break;
      case Op::choose:
        if (const double test = interpreter_.value(condition.args[0]); !is_absent(test)) {
          check(condition.args[test != 0 ? 1 : 2]);
        }
        break;
      case Op::logical_or: check_alternatives(condition); break;
      case Op::logical_not: check_negation(condition); break;
      default:
        if (!is_constraint(condition.op)) return check_whole(condition);
        for (Breach& breach : constraint_breaches(interpreter_, condition)) report(std::move(breach));
    }
  }

  /// An alternative that is data only decides whether the other applies.
  void check_alternatives(const Term& condition) {
    const std::vector<Term>& args = condition.args;
    if (args.size() != 2 || args[0].decided == args[1].decided) return check_whole(condition);
    const int guard = args[0].decided ? 1 : 0;
    if (is_false(interpreter_.value(args[guard]))) check(args[1 - guard]);
  }

  void check_negation(const Term& condition) {
    const Term& inner = condition.args[0];
    if (inner.op != Op::any || inner.generators.empty() ||
        links_needed(std::span(inner.generators).last(1), inner.args[0], true).empty())
      return check_whole(condition);
    bool found = false;
    mates_.for_each(inner.generators, inner.args[0], true,
                    [&] { found = found || is_true(interpreter_.value(inner.args[0])); });
    if (found) report(explain(interpreter_, condition));
  }

  void check_whole(const Term& condition) {
    if (is_false(interpreter_.value(condition))) report(explain(interpreter_, condition));
  }

  void report(Breach breach) {
    std::string row;
    const auto narrow = [&](const std::string& part) { row += row.empty() || part.empty() ? part : ", " + part; };
    for (const std::span<const Generator> scope : scopes_) narrow(interpreter_.named_binding(scope));
    narrow(breach.row);
    violations_.push_back(
        {rule_->name, std::move(row), rule_->where, breach.amount, std::move(breach.detail), breach.unserved});
  }

  Interpreter& interpreter_;
  RouteMates mates_;
  std::vector<Violation>& violations_;
  std::size_t most_violations_ = 0;
  const RuleDeclaration* rule_ = nullptr;
  std::vector<std::span<const Generator>> scopes_;
};

}  // namespace

void check_rules(Interpreter& interpreter, std::vector<Violation>& violations) {
  RuleCheck check(interpreter, violations);
  for (const RuleDeclaration& rule : interpreter.instance().program->rules) check.check(rule);
}

}  // namespace seqcp::evaluator
