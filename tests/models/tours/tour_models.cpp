#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <random>

#include "tests/catch.hpp"
#include "tests/models/tours/tour_loading.hpp"

namespace seqcp::test::tours {
namespace {

/// The three problems as their statements have them, on a matrix without symmetry or the triangle inequality. Nodes
/// count from 0.
class Statement {
 public:
  Statement(std::string model, int seed, int nodes) : model_(std::move(model)), nodes_(nodes) {
    std::mt19937 dice(seed);
    const auto below = [&](int limit) { return static_cast<int>(dice() % limit); };
    for (int from = 0; from < nodes; ++from) {
      std::vector<int>& row = weights_.emplace_back();
      for (int to = 0; to < nodes; ++to) {
        const bool precedes = model_ == "sop" && from != to &&
                              (to == 0 || from == nodes - 1 || (from > 0 && to < nodes - 1 && below(6) == 0));
        row.push_back(precedes ? -1 : below(30));
      }
      const int open = from == 0 ? 0 : below(60);
      windows_.emplace_back(open, from == 0 ? 80 + below(40) : open + 10 + below(40));
    }
  }

  std::string file() const {
    std::string matrix;
    for (const std::vector<int>& row : weights_) matrix += fmt::format("{}\n", fmt::join(row, " "));
    if (model_ == "tsptw") {
      for (const auto& [open, close] : windows_) matrix += fmt::format("{} {}\n", open, close);
      return fmt::format("{}\n{}", nodes_, matrix);
    }
    return fmt::format(
        "TYPE: {}\nDIMENSION: {}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
        "EDGE_WEIGHT_SECTION\n{}\n{}",
        model_ == "sop" ? "SOP" : "ATSP", nodes_, model_ == "sop" ? std::to_string(nodes_) : "", matrix);
  }

  /// The nodes between the ends.
  std::vector<int> stops() const {
    std::vector<int> all(nodes_ - (model_ == "sop" ? 2 : 1));
    std::iota(all.begin(), all.end(), 1);
    return all;
  }

  std::optional<int> cost(std::vector<int> path) const {
    if (!std::ranges::is_permutation(path, stops())) return std::nullopt;
    path.insert(path.begin(), 0);
    path.push_back(model_ == "sop" ? nodes_ - 1 : 0);
    int length = 0;
    int time = 0;
    for (std::size_t i = 1; i < path.size(); ++i) {
      for (std::size_t earlier = 0; earlier < i; ++earlier) {
        if (weights_[path[earlier]][path[i]] == -1) return std::nullopt;
      }
      length += weights_[path[i - 1]][path[i]];
      time = std::max(time + weights_[path[i - 1]][path[i]], windows_[path[i]].first);
      if (model_ == "tsptw" && time > windows_[path[i]].second) return std::nullopt;
    }
    return length;
  }

  std::optional<int> least_cost() const {
    std::optional<int> least;
    std::vector<int> order = stops();
    do {
      if (const auto own = cost(order); own && (!least || *own < *least)) least = own;
    } while (std::next_permutation(order.begin(), order.end()));
    return least;
  }

 private:
  std::string model_;
  int nodes_;
  std::vector<std::vector<int>> weights_;
  std::vector<std::pair<int, int>> windows_;
};

TEST_CASE("tsp, sop and tsptw judge every order as their statements do", "[tours]") {
  const std::string model = GENERATE("tsp", "sop", "tsptw");
  int holding = 0;
  for (int seed = 1; seed <= 6; ++seed) {
    const Statement statement(model, seed, model == "sop" ? 6 : 5);
    const Loaded loaded = on_text(model, statement.file());
    Plan plan = loaded.instance.empty_plan();
    std::vector<int>& order = plan.routes[0][0];
    order = statement.stops();
    do {
      CAPTURE(model, seed, order);
      const Evaluation evaluation = loaded.check(plan);
      const std::optional<int> cost = statement.cost(order);
      REQUIRE(evaluation.holds() == cost.has_value());
      if (cost) CHECK(evaluation.objective == *cost);
      holding += cost ? 1 : 0;
    } while (std::next_permutation(order.begin(), order.end()));
    order.pop_back();
    CHECK(loaded.broken_rules(plan).contains("served"));
  }
  CHECK(holding > 0);
}

TEST_CASE("tsp, sop and tsptw find what brute force finds, with every rule at the route level", "[tours]") {
  const std::string model = GENERATE("tsp", "sop", "tsptw");
  const bool exact = GENERATE(true, false);
  int feasible = 0;
  for (int seed = 1; seed <= 20; ++seed) {
    CAPTURE(model, exact, seed);
    const Statement statement(model, seed, 7);
    const Result result = on_text(model, statement.file()).solved(exact);
    const std::optional<int> least = statement.least_cost();
    if (exact) CHECK(result.status == (least ? Status::optimal : Status::infeasible));
    REQUIRE(result.solved() == least.has_value());
    if (!least) continue;
    CHECK(statement.cost(result.plan->routes[0][0]) == least);
    CHECK(result.evaluation.objective == *least);
    CHECK(levels_of(result) == Names{"route"});
    ++feasible;
  }
  CHECK(feasible >= 5);
}

}  // namespace
}  // namespace seqcp::test::tours
