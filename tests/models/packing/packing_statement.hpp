#pragma once

#include <functional>
#include <optional>
#include <vector>

// Packing and loading straight from their statements, and brute force over every position.
namespace seqcp::test::packing {

struct Size {
  int x = 0;
  int y = 0;
};

struct Box {
  int left = 0;
  int bottom = 0;
  int right = 0;
  int top = 0;
  bool turned = false;
};

/// A box for each item.
using Layout = std::vector<Box>;
/// Is asked about the boxes of the first item, then of the first two, and so on.
using Condition = std::function<bool(const Layout&)>;

Box box_at(Size item, int x, int y, bool turned);

struct Problem {
  std::vector<Size> items;
  Size container;
  bool rotation = false;

  /// The same container with some of the items.
  Problem part(const std::vector<int>& chosen) const;
  bool accepts(const Layout& layout) const;
  bool fits(const Condition& condition = {}) const;
  /// These two need items that fit one by one. A strip has the container's width.
  int lowest_strip(const Condition& condition = {}) const;
  int fewest_bins() const;
};

Layout part_of(const Layout& layout, const std::vector<int>& chosen);

struct Delivery {
  struct Stop {
    double x = 0;
    double y = 0;
    double demand = 0;
  };
  using Route = std::vector<int>;

  std::vector<Stop> stops;  // the depot first
  int vehicles = 0;
  double capacity = 0;
  Problem floor;            // all the items, and one vehicle's floor
  std::vector<int> owners;  // by item: its stop
  bool sequential = false;
  std::function<bool(int item, const Box&)> side_rule = [](int, const Box&) { return true; };

  /// Nothing if the plan breaks a rule.
  std::optional<double> cost(const std::vector<Route>& routes, const Layout& layout) const;
  /// Nothing if there is no plan.
  std::optional<double> least_cost() const;
};

}  // namespace seqcp::test::packing
