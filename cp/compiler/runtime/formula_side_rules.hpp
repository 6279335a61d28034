#pragma once

#include <memory>
#include <vector>

#include "cp/compiler/runtime/grounding.hpp"
#include "propagators/core/decoder.hpp"

namespace seqcp::compiler {

/// What a decoder gives values to.
struct DecodedItem {
  int visit = 0;
  std::vector<VariableCell> cells;
};

/// The formulas that read a few of these items and nothing else. Null if there are none.
std::shared_ptr<SideRules> side_rules_for(const Grounding& grounding, const std::vector<DecodedItem>& items);

}  // namespace seqcp::compiler
