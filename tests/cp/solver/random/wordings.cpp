#include "tests/cp/solver/random/wordings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

namespace seqcp::test {

namespace {

/// Wordings are divided by blank lines, and each line is a statement.
Meaning meaning_of(std::string name, std::vector<std::string> needs, const std::string& text) {
  Meaning meaning{std::move(name), std::move(needs), {""}};
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.empty()) meaning.wordings.emplace_back();
    if (!line.empty()) meaning.wordings.back() += line + "\n";
  }
  return meaning;
}

void add_route_meanings(std::vector<Meaning>& all) {
  all.push_back(meaning_of("served", {}, R"(rule served: partition(route)

rule served: count(not served(s) for s in stops where visitable(s)) == 0

rule served: sum(size(route[v]) for v in vehicles) == count(visitable(s) for s in stops)

rule served: not any(not served(s) for s in stops where visitable(s))

rule served: count(served(s) for s in stops) >= count(visitable(s) for s in stops))"));
  all.push_back(meaning_of("weight", {}, R"(rule weight[v in vehicles]: capacity(route[v], stops.demand, v.seats)

rule weight[v in vehicles]: sum(s.demand for s in stops where vehicle(s) == v) <= v.seats

rule weight[v in vehicles]: sum(s.demand for s in stops where s in route[v]) / v.seats <= 1

rule weight[v in vehicles]: v.seats - sum(s.demand * (vehicle(s) == v) for s in stops) >= 0

rule weight[v in vehicles]: sum(if v == vehicle(s) then s.demand else 0 for s in stops) < v.seats + 1

rule weight[v in vehicles]: sum(s.demand for s in stops, k in 1..1 where vehicle(s) == v) <= v.seats

rule weight[v in vehicles]: sum(s.demand for k in 0..2, s in route[v] where s.kind == k) <= v.seats

rule weight[v in vehicles]: used(route[v]) implies sum(s.demand for s in route[v]) <= v.seats

rule weight[v in vehicles where size(route[v]) > 0]: sum(b.demand for (a, b) in legs(route[v])) <= v.seats

rule weight[v in vehicles]: sum(s.demand for s in route[v]) <= v.seats * used(route[v])

rule weight[s in stops]: sum(u.demand for u in route[vehicle(s)]) <= vehicle(s).seats

rule weight: max(sum(s.demand for s in route[v]) - v.seats for v in vehicles) <= 0

rule weight: sum(max(0, sum(s.demand for s in route[v]) - v.seats) for v in vehicles) == 0

rule carried[v in vehicles]: capacity(route[v], stops.demand, inf)
rule weight[s in stops]: load(s, carried) <= vehicle(s).seats

quantity aboard along route[v] from 0 step (a, b): aboard[a] + b.demand
rule weight[s in stops]: aboard[s] <= vehicle(s).seats

quantity aboard along route[v] from 0 step (a, b): aboard[a] + a.demand
rule weight[v in vehicles]: aboard[route[v].end] <= v.seats

quantity aboard along route[v] from 0 step (a, b): aboard[a] + b.demand
rule weight[v in vehicles, (a, b) in legs(route[v])]: aboard[a] + b.demand <= v.seats

quantity aboard along route[v] from 0 step (a, b): aboard[a] + b.demand
rule weight[v in vehicles]: max(aboard[s] for s in route[v]) <= v.seats

quantity room along route[v] from v.seats step (a, b): room[a] - b.demand
rule weight[s in stops where served(s)]: 0 <= room[s] <= vehicle(s).seats

quantity aboard along route[v] from sum(s.demand for s in route[v]) step (a, b): aboard[a] - b.demand
rule weight[v in vehicles]: aboard[route[v].start] <= v.seats)"));
  all.push_back(meaning_of(
      "hauls", {},
      R"(rule hauls[v in vehicles]: capacity(route[v], delivered(stops.demand), collected(stops.kind), v.seats)

quantity hauled along route[v] from sum(s.demand for s in route[v]) step (a, b): hauled[a] - b.demand + b.kind
rule hauls[v in vehicles, (a, b) in legs(route[v])]: hauled[a] <= v.seats

quantity hauled along route[v] from sum(s.demand for s in route[v]) step (a, b): hauled[a] - b.demand + b.kind
rule hauls[s in stops]: hauled[s] <= vehicle(s).seats
rule leaving[v in vehicles]: hauled[route[v].start] <= v.seats)"));
  all.push_back(
      meaning_of("paired", {}, R"(rule paired[r in requests]: together(r.pickup, r.drop) and before(r.pickup, r.drop)

rule paired[r in requests]: together(r.pickup, r.drop) and position(r.drop) - position(r.pickup) >= 1

rule paired[r in requests]: served(r.pickup) == served(r.drop) and vehicle(r.pickup) == vehicle(r.drop)
rule ordered[r in requests]: served(r.pickup) implies not before(r.drop, r.pickup)

rule paired[r in requests]: together(r.pickup, r.drop)
rule ordered[r in requests]: vehicle(r.pickup) == vehicle(r.drop) implies position(r.pickup) < position(r.drop))"));
  all.push_back(meaning_of("paired_all", {"served"},
                           R"(rule pairs[r in requests]: together(r.pickup, r.drop) and before(r.pickup, r.drop)

rule pairs[r in requests]: vehicle(r.pickup) == vehicle(r.drop) and position(r.pickup) < position(r.drop)

rule pairs[r in requests, v in vehicles]: r.pickup in route[v] implies r.drop in route[v] and before(r.pickup, r.drop)

rule pairs[r in requests, v in vehicles]: (r.pickup in route[v]) == (r.drop in route[v])
rule pair_order[r in requests]: position(r.pickup) <= position(r.drop))"));
  all.push_back(meaning_of(
      "seats", {"paired"},
      R"(rule seats[v in vehicles]: capacity(route[v], requests.pickup, requests.drop, requests.seats, v.seats - 2)

quantity riders along route[v] from 0 step (a, b): riders[a] + b.change
rule seats[s in stops]: 0 <= riders[s] <= vehicle(s).seats - 2

quantity free along route[v] from v.seats - 2 step (a, b): free[a] - b.change
rule seats[v in vehicles, (a, b) in legs(route[v])]: free[b] >= 0)"));
  all.push_back(meaning_of("skills", {}, R"(rule skills[s in stops]: s.kind <= vehicle(s).level

rule skills[v in vehicles]: all(s.kind <= v.level for s in route[v])

rule skills[v in vehicles]: not any(s.kind > v.level for s in stops where vehicle(s) == v)

rule skills[v in vehicles]: count(s.kind > v.level for s in route[v]) == 0

rule skills[v in vehicles]: max(s.kind for s in route[v]) <= v.level

rule skills[v in vehicles, s in stops]: s in route[v] implies s.kind <= v.level

rule skills[v in vehicles, (a, b) in legs(route[v])]: b.kind <= v.level)"));
  all.push_back(meaning_of(
      "range", {}, R"(rule range[v in vehicles]: length(route[v], travel) + sum(s.service for s in route[v]) <= v.limit

rule range[v in vehicles]: size(route[v]) == 0 or sum(travel[a, b] + b.service for (a, b) in legs(route[v])) <= v.limit

quantity driven along route[v] from 0 step (a, b): driven[a] + travel[a, b] + a.service
rule range[v in vehicles]: driven[route[v].end] <= v.limit

quantity charge along route[v] from v.limit step (a, b): charge[a] - travel[a, b] - b.service
rule range[v in vehicles, (a, b) in legs(route[v])]: charge[a] >= travel[a, b] + b.service)"));
}

void add_cost_meanings(std::vector<Meaning>& all) {
  all.push_back(meaning_of("distance", {}, R"(minimize distance: sum(length(route[v], travel) for v in vehicles)

minimize distance: sum(travel[s, next(s)] for s in stops) + sum(travel[v.start, next(route[v].start)] for v in vehicles)

minimize distance: sum(travel[previous(s), s] for s in stops where served(s))
minimize home: sum(travel[previous(route[v].end), route[v].end] for v in vehicles where used(route[v]))

minimize distance: sum(travel[a, b] for a in stops, b in stops where next(a) == b)
minimize outer: sum(travel[v.start, next(route[v].start)] for v in vehicles) + sum(travel[previous(route[v].end), v.end] for v in vehicles)

minimize distance: sum(length(route[v], travel) for v in vehicles where size(route[v]) >= 1)

quantity gone along route[v] from 0 step (a, b): gone[a] + travel[a, b]
minimize distance: sum(gone[route[v].end] for v in vehicles))"));
  all.push_back(meaning_of(
      "fees", {}, R"(minimize fees: sum(v.seats * used(route[v]) + 2 * length(route[v], travel) for v in vehicles)

minimize fees: sum(if used(route[v]) then v.seats + 2 * length(route[v], travel) else 0 for v in vehicles)

minimize fees: sum((size(route[v]) > 0) * (v.seats + 2 * length(route[v], travel)) for v in vehicles)

minimize fees: sum(v.seats + 2 * length(route[v], travel) for v in vehicles where any(vehicle(s) == v for s in stops))

minimize fees: sum(v.seats * min(1, size(route[v])) + length(route[v], 2 * travel) for v in vehicles))"));
  all.push_back(meaning_of(
      "prizes", {},
      R"(minimize prizes: sum(length(route[v], travel) for v in vehicles) - sum(s.gain * served(s) for s in stops)

minimize prizes: sum(travel[a, b] - b.gain for v in vehicles, (a, b) in legs(route[v]))

maximize prizes: sum(sum(s.gain for s in stops where vehicle(s) == v) - length(route[v], travel) for v in vehicles))"));
}

void add_time_meanings(std::vector<Meaning>& all) {
  const std::string timing = "rule timing[v in vehicles]: transition_times(route[v], time, stops.service, travel)\n";
  const std::string clock = "quantity clock along route[v] from 0 step (a, b): ";
  all.push_back(meaning_of("timing", {}, timing + R"(
rule timing[s in stops]: time[next(s)] >= time[s] + s.service + travel[s, next(s)]
rule first[v in vehicles]: time[next(route[v].start)] >= time[route[v].start] + travel[v.start, next(route[v].start)]

rule timing[s in stops where served(s)]: time[s] - time[previous(s)] >= previous(s).service + travel[previous(s), s]
rule last[v in vehicles]: time[route[v].end] >= time[previous(route[v].end)] + previous(route[v].end).service + travel[previous(route[v].end), v.end]

rule timing[v in vehicles, (a, b) in legs(route[v])]: time[b] >= max(b.open, time[a] + a.service + travel[a, b])

rule timing[v in vehicles]: not any(time[b] < time[a] + a.service + travel[a, b] for (a, b) in legs(route[v])))"));
  all.push_back(meaning_of("due", {"timing"}, R"(rule due[s in stops]: time[s] <= s.due

rule due[v in vehicles, s in route[v]]: time[s] <= s.due

rule due[v in vehicles, s in stops where vehicle(s) == v]: time[s] <= s.due

rule due[s in stops]: if served(s) then time[s] <= s.due else true

rule due: count(time[s] > s.due for s in stops) == 0

rule due: max(time[s] - s.due for s in stops) <= 0

rule due[s in stops]: time[s] <= min(s.due, vehicle(s).day))"));
  all.push_back(meaning_of("ride", {"timing", "paired"}, R"(rule ride[r in requests]: time[r.drop] - time[r.pickup] <= 3

rule ride[r in requests]: served(r.pickup) implies time[r.drop] - time[r.pickup] <= 3

rule ride[r in requests where vehicle(r.pickup) == vehicle(r.drop)]: abs(time[r.drop] - time[r.pickup]) <= 3

rule ride[v in vehicles, r in requests where r.pickup in route[v]]: time[r.drop] <= time[r.pickup] + 3

rule ride: max(time[r.drop] - time[r.pickup] for r in requests) <= 3)"));
  all.push_back(
      meaning_of("shift", {"timing"}, R"(rule shift[v in vehicles]: time[route[v].end] - time[route[v].start] <= v.limit

rule shift[v in vehicles where used(route[v])]: time[route[v].end] - time[route[v].start] <= v.limit

rule shift: min(v.limit + time[route[v].start] - time[route[v].end] for v in vehicles) >= 0)"));
  all.push_back(meaning_of("late", {"timing"}, R"(minimize late: sum(2 * max(0, time[s] - s.kind) for s in stops)

minimize late: sum(2 * (time[s] - s.kind) for s in stops where time[s] > s.kind)

minimize late: sum(if time[s] <= s.kind then 0 else 2 * time[s] - 2 * s.kind for s in stops)

minimize late: 2 * sum(max(0, time[s] - s.kind) for v in vehicles, s in route[v])

var lateness[s in stops]: real in 0..inf
rule lateness[s in stops]: lateness[s] >= time[s] - s.kind
minimize late: sum(2 * lateness[s] for s in stops)

minimize late: sum(served(s) * (2 * max(0, time[s] - s.kind)) for s in stops))"));
  all.push_back(meaning_of("hours", {"timing"},
                           R"(minimize hours: sum(time[route[v].end] - time[route[v].start] for v in vehicles)

minimize hours: sum(if used(route[v]) then time[route[v].end] - time[route[v].start] else 0 for v in vehicles))"));

  // These have no other use for the times.
  all.push_back(meaning_of("windows", {"no timing"}, timing + R"(
rule timing[s in stops]: time[next(s)] >= time[s] + s.service + travel[s, next(s)]
rule first[v in vehicles]: time[next(route[v].start)] >= travel[v.start, next(route[v].start)]

)" + clock + R"(max(b.open, clock[a] + a.service + travel[a, b])
rule timing[v in vehicles, (a, b) in legs(route[v])]: clock[b] <= b.close

)" + clock + R"(max(b.open, clock[a] + travel[a, b]) + b.service
rule timing[s in stops]: clock[s] - s.service <= s.close
rule back[v in vehicles]: clock[route[v].end] <= v.end.close

)" + clock + R"(max(clock[a], a.open) + a.service + travel[a, b]
rule timing[v in vehicles, (a, b) in legs(route[v])]: clock[b] <= b.close

)" + clock + R"(if clock[a] + a.service + travel[a, b] < b.open then b.open else clock[a] + a.service + travel[a, b]
rule timing[v in vehicles, (a, b) in legs(route[v])]: clock[a] + a.service + travel[a, b] <= b.close)"));
  all.push_back(
      meaning_of(
          "latency", {"no timing"},
          timing + R"(minimize latency: sum(time[s] - 1 for s in stops) + sum(max(0, time[s] - s.due) for s in stops)

)" + clock + R"(max(b.open, clock[a] + a.service + travel[a, b])
rule timing[v in vehicles, (a, b) in legs(route[v])]: clock[b] <= b.close
minimize latency: sum(clock[s] - 1 for s in stops) + sum(max(0, clock[s] - s.due) for v in vehicles, s in route[v]))"));
}

/// Steps that keep the meaning of any rule that is no constraint.
std::string twist(Random& random, const std::string& wording) {
  std::string twisted;
  std::istringstream lines(wording);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t colon = line.find(": ");
    const bool is_condition = line.starts_with("rule") && line.find("capacity(") == std::string::npos &&
                              line.find("partition(") == std::string::npos;
    std::string condition = line.substr(colon + 2);
    for (int step = is_condition ? random.below(3) : 0; step > 0; --step) {
      const char* form = random.pick(std::vector{"not (not ({0}))", "if ({0}) then true else false",
                                                 "not ({0}) implies false", "not any(not ({0}) for once in 1..1)",
                                                 "all(({0}) for once in 1..1)", "not (not ({0}) or 1 > 2)"});
      condition = fmt::format(fmt::runtime(form), condition);
    }
    twisted += line.substr(0, colon + 2) + condition + "\n";
  }
  return twisted;
}

void add_meaning(Random& random, const Meaning& meaning, const std::string& wording, std::set<std::string>& taken,
                 Rewording& result) {
  const bool owns_times = std::ranges::count(meaning.needs, "no timing") > 0;
  const bool needs_times = meaning.name == "timing" || std::ranges::count(meaning.needs, "timing") > 0;
  if (taken.contains(meaning.name) || ((owns_times || needs_times) && taken.contains("no timing")) ||
      (owns_times && taken.contains("timing")))
    return;
  taken.insert({meaning.name, owns_times ? "no timing" : ""});
  for (const Meaning& other : meanings()) {
    if (std::ranges::count(meaning.needs, other.name) > 0)
      add_meaning(random, other, random.pick(other.wordings), taken, result);
  }
  result.plain.statements.push_back(meaning.wordings.front());
  result.reworded.statements.push_back(twist(random, wording));
}

}  // namespace

const std::vector<Meaning>& meanings() {
  static const std::vector<Meaning> all = [] {
    std::vector<Meaning> listed;
    add_route_meanings(listed);
    add_cost_meanings(listed);
    add_time_meanings(listed);
    return listed;
  }();
  return all;
}

RandomCase draw_fleet(Random& random, bool real_times) {
  RandomCase sample;
  sample.declarations = fmt::format(
      R"(table stops(open: int, close: int, due: int, service: int, demand: int, kind: int, gain: int, change: int)
table vehicles(start: stops, end: stops, seats: int, limit: int, level: int, day: int = 20)
table requests(pickup: stops, drop: stops, seats: int)
matrix travel[stops, stops]
var route[v in vehicles]: sequence of stops from v.start to v.end
var time[s in stops]: {} in s.open..s.close
)",
      real_times ? "time" : "int");
  nlohmann::ordered_json data;
  const int stops = random.between(3, 5);
  const std::vector<int> seats{random.between(1, 3), random.between(1, 3)};
  const int requests = stops / 2;
  for (int row = 0; row <= stops + 1; ++row) {
    const int own = row >= 1 && row <= stops ? 1 : 0;
    const int open = own * random.below(6);
    const int change = row >= 1 && row <= 2 * requests ? seats[(row - 1) / 2] * (row % 2 == 1 ? 1 : -1) : 0;
    data["stops"].push_back({{"id", row},
                             {"open", open},
                             {"close", own == 1 ? open + random.between(2, 8) : 14},
                             {"due", open + random.between(1, 6)},
                             {"service", own * random.below(2)},
                             {"demand", own * random.below(4)},
                             {"kind", own * random.below(3)},
                             {"gain", own * random.between(2, 14)},
                             {"change", change}});
    for (int to = 0; to <= stops + 1; ++to) data["travel"][row][to] = row == to ? 0 : random.between(1, 3);
  }
  for (int vehicle = 0; vehicle < 2; ++vehicle) {
    data["vehicles"].push_back({{"start", vehicle == 0 ? stops + 1 : 0},
                                {"end", 0},
                                {"seats", random.between(3, 6)},
                                {"limit", random.between(5, 11)},
                                {"level", vehicle == 0 ? random.below(3) : 2}});
  }
  for (int request = 0; request < requests; ++request)
    data["requests"].push_back({{"pickup", 2 * request + 1}, {"drop", 2 * request + 2}, {"seats", seats[request]}});
  sample.data = data.dump();
  return sample;
}

Rewording draw_rewording(Random& random, const Meaning& meaning, const std::string& wording) {
  Rewording result;
  result.plain = result.reworded = draw_fleet(random, random.chance(0.5));
  std::set<std::string> taken;
  add_meaning(random, meaning, wording, taken, result);
  for (int more = random.below(3); more > 0; --more) {
    const Meaning& other = random.pick(meanings());
    add_meaning(random, other, random.pick(other.wordings), taken, result);
  }
  // Something must make it pay to serve stops, and to choose their order.
  for (RandomCase* sample : {&result.plain, &result.reworded}) {
    sample->statements.emplace_back(
        "maximize gains: sum(s.gain * served(s) for s in stops) - sum(length(route[v], travel) for v in vehicles) / 2");
  }
  return result;
}

}  // namespace seqcp::test
