// Release 2 lets a quantity take indices, and adds advice to the statistics.

#include <seqcp/seqcp.hpp>
#include <string>

#include "tests/catch.hpp"

namespace {

seqcp::Model compartment_model() {
  return seqcp::parse_model({"model.seq", R"(table products(limit: real)
table stops(x: real, product: products = none, amount: real = 0)
matrix travel[a in stops, b in stops] = abs(a.x - b.x)
var route: sequence of stops from stops["d"] to stops["d"]
rule served: partition(route)
rule fits[s in route]: 0 <= aboard[s.product, s] <= s.product.limit
minimize distance: length(route, travel)
output left[p in products]: aboard[p, route.end]
)"});
}

void check_compartments(const seqcp::Model& model) {
  seqcp::Data data;
  data.tables.push_back({"products", {"id", "limit"}, {{"milk", 3.0}, {"eggs", 2.0}}});
  data.tables.push_back({"stops",
                         {"id", "x", "product", "amount"},
                         {{"d", 0.0, "milk", 0.0},
                          {"a", 30.0, "milk", 3.0},
                          {"b", 10.0, "milk", -3.0},
                          {"c", 40.0, "milk", 1.0},
                          {"e", 20.0, "eggs", 2.0}}});
  seqcp::SolveOptions options;
  options.exact = true;
  const seqcp::Result result = seqcp::solve(seqcp::instantiate(model.check(), data), options);
  CHECK(result.status == seqcp::Status::optimal);
  CHECK(result.evaluation.objective == 120);
  CHECK(result.evaluation.outputs.at(0).value == 1);
  CHECK(result.evaluation.outputs.at(1).value == 2);
  REQUIRE(result.evaluation.quantities.size() == 2);
  CHECK(result.evaluation.quantities[1][4] == 2);
  CHECK(result.statistics.rules.back().name == "aboard");
  CHECK(result.statistics.rules.back().advice.empty());
}

TEST_CASE("a quantity takes indices, and is read with the visit last") {
  seqcp::Model model = compartment_model();
  model.add("quantity aboard along route from 0 step (a, b): 0");
  model.add(R"(replace quantity aboard[p in products] along route from 0 step (a, b):
  aboard[p, a] + (if b.product == p then b.amount else 0))");
  check_compartments(model);
}

TEST_CASE("a quantity takes indices in C++") {
  using namespace seqcp::words;
  const seqcp::Expr p = name("p");
  const seqcp::Expr a = name("a");
  const seqcp::Expr b = name("b");
  seqcp::Model model = compartment_model();
  model.quantity("aboard", each(p, name("products")), name("route"), 0, a, b,
                 name("aboard")(p, a) + if_then_else(b["product"] == p, b["amount"], 0));
  check_compartments(model);
}

TEST_CASE("a line of the statistics is still made of three values") {
  const seqcp::Statistics::Rule line{"fits", "formula", 0.5};
  CHECK(line.advice.empty());
}

}  // namespace
