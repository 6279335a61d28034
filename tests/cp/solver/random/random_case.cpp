#include "tests/cp/solver/random/random_case.hpp"

#include <fmt/format.h>

#include "cp/data/bind/instantiate.hpp"
#include "cp/data/plans/plan_json.hpp"
#include "cp/data/tables/table_files.hpp"
#include "cp/language/api/model.hpp"
#include "tests/cp/solver/random/grammar.hpp"

namespace seqcp::test {

namespace {

using Json = nlohmann::ordered_json;

constexpr const char* routing_tables =
    R"(table stops(open: int = 0, close: int = 6, service: int = 0, demand: int = 0, kind: int = 0, gain: int = 0,
            cap: real = inf, friend: stops = none, tags: set of int)
table vehicles(start: stops, end: stops, seats: int, limit: real, tags: set of int)
table requests(pickup: stops, drop: stops, seats: int)
matrix travel[stops, stops]
matrix toll[stops, stops]
)";

class CaseWriter {
 public:
  CaseWriter(Random& random, bool real_times, bool with_calls = false)
      : random_(random), real_times_(real_times), with_calls_(with_calls), time_type_(real_times ? "time" : "int") {}

  RandomCase write() {
    const bool routed = with_calls_ || random_.chance(0.9);
    if (routed) {
      declare_routes();
    } else {
      missing_ = {"route", "stop", "visit", "vehicle", "point", "request", "fixed", "order", "time["};
    }
    const bool items = offer(routed ? 0.05 : 1, "item", R"(table items(size: int, need: int)
var x[items]: int in 0..2
var y[i in items]: int in -1..i.size
var on[items]: bool)");
    if (items) write_items(routed ? 2 : random_.between(2, 3));
    if (!items) missing_.emplace_back("(x");
    offer(routed ? 0.12 : 0.5, "shift", fmt::format("var shift: {} in -1..3", time_type_));
    if (routed && random_.chance(0.2)) {
      // A step may read the quantity only where it is known.
      std::vector<std::string> missing = missing_;
      missing.emplace_back("level[$");
      case_.declarations +=
          Grammar(random_, stops_, missing).expand("quantity level along route[v] from $n step (a, b): $step\n", "", 1);
    } else {
      missing_.emplace_back("level[");
    }

    std::vector<std::string> kinds{"any"};
    if (routed) kinds.insert(kinds.end(), {"route", "route"});
    if (has_times_) kinds.insert(kinds.end(), {"time", "time", "time"});
    if (items) kinds.emplace_back("plain");
    write_statements(kinds, routed);
    case_.data = data_.dump();
    if (routed && random_.chance(0.2)) draw_initial();
    return case_;
  }

  RandomCase write_with_curves() {
    write();
    Grammar grammar(random_, stops_, missing_);
    case_.statements.resize(random_.below(2));
    if (random_.chance(0.6)) case_.statements.push_back(grammar.expand("rule curved$curve_rule", "", 1));
    case_.statements.push_back(grammar.expand("minimize curve: $curve_cost", "", 1));
    return case_;
  }

  RandomCase write_with_rewordings() {
    write();
    if (case_.declarations.find("var route") == std::string::npos) return case_;
    if (std::erase(missing_, "level[") > 0) {
      case_.declarations +=
          Grammar(random_, stops_, missing_).expand("quantity level along route[v] from $n step (a, b): $plain_step\n");
    }
    Grammar grammar(random_, stops_, missing_);
    std::erase_if(case_.statements,
                  [](const std::string& statement) { return statement.find("prizes") == std::string::npos; });
    if (random_.chance(0.8)) case_.statements.push_back(grammar.expand("rule reworded$reworded_rule", "", 1));
    case_.statements.push_back(
        grammar.expand(random_.chance(0.6) ? "minimize reworded_cost: $reworded_cost"
                                           : "minimize distance: sum(length(route[v], travel) for v in vehicles)",
                       "", 1));
    return case_;
  }

 private:
  /// Declares something by chance. Otherwise patterns must do without the word.
  bool offer(double probability, const std::string& word, const std::string& declaration) {
    const bool taken = random_.chance(probability);
    if (taken) case_.declarations += declaration + "\n";
    if (!taken) missing_.push_back(word);
    return taken;
  }

