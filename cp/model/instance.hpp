#pragma once

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cp/model/error.hpp"
#include "cp/model/plan.hpp"
#include "cp/model/value.hpp"

namespace seqcp {

struct Program;

/// A table's rows, and the visits that sequences make of them. Visit i < rows is row i's own; the rest are route ends
/// and declared visits.
struct Table {
  struct Visit {
    int row = no_row;
    int declaration = -1;  // the `visits` declaration that made it
    bool stop = false;     // whether a route may take it; not an end, nor a row that ends or declarations name
    bool optional = false;
    std::string name;  // the row's id, "route[2].start" or "refill[2,1]"
  };
  struct Column {
    std::vector<double> values;  // by row
    double fallback = 0;         // read where there is no row
  };
  std::vector<std::string> ids;
  std::vector<Column> columns;
  std::vector<Visit> visits;  // at least one a row, in every table
  std::map<std::string, int, std::less<>> row_by_id;
  std::map<int, std::vector<int>> declared_by_row;  // for the rows that `visits` declarations name

  /// The declared visits that take a row's place. Any other row or visit stands for itself.
  std::vector<int> visits_for(int row) const {
    const auto declared = declared_by_row.find(row);
    return declared == declared_by_row.end() ? std::vector{row} : declared->second;
  }
  int rows() const { return static_cast<int>(ids.size()); }
  int row_of(int visit) const { return visit < 0 ? no_row : visits[visit].row; }
  double cell(int column, int visit) const {
    const int row = row_of(visit);
    return row == no_row ? columns[column].fallback : columns[column].values[row];
  }
};

/// The visits of one `visits` declaration.
struct DeclaredVisits {
  std::vector<int> visits;
  std::map<std::vector<double>, int> by_index;
};

struct Family {
  std::vector<int> starts;  // the visit at each route's start
  std::vector<int> ends;
  int routes() const { return static_cast<int>(starts.size()); }
};

/// A variable's cells, last index fastest.
struct Variable {
  struct Dimension {
    int first = 0;  // a range's low end; 0 for a table
    int size = 0;   // visits for a variable `per_visit`, otherwise rows or the range's length
  };
  std::vector<Dimension> dimensions;
  std::vector<double> low;
  std::vector<double> high;
};

struct Load {
  struct Item {
    int pickup = no_row;  // none: it is aboard from the route's start
    int drop = no_row;    // none: it stays aboard
    double amount = 0;    // negative for what is set down at `pickup` and fetched at `drop`
  };
  std::vector<Item> items;
};

/// What a matrix's values follow from, if they are a multiple of `euclidean` or `great_circle` distances.
struct Coordinates {
  static constexpr double earth_radius = 6371.0088;  // the mean, in km

  std::vector<std::array<double, 2>> points;  // by row
  bool on_globe = false;                      // the points are latitude and longitude, in degrees
  /// Unless `steps` is 0, a distance becomes `floor(distance * steps + nudge) / steps`.
  double steps = 0;
  double nudge = 0;
  double factor = 1;
};

/// How the data writes its times, which is how they are shown.
struct Calendar {
  bool clock = false;  // as times of day, and not only as numbers
  bool twelve_hours = false;
  std::optional<int> first_day;  // since 1970, if it has dates; times are minutes from this day's start
};

/// A program with its data. The vectors run parallel to the program's declarations.
struct Instance {
  std::shared_ptr<const Program> program;
  std::vector<double> parameters;
  std::vector<Table> tables;
  std::vector<std::function<double(int from_row, int to_row)>> matrices;
  std::vector<std::shared_ptr<const Coordinates>> coordinates;  // by matrix; null if it has none
  std::vector<bool> given_matrices;                             // those that the data has
  std::vector<DeclaredVisits> visits;
  std::vector<Family> families;
  std::vector<Variable> variables;
  std::vector<Load> loads;
  std::vector<int> priorities;  // of the objective terms

  /// Texts and sets are pooled, so equal ones have equal values. Every text of the program and every id is in.
  std::vector<std::string> texts;
  std::map<std::string, int, std::less<>> text_index;
  /// Elements ascend. Evaluating a set literal may add to the pool; see `SetPool`.
  std::shared_ptr<class SetPool> sets;

  Calendar calendar;
  std::optional<Plan> initial;

  /// The plan that serves nothing and leaves every variable open.
  Plan empty_plan() const;
};

}  // namespace seqcp
