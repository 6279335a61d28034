#include "cp/compiler/runtime/custom_rule.hpp"

#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

/// Fails once the route is fixed and starts with the node.
class NotFirst : public Gecode::UnaryPropagator<SequenceView, Gecode::Int::PC_INT_VAL> {
 public:
  NotFirst(Gecode::Home home, SequenceView route, int node) : UnaryPropagator(home, route), node_(node) {}
  NotFirst(Gecode::Space& home, NotFirst& other) : UnaryPropagator(home, other), node_(other.node_) {}

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) NotFirst(home, *this); }
  Gecode::ExecStatus propagate(Gecode::Space& /*home*/, const Gecode::ModEventDelta& /*events*/) override {
    const std::span<const int> stops = x0.variable().stops();
    return x0.assigned() && !stops.empty() && stops.front() == node_ ? Gecode::ES_FAILED : Gecode::ES_FIX;
  }

 private:
  int node_;
};

class NeverFirst : public CustomRule {
 public:
  explicit NeverFirst(int stop, std::string sequence = "route") : stop_(stop), sequence_(std::move(sequence)) {}

  std::string name() const override { return "not " + std::to_string(stop_); }
  void post(const GecodeModel& model) const override {
    for (int row = 0; row < model.routes().size(); ++row)
      new (model.home()) NotFirst(model.home(), model.route(sequence_, row), model.node(sequence_, stop_));
  }
  bool holds(const Instance& /*instance*/, const Plan& plan) const override {
    return std::ranges::none_of(plan.routes[0], [&](const auto& route) { return !route.empty() && route[0] == stop_; });
  }

 private:
  int stop_;
  std::string sequence_;
};

class OddCrew : public CustomRule {
 public:
  std::string name() const override { return "odd crew"; }
  void post(const GecodeModel& model) const override {
    Gecode::dom(model.home(), model.cell("crew"), Gecode::IntSet({1, 3, 5, 7, 9}));
  }
  bool holds(const Instance& /*instance*/, const Plan& plan) const override {
    return std::fmod(plan.values[1][0], 2) == 1;
  }
};

Result solve_with(const Instance& instance, std::vector<std::shared_ptr<const CustomRule>> rules, bool exact = false) {
  SolveOptions options;
  options.moves = 2000;
  options.exact = exact;
  options.custom_rules = std::move(rules);
  return solve(instance, options);
}

TEST_CASE("a propagator of the user's own changes a built-in model's optimum") {
  const Instance instance = darp_with("", road_data(2));
  CHECK(solve_with(instance, {}).evaluation.objective == Approx(80));
  const Result result = solve_with(instance, {std::make_shared<NeverFirst>(1)}, GENERATE(false, true));
  CHECK(result.status == Status::optimal);
  CHECK(result.evaluation.objective == Approx(100));
}

TEST_CASE("local search obeys a user's propagator on a case too large to prove") {
  std::string stops = "id,x,y\n0,0,0\n";
  std::string requests = "pickup,drop\n";
  for (int stop = 1; stop <= 80; ++stop) {
    stops += std::to_string(stop) + "," + std::to_string(stop) + ",0\n";
    if (stop % 2 == 0) requests += std::to_string(stop - 1) + "," + std::to_string(stop) + "\n";
  }
  const Data data = csv_data({{"stops", stops}, {"requests", requests}, {"vehicles", "start,end,seats\n0,0,2\n"}});
  const Result result = solve_with(darp_with("", data), {std::make_shared<NeverFirst>(1)});
  CHECK(result.status == Status::feasible);
  CHECK(result.evaluation.objective == Approx(162));
}

TEST_CASE("a user's rule can constrain an integer variable") {
  const Result result =
      solve_with(darp_with("var crew: int in 0..8\nmaximize hands: crew"), {std::make_shared<OddCrew>()});
  REQUIRE(result.status == Status::optimal);
  CHECK(result.plan->values[1][0] == 7);
}

TEST_CASE("a user's rules are named in a conflict") {
  const Result result = solve_with(darp_with(""), {std::make_shared<NeverFirst>(1), std::make_shared<NeverFirst>(2),
                                                   std::make_shared<NeverFirst>(3)});
  CHECK(result.status == Status::infeasible);
  CHECK(result.conflict == std::vector<std::string>{"served", "paired", "not 1", "not 3"});
}

TEST_CASE("a user's rule that misspells a variable is told so") {
  CHECK_THROWS_WITH(solve_with(darp_with(""), {std::make_shared<NeverFirst>(1, "ruote")}),
                    ContainsSubstring("did you mean 'route'?"));
}

}  // namespace
}  // namespace seqcp::test
