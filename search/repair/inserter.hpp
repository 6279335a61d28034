#pragma once

#include <span>
#include <vector>

#include "propagators/geometry/kernels.hpp"
#include "search/repair/tidier.hpp"
#include "search/repair/vicinity.hpp"

namespace seqcp {

/// Puts one request where it costs least. The constraints screen and price its gaps; the cheapest are then tried in
/// turn, by inserting it and updating the constraints, until none that is left can do better.
class Inserter {
 public:
  struct Terms {
    Cost ceiling = infinity;  // the most that the score may rise
    double penalty_price = 0;
    bool only_to_mend = false;                          // look only at routes with something broken
    int route = Routes::nowhere;                        // look only at this route
    int passed_over = 0;                                // how many of the best places to ignore
    int most_routes = std::numeric_limits<int>::max();  // that may be used
    bool thorough = false;                              // try every place that may be the best, however long it takes
    Vicinity* vicinity = nullptr;                       // look only there

    bool may_break = false;  // the editor's rules, if no edit keeps them

    bool may_open(const Routes& routes) const { return std::ssize(routes.used_routes()) < most_routes; }
  };

  Inserter(const Network& network, const Requests& requests, Domain& domain, Random& random);

  /// Places the undecided visits of the request's best option and updates the state, or else leaves the domain as it
  /// was.
  bool insert(const Request& request, const Terms& terms);

  Cost score(double penalty_price) const { return penalised_cost(domain_.state(), penalty_price); }

  /// How many places have been tried so far.
  std::int64_t trials() const { return trials_; }
  /// And how many of them broke something.
  std::int64_t breaking_trials() const { return breaking_trials_; }

 private:
  /// The gaps of one route, for one visit or for a pair in one order.
  struct Scan {
    Scan(int first_visit, int second_visit, const Stretch& first, double* bounds)
        : first_visit(first_visit), second_visit(second_visit), first(first), bounds(bounds) {}

    int first_visit;
    int second_visit;
    Stretch first;  // of a pair, one has no prices until the route looks promising
    Stretch second;
    double* bounds;  // by the first visit's gap: the least that a place with it can cost
    int trials = 0;
  };
  struct Place {
    double bound;
    int scan;
    int gap;
    int second_gap;  // `unpaired` until the second visit's gaps are screened; before that `half_scanned`

    int needs = -1;  // among `needs_`, if it needs more than the visits

    bool operator<(const Place& other) const { return bound > other.bound; }
  };
  static constexpr int unrehearsed = -2;  // as `Place::needs`
  static constexpr int unpaired = -1;
  static constexpr int half_scanned = -2;

  bool insert_option(const Request::Option& option, const Terms& terms);
  bool insert_trip(const Request::Trip& trip, const Terms& terms);
  bool insert_best(int first, int second, const Terms& terms);
  std::span<Stretch> screen(const Candidate& candidate, const Terms& terms);
  void price(const Candidate& candidate, std::span<Stretch> stretches);
  void scan_single(int visit, const Terms& terms);
  void scan_pair(int first, int second, const Terms& terms);
  void finish_scan(int scan);
  void offer_best_gap(int scan);
  void offer_second_gaps(const Place& place, double ceiling);
  void offer(double bound, int scan, int gap, int second_gap);
  bool next_place(double ceiling, int trials_a_route, Place& place);
  void begin_rehearsals(const Terms& terms);
  bool next_rehearsed_place(double ceiling, int trials_a_route, Place& place);
  bool rehearse(const Place& place, double ceiling);
  bool next_single_place(double ceiling, int trials_a_route, Place& place);
  bool next_pair_place(double ceiling, int trials_a_route, Place& place);
  /// The least that a place which has not been tried can cost.
  double next_bound() const;
  double next_screened_bound() const;
  std::span<double> taken_prices() const { return {first_price_, next_price_}; }
  bool try_place(const Place& place);
  bool try_unrehearsed(Place place);
  void learn_from_place(bool plain);
  bool try_with_extras(const Place& place);
  void learn_from_mending(const Place& best);
  bool blinks();
  /// Mending a broken rule is the only thing that makes a price negative.
  bool has_rewards() const { return domain_.state()[address::broken] > 0; }
  double* take_prices(int count);

  const Network& network_;
  const Requests& requests_;
  Domain& domain_;
  Random& random_;
  RouteEditor* editor_;
  Tidier tidier_;
  std::vector<int> open_visits_;
  std::vector<const Request::Option*> drawn_options_;
  std::vector<Stretch> stretches_;
  std::vector<float> gaps_a_route_;  // by visit: how many its last scans left
  double penalty_price_ = 0;         // as a gap's price
  bool may_blink_ = true;
  std::vector<Scan> scans_;
  std::vector<Place> places_;  // of a pair, as a heap
  /// What a rehearsed place needs.
  struct Needs {
    Extras extras;
    bool mending = false;  // its route is edited after the insertion
  };
  std::vector<Place> rehearsed_;  // a heap
  std::vector<Needs> needs_;
  const Terms* terms_ = nullptr;  // of the insertion at hand
  bool trusts_screens_ = false;   // places are tried without a rehearsal, until one fails
  std::optional<Place> refuted_;  // that one
  double plain_share_ = 0;        // of the recent places, that were as good as they looked
  int rehearsals_left_ = 0;
  int mendings_left_ = 0;
  bool has_mended_ = false;
  double mending_successes_ = 0.5;
  std::vector<double> prices_;
  std::vector<double> pair_prices_;
  double* first_price_;
  double* next_price_ = nullptr;
  const Kernels& kernels_ = fastest_kernels();
  int until_blink_ = 0;
  std::int64_t trials_ = 0;
  std::int64_t breaking_trials_ = 0;
};

}  // namespace seqcp
