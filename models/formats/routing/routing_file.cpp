#include "models/formats/routing/routing_file.hpp"

#include <fmt/format.h>

namespace seqcp {

int read_fleet_size(const WordFile& file, const Word& word) {
  constexpr int most_vehicles = 100'000;
  const int count = file.integer(word, "the number of vehicles");
  if (count < 1 || count > most_vehicles) {
    file.fail(word, fmt::format("the number of vehicles must be from 1 to {}", most_vehicles));
  }
  return count;
}

void expect_node(const WordFile& file, const Word& word, int node) {
  if (file.integer(word, "the node's id") == node) return;
  file.fail(word, fmt::format("expected node {}, but found node {}", node, word.text));
}

std::pair<double, double> read_window(const WordFile& file, const Word& open, const Word& close) {
  const double earliest = file.number(open, "the earliest time");
  const double latest = file.number(close, "the latest time");
  if (latest < earliest) file.fail(close, fmt::format("the window closes at {} but opens at {}", latest, earliest));
  return {earliest, latest};
}

DataTable equal_vehicles(int count, const std::string& depot, double capacity, const Location& where) {
  DataTable vehicles{"vehicles", {"id", "depot", "capacity"}, {}, {}, true, where};
  for (int id = 1; id <= count; ++id) vehicles.rows.push_back({std::to_string(id), depot, capacity});
  vehicles.places.assign(count, where);
  return vehicles;
}

}  // namespace seqcp
