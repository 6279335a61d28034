// TSPLIB's files of the type SOP: a path from the first node to the last. A weight of -1 at (i, j) says that j comes
// before i.

#include "models/formats/tours/fixed_edges.hpp"
#include "models/formats/tours/tour_sol.hpp"
#include "models/formats/tours/tsplib_nodes.hpp"

namespace seqcp {
namespace {

void read_sop_file(const Source& source, const ReadOptions& options, Data& data) {
  const TsplibFile file(source, {"FIXED_EDGES_SECTION"});
  const Location where = file.place_of(file.value("DIMENSION"));
  DataTable precedences{"precedences", {"before", "after"}, {}, {}, true, where};
  read_tsplib_nodes(file, "stops", options, data, &precedences);
  data.tables.push_back(
      {"vehicles", {"start", "end"}, {{std::string("1"), std::to_string(file.dimension())}}, {}, true, where});
  data.tables.push_back(std::move(precedences));
  read_fixed_edges(file, true, data);
}

}  // namespace

BenchmarkFormat sop_format() {
  const auto recognises = [](std::string_view text) { return tsplib_type(text) == "SOP"; };
  return {"TSPLIB SOP", recognises, read_sop_file, nullptr, false, tsplib_tour_sol};
}

}  // namespace seqcp
