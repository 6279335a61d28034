#include "models/formats/routing/ptp_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace seqcp::ptp {
namespace {

std::vector<std::array<double, 2>> read_points(const Object& root) {
  std::vector<std::array<double, 2>> points;
  for (const Object& place : root.objects("places", "a place")) {
    if (place.integer("id") != std::ssize(points)) {
      place.fail(fmt::format("a place's id must be its position, {}", points.size()));
    }
    points.push_back({place.number("long"), place.number("lat")});
  }
  return points;
}

std::vector<std::vector<int>> read_minutes(const JsonFile& file, const Object& root, std::size_t places) {
  const Json& rows = root.array("distMatrix");
  if (rows.size() != places) {
    throw Error(file.place(rows),
                fmt::format("'distMatrix' has {} rows, but there are {} places", rows.size(), places));
  }
  std::vector<std::vector<int>> minutes;
  for (const Json& row : rows) {
    const auto refuse = [&] {
      throw Error(file.place(row.is_array() ? row : rows),
                  fmt::format("each row of 'distMatrix' must be {} integers from 0", places));
    };
    if (!row.is_array() || row.size() != places) refuse();
    std::vector<int>& cells = minutes.emplace_back();
    for (const Json& cell : row) {
      const std::optional<int> value = as_integer(cell);
      if (!value) refuse();
      cells.push_back(*value);
    }
  }
  return minutes;
}

int read_place(const Object& object, const std::string& key, int places, int least = no_place) {
  const int place = object.integer(key, least);
  if (place >= places) object.fail(fmt::format("'{}' is {}, but the places are 0 to {}", key, place, places - 1));
  return place;
}

Vehicle::Shift read_shift(const Object& vehicle, const Json& window) {
  const std::string text = binding::scalar_text(window).value_or("");
  const std::size_t colon = text.find(':');
  const std::optional<int> open = parse_clock(text.substr(0, colon));
  const std::optional<int> close = colon == std::string::npos ? std::nullopt : parse_clock(text.substr(colon + 1));
  if (!open || !close) {
    vehicle.fail(fmt::format(R"('availability' must hold windows such as "07h00:20h00", not {})", window.dump()));
  }
  return {*open, *close};
}

Vehicle read_vehicle(const Object& object, int places) {
  Vehicle vehicle{.id = object.integer("id"),
                  .capacity = object.integer("capacity"),
                  .start = read_place(object, "start", places),
                  .end = read_place(object, "end", places),
                  .takes = object.integers("canTake"),
                  .shifts = {},
                  .where = object.place()};
  for (const Json& window : object.array("availability")) vehicle.shifts.push_back(read_shift(object, window));
  std::ranges::sort(vehicle.shifts, {}, &Vehicle::Shift::open);
  return vehicle;
}

Patient read_patient(const Object& object, int places) {
  const int start = read_place(object, "start", places);
  const int centre = read_place(object, "destination", places, 0);
  const int end = read_place(object, "end", places);
  return {.id = object.integer("id"),
          .category = object.integer("category"),
          .load = object.integer("load"),
          .appointment = object.clock("rdvTime"),
          .duration = object.clock("rdvDuration"),
          .service = object.clock("srvDuration"),
          .mandatory = object.flag("mandatory"),
          .places = {start, start == no_place ? no_place : centre, end == no_place ? no_place : centre, end},
          .where = object.place()};
}

template <class Rows>
void require_distinct_ids(const Rows& rows) {
  std::set<int> ids;
  for (const auto& row : rows) {
    if (!ids.insert(row.id).second) throw Error(row.where, fmt::format("the id {} is given twice", row.id));
  }
}

}  // namespace

std::string Patient::stop_id(int operation) const { return fmt::format("{}-{}", id, operation); }

std::string Vehicle::shift_id(std::size_t shift) const { return fmt::format("{}-{}", id, shift + 1); }

Problem::Problem(const Source& source) {
  const JsonFile file(source);
  const Object root(file, instance_in(file.root()), "the instance");
  json = root.json();
  where = root.place();
  max_wait = root.clock("maxWaitTime");
  // The files have the first spelling, and CSPLib's text the second.
  same_vehicle = root.flag("sameVehicleBackward") || root.flag("sameVehicleBackWard");
  points = read_points(root);
  minutes = read_minutes(file, root, points.size());
  const int places = static_cast<int>(points.size());
  for (const Object& object : root.objects("vehicles", "a vehicle")) vehicles.push_back(read_vehicle(object, places));
  for (const Object& object : root.objects("patients", "a patient")) patients.push_back(read_patient(object, places));
  require_distinct_ids(vehicles);
  require_distinct_ids(patients);
}

}  // namespace seqcp::ptp
