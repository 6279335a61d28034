#include "models/bind_dataset.hpp"

#include "cp/data/bind/instantiate.hpp"
#include "models/formats/problem_parts.hpp"
#include "models/formats/tours/fixed_edges.hpp"

namespace seqcp {

Instance bind_dataset(std::shared_ptr<const Program> program, Data& data, std::vector<std::string>* warnings) {
  const std::optional<DataTable> edges = take_fixed_edges(data);
  Instance instance = instantiate(std::move(program), data, warnings);
  require_depots_of_file(instance, data);
  if (edges) add_fixed_edge_rules(*edges, instance);
  return instance;
}

}  // namespace seqcp
