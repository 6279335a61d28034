#include "cp/solver/complete/decomposition.hpp"

#include <algorithm>
#include <map>

#include "cp/solver/complete/value_search.hpp"
#include "propagators/core/classes.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver::completion {

namespace {

struct Group {
  std::vector<Id> nodes;
  std::vector<int> conditions;  // of the problem, by rank
  std::vector<Id> kept;         // the nodes of those that are not given up
  Outcome outcome = Outcome::unknown;
};

class Decomposition {
 public:
  Decomposition(Problem& problem, const Budget& budget) : problem_(problem), graph_(problem.graph), budget_(budget) {
    for (Id id = 0; id < graph_.size(); ++id) solution_.values.push_back(graph_[id].range.first());
    solution_.settled.assign(graph_.size(), true);
    find_groups();
  }

  Solution solve(std::int64_t steps) {
    const auto decide = [&](Group& group, Work& work) { group.outcome = search(group.kept, work); };
    for (Group& group : groups_) {
      Work work(std::min(steps, tuning::completion::first_steps_per_node * std::ssize(group.nodes)), budget_);
      decide(group, work);
    }
    share_out(steps, Outcome::unknown, decide);
    share_out(steps, Outcome::refuted, [&](Group& group, Work& work) { assign_blame(group, work); });
    for (const Group& group : groups_) {
      for (const Id id : group.nodes) solution_.settled[id] = group.outcome == Outcome::found;
    }
    return std::move(solution_);
  }

 private:
  void find_groups() {
    std::vector<Id> roots;
    for (const Condition& condition : problem_.conditions) roots.push_back(condition.node);
    std::vector<Id> read = graph_.below(std::move(roots));
    std::erase_if(read, [&](Id id) { return graph_.is_constant(id); });
    Classes tied(graph_.size());
    for (const Id id : read) {
      for (const Id arg : graph_[id].args) {
        if (!graph_.is_constant(arg)) tied.join(id, arg);
      }
    }
    std::map<int, Group> by_class;
    for (const Id id : read) by_class[tied.of(id)].nodes.push_back(id);
    for (int index = 0; index < std::ssize(problem_.conditions); ++index) {
      const Id node = problem_.conditions[index].node;
      if (graph_.is(node, 0)) solution_.blamed.push_back(index);
      if (graph_.is_constant(node)) continue;
      Group& group = by_class.at(tied.of(node));
      group.conditions.push_back(index);
      group.kept.push_back(node);
    }
    for (auto& [first, group] : by_class) groups_.push_back(std::move(group));
    std::ranges::stable_sort(groups_, {}, [](const Group& group) { return group.nodes.size(); });
  }

  /// Each group with that outcome gets an equal share of the work that those before it have left.
  template <class Use>
  void share_out(std::int64_t steps, Outcome outcome, const Use& use) {
    Work all(steps, budget_);
    auto left = std::ranges::count(groups_, outcome, &Group::outcome);
    for (Group& group : groups_) {
      if (group.outcome == outcome) with_part(all, left--, [&](Work& share) { use(group, share); });
    }
  }

  template <class Use>
  void with_part(Work& work, std::int64_t parts, const Use& use) {
    const std::int64_t share = work.left() / parts;
    Work part(share, budget_);
    use(part);
    work.spend(share - part.left());
  }

  Outcome search(std::span<const Id> conditions, Work& work) {
    if (work.exhausted() || budget_.out_of_time()) return Outcome::unknown;
    return search_values(graph_, conditions, solution_.values, work);
  }

  /// Searches with the kept conditions and these, using only a part of the work.
  Outcome search_with(const Group& group, std::vector<Id> conditions, Work& work) {
    conditions.insert(conditions.begin(), group.kept.begin(), group.kept.end());
    Outcome outcome = Outcome::unknown;
    with_part(work, tuning::completion::blame_work_parts, [&](Work& part) { outcome = search(conditions, part); });
    return outcome;
  }

  /// Keeps each condition that can hold with those before it, and minimises the violation of the others.
  void assign_blame(Group& group, Work& work) {
    group.kept.clear();
    std::vector<int> refuted;
    std::vector<int> unsure;
    keep_most(group, group.conditions, work, refuted, unsure);
    for (const int index : refuted) lessen_miss(group, problem_.conditions[index].node, work);
    // The group as a whole is proved to fail, so something must be named.
    if (refuted.empty()) refuted.swap(unsure);
    solution_.unsure.insert(solution_.unsure.end(), unsure.begin(), unsure.end());
    solution_.blamed.insert(solution_.blamed.end(), refuted.begin(), refuted.end());
  }

  void keep_most(Group& group, std::span<const int> conditions, Work& work, std::vector<int>& refuted,
                 std::vector<int>& unsure) {
    std::vector<Id> nodes;
    for (const int index : conditions) nodes.push_back(problem_.conditions[index].node);
    const Outcome outcome = search_with(group, nodes, work);
    if (outcome == Outcome::found) {
      group.kept.insert(group.kept.end(), nodes.begin(), nodes.end());
    } else if (conditions.size() == 1 && outcome == Outcome::refuted) {
      refuted.push_back(conditions.front());
    } else if (conditions.size() == 1 || work.exhausted()) {
      unsure.insert(unsure.end(), conditions.begin(), conditions.end());
    } else {
      keep_most(group, conditions.first(conditions.size() / 2), work, refuted, unsure);
      keep_most(group, conditions.subspan(conditions.size() / 2), work, refuted, unsure);
    }
  }

  /// Minimises a comparison's violation by bisection, in thousandths. For example, a later start may shorten a shift.
  void lessen_miss(Group& group, Id condition, Work& work) {
    constexpr double unit = 1e-3;
    if (graph_[condition].kind != Node::Kind::nonpositive || work.exhausted()) return;
    const Id miss = graph_[condition].args[0];
    const auto within = [&](double units) { return graph_.at_most(miss, graph_.constant(units * unit)); };
    double enough = std::ceil((graph_.value_of(miss, solution_.values) - tolerance) / unit);
    if (!(enough < 1e15)) return;
    // Most misses are as small as they can be, which the first attempt shows.
    for (double too_few = 0, tried = enough - 1; tried > too_few; tried = std::floor((too_few + enough) / 2))
      (search_with(group, {within(tried)}, work) == Outcome::found ? enough : too_few) = tried;
    group.kept.push_back(within(enough));
  }

  const Problem& problem_;
  Graph& graph_;
  const Budget& budget_;
  std::vector<Group> groups_;
  Solution solution_;
};

}  // namespace

Solution solve_by_groups(Problem& problem, std::int64_t steps, const Budget& budget) {
  return Decomposition(problem, budget).solve(steps);
}

}  // namespace seqcp::solver::completion
