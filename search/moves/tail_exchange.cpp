#include <algorithm>
#include <array>
#include <optional>

#include "search/moves/removal_move.hpp"

namespace seqcp {
namespace {

/// Two routes swap what follows a gap of each (2-opt*), and the requests near the cuts are reinserted. Single
/// insertions never move half a route to another vehicle, since each step on the way would be rejected.
class TailExchange : public RemovalMove {
 public:
  using RemovalMove::RemovalMove;

  double prior() const override { return routes_.count() > 1 ? tuning::moves::tail_prior : 0; }

  void take(int seed, int size) override {
    const int visit = context_.relaxer.placed_near(seed);
    cuts_ = visit == Routes::nowhere ? std::nullopt : draw_cuts(visit);
    if (!cuts_) return context_.relaxer.take_strings(seed, size);
    for (const Cut& cut : *cuts_) take_around(cut);
  }

  bool remove() override {
    if (!cuts_) return RemovalMove::remove();
    Removal& removal = context_.removal;
    removal.begin();
    for (const int side : {0, 1}) {
      const auto [route, gap] = (*cuts_)[side];
      tails_[side].assign(routes_.stops(route).begin() + gap, routes_.stops(route).end());
      if (!std::ranges::all_of(tails_[side], [&](int visit) { return removal.may_remove(visit); })) return false;
      removal.touch(route);
    }
    removal.remove(context_.relaxer.chosen());
    for (std::vector<int>& tail : tails_) {
      std::erase_if(tail, [&](int visit) { return !routes_.placed(visit); });
      context_.domain.remove(tail);
    }
    removal.reopen();
    for (const int side : {0, 1}) {
      if (editor_ != nullptr) exchange_intermediate_stops(side);
      const int last = routes_.previous(routes_.end((*cuts_)[1 - side].route));
      if (!tails_[side].empty() && !context_.domain.insert_block(last, tails_[side])) return false;
    }
    return removal.propagate();
  }

 private:
  struct Cut {
    int route;
    int gap;
  };
  using Cuts = std::array<Cut, 2>;

  /// An intermediate stop that belongs to its vehicle gives way to one of the other's, if that has any left.
  void exchange_intermediate_stops(int side) {
    for (int& visit : tails_[side]) {
      const int copy = editor_->copy_for(context_.domain, visit, (*cuts_)[1 - side].route, tails_[side]);
      if (copy == visit) continue;
      context_.removal.note_removed(visit);
      visit = copy;
    }
    std::erase(tails_[side], Routes::nowhere);
  }

  /// One cut lies behind the visit, and the other mostly near it in space or time.
  std::optional<Cuts> draw_cuts(int visit) {
    using namespace tuning::relax;
    const int route = routes_.route_of(visit);
    Cut other{random_.below(routes_.count()), 0};
    if (other.route != route && random_.chance(vehicle_swap_chance)) return Cuts{{{route, 0}, other}};

    other.gap = random_.between(0, routes_.size(other.route));
    if (routes_.used(other.route) || random_.chance(skip_idle_route_chance)) {
      const auto neighbours = context_.requests.neighbours(visit);
      const auto found = std::ranges::find_if(neighbours, [&](int near) {
        return routes_.placed(near) && routes_.route_of(near) != route && random_.chance(cut_at_neighbour_chance);
      });
      if (found == neighbours.end()) return std::nullopt;
      other = {routes_.route_of(*found), routes_.position(*found) - 1};
    }
    if (const int address = context_.requests.structure().time_address;
        address >= 0 && random_.chance(cut_by_time_chance)) {
      const double* times = context_.domain.state().from(address);
      const auto earlier = [&](int stop) { return times[stop] <= times[visit]; };
      other.gap = static_cast<int>(std::ranges::count_if(routes_.stops(other.route), earlier));
    }
    if (other.route == route) return std::nullopt;
    return Cuts{{{route, routes_.position(visit)}, other}};
  }

  /// Takes a few stops on either side of the cut, and every request that it would split.
  void take_around(const Cut& cut) {
    const auto stops = routes_.stops(cut.route);
    const int first = cut.gap - random_.between(0, tuning::relax::most_beside_cut);
    const int last = cut.gap + random_.between(0, tuning::relax::most_beside_cut);
    const auto in_tail = [&](int visit) {
      return routes_.route_of(visit) == cut.route && routes_.position(visit) > cut.gap;
    };
    for (int index = 0; index < std::ssize(stops); ++index) {
      const Request& request = context_.requests[context_.requests.of(stops[index])];
      const bool split = index < cut.gap && std::ranges::any_of(request.visits, in_tail);
      if (split || (index >= first && index < last)) context_.relaxer.take(stops[index]);
    }
  }

  const Routes& routes_ = context_.routes;
  Random& random_ = context_.random;
  const RouteEditor* editor_ = context_.removal.editor();
  std::optional<Cuts> cuts_;
  std::array<std::vector<int>, 2> tails_;
};

}  // namespace

std::unique_ptr<Move> tail_exchange(const MoveContext& context) { return std::make_unique<TailExchange>(context); }

}  // namespace seqcp
