#pragma once

#include <span>
#include <vector>

#include "search/relax/block_cutter.hpp"
#include "search/repair/inserter.hpp"

namespace seqcp {

/// Puts a block into the gap where it costs least. It may rotate the block, and may wrap it in an optional pair of
/// visits, such as a relay, that would never pay alone.
class BlockInserter {
 public:
  BlockInserter(const Network& network, Requests& requests, Domain& domain, Random& random);

  /// Keeps the wrappers within these blocks from being used around another.
  void reserve(std::span<const Block> blocks);
  /// Places the block and updates the state, or else leaves the domain as it was.
  bool insert(const Block& block, const Inserter::Terms& terms);

 private:
  /// The block, begun at index `joint`, within the trip of `wrapper` if there is one.
  struct Shape {
    int joint = 0;
    int wrapper = Routes::nowhere;
  };
  struct Place {
    double price;
    Shape shape;
    int after;
  };

  void open_stretches(const Block& block, const Inserter::Terms& terms);
  void scan_wrapped(const Block& block, int joint);
  /// Returns whether the wrapper leaves the block all its gaps.
  bool scan(const Block& block, const Shape& shape);
  std::span<const int> arrange(const Block& block, const Shape& shape);
  void offer(const Place& place);
  bool try_place(const Block& block, const Place& place);

  const Network& network_;
  Requests& requests_;
  Domain& domain_;
  Random& random_;
  std::vector<Stretch> open_;
  std::vector<Stretch> stretches_;
  std::vector<double> prices_;
  std::vector<std::int64_t> reserved_;  // by request: the last round in which it was
  std::int64_t round_ = 0;
  std::vector<int> arranged_;
  std::vector<int> wrappers_;
  std::vector<Place> places_;  // the cheapest few, in order
  double ceiling_ = infinity;  // for a place to be among them
};

}  // namespace seqcp
