#include "cli/export/plan_geojson.hpp"

#include <algorithm>

#include "cli/export/json_writer.hpp"
#include "cli/export/places.hpp"
#include "cli/print/reasons.hpp"
#include "cli/print/schedule.hpp"
#include "cli/print/served_stops.hpp"
#include "cp/model/format_value.hpp"

namespace seqcp::cli {
namespace {

using Position = std::array<double, 2>;  // on the globe, the longitude comes first
using Polyline = std::vector<Position>;

/// A leg goes the short way round, and RFC 7946 asks that no line crosses the antimeridian.
std::vector<Polyline> cut_at_antimeridian(const Polyline& line) {
  std::vector<Polyline> parts{{line.front()}};
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Position& from = line[i - 1];
    const Position& to = line[i];
    if (std::abs(to[0] - from[0]) <= 180) {
      parts.back().push_back(to);
      continue;
    }
    const double edge = from[0] > 0 ? 180 : -180;
    const double span = to[0] + 2 * edge - from[0];
    const double latitude = to[0] == -edge ? to[1] : from[1] + (to[1] - from[1]) * (edge - from[0]) / span;
    if (from != Position{edge, latitude}) parts.back().push_back({edge, latitude});
    parts.push_back({{-edge, latitude}});
    if (to != parts.back().back()) parts.back().push_back(to);
  }
  // A stop on the antimeridian itself can be all that is on its side.
  std::erase_if(parts, [](const Polyline& part) { return part.size() < 2; });
  if (parts.empty()) parts.push_back({line.front(), line.front()});
  return parts;
}

class FamilyFeatures {
 public:
  FamilyFeatures(const Instance& instance, const Result& result, int family, const Coordinates& places, JsonWriter& out)
      : instance_(instance),
        result_(result),
        family_(family),
        table_(instance.program->families[family].table),
        stops_(instance.tables[table_]),
        places_(places),
        columns_(schedule_columns(instance, *result.plan, result.evaluation, family)),
        out_(out) {}

  void write() {
    const std::vector<int> stop_counts = served_stop_counts(instance_, *result_.plan, family_);
    for (int route = 0; route < instance_.families[family_].routes(); ++route) write_route(route, stop_counts[route]);
    for (const Omission& omission : result_.omissions) {
      if (omission.family != family_) continue;
      for (const int visit : omission.visits) {
        begin_point(visit, stops_.row_of(visit) == visit ? "" : stops_.visits[visit].name, false);
        out_.key("reasons").value(reason_lines(instance_, omission));
        end_feature();
      }
    }
  }

 private:
  void write_route(int route, int stop_count) {
    const std::vector<int> visits = served_visits(instance_, *result_.plan, family_, route);
    const std::string label = route_label(instance_, family_, route);
    Polyline line;
    for (std::size_t position = 0; position < visits.size(); ++position) {
      const int visit = visits[position];
      if (stops_.row_of(visit) == no_row) continue;
      begin_point(visit, visit_role(stops_, visits, position), true);
      property("route").text(label);
      property("position").value(position);
      for (const auto& [name, type, values] : columns_) {
        out_.key(std::ranges::count(taken_, name) > 0 ? name + "#2" : name);
        const bool is_clock = type.clock && instance_.calendar.clock;
        out_.value(is_clock ? Json(format_value(instance_, type, values[visit]))
                            : value_json(instance_, type, values[visit]));
      }
      end_feature();
      line.push_back(position_of(visit));
    }
    if (line.size() < 2) return;
    begin_line(places_.on_globe ? cut_at_antimeridian(line) : std::vector<Polyline>{line});
    out_.key("route").text(label).key("stops").value(stop_count);
    end_feature();
  }

  Position position_of(int visit) const {
    const auto [first, second] = places_.points[stops_.row_of(visit)];
    return places_.on_globe ? Position{second, first} : Position{first, second};
  }
  void write_position(const Position& position) {
    out_.begin_array().value(position[0]).value(position[1]).end_array();
  }

  void begin_point(int visit, const std::string& role, bool served) {
    begin_geometry("Point");
    write_position(position_of(visit));
    begin_properties();
    property("id").text(stops_.ids[stops_.row_of(visit)]);
    property("served").value(served);
    if (const std::string name = row_title(instance_, table_, visit); !name.empty()) property("name").text(name);
    if (!role.empty()) property("visit").text(role);
  }

  void begin_line(const std::vector<Polyline>& parts) {
    begin_geometry(parts.size() > 1 ? "MultiLineString" : "LineString");
    if (parts.size() > 1) out_.begin_array();
    for (const Polyline& part : parts) {
      out_.begin_array();
      for (const Position& position : part) write_position(position);
      out_.end_array();
    }
    if (parts.size() > 1) out_.end_array();
    begin_properties();
  }

  void begin_geometry(std::string_view type) {
    out_.begin_object().key("type").text("Feature").key("geometry");
    out_.begin_object().key("type").text(type).key("coordinates");
  }
  void begin_properties() {
    out_.end_object().key("properties").begin_object();
    taken_.clear();
  }
  JsonWriter& property(std::string_view name) { return out_.key(taken_.emplace_back(name)); }
  void end_feature() { out_.end_object().end_object(); }

  const Instance& instance_;
  const Result& result_;
  int family_;
  int table_;
  const Table& stops_;
  const Coordinates& places_;
  std::vector<ScheduleColumn> columns_;
  JsonWriter& out_;
  std::vector<std::string_view> taken_;  // the properties so far, which a model's own names may repeat
};

}  // namespace

void require_places(const Instance& instance) {
  for (const FamilyDeclaration& family : instance.program->families) {
    if (places_of(instance, family.table)) return;
  }
  throw Error("a .geojson file needs routes whose stops all have coordinates; use .csv or .json");
}

std::string plan_geojson(const Instance& instance, const Result& result) {
  JsonWriter out(JsonWriter::Style::one_line);
  out.begin_object().key("type").text("FeatureCollection").key("features").begin_array();
  for (int family = 0; family < std::ssize(instance.families); ++family) {
    if (const auto places = places_of(instance, instance.program->families[family].table))
      FamilyFeatures(instance, result, family, *places, out).write();
  }
  out.end_array().end_object();
  return std::move(out).finish() + '\n';
}

}  // namespace seqcp::cli
