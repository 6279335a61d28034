#pragma once

#include <span>
#include <vector>

#include "propagators/packing/box.hpp"
#include "propagators/packing/layout_status.hpp"

namespace seqcp {

/// Finds the second coordinates of boxes whose forms and positions along one axis are given. It takes them from low to
/// high, and each rests on its lower bound or on a box that it cannot share a lane with.
class SecondAxisSearch {
 public:
  /// Turns are by box, or empty; with them, `given_axis` is x.
  SecondAxisSearch(std::span<const Box> boxes, std::span<const int> turns, int given_axis, std::vector<Spot> spots);

  LayoutStatus run(std::int64_t& work);
  const std::vector<Spot>& spots() const { return spots_; }

 private:
  struct Item {
    int box;
    int size;
    int high;
    std::vector<int> rivals;  // those that it cannot share a lane with
    int twin = -1;            // an equal one that goes first
    bool placed = false;
  };
  struct Node {
    std::vector<int> rests;    // by item: its position if it were placed next
    std::vector<int> choices;  // the items that may be next; the last is being tried
  };

  bool is_passed(const Node& node, int item, int last) const;
  void list_choices(Node& node, int last);
  bool can_hold_rest(const Node& node, int last);

  int axis_;
  std::vector<Spot> spots_;
  std::vector<Item> items_;
  std::vector<std::vector<int>> stacks_;  // items that cover one position
  std::vector<Node> path_;
  int depth_ = 0;
  std::vector<int> lows_;
};

}  // namespace seqcp
