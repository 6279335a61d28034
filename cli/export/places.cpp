#include "cli/export/places.hpp"

#include "cp/evaluator/interpreter.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::cli {

std::optional<Coordinates> places_of(const Instance& instance, int table) {
  evaluator::Interpreter interpreter(instance);
  const auto is_unbound = [&](const Term& term) { return term.op == Op::matrix && !instance.matrices[term.ref]; };
  for (const MatrixDeclaration& matrix : instance.program->matrices) {
    if (!matrix.reads_coordinates() || matrix.from_table != table) continue;
    if (std::ranges::any_of(matrix.args, [&](const Term& axis) { return find_term(axis, is_unbound) != nullptr; }))
      continue;
    Coordinates places;
    places.on_globe = matrix.form == MatrixDeclaration::Form::great_circle;
    bool finite = true;
    bool blank = true;
    for (int row = 0; row < instance.tables[table].rows(); ++row) {
      interpreter.set_slot(matrix.from_slot, row);
      const std::array point{interpreter.value(matrix.args[0]), interpreter.value(matrix.args[1])};
      finite = finite && std::isfinite(point[0]) && std::isfinite(point[1]);
      blank = blank && point[0] == 0 && point[1] == 0;
      places.points.push_back(point);
    }
    if (finite && (!blank || places.points.size() < 2)) return places;
  }
  return std::nullopt;
}

}  // namespace seqcp::cli
