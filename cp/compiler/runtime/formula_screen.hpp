#pragma once

#include <cstdint>
#include <vector>

#include "cp/compiler/runtime/formula_reader.hpp"

namespace seqcp::compiler {

/// Prices the rules and costs that read only who is on each route, and sums over its legs, before any trial. Each is
/// read once for a route, as if the candidate were on it.
///
/// That takes about as long as a trial, so an item is screened only while it keeps making a difference.
class FormulaScreen {
 public:
  /// `weights` is the state's address for the weight of the first item.
  FormulaScreen(const FormulaIndex& index, const FormulaReader& reader, int weights);

  bool empty() const { return empty_; }
  /// Starts to screen the item, or goes on. Returns false if it cannot be screened.
  bool alert(int item);
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches);

 private:
  struct Supposition;
  struct Watch {
    bool screened = false;
    int patience = 0;                // 0 while it is not screened
    std::vector<int> leg_sums = {};  // that it reads, in the order of their routes
  };

  /// A part's value under the supposition of that number.
  struct Supposed {
    std::uint64_t number = 0;
    double value = 0;
  };

  /// What the item adds to the price, with the candidate in this gap.
  double rise(const Supposition& supposition, int item) const;
  void price_item(const Domain& domain, const Candidate& candidate, const Stretch& stretch, int item);
  void price_route(const Domain& domain, const Candidate& candidate, const Stretch& stretch);
  void rest(int item);

  const FormulaIndex& index_;
  const FormulaReader& reader_;
  int weights_;
  bool empty_ = true;
  std::vector<Watch> watches_;               // by item
  std::vector<std::vector<int>> by_route_;   // the items that are being screened
  std::vector<std::vector<int>> by_member_;  // likewise
  int alerted_ = 0;
  std::uint64_t suppositions_ = 0;
  std::vector<Supposed> supposed_;  // by item
  std::vector<double> least_;       // by stretch: its lowest price, until it is screened
  std::vector<int> items_;
  std::vector<double> detours_;
};

}  // namespace seqcp::compiler
