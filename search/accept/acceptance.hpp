#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "propagators/core/route_constraint.hpp"
#include "search/accept/annealing.hpp"
#include "search/accept/thermostat.hpp"

namespace seqcp {

/// Simulated annealing over an objective with levels. The highest level that a move changes decides on it, by that
/// level's own temperature. Higher levels cool sooner, so that the lower ones are tuned on their final values.
class Acceptance {
 public:
  enum class Schedule : std::uint8_t {
    steered,  // by a `Thermostat`
    fixed,    // by `Annealing`
    /// As `fixed`, for random reinsertions. They cost far more than greedy ones, so the end is colder. Only the lowest
    /// level may rise.
    decoded,
  };

  /// What a move came to.
  struct Outcome {
    Cost rise;
    double added_weight = infinity;  // of broken rules and missing requests; infinite if the move gave no plan
    bool was_feasible = true;        // the plan before it
    bool accepted = false;
  };

  Acceptance(std::span<const Structure::Level> levels, Schedule schedule);

  /// The temperatures are scaled by a sample of rises in cost. Until that is complete, no move is cut short.
  bool calibrated() const { return calibrated_; }
  void calibrate(const Cost& rise);

  /// Draws by how much the next move may raise each level. `progress` runs from 0 to 1. Returns how many of the highest
  /// levels have just finished cooling, or 0 if none has.
  int draw(double progress, const Cost& best, Random& random);
  double allowance(int level) const { return levels_[level].allowance; }
  /// A move from a plan of this cost and penalty may be given up once its score must end above this.
  Cost cut_off(const Cost& cost, double penalty) const {
    return calibrated_ ? cost + greatest_rise_ + penalty : Cost(infinity);
  }
  /// `penalty_price` is the cost of one unit of weight.
  bool accepts(const Outcome& outcome, double penalty_price) const;
  bool accepts(const Cost& rise) const {
    const int level = rise.deciding_level();
    return rise[level] <= levels_[level].allowance;
  }

  /// Calibrates by the outcome, or afterwards steers the temperatures by it.
  void observe(const Outcome& outcome);

 private:
  struct Level {
    Structure::Level facts;
    std::vector<double> rises;  // while calibrating
    int decided_moves = 0;
    Annealing annealing;
    Thermostat thermostat;
    double cold_from = 1;     // in progress
    double rising_share = 0;  // of the moves, which may raise it while it is warm
    bool warm = false;
    double allowance = 0;
  };

  void finish_calibration();
  double draw_allowance(Level& level, double progress, Random& random) const;

  Schedule schedule_;
  std::vector<Level> levels_;
  Cost greatest_rise_;
  int calibration_moves_ = 0;
  bool calibrated_ = false;
};

}  // namespace seqcp
