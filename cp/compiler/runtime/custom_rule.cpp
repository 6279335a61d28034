#include "cp/compiler/runtime/custom_rule.hpp"

#include <fmt/format.h>

#include "cp/compiler/runtime/model_space.hpp"
#include "cp/formula/node_map.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp {

namespace {

template <class Declaration>
int index_of(const std::vector<Declaration>& declarations, std::string_view name) {
  std::vector<std::string> names;
  for (const Declaration& declaration : declarations) {
    if (declaration.name == name) return static_cast<int>(names.size());
    names.push_back(declaration.name);
  }
  throw Error(fmt::format("the model has no such variable '{}'{}", name, suggestion(name, names)));
}

void check_index(std::string_view name, int index, std::size_t size) {
  if (index < 0 || index >= static_cast<int>(size)) throw Error(fmt::format("'{}' has no index {}", name, index));
}

}  // namespace

Gecode::Space& GecodeModel::home() const { return space_; }

SequenceFamily GecodeModel::routes() const { return space_.routes; }

SequenceVar GecodeModel::route(std::string_view sequence, int row) const {
  const int family = index_of(node_map_.instance().program->families, sequence);
  check_index(sequence, row, node_map_.instance().families[family].starts.size());
  return space_.routes[node_map_.route_of(family, row)];
}

int GecodeModel::node(std::string_view sequence, int visit) const {
  const Instance& instance = node_map_.instance();
  const int family = index_of(instance.program->families, sequence);
  check_index(sequence, visit, instance.tables[instance.program->families[family].table].visits.size());
  return node_map_.node_of(family, visit);
}

Gecode::IntVar GecodeModel::cell(std::string_view variable, int index) const {
  const int own = index_of(node_map_.instance().program->variables, variable);
  check_index(variable, index, node_map_.instance().variables[own].low.size());
  const int first = space_.shared->first_cells[own];
  if (first < 0) throw Error(fmt::format("'{}' is a time or a real number, which has no Gecode variable", variable));
  return space_.cells[first + index];
}

}  // namespace seqcp
