#pragma once

#include <optional>
#include <unordered_map>

#include "cp/compiler/pass/step_code.hpp"

namespace seqcp::compiler {

struct Grounding;

/// Code for the loops and quantities that the pass leaves to the formulas, such as those that compare times. It reads
/// its values from the state, and gives what a `Calculator` would, several times as fast. It belongs to one thread.
class LegCodes {
 public:
  /// Compiles what it can of the blueprint's formulas.
  explicit LegCodes(Shapes& shapes);

  /// A formula of the legs of one route.
  struct Body {
    int code = 0;
    std::vector<Id> invariants;          // its parts that are the same on every leg
    mutable std::vector<double> values;  // theirs
  };

  bool has_loop(Id loop) const { return loops_.contains(loop); }
  double value_of_loop(const Grounding& grounding, const Domain& domain, Id loop);
  /// Null for a step that has no code.
  const Body* step_of(int quantity, int route) const;
  /// Call it once for a route, before `value`.
  static void read_invariants(const Grounding& grounding, const Domain& domain, const Body& body);
  double value(const Grounding& grounding, const Domain& domain, const Body& body, int from, int to);

 private:
  struct Read {
    Source source;
    int side;
    int field;
  };
  struct Code {
    StepCode step;
    std::vector<Read> reads;
    std::array<std::vector<double>, 2> frames;
  };

  std::optional<Body> compile(Shapes& shapes, Id element, int route, bool by_stop);
  int code_for(Shapes& shapes, Id formula, int family);

  NodeColumns columns_;
  std::vector<Code> codes_;
  std::map<std::pair<int, Id>, int> code_of_;  // by family and formula
  std::unordered_map<Id, Body> loops_;
  std::vector<std::vector<std::optional<Body>>> steps_;  // by quantity, then route
};

}  // namespace seqcp::compiler
