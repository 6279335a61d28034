#include "search/repair/vicinity.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include "propagators/core/tuning.hpp"

namespace seqcp {

namespace {

constexpr int gaps_a_block = 8;

/// A few routes, as bits in a register, which is far quicker than marks in memory. Of two routes that share a bit, the
/// later hides the earlier; `salt` decides which share one.
class RouteSet {
 public:
  RouteSet(int routes, std::uint32_t salt) : spread_(routes <= 64 ? 1U << 26 : salt | 1U) {}

  /// Does not branch on `Routes::nowhere`, which it ignores.
  void add(int route) {
    const std::uint32_t none = static_cast<std::uint32_t>(route) >> 31;
    const std::uint32_t bit = static_cast<std::uint32_t>(route) * spread_ >> 26;
    bits_ |= std::uint64_t{1 - none} << bit;
    by_bit_[bit + 64 * none] = route;
  }
  std::size_t size() const { return std::popcount(bits_); }
  template <class Take>
  void for_each(Take take) const {
    for (std::uint64_t bits = bits_; bits != 0; bits &= bits - 1) take(by_bit_[std::countr_zero(bits)]);
  }

 private:
  std::uint32_t spread_;
  std::uint64_t bits_ = 0;
  std::array<int, 128> by_bit_;
};

}  // namespace

void list_all_routes(const Routes& routes, bool may_open, std::vector<Stretch>& stretches) {
  stretches.clear();
  for (int route = 0; route < routes.count(); ++route) {
    if (may_open || routes.used(route)) stretches.push_back({route, 0, routes.size(route)});
  }
}

Vicinity::Vicinity(const Requests& requests, const Routes& routes, Random& random)
    : requests_(requests), routes_(routes), state_(random.below(1U << 30)) {}

void Vicinity::set_holes(std::span<const int> nodes) {
  holes_.clear();
  for (const int node : nodes) {
    if (routes_.placed(node) && holes_.size() < tuning::repair::most_holes) holes_.push_back(node);
  }
}

/// These draws are many, and a linear congruence is good enough for them.
std::uint32_t Vicinity::draw(std::size_t count) {
  state_ = state_ * 6364136223846793005U + 1442695040888963407U;
  return static_cast<std::uint32_t>((state_ >> 32) * count >> 32);
}

void Vicinity::list_routes(int visit, int other, bool may_open, std::vector<Stretch>& stretches) {
  using namespace tuning::repair;
  const std::span<const int> used = routes_.used_routes();
  const std::span<const int> idle = routes_.idle_routes();
  RouteSet near(routes_.count(), draw(std::size_t{1} << 32));
  const auto add_around = [&](int centre) {
    const std::span<const int> neighbours = requests_.neighbours(centre);
    if (!first_plan_ && !requests_.has_optional()) {
      for (const int neighbour : neighbours.first(std::min<std::size_t>(route_neighbours, neighbours.size())))
        near.add(routes_.route_of(neighbour));
      return;
    }
    // Most of the nearest may be on no route.
    for (int left = route_neighbours; const int neighbour : neighbours) {
      near.add(routes_.route_of(neighbour));
      if ((left -= routes_.placed(neighbour) ? 1 : 0) == 0) return;
    }
  };
  const bool timed_single = other == Routes::nowhere && requests_.structure().time_address >= 0;
  const bool takes_all = std::ssize(used) <= few_routes / (timed_single ? 2 : 1) || !requests_.structure().legs;
  if (!takes_all) {
    if (!first_plan_) near.add(used[draw(used.size())]);
    add_around(visit);
    if (other != Routes::nowhere) add_around(other);
  }
  for (const int hole : holes_) {
    const int route = routes_.route_of(hole);
    // The hole may lie behind an intermediate stop that has been taken out since.
    if (route != Routes::nowhere && (routes_.used(route) ? !takes_all : may_open)) near.add(route);
  }
  if (may_open && !idle.empty()) near.add(idle[draw(idle.size())]);

  stretches.resize(near.size() + (takes_all ? used.size() : 0));
  Stretch* stretch = stretches.data();
  const auto list = [&](int route) { *stretch++ = {route, 0, routes_.size(route)}; };
  if (takes_all) std::ranges::for_each(used, list);
  near.for_each(list);
}

void Vicinity::split(int visit, std::size_t index, std::vector<Stretch>& stretches) {
  const Stretch whole = stretches[index];
  blocks_.assign(whole.last / gaps_a_block / 64 + 1, 0);
  bool marked = false;
  const auto mark = [&](int first, int last) {
    if (last < whole.first || first > whole.last) return;
    marked = true;
    for (const int gap : {std::max(first, whole.first), std::min(last, whole.last)})
      blocks_[gap / gaps_a_block / 64] |= std::uint64_t{1} << (gap / gaps_a_block % 64);
  };
  int left = tuning::repair::gap_neighbours;
  for (const int neighbour : requests_.neighbours(visit)) {
    if (routes_.route_of(neighbour) != whole.route) continue;
    mark(routes_.position(neighbour) - 1, routes_.position(neighbour));
    if (--left == 0) break;
  }
  // What is left of a hole lies behind the visits that have come into it.
  for (const int hole : holes_) {
    if (routes_.route_of(hole) == whole.route) mark(routes_.position(hole), routes_.position(hole) + gaps_a_block / 2);
  }
  if (!marked) return;

  Stretch* part = nullptr;
  for (int word = 0; word < std::ssize(blocks_); ++word) {
    for (std::uint64_t bits = blocks_[word]; bits != 0; bits &= bits - 1) {
      const int first = (64 * word + std::countr_zero(bits)) * gaps_a_block;
      if (part == nullptr || part->last + 1 < first) {
        part = part == nullptr ? &stretches[index] : &stretches.emplace_back();
        *part = {whole.route, std::max(first, whole.first)};
      }
      part->last = std::min(first + gaps_a_block - 1, whole.last);
    }
  }
}

}  // namespace seqcp
