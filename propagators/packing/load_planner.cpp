#include "propagators/packing/load_planner.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "propagators/core/tuning.hpp"

namespace seqcp {

LoadPlanner::LoadPlanner(std::vector<Box> boxes, std::shared_ptr<SideRules> side_rules)
    : bounds_(boxes),
      placer_(std::move(boxes)),
      side_rules_(std::move(side_rules)),
      first_forms_(placer_.boxes().size()),
      ranks_(first_forms_.size()) {
  for (int box = 0; box < std::ssize(ranks_); ++box) weights_.push_back(std::max(1.0, placer_.area(box)));
}

bool LoadPlanner::plan(const Load& load, std::size_t laid) {
  if (records_.size() > tuning::pack::most_cached_loads || spots_.size() > tuning::pack::most_cached_spots) {
    records_.clear();
    spots_.clear();
  }
  Record& record = records_[load.key];
  if (record.first_spot >= 0) {
    for (const auto& [box, found] : std::span(spots_)
                                        .subspan(record.first_spot)
                                        .first(std::min(load.boxes.size(), spots_.size() - record.first_spot)))
      spot(box) = found;
    return true;
  }
  if (record.asked == 0 && !bounds_.may_fit(load.boxes)) record.first_spot = Record::impossible;
  if (record.first_spot == Record::impossible ||
      (record.asked > 0 && record.occasion == load.occasion && !load.thorough))
    return false;
  const int tries = tries_for(record, load);
  if (!add_to_laid(load, laid) && !search(load, tries, record.asked == 1)) return false;
  record.first_spot = static_cast<int>(spots_.size());
  for (const int box : load.boxes) spots_.emplace_back(box, spot(box));
  return true;
}

/// Searches again, and for longer, whenever the number of calls for this load has doubled.
int LoadPlanner::tries_for(Record& record, const Load& load) const {
  record.occasion = load.occasion;
  record.asked = std::min(record.asked + 1, (1 << 30) - 1);
  if (load.thorough) return tuning::pack::thorough_tries;
  if (!std::has_single_bit(static_cast<unsigned>(record.asked))) return 0;
  return tuning::pack::tries_per_call * std::min(record.asked, tuning::pack::most_tries / tuning::pack::tries_per_call);
}

BoxPlacer::Options LoadPlanner::options_for(const Load& load) const {
  return {.axis = 0,
          .ceiling = 0,
          .weights = weights_,
          .first_forms = first_forms_,
          .least_corners = {},
          .turns = load.turns,
          .side_rules = side_rules_.get()};
}

bool LoadPlanner::add_to_laid(const Load& load, std::size_t laid) {
  if (laid == 0) return false;
  order_.assign(load.boxes.begin() + static_cast<std::ptrdiff_t>(laid), load.boxes.end());
  std::ranges::sort(order_, {}, [&](int box) { return std::pair(-weights_[box], box); });
  return placer_.add(load.boxes.first(laid), order_, options_for(load)) == 0;
}

void LoadPlanner::sort_order(const Load& load, double noise) {
  order_.assign(load.boxes.begin(), load.boxes.end());
  for (const int box : order_) ranks_[box] = weights_[box] * (1 + noise * random_.fraction());
  std::ranges::sort(order_, std::greater(),
                    [&](int box) { return std::tuple(load.turns.empty() ? 0 : load.turns[box], ranks_[box], box); });
}

void LoadPlanner::change_order() {
  trial_ = order_;
  auto moved = trial_.begin() + random_.below(trial_.size());
  if (random_.chance(tuning::pack::move_left_out_chance)) moved = std::ranges::find(trial_, random_.pick(left_out_));
  first_forms_[*moved] = random_.below(box(*moved).forms.size());
  const auto other = trial_.begin() + random_.below(trial_.size());
  if (random_.chance(tuning::pack::swap_chance)) {
    std::iter_swap(moved, other);
  } else if (other < moved) {
    std::rotate(other, moved, moved + 1);
  } else {
    std::rotate(moved, moved + 1, other + 1);
  }
}

bool LoadPlanner::search(const Load& load, int tries, bool first_time) {
  BoxPlacer::Options options = options_for(load);
  const bool may_fit_best = placer_.uniform() && !side_rules_ && load.turns.empty();
  const int tries_per_restart = std::clamp(tries / tuning::pack::restarts, tuning::pack::fewest_tries_per_restart,
                                           tuning::pack::most_tries_per_restart);
  const double temperature = tuning::pack::load_temperature * static_cast<double>(placer_.floor().area()) /
                             static_cast<double>(load.boxes.size());
  double left_out = infinity;
  for (int tried = 0; tried < tries && left_out > 0; ++tried) {
    if (tried % tries_per_restart == 0) {
      options.heuristic = may_fit_best && random_.chance(tuning::pack::best_fit_chance) ? BoxPlacer::Heuristic::best_fit
                                                                                        : BoxPlacer::Heuristic::lowest;
      options.axis = load.turns.empty() ? random_.below(2) : 0;
      sort_order(load, first_time && tried == 0 ? 0 : 1);
      trial_ = order_;
      options.ceiling = infinity;
    } else {
      change_order();
      options.ceiling = left_out - temperature * std::log(random_.fraction());
    }
    const double outcome = placer_.place(trial_, options);
    if (outcome == infinity) continue;
    left_out = outcome;
    order_.swap(trial_);
    left_out_.clear();
    std::ranges::copy_if(order_, std::back_inserter(left_out_), [&](int box) { return !spot(box).found(); });
  }
  return left_out == 0;
}

}  // namespace seqcp
