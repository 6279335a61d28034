#pragma once

#include <array>
#include <string>
#include <vector>

#include "models/formats/routing/ptp_json.hpp"
#include "models/formats/sol_format.hpp"

namespace seqcp::ptp {

constexpr int no_place = -1;

struct Patient {
  /// The outward pickup and drop, then the homeward ones.
  static constexpr int operations = 4;

  int id = 0;
  int category = 0;
  int load = 0;
  int appointment = 0;
  int duration = 0;
  int service = 0;
  bool mandatory = false;
  std::array<int, operations> places{};  // `no_place` for both stops of a trip that is not asked for
  Location where;

  std::string stop_id(int operation) const;
};

struct Vehicle {
  struct Shift {
    int open = 0;
    int close = 0;
  };

  int id = 0;
  int capacity = 0;
  int start = no_place;
  int end = no_place;
  std::vector<int> takes;
  std::vector<Shift> shifts;  // in order of time
  Location where;

  std::string shift_id(std::size_t shift) const;
};

/// A file of CSPLib's problem 82, checked. A solution file serves too, as it has a copy of its instance.
struct Problem {
  explicit Problem(const Source& source);

  /// 0 where either is `no_place`.
  int travel(int from, int to) const { return from == no_place || to == no_place ? 0 : minutes[from][to]; }

  Json json;
  Location where;
  int max_wait = 0;
  bool same_vehicle = false;
  std::vector<std::array<double, 2>> points;  // each place's longitude and latitude
  std::vector<std::vector<int>> minutes;
  std::vector<Vehicle> vehicles;
  std::vector<Patient> patients;
};

/// The JSON solution format of the problem's authors.
SolFormat sol_of(const Source& benchmark);

}  // namespace seqcp::ptp
