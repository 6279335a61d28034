#pragma once

#include <array>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace seqcp::test::tours {

/// The patient transportation problem as its statement has it. It shares no code with the model or its readers.
struct Transport {
  struct Patient {
    int category = 0;
    int load = 1;
    int start = -1;
    int destination = 0;
    int end = -1;
    int appointment = 0;
    int duration = 0;
    int service = 0;

    bool has(int operation) const { return (operation < 2 ? start : end) != -1; }
    int place(int operation) const { return std::array{start, destination, destination, end}[operation]; }
  };
  struct Vehicle {
    int capacity = 1;
    std::set<int> takes;
    int start = -1;
    int end = -1;
    std::vector<std::array<int, 2>> shifts;
  };
  /// Patients and vehicles are named by their positions; their ids in a file are 100 and 200 higher.
  struct Step {
    int patient = 0;
    int operation = 0;
    int time = 0;
  };
  using Paths = std::vector<std::vector<Step>>;

  int max_wait = 30;
  bool same_vehicle = false;
  bool strict = false;
  std::vector<std::vector<int>> minutes;
  std::vector<Vehicle> vehicles;
  std::vector<Patient> patients;

  /// Two vehicles and four patients. Odd seeds break the triangle inequality.
  static Transport random(int seed);

  std::string file() const;
  std::string solution_file(const Paths& paths) const;
  Paths paths_in(const std::string& solution_file) const;

  /// Nothing if the paths break a rule.
  std::optional<int> served(const Paths& paths) const;
  /// By brute force, for two vehicles.
  int most_served() const;
};

}  // namespace seqcp::test::tours
