#include "propagators/matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <mutex>
#include <stdexcept>

namespace seqcp {

struct Matrix::Shared {
  std::vector<double> cells;
  std::vector<double> transposed;  // empty if symmetric
  int visits = 0;
  std::once_flag shortest_made;
  Matrix shortest;
};

namespace {

/// Beyond this, all shortest paths take longer than a time limit may be overrun.
constexpr int most_nodes_for_all_paths = 500;

Matrix all_shortest_paths(const Matrix& direct, int visits) {
  const int nodes = direct.nodes();
  std::vector<std::vector<double>> paths;
  paths.reserve(nodes);
  for (int from = 0; from < nodes; ++from) paths.emplace_back(direct.row(from), direct.row(from) + nodes);
  for (int via = 0; via < visits; ++via) {
    for (std::vector<double>& row : paths) {
      const double to_via = row[via];
      for (int to = 0; to < nodes; ++to) row[to] = std::min(row[to], to_via + paths[via][to]);
    }
  }
  return {nodes, [&](int from, int to) { return paths[from][to]; }};
}

/// A path of several legs leaves its first node and enters its last.
Matrix first_and_last_legs(const Matrix& direct) {
  const int nodes = direct.nodes();
  std::vector<double> out(nodes, std::numeric_limits<double>::infinity());
  std::vector<double> in = out;
  for (int from = 0; from < nodes; ++from) {
    for (int to = 0; to < nodes; ++to) {
      if (from == to) continue;
      out[from] = std::min(out[from], direct(from, to));
      in[to] = std::min(in[to], direct(from, to));
    }
  }
  return {nodes, [&](int from, int to) { return std::min(direct(from, to), out[from] + in[to]); }};
}

}  // namespace

Matrix::Matrix(int nodes, const std::function<double(int from, int to)>& value, int visits)
    : shared_(std::make_shared<Shared>()), nodes_(nodes) {
  shared_->visits = visits < 0 ? nodes : visits;
  std::vector<double>& cells = shared_->cells;
  cells.reserve(nodes_ * nodes_);
  bool symmetric = true;
  for (int from = 0; from < nodes; ++from) {
    for (int to = 0; to < nodes; ++to) {
      cells.push_back(from == to ? 0 : value(from, to));
      if (!(cells.back() >= 0)) {
        throw std::invalid_argument(fmt::format("seqcp: the leg from node {} to {} is {}", from, to, cells.back()));
      }
      symmetric = symmetric && (to >= from || cells.back() == cells[to * nodes_ + from]);
    }
  }
  cells_ = transposed_ = cells.data();
  if (symmetric) return;
  shared_->transposed.reserve(cells.size());
  for (int to = 0; to < nodes; ++to) {
    for (int from = 0; from < nodes; ++from) shared_->transposed.push_back((*this)(from, to));
  }
  transposed_ = shared_->transposed.data();
}

const Matrix& Matrix::shortest() const {
  std::call_once(shared_->shortest_made, [this] {
    shared_->shortest =
        nodes_ <= most_nodes_for_all_paths ? all_shortest_paths(*this, shared_->visits) : first_and_last_legs(*this);
  });
  return shared_->shortest;
}

}  // namespace seqcp
