#include <fmt/format.h>

#include "cp/solver/local/profiler.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

/// Twelve requests and three vehicles.
Data busy_road() {
  std::string stops = "id,x,y\n0,0,0\n";
  std::string requests = "pickup,drop\n";
  for (int stop = 1; stop <= 24; ++stop) stops += fmt::format("{0},{0},0\n", stop);
  for (int stop = 1; stop <= 12; ++stop) requests += fmt::format("{},{}\n", stop, stop + 12);
  return csv_data({{"stops", stops}, {"requests", requests}, {"vehicles", "start,end,seats\n0,0,2\n0,0,2\n0,0,2\n"}});
}

/// The advice on `x`, had it taken this share of the time.
std::string advice_on_x(const std::string& statements, double share = 0.5) {
  const Instance instance = darp_with(statements, busy_road());
  bool compiled = false;
  compiler::Options options;
  options.poll = [&] { REQUIRE_FALSE(compiled); };  // it would throw once the time is up
  const compiler::Compilation compilation(instance, options);
  compiled = true;
  const std::vector<Statistics::Rule> lines = solver::rule_statistics(compilation, {});
  const auto line = std::ranges::find(lines, "x", &Statistics::Rule::name) - lines.begin();
  REQUIRE(line < std::ssize(lines));
  return solver::rule_statistics(compilation, {{static_cast<int>(line) + 1, share}})[line].advice;
}

void advised(const std::string& statements, const std::string& cause) {
  CAPTURE(statements);
  CHECK_THAT(advice_on_x(statements), ContainsSubstring(cause) && ContainsSubstring(". Try "));
}

TEST_CASE("only a formula with a notable share gets advice", "[advice]") {
  const std::string slow = "rule x[r in requests]: time[r.pickup] * time[r.drop] <= 9000";
  CHECK(advice_on_x(slow) ==
        "It reads 'time' other than in a bound or a difference, so it is reread whenever a time moves, and mended by "
        "trial delays. Try rules such as time[b] - time[a] <= 30, under conditions that read only data.");
  CHECK(advice_on_x(slow, 0.01).empty());
  CHECK(advice_on_x("rule x[r in requests]: time[r.drop] - time[r.pickup] <= 90").empty());
  CHECK(advice_on_x(R"(let km(v) = length(route[v], travel)
minimize x: max(km(v) for v in vehicles) - min(km(v) for v in vehicles))")
            .empty());
}

TEST_CASE("advice names the variable that makes a rule slow", "[advice]") {
  advised("minimize x: sum(sqrt(time[r.drop] * time[r.pickup]) for r in requests)", "other than in a convex cost");
  advised(R"(rule x[v in vehicles, (a, b) in legs(route[v])]: time[b] >= time[a] + sqrt(time[a])
minimize riding: sum(time[r.drop] - time[r.pickup] for r in requests))",
          "while a cost rewards waiting");
  advised("var rate: real in 1..2\nrule x[r in requests]: rate * position(r.drop) <= 9", "the real variable 'rate'");
  advised("var cap: int in 0..9\nrule x[r in requests]: cap * position(r.drop) <= 9",
          "'cap', which belongs to no visit");
  advised("var kg[stops]: int in 0..9\nrule x[r in requests]: kg[r.pickup] * kg[r.drop] >= 9", "more than 4 values");
  advised(
      "rule x: reservoir(3, [time[r.pickup] for r in requests], [-1 for r in requests], "
      "[time[r.drop] for r in requests], [1 for r in requests])",
      "a level over 24 events");
}

TEST_CASE("advice says how much of the plan a rule reads", "[advice]") {
  advised(R"(let km(v) = length(route[v], travel)
minimize x: sqrt(sum(pow(km(v) - sum(km(w) for w in vehicles) / 3, 2) for v in vehicles)))",
          "reads every route at once");
  advised("rule x: sqrt(sum(position(r.drop) * position(r.pickup) for r in requests)) <= 80", "reads 12 requests");
  advised("rule x[r in requests, q in requests where r != q]: position(r.drop) * position(q.pickup) != 7",
          "expands to 132 conditions and pairs visits that may be on different routes");
  advised("extend stops(twin: stops = stops[1])\nrule x[s in stops]: position(next(s).twin) != 2", "the plan selects");
  advised("var tour: sequence of requests\nrule x[r in requests]: position(r, tour) != position(r.drop)",
          "several families");
}

TEST_CASE("advice follows a rule to the quantity that makes it slow", "[advice]") {
  const std::string along = " along route[v] from 0 step (a, b): ";
  const std::string limit = "[s in stops]: q[s] <= 90\n";
  advised("quantity q" + along + "q[a] + sqrt(time[b])\nrule x" + limit, "the quantity 'q', which depends on 'time'");
  advised("quantity p[k in 1..2]" + along + "p[k, a] + sqrt(time[b])\nquantity q" + along + "q[a] * p[2, b]\nrule x" +
              limit,
          "the quantity 'p', which depends on 'time'");
  advised(
      "quantity x[k in 1..2]" + along + "x[k, a] * 2 + position(stops[k])\nrule y[s in stops]: x[1, s] + x[2, s] <= 90",
      "It depends on other routes");
}

TEST_CASE("a cost of time between routes gets advice if its schedule is slow", "[advice]") {
  const std::string between = "minimize x: abs(time[stops[1]] - time[stops[2]])";
  advised(between, "a schedule that links routes");
  CHECK(advice_on_x(between, 0.2).empty());
  CHECK(advice_on_x("minimize x: sum(time[r.drop] - time[r.pickup] for r in requests)").empty());
}

}  // namespace
}  // namespace seqcp::test
