#include "cp/solver/complete/bounds.hpp"

#include <algorithm>
#include <utility>

#include "propagators/core/tuning.hpp"

namespace seqcp::solver::completion {

namespace {

Interval divided(Interval range, double divisor) {
  return divisor > 0 ? Interval{range.low / divisor, range.high / divisor}
                     : Interval{range.high / divisor, range.low / divisor};
}

/// A sum from which any one addend can be taken out again, even an infinite one.
struct Total {
  double finite = 0;
  int infinite = 0;

  void add(double value) {
    if (std::isfinite(value)) finite += value;
    infinite += std::isfinite(value) ? 0 : 1;
  }
  double without(double value, double if_infinite) const {
    if (!std::isfinite(value)) return infinite > 1 ? if_infinite : finite;
    return infinite > 0 ? if_infinite : finite - value;
  }
};

}  // namespace

Bounds::Bounds(const std::vector<Node>& nodes, Work& work)
    : nodes_(nodes), work_(work), readers_(nodes.size()), waiting_(nodes.size(), 1) {
  for (Id id = 0; id < std::ssize(nodes); ++id) {
    ranges_.push_back(nodes[id].range);
    for (const Id arg : nodes[id].args) readers_[arg].push_back(id);
  }
}

bool Bounds::narrow(Id id, Interval range) {
  constexpr double least_gain = 1e-9;
  const Interval old = ranges_[id];
  if (nodes_[id].integral) range = {std::ceil(range.low - tolerance), std::floor(range.high + tolerance)};
  // The tests are written so that a bound that is not a number changes nothing.
  Interval next{range.low > old.low + least_gain ? range.low : old.low,
                range.high < old.high - least_gain ? range.high : old.high};
  if (next.low > next.high + tolerance + 1e-14 * std::min(std::abs(next.low), 1e12)) return false;
  next.low = std::min(next.low, old.high);
  next.high = std::max(next.high, next.low);
  if (next.low == old.low && next.high == old.high) return true;
  trail_.emplace_back(id, old);
  ranges_[id] = next;
  waiting_[id] = 1;
  for (const Id reader : readers_[id]) waiting_[reader] = 1;
  return true;
}

void Bounds::undo(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) ranges_[trail_.back().first] = trail_.back().second;
}

/// Nodes were made in the order of the routes, so one pass carries a bound along a whole route.
bool Bounds::propagate() {
  const auto count = static_cast<Id>(nodes_.size());
  causes_.assign(count, {});
  bool changed = true;
  for (int pass = 0; changed && pass < tuning::completion::most_passes; ++pass) {
    changed = false;
    std::int64_t steps = count / 8;
    for (Id index = 0; index < count; ++index) {
      const Id id = pass % 2 == 0 ? count - 1 - index : index;
      if (waiting_[id] == 0) continue;
      changed = true;
      steps += 1 + std::ssize(nodes_[id].args);
      if (revise(id)) continue;
      work_.spend(steps);
      return false;
    }
    work_.spend(steps);
  }
  at_fixpoint_ = !changed;
  return at_fixpoint_ || !has_rising_cycle();
}

/// Of the addends with the opposite weight, the cause is the one that rose last.
void Bounds::note_cause(const Node& sum, std::size_t index, double low) {
  Cause cause{.when = trail_.size() + 1};
  for (std::size_t other = 0; other < sum.args.size(); ++other) {
    const Id id = sum.args[other];
    if (sum.weights[other] != -sum.weights[index] || !std::isfinite(ranges_[id].low)) continue;
    if (cause.node < 0 || causes_[id].when > causes_[cause.node].when) cause = {id, low - ranges_[id].low, cause.when};
  }
  causes_[sum.args[index]] = cause;
}

/// Lags that add up to more than 0 round a cycle cannot hold, however wide the ranges are.
bool Bounds::has_rising_cycle() const {
  std::vector<Id> reached_from(nodes_.size(), -1);
  for (Id first = 0; first < std::ssize(nodes_); ++first) {
    Id id = first;
    for (; id >= 0 && reached_from[id] < 0; id = causes_[id].node) reached_from[id] = first;
    if (id < 0 || reached_from[id] != first) continue;
    double rise = causes_[id].lag - tolerance;
    for (Id next = causes_[id].node; next != id; next = causes_[next].node) rise += causes_[next].lag - tolerance;
    if (rise > 0) return true;
  }
  return false;
}

bool Bounds::revise(Id id) {
  const Node& node = nodes_[id];
  const Interval implied = node.kind == Node::Kind::variable ? ranges_[id] : node.range_from(ranges_);
  if (!narrow(id, implied)) return false;
  waiting_[id] = 0;
  const Interval own = ranges_[id];
  if (own.low <= implied.low && own.high >= implied.high) return true;
  switch (node.kind) {
    case Node::Kind::linear: return narrow_addends(node, own);
    case Node::Kind::nonpositive:
      return narrow(node.args[0], own.low != 0 ? Interval{-unbounded, 0} : Interval{node.constant, unbounded});
    case Node::Kind::choose:
    case Node::Kind::maximum: return narrow_branches(node, own);
    case Node::Kind::floor: return narrow(node.args[0], {own.low, own.high + 1 - strict_margin});
    case Node::Kind::product:
      return std::ranges::all_of(std::initializer_list<int>{0, 1}, [&](int side) {
        const Interval factor = ranges_[node.args[1 - side]];
        return !factor.fixed() || factor.low == 0 || std::isinf(factor.low) ||
               narrow(node.args[side], divided(own, factor.low));
      });
    default: return true;
  }
}

bool Bounds::narrow_addends(const Node& node, Interval sum) {
  const auto share = [&](std::size_t index) {
    const auto [low, high] = ranges_[node.args[index]];
    const double weight = node.weights[index];
    return weight > 0 ? Interval{weight * low, weight * high} : Interval{weight * high, weight * low};
  };
  Total least;
  Total most;
  for (std::size_t index = 0; index <= node.args.size(); ++index) {
    const auto [low, high] = index < node.args.size() ? share(index) : Interval{node.constant, node.constant};
    least.add(low);
    most.add(high);
  }
  for (std::size_t index = 0; index < node.args.size(); ++index) {
    const auto [low, high] = share(index);
    const Interval room{sum.low - most.without(high, unbounded), sum.high - least.without(low, -unbounded)};
    Interval range = divided(room, node.weights[index]);
    // The sum may be off by the tolerance, which a small weight would magnify into a false failure.
    const Interval old = ranges_[node.args[index]];
    range = {std::min(range.low, old.high), std::max(range.high, old.low)};
    if (range.low > old.low + tolerance && node.args.size() <= tuning::completion::most_lag_addends)
      note_cause(node, index, range.low);
    if (!narrow(node.args[index], range)) return false;
  }
  return true;
}

bool Bounds::narrow_branches(const Node& node, Interval result) {
  for (const int branch : {1, 2}) {
    if (node.kind == Node::Kind::maximum && !narrow(node.args[branch], {-unbounded, result.high})) return false;
    const auto [low, high] = ranges_[node.args[branch]];
    const double other = branch == 1 ? 0 : 1;
    if ((low > result.high + tolerance || high < result.low - tolerance) && !narrow(node.args[0], {other, other}))
      return false;
  }
  const Interval condition = ranges_[node.args[0]];
  return !condition.fixed() || narrow(node.args[condition.low != 0 ? 1 : 2], result);
}

}  // namespace seqcp::solver::completion
