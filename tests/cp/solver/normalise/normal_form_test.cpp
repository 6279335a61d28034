#include "cp/compiler/normalise/normal_form.hpp"

#include <algorithm>
#include <cstdlib>

#include "cp/compiler/normalise/route_terms.hpp"
#include "cp/compiler/recognise/rule_shapes.hpp"
#include "cp/data/plans/plan_json.hpp"
#include "cp/formula/calculator.hpp"
#include "tests/catch.hpp"
#include "tests/cp/solver/random/wordings.hpp"

namespace seqcp::test {
namespace {

using compiler::Formula;
using compiler::Piece;

/// Reads formulas on a plan, with the evaluator's loads and quantities.
struct PlanWorld {
  const Instance& instance;
  const Plan& plan;
  const Evaluation& evaluation;

  static const double* known(compiler::Id /*id*/) { return nullptr; }
  int path_size(int family, int route) const {
    return plan.routes[family][route].empty() ? 0 : static_cast<int>(plan.routes[family][route].size()) + 2;
  }
  double visit_at(int family, int route, int position) const {
    if (position < 0 || position >= path_size(family, route)) return absent;
    if (position == 0) return instance.families[family].starts[route];
    return position + 1 == path_size(family, route) ? instance.families[family].ends[route]
                                                    : plan.routes[family][route][position - 1];
  }
  std::pair<int, int> place(int family, double visit) const {
    for (int route = 0; route < instance.families[family].routes(); ++route) {
      for (int position = 0; position < path_size(family, route); ++position) {
        if (visit_at(family, route, position) == visit) return {route, position};
      }
    }
    return {-1, 0};
  }
  double read(const Formula& formula, double a, double b) const {
    const int index = static_cast<int>(a);
    if (formula.op == Op::variable) return index < 0 ? absent : plan.values[formula.ref][index];
    if (formula.op == Op::used) return path_size(formula.ref, index) > 0 ? 1 : 0;
    if (formula.op == Op::load || formula.op == Op::quantity) {
      const auto& values = formula.op == Op::load ? evaluation.loads : evaluation.quantities;
      return place(formula.ref2, a).first < 0 ? absent : values[formula.ref][index];
    }
    const auto [route, position] = place(formula.ref, a);
    if (formula.op == Op::served) return route >= 0 ? 1 : 0;
    if (formula.op == Op::together) return route == place(formula.ref, b).first ? 1 : 0;
    if (route < 0 || (formula.op == Op::before && route != place(formula.ref, b).first)) return absent;
    if (formula.op == Op::before) return position < place(formula.ref, b).second ? 1 : 0;
    if (formula.op == Op::vehicle || formula.op == Op::position) return formula.op == Op::vehicle ? route : position;
    return visit_at(formula.ref, route, position + (formula.op == Op::next ? 1 : -1));
  }
};

Plan draw_plan(Random& random, const Instance& instance) {
  const compiler::NodeMap node_map(instance);
  Plan plan = instance.empty_plan();
  const double share = random.pick(std::vector{0.4, 1.0, 1.0});
  const bool in_pairs = random.chance(0.5);
  std::vector<int>* route = nullptr;
  for (int node = 0; node < node_map.visits(); ++node) {
    const auto [family, visit] = node_map.node(node);
    const bool follows = in_pairs && node % 2 == 1 && family == node_map.node(node - 1).family;
    if (!follows)
      route = random.chance(share) ? &plan.routes[family][random.below(plan.routes[family].size())] : nullptr;
    if (route != nullptr)
      route->insert(follows ? route->end() : route->begin() + random.below(route->size() + 1), visit);
  }
  const Evaluation unread;
  const PlanWorld world{instance, plan, unread};
  for (int variable = 0; variable < std::ssize(plan.values); ++variable) {
    const std::vector<int>& families = node_map.families_of(variable);
    const Variable& bounds = instance.variables[variable];
    for (int cell = 0; cell < std::ssize(bounds.low); ++cell) {
      if (families.empty() ||
          std::ranges::any_of(families, [&](int family) { return world.place(family, cell).first >= 0; }))
        plan.values[variable][cell] = std::min(bounds.high[cell], bounds.low[cell] + random.below(7));
    }
  }
  return plan;
}

class NormalisedModel {
 public:
  explicit NormalisedModel(const Instance& instance)
      : instance_(instance), node_map_(instance), formulas_(instance, [] {}) {
    const Program& program = *instance.program;
    compiler::Grounder grounder(formulas_, node_map_);
    compiler::Blueprint blueprint;
    for (const Variable& variable : instance.variables)
      blueprint.variables.push_back({-1, 0, variable.low, variable.high, {}});
    std::vector<std::vector<compiler::Id>> parts;
    for (const QuantityDeclaration& quantity : program.quantities) {
      blueprint.quantities.emplace_back(node_map_.routes(), compiler::QuantityFormulas{-1, -1});
      parts.emplace_back();
      for (int index = 0; index < instance.families[quantity.family].routes(); ++index) {
        const auto own = blueprint.quantities.back()[node_map_.route_of(quantity.family, index)] =
            grounder.ground_quantity(quantity, index);
        parts.back().insert(parts.back().end(), {own.start, own.step});
      }
    }
    for (int label = 0; const RuleDeclaration& rule : program.rules) {
      const RuleDeclaration& narrowed = formulas_.keep(compiler::along_routes(instance, rule).value_or(rule));
      compiler::split_rule(formulas_, grounder.ground_rule(narrowed), label++, rules_);
    }
    for (int label = 0; const ObjectiveDeclaration& term : program.objectives) {
      const Term& narrowed = formulas_.keep(compiler::along_routes(instance, term.value).value_or(term.value));
      costs_.push_back({grounder.ground(narrowed), label++, term.maximize ? -1.0 : 1.0});
    }
    compiler::InfinityFinder infinities(formulas_, parts);
    const compiler::Options options;
    compiler::Rewriting rewriting(formulas_, node_map_, options, blueprint, infinities);
    compiler::normalise(rewriting, rules_, costs_);
    for (const Piece& rule : rules_) {
      if (rewriting.ranges.is_tautology(rule.formula)) tautologies_.push_back(rule.formula);
    }
  }

