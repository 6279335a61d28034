#pragma once

#include <functional>
#include <vector>

#include "search/engine/move_space.hpp"
#include "search/repair/block_inserter.hpp"
#include "search/repair/repairer.hpp"

namespace seqcp {

/// Reinserts requests greedily, one after another, and keeps the score: the cost, plus a penalty for each wanted
/// request that is left out and for each broken formula.
class Dive {
 public:
  Dive(MoveSpace& space, Requests& requests, Random& random);

  /// Gives up, returning false, once the score cannot end below `threshold`. Stops early, with a valid domain, when
  /// `interrupted` says so.
  bool run(std::vector<int>& queue, const Cost& threshold, const std::function<bool()>& interrupted);

  /// The same for blocks, none of which may be left out.
  bool run(std::span<Block> blocks, const Cost& threshold);

  /// Tells the next dive where visits were taken out: behind these nodes.
  void set_holes(std::span<const int> nodes);

  /// Mends and prunes the choices and intermediate stops of the routes that the move has changed. A dive ends with it.
  void tidy();
  /// Puts the request in the best of all places, if that breaks nothing and it is wanted or lowers the cost.
  bool place_thoroughly(const Request& request);

  /// The penalty is this price times this weight. It counts at the highest level.
  double price() const { return price_; }
  double penalty_weight(std::span<const int> missing) const;
  void limit_routes(int most) { most_routes_ = most; }
  void open_routes_often();
  /// Makes leaving the request out dearer.
  void raise_weight(int request);

  std::int64_t reinserted_visits() const { return reinserted_; }

 private:
  void sort(std::vector<int>& queue, bool first_plan);
  bool looks_everywhere(const Request& request, const Cost& room, bool first_plan);
  bool place(const Request& request, const Inserter::Terms& terms);
  Cost unpriced_worth(const Request& request);
  bool place_cleanly(const Request& request, const Inserter::Terms& terms);
  bool place_by_probing(const Request& request, Inserter::Terms terms);
  Cost with_gains(const Cost& target, std::size_t insertions) const;
  void touch(int route);
  void tidy_before();
  void learn_from(const Cost& rise, const Cost& prize);

  MoveSpace& space_;
  Domain& domain_;
  const Requests& requests_;
  Random& random_;
  Vicinity vicinity_;
  Repairer repairer_;
  BlockInserter block_inserter_;
  Tidier tidier_;
  std::vector<int> touched_;  // the routes that the move has changed, if there is a use for tidying them
  Repairer::Boldness boldness_ = Repairer::Boldness::second;
  int most_routes_ = std::numeric_limits<int>::max();

  bool dived_ = false;
  std::vector<double> weights_;  // by request
  std::vector<int> visits_;
  double open_route_chance_;
  double price_;  // of a unit of weight: more than any insertion has cost
  Cost gain_;     // the most that an insertion has lately saved beyond its prize
  std::int64_t reinserted_ = 0;
};

}  // namespace seqcp
