#pragma once

#include <span>
#include <vector>

#include "propagators/packing/box.hpp"
#include "propagators/packing/layout_status.hpp"

namespace seqcp {

/// Enumerates the boxes' forms and positions along one axis, such that the boxes over each position are together no
/// broader than the floor. It goes from low to high, and starts a box only at a lower bound or at another's end. It
/// skips mirror images and permutations of equal boxes. If a layout exists, some answer extends to one.
class FirstAxisSearch {
 public:
  /// Each box has a form, and each form has area. Turns are by box, or empty.
  FirstAxisSearch(std::span<const Box> boxes, std::span<const int> turns, int axis);

  /// Goes on to the next answer, while there is work left to spend.
  LayoutStatus next(std::int64_t& work);
  /// The last answer. Only the coordinates along the axis are set.
  std::vector<Spot> spots() const;

 private:
  /// Arrays are along the axis, then across it.
  using Sizes = std::array<int, 2>;
  /// Equal boxes.
  struct Kind {
    std::vector<int> boxes;
    std::vector<Sizes> sizes;  // by form
    Sizes least = {};
    std::int64_t area = 0;  // the least
    int latest = 0;
    int left = 0;
  };
  struct Option {
    int kind;
    int form;
    Sizes size;
    int low;
    int high;
  };
  struct Ending {
    int at;
    int breadth;
  };
  /// Boxes that start at one position are chosen in the order of the options.
  struct Node {
    int at = 0;
    int free = 0;
    std::int64_t spare = 0;  // the area that may still be wasted
    int option = 0;          // the next to try; one past the last means moving to the next position
    int taken = -1;          // the option that led here
    std::vector<Ending> endings;
  };
  /// A part of the free space: `count` strips of unit width and equal length.
  struct Lines {
    int count;
    int length;
  };

  void list_kinds(std::span<const Box> boxes, std::span<const int> turns);
  void choose_unmirrored(std::span<const Box> boxes);
  bool can_start(const Node& node, const Option& option) const;
  bool start(const Node& node, int option, Node& child);
  bool move_on(const Node& node, Node& child);
  void take_back(const Node& node);
  bool can_fill_position(const Node& node) const;
  bool can_fill_rest(const Node& node);
  bool lines_hold_rest(int side) const;

  int axis_;
  Rectangle floor_;
  std::vector<Kind> kinds_;
  std::array<std::vector<int>, 2> largest_first_;  // the kinds, by each of their sizes
  std::vector<Option> options_;
  std::vector<int> lows_;
  int unmirrored_ = -1;  // a box of this kind has its middle in the lower half
  int left_ = 0;
  std::vector<Node> path_;
  int depth_ = 0;
  std::vector<Lines> lines_;
};

}  // namespace seqcp
