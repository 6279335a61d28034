// Patient transportation files as tables. Each operation of a patient is a stop of its own, and so is each depot.

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "models/formats/benchmark.hpp"
#include "models/formats/routing/ptp_problem.hpp"

namespace seqcp {
namespace ptp {
namespace {

/// Plain JSON tables may use any of the format's names, but have no single value at their top.
bool is_ptp_file(std::string_view text) {
  const auto mentions = [&](std::string_view key) { return text.find(key) != std::string_view::npos; };
  if (!opens_an_object(text) || !(mentions("\"maxWaitTime\"") || mentions("\"sameVehicleBackward\""))) return false;
  try {
    const JsonFile file({"", std::string(text)});
    const Json& root = instance_in(file.root());
    const auto has_value = [&](const char* key) { return root.contains(key) && root.at(key).is_primitive(); };
    return has_value("maxWaitTime") || has_value("sameVehicleBackward");
  } catch (const Error&) {
    return true;  // `read` reports it under the file's name
  }
}

/// The shortest break for which a vehicle with these depots gains no time by going through its depots during the break.
/// Infinite if a detour through a stop is quicker than the direct way from or to a depot.
double break_needed(const Problem& problem, int start, int end, const std::set<std::pair<int, int>>& stops) {
  const auto way = [&](int from, int to) -> double { return problem.travel(from, to); };
  double needed = 0;
  for (const auto& [via, service] : stops) {
    for (const auto& stop : stops) {
      const int place = stop.first;
      if (way(start, via) + service + way(via, place) < way(start, place) ||
          way(place, via) + service + way(via, end) < way(place, end)) {
        return std::numeric_limits<double>::infinity();
      }
      needed = std::max(needed, way(via, place) - way(via, end) - way(start, place));
    }
  }
  return needed;
}

class Tables {
 public:
  explicit Tables(std::shared_ptr<const Problem> problem) : problem_(std::move(problem)) {
    for (const Patient& patient : problem_->patients) add_patient(patient);
    for (const Vehicle& vehicle : problem_->vehicles) add_vehicle(vehicle);
  }

  void move_into(Data& data) {
    const int size = static_cast<int>(place_of_stop_.size());
    const auto travel = [problem = problem_, places = place_of_stop_](int from, int to) -> double {
      return problem->travel(places[from], places[to]);
    };
    data.matrices.push_back({"travel", size, size, travel, problem_->where});
    for (DataTable* table : {&stops_, &patients_, &trips_, &vehicles_, &shifts_}) {
      data.tables.push_back(std::move(*table));
    }
  }

 private:
  static Cell number(int value) { return static_cast<double>(value); }
  static Cell flag(bool value) { return std::string(value ? "true" : "false"); }

  DataTable empty_table(std::string name, std::vector<std::string> columns) const {
    return {std::move(name), std::move(columns), {}, {}, true, problem_->where};
  }

  static void add_row(DataTable& table, const Location& where, std::vector<Cell> cells) {
    table.rows.push_back(std::move(cells));
    table.places.push_back(where);
  }

  void add_stop(const std::string& id, int place, int service, const Location& where) {
    const auto [x, y] = problem_->points[place];
    add_row(stops_, where, {id, x, y, number(service), number(place)});
    place_of_stop_.push_back(place);
  }

  void add_patient(const Patient& patient) {
    const std::string id = std::to_string(patient.id);
    add_row(
        patients_, patient.where,
        {id, number(patient.load), number(patient.category), flag(problem_->same_vehicle), flag(patient.mandatory)});
    for (const bool homeward : {false, true}) {
      const int pickup = homeward ? 2 : 0;
      if (patient.places[pickup] == no_place) continue;
      for (const int operation : {pickup, pickup + 1}) {
        add_stop(patient.stop_id(operation), patient.places[operation], patient.service, patient.where);
        services_.emplace(patient.places[operation], patient.service);
      }
      const int ready = homeward ? patient.appointment + patient.duration : patient.appointment - problem_->max_wait;
      add_row(trips_, patient.where,
              {id + (homeward ? "-home" : "-out"), id, patient.stop_id(pickup), patient.stop_id(pickup + 1),
               number(ready), number(ready + problem_->max_wait), flag(homeward)});
    }
  }

  Cell depot(int place, const Location& where) {
    if (place == no_place) return {};
    std::string id = fmt::format("depot-{}", place);
    if (depots_.insert(place).second) add_stop(id, place, 0, where);
    return id;
  }

  /// The problem forbids gaining time by a detour. The rules for that are slow, so they apply only to vehicles that
  /// could.
  bool has_shortcut(const Vehicle& vehicle) {
    const auto [needed, is_new] = breaks_needed_.try_emplace({vehicle.start, vehicle.end});
    if (is_new) needed->second = break_needed(*problem_, vehicle.start, vehicle.end, services_);
    double shortest = std::numeric_limits<double>::max();
    for (std::size_t shift = 1; shift < vehicle.shifts.size(); ++shift) {
      shortest = std::min<double>(shortest, vehicle.shifts[shift].open - vehicle.shifts[shift - 1].close);
    }
    return shortest < needed->second;
  }

  void add_vehicle(const Vehicle& vehicle) {
    const std::string id = std::to_string(vehicle.id);
    std::vector<std::string> takes;
    for (const int category : vehicle.takes) takes.push_back(std::to_string(category));
    add_row(vehicles_, vehicle.where,
            {id, depot(vehicle.start, vehicle.where), depot(vehicle.end, vehicle.where), number(vehicle.capacity),
             takes, flag(has_shortcut(vehicle))});
    for (std::size_t shift = 0; shift < vehicle.shifts.size(); ++shift) {
      add_row(shifts_, vehicle.where,
              {vehicle.shift_id(shift), id, number(vehicle.shifts[shift].open), number(vehicle.shifts[shift].close)});
    }
  }

  std::shared_ptr<const Problem> problem_;
  DataTable stops_ = empty_table("stops", {"id", "x", "y", "service", "place"});
  DataTable patients_ = empty_table("patients", {"id", "seats", "category", "same_vehicle", "mandatory"});
  DataTable trips_ = empty_table("trips", {"id", "patient", "pickup", "drop", "ready", "due", "homeward"});
  DataTable vehicles_ = empty_table("vehicles", {"id", "start", "end", "seats", "takes", "direct"});
  DataTable shifts_ = empty_table("shifts", {"id", "vehicle", "open", "close"});
  std::vector<int> place_of_stop_;
  std::set<int> depots_;
  std::set<std::pair<int, int>> services_;               // the place and the service time of each patient's stop
  std::map<std::pair<int, int>, double> breaks_needed_;  // by start and end depot
};

void read_ptp_file(const Source& source, const ReadOptions& /*options*/, Data& data) {
  Tables(std::make_shared<const Problem>(source)).move_into(data);
}

}  // namespace
}  // namespace ptp

BenchmarkFormat ptp_format() { return {"PTP", ptp::is_ptp_file, ptp::read_ptp_file, nullptr, false, ptp::sol_of}; }

}  // namespace seqcp
