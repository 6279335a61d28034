#include "cp/evaluator/evaluation.hpp"
#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {
namespace {

/// A is served at time 10, B and C at 20, and D not at all.
Evaluation with_reservoir(const std::string& arguments) {
  const std::string model = R"(
    table stops(change: real)
    table gifts(at: time, amount: real)
    var order: sequence of stops
    var time[s in stops]: time in 0..100
    rule level: reservoir()";
  const Instance instance =
      bound(model + arguments + ")",
            csv_data({{"stops", "id,change\nA,-2\nB,-5\nC,4\nD,-100\n"}, {"gifts", "at,amount\n15,1\n30,50\n"}}));
  Plan plan = instance.empty_plan();
  plan.routes[0][0] = {0, 1, 2};
  plan.values[0][0] = 10;
  plan.values[0][1] = plan.values[0][2] = 20;
  plan.values[0][instance.families[0].starts[0]] = 0;
  plan.values[0][instance.families[0].ends[0]] = 100;
  return evaluate(instance, plan);
}

TEST_CASE("a reservoir holds while its level is at least 0") {
  const std::string arguments =
      GENERATE(as<std::string>(), "3, [time[s] for s in stops], stops.change",
               "2, [time[s] for s in stops], stops.change, gifts.at, gifts.amount", "0, [5, 5], [-1, 1]",
               "0, [5, 5.0000001], [-1, 1]", "0, [5], [-time[stops[\"D\"]]]", "-time[stops[\"D\"]], [5], [-1]",
               "0, [g.at for g in gifts where g.at > 99], [-1 for g in gifts where g.at > 99]", "inf, [5], [-1e9]");
  INFO(arguments);
  CHECK(with_reservoir(arguments).holds());
}

TEST_CASE("a reservoir reports its lowest level") {
  const auto [arguments, amount, detail] = GENERATE(table<std::string, double, std::string>({
      {"1, [time[s] for s in stops], stops.change", 2, "at 20, the level is -2"},
      {"1, [time[s] for s in stops], stops.change, gifts.at, gifts.amount", 1, "at 10, the level is -1"},
      {"0, [6, 5], [3, -3]", 3, "at 5, the level is -3"},
      {"0, [5, time[stops[\"D\"]]], [-1, 9]", 1, "at 5, the level is -1"},
      {"-4, gifts.at, gifts.amount", 4, "at the start, the level is -4"},
  }));
  INFO(arguments);
  const Evaluation evaluation = with_reservoir(arguments);
  REQUIRE(evaluation.violations.size() == 1);
  CHECK(evaluation.violations[0].rule == "level");
  CHECK(evaluation.violations[0].amount == amount);
  CHECK(evaluation.violations[0].detail == detail);
}

TEST_CASE("a reservoir's arguments are checked") {
  const auto [arguments, message] = GENERATE(table<std::string, std::string>({
      {"0", "wrong number of arguments"},
      {"0, [1], [1], [2]", "lists in pairs"},
      {"\"full\", [1], [1]", "the level"},
      {"0, 1, [1]", "the times"},
      {"0, [1], [\"one\"]", "each of the amounts"},
      {"0, [1], [1], [1, 2], [1]", "the lists differ in length"},
      {"0, gifts.at, stops.change", "this list runs over stops, but the first runs over gifts"},
      {"0, gifts.at, [1, 2, 3]", "this list has 3 items, but the first has 2"},
  }));
  INFO(arguments);
  CHECK_THROWS_WITH(with_reservoir(arguments), ContainsSubstring(message));
}

}  // namespace
}  // namespace seqcp::test
