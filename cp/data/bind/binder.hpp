#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <set>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "cp/data/bind/cell_reader.hpp"
#include "cp/data/bind/merged_table.hpp"
#include "cp/data/bind/reply_matching.hpp"
#include "cp/data/bind/time_reader.hpp"
#include "cp/data/bind/vocabulary.hpp"
#include "cp/data/tables/data.hpp"
#include "cp/data/tables/faults.hpp"
#include "cp/evaluator/interpreter.hpp"

namespace seqcp::binding {

/// Builds an instance. Each part is made when something first needs it, so declarations may come in any order.
class Binder {
 public:
  Binder(std::shared_ptr<const Program> program, const Data& data, std::vector<std::string>& warnings);
  Instance run() &&;

 private:
  struct Part {
    enum class Of : std::uint8_t { parameter, rows, column, matrix, visits } of = Of::parameter;
    int index = 0;
    int column = 0;
    friend bool operator<(const Part& a, const Part& b) {
      return std::tie(a.of, a.index, a.column) < std::tie(b.of, b.index, b.column);
    }
  };
  using Matrix = std::function<double(int, int)>;
  using CellAt = std::array<int, 3>;  // table, row and column
  struct Multiple {
    int matrix = 0;
    double factor = 1;
  };

  // binder.cpp
  void bind_data();
  void check_names() const;
  void check_expansions() const;
  /// The table or matrix that a name in the data stands for; empty if none.
  std::string declared_name(const std::string& name) const;
  std::vector<const DataTable*> files_of(const std::string& name) const;
  void need(const Part& part);
  /// Binds the parts that a term reads, and checks that reading it `times` times is within the limits.
  void need(const Term& term, double times = 1);
  /// The same. Returns about how many bindings there are.
  double need(std::span<const Generator> generators, const Location& where);
  void need_parts(const Term& term);
  void need_parts(std::span<const Generator> generators);
  void need_rows(int table);
  std::pair<std::string, Location> describe(const Part& part) const;
  void bind_parameter(int parameter);
  void bind_priorities();

  // bind_requirements.cpp
  void check_requirement(const RequirementDeclaration& requirement);
  /// Whether a requirement surely holds for the row of its first index and every row of its second. Empty if there is
  /// no quick way to tell.
  std::function<bool(int row)> row_screen(const RequirementDeclaration& requirement) const;
  /// Names the cells that the terms read in the row of the first index, and marks them as bad. Returns nothing if the
  /// failure may be caused by a cell that is already marked.
  std::optional<std::string> blame(std::span<const Generator> indices, const std::vector<const Term*>& terms);
  bool has_bad_cell(int table, int row) const;

  // bind_tables.cpp
  void find_spare_columns();
  void bind_rows(int table);
  /// Reads the cells of all tables together, to settle what a single cell leaves ambiguous.
  void survey_cells();
  void derive_rows(int table);
  void add_row(int table, const std::string& id);
  void bind_column(int table, int column);
  double cell_value(int table, int column, int row);
  double rowless_value(int table, int column);
  /// Where the data gives the visit's row, or else `otherwise`.
  Location place(int table, int visit, const Location& otherwise) const;

  // bind_matrix_uses.cpp
  void bind_matrices();
  void offer_unread_matrices();
  void warn_of_unread_matrices() const;

  // bind_matrices.cpp
  void bind_matrix(int matrix);
  bool is_asked_for(int matrix) const;
  /// The data's array for a declared matrix, or null. Throws if two files compete for it.
  const DataMatrix* given_matrix(const std::string& name) const;
  Matrix whole_matrix(const MatrixDeclaration& declaration);
  /// If `must_complete`, a pair off the diagonal that neither the file nor `others` has is a fault.
  Matrix laid_over(const MatrixDeclaration& declaration, const DataTable& file, Matrix others, bool must_complete);
  const Term& chosen_branch(const Term& formula, const MatrixDeclaration& matrix);
  std::optional<Multiple> as_multiple(const Term& formula, const MatrixDeclaration& matrix);
  Matrix formula(int matrix);

  // bind_coordinates.cpp
  Matrix between_coordinates(int matrix);
  Stops stops_on_globe(int table);

  // bind_routes.cpp
  int add_visit(int table, int of, Table::Visit visit);
  void bind_visits(int visits);
  void bind_family(int family);
  void bind_load(int load);
  std::vector<Load::Item> read_cargo(int load, const Term& pickup_list, const Term* drop_list, const Term& amount_list,
                                     double sign);

  // bind_variables.cpp
  Variable::Dimension dimension_of(const Generator& index, bool per_visit);
  /// Gives the instance a program whose quantities have no indices. `program_` stays as it was checked.
  void bind_quantities();
  void bind_variable(int variable);
  void widen_rowless_bounds(int variable);
  void check_bounds(int variable, int cell);

  const Program& program_;
  const Data& data_;
  std::vector<std::string>& warnings_;
  Instance instance_;
  evaluator::Interpreter interpreter_;

  TimeReader times_;
  Vocabulary vocabulary_;
  Faults faults_;
  std::set<CellAt> bad_cells_;
  std::set<std::pair<int, int>> unread_columns_;  // some cell of each holds a placeholder
  bool unfit_ = false;                            // the data fails a requirement as a whole

  bool stores_formulas_ = true;  // of matrices that are small
  std::set<Part> done_;
  std::vector<Part> under_way_;
  std::vector<MergedTable> merged_;
  std::vector<std::vector<double>> derivations_;  // by derived table: the bound values, row after row
  std::set<std::pair<int, int>> spare_columns_;   // read only for a matrix that the data gives
};

}  // namespace seqcp::binding
