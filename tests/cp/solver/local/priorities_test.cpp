// Priorities and huge costs, mostly on cases too large for a proof. Each has a best value that is known by
// construction.

#include <fmt/format.h>

#include <cmath>

#include "propagators/core/random.hpp"
#include "tests/catch.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

const std::string scattered_stops = R"(table stops(x: real, y: real, due: real, rank: int)
table vehicles(depot: stops)
matrix travel[stops, stops] = euclidean(stops.x, stops.y)
var route[v in vehicles]: sequence of stops from v.depot to v.depot
var time[s in stops]: real in 0..inf
rule timing[v in vehicles]: transition_times(route[v], time, 0, travel)
)";

/// The stop of rank n is the nth.
Data scattered_data(int stops, int vehicles, Random& random) {
  std::string rows = "id,x,y,due,rank\ndepot,50,50,100000,0\n";
  for (int stop = 1; stop <= stops; ++stop)
    rows += fmt::format("s{},{},{},{},{}\n", stop, random.below(100), random.below(100), random.below(300), stop);
  std::string fleet = "depot\n";
  for (int vehicle = 0; vehicle < vehicles; ++vehicle) fleet += "depot\n";
  return csv_data({{"stops", rows}, {"vehicles", fleet}});
}

TEST_CASE("a higher priority reaches its best value, whatever the sizes of the costs") {
  const int seed = GENERATE(range(1, 13));
  Random random(seed);
  const auto any_size = [&] { return fmt::format("1e{}", random.between(-2, 12)); };
  const int seats = random.between(20, 70);
  const std::vector<std::string> fleets{"count(used(route[v]) for v in vehicles)",
                                        "sum(1 for v in vehicles where used(route[v]))",
                                        "count(size(route[v]) > 0 for v in vehicles)"};
  std::vector<std::string> lower{"sum(max(0, time[s] - s.due) for s in stops)",
                                 "sum(length(route[v], travel) for v in vehicles)",
                                 "max(length(route[v], travel) for v in vehicles)"};
  random.shuffle(lower);
  std::string model = scattered_stops + fmt::format("rule full[v in vehicles]: size(route[v]) <= {}\n", seats);
  model += fmt::format("minimize missed priority 9: {} * count(not served(s) for s in stops where s.rank > 0)\n",
                       any_size());
  const double fee = std::stod(any_size());
  model += fmt::format("minimize fleet priority 5: {} * {}\n", fee, random.pick(fleets));
  for (int term = random.between(1, 3); term > 0; --term)
    model += fmt::format("minimize lower{0} priority {0}: {1} * {2}\n", term, any_size(), lower[term - 1]);
  CAPTURE(seed, model);

  const Result result = solve_briefly(bound(model, scattered_data(70, 6, random)), 400);
  REQUIRE(result.solved());
  CHECK(result.evaluation.costs[0] == 0);
  CHECK(result.evaluation.costs[1] == Approx(fee * std::ceil(70.0 / seats)));
}

TEST_CASE("of many priorities, each outweighs all below it") {
  constexpr int levels = 40;
  Random random(3);
  std::string model = scattered_stops + "rule full[v in vehicles]: size(route[v]) <= 6\n";
  // The lower its priority, the more a stop's absence costs.
  for (int rank = 1; rank <= levels; ++rank) {
    model +=
        fmt::format("minimize missed{0} priority {1}: {2} * count(not served(s) for s in stops where s.rank == {0})\n",
                    rank, levels + 1 - rank, rank * rank * rank);
  }
  model += "minimize distance: sum(length(route[v], travel) for v in vehicles)";
  const Result result = solve_briefly(bound(model, scattered_data(70, 2, random)), 1500);
  REQUIRE(result.solved());
  for (int level = 0; level < levels; ++level) CHECK((result.evaluation.costs[level] == 0) == (level < 12));
}

TEST_CASE("a lower priority is tuned as well under a higher one as alone") {
  const std::string above = GENERATE("minimize a priority 1: count(not served(s) for s in stops where s.rank > 0)\n",
                                     "minimize a: 1e12 * count(not served(s) for s in stops where s.rank > 0)\n");
  const std::string plain = scattered_stops + R"(rule full[v in vehicles]: size(route[v]) <= 12
minimize distance: sum(length(route[v], travel) for v in vehicles)
)";
  Random random(5);
  const Data data = scattered_data(70, 8, random);
  const Result alone = solve_briefly(bound(plain + "rule served: partition(route)", data), 3000);
  const Result under = solve_briefly(bound(plain + above, data), 3000);
  REQUIRE(under.solved());
  CHECK(under.omissions.empty());
  CHECK(under.evaluation.objective < 1.03 * alone.evaluation.objective);
}

TEST_CASE("huge constants change neither the plan nor the other terms' sum") {
  const std::string plain = scattered_stops + R"(rule served: partition(route)
minimize distance: sum(length(route[v], travel) for v in vehicles)
)";
  Random random(4);
  const Data data = scattered_data(65, 2, random);
  const double distance = solve_briefly(bound(plain, data), 500).evaluation.objective;
  CHECK(solve_briefly(bound(plain + "minimize a: 1e20", data), 500).evaluation.terms[0].value == Approx(distance));
  CHECK(solve_briefly(bound(plain + "minimize a: 1e18\nmaximize b: 1e18", data), 500).evaluation.objective ==
        Approx(distance));
}

