// The part of PassEditor that suggests edits of a route as it stands.

#include <algorithm>

#include "cp/compiler/pass/pass_editor.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

/// What taking out a stop or a choice is worth by itself, so that one which costs nothing still goes.
constexpr double tidiness = 2 * cost_epsilon;

}  // namespace

bool PassEditor::suggest(const Domain& domain, int route, Aim aim, double penalty_price, Edit& edit) {
  if (pass_.code_of(route) == nullptr || !domain.routes().used(route)) return false;
  begin(domain, route, penalty_price);
  edit_ = &edit;
  edit.route = route;
  edit.price = infinity;
  must_lessen_ = mends(aim);
  if (must_lessen_) {
    mend(true, aim != Aim::choose);
    if (aim != Aim::mend && edit.price == infinity) mend(false, aim != Aim::choose);
  } else if (!empty_route()) {
    tidy(aim == Aim::improve);
  }
  return edit.price < infinity;
}

/// Rehearses `stops_` between two positions. `price` is that of its legs. If it is the best so far, the edit gets its
/// choices, and the caller adds what else it changes.
bool PassEditor::consider(int from, int to, double price, bool careful) {
  const Rehearsal::Outcome outcome = rehearsal_.run(*domain_, {route_, from, stops_, to}, careful);
  if (outcome.verdict != Verdict::possible) return false;
  if (must_lessen_ ? outcome.violation >= violation_ - cost_epsilon : !is_no_worse(outcome)) return false;
  price += price_of(outcome) + outcome.time_price;
  if (!(price < (must_lessen_ ? edit_->price : std::min(edit_->price, -cost_epsilon)))) return false;
  edit_->reset(price);
  for (const auto [node, choice] : stops_) {
    if (choice != Extras::unchanged) edit_->choices.push_back({node, choice});
  }
  return true;
}

/// A change helps only between these positions: up to the first violation, and behind the last node with enough slack.
std::pair<int, int> PassEditor::positions_to_mend() {
  const PassPlan::Code& code = *pass_.code_of(route_);
  const auto frame_at = [&](int position) { return pass_.frame(*domain_, order_[position]); };
  const int end = static_cast<int>(order_.size()) - 1;
  int last = 1;
  while (last <= end && frame_at(last)[plan_.layout.elements.first] == 0) ++last;
  if (last > end) return {0, end};
  int first = code.slacks_are_exact ? last - 1 : 0;
  while (first > 0 && pass_.exceeded_slack(*domain_, route_, first, frame_at(first)) != nullptr) --first;
  return {first, last};
}

/// Of equal edits it takes the latest, which leaves most for the rest of the route.
void PassEditor::mend(bool careful, bool adds_stops) {
  using namespace tuning::pass;
  const auto [first, last] = positions_to_mend();
  const PassPlan::Code& code = *pass_.code_of(route_);
  const bool closing_alone = pass_.totals(*domain_, route_)[0] == 0;
  const PassPlan::Slack* slack =
      closing_alone ? nullptr
                    : pass_.exceeded_slack(*domain_, route_, last - 1, pass_.frame(*domain_, order_[last - 1]));
  const bool choices_help = plan_.choice_codes > 1 && (slack == nullptr || slack->follows_choices);
  for (int position = last; choices_help && position >= first; --position) {
    for (const PassPlan::Choice& choice : plan_.choices) {
      if (!closing_alone || code.closing_choices.contains(choice.variable)) change_choice(position, choice, careful);
    }
    shift_choice(position);
  }
  if (!adds_stops || plan_.routes[route_].stop_kinds.empty()) return;
  detours_.clear();
  for (int gap = last - 1; gap >= std::max(first, locked_); --gap)
    list_detours(order_[gap], order_[gap + 1], gap, most_stops_a_gap);
  std::stable_sort(detours_.begin(), detours_.end());
  detours_.resize(std::min(detours_.size(), most_stops_to_mend));
  for (const auto [price, stop, gap] : detours_) {
    stops_.assign(1, {stop});
    if (!consider(gap, gap + 1, price, careful)) continue;
    edit_->added = stop;
    edit_->after = order_[gap];
    if (careful) return;
  }
}

void PassEditor::tidy(bool shifts) {
  const bool prices_choices = pass_.code_of(route_)->prices_choices;
  const bool labelled = prices_choices && choose_afresh();
  for (int position = 0; position < std::ssize(order_); ++position) {
    const int node = order_[position];
    if (position > locked_ && kind_of(node) >= 0) {
      remove_stop(position);
      if (shifts) shift_stop(position);
    }
    if (plan_.choice_codes == 1 || labelled ||
        (!prices_choices && pass_.choice_at(*domain_, node) == pass_.resting_choice(node)))
      continue;
    for (const PassPlan::Choice& choice : plan_.choices) change_choice(position, choice, violation_ == 0);
    if (shifts && !prices_choices) shift_choice(position);
  }
}

