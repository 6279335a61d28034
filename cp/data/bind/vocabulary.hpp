#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "cp/data/bind/merged_table.hpp"

namespace seqcp::binding {

/// Looks at all texts that the model compares with each other, such as the skills of stops and of vehicles. It decides
/// whether `class A` in a set is one element or two, and warns of texts that differ only in spelling.
class Vocabulary {
 public:
  Vocabulary() = default;
  /// `tables` runs parallel to the program's.
  Vocabulary(const Program& program, const std::vector<MergedTable>& tables, const Data& data,
             std::vector<std::string>& warnings);

  /// The elements that stay in one piece although they have blanks, or null.
  const std::set<std::string>* column_phrases(int table, int column) const;
  const std::set<std::string>* parameter_phrases(int parameter) const { return column_phrases(-1, parameter); }

 private:
  std::map<std::pair<int, int>, std::set<std::string>> phrases_;
};

}  // namespace seqcp::binding
