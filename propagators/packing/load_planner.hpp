#pragma once

#include <unordered_map>

#include "propagators/packing/box_bounds.hpp"
#include "propagators/packing/box_placer.hpp"

namespace seqcp {

/// Searches heuristically for a layout of some boxes on one floor, and caches the result. A failure is not final: the
/// more often a set is asked for, the longer it searches.
class LoadPlanner {
 public:
  struct Load {
    std::span<const int> boxes;
    std::span<const int> turns;  // by box, or empty
    std::uint64_t key = 0;       // the same for the same boxes in the same turns
    std::uint64_t occasion = 0;  // repeated calls with the same value count as one
    bool thorough = false;
  };

  LoadPlanner(std::vector<Box> boxes, std::shared_ptr<SideRules> side_rules);

  const Box& box(int box) const { return placer_.boxes()[box]; }
  double share(int box) const { return bounds_.share(box); }
  Spot& spot(int box) { return placer_.spot(box); }

  /// Sets the boxes' spots, or returns false. The first `laid` boxes already have a valid layout.
  bool plan(const Load& load, std::size_t laid);

 private:
  struct Record {
    static constexpr int unsolved = -1;
    static constexpr int impossible = -2;

    int first_spot = unsolved;
    int asked = 0;
    std::uint64_t occasion = 0;
  };

  BoxPlacer::Options options_for(const Load& load) const;
  int tries_for(Record& record, const Load& load) const;
  bool add_to_laid(const Load& load, std::size_t laid);
  bool search(const Load& load, int tries, bool first_time);
  void sort_order(const Load& load, double noise);
  void change_order();

  BoxBounds bounds_;
  BoxPlacer placer_;
  std::shared_ptr<SideRules> side_rules_;
  Random random_{1};
  std::vector<double> weights_;
  std::vector<int> first_forms_;
  std::vector<double> ranks_;
  std::vector<int> order_;
  std::vector<int> trial_;
  std::vector<int> left_out_;
  std::unordered_map<std::uint64_t, Record> records_;
  std::vector<std::pair<int, Spot>> spots_;  // of the loads that were solved, with their boxes
};

}  // namespace seqcp
