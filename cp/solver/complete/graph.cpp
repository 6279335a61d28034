#include "cp/solver/complete/graph.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <unordered_set>

#include "cp/model/operators.hpp"

namespace seqcp::solver::completion {

namespace {

/// Infinities that cancel give NaN, which bounds nothing.
Interval hull(std::initializer_list<double> corners) {
  return std::ranges::any_of(corners, is_absent) ? Interval{} : Interval{std::min(corners), std::max(corners)};
}

bool is_integer(double value) { return std::isfinite(value) && value == std::floor(value); }

std::size_t hash_of(const Node& node) {
  auto hash = static_cast<std::uint64_t>(node.kind);
  const auto mix = [&](std::uint64_t part) { hash = (std::rotl(hash, 23) ^ part) * 0x9e3779b97f4a7c15; };
  mix(std::bit_cast<std::uint64_t>(node.constant));
  for (const Id arg : node.args) mix(arg);
  for (const double weight : node.weights) mix(std::bit_cast<std::uint64_t>(weight));
  return hash;
}

Node node_of(Node::Kind kind, std::vector<Id> args, bool integral, double constant = 0) {
  return {kind, std::move(args), {}, constant, integral, {}};
}

Interval range_of_call(const Node& call, Interval a, Interval b) {
  const Range range = a.fixed() && b.fixed() ? Range::of(operator_of(call.op).value(a.low, b.low))
                                             : function_range(call.op, {a.low, a.high, false}, {b.low, b.high, false});
  if (call.kind == Node::Kind::defined) return {range.maybe_absent ? 0.0 : 1.0, range.empty() ? 0.0 : 1.0};
  const Range or_zero = range.maybe_absent ? range.join(Range::of(0)) : range;
  return {or_zero.low, or_zero.high};
}

}  // namespace

double Interval::first() const { return low > -unbounded ? low : std::min(0.0, high); }

double Node::value_from(std::span<const double> values) const {
  const auto arg = [&](std::size_t index) { return values[args[index]]; };
  switch (kind) {
    case Kind::nonpositive: return arg(0) > tolerance ? 0 : 1;
    case Kind::choose: return arg(arg(0) != 0 ? 1 : 2);
    case Kind::maximum: return std::max(arg(1), arg(2));
    case Kind::product: return product(arg(0), arg(1));
    case Kind::quotient: return arg(1) == 0 ? 0 : arg(0) / arg(1);
    case Kind::root: return std::sqrt(std::max(0.0, arg(0)));
    case Kind::floor: return std::floor(arg(0) + tolerance);
    case Kind::function:
    case Kind::defined: return range_of_call(*this, {arg(0), arg(0)}, {arg(1), arg(1)}).low;
    default: break;
  }
  double sum = constant;
  for (std::size_t index = 0; index < args.size(); ++index) sum += product(weights[index], arg(index));
  return sum;
}

Interval Node::range_from(std::span<const Interval> ranges) const {
  if (kind == Kind::linear) {
    Interval sum{constant, constant};
    for (std::size_t index = 0; index < args.size(); ++index) {
      const auto [low, high] = ranges[args[index]];
      sum.low += weights[index] * (weights[index] > 0 ? low : high);
      sum.high += weights[index] * (weights[index] > 0 ? high : low);
    }
    return {is_absent(sum.low) ? -unbounded : sum.low, is_absent(sum.high) ? unbounded : sum.high};
  }
  const Interval a = ranges[args[args.size() == 3 ? 1 : 0]];
  const Interval b = ranges[args.back()];
  switch (kind) {
    case Kind::nonpositive: return {a.high > tolerance ? 0.0 : 1.0, a.low > tolerance ? 0.0 : 1.0};
    case Kind::choose:
      if (const Interval condition = ranges[args[0]]; condition.fixed()) return condition.low != 0 ? a : b;
      return {std::min(a.low, b.low), std::max(a.high, b.high)};
    case Kind::maximum: return {std::max(a.low, b.low), std::max(a.high, b.high)};
    case Kind::product:
      return hull({product(a.low, b.low), product(a.low, b.high), product(a.high, b.low), product(a.high, b.high)});
    case Kind::quotient:
      if (b.low <= 0 && b.high >= 0) return b.fixed() ? b : Interval{};
      return hull({a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high});
    case Kind::root: return {std::sqrt(std::max(0.0, a.low)), std::sqrt(std::max(0.0, a.high))};
    case Kind::function:
    case Kind::defined: return range_of_call(*this, a, b);
    default: return {std::floor(a.low + tolerance), std::floor(a.high + tolerance)};
  }
}

std::vector<Id> Graph::below(std::vector<Id> roots) const {
  std::unordered_set<Id> seen;
  while (!roots.empty()) {
    const Id id = roots.back();
    roots.pop_back();
    if (seen.insert(id).second) roots.insert(roots.end(), nodes_[id].args.begin(), nodes_[id].args.end());
  }
  std::vector<Id> ids(seen.begin(), seen.end());
  std::ranges::sort(ids);
  return ids;
}

double Graph::value_of(Id id, std::vector<double>& values) const {
  values.resize(nodes_.size());
  for (const Id part : below({id})) {
    if (nodes_[part].kind != Node::Kind::variable) values[part] = nodes_[part].value_from(values);
  }
  return values[id];
}

Id Graph::intern(Node node) {
  const std::size_t hash = hash_of(node);
  for (auto [found, last] = by_hash_.equal_range(hash); found != last; ++found) {
    const Node& old = nodes_[found->second];
    if (old.kind == node.kind && old.op == node.op && old.constant == node.constant && old.args == node.args &&
        old.weights == node.weights)
      return found->second;
  }
  node.range = node.range_from(ranges_);
  if (node.range.fixed() && !node.args.empty()) return constant(node.range.low);
  by_hash_.emplace(hash, size());
  ranges_.push_back(node.range);
  nodes_.push_back(std::move(node));
  return size() - 1;
}

Id Graph::variable(Interval range, bool integral) {
  nodes_.push_back({Node::Kind::variable, {}, {}, 0, integral, range});
  ranges_.push_back(range);
  return size() - 1;
}

Id Graph::linear(const std::vector<Addend>& addends, double constant) {
  std::map<Id, double> weights;
  for (const auto [id, weight] : addends) {
    const Node& part = nodes_[id];
    if (part.kind != Node::Kind::linear) {
      weights[id] += weight;
      continue;
    }
    constant += product(weight, part.constant);
    for (std::size_t index = 0; index < part.args.size(); ++index)
      weights[part.args[index]] += weight * part.weights[index];
  }
  Node node = node_of(Node::Kind::linear, {}, is_integer(constant), constant + 0.0);
  for (const auto& [id, weight] : weights) {
    // A variable is finite, so it adds nothing to an infinity.
    if (weight == 0 || (std::isinf(constant) && nodes_[id].kind == Node::Kind::variable)) continue;
    node.args.push_back(id);
    node.weights.push_back(weight);
    node.integral = node.integral && nodes_[id].integral && is_integer(weight);
  }
  return node.args.size() == 1 && node.weights[0] == 1 && constant == 0 ? node.args[0] : intern(std::move(node));
}

Id Graph::nonpositive(Id x, double margin) {
  if (is_constant(x)) return constant(nodes_[x].constant > tolerance ? 0 : 1);
  return intern(node_of(Node::Kind::nonpositive, {x}, true, margin));
}

Id Graph::choose(Id condition, Id then, Id otherwise) {
  if (is_constant(condition) || then == otherwise) return is(condition, 0) ? otherwise : then;
  return intern(
      node_of(Node::Kind::choose, {condition, then, otherwise}, nodes_[then].integral && nodes_[otherwise].integral));
}

Id Graph::maximum(Id a, Id b) {
  if (ranges_[a].low >= ranges_[b].high) return a;
  if (ranges_[b].low >= ranges_[a].high) return b;
  const Id first = nonpositive(linear({{b, 1}, {a, -1}}), 0);
  if (is_constant(first)) return choose(first, a, b);
  return intern(node_of(Node::Kind::maximum, {first, a, b}, nodes_[a].integral && nodes_[b].integral));
}

Id Graph::apply(Node::Kind kind, std::vector<Id> args) {
  const bool integral = std::ranges::all_of(args, [&](Id arg) { return nodes_[arg].integral; });
  if (kind == Node::Kind::floor && integral) return args[0];
  for (int side = 0; kind == Node::Kind::product && side < 2; ++side) {
    const double factor = nodes_[args[side]].constant;
    if (is_constant(args[side]) && std::isfinite(factor)) return linear({{args[1 - side], factor}});
  }
  if (kind == Node::Kind::quotient && is_constant(args[1]) && !is_constant(args[0]) && !is(args[1], 0))
    return linear({{args[0], 1 / nodes_[args[1]].constant}});
  return intern(node_of(kind, std::move(args), kind == Node::Kind::floor || (kind == Node::Kind::product && integral)));
}

Id Graph::call(Node::Kind kind, Op op, Id a, Id b) {
  Node node = node_of(kind, {a, b}, kind == Node::Kind::defined || operator_of(op).result == Operator::Result::integer);
  node.op = op;
  return intern(std::move(node));
}

Id Graph::any(std::vector<Id> conditions) {
  std::erase_if(conditions, [&](Id condition) { return is(condition, 0); });
  if (conditions.size() == 1) return conditions[0];
  std::vector<Addend> addends;
  for (const Id condition : conditions) {
    if (is(condition, 1)) return condition;
    addends.push_back({condition, -1});
  }
  return nonpositive(linear(addends, 1), strict_margin);
}

Id Graph::all(std::vector<Id> conditions) {
  for (Id& condition : conditions) condition = negation(condition);
  return negation(any(std::move(conditions)));
}

}  // namespace seqcp::solver::completion
