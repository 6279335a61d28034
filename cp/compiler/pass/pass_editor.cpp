// The part of PassEditor that rehearses insertions.

#include "cp/compiler/pass/pass_editor.hpp"

#include <algorithm>

#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

PassEditor::PassEditor(RouteState& /*state*/, RoutePass& pass, PassScore& score)
    : RouteConstraint(Stage::values),
      pass_(pass),
      score_(score),
      plan_(pass.plan()),
      rehearsal_(pass, score),
      labels_(pass),
      priced_legs_(plan_.routes.size()) {
  const Blueprint& blueprint = pass.grounding().blueprint;
  for (const Blueprint::LengthSum& length_sum : blueprint.length_sums) {
    for (std::size_t route = 0; route < priced_legs_.size(); ++route) {
      const Length::Route& own = length_sum.routes[route];
      if (own.legs && own.weight > 0) priced_legs_[route].push_back({own.legs, own.weight, own.weight_level});
    }
  }
  const auto has_fee = [](const Assignment::Choices& choices) {
    return std::ranges::any_of(choices.on_route, [](double cost) { return cost != 0 && cost < infinity; });
  };
  for (const std::vector<int>& copies : plan_.stop_kinds) {
    stops_have_fees_ = stops_have_fees_ || has_fee(blueprint.choices[copies.front()]);
    for (const auto& [level, choices] : blueprint.lower_choices)
      stops_have_fees_ = stops_have_fees_ || has_fee(choices[copies.front()]);
  }
}

int PassEditor::copy_for(const Domain& domain, int visit, int route, std::span<const int> taken) const {
  const std::vector<int>& kinds = plan_.routes[route].stop_kinds;
  if (plan_.kind_of[visit] < 0 || std::ranges::count(kinds, plan_.kind_of[visit]) > 0) return visit;
  const NodeMap& node_map = pass_.grounding().node_map;
  const auto declared = [&](int node) -> const Table::Visit& {
    const auto [family, index] = node_map.node(node);
    return node_map.instance().tables[node_map.instance().program->families[family].table].visits[index];
  };
  int found = Routes::nowhere;
  for (const int kind : kinds) {
    for (const int copy : plan_.stop_kinds[kind]) {
      if (declared(copy).declaration != declared(visit).declaration) break;
      if (!domain.undecided(copy) || std::ranges::count(taken, copy) > 0) continue;
      if (declared(copy).row == declared(visit).row) return copy;
      found = copy;
    }
  }
  return found;
}

void PassEditor::begin(const Domain& domain, int route, double penalty_price) {
  const std::vector<std::vector<int>>& locked = pass_.grounding().blueprint.locked;
  domain_ = &domain;
  route_ = route;
  order_ = domain.routes().order(route);
  locked_ = locked.empty() ? 0 : static_cast<int>(locked[route].size());
  penalty_price_ = penalty_price;
  violation_ = score_.violation(domain, route);
}

double PassEditor::leg_price(int from, int to) const {
  double price = 0;
  for (const auto& [legs, weight, level] : priced_legs_[route_])
    price += domain_->state()[address::price_weight_at(level)] * weight * legs(from, to);
  return price;
}

double PassEditor::detour_price(int from, int stop, int to) const {
  double price = leg_price(from, stop) + leg_price(stop, to) - leg_price(from, to);
  if (!stops_have_fees_) return price;
  const Blueprint& blueprint = pass_.grounding().blueprint;
  price += domain_->state()[address::price_weight_at(0)] * blueprint.choices[stop].on(route_);
  for (const auto& [level, choices] : blueprint.lower_choices)
    price += domain_->state()[address::price_weight_at(level)] * choices[stop].on(route_);
  return price;
}

/// One copy stands for all that are left.
int PassEditor::spare(int kind, int other_than) const {
  for (const int copy : plan_.stop_kinds[kind]) {
    if (domain_->undecided(copy) && copy != other_than) return copy;
  }
  return Routes::nowhere;
}

/// Appends the `most` cheapest stops between two nodes. `freed` is placed, but may be taken as a spare.
void PassEditor::list_detours(int from, int to, int gap, std::size_t most, int freed) {
  const std::size_t first = detours_.size();
  for (const int kind : plan_.routes[route_].stop_kinds) {
    if (kind == kind_of(from) || kind == kind_of(to)) continue;
    const int stop = freed != Routes::nowhere && kind == kind_of(freed) ? freed : spare(kind);
    const Detour detour{stop == Routes::nowhere ? infinity : detour_price(from, stop, to), stop, gap};
    if (!(detour.price < infinity) || (detours_.size() == first + most && !(detour < detours_.back()))) continue;
    if (detours_.size() == first + most) detours_.pop_back();
    detours_.insert(std::upper_bound(detours_.begin() + static_cast<std::ptrdiff_t>(first), detours_.end(), detour),
                    detour);
  }
}

double PassEditor::price_of(const Rehearsal::Outcome& outcome) const {
  if (outcome.violation == violation_) return outcome.price;
  return outcome.price + penalty_price_ * (score_.penalty(*domain_, route_, outcome.violation) -
                                           score_.penalty(*domain_, route_, violation_));
}

bool PassEditor::is_no_worse(const Rehearsal::Outcome& outcome) const {
  return outcome.violation <= (violation_ > 0 ? violation_ + cost_epsilon : 0);
}

