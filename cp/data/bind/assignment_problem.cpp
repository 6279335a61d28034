#include "cp/data/bind/assignment_problem.hpp"

#include <limits>
#include <utility>

namespace seqcp::binding {

std::vector<int> cheapest_assignment(int size, const std::function<double(int row, int column)>& cost) {
  constexpr int nobody = -1;
  std::vector<double> row_price(size);
  std::vector<double> column_price(size);
  std::vector<int> row_of(size, nobody);
  std::vector<int> column_of(size, nobody);
  for (int start = 0; start < size; ++start) {
    std::vector<double> distance(size, std::numeric_limits<double>::infinity());
    std::vector<int> reached_from(size, nobody);
    std::vector<char> settled(size);
    int nearest = nobody;
    double length = 0;
    for (int row = start; row != nobody; row = row_of[nearest]) {
      nearest = nobody;
      for (int column = 0; column < size; ++column) {
        if (settled[column] != 0) continue;
        const double through = length + cost(row, column) - row_price[row] - column_price[column];
        if (through < distance[column]) {
          distance[column] = through;
          reached_from[column] = row;
        }
        // On a tie prefer a free column, which ends the path.
        if (nearest == nobody || distance[column] < distance[nearest] ||
            (distance[column] == distance[nearest] && row_of[nearest] != nobody))
          nearest = column;
      }
      settled[nearest] = 1;
      length = distance[nearest];
    }
    row_price[start] += length;
    for (int column = 0; column < size; ++column) {
      if (settled[column] == 0 || column == nearest) continue;
      row_price[row_of[column]] += length - distance[column];
      column_price[column] -= length - distance[column];
    }
    for (int column = nearest; column != nobody; column = std::exchange(column_of[row_of[column]], column))
      row_of[column] = reached_from[column];
  }
  return column_of;
}

}  // namespace seqcp::binding
