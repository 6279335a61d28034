#pragma once

#include <optional>
#include <set>
#include <vector>

#include "propagators/packing/box.hpp"
#include "propagators/scheduling/project.hpp"

namespace seqcp::compiler {

/// A cell of a integer variable.
struct VariableCell {
  int variable = 0;
  int index = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
  auto operator<=>(const VariableCell&) const = default;
};

/// The rules and the cost on the starts of a lone sequence's visits. Task i is visit i.
struct Scheduling {
  Project project;
  double weight = 0;  // of the makespan
  int level = 0;      // of the objective, where that counts
  std::vector<VariableCell> starts;
  std::vector<std::vector<VariableCell>> flows;       // by transport, then link
  std::vector<std::array<Project::Link, 2>> eithers;  // for proofs: one of each two holds, as formulas say too
  std::set<int> labels;
};

/// Boxes that do not overlap: those of each route, or else one for each visit of a lone sequence.
struct Packing {
  struct Cells {
    std::array<VariableCell, 2> at;
    std::optional<VariableCell> mode;
  };

  bool by_route = false;
  std::vector<std::vector<Box>> floors;  // the boxes, as each kind of floor takes them
  std::vector<int> floor_of_route;
  std::vector<Cells> cells;  // by box
  std::vector<int> owners;   // by box: its visit. In a lone sequence, box i is visit i
  bool in_turn = false;      // by route: boxes leave along x in the order of their visits
  std::vector<int> turns;    // in a lone sequence: by box, or empty
  int axis = 1;
  double weight = 0;  // of how far the boxes reach along the axis
  int level = 0;      // of the objective, where that counts
  std::set<int> labels;
};

}  // namespace seqcp::compiler
