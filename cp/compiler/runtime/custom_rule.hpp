#pragma once

#include <gecode/int.hh>
#include <string>
#include <string_view>

#include "cp/model/instance.hpp"
#include "vars/sequence.hpp"

namespace seqcp {

namespace compiler {
class NodeMap;
class ModelSpace;
}  // namespace compiler

/// A model's decisions in Gecode. Names that the model does not have throw an `Error`.
class GecodeModel {
 public:
  GecodeModel(compiler::ModelSpace& space, const compiler::NodeMap& node_map) : space_(space), node_map_(node_map) {}

  Gecode::Space& home() const;
  /// The routes of all the model's sequences.
  SequenceFamily routes() const;
  /// The route of a sequence variable's row.
  SequenceVar route(std::string_view sequence, int row = 0) const;
  /// The node of a visit, or -1 if no route can take it. A row's own visit has the row's number.
  int node(std::string_view sequence, int visit) const;
  /// A cell of an `int` or `bool` variable that is not a time along the routes.
  Gecode::IntVar cell(std::string_view variable, int index = 0) const;

 private:
  compiler::ModelSpace& space_;
  const compiler::NodeMap& node_map_;
};

/// A rule written as Gecode propagators, with its plain definition beside them.
class CustomRule {
 public:
  virtual ~CustomRule() = default;

  virtual std::string name() const = 0;
  /// Called once for each root that the solver builds. The propagators must not remove a plan that `holds`.
  virtual void post(const GecodeModel& model) const = 0;
  /// No plan is returned unless this accepts it.
  virtual bool holds(const Instance& instance, const Plan& plan) const = 0;
};

}  // namespace seqcp
