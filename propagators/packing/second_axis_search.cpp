#include "propagators/packing/second_axis_search.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <tuple>

namespace seqcp {

namespace {

constexpr int beyond = std::numeric_limits<int>::max();

}  // namespace

SecondAxisSearch::SecondAxisSearch(std::span<const Box> boxes, std::span<const int> turns, int given_axis,
                                   std::vector<Spot> spots)
    : axis_(1 - given_axis), spots_(std::move(spots)), path_(boxes.size() + 1), lows_(boxes.size()) {
  const auto form = [&](int box) -> const Box::Form& { return boxes[box].forms[spots_[box].form]; };
  const auto from = [&](int box) { return spots_[box].at[given_axis]; };
  const auto to = [&](int box) { return from(box) + form(box).size[given_axis]; };
  const auto turn = [&](int box) { return turns.empty() ? 0 : turns[box]; };
  const auto lies_behind = [&](int inner, int outer) { return to(inner) <= from(outer) && turn(outer) <= turn(inner); };
  std::vector<int> order(boxes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int box) { return std::tuple(from(box), -to(box), box); });
  for (const int box : order) {
    Item item{box, form(box).size[axis_], form(box).high[axis_], {}};
    if (items_.empty() || from(items_.back().box) != from(box)) stacks_.emplace_back();
    stacks_.back().clear();
    for (int index = 0; index < std::ssize(order); ++index) {
      const int other = order[index];
      if (from(other) <= from(box) && from(box) < to(other)) stacks_.back().push_back(index);
      if (other != box && !lies_behind(box, other) && !lies_behind(other, box)) item.rivals.push_back(index);
      if (index < std::ssize(items_) && from(other) == from(box) && form(other) == form(box) &&
          turn(other) == turn(box))
        item.twin = index;
    }
    items_.push_back(std::move(item));
    path_.front().rests.push_back(form(box).low[axis_]);
  }
  list_choices(path_.front(), -1);
}

LayoutStatus SecondAxisSearch::run(std::int64_t& work) {
  const auto count = std::ssize(items_);
  while (depth_ < count) {
    if (work <= 0) return LayoutStatus::paused;
    const Node& node = path_[depth_];
    if (node.choices.empty()) {
      if (depth_ == 0) return LayoutStatus::exhausted;
      std::vector<int>& choices = path_[--depth_].choices;
      items_[choices.back()].placed = false;
      choices.pop_back();
      continue;
    }
    work -= 8 + count * count / 4;
    const int chosen = node.choices.back();
    Item& item = items_[chosen];
    item.placed = true;
    spots_[item.box].at[axis_] = node.rests[chosen];
    Node& child = path_[++depth_];
    child.rests = node.rests;
    for (const int rival : item.rivals)
      child.rests[rival] = std::max(child.rests[rival], node.rests[chosen] + item.size);
    list_choices(child, chosen);
  }
  return LayoutStatus::found;
}

/// Whether the search is already above the item's position, so that it must wait for a rival to rest on.
bool SecondAxisSearch::is_passed(const Node& node, int item, int last) const {
  return last >= 0 && std::pair(node.rests[item], item) < std::pair(node.rests[last], last);
}

/// No item is next if another would fit wholly below it.
void SecondAxisSearch::list_choices(Node& node, int last) {
  node.choices.clear();
  if (!can_hold_rest(node, last)) return;
  int lowest_top = beyond;
  for (int item = 0; item < std::ssize(items_); ++item) {
    if (!items_[item].placed) lowest_top = std::min(lowest_top, node.rests[item] + items_[item].size);
  }
  for (int index = 0; index < std::ssize(items_); ++index) {
    const Item& item = items_[index];
    const bool waits = is_passed(node, index, last) || (item.twin >= 0 && !items_[item.twin].placed);
    if (!item.placed && !waits && node.rests[index] < lowest_top) node.choices.push_back(index);
  }
  std::ranges::sort(node.choices, std::greater(), [&](int item) { return std::pair(node.rests[item], item); });
}

bool SecondAxisSearch::can_hold_rest(const Node& node, int last) {
  for (int index = 0; index < std::ssize(items_); ++index) {
    if (items_[index].placed) continue;
    int& low = lows_[index] = node.rests[index];
    if (is_passed(node, index, last)) {
      low = beyond;
      for (const int rival : items_[index].rivals) {
        if (!items_[rival].placed)
          low = std::min(low, std::max(node.rests[rival], node.rests[last]) + items_[rival].size);
      }
    }
    if (low > items_[index].high) return false;
  }
  return std::ranges::all_of(stacks_, [&](const std::vector<int>& stack) {
    std::int64_t total = 0;
    int low = beyond;
    int top = -beyond;
    for (const int item : stack) {
      if (items_[item].placed) continue;
      total += items_[item].size;
      low = std::min(low, lows_[item]);
      top = std::max(top, items_[item].high + items_[item].size);
    }
    return total == 0 || low + total <= top;
  });
}

}  // namespace seqcp
