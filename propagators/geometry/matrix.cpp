#include "propagators/geometry/matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <mutex>
#include <numeric>
#include <stdexcept>

#include "propagators/core/tuning.hpp"
#include "propagators/geometry/kernels.hpp"
#include "propagators/geometry/pair_values.hpp"

namespace seqcp {

struct Matrix::Shared {
  std::vector<double> cells;
  std::vector<double> transposed;  // empty if symmetric
  std::vector<const double*> rows;
  std::vector<const double*> columns;
  std::vector<int> alike;
  Plane plane;
  std::shared_ptr<const PairValues> formula;
  const Kernels* kernels = &fastest_kernels();
  int visits = 0;
  std::once_flag shortest_made;
  Matrix shortest;
};

namespace {

Matrix all_shortest_paths(const Matrix& direct, int visits, const std::vector<int>& alike) {
  const int nodes = direct.nodes();
  std::vector<std::vector<double>> paths(nodes);
  for (int from = 0; from < nodes; ++from) {
    for (int to = 0; to < nodes; ++to) paths[from].push_back(direct(from, to));
  }
  for (int via = 0; via < visits; ++via) {
    for (std::vector<double>& row : paths) {
      const double to_via = row[via];
      for (int to = 0; to < nodes; ++to) row[to] = std::min(row[to], to_via + paths[via][to]);
    }
  }
  return {nodes, [&](int from, int to) { return paths[from][to]; }, -1, alike};
}

/// A path of several legs leaves its first node and enters its last.
Matrix first_and_last_legs(const Matrix& direct, const std::vector<int>& alike) {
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
  return {nodes, [&](int from, int to) { return std::min(direct(from, to), out[from] + in[to]); }, -1, alike};
}

/// Fills one row for each class of alike nodes, and gives each node its row.
template <class Value>
std::vector<const double*> fill_rows(std::vector<double>& cells, const std::vector<int>& alike,
                                     const std::function<void()>& poll, const Value& value) {
  const int nodes = static_cast<int>(alike.size());
  std::size_t classes = 0;
  for (int node = 0; node < nodes; ++node) classes += alike[node] == node ? 1 : 0;
  // It grows row by row, since merely clearing a large one would take too long without a poll.
  cells.reserve(classes * nodes);
  std::vector<const double*> rows;
  double* row = cells.data();
  for (int from = 0; from < nodes; ++from) {
    rows.push_back(alike[from] == from ? row : rows[alike[from]]);
    if (alike[from] != from) continue;
    if (poll) poll();
    cells.resize(cells.size() + nodes);
    for (int to = 0; to < nodes; ++to) {
      row[to] = to == from ? 0 : alike[to] == to || alike[to] == from ? value(from, to) : row[alike[to]];
      // The others of its class read this cell as their leg to it.
      if (to != from && alike[to] == from) row[from] = row[to];
    }
    row += nodes;
  }
  return rows;
}

/// Compares each node's legs to and from a few others.
bool looks_symmetric(const PairValues& legs, int nodes) {
  for (int from = 0; from < nodes; ++from) {
    for (int step = 1; step < nodes; step = 2 * step + 1) {
      const int to = (from + step) % nodes;
      if (legs.at(from, to) != legs.at(to, from)) return false;
    }
  }
  return true;
}

}  // namespace

Matrix::Matrix(int nodes, const std::function<double(int from, int to)>& value, int visits, std::vector<int> alike,
               const std::function<void()>& poll)
    : shared_(std::make_shared<Shared>()), nodes_(nodes) {
  if (alike.empty()) {
    alike.resize(nodes);
    std::iota(alike.begin(), alike.end(), 0);
  }
  shared_->visits = visits < 0 ? nodes : visits;
  shared_->rows = fill_rows(shared_->cells, alike, poll, [&](int from, int to) {
    const double leg = value(from, to);
    if (!(leg >= 0)) throw std::invalid_argument(fmt::format("seqcp: the leg from node {} to {} is {}", from, to, leg));
    return leg;
  });
  rows_ = columns_ = shared_->rows.data();
  for (int from = 0; symmetric_ && from < nodes; ++from) {
    if (poll) poll();
    for (int to = 0; alike[from] == from && to < from; ++to)
      symmetric_ = symmetric_ && rows_[from][to] == rows_[to][from];
  }
  if (!symmetric_) {
    shared_->columns = fill_rows(shared_->transposed, alike, poll, [&](int to, int from) { return rows_[from][to]; });
    columns_ = shared_->columns.data();
  }
  shared_->alike = std::move(alike);
}

Matrix::Matrix(Plane plane)
    : shared_(std::make_shared<Shared>()), plane_(&shared_->plane), nodes_(static_cast<int>(plane.points.size())) {
  if (!plane.heights.empty()) shared_->kernels = &plain_kernels();
  symmetric_ = plane.entering.empty();
  shared_->plane = std::move(plane);
  shared_->visits = nodes_;
}

Matrix::Matrix(int nodes, std::shared_ptr<const PairValues> formula)
    : shared_(std::make_shared<Shared>()), nodes_(nodes), symmetric_(looks_symmetric(*formula, nodes)) {
  shared_->formula = std::move(formula);
  shared_->visits = nodes;
}

double Matrix::computed(int from, int to) const {
  if (from == to) return 0;
  return plane_ != nullptr ? plane_->leg(from, to) : shared_->formula->at(from, to);
}

std::pair<const double*, const double*> Matrix::measure(int entered, int left, std::span<const int> nodes) const {
  thread_local std::vector<double> scratch;
  std::vector<double>& legs = scratch;
  if (legs.size() < 2 * nodes.size() + Kernels::lanes) legs.resize(2 * nodes.size() + Kernels::lanes);
  double* into = legs.data();
  double* out_of = into + nodes.size();
  if (plane_ == nullptr) {
    shared_->formula->read({entered, false, nodes}, into);
    shared_->formula->read({left, true, nodes}, out_of);
    return {into, out_of};
  }
  shared_->kernels->distances(*plane_, entered, nodes, into);
  if (entered == left && symmetric()) return {into, into};
  shared_->kernels->distances(*plane_, left, nodes, out_of);
  for (std::size_t index = 0; !symmetric() && index < nodes.size(); ++index) {
    into[index] += plane_->leaving[nodes[index]] + plane_->entering[entered];
    out_of[index] += plane_->leaving[left] + plane_->entering[nodes[index]];
  }
  return {into, out_of};
}

const Matrix& Matrix::shortest() const {
  std::call_once(shared_->shortest_made, [this] {
    if (nodes_ <= tuning::routes::most_nodes_for_all_paths) {
      shared_->shortest = all_shortest_paths(*this, shared_->visits, shared_->alike);
    } else if (stored()) {
      shared_->shortest = first_and_last_legs(*this, shared_->alike);
    } else {
      // Rounding, or a node without a place, can make a path of many legs cost nothing. So can a formula.
      Plane ends_alone = plane_ != nullptr ? *plane_ : Plane{};
      ends_alone.points.resize(nodes_);
      ends_alone.factor = 0;
      shared_->shortest = Matrix(std::move(ends_alone));
    }
  });
  return shared_->shortest;
}

}  // namespace seqcp
