#include "cp/compiler/normalise/normal_form.hpp"

#include "cp/compiler/normalise/lifting.hpp"
#include "cp/compiler/normalise/substitution.hpp"

namespace seqcp::compiler {

void normalise(Formulas& formulas, const NodeMap& node_map, const Options& options, InfinityFinder& infinities,
               std::vector<Piece>& rules, std::vector<std::vector<Piece>>& terms) {
  std::vector<Piece> lifted;
  for (auto first = rules.begin(); first != rules.end();) {
    const int label = first->label;
    std::vector<Id> pieces;
    for (; first != rules.end() && first->label == label; ++first) pieces.push_back(first->formula);
    for (const Id piece : lift_to_routes(formulas, node_map, options, Op::all, pieces))
      lifted.push_back({piece, label});
  }
  rules = std::move(lifted);
  for (std::vector<Piece>& level : terms) {
    for (Piece& term : level) {
      term.formula = substitute(formulas, term.formula, [&](Id part) -> std::optional<Id> {
        if (!formulas[part].is(Op::sum)) return std::nullopt;
        const std::vector<Id> elements = formulas[part].args;
        const std::vector<Id> loops = lift_to_routes(formulas, node_map, options, Op::sum, elements);
        return loops == elements || infinities.of(part).of_both_signs() ? part : formulas.make(Op::sum, loops);
      });
    }
  }
}

}  // namespace seqcp::compiler
