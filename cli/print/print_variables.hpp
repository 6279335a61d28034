#pragma once

#include <iosfwd>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "cp/model/instance.hpp"

namespace seqcp::cli {

/// Prints the variables that are not a visit's own, each value once.
class VariablePrinter {
 public:
  VariablePrinter(const Instance& instance, const Plan& plan) : instance_(instance), plan_(plan) {}

  /// Prints the variables of the rows that belong to these visits, such as a customer's items. A row belongs to a visit
  /// if its table has exactly one column that refers to the visits' table, and that column names the visit.
  void print_belongings(int stops, const std::vector<int>& visits, std::ostream& out);
  /// A paragraph of all that has not been printed, if there is any.
  void print_rest(std::ostream& out) const;

 private:
  void print_rows(int table, const std::vector<int>& rows, std::ostream& out);

  const Instance& instance_;
  const Plan& plan_;
  std::set<std::pair<int, int>> printed_;                                    // variable and cell
  std::map<std::pair<int, int>, std::multimap<double, int>> rows_by_owner_;  // by table and column
};

}  // namespace seqcp::cli
