#include "propagators/packing/exact_loading.hpp"

#include <algorithm>
#include <numeric>

#include "propagators/core/tuning.hpp"
#include "propagators/packing/layout_search.hpp"

namespace seqcp {

ExactLoading::ExactLoading(Setting setting)
    : RouteConstraint(Stage::formula),
      setting_(std::move(setting)),
      boxes_of_(setting_.wanted.size()),
      bounds_(setting_.floors.begin(), setting_.floors.end()) {
  std::vector<Box> wanted;
  for (int box = 0; box < std::ssize(setting_.owners); ++box) {
    boxes_of_[setting_.owners[box]].push_back(box);
    if (!setting_.wanted[setting_.owners[box]]) continue;
    std::vector<Box::Form>& forms = wanted.emplace_back().forms;
    for (const std::vector<Box>& floor : setting_.floors)
      forms.insert(forms.end(), floor[box].forms.begin(), floor[box].forms.end());
  }
  fewest_routes_ = fewest_floors(wanted);
}

bool ExactLoading::filter(Domain& domain, CostBound& bound) {
  const Routes& routes = domain.routes();
  // These fees are not added to the cost bound: `Length` adds them as routes open, so they would count twice.
  if (fewest_routes_ > routes.count() || least_further_fees(routes) > bound.room) return false;
  for (int route = 0; route < routes.count(); ++route) {
    if (!may_hold(routes, route) || !ban_visits_that_cannot_fit(domain, route)) return false;
  }
  return !domain.fixed() || lay_out(domain);
}

/// `Length` counts the fees of the used routes, and may count one more.
double ExactLoading::least_further_fees(const Routes& routes) const {
  std::vector<double> fees;
  for (int route = 0; route < std::ssize(setting_.fees); ++route) {
    if (!routes.used(route)) fees.push_back(setting_.fees[route]);
  }
  const auto used = routes.count() - std::ssize(fees);
  std::ranges::sort(fees);
  fees.resize(std::clamp<std::ptrdiff_t>(fewest_routes_ - used - 1, 0, std::ssize(fees)));
  return std::accumulate(fees.begin(), fees.end(), 0.0);
}

ExactLoading::Load ExactLoading::load_of(const Routes& routes, int route, bool in_turn) const {
  Load load{setting_.floor_of_route[route], {}, {}};
  for (const int visit : routes.stops(route)) {
    load.boxes.insert(load.boxes.end(), boxes_of_[visit].begin(), boxes_of_[visit].end());
    if (in_turn) load.turns.resize(load.boxes.size(), routes.position(visit));
  }
  if (!in_turn) std::ranges::sort(load.boxes);
  return load;
}

/// The answer lasts until the next call.
const ExactLoading::Answer& ExactLoading::solve(const Load& load, std::int64_t& work) {
  if (answers_.size() > tuning::pack::most_cached_proofs) answers_.clear();
  Answer& answer = answers_[load];
  if (answer.status != LayoutStatus::paused || 2 * answer.work >= work) return answer;
  std::vector<Box> boxes;
  for (const int box : load.boxes) boxes.push_back(setting_.floors[load.floor][box]);
  LayoutSearch search(boxes, load.turns);
  answer.work = work;
  answer.status = search.run(work);
  if (answer.status == LayoutStatus::found) answer.spots = search.spots();
  return answer;
}

/// Adding boxes never makes a layout possible. The set is tested first without turns, which refutes all orders at once.
bool ExactLoading::may_hold(const Routes& routes, int route) {
  const auto is_refuted = [&](bool in_turn) {
    std::int64_t work = tuning::pack::open_route_work;
    return solve(load_of(routes, route, in_turn), work).status == LayoutStatus::exhausted;
  };
  return !routes.used(route) || (!is_refuted(false) && !(setting_.in_turn && is_refuted(true)));
}

bool ExactLoading::ban_visits_that_cannot_fit(Domain& domain, int route) const {
  std::vector<int> boxes = load_of(domain.routes(), route, false).boxes;
  const std::size_t aboard = boxes.size();
  for (const int visit : std::vector(domain.undecided().begin(), domain.undecided().end())) {
    if (!domain.can_visit(route, visit)) continue;
    boxes.resize(aboard);
    boxes.insert(boxes.end(), boxes_of_[visit].begin(), boxes_of_[visit].end());
    if (!bounds_[setting_.floor_of_route[route]].may_fit(boxes) && !domain.not_on(route, visit)) return false;
  }
  return true;
}

bool ExactLoading::lay_out(Domain& domain) {
  std::int64_t work = setting_.work;
  bool settled = true;
  for (int route = 0; route < domain.routes().count(); ++route) {
    const Load load = load_of(domain.routes(), route, setting_.in_turn);
    const Answer& answer = solve(load, work);
    if (answer.status == LayoutStatus::exhausted) return false;
    settled = settled && answer.status == LayoutStatus::found;
    for (std::size_t index = 0; setting_.place && index < answer.spots.size(); ++index) {
      const auto [at, form] = answer.spots[index];
      setting_.place(domain, load.boxes[index], setting_.floors[load.floor][load.boxes[index]].forms[form], at);
    }
  }
  if (settled || !setting_.place) return true;
  setting_.give_up();
  return false;
}

}  // namespace seqcp
