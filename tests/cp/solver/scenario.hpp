#pragma once

#include <string>
#include <vector>

#include "cp/data/plans/plan_json.hpp"
#include "cp/solver/solve.hpp"
#include "models/load.hpp"
#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {

/// Two requests along a road: A from 1 to 2, and B from 3 to 4. Stop n lies 10 n from the depot.
inline Data road_data(int vehicles = 1) {
  std::string fleet = "start,end,seats\n";
  for (int vehicle = 0; vehicle < vehicles; ++vehicle) fleet += "0,0,2\n";
  return csv_data({{"stops", "id,x,y\n0,0,0\n1,10,0\n2,20,0\n3,30,0\n4,40,0\n"},
                   {"requests", "id,pickup,drop\nA,1,2\nB,3,4\n"},
                   {"vehicles", fleet}});
}

inline Instance darp_with(const std::string& statements, const Data& data = road_data()) {
  Model model = load_model("darp");
  model.add(statements);
  return instantiate(model.check(), data);
}

inline Plan plan_with_routes(const Instance& instance, std::vector<std::vector<int>> routes) {
  Plan plan = instance.empty_plan();
  plan.routes[0] = std::move(routes);
  return plan;
}

inline Result solve_briefly(const Instance& instance, std::int64_t moves = 2000) {
  SolveOptions options;
  options.moves = moves;
  return solve(instance, options);
}

}  // namespace seqcp::test
