#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "cp/evaluator/evaluation.hpp"
#include "cp/formula/formulas.hpp"
#include "cp/formula/node_map.hpp"

namespace seqcp::compiler {

/// A quantity's start and step on one route. The step reads its leg from slots 0 and 1.
struct QuantityFormulas {
  Id start;
  Id step;
};

/// Fills a program's terms with an instance's data: unrolls what ranges over data, and folds what is constant.
class Grounder {
 public:
  Grounder(Formulas& formulas, const NodeMap& node_map);

  Id ground(const Term& term);
  Id ground_rule(const RuleDeclaration& rule);
  QuantityFormulas ground_quantity(const QuantityDeclaration& quantity, int route_index);

 private:
  class PairRule;
  using Generators = std::span<const Generator>;

  Id aggregate(Op op, Generators generators, const Term& body);
  void add_elements(Op op, Generators generators, const Term& body, Id guard, std::vector<Id>& elements);
  Id loop(Op op, Generators generators, const Term& body, Id source);
  bool unroll(const Generator& generator, Id source, const std::function<void()>& visit);
  Id guarded_by_filters(const Generator& generator, Id guard);
  Id list(const Term& term);
  Id connective(const Term& term);
  Id decision(const Term& term, std::vector<Id> args);
  Id route(const Term& term);
  Id initial(const Term& term);
  bool is_true(Id id) const;
  bool cannot_be_true(Id id) const;

  Formulas& formulas_;
  const NodeMap& node_map_;
  const Instance& instance_;
  std::vector<Id> bound_;  // by the program's slots
  int depth_ = 0;          // of loops
  std::shared_ptr<const Plan> earlier_plan_;
  std::shared_ptr<PlanReader> earlier_reader_;
};

}  // namespace seqcp::compiler
