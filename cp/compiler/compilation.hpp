#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "cp/compiler/options.hpp"
#include "propagators/core/network.hpp"

namespace seqcp::compiler {

struct Grounding;
struct FormulaIndex;
class FormulaFilter;
class ModelSpace;

/// An instance, compiled. It must outlive its spaces, and all of them belong to one thread.
class Compilation {
 public:
  Compilation(const Instance& instance, Options options);
  Compilation(const Compilation&) = delete;
  Compilation& operator=(const Compilation&) = delete;
  ~Compilation();

  /// The root, not yet propagated. There is only one.
  std::unique_ptr<ModelSpace> take_root();

  const NodeMap& node_map() const;
  const Grounding& grounding() const { return *grounding_; }
  /// What a level of the objective adds to the constraints' costs.
  double cost_offset(int level = 0) const;
  /// The plan of a domain that local search holds, or that exact search has solved.
  Plan plan_of(const Domain& domain) const;
  /// The proposals that give the integer variables a plan's values, in local search.
  std::vector<Network::Proposal> adjustments_to(const Plan& plan) const;

  /// The rules and terms that a constraint's label stands for.
  std::vector<int> labels_behind(int label) const;
  /// How a rule or term is posted: "route", "decoder", "gecode" or "formula".
  std::string level_of(int label) const;

 private:
  int label_for(const std::set<int>& labels);
  void post_route_constraints();
  void post_schedules();
  void post_decoders();
  void post_pass();
  bool is_chosen_by_pass(int variable) const;
  void post_formulas();
  void post_integer_variables();

  Options options_;
  std::unique_ptr<Grounding> grounding_;
  std::unique_ptr<FormulaIndex> formula_index_;
  std::unique_ptr<ModelSpace> root_;
  FormulaFilter* formula_filter_ = nullptr;
  RouteRepairer* formula_repairer_ = nullptr;
  RouteRepairer* pass_repairer_ = nullptr;
  std::vector<std::vector<int>> shared_labels_;
  std::set<int> gecode_labels_;
};

}  // namespace seqcp::compiler
