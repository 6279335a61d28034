#include "tests/models/routing/vrp_statement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace seqcp::test::vrp {
namespace {

double distance(const Problem& problem, int from, int to) {
  const Node& a = problem.nodes[from];
  const Node& b = problem.nodes[to];
  const double straight = std::hypot(a.x - b.x, a.y - b.y);
  return problem.rounded ? std::round(straight) : straight;
}

std::optional<double> route_distance(const Problem& problem, const std::vector<int>& route) {
  constexpr double slack = 1e-6;
  double driven = 0;
  double serving = 0;
  double clock = problem.nodes[0].open;
  int load = 0;
  int last = 0;
  for (auto stop = route.begin(); stop != route.end(); last = *stop++) {
    const Node& node = problem.nodes[*stop];
    driven += distance(problem, last, *stop);
    clock = std::max<double>(node.open, clock + distance(problem, last, *stop));
    load += node.demand;
    if (clock > node.close + slack || load > problem.capacity) return std::nullopt;
    if (node.pickup != 0 && std::find(route.begin(), stop, node.pickup) == stop) return std::nullopt;
    clock += node.service;
    serving += node.service;
  }
  const double home = distance(problem, last, 0);
  if (clock + home > problem.nodes[0].close + slack) return std::nullopt;
  if (driven + home + serving > problem.max_length + slack) return std::nullopt;
  return driven + home;
}

void place_from(int customer, const Problem& problem, Routes& routes, const std::function<void(const Routes&)>& visit) {
  if (customer == std::ssize(problem.nodes)) return visit(routes);
  for (std::vector<int>& route : routes) {
    for (int gap = 0; gap <= std::ssize(route); ++gap) {
      route.insert(route.begin() + gap, customer);
      place_from(customer + 1, problem, routes, visit);
      route.erase(route.begin() + gap);
    }
    if (route.empty()) break;
  }
}

std::string cvrplib_file(const Problem& problem) {
  std::string text = fmt::format("TYPE : CVRP\nDIMENSION : {}\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : {}\n",
                                 problem.nodes.size(), problem.capacity);
  if (problem.kind == Kind::length) {
    text += fmt::format("DISTANCE : {}\nSERVICE_TIME : {}\n", problem.max_length, problem.nodes[1].service);
  }
  std::string points;
  std::string demands;
  int id = 0;
  for (const Node& node : problem.nodes) {
    points += fmt::format("{} {} {}\n", ++id, node.x, node.y);
    demands += fmt::format("{} {}\n", id, node.demand);
  }
  return text + fmt::format("NODE_COORD_SECTION\n{}DEMAND_SECTION\n{}DEPOT_SECTION\n1\n-1\nEOF\n", points, demands);
}

}  // namespace

Problem random_problem(Kind kind, int customers, unsigned seed) {
  std::mt19937 random(seed);
  const auto draw = [&](int low, int high) { return low + static_cast<int>(random() % (high - low + 1)); };
  const bool timed = kind == Kind::windows || kind == Kind::pairs;
  Problem problem{kind, {Node{}}, timed ? draw(2, 3) : customers, draw(9, timed ? 30 : 20)};
  problem.rounded = seed % 3 == 0;
  if (kind == Kind::length) problem.max_length = draw(30, 55);
  if (kind == Kind::pairs) problem.capacity = draw(9, 12);
  if (timed) problem.nodes[0] = {.open = draw(0, 5), .close = draw(95, 130)};
  const int service = kind == Kind::capacity ? 0 : draw(1, 5);
  for (int id = 1; id <= customers; ++id) {
    Node node{.x = draw(-10, 10), .y = draw(-10, 10), .demand = draw(1, 9), .service = timed ? draw(0, 5) : service};
    if (timed) {
      node.open = draw(0, kind == Kind::pairs ? 45 : 80);
      node.close = node.open + draw(10, 30);
    }
    problem.nodes.push_back(node);
  }
  for (int id = 1; kind == Kind::pairs && id < customers; id += 2) {
    const bool in_order = problem.nodes[id].open <= problem.nodes[id + 1].open;
    const int pickup = in_order ? id : id + 1;
    const int delivery = in_order ? id + 1 : id;
    problem.nodes[pickup].delivery = delivery;
    problem.nodes[delivery].pickup = pickup;
    problem.nodes[delivery].demand = -problem.nodes[pickup].demand;
    problem.nodes[delivery].close += 25;
  }
  return problem;
}

std::string file_of(const Problem& problem) {
  if (problem.kind == Kind::capacity || problem.kind == Kind::length) return cvrplib_file(problem);
  const bool paired = problem.kind == Kind::pairs;
  const std::string fleet = fmt::format("{} {}", problem.vehicles, problem.capacity);
  std::string text = paired ? fleet + " 1\n" : "case\nVEHICLE\nNUMBER CAPACITY\n" + fleet + "\nCUSTOMER\nCUST NO.\n";
  int id = 0;
  for (const Node& node : problem.nodes) {
    text += fmt::format("{} {} {} {} {} {} {}", id++, node.x, node.y, node.demand, node.open, node.close, node.service);
    text += paired ? fmt::format(" {} {}\n", node.pickup, node.delivery) : "\n";
  }
  return text;
}

std::optional<Cost> cost_of(const Problem& problem, const Routes& routes) {
  Cost cost;
  std::vector<int> visits(problem.nodes.size());
  for (const std::vector<int>& route : routes) {
    if (route.empty()) continue;
    const std::optional<double> driven = route_distance(problem, route);
    if (!driven) return std::nullopt;
    for (const int stop : route) ++visits[stop];
    cost = {cost.vehicles + 1, cost.distance + *driven};
  }
  const bool once_each = std::all_of(visits.begin() + 1, visits.end(), [](int count) { return count == 1; });
  return once_each && visits[0] == 0 && cost.vehicles <= problem.vehicles ? std::optional(cost) : std::nullopt;
}

void for_each_plan(const Problem& problem, const std::function<void(const Routes&)>& visit) {
  Routes routes(problem.vehicles);
  place_from(1, problem, routes, visit);
}

std::optional<Cost> least_cost(const Problem& problem, bool vehicles_first) {
  const auto rank = [&](const Cost& cost) { return std::pair(vehicles_first ? cost.vehicles : 0, cost.distance); };
  std::optional<Cost> least;
  for_each_plan(problem, [&](const Routes& routes) {
    const std::optional<Cost> cost = cost_of(problem, routes);
    if (cost && (!least || rank(*cost) < rank(*least))) least = cost;
  });
  return least;
}

}  // namespace seqcp::test::vrp
