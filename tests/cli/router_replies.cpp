// Made-up replies in the forms of OSRM, Valhalla and openrouteservice.

#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>

#include "tests/cli/program.hpp"

namespace seqcp::test {
namespace {

using Reply = nlohmann::json;
using Order = std::vector<int>;

/// The depot, three stops and a place that is no stop, about 1.1 km apart. Latitude comes first.
constexpr std::array<std::array<double, 2>, 5> town{
    {{48, 11}, {48.01, 11}, {48.01, 11.015}, {48, 11.015}, {48.02, 11}}};
/// The best tour is 0 1 2 3 0, of 1200 + 1300 + 1400 + 1500 m. Any mix-up of rows or columns changes that.
constexpr std::array<std::array<double, 5>, 5> road_metres{{{0, 1200, 3100, 3200, 4100},
                                                            {3300, 0, 1300, 3400, 4200},
                                                            {3500, 3600, 0, 1400, 4300},
                                                            {1500, 3700, 3800, 0, 4400},
                                                            {4500, 4600, 4700, 4800, 0}}};
const Order as_listed{0, 1, 2, 3};

Reply road_cells(const Order& sources, const Order& targets, double metres_in_unit) {
  Reply rows;
  for (const int from : sources) {
    Reply& row = rows.emplace_back();
    for (const int to : targets) row.push_back(road_metres[from][to] / metres_in_unit);
  }
  return rows;
}

/// Each is moved 11 m north, on to its road.
Reply waypoints(const Order& order, const char* moved_key) {
  Reply list;
  for (const int place : order)
    list.push_back({{"location", {town[place][1], town[place][0] + 1e-4}}, {moved_key, 11.1}});
  return list;
}

Reply osrm_reply(const Order& sources = as_listed, const Order& targets = as_listed) {
  return {{"code", "Ok"},
          {"distances", road_cells(sources, targets, 1)},
          {"durations", road_cells(sources, targets, 10)},
          {"sources", waypoints(sources, "distance")},
          {"destinations", waypoints(targets, "distance")}};
}

Reply verbose_valhalla_reply(const Order& sources, const Order& targets) {
  Reply reply{{"units", "kilometers"}};
  for (std::size_t row = 0; row < sources.size(); ++row) {
    Reply& cells = reply["sources_to_targets"].emplace_back();
    for (std::size_t column = 0; column < targets.size(); ++column) {
      const double metres = road_metres[sources[row]][targets[column]];
      cells.push_back({{"from_index", row}, {"to_index", column}, {"time", metres / 10}, {"distance", metres / 1000}});
    }
  }
  for (const int place : sources) reply["sources"].push_back({{"lat", town[place][0]}, {"lon", town[place][1]}});
  for (const int place : targets) reply["targets"].push_back({{"lat", town[place][0]}, {"lon", town[place][1]}});
  return reply;
}

struct Town : Scratch {
  Town() {
    std::string stops = "id,lat,lon\n";
    for (const int stop : as_listed)
      stops += fmt::format("{},{},{}\n", stop == 0 ? "depot" : fmt::format("s{}", stop), town[stop][0], town[stop][1]);
    write("stops.csv", stops);
    write("vehicles.csv", "id\nvan\n");
  }

