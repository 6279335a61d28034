#include <fmt/format.h>

#include <filesystem>
#include <utility>

#include "cp/data/bind/binder.hpp"
#include "cp/data/bind/data_terms.hpp"
#include "cp/data/tables/csv_records.hpp"
#include "cp/data/tables/matrix_table.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::binding {
namespace {

using Matrix = std::function<double(int, int)>;
using Form = MatrixDeclaration::Form;

/// Larger matrices are computed on demand.
constexpr std::int64_t most_stored_cells = 4'000'000;

std::int64_t cell_count(const Instance& instance, const MatrixDeclaration& matrix) {
  return std::int64_t{instance.tables[matrix.from_table].rows()} * instance.tables[matrix.to_table].rows();
}

bool is_small(const Instance& instance, const MatrixDeclaration& matrix) {
  return cell_count(instance, matrix) <= most_stored_cells;
}

[[noreturn]] void refuse_gap(const Instance& instance, const MatrixDeclaration& matrix, const Location& where, int from,
                             int to) {
  throw Error(where,
              fmt::format("matrix '{}' has no value from '{}' to '{}'", matrix.name,
                          instance.tables[matrix.from_table].ids[from], instance.tables[matrix.to_table].ids[to]));
}

Matrix stored(const Instance& instance, const MatrixDeclaration& matrix, const Location& where, const Matrix& value) {
  const int columns = instance.tables[matrix.to_table].rows();
  auto cells = std::make_shared<std::vector<double>>();
  for (int from = 0; from < instance.tables[matrix.from_table].rows(); ++from) {
    for (int to = 0; to < columns; ++to) {
      if (is_absent(cells->emplace_back(value(from, to)))) refuse_gap(instance, matrix, where, from, to);
    }
  }
  cells->shrink_to_fit();
  return pairs::StoredCells{cells, static_cast<std::size_t>(columns)};
}

double formula_cell(evaluator::Interpreter& interpreter, const MatrixDeclaration& matrix, const Term& formula, int from,
                    int to) {
  interpreter.set_slot(matrix.from_slot, from);
  interpreter.set_slot(matrix.to_slot, to);
  const double value = interpreter.value(formula);
  if (is_absent(value)) refuse_gap(interpreter.instance(), matrix, matrix.where, from, to);
  return value;
}

bool reads_cell(const Term& term, const MatrixDeclaration& matrix) {
  bool reads = false;
  walk(term, [&](const Term& part) {
    reads = reads || (part.op == Op::bound && (part.ref == matrix.from_slot || part.ref == matrix.to_slot));
  });
  return reads;
}

bool is_from_json(const DataMatrix& matrix) {
  return matrix.where.source &&
         lower_case(std::filesystem::path(matrix.where.source->name).extension().string()) == ".json";
}

}  // namespace

void Binder::bind_matrix(int matrix) {
  const MatrixDeclaration& declaration = program_.matrices[matrix];
  need_rows(declaration.from_table);
  need_rows(declaration.to_table);
  Matrix values = whole_matrix(declaration);
  if (!values && declaration.form == Form::formula) values = formula(matrix);
  if (instance_.given_matrices[matrix]) {
    instance_.coordinates[matrix] = nullptr;
  } else if (declaration.reads_coordinates()) {
    values = between_coordinates(matrix);
  } else if (declaration.form == Form::given) {
    if (!is_asked_for(matrix))
      throw Error(declaration.where, fmt::format("the data has no matrix '{}'", declaration.name));
    values = [](int, int) { return absent; };
  }
  const bool has_gaps = !values;
  const std::vector<const DataTable*> files = files_of(declaration.name);
  for (const DataTable* file : files)
    values = laid_over(declaration, *file, std::move(values),
                       file == files.back() && (has_gaps || is_small(instance_, declaration)));
  instance_.matrices[matrix] = std::move(values);
}

bool Binder::is_asked_for(int matrix) const {
  bool asked = false;
  const TermVisitor note = [&](const Term& term) { asked = asked || (term.op == Op::given && term.ref == matrix); };
  walk_all_but_matrices(program_, note);
  for (const MatrixDeclaration& other : program_.matrices) {
    for (const Term& argument : other.args) walk(argument, note);
  }
  return asked;
}

/// A later matrix replaces an earlier one of the same name, unless both come from JSON files.
const DataMatrix* Binder::given_matrix(const std::string& name) const {
  const DataMatrix* last = nullptr;
  for (const DataMatrix& matrix : data_.matrices) {
    if (declared_name(matrix.name) != name) continue;
    if (last != nullptr && is_from_json(*last) && is_from_json(matrix)) {
      throw Error(fmt::format("{} and {} both give matrix '{}'; keep one in the folder, or name the files to use",
                              to_string(last->where), to_string(matrix.where), name));
    }
    last = &matrix;
  }
  return last;
}

Matrix Binder::whole_matrix(const MatrixDeclaration& declaration) {
  const DataMatrix* given = given_matrix(declaration.name);
  if (given == nullptr) return {};
  DataMatrix ordered;
  if (given->reply) {
    ordered = in_order_of_stops(*given, stops_on_globe(declaration.from_table), stops_on_globe(declaration.to_table),
                                warnings_);
    given = &ordered;
  }
  const Location& where = given->where.source ? given->where : declaration.where;
  const int rows = instance_.tables[declaration.from_table].rows();
  const int columns = instance_.tables[declaration.to_table].rows();
  if (given->rows != rows || given->columns != columns) {
    throw Error(where, fmt::format("matrix '{}' is {} by {} in the data, but '{}' by '{}' is {} by {}", given->name,
                                   given->rows, given->columns, program_.tables[declaration.from_table].name,
                                   program_.tables[declaration.to_table].name, rows, columns));
  }
  if (given->value.target<pairs::StoredCells>() != nullptr || !is_small(instance_, declaration)) return given->value;
  return stored(instance_, declaration, where, given->value);
}

