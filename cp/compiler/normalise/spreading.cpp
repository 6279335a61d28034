#include "cp/compiler/normalise/spreading.hpp"

#include <map>
#include <set>
#include <tuple>

#include "cp/compiler/normalise/lifting.hpp"

namespace seqcp::compiler {

namespace {

std::vector<Id> at_each_visit(Rewriting& rewriting, Id id) {
  Formulas& formulas = rewriting.formulas;
  const NodeMap& node_map = rewriting.node_map;
  const Formula loop = formulas[id];
  const int slot = formulas[loop.args[1]].free_slots == 2 ? 1 : 0;
  std::vector<Id> elements;
  for (int node = 0; node < node_map.nodes(); ++node) {
    const bool is_stop = node < node_map.visits();
    const int route = is_stop ? none : node_map.route_of_end(node);
    const bool on_loop = is_stop || (loop.form == Formula::Form::over_legs && node == node_map.start(route) + slot);
    if (node_map.node(node).family != loop.ref || !on_loop) continue;
    const Id element = with_slot(formulas, loop.args[1], slot, rewriting.visit(node));
    if (is_neutral(formulas, loop.op, element)) continue;
    const Id guard = is_stop ? rewriting.served(node) : rewriting.used(route);
    const bool needs_guard = !is_neutral(formulas, loop.op, rewriting.if_false(guard, element));
    elements.push_back(needs_guard ? guarded_element(formulas, loop.op, guard, element) : element);
  }
  return elements;
}

}  // namespace

void spread_to_visits(Rewriting& rewriting, Op aggregate, std::vector<Piece>& pieces,
                      const std::function<bool(Id body)>& suits,
                      const std::function<bool(const Piece& loop, const std::vector<Id>& of_visits)>& take) {
  const Formulas& formulas = rewriting.formulas;
  std::map<std::tuple<int, int, double, Formula::Form, int, Id>, std::vector<std::size_t>> alike;
  for (std::size_t index = 0; index < pieces.size(); ++index) {
    const Piece& piece = pieces[index];
    const Formula& loop = formulas[piece.formula];
    if (loop.op != aggregate || !is_route_loop(loop) || rewriting.route_at(piece.formula) == none) continue;
    if (const std::uint64_t slots = formulas[loop.args[1]].free_slots; slots == 1 || slots == 2)
      alike[{piece.label, piece.level, piece.weight, loop.form, loop.ref, loop.args[1]}].push_back(index);
  }
  for (const auto& entry : alike) {
    const std::vector<std::size_t>& members = entry.second;
    const Piece first = pieces[members.front()];
    std::set<int> routes;
    for (const std::size_t member : members) routes.insert(rewriting.route_at(pieces[member].formula));
    const int family = formulas[first.formula].ref;
    if (std::ssize(routes) != formulas.instance().families[family].routes() ||
        (aggregate == Op::sum && routes.size() != members.size()))
      continue;
    if (!suits(formulas[first.formula].args[1]) || !take(first, at_each_visit(rewriting, first.formula))) continue;
    for (const std::size_t member : members) pieces[member].formula = -1;
  }
  std::erase_if(pieces, [](const Piece& piece) { return piece.formula < 0; });
}

}  // namespace seqcp::compiler
