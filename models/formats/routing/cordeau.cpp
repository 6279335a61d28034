// Cordeau's dial-a-ride files. After the header come the depot, n pickups, their n drops and perhaps an end depot.

#include <fmt/format.h>

#include <algorithm>

#include "models/formats/benchmark.hpp"
#include "models/formats/routing/routing_file.hpp"
#include "models/formats/sol_format.hpp"

namespace seqcp {
namespace {

bool is_cordeau_file(std::string_view text) {
  const auto lines = split_words(text, "", 2);
  if (lines.empty()) return false;
  const auto numbers =
      std::count_if(lines[0].begin(), lines[0].end(), [](const Word& w) { return parse_number(w.text).has_value(); });
  const bool has_header = lines[0].size() == 5 && numbers == 5;
  const bool has_depot = lines.size() == 2 && lines[1].size() == 7 && lines[1][0].text == "0";
  return has_header || (has_depot && numbers >= 3);
}

class CordeauReader {
 public:
  explicit CordeauReader(const Source& source) : file_(source) {}

  void read(Data& data) {
    file_.expect_fields(header(), "vehicles size max_duration capacity max_ride");
    data.tables.push_back(read_stops());
    check_size();
    data.tables.push_back(read_requests());
    data.tables.push_back(read_vehicles());
    data.distances = Distances::exact;
  }

 private:
  const WordLine& header() const { return file_.lines().front(); }
  const WordLine& node(int id) const { return file_.lines()[id + 1]; }
  const Word& load_word(int id) const { return node(id)[4]; }
  int load(int id) const { return file_.integer(load_word(id), "the load"); }
  int nodes() const { return static_cast<int>(file_.lines().size()) - 1; }
  int requests() const { return (nodes() - 1) / 2; }
  int end_depot() const { return nodes() % 2 == 0 ? nodes() - 1 : 0; }

  DataTable empty_table(std::string name, std::vector<std::string> columns) const {
    return {std::move(name), std::move(columns), {}, {}, true, file_.place_of(header()[0])};
  }

  DataTable read_stops() const {
    DataTable stops = empty_table("stops", {"id", "x", "y", "service", "load", "open", "close"});
    for (int id = 0; id < nodes(); ++id) {
      const WordLine& line = node(id);
      file_.expect_fields(line, "id x y service load earliest latest");
      expect_node(file_, line[0], id);
      const auto [open, close] = read_window(file_, line[5], line[6]);
      stops.rows.push_back({std::to_string(id), file_.number(line[1], "x"), file_.number(line[2], "y"),
                            file_.non_negative(line[3], "the service time"), static_cast<double>(load(id)), open,
                            close});
      stops.places.push_back(file_.place_of(line[0]));
    }
    return stops;
  }

  /// Some files count requests in the header, and others stops.
  void check_size() const {
    const int size = file_.integer(header()[1], "the number of requests or stops");
    const bool ends_well = nodes() % 2 == 1 || (nodes() > 0 && load(end_depot()) == 0);
    if (ends_well && (size == requests() || size == 2 * requests())) return;
    file_.fail(file_.lines().back().front(),
               fmt::format("the file ends after {} nodes, which does not fit the {} requests or stops of its header",
                           nodes(), size));
  }

  DataTable read_requests() const {
    DataTable table = empty_table("requests", {"id", "pickup", "drop", "seats", "max_ride"});
    const double max_ride = file_.non_negative(header()[4], "the longest ride");
    for (int pickup = 1; pickup <= requests(); ++pickup) {
      const int drop = pickup + requests();
      const double seats = file_.non_negative(load_word(pickup), "a pickup's load");
      if (load(drop) != -load(pickup)) {
        file_.fail(load_word(drop), fmt::format("node {} drops what node {} picks up, so its load must be {}", drop,
                                                pickup, -load(pickup)));
      }
      table.rows.push_back({std::to_string(pickup), std::to_string(pickup), std::to_string(drop), seats, max_ride});
      table.places.push_back(file_.place_of(node(pickup)[0]));
    }
    return table;
  }

  DataTable read_vehicles() const {
    if (load(0) != 0) file_.fail(load_word(0), "the depot's load must be 0");
    const int count = read_fleet_size(file_, header()[0]);
    const double max_shift = file_.non_negative(header()[2], "the longest duration");
    const double seats = file_.non_negative(header()[3], "the capacity");

    DataTable table = empty_table("vehicles", {"id", "start", "end", "seats", "max_shift"});
    for (int id = 1; id <= count; ++id) {
      table.rows.push_back({std::to_string(id), std::string("0"), std::to_string(end_depot()), seats, max_shift});
      table.places.push_back(file_.place_of(header()[0]));
    }
    return table;
  }

  WordFile file_;
};

}  // namespace

BenchmarkFormat cordeau_format() {
  const auto read = [](const Source& source, const ReadOptions& /*options*/, Data& data) {
    CordeauReader(source).read(data);
  };
  return {"Cordeau", is_cordeau_file, read, &route_sol};
}

}  // namespace seqcp
