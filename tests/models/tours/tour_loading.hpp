#pragma once

#include <map>
#include <set>
#include <string>

#include "cp/data/bind/instantiate.hpp"
#include "cp/model/program.hpp"
#include "cp/solver/solve.hpp"
#include "models/load.hpp"
#include "models/plan_files.hpp"
#include "tests/files.hpp"

namespace seqcp::test::tours {

using Names = std::set<std::string>;

/// A model on a benchmark file, as the command line loads it.
struct Loaded {
  Loaded(const std::string& model, const std::string& path, const std::map<std::string, std::string>& parameters = {}) {
    const auto program = load_model(model).check();
    Dataset dataset = load_dataset({path}, {.distances = {}, .program = program.get()});
    dataset.data.params = parameters;
    instance = instantiate(program, dataset.data);
    sol = *dataset.sol;
  }

  Plan read(const std::string& path, PlanUse use = PlanUse::check, std::vector<std::string>* warnings = nullptr) const {
    return load_plan(instance, path, use, warnings, sol);
  }

  Evaluation check(const Plan& plan) const {
    return evaluate(instance, instance.variables.empty() ? plan : complete(instance, plan));
  }

  Names broken_rules(const Plan& plan) const {
    Names names;
    for (const Violation& violation : check(plan).violations) names.insert(violation.rule);
    return names;
  }

  /// By a proof, or by a short local search.
  Result solved(bool exact) const {
    SolveOptions options;
    options.exact = exact;
    if (!exact) options.moves = 500;
    return solve(instance, options);
  }

  Instance instance;
  SolFormat sol;
};

inline Loaded on_text(const std::string& model, const std::string& text,
                      const std::map<std::string, std::string>& parameters = {}) {
  return {model, Scratch().write("case.txt", text), parameters};
}

inline Names levels_of(const Result& result) {
  Names levels;
  for (const Statistics::Rule& rule : result.statistics.rules) levels.insert(rule.level);
  return levels;
}

}  // namespace seqcp::test::tours
