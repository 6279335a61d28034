#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cp/model/error.hpp"
#include "cp/model/value.hpp"

namespace seqcp {

/// `args` are listed in order. An absent argument gives an absent result unless stated.
enum class Op : std::uint8_t {
  // Data.
  constant,   // `value`
  text,       // `name`
  parameter,  // `ref`
  bound,      // the value in slot `ref`
  column,     // (row or visit): column `ref2` of table `ref`; its default (else 0, "", none, {}) where there is no row
  id,         // (row or visit): its id, as text
  lookup,     // (text or integer): the row of table `ref` with that id; an error if there is none
  row_of,     // (visit): its row in table `ref`
  matrix,     // (from, to): matrix `ref`; 0 where either has no row
  visit,      // (indices...): a visit of declaration `ref`; none if it has no such visit
  declared,   // (visit): whether declaration `ref` made it
  visitable,  // (visit): whether a route may take it; `ref` is its table
  given,      // whether the data has matrix `ref`
  set,        // (elements...), which are data
  contains,   // (set, element)
  subset,     // (set, set)
  size,       // (set)
  initial,    // (term): its value in the initial plan; without one, in the plan that serves nothing

  // Arithmetic. Booleans count as 0 and 1. Division by zero is absent. 0 * inf is 0.
  negate,
  add,
  subtract,
  multiply,
  divide,
  modulo,
  abs,
  floor,
  ceil,
  round,
  sqrt,
  exp,
  pow,
  least,
  greatest,  // (a, b)

  // Comparisons, to within `tolerance`. `a > b` is written `b < a`.
  equal,
  not_equal,
  less,
  less_equal,

  // Logic in three values: false and absent is false, true or absent is true. `a implies b` is `not a or b`.
  logical_not,
  logical_and,
  logical_or,
  choose,  // (condition, then, else); only the chosen branch is read

  // (body) over `generators`. An element whose body or `where` is absent is skipped. `count` is a sum.
  sum,
  all,
  any,
  minimum,
  maximum,  // absent over no elements

  // Decisions. `ref` is the family unless stated. The ends of an unused route are not served.
  variable,  // (indices...): variable `ref`; absent at an unserved visit or an index out of range
  quantity,  // (visit): quantity `ref`. Its indices, if any, come first until the data is bound
  route,     // (index): the route of that row; the index is the constant 0 in a family of one route
  start,     // (route): its first end, a visit
  end,       // (route): its last end
  used,      // (route)
  served,    // (visit)
  vehicle,   // (visit): the index of its route
  position,  // (visit): the start is 0, the first stop 1
  next,      // (visit): absent at a route's end
  previous,  // (visit): absent at a route's start
  together,  // (a, b): on one route, or both unserved
  before,    // (a, b): a is ahead of b; absent unless they share a route
  load,      // (visit): what is aboard on leaving it, by load `ref`

  // Constraints. They stand only at the top of a rule: under `and`, `all` over data, or a condition on data.
  partition,   // (): every visit of the family that is not optional is served
  capacity,    // (route, limit): load `ref` never exceeds the limit
  distinct,    // (list)
  cumulative,  // (starts, durations, demands, limit): three lists and a number
  nooverlap,   // (xs, widths, ys, heights): four lists
  reservoir,   // (level, times, amounts, times, amounts...): the level and the amounts so far never add up to below 0
  nested,      // (firsts, lasts, firsts, lasts...): no two of these pairs of visits cross on a route of the family
  registered,  // (visits, values): the constraint `ref2` of cp/constraints, on each route of the family
  list,        // (element) over `generators`, which read data only; without generators, (elements...)
};

struct Generator;

/// A checked expression: names are resolved and types agree.
struct Term {
  Op op = Op::constant;
  Type type;
  bool decided = false;  // whether it reads the plan, itself or through a bound name
  double value = 0;
  int ref = -1;
  int ref2 = -1;
  std::string name;
  std::vector<Term> args;
  std::vector<Generator> generators;  // outermost first
  Location where;
};

/// One `name in ... where ...` of a comprehension or an index.
struct Generator {
  enum class Over : std::uint8_t {
    table,   // the rows of table `ref`
    range,   // args (low, high), both included and both data
    set,     // args (set)
    visits,  // the visits of declaration `ref`
    of_row,  // args (row): its declared visits, or else itself. Only lists have it; no model writes it
    route,   // args (route): its stops in order, without the ends; `ref` is the family
    legs,    // args (route): from `slot` to `second_slot`, ends included; an unused route has none
  };
  Over over = Over::table;
  int ref = -1;
  int slot = -1;
  int second_slot = -1;
  std::string name;
  std::string second_name;
  Type type;  // of the bound names
  std::vector<Term> args;
  std::vector<Term> filters;  // the `where` conditions that can be read once this name is bound
};

}  // namespace seqcp
