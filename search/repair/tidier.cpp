#include "search/repair/tidier.hpp"

#include "propagators/core/tuning.hpp"

namespace seqcp {

void Tidier::tidy(int route, RouteEditor::Aim aim, double penalty_price) {
  const bool mends = RouteEditor::mends(aim);
  const double price = requests_.price_scale().weight(0) * penalty_price;
  for (int edit = 0; edit < tuning::pass::most_edits && (!mends || editor_->is_broken(domain_, route)); ++edit) {
    if (!editor_->suggest(domain_, route, aim, price, edit_) || !apply(penalty_price)) return;
  }
}

bool Tidier::apply(double penalty_price) {
  const Domain::Mark mark = domain_.mark();
  const Cost before = penalised_cost(domain_.state(), penalty_price);
  const double penalty = domain_.state()[address::penalty];
  for (const auto [node, code] : edit_.choices) editor_->choose(domain_, node, code);
  const bool loosened = !edit_.removed.empty();
  if (loosened) domain_.remove(edit_.removed);
  std::erase(edit_.removed, edit_.added);
  const bool holds =
      (edit_.added == Routes::nowhere || domain_.insert(edit_.after, edit_.added)) &&
      network_.update(domain_, {domain_.fresh(), edit_.removed, {&edit_.route, 1}, loosened, false, mark.state});
  // The penalty's price is learnt from insertions, and may be too low for what mending costs.
  if (holds && (domain_.state()[address::penalty] < penalty - cost_epsilon ||
                !(before < penalised_cost(domain_.state(), penalty_price).less_epsilon())))
    return true;
  domain_.undo(mark);
  return false;
}

}  // namespace seqcp
