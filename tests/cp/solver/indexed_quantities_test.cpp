#include <fmt/format.h>

#include <random>

#include "cp/compiler/normalise/grounder.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

const std::string dairy_model = R"(table products(stock: real, limit: real)
table stops(x: real, product: products = none, amount: real = 0)
table vans(start: stops)
matrix travel[a in stops, b in stops] = abs(a.x - b.x)
var route[v in vans]: sequence of stops from v.start to v.start
)";
const std::string dairy_aboard = R"(quantity aboard[p in products] along route[v] from p.stock step (a, b):
  aboard[p, a] + (if b.product == p then b.amount else 0)
)";

/// Stop n is visit n.
Data dairy_data(const std::string& products = "milk,1,5\neggs,0,4\nbread,2,9\n",
                const std::string& stops = "1,10,milk,3\n2,20,eggs,4\n3,30,milk,-2\n4,40,milk,3\n5,50,,7\n") {
  return csv_data({{"products", "id,stock,limit\n" + products},
                   {"stops", "id,x,product,amount\n0,0,,0\n" + stops},
                   {"vans", "start\n0\n0\n"}});
}

/// The outputs on the plan that serves 1, 2, 5 and 3 on one route, and not 4. An absent one is -99.
std::vector<double> dairy_outputs(const std::string& statements, const Data& data = dairy_data()) {
  Instance instance = bound(dairy_model + statements, data);
  instance.initial = plan_with_routes(instance, {{4, 1}, {}});
  std::vector<double> values;
  for (const OutputValue& output : evaluate(instance, plan_with_routes(instance, {{1, 2, 5, 3}, {}})).outputs)
    values.push_back(is_absent(output.value) ? -99 : output.value);
  return values;
}

