#include "search/relax/reconnector.hpp"

#include <algorithm>
#include "propagators/core/tuning.hpp"

namespace seqcp {

Reconnector::Reconnector(const Requests& requests, const Routes& routes, Random& random)
    : requests_(requests), legs_(requests.structure().legs), routes_(routes), random_(random) {
  if (legs_ && !legs_.symmetric()) nearest_.fill(std::vector<std::vector<int>>(routes.visits()));
}

Reconnector::Cut Reconnector::cut_at(int node, bool behind) const {
  const int position = routes_.position(node);
  return behind ? Cut{node, order_[position + 1], position} : Cut{node, order_[position - 1], position - 1};
}

std::span<const int> Reconnector::nearest(int from, bool outward) {
  if (!routes_.is_visit(from)) return {};
  const std::span<const int> neighbours = requests_.neighbours(from);
  const std::size_t count = std::min(tuning::relax::reconnection_neighbours, neighbours.size());
  if (legs_.symmetric()) return neighbours.first(count);
  std::vector<int>& list = nearest_[outward ? 1 : 0][from];
  if (list.empty()) {
    list.assign(neighbours.begin(), neighbours.end());
    std::ranges::stable_sort(list, {}, [&](int other) { return outward ? legs_(from, other) : legs_(other, from); });
    list.resize(count);
    list.shrink_to_fit();
  }
  return list;
}

/// Each new leg must leave a gain, given the allowance as a start (Lin and Kernighan 1973).
const Splice* Reconnector::find(int visit, double allowance) {
  route_ = routes_.route_of(visit);
  order_ = routes_.order(route_);
  allowance /= requests_.structure().leg_weight;
  const bool forward = random_.flip();
  const Cut first = cut_at(visit, forward);
  const double gain = allowance + legs_(order_[first.gap], order_[first.gap + 1]);
  const std::span<const int> others = nearest(visit, forward);
  const std::size_t offset = random_.below(others.size());
  for (std::size_t step = 0; step < others.size(); ++step) {
    const int other = others[(offset + step) % others.size()];
    const double left = gain - (forward ? legs_(visit, other) : legs_(other, visit));
    if (!(left > 0) || other == first.far || routes_.route_of(other) != route_) continue;
    if (try_second(first, cut_at(other, !forward), forward, left, allowance)) return &splice_;
    if (!legs_.symmetric()) continue;
    const Cut same_side = cut_at(other, forward);
    if (try_reversal(first.gap, same_side.gap, allowance) || try_second(first, same_side, forward, left, allowance))
      return &splice_;
  }
  return nullptr;
}

bool Reconnector::try_second(const Cut& first, const Cut& second, bool forward, double gain, double allowance) {
  gain += legs_(order_[second.gap], order_[second.gap + 1]);
  for (const int other : nearest(second.far, forward)) {
    if (!(gain > (forward ? legs_(second.far, other) : legs_(other, second.far)))) break;
    if (other == second.near || routes_.route_of(other) != route_) continue;
    if (try_exchange({first.gap, second.gap, cut_at(other, !forward).gap}, allowance)) return true;
    if (legs_.symmetric() && try_exchange({first.gap, second.gap, cut_at(other, forward).gap}, allowance)) return true;
  }
  return false;
}

bool Reconnector::try_reversal(int first_gap, int second_gap, double allowance) {
  const auto [low, high] = std::minmax(first_gap, second_gap);
  if (high - low < 2) return false;
  const double rise = legs_(order_[low], order_[high]) + legs_(order_[low + 1], order_[high + 1]) -
                      legs_(order_[low], order_[low + 1]) - legs_(order_[high], order_[high + 1]);
  if (!(rise < allowance)) return false;
  splice_.visits.clear();
  splice_.after = order_[low];
  append(low, high, true);
  return true;
}

/// The parts a and b lie between the three gaps.
bool Reconnector::try_exchange(std::array<int, 3> gaps, double allowance) {
  const int low = std::min({gaps[0], gaps[1], gaps[2]});
  const int high = std::max({gaps[0], gaps[1], gaps[2]});
  const int middle = gaps[0] + gaps[1] + gaps[2] - low - high;
  if (low == middle || middle == high) return false;
  const int ahead = order_[low];
  const int a_first = order_[low + 1];
  const int a_last = order_[middle];
  const int b_first = order_[middle + 1];
  const int b_last = order_[high];
  const int behind = order_[high + 1];
  const double most = allowance + legs_(ahead, a_first) + legs_(a_last, b_first) + legs_(b_last, behind);
  const auto pays = [&](int first_in, int first_out, int second_in, int second_out) {
    return legs_(ahead, first_in) + legs_(first_out, second_in) + legs_(second_out, behind) < most;
  };
  const auto join = [&](bool a_leads, bool a_reversed, bool b_reversed) {
    splice_.visits.clear();
    splice_.after = ahead;
    if (a_leads) append(low, middle, a_reversed);
    append(middle, high, b_reversed);
    if (!a_leads) append(low, middle, a_reversed);
    return true;
  };
  if (pays(b_first, b_last, a_first, a_last)) {
    // Only the shorter part needs to move.
    const bool a_moves = middle - low < high - middle;
    splice_.visits.clear();
    splice_.after = a_moves ? b_last : ahead;
    append(a_moves ? low : middle, a_moves ? middle : high, false);
    return true;
  }
  if (!legs_.symmetric()) return false;
  if (pays(b_last, b_first, a_first, a_last)) return join(false, false, true);
  if (pays(b_first, b_last, a_last, a_first)) return join(false, true, false);
  return pays(a_last, a_first, b_last, b_first) && join(true, true, true);
}

void Reconnector::append(int first_gap, int last_gap, bool reversed) {
  const std::span<const int> part = order_.subspan(first_gap + 1, last_gap - first_gap);
  if (reversed) {
    splice_.visits.insert(splice_.visits.end(), part.rbegin(), part.rend());
  } else {
    splice_.visits.insert(splice_.visits.end(), part.begin(), part.end());
  }
}

}  // namespace seqcp