Matrix Binder::laid_over(const MatrixDeclaration& declaration, const DataTable& file, Matrix others,
                         bool must_complete) {
  const auto stand_in = [](int, int) { return 0.0; };
  const int rows = instance_.tables[declaration.from_table].rows();
  ListedCells listed(rows, instance_.tables[declaration.to_table].rows(),
                     file.unsplit_rows ? file.unsplit_rows->fields_left() : file.rows.size() * file.columns.size());
  const std::size_t earlier_faults = faults_.size();
  MatrixTable{declaration, {instance_, times_}, faults_, warnings_, listed}.read(file);
  if (faults_.size() > earlier_faults) return stand_in;

  const bool square = declaration.from_table == declaration.to_table;
  const DataMatrix* whole = given_matrix(declaration.name);
  if (whole != nullptr && is_from_json(*whole) && listed.has_every_pair(square)) {
    warnings_.push_back(
        placed({file.where.source}, fmt::format("this lists every pair of matrix '{}', so the one in {} is ignored",
                                                declaration.name, whole->where.source->name)));
  }
  if (!others) others = [square](int from, int to) { return square && from == to ? 0 : absent; };
  Matrix values = std::move(listed).over(std::move(others));
  if (!must_complete) return values;
  try {
    const auto* array = values.target<pairs::StoredCells>();
    if (array == nullptr) return stored(instance_, declaration, file.where, values);
    const auto gap = std::ranges::find_if(*array->cells, [](double value) { return is_absent(value); });
    if (gap == array->cells->end()) return values;
    const std::size_t cell = gap - array->cells->begin();
    refuse_gap(instance_, declaration, file.where, static_cast<int>(cell / array->width),
               static_cast<int>(cell % array->width));
  } catch (const Error& gap) {
    faults_.add(gap);
    return stand_in;
  }
}

const Term& Binder::chosen_branch(const Term& formula, const MatrixDeclaration& matrix) {
  if (formula.op != Op::choose || reads_cell(formula.args[0], matrix)) return formula;
  need(formula.args[0]);
  const double test = interpreter_.value(formula.args[0]);
  return is_absent(test) ? formula : chosen_branch(formula.args[test != 0 ? 1 : 2], matrix);
}

std::optional<Binder::Multiple> Binder::as_multiple(const Term& formula, const MatrixDeclaration& matrix) {
  if (formula.op == Op::matrix) {
    const auto is_slot = [&](int arg, int slot) {
      return formula.args[arg].op == Op::bound && formula.args[arg].ref == slot;
    };
    return is_slot(0, matrix.from_slot) && is_slot(1, matrix.to_slot) ? std::optional(Multiple{formula.ref, 1})
                                                                      : std::nullopt;
  }
  if (formula.op != Op::multiply && formula.op != Op::divide) return std::nullopt;
  const int number = formula.op == Op::multiply && reads_cell(formula.args[1], matrix) ? 0 : 1;
  std::optional<Multiple> multiple = as_multiple(formula.args[1 - number], matrix);
  if (!multiple || reads_cell(formula.args[number], matrix)) return std::nullopt;
  const double value = interpreter_.value(formula.args[number]);
  multiple->factor = formula.op == Op::multiply ? multiple->factor * value : multiple->factor / value;
  return multiple->factor > 0 && std::isfinite(multiple->factor) ? multiple : std::nullopt;
}

Matrix Binder::formula(int matrix) {
  const MatrixDeclaration& declaration = program_.matrices[matrix];
  const Term& formula = chosen_branch(declaration.args[0], declaration);
  const bool small = stores_formulas_ && is_small(instance_, declaration);
  need(formula, small ? static_cast<double>(cell_count(instance_, declaration)) : 1);
  if (const std::optional<Multiple> multiple = as_multiple(formula, declaration)) {
    if (const auto& coordinates = instance_.coordinates[multiple->matrix]) {
      auto scaled = std::make_shared<Coordinates>(*coordinates);
      scaled->factor *= multiple->factor;
      instance_.coordinates[matrix] = scaled;
    }
    const Matrix& base = instance_.matrices[multiple->matrix];
    if (multiple->factor == 1) return base;
    return pairs::ScaledCells{base, multiple->factor};
  }
  if (small) {
    return stored(instance_, declaration, declaration.where,
                  [&](int from, int to) { return formula_cell(interpreter_, declaration, formula, from, to); });
  }
  // The function owns a copy of the data, since an instance may be moved. Each call makes its own interpreter, since
  // threads share the function.
  Matrix interpreted = [data = std::make_shared<const Instance>(instance_), &declaration, &formula](int from, int to) {
    evaluator::Interpreter interpreter(*data);
    return formula_cell(interpreter, declaration, formula, from, to);
  };
  pairs::Values values = for_all_pairs(instance_, formula, {declaration.from_slot, declaration.from_table},
                                       {declaration.to_slot, declaration.to_table});
  if (!values) return interpreted;
  return pairs::ComputedCells{std::move(values), std::move(interpreted)};
}

}  // namespace seqcp::binding
