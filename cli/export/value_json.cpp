#include "cli/export/value_json.hpp"

#include "cp/model/format_value.hpp"
#include "cp/model/set_pool.hpp"

namespace seqcp::cli {

Json number_json(double value) {
  constexpr double largest_exact_integer = 9e15;
  if (is_absent(value)) return nullptr;
  if (std::isinf(value)) return value > 0 ? "inf" : "-inf";
  if (value == std::floor(value) && std::abs(value) < largest_exact_integer) return static_cast<std::int64_t>(value);
  return value;
}

Json value_json(const Instance& instance, const Type& type, double value) {
  if (is_absent(value) || type.kind == Kind::integer || type.kind == Kind::real) return number_json(value);
  if (type.kind == Kind::boolean) return value != 0;
  if (type.kind == Kind::row && value == no_row) return nullptr;
  if (type.kind != Kind::set) return format_value(instance, type, value);
  Json elements = Json::array();
  for (const double element : instance.sets->elements(static_cast<int>(value)))
    elements.push_back(value_json(instance, {.kind = type.element, .table = type.table}, element));
  return elements;
}

}  // namespace seqcp::cli
