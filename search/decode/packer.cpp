#include "search/decode/packer.hpp"

#include <algorithm>
#include <numeric>

#include "propagators/core/tuning.hpp"

namespace seqcp {

namespace {

constexpr int far_below = -(1 << 30);

}  // namespace

Packer::Packer(Setting setting) : setting_(std::move(setting)), placer_(setting_.boxes) {
  const int count = static_cast<int>(setting_.boxes.size());
  for (int box = 0; box < count; ++box) {
    weights_.push_back(setting_.wanted[box] ? std::max(1.0, placer_.area(box)) : 0);
    mean_area_ += std::max(1.0, placer_.area(box)) / count;
  }
  options_.axis = setting_.axis;
  options_.turns = setting_.turns;
  options_.side_rules = setting_.side_rules.get();
  current_.first_forms.resize(count);
  trial_ = current_;
}

Decoder::SearchParameters Packer::parameters() const {
  return {.most_relaxed = tuning::pack::most_relaxed, .violation_temperature = tuning::pack::temperature * mean_area_};
}

std::vector<int> Packer::first_order() const {
  std::vector<int> order(setting_.boxes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int box) {
    return std::tuple(setting_.wanted[box], setting_.turns.empty() ? 0 : setting_.turns[box], placer_.area(box));
  });
  return order;
}

bool Packer::begin(std::vector<int>& /*order*/, Random& random) {
  trial_ = current_;
  if (left_out_.empty()) return false;
  ++infeasible_moves_;
  // The other heuristic is tried at once, since one of the two is often far better.
  const bool switches = infeasible_moves_ % tuning::pack::moves_per_heuristic == 0 || infeasible_moves_ == 1;
  if (switches) switch_heuristic(random);
  if (infeasible_moves_ % tuning::pack::moves_per_reweighting == 0) reweigh();
  return switches || infeasible_moves_ % tuning::pack::moves_per_reweighting == 0;
}

void Packer::switch_heuristic(Random& random) {
  const bool may_fit_best = placer_.uniform() && !setting_.side_rules && setting_.turns.empty() &&
                            std::ranges::count(setting_.wanted, false) == 0;
  options_.heuristic = may_fit_best && options_.heuristic == BoxPlacer::Heuristic::lowest
                           ? BoxPlacer::Heuristic::best_fit
                           : BoxPlacer::Heuristic::lowest;
  if (may_fit_best) trial_.least_corners.clear();
  if (setting_.weight == 0 && setting_.turns.empty()) options_.axis = random.below(2);
}

void Packer::reweigh() {
  for (int box = 0; box < std::ssize(weights_); ++box) {
    if (setting_.wanted[box])
      weights_[box] -= tuning::pack::weight_decay * (weights_[box] - std::max(1.0, placer_.area(box)));
  }
  for (const int box : left_out_) weights_[box] += tuning::pack::weight_gain * mean_area_;
}

void Packer::relax(int visit, bool held_back, Random& random) {
  const std::vector<Box::Form>& forms = setting_.boxes[visit].forms;
  if (!trial_.least_corners.empty()) trial_.least_corners[visit] = {far_below, far_below};
  if (forms.empty()) return;
  const Box::Form& form = forms[trial_.first_forms[visit] = random.below(forms.size())];
  if (!held_back &&
      !(setting_.side_rules && setting_.side_rules->concern(visit) && random.chance(tuning::pack::hold_back_chance)))
    return;
  trial_.least_corners.resize(weights_.size(), {far_below, far_below});
  for (const int axis : {0, 1}) {
    const int high = std::min(form.high[axis], axis == setting_.axis ? options_.top : form.high[axis]);
    if (random.chance(tuning::pack::hold_axis_chance))
      trial_.least_corners[visit][axis] =
          random.chance(tuning::pack::far_end_chance) ? high : random.between(std::min(high, form.low[axis]), high);
  }
}

std::optional<Decoder::Outcome> Packer::decode(std::span<const int> order, const Outcome& ceiling) {
  BoxPlacer::Options options = options_;
  if (!trial_.least_corners.empty()) options.heuristic = BoxPlacer::Heuristic::lowest;
  options.ceiling = ceiling.violation;
  options.weights = weights_;
  options.first_forms = trial_.first_forms;
  options.least_corners = trial_.least_corners;
  const double violation = placer_.place(order, options);
  if (violation == infinity) return std::nullopt;
  placed_.clear();
  trial_.reach = far_below;
  for (const int box : order) {
    const Spot& spot = placer_.spot(box);
    if (!spot.found()) continue;
    placed_.push_back(box);
    trial_.reach =
        std::max(trial_.reach, spot.at[options.axis] + setting_.boxes[box].forms[spot.form].size[options.axis]);
  }
  return Outcome{violation, placed_.empty() ? 0 : setting_.weight * trial_.reach};
}

void Packer::keep(std::vector<int>& order) {
  current_ = trial_;
  left_out_.clear();
  std::ranges::copy_if(order, std::back_inserter(left_out_),
                       [&](int box) { return setting_.wanted[box] && !placer_.spot(box).found(); });
}

bool Packer::aim_lower() {
  if (setting_.weight > 0) options_.top = current_.reach - 1;
  return setting_.weight > 0;
}

std::span<const int> Packer::placed() { return placed_; }

void Packer::write(RouteState& state) {
  for (const int box : placed_) setting_.addresses[box].write(state, setting_.boxes[box], placer_.spot(box));
}

}  // namespace seqcp
