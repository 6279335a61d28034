#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "cp/solver/solve.hpp"
#include "models/load.hpp"
#include "tests/cp/data/fixture.hpp"
#include "tests/models/routing/darp_statement.hpp"

namespace seqcp::test::darp {
namespace {

/// Request n goes from pn to dn, vehicle n from sn to en, and hub n is hn.
Data data_of(const Problem& problem) {
  std::vector<std::pair<std::string, Place>> places;
  std::string stops = "id,x,y,service,open,close,hub,max_wait\n";
  const auto add = [&](char kind, std::size_t index, const Place& place, int max_wait = 0) {
    const std::string id = fmt::format("{}{}", kind, index);
    places.emplace_back(id, place);
    stops += fmt::format("{},{},0,{},{},{},{},{}\n", id, place.x, place.service, place.open, place.close, kind == 'h',
                         max_wait);
  };
  std::string requests = "id,pickup,drop,seats,max_ride,fare\n";
  for (std::size_t i = 0; i < problem.requests.size(); ++i) {
    const Request& request = problem.requests[i];
    add('p', i, request.pickup);
    add('d', i, request.drop);
    requests += fmt::format("{0},p{0},d{0},{1},{2},{3}\n", i, request.seats, request.max_ride, request.fare);
  }
  std::string vehicles = "start,end,seats,max_shift\n";
  for (std::size_t i = 0; i < problem.vehicles.size(); ++i) {
    const Vehicle& vehicle = problem.vehicles[i];
    add('s', i, vehicle.start);
    add('e', i, vehicle.end);
    vehicles += fmt::format("s{0},e{0},{1},{2}\n", i, vehicle.seats, vehicle.max_shift);
  }
  for (std::size_t i = 0; i < problem.hubs.size(); ++i) add('h', i, problem.hubs[i].place, problem.hubs[i].max_wait);
  Data data = csv_data({{"stops", stops}, {"requests", requests}, {"vehicles", vehicles}});

  if (problem.uphill_toll != 0) {
    std::string expenses = "from,to,value\n";
    for (const auto& [from, here] : places) {
      for (const auto& [to, there] : places)
        expenses += fmt::format("{},{},{}\n", from, to, expense(problem, here, there));
    }
    read_csv({"expense.csv", expenses}, "expense", data);
  }
  return data;
}

Instance instance_of(const Problem& problem, const std::string& more = "") {
  const char* variant = problem.capital ? "finance" : problem.weights ? "weighted" : "transfers";
  Model model = load_model(fmt::format("{}/models/darp-{}.seq", SEQCP_SOURCE_DIR, variant));
  model.add(more);
  Data data = data_of(problem);
  const auto set = [&](const std::string& name, int value) { data.params[name] = std::to_string(value); };
  if (problem.capital) set("capital", *problem.capital);
  if (problem.weights) {
    set("duration_weight", problem.weights->duration);
    set("ride_weight", problem.weights->ride);
    set("wait_weight", problem.weights->wait);
  }
  return instantiate(model.check(), data);
}

Stop stop_of(const Problem& problem, const Table& stops, int visit) {
  const std::string& id = stops.ids[stops.row_of(visit)];
  const int index = id[1] - '0';
  if (id[0] == 's') return {Action::depart, problem.vehicles[index].start};
  if (id[0] == 'e') return {Action::arrive, problem.vehicles[index].end};
  if (id[0] == 'p') return {Action::pick_up, problem.requests[index].pickup, index};
  if (id[0] == 'd') return {Action::drop, problem.requests[index].drop, index};
  const std::string& name = stops.visits[visit].name;  // "board[1,h0,d1]"
  const int request = name[name.find('[') + 1] - '0';
  return {name.starts_with("board") ? Action::collect : Action::set_down, problem.hubs[index].place, request, index};
}

Tours tours_of(const Problem& problem, const Instance& instance, const Plan& plan) {
  Tours tours(problem.vehicles.size());
  for (std::size_t vehicle = 0; vehicle < tours.size(); ++vehicle) {
    std::vector<int> visits = plan.routes[0][vehicle];
    if (visits.empty()) continue;
    visits.insert(visits.begin(), instance.families[0].starts[vehicle]);
    visits.push_back(instance.families[0].ends[vehicle]);
    for (const int visit : visits) {
      tours[vehicle].push_back(stop_of(problem, instance.tables[0], visit));
      tours[vehicle].back().time = plan.values[0][visit];
    }
  }
  return tours;
}

Result prove(const Instance& instance) {
  SolveOptions options;
  options.exact = true;
  options.time_limit = 120;
  return solve(instance, options);
}

/// Has the solver's answer confirmed by the checker and by brute force. There are no tours if no plan exists.
Tours confirmed_optimum(const Problem& problem) {
  const Instance instance = instance_of(problem);
  const Result result = prove(instance);
  const std::optional<double> least = least_cost(problem);
  CHECK(result.status == (least ? Status::optimal : Status::infeasible));
  if (!result.solved() || !result.plan) return {};
  Tours tours = tours_of(problem, instance, *result.plan);
  CHECK(holds(problem, tours));
  CHECK(result.evaluation.objective == Approx(cost(problem, tours)).margin(1e-4));
  CHECK(result.evaluation.objective == Approx(least.value_or(-1)).margin(1e-4));
  return tours;
}

std::vector<int> places_of(const Tour& tour) {
  std::vector<int> places;
  for (const Stop& stop : tour) places.push_back(stop.place.x);
  return places;
}

bool has_transfer(const Tours& tours) {
  const auto at_hub = [](const Stop& stop) { return stop.hub >= 0; };
  return std::ranges::any_of(tours, [&](const Tour& tour) { return std::ranges::any_of(tour, at_hub); });
}

class Dice {
 public:
  explicit Dice(int seed) : engine_(seed) {}
  int roll(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }

