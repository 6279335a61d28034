#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "cp/data/data.hpp"
#include "cp/model/instance.hpp"

namespace seqcp::binding {

/// Why a cell cannot be read. The caller knows where it stands, and turns this into an `Error`.
struct BadCell : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The cell's value as `type`. Texts and sets join the instance's pools; a table referred to must have its rows.
double read_cell(const Cell& cell, const Type& type, Instance& instance);

/// A single value as text; a whole number has no decimals.
std::string cell_text(const Cell& cell);
bool is_empty(const Cell& cell);

/// A decimal number or `inf`, never NaN.
std::optional<double> parse_number(std::string_view text);
std::string_view trim(std::string_view text);

int intern(Instance& instance, const std::string& text);
/// What a column without a default reads as where there is no row: 0, "", none or {}.
double blank_value(const Type& type);
/// "; did you mean 'x'?" among ids, unless the id is a number, which is like any other.
std::string id_suggestion(const std::string& id, const std::vector<std::string>& ids);

}  // namespace seqcp::binding
