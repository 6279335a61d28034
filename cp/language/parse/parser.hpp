#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "cp/language/parse/syntax.hpp"

namespace seqcp::syntax {

/// What one statement of a text does to a model. To include or drop, it has only a name and a place.
struct Edit {
  enum class Action : std::uint8_t { declare, replace, drop, drop_output, include };
  Action action = Action::declare;
  Statement statement;
};

std::vector<Edit> parse(const std::shared_ptr<const Source>& source);

}  // namespace seqcp::syntax
