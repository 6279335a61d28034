// Routing with two-dimensional loading: a header, the nodes with their weights, then the nodes with their items.

#include <fmt/format.h>

#include "models/formats/benchmark.hpp"
#include "models/formats/packing/rectangles.hpp"
#include "models/formats/routing/routing_file.hpp"
#include "models/formats/sol_format.hpp"

namespace seqcp {
namespace {

bool is_gendreau_file(std::string_view text) {
  const std::vector<WordLine> lines = split_words(text, ":", 2);
  return lines.size() == 2 && lines[0][0].text == "Instance" && lines[1][0].text == "Class";
}

void skip_title(RectangleFile& file, std::string_view title) {
  const Word& first = file.take_any(title)[0];
  if (parse_number(first.text)) file.fail(first, fmt::format("expected a title line such as '{}'", title));
}

DataTable read_vehicles(RectangleFile& file, int count) {
  skip_title(file, "Capacity - height - width of vehicles");
  const WordLine& line = file.take("capacity length width");
  DataTable vehicles = file.empty_table("vehicles", {"depot", "capacity", "length", "width"});
  for (int vehicle = 0; vehicle < count; ++vehicle) {
    file.add_row(vehicles, line[0],
                 {std::string("0"), file.non_negative(line[0], "the capacity"),
                  file.side(line[1], "the floor's length"), file.side(line[2], "the floor's width")});
  }
  return vehicles;
}

DataTable read_stops(RectangleFile& file, int customers) {
  skip_title(file, "Node - x - y - demand");
  DataTable stops = file.empty_table("stops", {"id", "x", "y", "demand"});
  for (int node = 0; node <= customers; ++node) {
    const WordLine& line = file.take("node x y demand");
    expect_node(file, line[0], node);
    const double demand = file.non_negative(line[3], "the demand");
    if (node == 0 && demand != 0) file.fail(line[3], "the depot's demand must be 0");
    file.add_row(stops, line[0], {std::to_string(node), file.number(line[1], "x"), file.number(line[2], "y"), demand});
  }
  return stops;
}

DataTable read_items(RectangleFile& file, int customers) {
  skip_title(file, "Node - number of items - h - w for each item");
  DataTable items = file.empty_table("items", {"id", "stop", "length", "width"});
  for (int node = 0; node <= customers; ++node) {
    const WordLine& line = file.take_any("node items length width ...");
    expect_node(file, line[0], node);
    if (line.size() == 1) file.fail(line[0], "expected the number of items after the node");
    const std::size_t count = file.count(line[1], "the number of items", 0);
    if (node == 0 && count > 0) file.fail(line[1], "the depot must have no items");
    if (line.size() != 2 + 2 * count) {
      file.fail(line[1], fmt::format("expected {} sizes, but the line has {}", 2 * count, line.size() - 2));
    }
    for (std::size_t item = 1; item <= count; ++item) {
      file.add_row(items, line[2 * item],
                   {fmt::format("{}-{}", node, item), std::to_string(node),
                    file.side(line[2 * item], "an item's length"), file.side(line[2 * item + 1], "an item's width")});
    }
  }
  return items;
}

void read_gendreau_file(const Source& source, const ReadOptions& /*options*/, Data& data) {
  RectangleFile file(source);
  skip_title(file, "Instance:");
  skip_title(file, "Class:");
  const int customers = file.count(file.take_commented("customers")[0], "the number of customers");
  const int fleet = file.count(file.take_commented("vehicles")[0], "the number of vehicles");
  const Word& total = file.take_commented("items")[0];
  DataTable vehicles = read_vehicles(file, fleet);
  DataTable stops = read_stops(file, customers);
  DataTable items = read_items(file, customers);
  file.expect_end();
  if (file.integer(total, "the number of items") != std::ssize(items.rows)) {
    file.fail(total, fmt::format("the header has {} items, but the customers have {}", total.text, items.rows.size()));
  }
  data.tables.push_back(std::move(stops));
  data.tables.push_back(std::move(vehicles));
  data.tables.push_back(std::move(items));
  data.distances = Distances::exact;
}

}  // namespace

BenchmarkFormat gendreau_format() { return {"Gendreau", is_gendreau_file, read_gendreau_file, &route_sol}; }

}  // namespace seqcp
