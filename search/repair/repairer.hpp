#pragma once

#include <vector>

#include "search/repair/inserter.hpp"

namespace seqcp {

/// Places requests in a way that keeps formulas true: where an insertion breaks one, it adjusts a variable, delays a
/// visit, or opens an optional visit such as a reload.
class Repairer {
 public:
  Repairer(const Network& network, const Requests& requests, Domain& domain, Random& random);

  /// When to take the cheapest place although it breaks something, and count on mending it.
  enum class Boldness : std::uint8_t {
    never,
    second,  // after a careful insertion, to see if it does better; the more often, the more it has lately paid
    first,
  };
  bool place(const Request& request, const Inserter::Terms& terms, Boldness boldness);
  /// Frees the variable that the last call held. If `wanted`, it sets one at random and holds it until the next call.
  void kick(bool wanted);
  /// Lowers the penalty as far as single changes can.
  void mend(double penalty_price);
  /// As `mend`, without opening optional visits.
  void adjust_values(double penalty_price);
  /// Adjusts variables around the visits while that lowers the score.
  void polish(std::span<const int> visits, double penalty_price);

  Cost score(double penalty_price) const { return inserter_.score(penalty_price); }

 private:
  double penalty() const { return domain_.state()[address::penalty]; }
  bool place_boldly(const Request& request, Inserter::Terms terms);
  bool adjust_best(std::span<const int> visits, double penalty_price);
  bool keep_raising(double penalty_price);
  bool open_best_optional(double penalty_price);

  const Network& network_;
  const Requests& requests_;
  Domain& domain_;
  Random& random_;
  Inserter inserter_;
  bool can_mend_;
  double bold_successes_ = 0.5;
  int held_variable_ = -1;
  std::vector<Network::Proposal> proposals_;
  std::vector<int> optional_;
};

}  // namespace seqcp
