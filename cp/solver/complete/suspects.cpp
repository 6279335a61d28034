#include "cp/solver/complete/suspects.hpp"

namespace seqcp::solver::completion {

std::vector<Id> find_suspects(const std::vector<Node>& nodes, const Bounds& bounds, std::span<const double> point,
                              std::span<const Id> conditions) {
  std::vector<Id> suspects;
  std::vector<std::pair<Id, bool>> pending;  // a node, and whether it should rise
  std::vector<bool> seen(2 * nodes.size());
  for (auto index = std::ssize(conditions) - 1; index >= 0; --index) pending.emplace_back(conditions[index], true);
  while (!pending.empty()) {
    const auto [id, rise] = pending.back();
    pending.pop_back();
    const int key = 2 * id + (rise ? 1 : 0);
    if (seen[key] || (rise ? point[id] >= bounds[id].high : point[id] <= bounds[id].low)) continue;
    seen[key] = true;
    const Node& node = nodes[id];
    const std::vector<Id>& args = node.args;
    switch (node.kind) {
      case Node::Kind::variable: suspects.push_back(id); break;
      case Node::Kind::linear:
        for (std::size_t index = 0; index < args.size(); ++index)
          pending.emplace_back(args[index], rise == (node.weights[index] > 0));
        break;
      case Node::Kind::nonpositive:
        if (bounds[id].fixed()) pending.emplace_back(args[0], !rise);
        if (!bounds[id].fixed()) suspects.push_back(id);
        break;
      case Node::Kind::choose: {
        const Interval condition = bounds[args[0]];
        const bool taken = (condition.fixed() ? condition.low : point[args[0]]) != 0;
        pending.emplace_back(args[taken ? 1 : 2], rise);
        if (condition.fixed()) pending.emplace_back(args[0], taken);
        if (!condition.fixed()) suspects.push_back(args[0]);
        break;
      }
      case Node::Kind::maximum:
        if (rise && !bounds[args[0]].fixed()) suspects.push_back(args[0]);
        pending.insert(pending.end(), {{args[1], rise}, {args[2], rise}});
        break;
      default:
        for (const Id arg : args) pending.insert(pending.end(), {{arg, true}, {arg, false}});
    }
  }
  return suspects;
}

}  // namespace seqcp::solver::completion
