#include "cp/model/instance.hpp"

namespace seqcp {

Plan Instance::empty_plan() const {
  Plan plan;
  for (const Family& family : families) plan.routes.emplace_back(family.routes());
  for (const Variable& variable : variables) plan.values.emplace_back(variable.low.size(), absent);
  return plan;
}

}  // namespace seqcp
