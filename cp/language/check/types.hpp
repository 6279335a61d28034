#pragma once

#include <optional>
#include <string>

#include "cp/model/program.hpp"

namespace seqcp::checking {

inline constexpr Type boolean_type{Kind::boolean};
inline constexpr Type integer_type{Kind::integer};
inline constexpr Type real_type{Kind::real};
inline constexpr Type time_type{Kind::real, Kind::real, -1, true};
inline constexpr Type text_type{Kind::text};
inline constexpr Type none_type{Kind::row};
/// The type of `{}`, which fits every set.
inline constexpr Type empty_set_type{Kind::set, Kind::row};

constexpr Type row_type(int table) { return {Kind::row, Kind::real, table}; }
constexpr Type set_type(const Type& element) { return {Kind::set, element.kind, element.table, element.clock}; }
constexpr Type element_type(const Type& set) { return {set.element, Kind::real, set.table, set.clock}; }

constexpr bool is_integer(const Type& type) { return type.kind == Kind::boolean || type.kind == Kind::integer; }
constexpr bool is_number(const Type& type) { return is_integer(type) || type.kind == Kind::real; }
constexpr bool is_empty_set(const Type& type) {
  return type.kind == Kind::set && type.element == Kind::row && type.table < 0;
}

/// Whether a value of `type` may stand where `wanted` is declared.
bool fits(const Type& type, const Type& wanted);
/// The narrowest type that both fit.
std::optional<Type> common_type(const Type& a, const Type& b);
/// The type of a number computed from these two.
Type arithmetic_type(const Type& a, const Type& b);

/// "a row of stops", "an integer": for messages.
std::string describe(const Type& type, const Program& program);

}  // namespace seqcp::checking