  void declare_routes() {
    has_times_ = random_.chance(real_times_ ? 1 : 0.45);
    stops_ = has_times_ ? random_.pick(std::vector{1, 2, 2, 3, 3, 3, 4, 4, 5}) : random_.between(2, 7);
    const bool large = random_.chance(0.1);
    if (large) stops_ = random_.between(8, 14);
    write_routing_data(large ? random_.between(3, 5) : random_.between(1, has_times_ ? 2 : 3));
    case_.declarations = routing_tables;
    case_.declarations += fmt::format("var route[v in vehicles]: sequence of stops from v.start{}\n",
                                      random_.chance(0.85) ? " to v.end" : "");
    offer(has_times_ ? 1 : 0, "time[", fmt::format("var time[s in stops]: {} in s.open..s.close", time_type_));
    case_.timed = has_times_ && random_.chance(0.85);
    if (case_.timed) {
      case_.declarations += fmt::format("rule timing[v in vehicles]: transition_times(route[v], time, {}, travel)\n",
                                        random_.chance(0.5) ? "stops.service" : "0");
    }
    case_.all_served = random_.chance(0.6);
    if (case_.all_served) case_.declarations += "rule served: partition(route)\n";
    offer(0.15, "order", "var order: sequence of stops");
    offer(0.12, "refill",
          fmt::format("{}visits refill[v in vehicles] of v.start", random_.chance(0.8) ? "optional " : ""));
    offer(0.15, "rest[", "var rest[stops]: bool");
    offer(0.1, "mark[", "var mark[s in stops]: int in -1..s.kind");
    offer(has_times_ ? 0.15 : 0.03, "pause[", fmt::format("var pause[vehicles]: {} in 1..4", time_type_));
    if (with_calls_) declare_calls();
    std::string cargo = random_.chance(0.6) ? "requests.pickup, requests.drop, requests.seats" : "stops.demand";
    if (random_.chance(0.25)) cargo = Grammar(random_, stops_, missing_).expand("$cargo, $cargo");
    if (visited_twice_) cargo = "stops.demand";
    offer(0.35, "load(", fmt::format("rule seats[v in vehicles]: capacity(route[v], {}, v.seats + 1)", cargo));
  }

  /// Declared visits that take the place of some stops' own.
  void declare_calls() {
    visited_twice_ = random_.chance(0.6);
    const std::string visits =
        visited_twice_ ? R"(call[k in 1..2] of stops["$id"])"
                       : random_.pick(std::vector{R"(call of stops["$id"])", "call[r in requests] of r.pickup",
                                                  R"(call[s in stops where s.id == "1" or s.id == "$id"] of s)"});
    case_.declarations += fmt::format("{}visits {}\n", random_.chance(0.3) ? "optional " : "",
                                      Grammar(random_, stops_, missing_).expand(visits));
    // A load's pickup or drop must be one visit.
    if (visited_twice_) missing_.emplace_back("$cargo");
  }

  Json draw_tags() {
    Json tags = Json::array();
    for (int tag = 0; tag < 3; ++tag) {
      if (random_.chance(0.5)) tags.push_back(tag);
    }
    return tags;
  }
  Json number_or_infinity(int low, int high, double chance_of_infinity) {
    return random_.chance(chance_of_infinity) ? Json("inf") : Json(random_.between(low, high));
  }
  Json draw_matrix(int rows, int longest, double chance_of_infinity) {
    Json matrix;
    for (int from = 0; from < rows; ++from) {
      for (int to = 0; to < rows; ++to)
        matrix[from][to] = from == to ? Json(0) : number_or_infinity(0, longest, chance_of_infinity);
    }
    return matrix;
  }

  /// Row 0 is the depot, and a last row may be a second one.
  void write_routing_data(int vehicles) {
    const int rows = stops_ + random_.between(1, 2);
    const int stretch = stops_ > 7 ? 3 : 1;
    const int horizon = stretch * random_.between(4, 6);
    for (int row = 0; row < rows; ++row) {
      const bool depot = row == 0 || row > stops_;
      const int open = depot ? 0 : random_.below(4 * stretch);
      data_["stops"].push_back({{"id", row},
                                {"open", open},
                                {"close", depot ? horizon : std::min(horizon, open + stretch * random_.between(1, 5))},
                                {"service", random_.below(3) / 2},
                                {"demand", random_.below(4)},
                                {"kind", random_.below(3)},
                                {"gain", random_.between(-2, 5)},
                                {"cap", number_or_infinity(1, 5, 0.2)},
                                {"friend", random_.chance(0.2) ? Json("none") : Json(random_.below(rows))},
                                {"tags", draw_tags()}});
    }
    for (int vehicle = 0; vehicle < vehicles; ++vehicle) {
      data_["vehicles"].push_back({{"start", rows > stops_ + 1 && vehicle == 0 ? stops_ + 1 : 0},
                                   {"end", 0},
                                   {"seats", random_.between(1, 5)},
                                   {"limit", number_or_infinity(2, 9, 0.2)},
                                   {"tags", draw_tags()}});
    }
    data_["requests"] = Json::array();
    for (int pickup = 1; pickup < stops_; pickup += random_.chance(0.15) ? 1 : 2)
      data_["requests"].push_back({{"pickup", pickup}, {"drop", pickup + 1}, {"seats", random_.between(1, 3)}});
    data_["travel"] = draw_matrix(rows, has_times_ ? 2 : 5, random_.chance(0.15) ? 0.15 : 0);
    data_["toll"] = draw_matrix(rows, 4, random_.chance(0.15) ? 0.15 : 0);
  }

