#include "cp/solver/complete/value_search.hpp"

#include <algorithm>
#include <optional>

#include "cp/solver/complete/bounds.hpp"
#include "cp/solver/complete/suspects.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver::completion {

namespace {

/// The nodes that some conditions read, numbered afresh.
struct Subgraph {
  Subgraph(const Graph& graph, std::span<const Id> roots) : origins(graph.below({roots.begin(), roots.end()})) {
    const auto renumbered = [&](std::vector<Id> ids) {
      for (Id& id : ids) id = static_cast<Id>(std::ranges::lower_bound(origins, id) - origins.begin());
      return ids;
    };
    nodes.reserve(origins.size());
    for (const Id id : origins) {
      Node& node = nodes.emplace_back(graph[id]);
      node.args = renumbered(std::move(node.args));
      size += 1 + std::ssize(node.args);
    }
    conditions = renumbered({roots.begin(), roots.end()});
  }

  std::vector<Id> origins;
  std::vector<Node> nodes;
  std::vector<Id> conditions;
  std::int64_t size = 0;
};

/// After each propagation, it tries every variable at its low bound. That settles chains of times without branching.
/// Otherwise it branches on a node that could mend a broken condition.
class ValueSearch {
 public:
  ValueSearch(const Graph& graph, std::span<const Id> conditions, std::vector<double>& values, Work& work)
      : part_(graph, conditions),
        nodes_(part_.nodes),
        values_(values),
        work_(work),
        bounds_(nodes_, work),
        point_(nodes_.size()),
        failures_(nodes_.size()) {}

  /// Each restart may go further, and begins with the nodes that have failed most often.
  Outcome run() {
    constexpr int setup_steps = 15;
    work_.spend(setup_steps * part_.size);
    if (try_point([&](Id id) { return values_[part_.origins[id]]; })) return Outcome::found;
    if (!std::ranges::all_of(part_.conditions, [&](Id id) { return bounds_.narrow(id, {1, 1}); }))
      return Outcome::refuted;
    Outcome outcome = Outcome::unknown;
    std::int64_t failures = tuning::completion::base_failures;
    for (int restart = 0;
         outcome == Outcome::unknown && restart < tuning::completion::most_restarts && !work_.exhausted(); ++restart) {
      failures_left_ = failures += failures / 2;
      outcome = explore(tuning::completion::halvings_per_restart * restart);
    }
    return outcome;
  }

 private:
  /// An unbounded or real range can be halved for ever, so `halvings` limits that on each path.
  Outcome explore(int halvings) {
    for (int round = 0; round == 0 || (!bounds_.at_fixpoint() && round < tuning::completion::most_propagation_rounds);
         ++round) {
      if (!bounds_.propagate()) return Outcome::refuted;
      if (try_point([&](Id id) { return bounds_[id].first(); })) return Outcome::found;
      if (work_.exhausted()) return Outcome::unknown;
    }
    const std::optional<Id> id = choose_node();
    if (!id) return Outcome::refuted;
    const auto [low, high] = bounds_[*id];
    if (!nodes_[*id].integral || !(high - low < 1e15)) return probe_and_halve(*id, halvings);
    if (high - low == 1 && point_[*id] == low) return branch(*id, {{high, high}, {low, low}}, halvings);
    const double middle = std::floor(low + (high - low) / 2);
    return branch(*id, {{low, low}, {high, high}, {low + 1, middle}, {middle + 1, high - 1}}, halvings);
  }

  Outcome probe_and_halve(Id id, int halvings) {
    constexpr double finest = tolerance / 10;
    const Interval range = bounds_[id];
    const auto [low, high] = range;
    for (const double value : {range.first(), high}) {
      if (std::isfinite(value) && branch(id, {{value, value}}, halvings) == Outcome::found) return Outcome::found;
    }
    const double stride = std::max(tuning::completion::least_stride, std::abs(range.first()));
    const double middle = std::isfinite(high - low) ? low + (high - low) / 2
                          : low > -unbounded        ? low + stride
                                                    : range.first() - stride;
    if (halvings == 0 || !(high - low > finest)) return Outcome::unknown;
    return branch(id, {{low, middle}, {middle, high}}, halvings - 1);
  }

  Outcome branch(Id id, std::initializer_list<Interval> ranges, int halvings) {
    Outcome result = Outcome::refuted;
    for (const Interval range : ranges) {
      if (range.low > range.high) continue;
      if (failures_left_ <= 0 || work_.exhausted()) return Outcome::unknown;
      const std::size_t mark = bounds_.mark();
      const Outcome outcome = bounds_.narrow(id, range) ? explore(halvings) : Outcome::refuted;
      bounds_.undo(mark);
      if (outcome == Outcome::found) return outcome;
      if (outcome == Outcome::unknown) result = outcome;
      if (outcome == Outcome::refuted) ++failures_[id];
      --failures_left_;
    }
    return result;
  }

  /// Binary nodes come first, then integers, as they often settle the others. Returns nothing if all variables are
  /// fixed.
  std::optional<Id> choose_node() {
    work_.spend(part_.size / 2);
    std::vector<Id> candidates = find_suspects(nodes_, bounds_, point_, part_.conditions);
    for (Id id = 0; candidates.empty() && id < std::ssize(nodes_); ++id) {
      if (nodes_[id].kind == Node::Kind::variable && !bounds_[id].fixed()) candidates.push_back(id);
    }
    if (candidates.empty()) return std::nullopt;
    return std::ranges::max(candidates, {}, [&](Id id) {
      const bool integral = nodes_[id].integral;
      return std::tuple(integral && bounds_[id].high - bounds_[id].low == 1, integral, failures_[id]);
    });
  }

  /// Reads every node at the given values of the variables, and keeps them if all conditions hold.
  template <class Values>
  bool try_point(const Values& value_of) {
    work_.spend(part_.size / 2 + 1);
    for (Id id = 0; id < std::ssize(nodes_); ++id)
      point_[id] = nodes_[id].kind == Node::Kind::variable ? value_of(id) + 0.0 : nodes_[id].value_from(point_);
    if (std::ranges::any_of(part_.conditions, [&](Id id) { return point_[id] == 0; })) return false;
    for (Id id = 0; id < std::ssize(nodes_); ++id) {
      if (nodes_[id].kind == Node::Kind::variable) values_[part_.origins[id]] = point_[id];
    }
    return true;
  }

  const Subgraph part_;
  const std::vector<Node>& nodes_;
  std::vector<double>& values_;
  Work& work_;
  Bounds bounds_;
  std::vector<double> point_;  // by node: its value at the last point tried
  std::vector<int> failures_;  // by node
  std::int64_t failures_left_ = 0;
};

}  // namespace

Outcome search_values(const Graph& graph, std::span<const Id> conditions, std::vector<double>& values, Work& work) {
  return ValueSearch(graph, conditions, values, work).run();
}

}  // namespace seqcp::solver::completion
