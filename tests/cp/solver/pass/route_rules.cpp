#include "tests/cp/solver/pass/route_rules.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace seqcp::test {

namespace {

constexpr const char* legs = "v in vehicles, (a, b) in legs(route[v])";
constexpr const char* refills = "optional visits refill[v in vehicles, k in 1..{copies}] of v.depot\n";

/// `{limit}` is about what half the stops add up to.
const std::vector<std::string> untimed_rules{
    R"(quantity sold along route[v] from 0 step (a, b): if b in refill then 0 else sold[a] + b.demand
rule sales[v in vehicles, s in route[v]]: sold[s] <= v.capacity
rule own[v in vehicles, k in 1..{copies}]: vehicle(refill[v, k]) == v)",
    R"(quantity charge along route[v] from {limit} step (a, b): (if a in refill then {limit} else charge[a]) - travel[a, b]
rule charged[{legs}]: charge[b] >= 0)",
    R"(quantity heat along route[v] from 1 step (a, b): max(0, heat[a] / 2 + b.demand - a.zone)
rule cool[s in stops]: heat[s] < 6 + s.zone)",
    R"(quantity run along route[v] from 0 step (a, b): if a.zone == b.zone then run[a] + 1 else 0
rule varied[{legs}]: run[b] <= 1 or run[b] * b.demand == 2)",
    R"(minimize turning: sum(travel[a, b] * (flag[a] != flag[b]) + 2 * (flag[b] == (b.zone == 1)) for {legs}))",
    R"(quantity weight along route[v] from 0 step (a, b): if b in refill then 0 else weight[a] + b.demand
minimize fuel: sum(travel[a, b] * (1 + weight[a] / 4) for {legs}))",
    R"(minimize early priority 1: sum(position(s) * s.zone for v in vehicles, s in route[v]))",
    R"(quantity level along route[v] from 0 step (a, b): min(5, level[a] + b.demand - 2)
rule steady[v in vehicles]: max(level[s] for s in route[v]) - min(level[s] for s in route[v]) <= 4
rule left[v in vehicles]: level[route[v].end] >= -3
minimize uneven: max(level[route[v].end] for v in vehicles))",
    R"(rule one_flag[v in vehicles where size(route[v]) >= 2]: count(flag[s] for s in route[v]) == 1
rule flagged[v in vehicles, s in route[v] where flag[s]]: position(s) <= 2)",
    R"(rule hold[v in vehicles]: capacity(route[v], delivered(stops.demand), 3 * {limit})
minimize wear: sum(load(a, hold) * travel[a, b] for {legs}))",
    R"(rule first: vehicle(stops[1]) == vehicles[1] and served(stops[1]) and position(stops[1]) == 1
rule second: vehicle(stops[2]) == vehicles[1] and served(stops[2]) and previous(stops[2]) == stops[1])",
};

const std::vector<std::string> timed_rules{
    R"(quantity driven along route[v] from 0 step (a, b): (if flag[a] then 0 else driven[a]) + travel[a, b]
rule driving[{legs}]: driven[b] <= {limit}
rule resting[{legs}]: time[b] >= time[a] + a.service + travel[a, b] + 5 * flag[b])",
    R"(quantity loaded along route[v] from time[route[v].start] step (a, b): if b in refill then time[b] else loaded[a]
rule released[s in stops]: loaded[s] >= 6 * s.zone)",
    R"(quantity power along route[v] from {limit} step (a, b): (if a in refill then {limit} else power[a]) - travel[a, b]
rule powered[{legs}]: power[b] >= 0
rule charging[{legs} where a in refill]: time[b] >= time[a] + ({limit} - power[a]) / 2 + travel[a, b])",
    R"(var meal[s in stops]: bool
rule eating[{legs}]: time[b] >= time[a] + a.service + travel[a, b] + 4 * meal[b]
rule one_meal[v in vehicles where used(route[v]) and time[route[v].start] < 20 and time[route[v].end] > 40]:
  count(meal[s] for s in route[v]) == 1
rule meal_time[v in vehicles, s in route[v] where meal[s]]: 20 <= time[s] < 41)",
    R"(rule ready[v in vehicles, s in route[v]]: time[route[v].start] >= 3 * s.zone)",
    R"(minimize hours: sum(time[route[v].end] - time[route[v].start] for v in vehicles))",
    R"(rule shift[v in vehicles]: time[route[v].end] - time[route[v].start] <= 70)",
    R"(rule linked: time[stops[1]] + 3 <= time[stops[2]])",
};

std::string draw_tables(Random& random, int stops) {
  nlohmann::ordered_json data;
  for (int stop = 0; stop <= stops; ++stop) {
    const int opens = stop == 0 ? 0 : random.below(40);
    data["stops"].push_back({{"id", stop},
                             {"demand", stop == 0 ? 0 : random.between(1, 4)},
                             {"zone", stop == 0 ? 0 : random.below(3)},
                             {"service", random.below(3)},
                             {"open", opens},
                             {"close", stop == 0 ? 120 : opens + random.between(20, 70)}});
    std::vector<int> row(stops + 1);
    for (int other = 0; other <= stops; ++other) row[other] = other == stop ? 0 : random.between(2, 7);
    data["travel"].push_back(row);
  }
  for (int vehicle = 1; vehicle <= 2; ++vehicle)
    data["vehicles"].push_back({{"id", vehicle}, {"depot", 0}, {"capacity", random.between(4, 8)}});
  return data.dump();
}

}  // namespace

RandomCase draw_route_rules(Random& random, int stops, bool timed) {
  RandomCase sample;
  std::vector<std::string> rules = untimed_rules;
  random.shuffle(rules);
  rules.resize(random.between(timed ? 0 : 1, 2));
  std::vector<std::string> others = timed_rules;
  random.shuffle(others);
  rules.insert(rules.end(), others.begin(), others.begin() + (timed ? random.between(1, 4) : 0));
  const auto is_read = [&](const char* name) {
    return std::ranges::any_of(rules, [&](const std::string& rule) { return rule.find(name) != std::string::npos; });
  };
  const int limit = random.between(12, 20);
  const auto filled = [&](const std::string& text) {
    return fmt::format(fmt::runtime(text), fmt::arg("legs", legs), fmt::arg("limit", limit),
                       fmt::arg("copies", timed ? 2 : 1));
  };

  sample.declarations = R"(table stops(demand: int, zone: int, service: int, open: int, close: int)
table vehicles(depot: stops, capacity: int)
matrix travel[stops, stops]
var route[v in vehicles]: sequence of stops from v.depot to v.depot
)";
  if (is_read("refill")) sample.declarations += filled(refills);
  if (is_read("flag")) sample.declarations += "var flag[s in stops]: bool\n";
  if (timed) {
    sample.declarations += fmt::format("var time[s in stops]: {} in s.open..s.close\n", random.flip() ? "int" : "time");
    sample.declarations += "rule timing[v in vehicles]: transition_times(route[v], time, stops.service, travel)\n";
  }
  sample.declarations += random.flip() ? "rule served: partition(route)\n"
                                       : "minimize lost: sum(40 for s in stops where visitable(s) and not served(s))\n";
  for (const std::string& rule : rules) sample.statements.push_back(filled(rule));
  if (!is_read("fuel") && !is_read("turning"))
    sample.statements.emplace_back("minimize distance: sum(length(route[v], travel) for v in vehicles)");
  sample.data = draw_tables(random, stops);
  return sample;
}

}  // namespace seqcp::test