  /// A rule may be rewritten in the light of those that say what is served, so these must hold for it to be compared.
  /// With `joins`, two rules may have become one, which may also tie a free time.
  void check(const Plan& plan, bool joins) const {
    const Evaluation evaluation = evaluate(instance_, plan);
    compiler::Calculator<PlanWorld> values(formulas_, {instance_, plan, evaluation});
    for (const compiler::Id tautology : tautologies_) REQUIRE(values.value(tautology) != 0);
    const Program& program = *instance_.program;
    const auto is_violated = [&](int label) {
      return std::ranges::count(evaluation.violations, program.rules[label].name, &Violation::rule) > 0;
    };
    std::set<int> broken;
    bool premises_hold = true;
    for (const Piece& rule : rules_) {
      const Formula& formula = formulas_[rule.formula];
      const bool fails = is_constraint(formula.op) ? is_violated(rule.label) : values.value(rule.formula) == 0;
      if (fails) broken.insert(rule.label);
      const bool is_premise = formula.op == Op::partition || formula.op == Op::served || formula.op == Op::together ||
                              (formula.op == Op::equal && formulas_[formula.args[0]].op == Op::served);
      premises_hold = premises_hold && !(fails && is_premise);
    }
    INFO(plan_to_json(instance_, plan).dump());
    if (!premises_hold) {
      REQUIRE_FALSE(evaluation.holds());
      return;
    }
    for (int label = 0; label < std::ssize(program.rules); ++label) {
      INFO(program.rules[label].name);
      if (!joins) REQUIRE(broken.contains(label) == is_violated(label));
      if (broken.empty()) REQUIRE_FALSE(is_violated(label));
    }
    double total = 0;
    for (const Piece& cost : costs_)
      total += cost.weight * compiler::accumulate(Op::sum, 0, values.value(cost.formula));
    double expected = 0;
    for (const TermValue& term : evaluation.terms) expected += term.maximize ? -term.value : term.value;
    if (std::isfinite(expected) || std::isfinite(total)) REQUIRE(total == Approx(expected).margin(1e-6));
  }

 private:
  const Instance& instance_;
  compiler::NodeMap node_map_;
  compiler::Formulas formulas_;
  std::vector<Piece> rules_;
  std::vector<Piece> costs_;
  std::vector<compiler::Id> tautologies_;
};

void check_on_random_plans(Random& random, const RandomCase& sample) {
  INFO(sample.text());
  const Instance instance = sample.instance();
  const NormalisedModel model(instance);
  const bool joins =
      sample.model().find("rule first[") != std::string::npos || sample.model().find("rule last[") != std::string::npos;
  for (int plan = 0; plan < 30; ++plan) model.check(draw_plan(random, instance), joins);
}

int count_of_cases() {
  const char* cases = std::getenv("SEQCP_FUZZ_CASES");
  return cases == nullptr ? 100 : std::stoi(cases);
}

TEST_CASE("each wording keeps its values in the normal form", "[normal]") {
  Random random(1);
  for (int round = 0; round < count_of_cases(); round += 50) {
    for (const Meaning& meaning : meanings()) {
      for (const std::string& wording : meaning.wordings)
        check_on_random_plans(random, draw_rewording(random, meaning, wording).reworded);
    }
  }
}

TEST_CASE("random rules and terms keep their values in the normal form", "[normal]") {
  for (int seed = 1; seed <= 3 * count_of_cases(); ++seed) {
    Random random(seed);
    INFO("seed " << seed);
    check_on_random_plans(random,
                          seed % 4 == 0 ? draw_case_with_declared_visits(random) : draw_case(random, seed % 4 == 1));
    check_on_random_plans(random, draw_case_with_rewordings(random));
  }
}

}  // namespace
}  // namespace seqcp::test
