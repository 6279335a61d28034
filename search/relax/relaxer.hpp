#pragma once

#include <span>
#include <vector>

#include "propagators/core/random.hpp"
#include "search/engine/requests.hpp"

namespace seqcp {

/// Gathers the requests that a move reconsiders: placed ones to take out, and optional ones near them to offer.
class Relaxer {
 public:
  Relaxer(const Requests& requests, const Routes& routes, Random& random)
      : requests_(requests), routes_(routes), random_(random), is_chosen_(requests.size()) {}

  /// A visit to make a move around.
  int draw_seed();
  /// The seed if it is on a route, or else its nearest neighbour that is; `Routes::nowhere` if none is.
  int placed_near(int seed) const;

  /// Forgets the last choice, and takes the seed.
  void begin(int seed);
  /// Takes the visit's request.
  void take(int visit);
  /// These two go on until `size` placed requests are taken in all.
  void take_strings(int seed, int size);
  void take_neighbours(int seed, int size);
  void take_string_around(int visit, int longest);
  /// Adds the requests that a rule ties to the chosen ones, and the optional ones that lie within them.
  void take_dependants();

  std::span<const int> chosen() const { return chosen_; }
  int placed_taken() const { return placed_taken_; }

 private:
  void take_tied();

  const Requests& requests_;
  const Routes& routes_;
  Random& random_;
  int centre_ = 0;  // of the region that moves are made in
  std::vector<int> chosen_;
  std::vector<char> is_chosen_;
  std::vector<int> cut_routes_;
  int placed_taken_ = 0;
  int offered_ = 0;
};

}  // namespace seqcp
