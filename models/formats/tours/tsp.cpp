// TSPLIB's files of the types TSP and ATSP. The tour starts at node 1, unless the file names a depot.

#include "models/formats/routing/routing_file.hpp"
#include "models/formats/tours/fixed_edges.hpp"
#include "models/formats/tours/tour_sol.hpp"
#include "models/formats/tours/tsplib_nodes.hpp"

namespace seqcp {
namespace {

bool is_tsp_file(std::string_view text) {
  const std::string_view type = tsplib_type(text);
  return type == "TSP" || type == "ATSP";
}

void read_tsp_file(const Source& source, const ReadOptions& options, Data& data) {
  const TsplibFile file(source, {"VEHICLES", "DEPOT_SECTION", "FIXED_EDGES_SECTION"});
  read_tsplib_nodes(file, "stops", options, data);
  DataTable vehicles{"vehicles", {"depot"}, {}, {}, true, file.place_of(file.value("DIMENSION"))};
  vehicles.rows.assign(file.has("VEHICLES") ? read_fleet_size(file, file.value("VEHICLES")) : 1,
                       {std::to_string(file.has("DEPOT_SECTION") ? read_tsplib_depot(file) : 1)});
  data.tables.push_back(std::move(vehicles));
  read_fixed_edges(file, tsplib_type(source.text) == "ATSP", data);
}

}  // namespace

BenchmarkFormat tsp_format() { return {"TSPLIB TSP", is_tsp_file, read_tsp_file, nullptr, false, tsplib_tour_sol}; }

}  // namespace seqcp
