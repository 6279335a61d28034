#include "propagators/packing/box_placer.hpp"

#include <algorithm>

#include "propagators/core/tuning.hpp"

namespace seqcp {

namespace {

bool is_lower(const Spot& spot, const Spot& other, int axis) {
  return !other.found() || std::pair(spot.at[axis], spot.at[1 - axis]) < std::pair(other.at[axis], other.at[1 - axis]);
}

Spot spot_in(const Skyline::Niche& niche, int width, int form, int axis) {
  Spot spot{{}, form};
  spot.at[axis] = niche.level;
  spot.at[1 - axis] = niche.left_rise >= niche.right_rise ? niche.left : niche.left + niche.width - width;
  return spot;
}

}  // namespace

BoxPlacer::BoxPlacer(std::vector<Box> boxes)
    : boxes_(std::move(boxes)), floor_(floor_of(boxes_)), spots_(boxes_.size()) {
  for (const Box& box : boxes_) {
    areas_.push_back(static_cast<double>(box.forms.empty() ? floor_.area()
                                                           : std::ranges::min(box.forms, {}, &Box::Form::area).area()));
    for (const Box::Form& form : box.forms) {
      const Rectangle reach{form.low, {form.high[0] + form.size[0], form.high[1] + form.size[1]}};
      uniform_ = uniform_ && form.area() > 0 && reach.low == floor_.low && reach.high == floor_.high;
    }
  }
}

Rectangle BoxPlacer::extent(int box, const Spot& spot) const {
  const std::array<int, 2>& size = boxes_[box].forms[spot.form].size;
  return {spot.at, {spot.at[0] + size[0], spot.at[1] + size[1]}};
}

bool BoxPlacer::blocks(int box, const Rectangle& own, const Options& options) const {
  return std::ranges::any_of(settled_, [&](const auto& settled) {
    const auto& [other, turn] = settled;
    const bool share_lane = own.low[1] < other.high[1] && other.low[1] < own.high[1];
    return share_lane && turn != options.turns[box] && (options.turns[box] < turn) != (own.low[0] > other.low[0]);
  });
}

double BoxPlacer::side_miss(int box, const Spot& spot, const Options& options) const {
  return options.side_rules->miss(box, std::array{spot.at[0], spot.at[1], boxes_[box].forms[spot.form].mode});
}

double BoxPlacer::place(std::span<const int> order, const Options& options) {
  return options.heuristic == Heuristic::best_fit ? fit_best(order, options) : add({}, order, options);
}

double BoxPlacer::add(std::span<const int> fixed, std::span<const int> order, const Options& options) {
  Rectangle floor = floor_;
  floor.high[options.axis] = std::min(floor.high[options.axis], options.top);
  std::array<int, 2> least{floor.size(0), floor.size(1)};
  for (const int box : order) {
    for (const Box::Form& form : boxes_[box].forms)
      least = {std::min(least[0], form.size[0]), std::min(least[1], form.size[1])};
  }
  free_.clear(floor, {std::max(1, least[0]), std::max(1, least[1])});
  settled_.clear();
  if (options.side_rules != nullptr) options.side_rules->forget_all();
  for (const int box : fixed) {
    if (!settled_.empty() && blocks(box, extent(box, spots_[box]), options)) return infinity;
    settle(box, options);
  }
  double left_out = 0;
  for (const int box : order) {
    spots_[box] = lowest_spot(box, options);
    if (spots_[box].found()) {
      settle(box, options);
      continue;
    }
    if (options.side_rules != nullptr) options.side_rules->forget(box);
    left_out += options.weights[box];
    if (left_out > options.ceiling) return infinity;
  }
  return left_out;
}

void BoxPlacer::settle(int box, const Options& options) {
  if (options.side_rules != nullptr && options.side_rules->concern(box)) side_miss(box, spots_[box], options);
  const Rectangle own = extent(box, spots_[box]);
  if (own.area() == 0) return;
  free_.occupy(own);
  if (!options.turns.empty()) settled_.emplace_back(own, options.turns[box]);
}

Spot BoxPlacer::lowest_spot(int box, const Options& options) const {
  constexpr int far = 1 << 30;
  static constexpr Rectangle everywhere{{-far / 2, -far / 2}, {far / 2, far / 2}};
  const std::vector<Box::Form>& forms = boxes_[box].forms;
  const bool ruled = options.side_rules != nullptr && options.side_rules->concern(box);
  Spot best;
  for (int step = 0; step < std::ssize(forms); ++step) {
    const int index = step + options.first_forms[box] -
                      (step + options.first_forms[box] < std::ssize(forms) ? 0 : static_cast<int>(forms.size()));
    Box::Form form = forms[index];
    form.high[options.axis] = std::min(form.high[options.axis], options.top - form.size[options.axis]);
    for (int axis = 0; !options.least_corners.empty() && axis < 2; ++axis)
      form.low[axis] = std::max(form.low[axis], std::min(form.high[axis], options.least_corners[box][axis]));
    for (const Rectangle& free : form.area() == 0 ? std::span(&everywhere, 1) : free_.rectangles()) {
      Spot spot{{std::max(free.low[0], form.low[0]), std::max(free.low[1], form.low[1])}, index};
      const std::array high{std::min(free.high[0] - form.size[0], form.high[0]),
                            std::min(free.high[1] - form.size[1], form.high[1])};
      if (((high[0] - spot.at[0]) | (high[1] - spot.at[1])) < 0 || !is_lower(spot, best, options.axis)) continue;
      if (!settled_.empty() && form.area() > 0 && !ruled && blocks(box, extent(box, spot), options)) {
        spot.at[1] = high[1];
        if (blocks(box, extent(box, spot), options)) continue;
      }
      if ((!ruled || shift_until_allowed(box, spot, high, options)) && is_lower(spot, best, options.axis)) best = spot;
    }
  }
  return best;
}

/// Scans row by row. Each step is as long as the side rules' miss, since a nearer position is unlikely to satisfy them.
bool BoxPlacer::shift_until_allowed(int box, Spot& spot, std::array<int, 2> high, const Options& options) const {
  const int up = options.axis;
  const int across = 1 - up;
  const int left = spot.at[across];
  const auto stride = [&](double miss, int axis) {
    return static_cast<int>(std::clamp(miss, 1.0, std::max(1.0, 1.0 * high[axis] - spot.at[axis])));
  };
  double least_miss = infinity;
  for (int tries = 0; tries < tuning::pack::most_side_rule_tries && spot.at[up] <= high[up]; ++tries) {
    double miss = side_miss(box, spot, options);
    if (miss == 0 && !settled_.empty() && blocks(box, extent(box, spot), options)) miss = 1;
    if (miss == 0) return true;
    least_miss = std::min(least_miss, miss);
    spot.at[across] += stride(miss, across);
    if (spot.at[across] <= high[across]) continue;
    spot.at[across] = left;
    spot.at[up] += stride(std::exchange(least_miss, infinity), up);
  }
  return false;
}

double BoxPlacer::fit_best(std::span<const int> order, const Options& options) {
  const int up = options.axis;
  const int top = std::min(floor_.high[up], options.top);
  // If more area than this is wasted, the weight left out must exceed the ceiling.
  double spare = options.ceiling + 1.0 * floor_.size(1 - up) * (top - floor_.low[up]);
  waiting_.clear();
  for (const int box : order) {
    const std::vector<Box::Form>& forms = boxes_[box].forms;
    for (int step = 0, form = options.first_forms[box]; step < std::ssize(forms);
         ++step, form = form + 1 < std::ssize(forms) ? form + 1 : 0) {
      waiting_.push_back({forms[form].size[1 - up], forms[form].size[up], box, form});
    }
    spots_[box] = {};
    spare -= areas_[box];
  }
  skyline_.clear(floor_.low[1 - up], floor_.high[1 - up], floor_.low[up], top);
  for (Skyline::Niche niche = skyline_.lowest(); !waiting_.empty() && niche.room > 0; niche = skyline_.lowest()) {
    const Waiting* best = best_for(niche);
    if (best == nullptr) {
      const int rise = std::min(niche.left_rise, niche.right_rise);
      spare -= 1.0 * niche.width * rise;
      if (spare < 0) return infinity;
      skyline_.raise(niche.width, rise, true);
      continue;
    }
    const int box = best->box;
    spots_[box] = spot_in(niche, best->width, best->form, up);
    skyline_.raise(best->width, best->height, niche.left_rise >= niche.right_rise);
    auto first = waiting_.begin() + (best - waiting_.data());
    while (first != waiting_.begin() && (first - 1)->box == box) --first;
    waiting_.erase(first, first + std::ssize(boxes_[box].forms));
  }
  double left_out = 0;
  for (const int box : order) left_out += spots_[box].found() ? 0 : options.weights[box];
  return left_out > options.ceiling ? infinity : left_out;
}

/// A box scores for filling the niche's width, and for each neighbour whose height it matches.
const BoxPlacer::Waiting* BoxPlacer::best_for(const Skyline::Niche& niche) const {
  const int higher_rise = std::max(niche.left_rise, niche.right_rise);
  const int highest_score = niche.left_rise == niche.right_rise ? 4 : 3;
  const Waiting* best = nullptr;
  int best_score = -1;
  for (const Waiting& own : waiting_) {
    const int levels = (own.height == niche.left_rise ? 1 : 0) + (own.height == niche.right_rise ? 1 : 0);
    const int fit = own.width == niche.width ? 2 + levels : own.height == higher_rise ? 1 : 0;
    const int score = fit | ((niche.width - own.width) | (niche.room - own.height)) >> 31;
    if (score <= best_score) continue;
    best = &own;
    best_score = score;
    if (score == highest_score) break;
  }
  return best;
}

}  // namespace seqcp