  Run solve(int code, const Reply& reply) const {
    write("reply.json", reply.dump());
    return run_program(code, {"solve", "fleet", path(), "--moves", "200", "--quiet"});
  }
  /// Returns the warnings.
  std::string best_tour_on(const Reply& reply) const {
    const Run run = solve(0, reply);
    CHECK_THAT(run.out, ContainsSubstring("Objective 5.4\n"));
    return run.err;
  }
};

TEST_CASE("a reply's sources and destinations are each matched to the stops") {
  const Order sources = GENERATE(Order{0, 1, 2, 3}, Order{3, 2, 1, 0}, Order{1, 2, 3, 0});
  const Order targets = GENERATE(Order{0, 1, 2, 3}, Order{2, 0, 3, 1});
  CHECK(Town().best_tour_on(osrm_reply(sources, targets)).empty());
  CHECK(Town().best_tour_on(verbose_valhalla_reply(sources, targets)).empty());
}

TEST_CASE("a reply may have more places than there are stops, but must not lack one") {
  const Order all{4, 2, 0, 1, 3};
  CHECK_THAT(Town().best_tour_on(osrm_reply(all, all)), ContainsSubstring("5 places for the 4 rows"));
  CHECK_THAT(Town().solve(2, osrm_reply({0, 1, 3}, {0, 1, 3})).err, ContainsSubstring("none is that of 's2'"));
  CHECK_THAT(Town().solve(2, osrm_reply({0, 1, 4, 3}, {0, 1, 4, 3})).err, ContainsSubstring("no place at 's2'"));
}

TEST_CASE("stops without coordinates take the order of a reply's sources") {
  const Town folder;
  folder.write("stops.csv", "id\ndepot\ns1\ns2\ns3\n");
  CHECK(folder.best_tour_on(osrm_reply(as_listed, {3, 1, 0, 2})).empty());
}

TEST_CASE("a model without a great circle is matched by its columns lat and lon") {
  const Town folder;
  folder.write("reply.json", osrm_reply({2, 3, 1, 0}, {1, 0, 3, 2}).dump());
  const std::string model = folder.write("model.seq", R"(
    table stops(lat: real, lon: real)
    matrix metres[stops, stops]
    var tour: sequence of stops from stops["depot"] to stops["depot"]
    rule all_stops: partition(tour)
    minimize distance: length(tour, metres))");
  CHECK_THAT(run_program(0, {"solve", model, folder.path(), "--moves", "200"}).out,
             ContainsSubstring("Objective 5400\n"));
}

TEST_CASE("a reply for swapped coordinates is refused, and a stop far from its road is named") {
  Reply reply = osrm_reply();
  for (const char* side : {"sources", "destinations"}) {
    for (Reply& place : reply[side]) std::swap(place["location"][0], place["location"][1]);
  }
  CHECK_THAT(Town().solve(2, reply).err, ContainsSubstring("latitude and longitude are swapped"));
  reply = osrm_reply();
  for (const char* side : {"sources", "destinations"})
    reply[side][3] = {{"location", {11.015, 47.98}}, {"distance", 2224}};
  CHECK_THAT(Town().best_tour_on(reply), ContainsSubstring("no road near 's3'") && ContainsSubstring("2.2 km"));
}

TEST_CASE("a reply's distances are read in its units") {
  const auto [unit, metres] = GENERATE(std::pair("m", 1.0), std::pair("km", 1000.0), std::pair("mi", 1609.344));
  Reply ors{{"distances", road_cells(as_listed, as_listed, metres)},
            {"sources", waypoints(as_listed, "snapped_distance")}};
  ors["destinations"] = ors["sources"];
  ors["metadata"]["query"]["units"] = unit;
  CHECK(Town().best_tour_on(ors).empty());
  ors.erase("metadata");
  CHECK((Town().solve(0, ors).err.find("read as metres") == std::string::npos) == (metres == 1));
  Reply concise{{"sources_to_targets", {{"distances", ors["distances"]}}}, {"units", unit}};
  CHECK(Town().best_tour_on(concise).empty());
  concise["units"] = "leagues";
  CHECK_THAT(Town().solve(2, concise).err, ContainsSubstring("in 'leagues'"));
}

TEST_CASE("a reply that names no places is held against what is possible") {
  const Reply reply{{"sources_to_targets", {{"distances", road_cells(as_listed, {3, 2, 1, 0}, 1000)}}}};
  CHECK_THAT(Town().solve(0, reply).err, ContainsSubstring("to itself is not 0"));
}

TEST_CASE("Valhalla's nulls forbid legs, and its errors are passed on") {
  Reply reply = verbose_valhalla_reply(as_listed, as_listed);
  for (const int from : {0, 1, 3})
    reply["sources_to_targets"][from][2].update({{"time", nullptr}, {"distance", nullptr}});
  CHECK_THAT(Town().solve(1, reply).out, ContainsSubstring("Status: infeasible"));
  reply["sources_to_targets"][1].erase(3);
  CHECK_THAT(Town().solve(2, reply).err, ContainsSubstring("15 cells for 4 sources and 4 targets"));
  CHECK_THAT(Town().solve(2, {{"error_code", 171}, {"error", "No suitable edges"}}).err,
             ContainsSubstring("'171' No suitable edges"));
}

TEST_CASE("a reply's cell a little below zero is zero") {
  Reply reply = osrm_reply();
  reply["distances"][1][2] = -1.6;
  const Run run = Town().solve(0, reply);
  CHECK_THAT(run.out, ContainsSubstring("Objective 4.1\n"));
  CHECK_THAT(run.err, ContainsSubstring("-1.6 metres in row 2, column 3, which is read as 0"));
  reply["distances"][1][2] = -1300;
  CHECK_THAT(Town().solve(2, reply).err, ContainsSubstring("negative"));
}

TEST_CASE("a table beside a reply is read") {
  const Town folder;
  folder.write("vehicles.csv", "id,capacity\nvan,1\n");
  Reply reply = osrm_reply();
  reply["shipments"].push_back({{"pickup", "s1"}, {"drop", "s2"}, {"amount", 9}});
  reply["names"] = {"a", "b"};
  const Run run = folder.solve(1, reply);
  CHECK_THAT(run.out, ContainsSubstring("Status: infeasible"));
  CHECK_THAT(run.err, ContainsSubstring("'names' is neither a table nor a matrix"));
}

TEST_CASE("of two matrices, none wins in silence") {
  const Town folder;
  const std::string square = "0,1,1,1\n1,0,1,1\n1,1,0,1\n1,1,1,0\n";
  SECTION("two replies") {
    folder.write("truck.json", osrm_reply().dump());
    CHECK_THAT(folder.solve(2, osrm_reply()).err, ContainsSubstring("truck.json:1 both give matrix"));
  }
  SECTION("a reply and an array") {
    folder.write("metres.json", road_cells(as_listed, as_listed, 2).dump());
    CHECK_THAT(folder.solve(2, osrm_reply()).err, ContainsSubstring("both give matrix 'metres'"));
  }
  SECTION("a table with every pair") {
    folder.write("metres.csv", square);
    CHECK_THAT(folder.solve(0, osrm_reply()).err, ContainsSubstring("reply.json is ignored"));
  }
  SECTION("a matrix that the model prefers") {
    folder.write("duration.csv", square);
    CHECK_THAT(folder.best_tour_on(osrm_reply()), ContainsSubstring("does not read matrix 'seconds'"));
  }
  SECTION("one reply for each matrix") {
    Reply times = osrm_reply();
    Reply lengths = osrm_reply();
    times.erase("distances");
    lengths.erase("durations");
    folder.write("times.json", times.dump());
    CHECK(folder.best_tour_on(lengths).empty());
  }
}

}  // namespace
}  // namespace seqcp::test
