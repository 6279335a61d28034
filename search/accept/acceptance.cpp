#include "search/accept/acceptance.hpp"

#include <utility>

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
  constexpr int warm_up_moves = 100;
  constexpr int enough_rises = 200;
  constexpr int most_moves = 2000;
  const int deciding = rise.deciding_level();
  if (++calibration_moves_ > warm_up_moves && rise[deciding] > least_rise) {
    levels_[deciding].rises.push_back(rise[deciding]);
    ++levels_[deciding].decided_moves;
  }
  if (calibration_moves_ >= most_moves || levels_.back().decided_moves >= enough_rises) finish_calibration();
}

/// The more of the moves a level and those above it decide, the less there is left to tune below, and the longer it
/// stays warm.
void Acceptance::finish_calibration() {
  constexpr double soonest_cold = 0.5;
  constexpr double latest_cold = 0.95;
  // A move that may raise a level cannot be cut short by the lower ones, so it takes longer.
  constexpr double least_rising_share = 0.2;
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
  constexpr double decoded_cooling = 0.05;
  if (schedule_ == Schedule::steered)
    return level.annealing.scale() * level.thermostat.draw_allowance(progress, random);
  const double allowance = level.annealing.draw_allowance(progress, random);
  return schedule_ == Schedule::decoded ? std::pow(decoded_cooling, progress) * allowance : allowance;
}

int Acceptance::draw(double progress, const Cost& best, Random& random) {
  const int lowest = static_cast<int>(levels_.size()) - 1;
  int cooled = 0;
  bool may_rise_above = false;
  for (int index = 0; index < lowest; ++index) {
    Level& level = levels_[index];
    // Fleet trials work on route fees; a plan with a route to spare only leads away from them.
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

void Acceptance::observe(const Cost& rise) {
  const int deciding = rise.deciding_level();
  for (int index = 0; index < std::ssize(levels_); ++index) {
    Level& level = levels_[index];
    if (level.warm || &level == &levels_.back())
      level.thermostat.observe(index == deciding && rise[index] > cost_epsilon);
  }
}

}  // namespace seqcp
