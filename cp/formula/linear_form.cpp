#include "cp/formula/linear_form.hpp"

#include <algorithm>

namespace seqcp::compiler {

void LinearForm::add(const Formulas& formulas, Id id, double weight) {
  const Formula& formula = formulas[id];
  const auto factor = [&](int arg) {
    return formulas.is_constant(formula.args[arg]) ? formulas[formula.args[arg]].value : absent;
  };
  if (formula.is(Op::constant)) {
    constant += is_absent(formula.value) ? absent : product(weight, formula.value);
  } else if (formula.is(Op::add) || formula.is(Op::subtract)) {
    add(formulas, formula.args[0], weight);
    add(formulas, formula.args[1], formula.op == Op::add ? weight : -weight);
  } else if (formula.is(Op::negate)) {
    add(formulas, formula.args[0], -weight);
  } else if (formula.is(Op::multiply) && std::isfinite(factor(0))) {
    add(formulas, formula.args[1], weight * factor(0));
  } else if (formula.is(Op::multiply) && std::isfinite(factor(1))) {
    add(formulas, formula.args[0], weight * factor(1));
  } else if (formula.is(Op::divide) && std::isfinite(factor(1)) && factor(1) != 0) {
    add(formulas, formula.args[0], weight / factor(1));
  } else if (const auto same = std::ranges::find(parts, id, &Part::formula); same != parts.end()) {
    same->weight += weight;
  } else {
    parts.push_back({id, weight});
  }
}

bool LinearForm::sane() const {
  return !is_absent(constant) &&
         std::ranges::all_of(parts, [](const Part& part) { return std::isfinite(part.weight); });
}

LinearForm difference_of(const Formulas& formulas, const Formula& comparison) {
  LinearForm form;
  form.add(formulas, comparison.args[0], 1);
  form.add(formulas, comparison.args[1], -1);
  return form;
}

}  // namespace seqcp::compiler
