#include "cp/evaluator/conditions.hpp"

#include "cp/model/term_places.hpp"

namespace seqcp::evaluator {
namespace {

struct Walk {
  Interpreter& interpreter;
  const TermTest& wanted;
  const std::function<void(const Term&, const ConditionPlace&)>& visit;

  void each(std::span<const Generator> generators, const Term& condition, ConditionPlace place) const {
    if (find_term(condition, wanted) == nullptr) return;
    for (const Generator& generator : generators) {
      if (generator.over == Generator::Over::legs) place.legs = &generator;
    }
    interpreter.for_each(generators, [&] { descend(condition, place); });
  }

  void descend(const Term& condition, const ConditionPlace& place) const {
    const std::vector<Term>& args = condition.args;
    if (wanted(condition)) {
      visit(condition, place);
    } else if (condition.op == Op::logical_and) {
      for (const Term& part : args) descend(part, place);
    } else if (condition.op == Op::all) {
      each(condition.generators, args[0], place);
    } else if (condition.op == Op::choose) {
      if (const double test = interpreter.value(args[0]); !is_absent(test)) descend(args[test != 0 ? 1 : 2], place);
    } else if (condition.op == Op::logical_or && args[0].decided != args[1].decided) {
      const int guard = args[0].decided ? 1 : 0;
      if (is_false(interpreter.value(args[guard]))) descend(args[1 - guard], place);
    }
  }
};

}  // namespace

void for_each_condition(Interpreter& interpreter, const TermTest& wanted,
                        const std::function<void(const Term&, const ConditionPlace&)>& visit) {
  const Walk walk{interpreter, wanted, visit};
  for (const RuleDeclaration& rule : interpreter.instance().program->rules)
    walk.each(rule.indices, rule.condition, {&rule});
}

}  // namespace seqcp::evaluator