/// The price of putting `stops_` around the insertion's gaps, beyond that of legs. It also sets `verdict_`.
double PassEditor::forecast(const Insertion& insertion, bool retimes, bool careful) {
  const bool single = insertion.second == Routes::nowhere;
  const Rehearsal::Outcome outcome = rehearsal_.run(
      *domain_, {route_, insertion.gap, stops_, (single ? insertion.gap : insertion.second_gap) + 1, retimes},
      careful && violation_ == 0);
  verdict_ =
      outcome.verdict == Verdict::possible && careful && !is_no_worse(outcome) ? Verdict::breaks : outcome.verdict;
  if (verdict_ != Verdict::possible) return infinity;
  if (!outcome.timed || !single) return price_of(outcome);
  return price_of(outcome) +
         std::max(violation_ > 0 || retimes ? -infinity : 0, outcome.time_price - screened_time(insertion));
}

Forecast PassEditor::rehearse(const Domain& domain, const Insertion& insertion, double room, double penalty_price,
                              bool may_break) {
  Forecast best;
  const PassPlan::Code* code = pass_.code_of(insertion.route);
  if (code == nullptr || code->reads_loads) {
    best.price = 0;
    return best;
  }
  begin(domain, insertion.route, penalty_price);
  screened_time_ = absent;
  const bool single = insertion.second == Routes::nowhere;
  stops_.assign(1, {insertion.first});
  if (!single) {
    for (int position = insertion.gap + 1; position <= insertion.second_gap; ++position)
      stops_.push_back({order_[position]});
    stops_.push_back({insertion.second});
  }
  const double discount = score_.discount(domain, route_, insertion.gap, single, penalty_price);

  best.price = forecast(insertion, false, true);
  if (const Verdict plain = verdict_; plain != Verdict::possible || violation_ > 0 || code->prices_choices) {
    const bool breaks = plain == Verdict::breaks || plain == Verdict::breaks_anyhow;
    if (breaks && may_break) best.breaking_price = forecast(insertion, false, false) + discount;
    best.may_be_mended =
        (plain == Verdict::breaks && plan_.choice_codes > 1) || (breaks && !plan_.routes[route_].stop_kinds.empty());
    if (plain != Verdict::breaks_anyhow) try_choices(insertion, best);
    if (single && plain != Verdict::possible) try_stops_beside(insertion, room - discount, best);
  }
  best.price += discount;
  return best;
}

double PassEditor::screened_time(const Insertion& insertion) {
  if (is_absent(screened_time_))
    screened_time_ = pass_.timing()->price_of_gap(*domain_, order_[insertion.gap], insertion.first);
  return screened_time_;
}

/// What `stops_` in the insertion's gap add for time at least, which is far quicker to find than their frames.
double PassEditor::least_time_price(const Insertion& insertion) {
  const Timing* timing = pass_.timing();
  // An intermediate stop may spare the stops ahead of it a wait for a carried time.
  if (timing == nullptr || !timing->table().travel[route_] || plan_.layout.time_bounds.size() > 0) return 0;
  int from = order_[insertion.gap];
  Timing::Prefix prefix = timing->prefix_at(*domain_, from);
  const auto reach = [&](int node) {
    return timing->extend(prefix, route_, std::exchange(from, node), node, 0, {-infinity, infinity});
  };
  const bool in_time = std::ranges::all_of(stops_, reach, &Stop::node) && reach(order_[insertion.gap + 1]);
  const std::optional<Timing::Span> span = in_time ? timing->join(*domain_, prefix, from) : std::nullopt;
  return span ? span->price - screened_time(insertion) : infinity;
}

/// Of a pair, each visit in turn.
void PassEditor::try_choices(const Insertion& insertion, Forecast& best) {
  for (int side = 0; side < (insertion.second == Routes::nowhere ? 1 : 2); ++side) {
    Stop& stop = side == 0 ? stops_.front() : stops_.back();
    for (int code = 0; code < plan_.choice_codes; ++code) {
      if (code == pass_.resting_choice(stop.node) || !pass_.allows_choice(stop.node, code)) continue;
      stop.choice = code;
      if (const double price = forecast(insertion, false, true); price < best.price - cost_epsilon) {
        best.price = price;
        best.extras.choices[side] = code;
      }
    }
    stop.choice = best.extras.choices[side];
  }
}

void PassEditor::try_stops_beside(const Insertion& insertion, double room, Forecast& best) {
  using tuning::pass::most_stops_beside;
  constexpr int ahead = 0;
  constexpr int behind = 1;
  const int visit = insertion.first;
  const auto try_between = [&](int first, int last, double detour) {
    if (!(detour < std::min(room, best.price))) return;
    stops_.clear();
    for (const int node : {first, visit, last}) {
      if (node != Routes::nowhere) stops_.push_back({node});
    }
    if (!(detour + least_time_price(insertion) < std::min(room, best.price))) return;
    if (const double price = detour + forecast(insertion, true, true); price < best.price) {
      best.price = price;
      best.extras = {.ahead = first, .behind = last};
    }
  };
  detours_.clear();
  list_detours(order_[insertion.gap], visit, ahead, most_stops_beside / 2);
  const std::size_t first_behind = detours_.size();
  list_detours(visit, order_[insertion.gap + 1], behind, most_stops_beside / 2);
  if (detours_.empty()) return;
  const Detour first = detours_.front();
  const Detour last = detours_[std::min(first_behind, detours_.size() - 1)];
  std::sort(detours_.begin(), detours_.end());
  for (const auto [price, stop, side] : detours_)
    try_between(side == ahead ? stop : Routes::nowhere, side == behind ? stop : Routes::nowhere, price);
  if (best.price < infinity || first.gap == last.gap) return;
  const int other = first.stop != last.stop ? last.stop : spare(plan_.kind_of[last.stop], last.stop);
  if (other != Routes::nowhere) try_between(first.stop, other, first.price + last.price);
}

}  // namespace seqcp::compiler
