#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "cp/data/tables/data.hpp"

namespace seqcp::binding {

/// Why a cell cannot be read. The caller knows where it stands, and turns this into an `Error`.
struct BadCell : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A single value as text; an integer has no decimals.
std::string cell_text(const Cell& cell);
bool is_empty(const Cell& cell);

/// A decimal number or `inf`, never NaN.
std::optional<double> parse_number(std::string_view text);
std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
/// UTF-8 text in lower case and without accents, as far as Latin, Greek and Cyrillic letters go.
std::string fold_letters(std::string_view text);
/// The parts between any of the separators, trimmed; empty ones are dropped.
std::vector<std::string> split(std::string_view text, std::string_view separators);

/// A name without its case and word separators: "Max Ride" and "max_ride" have the same key.
std::string name_key(std::string_view name);
/// The position of the name among `known`, or else of the first with its key; -1 if there is neither.
int find_name(const std::string& name, const std::vector<std::string>& known);

}  // namespace seqcp::binding
