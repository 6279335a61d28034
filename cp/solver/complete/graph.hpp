#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <unordered_map>
#include <vector>

#include "cp/model/term.hpp"

namespace seqcp::solver::completion {

/// Names a node of a `Graph`. A node's arguments have lower ids.
using Id = int;

inline constexpr double unbounded = std::numeric_limits<double>::infinity();
/// Enough for a strict comparison to hold beyond the tolerance.
inline constexpr double strict_margin = 2.5 * tolerance;

struct Interval {
  double low = -unbounded;
  double high = unbounded;

  bool fixed() const { return low == high; }
  /// Where a search starts: the low end if there is one.
  double first() const;
};

/// An operation on numbers that are never absent. Conditions are 0 or 1, and logic is written as sums of them.
struct Node {
  enum class Kind : std::uint8_t {
    variable,
    linear,       // `constant` plus the weighted arguments; without any, a constant
    nonpositive,  // (x): whether x <= 0, within the tolerance. To be false, x must reach `constant`
    choose,       // (condition, then, else)
    maximum,      // (whether a is the greater, a, b)
    product,      // (a, b)
    quotient,     // (a, b); 0 if b is 0
    root,         // (x); 0 if x is negative
    floor,        // (x)
    function,     // (a, b): the function `op`; 0 where it has no value
    defined,      // (a, b): whether the function `op` has a value
  };
  Kind kind = Kind::linear;
  std::vector<Id> args;
  std::vector<double> weights;
  double constant = 0;
  bool integral = false;
  Interval range;  // implied by the variables' ranges alone
  Op op = Op::constant;

  /// Both look up the arguments by id in the given list. Neither applies to a variable.
  double value_from(std::span<const double> values) const;
  Interval range_from(std::span<const Interval> ranges) const;
};

struct Addend {
  Id node;
  double weight;
};

/// Expressions over variables. Equal ones share an id, and constants are folded as they are made.
class Graph {
 public:
  const Node& operator[](Id id) const { return nodes_[id]; }
  int size() const { return static_cast<int>(nodes_.size()); }
  bool is_constant(Id id) const { return nodes_[id].kind == Node::Kind::linear && nodes_[id].args.empty(); }
  bool is(Id id, double value) const { return is_constant(id) && nodes_[id].constant == value; }
  /// The nodes and all that they read, ascending.
  std::vector<Id> below(std::vector<Id> roots) const;
  /// `values` has the variables' values by id, and gets those of the nodes below this one.
  double value_of(Id id, std::vector<double>& values) const;

  Id variable(Interval range, bool integral);
  Id constant(double value) { return linear({}, value); }
  Id linear(const std::vector<Addend>& addends, double constant = 0);
  Id negative(Id x) { return linear({{x, -1}}); }
  Id choose(Id condition, Id then, Id otherwise);
  Id maximum(Id a, Id b);
  /// A product, quotient, root or floor.
  Id apply(Node::Kind kind, std::vector<Id> args);
  /// A `function` or `defined`. A function of one argument is given it twice.
  Id call(Node::Kind kind, Op op, Id a, Id b);

  Id at_most(Id a, Id b) { return nonpositive(linear({{a, 1}, {b, -1}}), strict_margin); }
  Id equal(Id a, Id b) { return all({at_most(a, b), at_most(b, a)}); }
  Id negation(Id condition) { return linear({{condition, -1}}, 1); }
  Id any(std::vector<Id> conditions);
  Id all(std::vector<Id> conditions);

 private:
  Id nonpositive(Id x, double margin);
  Id intern(Node node);

  std::vector<Node> nodes_;  // making a node invalidates references to the others
  std::vector<Interval> ranges_;
  std::unordered_multimap<std::size_t, Id> by_hash_;
};

}  // namespace seqcp::solver::completion
