#include "cp/language/check/types.hpp"

namespace seqcp::checking {
namespace {

std::string describe_elements(const Type& set, const Program& program) {
  switch (set.element) {
    case Kind::row: return program.tables[set.table].name;
    case Kind::text: return "texts";
    case Kind::real: return "numbers";
    default: return "integers";
  }
}

}  // namespace

bool fits(const Type& type, const Type& wanted) {
  switch (wanted.kind) {
    case Kind::integer: return is_integer(type);
    case Kind::real: return is_number(type);
    case Kind::row: return type.kind == Kind::row && (type.table < 0 || type.table == wanted.table);
    case Kind::set:
      return is_empty_set(type) || (type.kind == Kind::set && fits(element_type(type), element_type(wanted)));
    case Kind::route: return false;
    default: return type.kind == wanted.kind;
  }
}

std::optional<Type> common_type(const Type& a, const Type& b) {
  if (!fits(a, b) && !fits(b, a)) return std::nullopt;
  Type common = fits(b, a) ? a : b;
  common.clock = a.clock || b.clock;
  return common;
}

Type arithmetic_type(const Type& a, const Type& b) { return is_integer(a) && is_integer(b) ? integer_type : real_type; }

std::string describe(const Type& type, const Program& program) {
  switch (type.kind) {
    case Kind::boolean: return "a condition (true or false)";
    case Kind::integer: return "an integer";
    case Kind::real: return type.clock ? "a time" : "a number";
    case Kind::text: return "a text";
    case Kind::row: return type.table < 0 ? "none" : "a row of " + program.tables[type.table].name;
    case Kind::set: return is_empty_set(type) ? "an empty set" : "a set of " + describe_elements(type, program);
    case Kind::route: break;
  }
  return "a route";
}

}  // namespace seqcp::checking
