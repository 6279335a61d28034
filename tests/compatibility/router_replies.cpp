// Routers' replies that release 1 did not read, or read in the wrong order or unit.

#include <seqcp/seqcp.hpp>

#include "tests/catch.hpp"
#include "tests/files.hpp"

namespace {

TEST_CASE("Valhalla's and openrouteservice's replies give metres in the order of the stops") {
  const seqcp::test::Scratch folder;
  folder.write("stops.csv", "id,lat,lon\ndepot,48,11\na,48.01,11\n");
  folder.write("roads.json",
               GENERATE(R"({"sources_to_targets": {"distances": [[0, 1.5], [2, 0]]}, "units": "kilometers"})",
                        R"({"distances": [[0, 2], [1.5, 0]], "metadata": {"query": {"units": "km"}},
                                          "sources": [{"location": [11, 48.01]}, {"location": [11, 48]}],
                                          "destinations": [{"location": [11, 48.01]}, {"location": [11, 48]}]})"));
  seqcp::Model model;
  model.add("table stops(lat: real, lon: real)\nmatrix metres[stops, stops]");
  const seqcp::Instance instance = seqcp::load_instance(model, {folder.path()});
  CHECK(instance.matrices[0](0, 1) == 1500);
  CHECK(instance.matrices[0](1, 0) == 2000);
}

}  // namespace
