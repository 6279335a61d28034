#include "tests/models/routing/ptp_statement.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <random>
#include <stdexcept>

namespace seqcp::test::tours {
namespace {

using Patient = Transport::Patient;
using Step = Transport::Step;
using Vehicle = Transport::Vehicle;

constexpr int first_patient = 100;
constexpr int first_vehicle = 200;

std::string clock_of(int minutes) { return fmt::format("{:02}h{:02}", minutes / 60, minutes % 60); }

int travel(const Transport& problem, int from, int to) { return from < 0 || to < 0 ? 0 : problem.minutes[from][to]; }

int earliest(const Transport& problem, const Patient& patient, int operation) {
  if (operation == 0) return patient.appointment - problem.max_wait;
  return operation == 2 ? patient.appointment + patient.duration : 0;
}

/// A vehicle part of the way along its path. A trip is a bit of a mask.
struct Progress {
  int place = -1;
  int free = 0;
  int load = 0;
  int shift = 0;
  unsigned aboard = 0;
  unsigned done = 0;

  /// Nothing if the step, in that shift, breaks a rule.
  std::optional<Progress> after(const Transport& problem, const Vehicle& vehicle, const Step& step, int in) const {
    const Patient& patient = problem.patients[step.patient];
    const unsigned trip = 1U << (2 * step.patient + step.operation / 2);
    const bool pickup = step.operation % 2 == 0;
    if (!patient.has(step.operation) || !vehicle.takes.contains(patient.category)) return std::nullopt;
    if (pickup ? ((aboard | done) & trip) != 0 : (aboard & trip) == 0) return std::nullopt;
    if (in != shift && aboard != 0) return std::nullopt;

    const int here = patient.place(step.operation);
    const int finish = step.time + patient.service;
    const int last_return = patient.appointment + patient.duration + problem.max_wait;
    const Progress next{here, finish, load + (pickup ? patient.load : -patient.load), in, aboard ^ trip, done | trip};
    const bool holds = step.time >= earliest(problem, patient, step.operation) &&
                       (step.operation != 1 || finish <= patient.appointment) &&
                       (step.operation != 3 || (problem.strict ? finish : step.time) <= last_return) &&
                       step.time >= free + travel(problem, place, here) &&
                       step.time >= vehicle.shifts[in][0] + travel(problem, vehicle.start, here) &&
                       finish + travel(problem, here, vehicle.end) <= vehicle.shifts[in][1] &&
                       next.load <= vehicle.capacity;
    return holds ? std::optional(next) : std::nullopt;
  }
};

/// The trips of a path that holds.
std::optional<unsigned> trips_of(const Transport& problem, const Vehicle& vehicle, const std::vector<Step>& path,
                                 std::size_t first = 0, const Progress& progress = {}) {
  if (first == path.size()) return progress.aboard == 0 ? std::optional(progress.done) : std::nullopt;
  for (int shift = progress.shift; shift < std::ssize(vehicle.shifts); ++shift) {
    const auto next = progress.after(problem, vehicle, path[first], shift);
    if (const auto trips = next ? trips_of(problem, vehicle, path, first + 1, *next) : std::nullopt) return trips;
  }
  return std::nullopt;
}

/// No rule gains from waiting, so each step is tried at its earliest time only.
void gather_trips(const Transport& problem, const Vehicle& vehicle, const Progress& progress,
                  std::set<unsigned>& sets) {
  if (progress.aboard == 0) sets.insert(progress.done);
  for (int stop = 0; stop < 4 * std::ssize(problem.patients); ++stop) {
    const Patient& patient = problem.patients[stop / 4];
    const int here = patient.place(stop % 4);
    for (int shift = progress.shift; shift < std::ssize(vehicle.shifts); ++shift) {
      const int time =
          std::max({earliest(problem, patient, stop % 4), progress.free + travel(problem, progress.place, here),
                    vehicle.shifts[shift][0] + travel(problem, vehicle.start, here)});
      if (const auto next = progress.after(problem, vehicle, {stop / 4, stop % 4, time}, shift))
        gather_trips(problem, vehicle, *next, sets);
    }
  }
}

/// From each vehicle's trips.
std::optional<int> count_served(const Transport& problem, const std::vector<unsigned>& by_vehicle) {
  int served = 0;
  for (int index = 0; index < std::ssize(problem.patients); ++index) {
    const Patient& patient = problem.patients[index];
    unsigned made = 0;
    int carriers = 0;
    for (const unsigned trips : by_vehicle) {
      const unsigned own = (trips >> (2 * index)) & 3U;
      if ((made & own) != 0) return std::nullopt;
      made |= own;
      carriers += own != 0 ? 1 : 0;
    }
    if (made == 0) continue;
    if (made != (patient.has(0) ? 1U : 0U) + (patient.has(2) ? 2U : 0U)) return std::nullopt;
    if (problem.same_vehicle && carriers > 1) return std::nullopt;
    ++served;
  }
  return served;
}

}  // namespace

Transport Transport::random(int seed) {
  std::mt19937 dice(seed);
  const auto between = [&](int low, int high) { return low + static_cast<int>(dice() % (high - low + 1)); };
  constexpr int places = 5;
  Transport problem;
  problem.max_wait = between(15, 25);
  problem.same_vehicle = between(0, 2) == 0;
  problem.strict = between(0, 1) == 0;
  problem.minutes.assign(places, std::vector<int>(places));
  for (int from = 0; from < places; ++from) {
    for (int to = 0; to < places; ++to) {
      if (from != to) problem.minutes[from][to] = seed % 2 == 0 ? between(5, 10) : between(0, 18);
    }
  }
  for (int vehicle = 0; vehicle < 2; ++vehicle) {
    const int pause = between(470, 510);
    std::vector<std::array<int, 2>> shifts{{between(420, 450), pause}, {pause + between(0, 12), between(540, 600)}};
    if (between(0, 2) == 0) shifts = {{shifts[0][0], shifts[1][1]}};
    problem.vehicles.push_back({between(2, 3), {0, between(0, 1)}, between(-1, 2), between(-1, 2), shifts});
  }
  for (int patient = 0; patient < 4; ++patient) {
    const int kind = between(0, 4);
    problem.patients.push_back({between(0, 3) / 3, between(1, 2), kind == 0 ? -1 : between(2, 4), between(0, 1),
                                kind == 1 ? -1 : between(2, 4), between(460, 500), between(5, 40), between(0, 4)});
  }
  return problem;
}

std::string Transport::file() const {
  std::vector<std::string> places;
  std::vector<std::string> rows;
  for (const std::vector<int>& row : minutes) {
    places.push_back(fmt::format(R"({{"id": {}, "lat": 0, "long": 0, "category": 0}})", places.size()));
    rows.push_back(fmt::format("[{}]", fmt::join(row, ", ")));
  }
  std::vector<std::string> fleet;
  for (const Vehicle& vehicle : vehicles) {
    std::vector<std::string> shifts;
    for (const auto& [open, close] : vehicle.shifts)
      shifts.push_back('"' + clock_of(open) + ':' + clock_of(close) + '"');
    fleet.push_back(
        fmt::format(R"({{"id": {}, "capacity": {}, "canTake": [{}], "start": {}, "end": {}, "availability": [{}]}})",
                    first_vehicle + fleet.size(), vehicle.capacity, fmt::join(vehicle.takes, ", "), vehicle.start,
                    vehicle.end, fmt::join(shifts, ", ")));
  }
  std::vector<std::string> people;
  for (const Patient& patient : patients) {
    people.push_back(
        fmt::format(R"({{"id": {}, "category": {}, "load": {}, "start": {}, "destination": {}, "end": {}, )"
                    R"("rdvTime": "{}", "rdvDuration": "{}", "srvDuration": "{}"}})",
                    first_patient + people.size(), patient.category, patient.load, patient.start, patient.destination,
                    patient.end, clock_of(patient.appointment), clock_of(patient.duration), clock_of(patient.service)));
  }
  return fmt::format(
      "{{\"name\": \"case\", \"maxWaitTime\": \"{}\", \"sameVehicleBackward\": {},\n\"places\": [{}],\n"
      "\"distMatrix\": [{}],\n\"vehicles\": [\n{}],\n\"patients\": [\n{}]}}\n",
      clock_of(max_wait), same_vehicle, fmt::join(places, ", "), fmt::join(rows, ", "), fmt::join(fleet, ",\n"),
      fmt::join(people, ",\n"));
}

std::string Transport::solution_file(const Paths& paths) const {
  std::vector<std::string> lines;
  for (const std::vector<Step>& path : paths) {
    std::vector<std::string> steps;
    for (const Step& step : path) {
      steps.push_back(fmt::format(R"({{"patient": {}, "operation": {}, "place": {}, "time": "{}"}})",
                                  first_patient + step.patient, step.operation,
                                  patients[step.patient].place(step.operation), clock_of(step.time)));
    }
    lines.push_back(
        fmt::format("{{\"vehicle\": {}, \"steps\": [\n{}]}}", first_vehicle + lines.size(), fmt::join(steps, ",\n")));
  }
  return fmt::format("{{\"paths\": [\n{}]}}\n", fmt::join(lines, ",\n"));
}

Transport::Paths Transport::paths_in(const std::string& solution_file) const {
  const auto json = nlohmann::ordered_json::parse(solution_file);
  if (json.at("instance") != nlohmann::ordered_json::parse(file()))
    throw std::runtime_error("not a copy of the instance");
  Paths paths(vehicles.size());
  for (const auto& path : json.at("paths")) {
    for (const auto& step : path.at("steps")) {
      const std::string time = step.at("time");
      const Step own{step.at("patient").get<int>() - first_patient, step.at("operation").get<int>(),
                     60 * std::stoi(time.substr(0, 2)) + std::stoi(time.substr(3))};
      if (step.at("place") != patients.at(own.patient).place(own.operation)) throw std::runtime_error("a wrong place");
      paths.at(path.at("vehicle").get<int>() - first_vehicle).push_back(own);
    }
  }
  return paths;
}

std::optional<int> Transport::served(const Paths& paths) const {
  std::vector<unsigned> by_vehicle;
  for (std::size_t vehicle = 0; vehicle < paths.size(); ++vehicle) {
    const std::optional<unsigned> trips = trips_of(*this, vehicles[vehicle], paths[vehicle]);
    if (!trips) return std::nullopt;
    by_vehicle.push_back(*trips);
  }
  return count_served(*this, by_vehicle);
}

int Transport::most_served() const {
  std::array<std::set<unsigned>, 2> sets;
  for (const int vehicle : {0, 1}) gather_trips(*this, vehicles.at(vehicle), {}, sets[vehicle]);
  int most = 0;
  for (const unsigned first : sets[0]) {
    for (const unsigned second : sets[1]) most = std::max(most, count_served(*this, {first, second}).value_or(0));
  }
  return most;
}

}  // namespace seqcp::test::tours
