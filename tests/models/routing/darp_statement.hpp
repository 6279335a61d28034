#pragma once

#include <cstdint>
#include <optional>
#include <vector>

/// The dial-a-ride problems as their statements give them, on a line. Nothing here reads a model or calls the engine.
namespace seqcp::test::darp {

struct Place {
  int x = 0;
  int service = 0;
  int open = 0;
  int close = 40;
};

struct Request {
  Place pickup = {};
  Place drop = {};
  int seats = 1;
  int max_ride = 40;
  int fare = 0;
};

struct Vehicle {
  Place start = {};
  Place end = {};
  int seats = 2;
  int max_shift = 40;
};

struct Hub {
  Place place = {};
  int max_wait = 40;
};

struct Weights {
  int duration = 0;
  int ride = 0;
  int wait = 0;
};

struct Problem {
  std::vector<Request> requests = {};
  std::vector<Vehicle> vehicles = {};
  std::vector<Hub> hubs = {};
  std::optional<Weights> weights = {};  // without them, the cost is the distance
  std::optional<int> capital = {};      // without it, there is no account
  int uphill_toll = 0;                  // a leg costs its length, and this much more if x grows
};

enum class Action : std::uint8_t { depart, pick_up, set_down, collect, drop, arrive };

struct Stop {
  Action action = Action::depart;
  Place place = {};
  int request = -1;
  int hub = -1;
  double time = 0;
};

/// From departure to arrival. An unused vehicle's is empty.
using Tour = std::vector<Stop>;
using Tours = std::vector<Tour>;

double expense(const Problem& problem, const Place& from, const Place& to);
bool holds(const Problem& problem, const Tours& tours);
double cost(const Problem& problem, const Tours& tours);
/// Tries all tours with all whole times. Whole data has a whole optimum, as times are bound only by differences.
std::optional<double> least_cost(const Problem& problem);

}  // namespace seqcp::test::darp
