#include "cp/compiler/runtime/formula_screen.hpp"

#include <algorithm>
#include <utility>

#include "propagators/core/activity.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

/// The routes with a candidate added to one, for a `Calculator`. Only sums over legs know in which gap it is.
struct FormulaScreen::Supposition {
  const FormulaIndex& index;
  const FormulaReader& reader;
  const Domain& domain;
  const Candidate& candidate;
  int route;
  int gap;
  std::uint64_t number;
  Supposed* supposed;

  const NodeMap& node_map() const { return index.grounding.node_map; }

  const double& value_of(int part) const {
    if (std::exchange(supposed[part].number, number) != number) supposed[part].value = work_out(part);
    return supposed[part].value;
  }
  double work_out(int part) const {
    double value = reader.kept(domain, part);
    if (const int sum = reader.sum_of(part); sum >= 0) {
      const RouteSums& sums = reader.sums();
      if (sums.route_of(sum) != route) return value;
      value = sums.with_visit(domain.routes(), sum, value, candidate.visit, gap);
      const bool alone = candidate.partner == none || sums.over_legs(sum);
      return alone ? value : sums.with_visit(domain.routes(), sum, value, candidate.partner, gap);
    }
    const FormulaIndex::Item& item = index.items[part];
    if (!std::ranges::binary_search(item.support.routes, route) &&
        !std::ranges::binary_search(item.support.members, candidate.visit) &&
        !std::ranges::binary_search(item.support.members, candidate.partner))
      return value;
    if (item.tier > 0) return reader.fold(part, [&](int child) { return value_of(child); });
    return Calculator<Supposition>(index.grounding.formulas, *this).fresh_value(item.piece.formula);
  }
  const double* known(Id id) const { return index.part_of[id] < 0 ? nullptr : &value_of(index.part_of[id]); }

  int route_of(int family, double visit) const {
    const int node = node_map().node_of(family, static_cast<int>(visit));
    if (node == none) return none;
    if (node == candidate.visit || node == candidate.partner) return route;
    const int own = domain.routes().route_of(node);
    return own == route || domain.routes().served(node) ? own : none;
  }
  double read(const Formula& word, double a, double b) const {
    if (word.op == Op::used) return path_size(word.ref, static_cast<int>(a)) > 0 ? 1 : 0;
    const int own = route_of(word.ref, a);
    if (word.op == Op::served) return own != none ? 1 : 0;
    if (word.op == Op::together) return own == route_of(word.ref, b) ? 1 : 0;
    return own == none ? absent : node_map().route(own).index;
  }

  int path_size(int family, int route_index) const {
    const int own = node_map().route_of(family, route_index);
    const int stops = domain.routes().size(own) + (own != route ? 0 : candidate.partner == none ? 1 : 2);
    return stops == 0 ? 0 : stops + 2;
  }
  /// Of a stop. The candidate comes last.
  double visit_at(int family, int route_index, int position) const {
    const int own = node_map().route_of(family, route_index);
    const int beyond = position - domain.routes().size(own);
    const int node = beyond <= 0   ? domain.routes().order(own)[position]
                     : beyond == 1 ? candidate.visit
                                   : candidate.partner;
    return node_map().node(node).index;
  }
};

FormulaScreen::FormulaScreen(const FormulaIndex& index, const FormulaReader& reader, int weights)
    : index_(index),
      reader_(reader),
      weights_(weights),
      by_route_(index.grounding.node_map.routes()),
      by_member_(index.grounding.node_map.visits()),
      supposed_(index.items.size()) {
  const auto route_of = [&](int sum) { return std::pair(reader.sums().route_of(sum), sum); };
  for (int item = 0; item < std::ssize(index.items); ++item) {
    const FormulaIndex::Item& own = index.items[item];
    const int sum = reader.sum_of(item);
    // Nothing bounds what a formula costs, so below the highest priority its price might overrule a higher one.
    Watch watch{.screened = (own.by_membership || sum >= 0) && own.piece.level == 0};
    if (sum >= 0 && reader.sums().over_legs(sum)) watch.leg_sums.push_back(sum);
    for (const int child : own.children) {
      watch.screened = watch.screened && watches_[child].screened;
      watch.leg_sums.insert(watch.leg_sums.end(), watches_[child].leg_sums.begin(), watches_[child].leg_sums.end());
    }
    std::ranges::sort(watch.leg_sums, {}, route_of);
    watch.leg_sums.erase(std::unique(watch.leg_sums.begin(), watch.leg_sums.end()), watch.leg_sums.end());
    // A reward for a route's length would be read for nothing: see `price_item`.
    const int whole = own.children.size() == 1 ? reader.sum_of(own.children.front()) : -1;
    if (whole >= 0 && reader.sums().over_legs(whole) && own.piece.weight < 0) watch.screened = false;
    empty_ = empty_ && (own.role == FormulaIndex::Item::Role::part || !watch.screened);
    watches_.push_back(std::move(watch));
  }
}

bool FormulaScreen::alert(int item) {
  Watch& watch = watches_[item];
  if (!watch.screened) return false;
  if (std::exchange(watch.patience, tuning::formulas::screen_patience) > 0) return true;
  ++alerted_;
  for (const int route : index_.items[item].support.routes) by_route_[route].push_back(item);
  for (const int visit : index_.items[item].support.members) by_member_[visit].push_back(item);
  return true;
}

