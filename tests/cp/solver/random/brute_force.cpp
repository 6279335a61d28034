#include "tests/cp/solver/random/brute_force.hpp"

#include <algorithm>

#include "cp/model/program.hpp"

namespace seqcp::test {

namespace {

class Enumerator {
 public:
  Enumerator(const Instance& instance, Shortcuts shortcuts, const std::function<bool(const Plan&)>& visit)
      : instance_(instance), shortcuts_(shortcuts), visit_(visit), plan_(instance.empty_plan()) {}

  bool place(std::size_t family, int visit) {
    if (family == plan_.routes.size()) return choose_values();
    const Table& table = instance_.tables[instance_.program->families[family].table];
    if (visit == std::ssize(table.visits)) return place(family + 1, 0);
    const Table::Visit& own = table.visits[visit];
    const bool needed = own.stop && !own.optional && family == 0 && shortcuts_.all_served;
    if (!needed && !place(family, visit + 1)) return false;
    for (std::vector<int>& route : plan_.routes[family]) {
      for (int position = 0; own.stop && position <= std::ssize(route); ++position) {
        route.insert(route.begin() + position, visit);
        if (!place(family, visit + 1)) return false;
        route.erase(route.begin() + position);
      }
    }
    return true;
  }

 private:
  struct Cell {
    int variable;
    int index;
    int previous = -1;  // the cell that it must follow
    double gap = 0;
  };

  /// All families order one table.
  void list_served_cells(int variable) {
    std::vector<bool> listed(plan_.values[variable].size());
    for (std::size_t family = 0; family < plan_.routes.size(); ++family) {
      for (int route = 0; route < instance_.families[family].routes(); ++route) {
        std::vector<int> path = plan_.routes[family][route];
        if (path.empty()) continue;
        path.insert(path.begin(), instance_.families[family].starts[route]);
        path.push_back(instance_.families[family].ends[route]);
        for (std::size_t position = 0; position < path.size(); ++position) {
          if (listed[path[position]]) continue;
          listed[path[position]] = true;
          Cell& cell = cells_.emplace_back(Cell{variable, path[position]});
          if (!shortcuts_.timed || variable > 0 || family > 0 || position == 0) continue;
          cell.previous = path[position - 1];
          cell.gap = travel(cell.previous, cell.index);
        }
      }
    }
  }

  double travel(int from_visit, int to_visit) const {
    const Table& table = instance_.tables[instance_.program->families[0].table];
    const int from = table.row_of(from_visit);
    const int to = table.row_of(to_visit);
    return from == no_row || to == no_row ? 0 : instance_.matrices[0](from, to);
  }

  bool choose_values() {
    cells_.clear();
    for (int variable = 0; variable < std::ssize(plan_.values); ++variable) {
      const bool per_visit = instance_.program->variables[variable].per_visit;
      if (per_visit) list_served_cells(variable);
      for (int index = 0; !per_visit && index < std::ssize(plan_.values[variable]); ++index)
        cells_.push_back({variable, index});
    }
    return assign(0);
  }

  bool assign(std::size_t next) {
    if (next == cells_.size()) return visit_(plan_);
    const auto [variable, index, previous, gap] = cells_[next];
    std::vector<double>& values = plan_.values[variable];
    const Variable& bounds = instance_.variables[variable];
    values[index] = previous < 0 ? bounds.low[index] : std::max(bounds.low[index], values[previous] + gap);
    if (values[index] > bounds.high[index] && --dead_ends_left_ < 0) return false;
    for (; values[index] <= bounds.high[index]; ++values[index]) {
      if (!assign(next + 1)) return false;
    }
    values[index] = absent;
    return true;
  }

  const Instance& instance_;
  Shortcuts shortcuts_;
  const std::function<bool(const Plan&)>& visit_;
  Plan plan_;
  std::vector<Cell> cells_;
  int dead_ends_left_ = 50000;
};

}  // namespace

bool for_each_plan(const Instance& instance, Shortcuts shortcuts, const std::function<bool(const Plan&)>& visit) {
  return Enumerator(instance, shortcuts, visit).place(0, 0);
}

}  // namespace seqcp::test
