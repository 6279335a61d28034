#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "cp/model/error.hpp"

/// A model as written: no name is resolved and no type is known.
namespace seqcp::syntax {

/// Every pass over an expression recurses, so its depth is capped.
inline constexpr int deepest = 256;

struct Node;
using Tree = std::shared_ptr<const Node>;

/// `name in domain where ...`, `(name, second_name) in domain`, or a bare domain.
struct Binding {
  std::string name;
  std::string second_name;
  Tree domain;
  std::vector<Tree> filters;
  Location where;
};

enum class Form : std::uint8_t {
  integer,        // `number`
  real,           // `number`
  clock,          // `number`, in minutes
  boolean,        // `number`
  text,           // `name`
  none,           // the row `none`
  name,           // `name`
  member,         // args[0].name
  index,          // args[0][args[1], ...]
  call,           // name(args...)
  apply,          // from C++: a call if args[0] names a `let`, and otherwise an index
  unary,          // the operator `name`
  binary,         // the operator `name`
  range,          // args[0]..args[1]
  choose,         // if args[0] then args[1] else args[2]
  set,            // {args...}
  list,           // [args...]
  comprehension,  // args[0] for bindings...
};

struct Node {
  Form form = Form::none;
  std::string name;
  double number = 0;
  std::vector<Tree> args;
  std::vector<Binding> bindings;
  Location where;
  int depth = 1;
};

/// Each throws an Error if the result is nested too deeply.
Tree make(Form form, std::string name, std::vector<Tree> args = {}, Location where = {});
Tree make_number(Form form, double number, Location where = {});
Tree make_comprehension(Tree body, std::vector<Binding> bindings, Location where = {});

/// A copy in which every location records that it was reached from `use`.
Tree as_used_at(const Tree& tree, const Location& use);

/// `real`, `stops`, `set of text`. The name is empty where the model gives no type.
struct TypeName {
  std::string name;
  bool set = false;
  Location where;
};

struct Column {
  std::string name;
  TypeName type;
  Tree fallback;  // may be null
  Location where;
};

enum class Declares : std::uint8_t {
  parameter,    // type, value
  table,        // columns; indices if it is derived
  extension,    // columns
  matrix,       // two indices; value unless only the data gives it
  visits,       // indices, value, optional
  sequence,     // indices, type (its table), from, to
  variable,     // indices, type, from and to (its bounds)
  quantity,     // indices, along, from, arguments, value (the step)
  let,          // arguments, value
  requirement,  // indices, value, message
  rule,         // indices, value
  objective,    // maximize, priority, value
  output,       // indices, value
};

struct Statement {
  Declares declares = Declares::rule;
  std::string name;
  Location where;
  TypeName type;
  std::vector<Column> columns;
  std::vector<Binding> indices;
  std::vector<std::string> arguments;
  Tree value;
  Tree from;
  Tree to;
  Tree along;
  Tree priority;
  std::string message;
  bool optional = false;
  bool maximize = false;
};

/// Names clash only within one scope.
enum class Scope : std::uint8_t { values, rules_and_terms, outputs, none };
Scope scope_of(Declares declares);

/// "a rule", "a table", "an objective term": for messages.
std::string noun(Declares declares);

}  // namespace seqcp::syntax
