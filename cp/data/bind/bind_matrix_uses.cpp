// The part of the binder that decides which matrices are made.

#include <fmt/format.h>

#include <utility>

#include "cp/data/bind/binder.hpp"
#include "cp/data/bind/data_terms.hpp"

namespace seqcp::binding {
namespace {

/// The matrices that the program reads outside matrix definitions, and those that `walk_definition` reaches from them.
std::vector<bool> matrices_reached(const Program& program,
                                   const std::function<void(int matrix, const TermVisitor&)>& walk_definition) {
  std::vector<bool> reached(program.matrices.size());
  std::vector<int> pending;
  const TermVisitor note = [&](const Term& term) {
    if (term.op != Op::matrix || reached[term.ref]) return;
    reached[term.ref] = true;
    pending.push_back(term.ref);
  };
  walk_all_but_matrices(program, note);
  while (!pending.empty()) {
    const int matrix = pending.back();
    pending.pop_back();
    walk_definition(matrix, note);
  }
  return reached;
}

}  // namespace

/// A matrix that only defines others is made on demand, since a condition may mean that it is never needed.
void Binder::bind_matrices() {
  const std::vector<bool> read_directly = matrices_reached(program_, [](int, const TermVisitor&) {});
  for (int i = 0; i < std::ssize(program_.matrices); ++i) {
    if (read_directly[i] || instance_.given_matrices[i]) need({Part::Of::matrix, i});
  }
}

/// A custom rule may read a matrix that the model does not. So each unread matrix that defines no other also gets a
/// function, without stored cells. If its data is missing or bad, it is left empty and nothing is reported.
void Binder::offer_unread_matrices() {
  std::set<int> ingredients;
  for (const MatrixDeclaration& matrix : program_.matrices) {
    for (const Term& argument : matrix.args) {
      walk(argument, [&](const Term& term) {
        if (term.op == Op::matrix) ingredients.insert(term.ref);
      });
    }
  }
  stores_formulas_ = false;
  for (int i = 0; i < std::ssize(program_.matrices); ++i) {
    if (ingredients.contains(i) || instance_.matrices[i]) continue;
    const auto before = std::tuple(instance_.matrices, instance_.coordinates, done_);
    try {
      need({Part::Of::matrix, i});
      faults_.raise();
    } catch (const Error&) {
      std::tie(instance_.matrices, instance_.coordinates, done_) = before;
      faults_ = {};
      bad_cells_.clear();
      under_way_.clear();
    }
  }
}

void Binder::warn_of_unread_matrices() const {
  if (std::ranges::count(instance_.given_matrices, true) == 0) return;
  const std::vector<bool> read = matrices_reached(program_, [&](int matrix, const TermVisitor& note) {
    if (given_matrix(program_.matrices[matrix].name) != nullptr) return;
    for (const Term& argument : program_.matrices[matrix].args) walk_live(instance_, argument, note);
  });
  for (int i = 0; i < std::ssize(program_.matrices); ++i) {
    if (read[i] || !instance_.given_matrices[i]) continue;
    const std::string& name = program_.matrices[i].name;
    const DataMatrix* whole = given_matrix(name);
    const Location& where = whole != nullptr ? whole->where : files_of(name).front()->where;
    // A matrix that no file gave was made for rules written in C++.
    if (where.source)
      warnings_.push_back(
          placed({where.source}, fmt::format("on this data the model does not read matrix '{}'", name)));
  }
}

}  // namespace seqcp::binding