  void write_items(int count) {
    for (int item = 0; item < count; ++item)
      data_["items"].push_back({{"size", random_.below(3)}, {"need", random_.below(3)}});
  }

  void write_statements(const std::vector<std::string>& kinds, bool routed) {
    Grammar grammar(random_, stops_, missing_);
    const auto draw = [&](const std::string& what) { return grammar.expand("$" + random_.pick(kinds) + what); };
    for (int rule = random_.between(1, 3); rule > 0; --rule)
      case_.statements.push_back(fmt::format("rule r{}{}", rule, draw("_rule")));
    if (with_calls_) {
      case_.statements.resize(random_.below(2));
      case_.statements.push_back(grammar.expand("rule calls$call_rule"));
    }
    // Two pairs need four visits to cross.
    if (routed && random_.chance(stops_ >= 4 ? 0.3 : 0.1))
      case_.statements.push_back(grammar.expand("rule nest$nest_rule"));
    if (routed && !visited_twice_ && random_.chance(0.1))
      case_.statements.push_back(grammar.expand("rule relief$set_down_rule"));
    if (routed && random_.chance(0.5))
      case_.statements.emplace_back("minimize distance: sum(length(route[v], travel) for v in vehicles)");
    if (routed && !case_.all_served && random_.chance(0.7))
      case_.statements.push_back(grammar.expand("maximize prizes: sum(($big + s.gain) * served(s) for s in stops)"));
    for (int term = random_.pick(std::vector{0, 1, 1, 1, 2, 2}); term > 0; --term) {
      const char* sense = random_.chance(0.75) ? "minimize" : "maximize";
      const int priority = random_.pick(std::vector{0, 0, 0, 0, 1, -1});
      case_.statements.push_back(fmt::format("{} c{} priority {}: {}", sense, term, priority, draw("_cost")));
    }
  }

  /// It may be partial, and break any rule.
  void draw_initial() {
    const Instance instance = case_.instance();
    Plan plan = instance.empty_plan();
    for (int row = 1; row <= stops_; ++row) {
      const int stop = instance.tables[0].visits_for(row).front();
      std::vector<int>& route = plan.routes[0][random_.below(plan.routes[0].size())];
      if (random_.chance(0.8)) route.insert(route.begin() + random_.below(route.size() + 1), stop);
    }
    case_.initial = plan;
  }

  Random& random_;
  bool real_times_;
  bool with_calls_;
  std::string time_type_;
  RandomCase case_;
  Json data_ = Json::object();
  std::vector<std::string> missing_;
  int stops_ = 0;
  bool has_times_ = false;
  bool visited_twice_ = false;
};

}  // namespace

std::string RandomCase::model() const { return fmt::format("{}{}\n", declarations, fmt::join(statements, "\n")); }

Instance RandomCase::instance() const {
  Data tables;
  read_json_tables({"data.json", data}, tables);
  Instance result = instantiate(parse_model({"model.seq", model()}).check(), tables);
  result.initial = initial;
  return result;
}

std::string RandomCase::text() const {
  return fmt::format("{}data: {}\n{}", model(), data,
                     initial ? "initial: " + plan_to_json(instance(), *initial).dump() + "\n" : "");
}

RandomCase draw_case(Random& random, bool real_times) { return CaseWriter(random, real_times).write(); }

RandomCase draw_case_with_curves(Random& random) { return CaseWriter(random, false).write_with_curves(); }

RandomCase draw_case_with_rewordings(Random& random) {
  return CaseWriter(random, false, random.chance(0.2)).write_with_rewordings();
}

RandomCase draw_case_with_declared_visits(Random& random) { return CaseWriter(random, false, true).write(); }

}  // namespace seqcp::test
