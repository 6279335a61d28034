#include "cp/solver/explain/formula_traits.hpp"

#include <algorithm>
#include <set>

#include "cp/formula/support.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver {
namespace {

class TraitFinder {
 public:
  using Formula = compiler::Formula;

  explicit TraitFinder(const compiler::Grounding& grounding)
      : formulas_(grounding.formulas),
        node_map_(grounding.node_map),
        blueprint_(grounding.blueprint),
        program_(*node_map_.instance().program) {}

  FormulaTraits run(std::span<const compiler::Id> roots) {
    for (const compiler::Id root : roots) {
      if (studied_ > tuning::solve::formulas_studied) break;
      compiler::for_each_part(formulas_, root, [&](compiler::Id part) { study(formulas_[part]); });
      keep_most(traits_.routes, routes_);
      keep_most(traits_.requests, requests_);
      keep_most(traits_.families, families_);
    }
    return traits_;
  }

 private:
  static void keep_most(int& most, std::set<int>& named) {
    most = std::max(most, static_cast<int>(named.size()));
    named.clear();
  }

  static void keep_first(std::string& first, const std::string& name) {
    if (first.empty()) first = name;
  }

  void study(const Formula& formula) {
    ++studied_;
    if (formula.form == Formula::Form::balance)
      traits_.events = std::max(traits_.events, static_cast<int>(formula.args.size() / 2));
    if (formula.form == Formula::Form::over_stops || formula.form == Formula::Form::over_legs || formula.is(Op::used))
      return study_route(formula.ref, formulas_[formula.args[0]]);
    if (formula.is(Op::variable)) return study_variable(formula.ref, formulas_[formula.args[0]]);
    if (formula.form != Formula::Form::plain || kind_of(formula.op) != OpKind::decision) return;
    if (formula.op == Op::quantity) traits_.quantities.insert(formula.ref);
    for (const compiler::Id visit : formula.args) study_visit(compiler::family_of(formula), formulas_[visit]);
  }

  void study_route(int family, const Formula& index) {
    families_.insert(family);
    if (index.is(Op::constant)) {
      routes_.insert(node_map_.route_of(family, static_cast<int>(index.value)));
    } else if (!index.is(Op::vehicle)) {
      traits_.looks_anywhere = true;
    } else if (formulas_.is_constant(index.args[0])) {
      traits_.follows_vehicle = true;
    }
  }

  void study_visit(int family, const Formula& visit) {
    families_.insert(family);
    if (visit.is(Op::start) || visit.is(Op::end)) return study_route(visit.ref, formulas_[visit.args[0]]);
    if (visit.is(Op::bound) || visit.is(Op::next) || visit.is(Op::previous)) return;
    if (!visit.is(Op::constant)) {
      traits_.looks_anywhere = true;
      return;
    }
    const int node = node_map_.node_of(family, static_cast<int>(visit.value));
    if (node >= node_map_.visits()) {
      routes_.insert(node_map_.route_of_end(node));
    } else if (node != compiler::none) {
      requests_.insert(blueprint_.request_of[node]);
    }
  }

  void study_variable(int variable, const Formula& cell) {
    const VariableDeclaration& declaration = program_.variables[variable];
    const compiler::Blueprint::VariableDomain& domain = blueprint_.variables[variable];
    const std::vector<int>& families = node_map_.families_of(variable);
    if (!families.empty()) study_visit(families.front(), cell);
    if (!variables_.insert(variable).second) return;
    if (domain.schedule >= 0) {
      const std::vector<Matrix>& travel = blueprint_.schedules[domain.schedule].table.travel;
      const bool carried = std::ranges::any_of(travel, [](const Matrix& legs) { return static_cast<bool>(legs); });
      const bool is_time = declaration.type.clock || (declaration.per_visit && carried);
      keep_first(is_time ? traits_.time : traits_.real, declaration.name);
    } else if (std::ranges::count(domain.decoded, true) > 0) {
      keep_first(traits_.decoded, declaration.name);
    } else if (!declaration.per_visit) {
      keep_first(traits_.ownerless, declaration.name);
    } else {
      for (std::size_t i = 0; i < domain.low.size(); ++i) {
        if (domain.high[i] - domain.low[i] >= tuning::pass::most_values_a_choice)
          keep_first(traits_.wide, declaration.name);
      }
    }
  }

  const compiler::Formulas& formulas_;
  const compiler::NodeMap& node_map_;
  const compiler::Blueprint& blueprint_;
  const Program& program_;
  FormulaTraits traits_;
  int studied_ = 0;
  std::set<int> variables_;
  // Of the formula at hand.
  std::set<int> routes_;
  std::set<int> requests_;
  std::set<int> families_;
};

}  // namespace

FormulaTraits traits_of(const compiler::Grounding& grounding, std::span<const compiler::Id> formulas) {
  return TraitFinder(grounding).run(formulas);
}

}  // namespace seqcp::solver
