#pragma once

#include <array>
#include <optional>
#include <vector>

#include "propagators/core/random.hpp"
#include "search/engine/requests.hpp"

namespace seqcp {

/// Two routes exchange what follows a gap of each.
struct TailExchange {
  std::array<int, 2> routes;
  std::array<int, 2> gaps;
};

/// Chooses the requests that a move reconsiders. Its ways of choosing are drawn by their recent success.
class Relaxer {
 public:
  Relaxer(Requests& requests, const Domain& domain, Random& random);

  /// Placed requests to take out, and optional ones near them to offer. `seed` is a visit to choose around, if any.
  std::span<const int> choose(int seed = Routes::nowhere);
  /// What the last choice does besides. It has taken every request that the exchange would split.
  const std::optional<TailExchange>& exchange() const { return exchange_; }
  /// How the last choice is to be cut: request by request, as the row of blocks at `row_seed`, apart into blocks, or
  /// at some legs near `row_seed`.
  enum class Cut : std::uint8_t { requests, row, apart, legs };
  Cut cut() const { return cut_; }
  int row_seed() const { return row_seed_; }
  /// Tells how the last choice did: what it took, and whether it lowered the score.
  void learn(double effort, bool improved);

 private:
  enum Way : std::uint8_t {
    strings,
    related,
    scattered,
    whole_route,
    time_slice,
    tails,
    row,
    nests,
    reconnect,
    way_count
  };
  struct Record {
    double effort = 1;
    double successes = 1;
  };

  Way draw_way(bool blocks);
  void weigh_ways();
  int draw_seed();
  void take(int visit);
  void take_strings(int seed, int size);
  void take_string_around(int visit, int longest);
  void take_related(int seed, int size);
  void take_scattered(int size);
  void take_route(int seed);
  void take_time_slice(int seed, int size);
  void take_around_exchange(int seed, int size);
  std::optional<TailExchange> draw_exchange(int visit);
  void take_tied();
  void take_guests();
  int placed_near(int seed);
  bool full(int size) const { return placed_taken_ >= size; }

  Requests& requests_;
  const Routes& routes_;
  const RouteState& state_;
  Random& random_;
  std::array<Record, way_count> records_;
  std::array<double, way_count> weights_{};
  std::int64_t draws_ = 0;
  int centre_ = 0;  // of the region that moves are made in
  Way way_ = strings;
  Cut cut_ = Cut::requests;
  int row_seed_ = Routes::nowhere;
  bool may_cut_blocks_;
  std::optional<TailExchange> exchange_;
  std::vector<int> chosen_;
  std::vector<char> is_chosen_;
  std::vector<int> cut_routes_;
  std::vector<std::pair<double, int>> ranked_;
  int placed_taken_ = 0;
  int offered_ = 0;
};

}  // namespace seqcp
