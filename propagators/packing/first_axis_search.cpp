#include "propagators/packing/first_axis_search.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "propagators/packing/subset_sums.hpp"

namespace seqcp {

FirstAxisSearch::FirstAxisSearch(std::span<const Box> boxes, std::span<const int> turns, int axis)
    : axis_(axis), floor_(floor_of({boxes.begin(), boxes.end()})), left_(static_cast<int>(boxes.size())) {
  list_kinds(boxes, turns);
  if (turns.empty()) choose_unmirrored(boxes);
  std::ranges::stable_sort(options_, std::greater(),
                           [](const Option& option) { return std::pair(option.size[1], option.size[0]); });
  for (const int side : {0, 1}) {
    largest_first_[side].resize(kinds_.size());
    std::iota(largest_first_[side].begin(), largest_first_[side].end(), 0);
    std::ranges::stable_sort(largest_first_[side], std::greater(), [&](int kind) { return kinds_[kind].least[side]; });
  }
  for (const Option& option : options_) lows_.push_back(option.low);
  std::ranges::sort(lows_);
  lows_.erase(std::unique(lows_.begin(), lows_.end()), lows_.end());

  path_.resize(2 * boxes.size() + lows_.size() + 2);
  Node& root = path_.front();
  root = {floor_.low[axis], floor_.size(1 - axis), floor_.area(), 0, -1, {}};
  for (const Kind& kind : kinds_) {
    for (int copy = 0; copy < kind.left && root.spare >= 0; ++copy) root.spare -= kind.area;
  }
  if (root.spare < 0 || !can_fill_rest(root)) depth_ = -1;
}

void FirstAxisSearch::list_kinds(std::span<const Box> boxes, std::span<const int> turns) {
  std::map<std::vector<int>, int> kind_of;
  for (int box = 0; box < std::ssize(boxes); ++box) {
    std::vector<int> key{turns.empty() ? 0 : turns[box]};
    for (const auto& [size, low, high, mode] : boxes[box].forms)
      key.insert(key.end(), {size[0], size[1], low[0], low[1], high[0], high[1]});
    const auto [entry, fresh] = kind_of.try_emplace(std::move(key), static_cast<int>(kinds_.size()));
    if (fresh) kinds_.emplace_back();
    kinds_[entry->second].boxes.push_back(box);
  }
  for (int index = 0; index < std::ssize(kinds_); ++index) {
    Kind& kind = kinds_[index];
    const std::vector<Box::Form>& forms = boxes[kind.boxes.front()].forms;
    kind.left = static_cast<int>(kind.boxes.size());
    kind.least = {floor_.size(axis_), floor_.size(1 - axis_)};
    kind.area = floor_.area();
    kind.latest = floor_.low[axis_];
    for (int number = 0; number < std::ssize(forms); ++number) {
      const Box::Form& form = forms[number];
      const auto same = [&](const Box::Form& other) {
        return other.size == form.size && other.low == form.low && other.high == form.high;
      };
      if (std::any_of(forms.begin(), forms.begin() + number, same)) continue;
      const Sizes size{form.size[axis_], form.size[1 - axis_]};
      options_.push_back({index, number, size, form.low[axis_], form.high[axis_]});
      kind.sizes.push_back(size);
      kind.least = {std::min(kind.least[0], size[0]), std::min(kind.least[1], size[1])};
      kind.area = std::min(kind.area, form.area());
      kind.latest = std::max(kind.latest, form.high[axis_]);
    }
  }
}

/// A layout has a mirror image if each box may lie as near to one side of the floor as to the other.
void FirstAxisSearch::choose_unmirrored(std::span<const Box> boxes) {
  const auto is_centred = [&](const Option& option) {
    return option.low - floor_.low[axis_] == floor_.high[axis_] - option.high - option.size[0];
  };
  if (boxes.empty() || !std::ranges::all_of(options_, is_centred)) return;
  const auto worth = [&](const Kind& kind) {
    return std::pair(kind.left == 1, std::int64_t{kind.least[1]} * (floor_.size(axis_) - kind.least[0]));
  };
  unmirrored_ = static_cast<int>(std::ranges::max_element(kinds_, {}, worth) - kinds_.begin());
}

LayoutStatus FirstAxisSearch::next(std::int64_t& work) {
  const int count = static_cast<int>(options_.size());
  while (depth_ >= 0) {
    if (work <= 0) return LayoutStatus::paused;
    work -= 4 + count;
    Node& node = path_[depth_];
    if (left_ == 0 && node.option <= count) {
      node.option = count + 1;
      return LayoutStatus::found;
    }
    while (node.option < count && !can_start(node, options_[node.option])) ++node.option;
    const int option = node.option++;
    if (option > count) {
      take_back(node);
      --depth_;
    } else if (option < count ? start(node, option, path_[depth_ + 1]) : move_on(node, path_[depth_ + 1])) {
      ++depth_;
    }
  }
  return LayoutStatus::exhausted;
}

std::vector<Spot> FirstAxisSearch::spots() const {
  std::vector<Spot> spots;
  std::vector<int> placed(kinds_.size());
  for (const Kind& kind : kinds_) spots.resize(spots.size() + kind.boxes.size());
  for (const Node& node : std::span(path_).first(depth_ + 1)) {
    if (node.taken < 0) continue;
    const Option& option = options_[node.taken];
    Spot& spot = spots[kinds_[option.kind].boxes[placed[option.kind]++]];
    spot.at[axis_] = node.at;
    spot.form = option.form;
  }
  return spots;
}

inline bool FirstAxisSearch::can_start(const Node& node, const Option& option) const {
  return kinds_[option.kind].left > 0 && option.size[1] <= node.free && option.low <= node.at && node.at <= option.high;
}

bool FirstAxisSearch::start(const Node& node, int option, Node& child) {
  const auto [length, breadth] = options_[option].size;
  Kind& kind = kinds_[options_[option].kind];
  --kind.left;
  --left_;
  child.at = node.at;
  child.free = node.free - breadth;
  child.spare = node.spare - (std::int64_t{length} * breadth - kind.area);
  child.option = child.taken = option;
  if (!can_fill_position(child)) {
    take_back(child);
    return false;
  }
  child.endings = node.endings;
  const auto place = std::ranges::lower_bound(child.endings, node.at + length, {}, &Ending::at);
  if (place != child.endings.end() && place->at == node.at + length) {
    place->breadth += breadth;
  } else {
    child.endings.insert(place, {node.at + length, breadth});
  }
  return true;
}

bool FirstAxisSearch::move_on(const Node& node, Node& child) {
  const auto low = std::ranges::upper_bound(lows_, node.at);
  if (low == lows_.end() && node.endings.empty()) return false;
  const bool to_end = !node.endings.empty() && (low == lows_.end() || node.endings.front().at <= *low);
  child.at = to_end ? node.endings.front().at : *low;
  child.spare = node.spare - std::int64_t{node.free} * (child.at - node.at);
  if (child.spare < 0) return false;
  if (unmirrored_ >= 0) {
    const Kind& kind = kinds_[unmirrored_];
    const bool past_middle = 2 * (child.at - floor_.low[axis_]) + kind.least[0] > floor_.size(axis_);
    if (past_middle && kind.left == std::ssize(kind.boxes)) return false;
  }
  child.free = node.free + (to_end ? node.endings.front().breadth : 0);
  child.option = 0;
  child.taken = -1;
  child.endings.assign(node.endings.begin() + (to_end ? 1 : 0), node.endings.end());
  return can_fill_rest(child);
}

inline void FirstAxisSearch::take_back(const Node& node) {
  if (node.taken < 0) return;
  ++kinds_[options_[node.taken].kind].left;
  ++left_;
}

/// The breadth at this position that the remaining options cannot fill counts as waste.
bool FirstAxisSearch::can_fill_position(const Node& node) const {
  if (node.free <= node.spare) return true;
  SubsetSums sums;
  for (const Option& option : std::span(options_).subspan(node.option)) {
    for (int copy = 0; copy < kinds_[option.kind].left; ++copy) sums |= sums.plus(option.size[1]);
  }
  return node.free - sums.most_within(node.free) <= node.spare;
}

/// Cuts the free space into lines across the axis, and then into lines along it.
bool FirstAxisSearch::can_fill_rest(const Node& node) {
  if (std::ranges::any_of(kinds_, [&](const Kind& kind) { return kind.left > 0 && kind.latest < node.at; }))
    return false;
  const int end = floor_.high[axis_];
  lines_.assign(1, {end - node.at, node.free});
  for (const auto [at, breadth] : node.endings) {
    lines_.back().count -= end - at;
    lines_.push_back({end - at, lines_.back().length + breadth});
  }
  if (!lines_hold_rest(1)) return false;
  lines_.assign(1, {node.free, end - node.at});
  for (const auto [at, breadth] : node.endings) lines_.push_back({breadth, end - at});
  return lines_hold_rest(0);
}

/// For each k, the k largest kinds of box must fit by area. They cover no more of a line than a sum of their sizes.
bool FirstAxisSearch::lines_hold_rest(int side) const {
  SubsetSums sums;
  std::int64_t area = 0;
  std::int64_t room = 0;
  for (const int index : largest_first_[side]) {
    const Kind& kind = kinds_[index];
    for (int copy = 0; copy < kind.left; ++copy) {
      const SubsetSums without = sums;
      for (const Sizes& size : kind.sizes) sums |= without.plus(size[side]);
    }
    area += kind.left * kind.area;
    if (area <= room) continue;
    room = 0;
    for (const auto [count, length] : lines_)
      room += length < kind.least[side] ? 0 : std::int64_t{count} * sums.most_within(length);
    if (area > room) return false;
  }
  return true;
}

}  // namespace seqcp
