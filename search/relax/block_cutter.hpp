#pragma once

#include <span>
#include <vector>

#include "propagators/core/random.hpp"
#include "search/engine/requests.hpp"

namespace seqcp {

/// Consecutive visits that include both ends of each of their pairs, so that they can move as one piece.
struct Block {
  std::vector<int> visits;
  std::vector<int> joints;  // the indices, other than 0, at which it falls into two blocks
};

/// Takes blocks off the routes. An optional pair around a block (a wrapper, such as a relay) is removed with it, and is
/// not part of it.
class BlockCutter {
 public:
  BlockCutter(const Requests& requests, Domain& domain, Random& random)
      : requests_(requests), domain_(domain), routes_(domain.routes()), random_(random) {}

  /// Cuts the placed visit's block with some that lie beside it, all as one.
  void cut_row(int visit);
  /// Cuts each request's trips apart from what lies within them, which stays in blocks.
  void cut_apart(std::span<const int> requests);

  std::span<Block> blocks() { return std::span(blocks_).first(count_); }
  std::span<const Block> blocks() const { return std::span(blocks_).first(count_); }
  std::span<const int> removed() const { return removed_; }
  std::span<const int> touched() const { return touched_; }

 private:
  /// Positions on a route, both included.
  struct Span {
    int route;
    int low;
    int high;

    int size() const { return high - low + 1; }
    Span inside() const { return {route, low + 1, high - 1}; }
  };

  void clear();
  int at(int route, int position) const { return routes_.order(route)[position]; }
  Span reach_of_trip(int route, int position) const;
  /// The least block with the visit at this position.
  Span block_at(int route, int position) const;
  bool is_pair(const Span& span) const;
  bool is_wrapped(const Span& span) const { return is_pair(span) && requests_.wraps(at(span.route, span.low)); }
  bool extend(Span& row, int step) const;
  void cut_trip(int visit);
  Block& new_block();
  void add_block(Span span);
  void take_out(Span span);

  const Requests& requests_;
  Domain& domain_;
  const Routes& routes_;
  Random& random_;
  std::vector<Block> blocks_;  // the first `count_` are in use; the others keep their memory
  std::size_t count_ = 0;
  std::vector<int> removed_;
  std::vector<int> touched_;
  std::vector<std::pair<int, int>> by_reach_;
};

}  // namespace seqcp
