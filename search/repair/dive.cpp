#include "search/repair/dive.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "propagators/core/tuning.hpp"
#include "search/repair/placement.hpp"

namespace seqcp {

namespace {

bool has_fallen(const Cost& now, const Cost& before) {
  for (int level = 0; level < now.levels(); ++level) {
    if (now[level] < before[level] - 1e-9) return true;
  }
  return false;
}

/// Highest first. A move's queue is short, and `std::stable_sort` would ask for memory.
template <class Key>
void sort_stably(std::vector<int>& queue, Key key) {
  constexpr std::size_t few = 48;
  if (queue.size() > few)
    return std::stable_sort(queue.begin(), queue.end(), [&](int a, int b) { return key(a) > key(b); });
  for (std::size_t sorted = 1; sorted < queue.size(); ++sorted) {
    const int request = queue[sorted];
    std::size_t place = sorted;
    for (; place > 0 && key(request) > key(queue[place - 1]); --place) queue[place] = queue[place - 1];
    queue[place] = request;
  }
}

}  // namespace

Dive::Dive(MoveSpace& space, Requests& requests, Random& random)
    : space_(space),
      domain_(space.domain()),
      requests_(requests),
      random_(random),
      vicinity_(requests, domain_.routes(), random),
      repairer_(space.network(), requests, domain_, random),
      block_inserter_(space.network(), requests, domain_, random),
      tidier_(space.network(), requests, domain_),
      weights_(requests.size(), 1),
      open_route_chance_(tuning::repair::open_route_chance),
      price_(tuning::repair::first_penalty_price),
      gain_(Cost::zero(count_levels(domain_.state()))) {}

double Dive::penalty_weight(std::span<const int> missing) const {
  double weight =
      domain_.state()[address::broken] > 0 ? tuning::repair::broken_rule_weight * domain_.state()[address::penalty] : 0;
  for (const int request : missing) weight += weights_[request];
  return weight;
}

void Dive::raise_weight(int request) { weights_[request] += tuning::repair::weight_step; }

void Dive::open_routes_often() { open_route_chance_ = tuning::repair::diversifying_open_route_chance; }

void Dive::set_holes(std::span<const int> nodes) {
  vicinity_.set_holes(nodes);
  touched_.clear();
  for (const int node : tidier_.active() ? nodes : std::span<const int>()) touch(domain_.routes().route_of(node));
}

void Dive::touch(int route) {
  if (route != Routes::nowhere && std::ranges::count(touched_, route) == 0) touched_.push_back(route);
}

/// A removal may take a break with it, or leave an intermediate stop idle.
void Dive::tidy_before() {
  const double penalty_price = tuning::repair::broken_rule_weight * price_;
  const bool prunes = !touched_.empty() && random_.chance(tuning::pass::prune_first_chance);
  for (const int route : touched_) {
    tidier_.tidy(route, RouteEditor::Aim::lessen, penalty_price);
    if (prunes) tidier_.tidy(route, RouteEditor::Aim::prune, penalty_price);
  }
}

void Dive::tidy() {
  const double penalty_price = tuning::repair::broken_rule_weight * price_;
  const bool improves = !touched_.empty() && random_.chance(tuning::pass::improve_chance);
  for (const int route : touched_) {
    tidier_.tidy(route, RouteEditor::Aim::lessen, penalty_price);
    tidier_.tidy(route, improves ? RouteEditor::Aim::improve : RouteEditor::Aim::prune, penalty_price);
  }
}

void Dive::sort(std::vector<int>& queue, bool first_plan) {
  using namespace tuning::repair;
  random_.shuffle(queue);
  const auto& urgencies = requests_.urgencies();
  if (first_plan) {
    // Routes grow outwards from their start. A lone one is best built in random order.
    const Matrix& legs = requests_.structure().legs;
    const Routes& routes = domain_.routes();
    if (legs && routes.count() > 1)
      sort_stably(queue, [&](int request) { return -legs(routes.start(0), requests_[request].visits.front()); });
  } else if (!urgencies.empty() && !random_.chance(random_order_chance)) {
    const std::vector<double>& urgency = urgencies[random_.below(urgencies.size())];
    sort_stably(queue, [&](int request) { return urgency[request]; });
  }
  if (random_.chance(long_missing_first_chance)) sort_stably(queue, [&](int request) { return weights_[request]; });
  if (requests_.has_prizes() && (first_plan || random_.chance(prizes_first_chance)))
    sort_stably(queue, [&](int request) { return requests_.prize_rank(request); });
  if (requests_.has_optional() && random_.chance(wanted_first_chance))
    sort_stably(queue, [&](int request) { return requests_[request].wanted; });
}

/// Whether a request that found no place nearby scans all routes. The more routes there are, the rarer that is.
bool Dive::looks_everywhere(const Request& request, const Cost& room, bool first_plan) {
  using namespace tuning::repair;
  const Routes& routes = domain_.routes();
  const auto used = static_cast<double>(routes.used_routes().size() + 1);
  if (request.wanted)
    return price_ / penalty_price_margin < room && (first_plan || random_.chance(routes_a_wide_look / used));
  // A prize of the lowest level is mostly not worth its detour, and a farther place would not change that.
  const Cost* prize = request.has_prize ? &requests_.prize_of(requests_.of(request.visits.front())) : nullptr;
  return prize != nullptr && prize->deciding_level() + 1 < prize->levels() && routes.count() > 1 &&
         random_.chance(std::min(most_wide_look_chance_for_prize, routes_a_wide_look_for_prize / used));
}

bool Dive::run(std::vector<int>& queue, const Cost& threshold, const std::function<bool()>& interrupted) {
  using namespace tuning::repair;
  const bool first_plan = !std::exchange(dived_, true);
  vicinity_.set_first_plan(first_plan);
  sort(queue, first_plan);
  const bool breakable = requests_.structure().breakable;
  // A strict dive leaves out what it cannot place without breaking a rule. The first dive is strict.
  const RouteEditor* editor = space_.network().editor();
  const bool strict =
      breakable ? !space_.has_others() && (first_plan || random_.chance(strict_dive_chance)) : editor != nullptr;
  // Reading the clock takes a good part of the time that a plain insertion does.
  const bool plain = !breakable && !space_.has_others() && !requests_.structure().unpriced_costs;
  const auto must_stop = [&](std::size_t index) {
    return (!plain || index % 16 == 15) && interrupted && interrupted();
  };
  // Optional visits may pay only together, so now and then a few come in whatever they cost.
  int forced =
      requests_.has_optional() && random_.chance(force_optional_chance) ? random_.between(1, most_forced_optional) : 0;
  // Variables that must change together do so only if one is forced to go first.
  repairer_.kick(requests_.structure().adjustable && (requests_.size() == 0 || random_.chance(kick_variable_chance)));
  boldness_ = breakable && random_.chance(bold_first_chance) ? Repairer::Boldness::first : Repairer::Boldness::second;
  tidy_before();
  if (boldness_ != Repairer::Boldness::first) repairer_.mend(broken_rule_weight * price_);
  if (!space_.propagate()) return false;

  // A new route pays only once several requests are on it, so now and then the first is sent there.
  const bool opens_route = !first_plan && !domain_.routes().idle_routes().empty() &&
                           std::ssize(domain_.routes().used_routes()) < most_routes_ &&
                           random_.chance(open_route_chance_);
  // The threshold, with the prizes that are still to come and without the price of what has been left out.
  Cost target = threshold;
  const Cost no_prize;
  const auto prize_of = [&](int request) -> const Cost& {
    return requests_.has_prizes() ? requests_.prize_of(request) : no_prize;
  };
  for (const int request : requests_.has_prizes() ? queue : std::span<const int>()) target.add(prize_of(request));
  visits_.clear();
  for (std::size_t index = 0; index < queue.size() && !must_stop(index); ++index) {
    const Request& request = requests_[queue[index]];
    const Cost& prize = prize_of(queue[index]);
    const Cost cost = space_.cost();
    if (with_gains(target, queue.size() - index) < cost) return false;
    target.add(prize, -1);
    const Cost room = with_gains(target, queue.size() - index - 1) - cost;
    const double absence = price_ * weights_[queue[index]];
    // A rule that this insertion breaks may be repaired later, so no ceiling applies then.
    Inserter::Terms terms{.ceiling = breakable || space_.has_others() ? Cost(infinity) : room,
                          .penalty_price = broken_rule_weight * price_,
                          .most_routes = most_routes_,
                          .vicinity = &vicinity_,
                          .may_break = editor != nullptr && editor->breaks_on_the_way() && !strict};
    if (index == 0 && opens_route) terms.route = random_.pick(domain_.routes().idle_routes());
    if (!request.wanted && --forced < 0) terms.ceiling = std::min(terms.ceiling, unpriced_worth(request));
    const auto place_it = [&] { return strict ? place_cleanly(request, terms) : place(request, terms); };
    bool placed = place_it();
    if (!placed && looks_everywhere(request, room, first_plan)) {
      terms.vicinity = nullptr;
      terms.route = Routes::nowhere;
      placed = place_it();
    }
    if (!placed && editor != nullptr && !terms.may_break && !first_plan && (request.wanted || forced >= 0) &&
        random_.chance(tuning::pass::break_rules_chance)) {
      terms.may_break = true;
      placed = place(request, terms);
    }
    if (placed) {
      reinserted_ += request.size;
      for (const int visit : tidier_.active() ? request.visits : std::span<const int>())
        touch(domain_.routes().route_of(visit));
      if (!plain) visits_.insert(visits_.end(), request.visits.begin(), request.visits.end());
      learn_from(space_.cost() - cost, prize);
    } else if (request.wanted) {
      target.add(absence, -1);
    }
    if (!space_.propagate()) return false;
  }
  tidy();
  repairer_.mend(broken_rule_weight * price_);
  if (requests_.size() == 0 && domain_.state()[address::broken] > 0)
    price_ = std::min(penalty_price_growth * price_, highest_penalty_price);
  repairer_.polish(visits_, broken_rule_weight * price_);
  return space_.propagate();
}

bool Dive::run(std::span<Block> blocks, const Cost& threshold) {
  random_.shuffle(blocks);
  block_inserter_.reserve(blocks);
  repairer_.kick(false);
  for (std::size_t index = 0; index < blocks.size(); ++index) {
    const Cost room = with_gains(threshold, blocks.size() - index - 1) - space_.cost();
    // Blocks that are still to come may bring their prizes back.
    const bool bounded = !requests_.structure().breakable && (index + 1 == blocks.size() || !requests_.has_prizes());
    const Inserter::Terms terms{.ceiling = bounded ? room : Cost(infinity),
                                .penalty_price = tuning::repair::broken_rule_weight * price_,
                                .most_routes = most_routes_,
                                .vicinity = &vicinity_};
    if (!block_inserter_.insert(blocks[index], terms)) return false;
    reinserted_ += std::ssize(blocks[index].visits);
    if (tidier_.active()) touch(domain_.routes().route_of(blocks[index].visits.front()));
  }
  tidy();
  repairer_.mend(tuning::repair::broken_rule_weight * price_);
  return space_.propagate();
}

bool Dive::place_thoroughly(const Request& request) {
  const Cost saving = Cost::zero(gain_.levels()).less_epsilon();
  repairer_.kick(false);
  boldness_ = Repairer::Boldness::never;
  const Inserter::Terms terms{
      .ceiling = request.wanted || requests_.structure().breakable || space_.has_others() ? Cost(infinity) : saving,
      .penalty_price = tuning::repair::prohibitive_penalty * price_,
      .thorough = true};
  return place_cleanly(request, terms) && space_.propagate();
}

/// What the score may be before so many insertions, each of which may save as much as recent ones have.
inline Cost Dive::with_gains(const Cost& target, std::size_t insertions) const {
  Cost score = target;
  score.add(gain_, static_cast<double>(insertions));
  return score;
}

inline void Dive::learn_from(const Cost& rise, const Cost& prize) {
  price_ = std::max(price_, tuning::repair::penalty_price_margin * std::abs(rise[0]));
  for (int level = 0; level < gain_.levels(); ++level)
    gain_.at(level) = std::max(tuning::repair::gain_memory * gain_[level], -(rise[level] + prize[level]));
}

bool Dive::place(const Request& request, const Inserter::Terms& terms) {
  return space_.has_others() ? place_by_probing(request, terms) : repairer_.place(request, terms, boldness_);
}

bool Dive::place_cleanly(const Request& request, const Inserter::Terms& terms) {
  const Domain::Mark mark = domain_.mark();
  const double penalty = domain_.state()[address::penalty];
  if (place(request, terms) && domain_.state()[address::penalty] <= penalty + 1e-7) return true;
  domain_.undo(mark);
  return false;
}

/// What other propagators would charge for leaving the request out.
Cost Dive::unpriced_worth(const Request& request) {
  if (!space_.has_others()) return 0;
  const Domain::Mark mark = domain_.mark();
  const Cost cost = space_.cost();
  space_.save();
  const bool spared = std::ranges::all_of(request.visits, [&](int visit) { return domain_.exclude(visit); });
  const Cost worth = spared && space_.propagate() ? space_.cost() - cost : Cost(infinity);
  domain_.undo(mark);
  space_.restore();
  return worth;
}

/// Other propagators may refuse a place, or make it dearer than its price. The best few are probed in clones.
bool Dive::place_by_probing(const Request& request, Inserter::Terms terms) {
  const Domain::Mark mark = domain_.mark();
  const Cost priced = total_cost(domain_.state());
  const Cost unpriced = space_.cost() - priced;
  // Gecode's bounds never loosen, so an insertion that lowers the cost needs a fresh clone.
  const auto propagate = [&] {
    return has_fallen(total_cost(domain_.state()), priced) ? space_.begin() : space_.propagate();
  };
  space_.save();
  std::vector<Placement> best;
  Cost least = infinity;
  for (int probes = 0; probes < tuning::repair::most_probes && terms.passed_over < tuning::repair::most_failed_probes;
       ++terms.passed_over) {
    if (!repairer_.place(request, terms, Repairer::Boldness::never)) break;
    const std::vector<Placement> placements = placements_of(domain_.routes(), request.visits);
    if (propagate()) {
      if (best.empty() && (space_.cost() - total_cost(domain_.state()))[0] <= unpriced[0] + 1e-6) return true;
      ++probes;
      if (space_.cost() < least) {
        least = space_.cost();
        best = placements;
      }
    }
    domain_.undo(mark);
    space_.restore();
  }
  if (!best.empty() && repeat(best, domain_) && space_.network().update_fresh(domain_) && propagate()) return true;
  domain_.undo(mark);
  space_.restore();
  return false;
}

}  // namespace seqcp
