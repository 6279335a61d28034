#include "propagators/packing/loading.hpp"

#include <algorithm>

namespace seqcp {

namespace {

constexpr double full = 1 + 1e-9;

}  // namespace

Loading::Loading(RouteState& state, const Routes& routes, Setting setting)
    : RouteConstraint(Stage::values),
      setting_(std::move(setting)),
      boxes_of_(routes.visits()),
      shares_(state.reserve(routes.count())),
      turns_(setting_.owners.size()) {
  std::mt19937_64 codes(routes.visits());
  for (int visit = 0; visit < routes.visits(); ++visit) codes_.push_back(codes());
  for (int box = 0; box < std::ssize(setting_.owners); ++box) boxes_of_[setting_.owners[box]].push_back(box);
  for (const std::vector<Box>& boxes : setting_.floors) {
    Kind& kind = kinds_.emplace_back(Kind{{boxes, setting_.side_rules}, std::vector<double>(routes.visits())});
    for (int box = 0; box < std::ssize(boxes); ++box) kind.shares[setting_.owners[box]] += kind.planner.share(box);
  }
}

/// Gives every box a valid spot, since rules about one box apply even while it is on no route.
void Loading::rest_all(RouteState& state) const {
  for (const std::vector<Box>& boxes : setting_.floors) {
    for (std::size_t box = 0; box < boxes.size(); ++box) {
      if (!boxes[box].forms.empty())
        setting_.addresses[box].write(state, boxes[box], {boxes[box].forms.front().low, 0});
    }
  }
}

bool Loading::update(Domain& domain, const Change& change) {
  const Routes& routes = domain.routes();
  RouteState& state = domain.state();
  if (change.everything) rest_all(state);
  occasion_ += change.removed.empty() ? 0 : 1;
  for (const int route : change.routes) {
    double share = 0;
    for (const int visit : routes.stops(route)) share += kind_of(route).shares[visit];
    if (share > full) return false;
    change_cost(state, count_levels(state) - 1, change.everything ? 0 : guide_cost(state[shares_ + route]),
                guide_cost(share));
    state.set(shares_ + route, share);
    const auto joins = [&](int visit) { return routes.route_of(visit) == route && !boxes_of_[visit].empty(); };
    if (std::ranges::any_of(change.inserted, joins) && !lay_out(domain, route, change)) return false;
  }
  return true;
}

bool Loading::lay_out(Domain& domain, int route, const Change& change) {
  LoadPlanner& planner = kind_of(route).planner;
  const std::span<const int> stops = domain.routes().stops(route);
  LoadPlanner::Load load{{}, {}, 0, occasion_, change.everything};
  std::uint64_t key_in_turn = 1;
  boxes_.clear();
  for (const int visit : stops) {
    load.key ^= codes_[visit];
    key_in_turn = key_in_turn * 0x9e3779b97f4a7c15U + codes_[visit];
    for (const int box : boxes_of_[visit]) turns_[box] = domain.routes().position(visit);
    if (std::ranges::count(change.inserted, visit) == 0)
      boxes_.insert(boxes_.end(), boxes_of_[visit].begin(), boxes_of_[visit].end());
  }
  const std::size_t laid = boxes_.size();
  for (const int visit : stops) {
    if (std::ranges::count(change.inserted, visit) > 0)
      boxes_.insert(boxes_.end(), boxes_of_[visit].begin(), boxes_of_[visit].end());
  }
  load.boxes = boxes_;
  const auto plan = [&] {
    for (const int box : std::span(boxes_).first(laid))
      planner.spot(box) = setting_.addresses[box].read(domain.state(), planner.box(box));
    return planner.plan(load, laid);
  };
  // The set is tried first without turns, since a failure there rules out all orders at once.
  if (!plan()) return false;
  if (setting_.in_turn) {
    load.turns = turns_;
    load.key = key_in_turn;
    if (!plan()) return false;
  }
  for (const int box : boxes_) setting_.addresses[box].write(domain.state(), planner.box(box), planner.spot(box));
  return true;
}

double Loading::share_of(const Candidate& candidate, int route) {
  const std::vector<double>& shares = kind_of(route).shares;
  return shares[candidate.visit] + (candidate.partner == Routes::nowhere ? 0 : shares[candidate.partner]);
}

void Loading::narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) {
  for (Stretch& stretch : stretches) {
    if (domain.state()[shares_ + stretch.route] + share_of(candidate, stretch.route) > full) stretch.clear();
  }
}

void Loading::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  for (const Stretch& stretch : candidate.leads ? stretches : std::span<const Stretch>()) {
    const double share = domain.state()[shares_ + stretch.route];
    const double rise = guide_cost(share + share_of(candidate, stretch.route)) - guide_cost(share);
    for (int gap = stretch.first; gap <= stretch.last; ++gap) stretch.price[gap] += rise;
  }
}

void Loading::describe(Structure& structure) const { structure.urgencies.push_back(kinds_.front().shares); }

}  // namespace seqcp
