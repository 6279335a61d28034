#include <fmt/format.h>

#include "cp/compiler/compilation.hpp"
#include "cp/compiler/runtime/leg_times.hpp"
#include "cp/solver/local/local_search.hpp"
#include "propagators/core/random.hpp"
#include "propagators/timing/leg_times.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

Data day_on_the_road() {
  std::string stops = "id,x,y,service,open,close\n0,0,0,0,0,400\n";
  std::string requests = "pickup,drop\n";
  for (int stop = 1; stop <= 26; ++stop)
    stops += fmt::format("{},{},{},2,{},400\n", stop, stop * 7 % 11, stop * 5 % 13, stop * 37 % 150);
  for (int stop = 1; stop <= 13; ++stop) requests += fmt::format("{},{}\n", stop, stop + 13);
  return csv_data({{"stops", stops}, {"requests", requests}, {"vehicles", "start,end,seats\n0,0,2\n0,0,2\n"}});
}

std::string with_arrival(const std::string& arrival) {
  return fmt::format(R"(let arrival(t, d) = {}
rule traffic[v in vehicles, (a, b) in legs(route[v])]: time[b] >= arrival(time[a] + a.service, travel[a, b])
minimize hours: sum(time[route[v].end] - time[route[v].start] for v in vehicles))",
                     arrival);
}

const std::vector<std::string> piecewise_arrivals{
    "t + d * (1 + 0.5 * max(0, 1 - abs(t - 150) / 90))",
    "t + d * (if 100 <= t and t < 200 then 3 else 1)",
    "t + d / (if t > 120 or t == 30 then 0.5 else 1)",
    "t + d * (1 + sum(k * (t >= 60 * k) for k in 1..3 where t < 250))",
    "t + d * (1 + floor(t / 60) % 2)",
    "10 * ceil(t / 10) + d",
    "t + d + min(t % 100, 100 - t % 100) / 10",
    "max(t + d, min(k * 50 + d for k in 1..4 where k * 50 >= t))",
    "if t > 380 then inf else t + d + round(t / 90)",
};

}  // namespace

TEST_CASE("the curve of a leg has its formula's values") {
  const std::string arrival = GENERATE(from_range(piecewise_arrivals));
  CAPTURE(arrival);
  const Instance instance = darp_with(with_arrival(arrival), day_on_the_road());
  const compiler::Compilation compilation(instance, {});
  const compiler::Grounding& grounding = compilation.grounding();
  REQUIRE(grounding.blueprint.rules.empty());
  const compiler::Blueprint::Schedule& schedule = grounding.blueprint.schedules[0];
  const Timetable table = compiler::timetable_of(grounding, schedule);
  REQUIRE(!table.leg_times->has_others());
  Random random(1);
  for (int sample = 0; sample < 3000; ++sample) {
    const int from = random.below(grounding.node_map.visits());
    const int to = (from + 1 + random.below(10)) % grounding.node_map.visits();
    const auto [low, high] = table.windows[from];
    const double time =
        random.chance(0.5) ? low + random.below(static_cast<int>(high - low)) : low + random.fraction() * (high - low);
    auto calculator =
        compiler::supposing(grounding.formulas, [&](const compiler::Formula&, double, double) { return time; });
    calculator.slots[0] = grounding.node_map.node(from).index;
    calculator.slots[1] = grounding.node_map.node(to).index;
    const double wanted = compiler::accumulate(Op::maximum, time + table.service[from] + table.travel[0](from, to),
                                               calculator.value(schedule.arrivals[0][0]));
    const double found = (*table.leg_times->curves())(0, from, to).at(time);
    if (found != wanted && !(std::abs(found - wanted) < 1e-7))
      FAIL("at " << time << ": " << found << ", not " << wanted);
  }
}

TEST_CASE("local search keeps legs that follow the clock, piecewise linear or not") {
  std::vector<std::string> arrivals = piecewise_arrivals;
  arrivals.emplace_back("t + d * (1 + exp(-abs(t - 150) / 50))");
  for (const std::string& arrival : arrivals) {
    CAPTURE(arrival);
    const Instance instance = darp_with(with_arrival(arrival), day_on_the_road());
    const compiler::Compilation compilation(instance, {});
    CHECK(compilation.grounding().blueprint.rules.empty() == (arrival != arrivals.back()));
    if (arrival == arrivals.back()) continue;
    solver::Incumbent incumbent(instance, {});
    Budget budget;
    budget.moves = 200;
    solver::LocalSearch search(incumbent, budget, 1, nullptr);
    search.run(budget, 200);
    CHECK(incumbent.has_plan());
  }
}

}  // namespace seqcp::test
