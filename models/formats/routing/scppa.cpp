// Stacker crane files: TSPLIB's syntax, with a REQUEST_SECTION of lines `id origin destination`.

#include <fmt/format.h>

#include "models/formats/benchmark.hpp"
#include "models/formats/sol_format.hpp"
#include "models/formats/tours/tsplib_nodes.hpp"

namespace seqcp {
namespace {

DataTable read_requests(const TsplibFile& file) {
  const TsplibFile::Section& section = file.section("REQUEST_SECTION");
  DataTable requests{"requests", {"id", "origin", "destination"}, {}, {}, true, file.place_of(section.heading)};
  for (const WordLine& line : section.lines) {
    if (&line == &section.lines.back() && line.size() == 1 && line[0].text == "-1") break;
    file.expect_fields(line, "id origin destination");
    const int id = file.integer(line[0], "a request's id");
    if (id < 1) file.fail(line[0], "a request's id must be at least 1");
    const int origin = file.node(line[1], "the origin");
    const int destination = file.node(line[2], "the destination");
    if (origin == destination) file.fail(line[2], "a request's destination must differ from its origin");
    requests.rows.push_back({std::to_string(id), std::to_string(origin), std::to_string(destination)});
    requests.places.push_back(file.place_of(line[0]));
  }
  return requests;
}

DataTable read_vehicle(const TsplibFile& file) {
  const Word& heading = file.section("DEPOT_SECTION").heading;
  DataTable vehicles{"vehicles", {"id", "depot"}, {}, {}, true, file.place_of(heading)};
  vehicles.rows.push_back({std::string("1"), std::to_string(read_tsplib_depot(file))});
  return vehicles;
}

void read_scppa_file(const Source& source, const ReadOptions& options, Data& data) {
  const TsplibFile file(source, {"REQUEST_SECTION", "DEPOT_SECTION"});
  read_tsplib_nodes(file, "sites", options, data);
  data.tables.push_back(read_requests(file));
  data.tables.push_back(read_vehicle(file));
}

}  // namespace

BenchmarkFormat scppa_format() {
  return {"SCPPA", [](std::string_view text) { return tsplib_type(text) == "SCPPA"; }, read_scppa_file, &leg_sol};
}

}  // namespace seqcp
