#include "search/engine/bandit.hpp"

#include "propagators/core/tuning.hpp"

namespace seqcp {

Bandit::Bandit(std::span<const MoveFactory> factories, const MoveContext& context) {
  for (const MoveFactory make : factories) {
    Arm& arm = arms_.emplace_back(Arm{make(context)});
    arm.can_add_requests = arm.move->can_add_requests();
  }
}

Move* Bandit::draw(bool must_add, Random& random) {
  if (draws_++ % tuning::moves::draws_between_updates == 0) {
    for (Arm& arm : arms_) arm.weight = arm.move->prior() * arm.successes / arm.effort;
  }
  const auto weight_of = [&](const Arm& arm) { return must_add && !arm.can_add_requests ? 0 : arm.weight; };
  double total = 0;
  for (const Arm& arm : arms_) total += weight_of(arm);
  double left = random.fraction() * total;
  for (Arm& arm : arms_) {
    if (weight_of(arm) > 0 && (left -= arm.weight) <= 0) return (drawn_ = &arm)->move.get();
  }
  return nullptr;
}

void Bandit::learn(double effort, bool improved) {
  using namespace tuning::moves;
  drawn_->effort = bandit_memory * drawn_->effort + effort;
  drawn_->successes = bandit_memory * drawn_->successes + (improved ? 1 : failure_credit);
}

}  // namespace seqcp
