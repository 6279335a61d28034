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

  Acceptance(std::span<const Structure::Level> levels, Schedule schedule);

  /// Until it is, moves should run to their end and report their outcome to `calibrate`.
  bool calibrated() const { return calibrated_; }
  void calibrate(const Cost& rise);

  /// Draws by how much the next move may raise each level. `progress` runs from 0 to 1. Returns how many of the highest
  /// levels have just finished cooling, or 0 if none has.
  int draw(double progress, const Cost& best, Random& random);
  double allowance(int level) const { return levels_[level].allowance; }
  /// No greater rise is accepted.
  const Cost& greatest_rise() const { return greatest_rise_; }
  bool accepts(const Cost& rise) const {
    const int level = rise.deciding_level();
    return rise[level] <= levels_[level].allowance;
  }

  /// Tells the thermostats by how much the cost changed: 0 for a move that was rejected.
  void observe(const Cost& rise);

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
