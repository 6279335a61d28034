#pragma once

#include <set>
#include <string>

#include "cp/data/bind/time_reader.hpp"
#include "cp/data/tables/cell_text.hpp"
#include "cp/data/tables/number_style.hpp"
#include "cp/model/instance.hpp"

namespace seqcp::binding {

/// Converts cells to values, and adds their texts and sets to the instance's pools. A table that a cell refers to must
/// already have its rows.
struct CellReader {
  Instance& instance;
  const TimeReader& times;
  NumberStyle style = {};
  const std::set<std::string>* phrases = nullptr;  // the elements of a set of text that blanks do not separate

  /// Throws `BadCell`.
  double read(const Cell& cell, const Type& type) const;
};

inline constexpr std::string_view set_separators = ",;|\t\r\n";
/// The parts of a set's cell between its separators. They may still have blanks in them.
std::vector<std::string> split_set(std::string_view text, Kind element);

int intern(Instance& instance, const std::string& text);
/// What a column without a default reads as where there is no row: 0, "", none or {}.
double blank_value(const Type& type);

}  // namespace seqcp::binding