/// Returns false if the labels may have missed something, so that single changes are still worth a look.
bool PassEditor::choose_afresh() {
  const PassPlan::Code& code = *pass_.code_of(route_);
  const std::span<const int> codes = labels_.cheapest(*domain_, route_);
  stops_.clear();
  bool changes = false;
  for (std::size_t position = 0; position < codes.size(); ++position) {
    stops_.push_back({order_[position], codes[position]});
    changes = changes || codes[position] != pass_.choice_at(*domain_, order_[position]);
  }
  if (changes && consider(-1, static_cast<int>(order_.size()), 0, false)) return true;
  return plan_.layout.carried.size() == std::ssize(plan_.choices) && !code.has_durations && code.window.empty() &&
         code.closing.empty();
}

/// A route that serves no request has no use for its intermediate stops.
bool PassEditor::empty_route() {
  const auto stops = order_.subspan(1, order_.size() - 2);
  if (locked_ > 0 || !std::ranges::all_of(stops, [&](int visit) { return owns(visit); })) return false;
  edit_->reset(0);
  edit_->removed.assign(stops.begin(), stops.end());
  return true;
}

void PassEditor::change_choice(int position, const PassPlan::Choice& choice, bool careful) {
  const int node = order_[position];
  const int current = pass_.choice_at(*domain_, node);
  const bool priced = pass_.code_of(route_)->prices_choices;
  const int resting = choice.digit(pass_.resting_choice(node));
  if (!must_lessen_ && !priced && choice.digit(current) == resting) return;
  for (int digit = 0; digit < choice.values; ++digit) {
    const int code = current + (digit - choice.digit(current)) * choice.stride;
    if (code == current || !pass_.allows_choice(node, code)) continue;
    stops_.assign(1, {node, code});
    consider(position - 1, position + 1, digit == resting && !priced ? -tidiness : 0, careful);
  }
}

void PassEditor::shift_choice(int position) {
  const int code = pass_.choice_at(*domain_, order_[position]);
  if (code == pass_.resting_choice(order_[position])) return;
  const int last = std::min(position + tuning::pass::farthest_shift, static_cast<int>(order_.size()) - 1);
  for (int target = std::max(0, position - tuning::pass::farthest_shift); target <= last; ++target) {
    if (target == position || !pass_.allows_choice(order_[target], code)) continue;
    const int from = std::min(position, target);
    const int to = std::max(position, target);
    stops_.clear();
    for (int between = from; between <= to; ++between) stops_.push_back({order_[between]});
    stops_[position - from].choice = pass_.resting_choice(order_[position]);
    stops_[target - from].choice = code;
    consider(from - 1, to + 1, 0, true);
  }
}

void PassEditor::remove_stop(int position) {
  const int stop = order_[position];
  if (order_.size() == 3) return;
  stops_.clear();
  const double saving = detour_price(order_[position - 1], stop, order_[position + 1]);
  if (consider(position - 1, position + 1, -saving - tidiness, violation_ == 0)) edit_->removed.push_back(stop);
}

/// Puts the stop, or one of another kind, in a gap nearby.
void PassEditor::shift_stop(int position) {
  using namespace tuning::pass;
  const int stop = order_[position];
  const double saving = detour_price(order_[position - 1], stop, order_[position + 1]);
  // The gaps are those of the route without the stop.
  const auto node_at = [&](int index) { return order_[index < position ? index : index + 1]; };
  const int last_gap = std::min(position - 1 + farthest_shift, static_cast<int>(order_.size()) - 3);
  detours_.clear();
  for (int gap = std::max(locked_, position - 1 - farthest_shift); gap <= last_gap; ++gap)
    list_detours(node_at(gap), node_at(gap + 1), gap, most_stops_a_gap, stop);
  for (const auto [price, other, gap] : detours_) {
    if (price >= saving - cost_epsilon) continue;
    const int from = std::min(gap, position - 1);
    const int to = std::max(gap, position - 1);
    stops_.clear();
    for (int index = from; index <= to; ++index) {
      if (index > from) stops_.push_back({node_at(index)});
      if (index == gap) stops_.push_back({other});
    }
    if (!consider(from, to + 2, price - saving, true)) continue;
    edit_->removed.push_back(stop);
    edit_->added = other;
    edit_->after = node_at(gap);
  }
}

}  // namespace seqcp::compiler
