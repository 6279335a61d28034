#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "cp/language/parse/syntax.hpp"

namespace seqcp::syntax {

/// What one statement does to a model. For `include` and `drop`, only its name and place are set.
struct Edit {
  enum class Action : std::uint8_t { declare, replace, drop, drop_output, include };
  Action action = Action::declare;
  Statement statement;
};

std::vector<Edit> parse(const std::shared_ptr<const Source>& source);

}  // namespace seqcp::syntax
