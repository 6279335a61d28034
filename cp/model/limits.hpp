#pragma once

#include <cstddef>

/// Input beyond these is refused, before it can exhaust the memory or the user's patience. docs/data.md lists them.
namespace seqcp::limits {

inline constexpr std::size_t file_bytes = 200'000'000;
inline constexpr std::size_t model_bytes = 1'000'000;
inline constexpr std::size_t statements = 5'000;
inline constexpr std::size_t include_depth = 64;

inline constexpr std::size_t file_cells = 12'000'000;
inline constexpr std::size_t columns = 10'000;
inline constexpr std::size_t json_depth = 64;
inline constexpr std::size_t json_keys = 50'000;  // of one object
inline constexpr int rows = 1'000'000;            // of a table, and visits of a declaration
inline constexpr int variable_cells = 10'000'000;
inline constexpr double number = 1e15;

inline constexpr int bindings = 100'000'000;  // of one declaration
inline constexpr int formulas = 10'000'000;   // of a model on its data
inline constexpr int quantity_bindings = 1'000;
inline constexpr int quantity_terms = 500'000;  // that quantities with indices, and the reads of them, expand to
inline constexpr int stored_matrix_visits = 15'000;

}  // namespace seqcp::limits
