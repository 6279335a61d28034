#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "propagators/core/random.hpp"
#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// Rules on a decoder's values beyond its built-in ones. The decoder tests each candidate value against them.
class SideRules {
 public:
  virtual ~SideRules() = default;

  virtual bool concern(int item) const = 0;
  /// Assigns the item's values. Returns the violation of the rules whose items are all assigned.
  virtual double miss(int item, std::span<const int> values) = 0;
  virtual void forget(int item) = 0;
  virtual void forget_all() = 0;
};

/// Chooses the values of a sequence's visits, one after another in its order. It is not monotone, so it bounds
/// nothing, and only local search uses it. It keeps the state of that search: one current decoding, and one on trial.
class Decoder {
 public:
  struct Outcome {
    double violation = 0;  // how far the values are from keeping the decoder's own rules
    double cost = 0;
  };
  /// What suits a search over its orders.
  struct SearchParameters {
    int most_relaxed = 3;
    double hot = 0;  // temperatures of its cost
    double cold = 0;
    double violation_temperature = 0;
  };

  virtual ~Decoder() = default;

  virtual SearchParameters parameters() const = 0;
  /// The visits by how soon they should come, in an order that `gaps` allows.
  virtual std::vector<int> first_order() const = 0;
  /// The first and the last index at which the visit may enter.
  virtual std::pair<int, int> gaps(std::span<const int> order, int visit) const = 0;

  /// Starts a trial from the current state. Returns true if the same order would now have another outcome.
  virtual bool begin(std::vector<int>& order, Random& random) = 0;
  /// Draws afresh whatever it keeps for the visit. If `held_back`, its values may be higher than they need be.
  virtual void relax(int visit, bool held_back, Random& random) = 0;
  /// Gives up as soon as either part of the outcome is sure to pass the ceiling.
  virtual std::optional<Outcome> decode(std::span<const int> order, const Outcome& ceiling) = 0;
  /// Makes the trial current. It may rearrange the order to one that stands for the same values.
  virtual void keep(std::vector<int>& order) = 0;
  /// From now on, treats a cost below the current one as a constraint. Returns false if the decoder does not do that.
  virtual bool aim_lower() { return false; }

  /// The visits whose values hold, in the last decoding.
  virtual std::span<const int> placed() = 0;
  virtual void write(RouteState& state) = 0;

  /// Set just before the route takes the last decoding, so that `Decoding` need not decode it again.
  std::optional<double> known_cost;

 protected:
  Decoder() = default;
  Decoder(const Decoder&) = default;
  Decoder& operator=(const Decoder&) = default;
};

/// Gives the visits of a family's only route the values that a decoder chooses.
class Decoding : public RouteConstraint, public RouteTracker {
 public:
  /// The decoder's cost counts at `level` of the objective.
  Decoding(RouteState& state, std::shared_ptr<Decoder> decoder, int level = 0)
      : RouteConstraint(Stage::values), decoder_(std::move(decoder)), level_(level), cost_(state.reserve(1)) {}

  Decoder& decoder() const { return *decoder_; }

  bool update(Domain& domain, const Change& change) override;

 private:
  std::shared_ptr<Decoder> decoder_;
  int level_;
  int cost_;
};

}  // namespace seqcp