  Place place(int x, int earliest, int width) {
    const int open = earliest + roll(0, 2);
    return {x, roll(0, 1), open, open + roll(1, width)};
  }
  Request request(int from, int to, int earliest, int width) {
    const int direct = std::abs(from - to);
    const Place pickup = place(from, earliest, width);
    return {pickup, place(to, pickup.open + direct + 1, width), roll(1, 4) / 4 + 1, direct + roll(1, 6), roll(2, 14)};
  }

 private:
  std::mt19937 engine_;
};

Problem random_weighted(Dice& dice, int requests) {
  Problem problem;
  for (int i = 0; i < requests; ++i) {
    const int from = dice.roll(-2, 2);
    const int to = dice.roll(-2, 2);
    problem.requests.push_back(dice.request(from, to, 2 + i, 4));
  }
  problem.vehicles.assign(2, {.seats = dice.roll(2, 3), .max_shift = dice.roll(10, 20)});
  problem.weights = {dice.roll(0, 10), dice.roll(0, 8), dice.roll(0, 3)};
  return problem;
}

/// Rides lead away from the depot, which vehicles must leave early, so waiting for money has a price.
Problem random_finance(Dice& dice, int requests) {
  Problem problem;
  for (int i = 0; i < requests; ++i) {
    const int side = i % 2 == 0 ? 1 : -1;
    const int from = side * dice.roll(0, 1);
    const int to = side * dice.roll(2, 3);
    problem.requests.push_back(dice.request(from, to, 0, requests == 2 ? 6 : 2));
    problem.requests.back().fare += 4;
  }
  problem.vehicles.assign(2, {.start = {0, 0, 0, dice.roll(0, 1)}, .seats = 3});
  problem.weights = {dice.roll(1, 10), dice.roll(0, 8), dice.roll(0, 3)};
  problem.uphill_toll = dice.roll(0, 1);
  return problem;
}

/// One vehicle works on each side of the hubs, and most passengers cross.
Problem random_transfers(Dice& dice) {
  Problem problem;
  for (int i = 0; i < 2; ++i) {
    const int from = dice.roll(-3, 0);
    const int to = dice.roll(0, 3);
    problem.requests.push_back(dice.request(from, to, 2, 6));
  }
  problem.vehicles = {{{-3}, {dice.roll(-1, 0)}, dice.roll(2, 3), dice.roll(8, 16)},
                      {{dice.roll(0, 1)}, {3}, dice.roll(2, 3), dice.roll(8, 16)}};
  for (int left = dice.roll(1, 2); left > 0; --left) {
    problem.hubs.push_back({{dice.roll(-1, 1), dice.roll(0, 1), dice.roll(3, 6), dice.roll(7, 10)}, dice.roll(0, 2)});
  }
  return problem;
}

TEST_CASE("darp-weighted agrees with brute force") {
  int solved = 0;
  for (int seed = 1; seed <= 24; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    solved += confirmed_optimum(random_weighted(dice, 2 + seed % 2)).empty() ? 0 : 1;
  }
  CHECK(solved >= 12);
}

TEST_CASE("darp-finance agrees with brute force at the least capital") {
  constexpr int ample = 30;
  int dearer = 0;
  for (int seed = 1; seed <= 16; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Problem problem = random_finance(dice, seed % 6 == 0 ? 3 : 2);
    const std::optional<double> plain = least_cost(problem);
    if (!plain) continue;
    int capital = 0;
    for (problem.capital = capital; capital < ample && !least_cost(problem);) problem.capital = ++capital;
    if (cost(problem, confirmed_optimum(problem)) > *plain + 0.5) ++dearer;
    if (seed > 1) continue;  // naming the rules that conflict is slow
    problem.capital = capital - 1;
    CHECK(confirmed_optimum(problem).empty());
  }
  CHECK(dearer >= 3);
}

TEST_CASE("darp-transfers agrees with brute force") {
  int transfers = 0;
  for (int seed = 1; seed <= 16; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    transfers += has_transfer(confirmed_optimum(random_transfers(dice))) ? 1 : 0;
  }
  CHECK(transfers >= 3);
}

TEST_CASE("the weights decide whether passengers share a ride") {
  Problem problem{.requests = {{{1, 1, 0, 16}, {4, 1, 0, 16}}, {{2, 1, 0, 16}, {5, 1, 0, 16}}}, .vehicles = {{}}};
  problem.weights = {10, 1, 1};
  CHECK(places_of(confirmed_optimum(problem).at(0)) == std::vector{0, 1, 2, 4, 5, 0});
  problem.weights = {1, 8, 1};
  CHECK(places_of(confirmed_optimum(problem).at(0)) == std::vector{0, 1, 4, 2, 5, 0});
}

TEST_CASE("a passenger is fetched late rather than kept waiting aboard") {
  const Problem problem{.requests = {{{1, 0, 1, 1}, {2, 0, 2, 2}}, {{3, 0, 0, 12}, {4, 0, 10, 12}}},
                        .vehicles = {{}},
                        .weights = Weights{1, 8, 1}};
  CHECK(confirmed_optimum(problem).at(0).at(3).time == Approx(9));
}

TEST_CASE("a vehicle waits for another's fare") {
  // The first vehicle earns 10 at time 3. The second must leave at time 0, and alone has two seats.
  Problem problem{.requests = {{{1, 0, 1, 1}, {3, 0, 3, 3}, 1, 40, 10}, {{-1, 0, 1, 6}, {-5, 0, 0, 12}, 2, 40, 4}},
                  .vehicles = {{.seats = 1}, {.start = {0, 0, 0, 0}}},
                  .weights = Weights{10, 1, 1},
                  .capital = 100};
  CHECK(confirmed_optimum(problem).at(1).at(1).time == Approx(1));
  problem.capital = 4;
  CHECK(confirmed_optimum(problem).at(1).at(1).time == Approx(3));
  problem.capital = 3;
  CHECK(confirmed_optimum(problem).empty());
}

TEST_CASE("a transfer shortens the tour") {
  Problem problem{.requests = {{{1, 0, 0, 4}, {9, 0, 0, 14}}}, .vehicles = {{{0}, {5}}, {{5}, {10}}}};
  CHECK(cost(problem, confirmed_optimum(problem)) == 13);
  problem.hubs = {{{5, 1, 0, 10}}};
  const Tours tours = confirmed_optimum(problem);
  CHECK(places_of(tours.at(0)) == std::vector{0, 1, 5, 5});
  CHECK(places_of(tours.at(1)) == std::vector{5, 5, 9, 10});
  // The ride includes both services at the hub.
  problem.requests[0].max_ride = 9;
  CHECK_FALSE(has_transfer(confirmed_optimum(problem)));
}

TEST_CASE("two transfers cannot wait for each other") {
  // With so late a horizon, pushing the times round the circle until a window closes would not end in time.
  constexpr int late = 1'000'000'000;
  const auto at = [](int x) { return Place{x, 1, 0, late}; };
  const Place depot{0, 0, 0, late};
  const Problem problem{.requests = {{at(-2), at(3), 1, late}, {at(2), at(-3), 1, late}},
                        .vehicles = {{depot, depot, 2, late}, {depot, depot, 2, late}},
                        .hubs = {{at(0), late}}};
  const std::string swap = R"(
    let out0 = alight[trips["0,p0,h0"]]
    let in0 = board[trips["0,h0,d0"]]
    let out1 = alight[trips["1,p1,h0"]]
    let in1 = board[trips["1,h0,d1"]]
    rule both_change: served(out0) and served(out1)
    rule first_waits: together(in1, out0) and before(in1, out0)
  )";
  const Instance one_waits = instance_of(problem, swap);
  const Result result = prove(one_waits);
  REQUIRE(result.status == Status::optimal);
  CHECK(holds(problem, tours_of(problem, one_waits, result.plan.value())));

  CHECK(prove(instance_of(problem, swap + "rule second_waits: before(in0, out1)")).status == Status::infeasible);
}

}  // namespace
}  // namespace seqcp::test::darp
