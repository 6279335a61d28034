#include "search/accept/acceptance.hpp"

#include <utility>
#include "propagators/core/tuning.hpp"

namespace seqcp {

namespace {

/// Lets a move of equal cost pass despite rounding.
constexpr double least_rise = 1e-9;

}  // namespace

Acceptance::Acceptance(std::span<const Structure::Level> levels, Schedule schedule)
    : schedule_(schedule), levels_(levels.size()), greatest_rise_(Cost::zero(static_cast<int>(levels.size()))) {
  for (std::size_t level = 0; level < levels.size(); ++level) levels_[level].facts = levels[level];
}

void Acceptance::calibrate(const Cost& rise) {
  using namespace tuning::accept;
  const int deciding = rise.deciding_level();
  if (++calibration_moves_ > warm_up_moves && rise[deciding] > least_rise) {
    levels_[deciding].rises.push_back(rise[deciding]);
    ++levels_[deciding].decided_moves;
  }
  if (calibration_moves_ >= most_calibration_moves || levels_.back().decided_moves >= enough_rises)
    finish_calibration();
}

/// A level stays warm for longer if it and those above it decide most moves, since little is then left to tune below.
void Acceptance::finish_calibration() {
  using namespace tuning::accept;
  double all_moves = 1;
  for (const Level& level : levels_) all_moves += level.decided_moves;
  double moves_above = 0;
  for (Level& level : levels_) {
    level.annealing = Annealing(std::exchange(level.rises, {}));
    moves_above += level.decided_moves;
    level.rising_share = std::max(least_rising_share, moves_above / all_moves);
    level.cold_from = soonest_cold + (latest_cold - soonest_cold) * moves_above / all_moves;
  }
  calibrated_ = true;
}

double Acceptance::draw_allowance(Level& level, double progress, Random& random) const {
  if (schedule_ == Schedule::steered)
    return level.annealing.scale() * level.thermostat.draw_allowance(progress, random);
  const double allowance = level.annealing.draw_allowance(progress, random);
  return schedule_ == Schedule::decoded ? std::pow(tuning::accept::decoded_cooling, progress) * allowance : allowance;
}

int Acceptance::draw(double progress, const Cost& best, Random& random) {
  const int lowest = static_cast<int>(levels_.size()) - 1;
  int cooled = 0;
  bool may_rise_above = false;
  for (int index = 0; index < lowest; ++index) {
    Level& level = levels_[index];
    // A level of route fees alone is left to the fleet trials, and one at its least cost has nothing to gain.
    const bool warm = schedule_ != Schedule::decoded && level.facts.more_than_fees && progress < level.cold_from &&
                      !Cost::ties(best[index], level.facts.least_cost);
    if (std::exchange(level.warm, warm) && !warm) cooled = index + 1;
    level.allowance =
        warm && random.chance(level.rising_share) ? draw_allowance(level, progress / level.cold_from, random) : 0;
    greatest_rise_.at(index) = may_rise_above ? infinity : level.allowance;
    may_rise_above = may_rise_above || level.allowance > 0;
  }
  levels_.back().allowance = draw_allowance(levels_.back(), progress, random) + least_rise;
  greatest_rise_.at(lowest) = may_rise_above ? infinity : levels_.back().allowance;
  return cooled;
}

bool Acceptance::accepts(const Outcome& outcome, double penalty_price) const {
  if (std::abs(outcome.added_weight) < least_rise) return accepts(outcome.rise);
  const Cost charged = outcome.rise + penalty_price * outcome.added_weight;
  // A higher level's allowance is not there to pay for breaking rules.
  return levels_.size() == 1 ? accepts(charged) : charged < 0;
}

void Acceptance::observe(const Outcome& outcome) {
  // A rise is a fair sample only if the move kept the same rules.
  const bool same_weight = std::abs(outcome.added_weight) < least_rise;
  if (!calibrated_) {
    if (same_weight || outcome.was_feasible) calibrate(same_weight ? outcome.rise : Cost());
    return;
  }
  const Cost rise = outcome.accepted && outcome.added_weight > -least_rise ? outcome.rise : Cost();
  const int deciding = rise.deciding_level();
  for (int index = 0; index < std::ssize(levels_); ++index) {
    Level& level = levels_[index];
    if (level.warm || &level == &levels_.back())
      level.thermostat.observe(index == deciding && rise[index] > cost_epsilon);
  }
}

}  // namespace seqcp
