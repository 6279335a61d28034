#pragma once

#include <optional>
#include <vector>

// The stacker crane and preemptive pickup and delivery, written from their statements and not from the model files.
namespace seqcp::test::crane {

struct Request {
  int origin = 0;
  int destination = 0;
  int volume = 1;
};

/// Sites and requests count from 0. Site 0 is the depot.
struct Problem {
  std::vector<std::vector<int>> distance;
  std::vector<Request> requests;
  int capacity = 1;
  bool preemptive = true;
  bool repeat_arcs = true;
};

struct Leg {
  int from = 0;
  int to = 0;
  std::vector<int> loads;
};

using Tour = std::vector<Leg>;

bool is_crane_tour(const Problem& problem, const Tour& tour);
bool is_delivery_tour(const Problem& problem, const Tour& tour);
int cost(const Problem& problem, const Tour& tour);

/// A shortest path over the states of the world: where the vehicle and each load are. Nothing if there is no tour.
/// It takes up to 7 requests and 8 sites, or 6 sites if arcs may not repeat.
std::optional<int> least_cost(const Problem& problem);

}  // namespace seqcp::test::crane
