#include "tests/models/packing/packing_solving.hpp"

#include <algorithm>
#include <cmath>

#include "cp/data/bind/instantiate.hpp"
#include "cp/solver/local/local_search.hpp"
#include "cp/solver/solve.hpp"
#include "models/load.hpp"
#include "tests/catch.hpp"

namespace seqcp::test::packing {
namespace {

DataTable table_of(std::string name, std::vector<std::string> columns) {
  return {std::move(name), std::move(columns), {}, {}, true, {}};
}

Result search_locally(const Instance& instance, std::int64_t local_moves) {
  solver::Incumbent incumbent(instance, {});
  const Budget budget{std::nullopt, local_moves};
  solver::LocalSearch(incumbent, budget, 1, nullptr).run(budget, local_moves);
  Result result;
  if (incumbent.has_plan()) {
    result.status = Status::feasible;
    result.plan = incumbent.best()->plan;
    result.evaluation = incumbent.best()->evaluation;
  }
  return result;
}

Result prove(const Instance& instance) {
  SolveOptions options;
  options.exact = true;
  options.moves = 0;
  return solve(instance, options);
}

}  // namespace

Instance instance_of(const std::string& model, const Data& data, const std::string& more) {
  Model loaded = load_model(model);
  loaded.add(more);
  return instantiate(loaded.check(), data);
}

Data data_of(const Problem& problem) {
  DataTable items = table_of("items", {"width", "height"});
  for (const Size item : problem.items) items.rows.push_back({1.0 * item.x, 1.0 * item.y});
  DataTable containers = table_of("containers", {"width", "height"});
  containers.rows.push_back({1.0 * problem.container.x, 1.0 * problem.container.y});
  Data data;
  data.tables = {items, containers};
  data.params["rotation"] = problem.rotation ? "true" : "false";
  return data;
}

Data data_of(const Delivery& delivery, bool with_items) {
  DataTable stops = table_of("stops", {"id", "x", "y", "demand"});
  for (const auto& [x, y, demand] : delivery.stops)
    stops.rows.push_back({std::to_string(stops.rows.size()), x, y, demand});
  const Problem& floor = delivery.floor;
  DataTable vehicles = table_of("vehicles", {"depot", "capacity", "length", "width"});
  vehicles.rows.assign(delivery.vehicles, {0.0, delivery.capacity, 1.0 * floor.container.x, 1.0 * floor.container.y});
  DataTable items = table_of("items", {"stop", "length", "width"});
  for (const Size item : floor.items) {
    items.rows.push_back({1.0 * delivery.owners[items.rows.size()], 1.0 * item.x, 1.0 * item.y});
  }
  Data data;
  data.tables = {stops, vehicles, items};
  if (with_items) {
    data.params["rotation"] = floor.rotation ? "true" : "false";
    data.params["sequential"] = delivery.sequential ? "true" : "false";
  }
  return data;
}

Layout layout_of(const Problem& problem, const Instance& instance, const Plan& plan) {
  const auto value = [&](const std::string& name, std::size_t item) {
    const auto& variables = instance.program->variables;
    const auto found = std::find_if(variables.begin(), variables.end(), [&](const auto& v) { return v.name == name; });
    const double number = plan.values.at(found - variables.begin()).at(item);
    REQUIRE(number == std::floor(number));
    return static_cast<int>(number);
  };
  Layout layout;
  for (std::size_t item = 0; item < problem.items.size(); ++item) {
    layout.push_back(box_at(problem.items[item], value("x", item), value("y", item), value("turned", item) != 0));
  }
  return layout;
}

void require_answer(const Instance& instance, Method method, std::optional<double> least, const Checker& checker,
                    std::int64_t local_moves) {
  INFO((method == Method::proof ? "by proof" : "by local search"));
  const Result result = method == Method::proof ? prove(instance) : search_locally(instance, local_moves);
  if (method == Method::proof) REQUIRE(result.status == (least ? Status::optimal : Status::infeasible));
  REQUIRE(result.solved() == least.has_value());
  if (!least) return;
  const std::optional<double> cost = checker(*result.plan);
  REQUIRE(cost.has_value());
  CHECK(*cost == Approx(*least).margin(1e-6));
  CHECK(result.evaluation.objective == Approx(*cost).margin(1e-6));
}

void require_fast_levels(const Instance& instance) {
  SolveOptions options;
  options.moves = 100;
  const Result result = solve(instance, options);
  REQUIRE_FALSE(result.statistics.rules.empty());
  for (const Statistics::Rule& rule : result.statistics.rules) {
    CAPTURE(rule.name, rule.level);
    CHECK((rule.level == "decoder" || rule.level == "route"));
  }
}

}  // namespace seqcp::test::packing
