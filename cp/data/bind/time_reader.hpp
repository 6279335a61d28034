#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "cp/data/bind/merged_table.hpp"
#include "cp/data/tables/clock.hpp"

namespace seqcp::binding {

/// Puts all times of day in the data on one scale: minutes from the start of the first day, in one time zone. It must
/// see them all first, since a window that passes midnight moves other early times to the next day.
class TimeReader {
 public:
  TimeReader() = default;
  /// `tables` runs parallel to the program's. Keeps pointers to their cells.
  TimeReader(const Program& program, const std::vector<MergedTable>& tables, const Data& data,
             std::vector<std::string>& warnings);

  /// Nothing if the cell is no time of day. Throws `BadCell` if it may be either of two.
  std::optional<double> read(const Cell& cell) const;
  /// Null unless the cell is a table's, and holds a time of day or a date.
  const Moment* moment_of(const Cell& cell) const;
  const Calendar& calendar() const { return calendar_; }

 private:
  struct Stamp {
    Moment moment;
    Location where;
  };
  /// An end is null unless it is a time of the first day, without a date.
  struct Window {
    Stamp* open = nullptr;
    Stamp* close = nullptr;

    double from() const { return open != nullptr ? open->moment.minutes : 0; }
    double to() const { return close != nullptr ? close->moment.minutes : minutes_a_day; }
  };

  void survey_date_orders(const Program& program, const std::vector<MergedTable>& tables, const Data& data);
  /// The order of day and month that the file's own dates show, or else that of all the data.
  DateOrder order_of(const DataTable* file) const;
  void survey_column(const std::vector<MergedTable::Entry>& entries);
  void choose_origin(std::vector<std::string>& warnings);
  std::vector<Window> find_windows(const Program& program, const std::vector<MergedTable>& tables);
  void pass_midnight(const std::vector<Window>& windows, std::vector<std::string>& warnings);
  static double end_of_night(std::vector<Window> windows, double dusk, double dawn);

  std::unordered_map<const Cell*, Stamp> stamps_;
  std::vector<Moment> moments_;  // in the order of the data, parameters included
  std::unordered_map<const DataTable*, DateOrder> file_orders_;
  DateOrder order_ = DateOrder::unknown;
  Calendar calendar_;
  std::optional<int> zone_;
};

}  // namespace seqcp::binding
