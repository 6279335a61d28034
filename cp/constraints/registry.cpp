#include <array>

#include "cp/model/stop_constraint.hpp"

// Declares and names a constraint at once.
#define SEQCP_CONSTRAINT(name)        \
  [] {                                \
    extern const StopConstraint name; \
    return &name;                     \
  }()

namespace seqcp {

std::span<const StopConstraint* const> stop_constraints() {
  static const std::array all{
      SEQCP_CONSTRAINT(grouped_constraint),
  };
  return all;
}

}  // namespace seqcp
