#include "cp/compiler/compilation.hpp"
#include "cp/compiler/proof/formula_filter.hpp"
#include "cp/compiler/runtime/formula_repairer.hpp"
#include "cp/compiler/runtime/model_space.hpp"
#include "propagators/core/posting.hpp"
#include "tests/catch.hpp"
#include "tests/cp/solver/random/random_case.hpp"

namespace seqcp::test {
namespace {

TEST_CASE("a compilation builds only the formula roles that its search calls") {
  RandomCase sample;
  sample.declarations = R"(table stops(x: int)
table vans(depot: stops)
var route[v in vans]: sequence of stops from v.depot to v.depot
rule served: partition(route)
minimize weighted: sum(position(s) * position(t) * s.x for s in stops, t in stops where s < t)
)";
  sample.data = R"({"stops": [{"id": 0, "x": 0}, {"id": 1, "x": 1}, {"id": 2, "x": 2}], "vans": [{"depot": 0}]})";
  const Instance instance = sample.instance();
  for (const bool proves : {false, true}) {
    compiler::Options options;
    if (proves) options.purpose = compiler::Options::Purpose::prove;
    compiler::Compilation compilation(instance, options);
    const auto root = compilation.take_root();
    const Network& network = network_of(*root, root->routes);
    CHECK((network.find<compiler::FormulaFilter>() != nullptr) == proves);
    CHECK((network.find<compiler::FormulaTracker>() == nullptr) == proves);
    CHECK((network.find<compiler::FormulaRepairer>() == nullptr) == proves);
  }
}

}  // namespace
}  // namespace seqcp::test
