#pragma once

#include "propagators/core/decoder.hpp"
#include "propagators/packing/free_space.hpp"
#include "propagators/packing/skyline.hpp"

namespace seqcp {

/// Places boxes in an order, and leaves out those that find no room.
class BoxPlacer {
 public:
  enum class Heuristic : std::uint8_t {
    lowest,    // each box in turn, as low as it can lie
    best_fit,  // the lowest niche gets the box that fits it best; the order breaks ties. It ignores
               // `least_corners`, turns and side rules
  };
  /// The lists are by box.
  struct Options {
    Heuristic heuristic = Heuristic::lowest;
    int axis = 1;                     // which way is up
    int top = 1 << 30;                // no box reaches higher
    double ceiling = infinity;        // on the weight left out
    std::span<const double> weights;  // at least the boxes' areas
    std::span<const int> first_forms;
    std::span<const std::array<int, 2>> least_corners;  // lower bounds on the positions, or empty
    std::span<const int> turns;                         // see `Box`; may be empty
    SideRules* side_rules = nullptr;
  };

  explicit BoxPlacer(std::vector<Box> boxes);

  const std::vector<Box>& boxes() const { return boxes_; }
  const Rectangle& floor() const { return floor_; }
  /// The smallest area of its forms.
  double area(int box) const { return areas_[box]; }
  /// Whether any box may lie anywhere, as `Heuristic::best_fit` needs.
  bool uniform() const { return uniform_; }

  /// Returns the weight left out, or infinity once that is sure to pass the ceiling.
  double place(std::span<const int> order, const Options& options);
  /// Places more boxes around some whose spots are set.
  double add(std::span<const int> fixed, std::span<const int> order, const Options& options);

  Spot& spot(int box) { return spots_[box]; }
  const Spot& spot(int box) const { return spots_[box]; }

 private:
  struct Waiting {
    int width;
    int height;
    int box;
    int form;
  };

  Rectangle extent(int box, const Spot& spot) const;
  bool blocks(int box, const Rectangle& own, const Options& options) const;
  double side_miss(int box, const Spot& spot, const Options& options) const;
  Spot lowest_spot(int box, const Options& options) const;
  bool shift_until_allowed(int box, Spot& spot, std::array<int, 2> high, const Options& options) const;
  void settle(int box, const Options& options);
  double fit_best(std::span<const int> order, const Options& options);
  const Waiting* best_for(const Skyline::Niche& niche) const;

  std::vector<Box> boxes_;
  Rectangle floor_;
  std::vector<double> areas_;
  bool uniform_ = true;
  std::vector<Spot> spots_;
  std::vector<std::pair<Rectangle, int>> settled_;  // with their turns, if there are any
  std::vector<Waiting> waiting_;
  FreeSpace free_;
  Skyline skyline_;
};

}  // namespace seqcp
