#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cp/model/term.hpp"

namespace seqcp {

struct ParameterDeclaration {
  std::string name;
  Type type;
  Term value;
  Location where;
};

struct ColumnDeclaration {
  std::string name;
  Type type;
  std::optional<Term> fallback;  // the default, or a derived table's value; may read the table's `row_slot`
  Location where;
};

struct TableDeclaration {
  std::string name;
  std::vector<ColumnDeclaration> columns;
  int row_slot = -1;
  bool optional = false;                // the data may leave it out
  std::vector<Generator> derived_from;  // not empty: one row for each binding, and no data file
  Location where;
};

struct MatrixDeclaration {
  enum class Form : std::uint8_t {
    given,         // only the data can supply it
    euclidean,     // args (x, y), each reading `from_slot`
    great_circle,  // args (latitude, longitude), likewise
    formula,       // args (value), reading `from_slot` and `to_slot`
  };
  std::string name;
  int from_table = -1;
  int to_table = -1;
  Form form = Form::given;  // a matrix of this name in the data comes first
  int from_slot = -1;
  int to_slot = -1;
  std::vector<Term> args;
  Location where;

  bool reads_coordinates() const { return form == Form::euclidean || form == Form::great_circle; }
};

/// Further visits of rows, one for each binding of `indices`.
struct VisitsDeclaration {
  std::string name;
  int table = -1;
  bool optional = false;  // `partition` does not ask for them
  std::vector<Generator> indices;
  Term row;
  Location where;
};

/// Sequences over one table, of which no two share a visit.
struct FamilyDeclaration {
  std::string name;
  int table = -1;
  int index_table = -1;  // -1: a single sequence
  int index_slot = -1;
  Term from;  // rows, reading `index_slot`; the constant `no_row` where the model names none
  Term to;
  Location where;
};

struct VariableDeclaration {
  std::string name;
  Type type;
  std::vector<Generator> indices;  // tables or ranges, independent of each other and without filters
  bool per_visit = false;          // its one index is a table that a family orders: one value for each visit
  Term low;
  Term high;
  Location where;
};

/// A value carried along each route of a family.
struct QuantityDeclaration {
  std::string name;
  Type type;
  int family = -1;
  int route_slot = -1;
  int from_slot = -1;
  int to_slot = -1;
  Term start;  // its value at the route's start; reads `route_slot`
  Term step;   // its value at `to_slot`; may read any quantity at `from_slot`, and earlier ones at `to_slot`
  Location where;
  /// As a variable's. An instance's program has none: there each binding is a quantity of its own, "aboard[milk]".
  std::vector<Generator> indices = {};
  std::string expanded_from = {};  // for such a binding, the name that the model declares
};

/// What a `capacity` rule carries. All are lists of data, and read no index of the rule.
struct LoadDeclaration {
  /// Amounts that ride between their visits and an end of the route.
  struct Haul {
    bool delivered = false;  // from the start; otherwise to the end
    Term visits;
    Term amounts;
  };
  std::string name;  // the rule's
  int family = -1;
  Term pickups;
  std::optional<Term> drops;  // none: the amount stays aboard to the route's end
  Term amounts;
  std::vector<Term> breaks;  // none, or where amounts are set down, where they are fetched again, and the amounts
  std::vector<Haul> hauls;
};

struct RuleDeclaration {
  std::string name;
  std::vector<Generator> indices;
  Term condition;  // holds when true or absent
  Location where;
};

/// A condition on the data, without which it is refused.
struct RequirementDeclaration {
  std::string message;
  Term conditions;  // a list, with one for each binding of its indices
  Location where;
};

struct ObjectiveDeclaration {
  std::string name;
  bool maximize = false;
  Term priority;  // integer data; the higher comes first
  Term value;     // absent counts as 0
  Location where;
};

struct OutputDeclaration {
  std::string name;
  std::vector<Generator> indices;
  Term value;
  Location where;
};

/// A checked model, without data. Every bound name has a slot of its own.
struct Program {
  std::vector<ParameterDeclaration> parameters;
  std::vector<TableDeclaration> tables;
  std::vector<MatrixDeclaration> matrices;
  std::vector<VisitsDeclaration> visits;
  std::vector<FamilyDeclaration> families;
  std::vector<VariableDeclaration> variables;
  std::vector<QuantityDeclaration> quantities;
  std::vector<LoadDeclaration> loads;
  std::vector<RequirementDeclaration> requirements;
  std::vector<RuleDeclaration> rules;
  std::vector<ObjectiveDeclaration> objectives;
  std::vector<OutputDeclaration> outputs;
  int slot_count = 0;
  std::shared_ptr<const Program> unexpanded;  // the checked program, if this one has quantities expanded for some data
};

}  // namespace seqcp
