#pragma once

#include "cp/compiler/pass/route_pass.hpp"

namespace seqcp::compiler {

/// Chooses for all nodes of a route at once, where choices have costs and must change together, as directions do. It
/// keeps the cheapest label for each code at each node. That is exact if nothing is carried; it ignores times.
class ChoiceLabels {
 public:
  explicit ChoiceLabels(RoutePass& pass) : pass_(pass), layout_(pass.plan().layout), scratch_(layout_.width) {}

  /// The codes by position, or none if every way costs infinitely much. Valid until the next call.
  std::span<const int> cheapest(const Domain& domain, int route);

 private:
  struct Label {
    double violation = infinity;
    double price = infinity;
    int previous = 0;  // the code at the node ahead

    bool operator<(const Label& other) const {
      return violation != other.violation ? violation < other.violation : price < other.price;
    }
  };

  Label extended(const Domain& domain, Label label, int previous) const;

  RoutePass& pass_;
  PassPlan::Layout layout_;
  std::vector<Label> labels_;                  // by position, then code
  std::array<std::vector<double>, 2> frames_;  // of the last node and of this one, by code
  std::vector<double> scratch_;
  std::vector<int> codes_;
};

}  // namespace seqcp::compiler