TEST_CASE("a quantity has a value for each binding of its indices", "[indexed]") {
  using Values = std::vector<double>;
  CHECK(dairy_outputs(dairy_aboard + "output o[p in products]: aboard[p, stops[3]]") == Values{2, 4, 2});
  CHECK(dairy_outputs(dairy_aboard + "output o[s in stops]: aboard[s.product, s]") == Values{-99, 4, 4, 2, -99, -99});
  CHECK(dairy_outputs(dairy_aboard + "output o[s in stops]: aboard[next(s).product, s]") ==
        Values{-99, 0, -99, -99, -99, 4});
  CHECK(dairy_outputs(dairy_aboard + "output o[p in products]: initial(aboard[p, stops[1]])") == Values{7, 0, 2});
  CHECK(dairy_outputs(dairy_aboard + "output o[p in products where aboard[p, stops[2]] > 2]: p.limit") == Values{5, 4});

  const std::string grid =
      "quantity g[k in -1..1, p in products] along route[v] from 100 * k + p.limit step (a, b): g[k, p, a] + 10\n";
  CHECK(dairy_outputs(grid + "output o[k in -2..2]: g[k, products[\"eggs\"], stops[1]]") ==
        Values{-99, -86, 14, 114, -99});
  CHECK(dairy_outputs(grid + "output o[s in stops]: g[position(s) - 3, s.product, s]") ==
        Values{-99, -99, -76, 145, -99, -99});
  CHECK(dairy_outputs(grid + "output o: g[2, none, stops[1]]") == Values{-99});

  // As an index, a route's end stands for its row.
  CHECK(dairy_outputs(R"(quantity seen[s in stops] along route[v] from s.x step (a, b): seen[s, a] + (row(b) == s)
output o[v in vans]: seen[route[v].start, route[v].end])") == Values{1, -99});
}

TEST_CASE("a step reads other bindings at a, and earlier quantities at b", "[indexed]") {
  // The last three amounts, which the evaluator computes out of turn, each inside a loop of the one that asks for it.
  CHECK(dairy_outputs(R"(quantity past[k in 1..3] along route[v] from 0 step (a, b):
  if k == 3 then b.amount else sum(past[j, a] * (j == k + 1) + 0 * b.x for j in 1..3) + 1000 * b.x
output o[k in 1..3]: past[k, stops[3]])") == std::vector<double>{80004, 30007, -2});
  CHECK(dairy_outputs(dairy_aboard + R"(quantity peak along route[v] from 0 step (a, b):
  max(peak[a], sum(aboard[p, b] for p in products))
output o: peak[stops[3]])") == std::vector<double>{10});
}

TEST_CASE("a quantity without bindings is absent", "[indexed]") {
  CHECK(dairy_outputs(R"(quantity q[k in 1..0] along route[v] from 0 step (a, b): q[k, a]
quantity r along route[v] from 0 step (a, b): r[a] + 1
output o: q[1, stops[1]]
output p: r[stops[3]])") == std::vector<double>{-99, 4});
}

TEST_CASE("a read at known indices grounds to the plain quantity of that binding", "[indexed]") {
  const Instance instance = bound(dairy_model + dairy_aboard + R"(
quantity g[k in 5..44, p in products] along route[v] from 0 step (a, b): g[k, p, a] + 1
minimize m: sum(g[k, p, stops[1]] for k in 4..45, p in products))",
                                  dairy_data());
  REQUIRE(instance.program->quantities.size() == 123);
  CHECK(instance.program->quantities[7].name == "g[6,eggs]");
  const compiler::NodeMap node_map(instance);
  compiler::Formulas formulas(instance, [] {});
  const compiler::Id sum = compiler::Grounder(formulas, node_map).ground(instance.program->objectives[0].value);
  REQUIRE(formulas[sum].args.size() == 120);
  for (int binding = 0; binding < 120; ++binding) {
    const compiler::Formula& read = formulas[formulas[sum].args[binding]];
    CHECK((read.is(Op::quantity) && read.ref == 3 + binding));
  }
}

TEST_CASE("an instance's program can be bound to other data", "[indexed]") {
  const Instance first = bound(dairy_model + dairy_aboard, dairy_data());
  CHECK(instantiate(first.program, dairy_data("milk,1,5\neggs,0,4\n")).program->quantities.size() == 2);
}

TEST_CASE("a quantity with too many bindings or too large a step is refused", "[indexed]") {
  const auto with = [](const std::string& indices, const std::string& step) {
    return bound(fmt::format("{}quantity q[{}] along route[v] from 0 step (a, b): {}", dairy_model, indices, step),
                 dairy_data());
  };
  CHECK_NOTHROW(with("k in 1..1000", "q[k + 1, a]"));
  CHECK_THROWS_WITH(with("k in 1..1001", "0"),
                    ContainsSubstring("'q' has 1001 bindings of its indices, and the limit is 1000"));
  CHECK_THROWS_WITH(with("k in 1..99999999, j in 1..99999999, stops", "0"), ContainsSubstring("the limit is 1000"));
  CHECK_THROWS_WITH(with("k in 1..1000", "q[position(b), a]"), ContainsSubstring("more than 500000 operations"));
}

TEST_CASE("quantities with indices mean the same as plain ones", "[indexed]") {
  const std::string common = dairy_model + R"(minimize km: sum(length(route[v], travel) for v in vans)
minimize missed: 200 * count(visitable(s) and not served(s) for s in stops)
)";
  const std::string indexed = dairy_aboard + R"(quantity wear along route[v] from 0 step (a, b):
  wear[a] + (if b.product == none then 0 else aboard[b.product, a])
rule fits[p in products, v in vans, s in route[v]]: 0 <= aboard[p, s] <= p.limit
minimize worn: sum(wear[route[v].end] for v in vans) + sum(aboard[next(s).product, s] for s in stops))";
  std::string plain;
  for (const char* product : {"milk", "eggs"}) {
    plain += fmt::format(R"(quantity {0} along route[v] from products["{0}"].stock step (a, b):
  {0}[a] + (if b.product.id == "{0}" then b.amount else 0)
rule fits_{0}[v in vans, s in route[v]]: 0 <= {0}[s] <= products["{0}"].limit
)",
                         product);
  }
  plain += R"(let of(p, s) = if p.id == "milk" then milk[s] else if p.id == "eggs" then eggs[s] else 0 / 0
quantity wear along route[v] from 0 step (a, b): wear[a] + (if b.product == none then 0 else of(b.product, a))
minimize worn: sum(wear[route[v].end] for v in vans) + sum(of(next(s).product, s) for s in stops))";

  std::mt19937 random(7);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  for (int round = 0; round < 6; ++round) {
    std::string stops;
    for (int stop = 1; stop <= 5; ++stop) {
      const int x = below(50);
      const char* product = std::array{"milk", "milk", "eggs", "eggs", ""}[below(5)];
      stops += fmt::format("{},{},{},{}\n", stop, x, product, below(8) - 3);
    }
    CAPTURE(stops);
    const Data data = dairy_data("milk,1,4\neggs,0,3\n", stops);
    const Instance one = bound(common + indexed, data);
    const Instance other = bound(common + plain, data);
    for (int trial = 0; trial < 20; ++trial) {
      std::vector<std::vector<int>> routes(3);
      for (int stop = 1; stop <= 5; ++stop) {
        std::vector<int>& route = routes[below(3)];
        route.insert(route.begin() + below(static_cast<int>(route.size()) + 1), stop);
      }
      routes.pop_back();
      const Evaluation first = evaluate(one, plan_with_routes(one, routes));
      const Evaluation second = evaluate(other, plan_with_routes(other, routes));
      CHECK(first.objective == second.objective);
      CHECK(first.holds() == second.holds());
    }
    SolveOptions options;
    options.exact = true;
    const Result proved = solve(one, options);
    REQUIRE(proved.status == Status::optimal);
    CHECK(proved.evaluation.objective == solve(other, options).evaluation.objective);
    CHECK(check_plan(one, *proved.plan).verdict == PlanCheck::Verdict::holds);
  }
}

TEST_CASE("a variable may choose a quantity's index", "[indexed]") {
  const Instance instance = bound(dairy_model + R"(var gear: int in 0..4
quantity used_up[k in 1..3] along route[v] from 10 * abs(k - 2) step (a, b): used_up[k, a] + gear
rule served: partition(route)
rule geared: 1 <= gear <= 3
minimize m: sum(used_up[gear, route[v].end] for v in vans))",
                                  dairy_data("milk,1,5\n", "1,10,milk,3\n2,20,milk,4\n"));
  SolveOptions options;
  options.exact = true;
  CHECK(solve(instance, options).evaluation.objective == 6);
  CHECK(check_plan(instance, plan_with_routes(instance, {{1, 2}, {}})).evaluation.objective == 6);
}

}  // namespace
}  // namespace seqcp::test