TEST_CASE("times are chosen by priority") {
  const std::string model = scattered_stops + R"(rule served: partition(route)
minimize early priority 1: 0.01 * sum(max(0, s.due - time[s]) for s in stops where s.rank > 0)
minimize finish: 1e6 * sum(time[route[v].end] for v in vehicles))";
  Random random(7);
  const Result result = solve_briefly(bound(model, scattered_data(65, 3, random)), 50);
  REQUIRE(result.solved());
  CHECK(result.evaluation.costs[0] == Approx(0).margin(1e-6));
}

TEST_CASE("no stop is left out beside an idle van that could serve it") {
  // Each of the last stops can go only on a van of its own, which a search that draws one idle van would rarely find.
  const std::string only_own_van =
      GENERATE("rule own[s in stops where s.skill > 0]: vehicle(s).skill == s.skill",
               "rule own[v in vehicles, s in route[v]]: s.skill * position(s) <= v.skill and s.skill >= v.skill");
  std::string stops = "id,x,y,skill\ndepot,0,0,0\n";
  std::string vehicles = "depot,skill\ndepot,0\n";
  for (int stop = 1; stop <= 80; ++stop) {
    stops += fmt::format("s{},{},{},{}\n", stop, stop * 37 % 101, stop * stop % 89, stop > 60 ? stop : 0);
    vehicles += fmt::format("depot,{}\n", stop > 60 ? stop : -1);
  }
  const Instance instance = bound(R"(table stops(x: real, y: real, skill: int)
table vehicles(depot: stops, skill: int)
matrix travel[stops, stops] = euclidean(stops.x, stops.y)
var route[v in vehicles]: sequence of stops from v.depot to v.depot
minimize missed priority 1: count(not served(s) for s in stops where visitable(s))
minimize distance: sum(length(route[v], travel) for v in vehicles)
)" + only_own_van,
                                  csv_data({{"stops", stops}, {"vehicles", vehicles}}));
  const Result result = solve_briefly(instance, 5);
  REQUIRE(result.solved());
  CHECK(result.evaluation.costs[0] == 0);
}

const std::string knapsack = R"(table items(size: int, worth: real)
var take[items]: bool
rule room: sum(i.size * take[i] for i in items) <= 10
)";

Result solve_exactly(const Instance& instance) {
  SolveOptions options;
  options.exact = true;
  options.moves = 0;
  return solve(instance, options);
}

TEST_CASE("a proof finds a small saving beside a large cost") {
  const std::string constant = GENERATE("0", "1e9", "-1e10");
  const Data data = csv_data({{"items", "size,worth\n6,3000008\n5,1500004\n5,1500005\n4,0\n"}});
  const Result result = solve_exactly(
      bound(knapsack + fmt::format("minimize loss: {} - sum(i.worth * take[i] for i in items)", constant), data));
  CHECK(result.status == Status::optimal);
  CHECK(result.evaluation.objective == std::stod(constant) - 3000009);
}

TEST_CASE("no plan is called optimal where rounding could hide a better one") {
  const Data data = csv_data({{"items", "size,worth\n6,8\n5,4\n5,5\n"}});
  const Result result =
      solve_exactly(bound(knapsack + "minimize loss: 1e18 - sum(i.worth * take[i] for i in items)", data));
  CHECK(result.status == Status::feasible);
}

TEST_CASE("infinite costs that cancel leave a model feasible") {
  const std::string ring = R"(table stops(x: real)
matrix travel[a in stops, b in stops] = if a.x + b.x == 3 then inf else 1
matrix toll[a in stops, b in stops] = if a.x + b.x == 3 then inf else 2
var tour: sequence of stops
rule served: partition(tour)
)";
  const Data data = csv_data({{"stops", "x\n1\n2\n"}});
  const Result within = solve_exactly(bound(ring + "minimize net: length(tour, travel) - length(tour, toll)", data));
  CHECK(within.status == Status::optimal);
  CHECK(within.evaluation.objective == 0);

  const Result between =
      solve_exactly(bound(ring + "minimize cost: length(tour, travel)\nmaximize income: length(tour, toll)", data));
  CHECK(between.status == Status::unknown);
}

TEST_CASE("progress shows each priority and what is left out, and never gets worse") {
  Random random(2);
  const Instance instance = bound(scattered_stops + R"(rule short[v in vehicles]: length(route[v], travel) <= 250
maximize visited priority 2: count(served(s) for s in stops where s.rank > 0)
minimize distance: sum(length(route[v], travel) for v in vehicles))",
                                  scattered_data(70, 2, random));
  std::vector<Progress> seen;
  SolveOptions options;
  options.moves = 3000;
  options.on_progress = [&](const Progress& progress) { seen.push_back(progress); };
  const Result result = solve(instance, options);
  REQUIRE(seen.size() > 1);
  const auto rank = [](const Progress& progress) {
    return std::pair(-progress.priorities[0].value, progress.objective);
  };
  for (std::size_t step = 0; step < seen.size(); ++step) {
    REQUIRE(seen[step].priorities.size() == 2);
    CHECK(seen[step].left_out == 70 - seen[step].priorities[0].value);
    if (step > 0) CHECK(rank(seen[step]) <= rank(seen[step - 1]));
  }
  CHECK(seen.back().priorities == priority_values(result.evaluation));
  CHECK(seen.back().priorities[0] == PriorityValue{2, -result.evaluation.costs[0], true});
}

}  // namespace
}  // namespace seqcp::test