void FormulaScreen::rest(int item) {
  --alerted_;
  for (const int route : index_.items[item].support.routes) std::erase(by_route_[route], item);
  for (const int visit : index_.items[item].support.members) std::erase(by_member_[visit], item);
}

double FormulaScreen::rise(const Supposition& supposition, int item) const {
  const FormulaIndex::Item& own = index_.items[item];
  const RouteState& state = supposition.domain.state();
  const double weight = own.role == FormulaIndex::Item::Role::rule
                            ? supposition.candidate.penalty_price * state[weights_ + item]
                            : state[address::price_weight_at(0)];
  Calculator<Supposition> values(index_.grounding.formulas, supposition);
  const bool holds = reader_.plainly_holds_with(item, [&](int part) { return supposition.value_of(part); });
  const double difference = (holds ? 0 : reader_.calculate_root(values, item)) - reader_.kept(supposition.domain, item);
  // The trial decides what an infinite cost means.
  return std::isfinite(difference) ? weight * difference : 0;
}

/// Over legs, the item is read at the shortest and the longest detour. A cost is taken to be linear between them, and a
/// rule to be as good as at the better one.
void FormulaScreen::price_item(const Domain& domain, const Candidate& candidate, const Stretch& stretch, int item) {
  Watch& watch = watches_[item];
  const bool is_rule = index_.items[item].role == FormulaIndex::Item::Role::rule;
  if (is_rule && candidate.penalty_price == 0) return;
  set_activity(index_.items[item].piece.label);
  const auto rise_at = [&](int gap) {
    return rise({index_, reader_, domain, candidate, stretch.route, gap, ++suppositions_, supposed_.data()}, item);
  };
  const auto route_of = [&](int sum) { return reader_.sums().route_of(sum); };
  const auto sum = std::ranges::lower_bound(watch.leg_sums, stretch.route, {}, route_of);
  bool matters = false;
  if (sum == watch.leg_sums.end() || route_of(*sum) != stretch.route) {
    const double amount = rise_at(stretch.first);
    matters = amount != 0;
    for (int gap = stretch.first; matters && gap <= stretch.last; ++gap) stretch.price[gap] += amount;
  } else {
    reader_.sums().list_detours(domain.routes(), *sum, candidate.visit, stretch, detours_);
    int shortest = none;
    int longest = none;
    for (int gap = stretch.first; gap <= stretch.last; ++gap) {
      if (stretch.price[gap] == infinity || !std::isfinite(detours_[gap])) continue;
      if (shortest == none || detours_[gap] < detours_[shortest]) shortest = gap;
      if (longest == none || detours_[gap] > detours_[longest]) longest = gap;
    }
    if (shortest == none) return;
    const double near = rise_at(shortest);
    const double far = longest == shortest ? near : rise_at(longest);
    const double slope = is_rule || longest == shortest ? 0 : (far - near) / (detours_[longest] - detours_[shortest]);
    const double base = is_rule ? std::min(near, far) : near;
    // Where a cost is flat, as under a maximum, the detours break the ties.
    const double guide = is_rule ? 0 : tuning::compile::travel_guide_weight;
    // A reward for detours is mostly set against a cost that no screen sees, and would put the worst gaps first.
    matters = is_rule ? base != 0 : slope >= 0 && (near >= 0 || detours_[shortest] < 0);
    for (int gap = stretch.first; matters && gap <= stretch.last; ++gap) {
      if (std::isfinite(detours_[gap]))
        stretch.price[gap] += base + slope * (detours_[gap] - detours_[shortest]) + guide * detours_[gap];
    }
  }
  if (matters) {
    watch.patience = tuning::formulas::screen_patience;
  } else if (--watch.patience == 0) {
    rest(item);
  }
}

void FormulaScreen::price_route(const Domain& domain, const Candidate& candidate, const Stretch& stretch) {
  const NodeMap& node_map = index_.grounding.node_map;
  if (node_map.route(stretch.route).family != node_map.node(candidate.visit).family) return;
  items_ = by_route_[stretch.route];
  const std::size_t of_route = items_.size();
  for (const int visit : {candidate.visit, candidate.partner}) {
    if (visit != none) items_.insert(items_.end(), by_member_[visit].begin(), by_member_[visit].end());
  }
  if (items_.size() > of_route) {
    std::ranges::sort(items_);
    items_.erase(std::unique(items_.begin(), items_.end()), items_.end());
  }
  for (const int item : items_) price_item(domain, candidate, stretch, item);
}

/// Takes the routes cheapest first. Unless there is something to mend, it stops at those that are dearer already than
/// one that it has screened.
void FormulaScreen::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  if (alerted_ == 0 || stretches.empty()) return;
  const auto least_price = [](const Stretch& stretch) {
    double least = infinity;
    for (int gap = stretch.first; gap <= stretch.last; ++gap) least = std::min(least, stretch.price[gap]);
    return least;
  };
  least_.clear();
  for (const Stretch& stretch : stretches) least_.push_back(least_price(stretch));
  for (double best = infinity;;) {
    const auto cheapest = std::ranges::min_element(least_);
    if (!(std::exchange(*cheapest, infinity) < best)) return;
    const Stretch& stretch = stretches[cheapest - least_.begin()];
    price_route(domain, candidate, stretch);
    if (domain.state()[address::broken] == 0) best = std::min(best, least_price(stretch));
  }
}

}  // namespace seqcp::compiler
