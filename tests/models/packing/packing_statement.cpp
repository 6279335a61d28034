#include "tests/models/packing/packing_statement.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace seqcp::test::packing {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

bool share_lane(const Box& a, const Box& b) { return a.bottom < b.top && b.bottom < a.top; }

bool last_lies_well(const Problem& problem, const Layout& layout) {
  const Box& own = layout.back();
  if (own.left < 0 || own.bottom < 0 || own.right > problem.container.x || own.top > problem.container.y) return false;
  for (std::size_t i = 0; i + 1 < layout.size(); ++i) {
    if (own.left < layout[i].right && layout[i].left < own.right && share_lane(own, layout[i])) return false;
  }
  return problem.rotation || !own.turned;
}

bool extend(const Problem& problem, const Condition& condition, Layout& layout) {
  if (layout.size() == problem.items.size()) return true;
  for (int turns = 0; turns <= (problem.rotation ? 1 : 0); ++turns) {
    for (int x = 0; x < problem.container.x; ++x) {
      for (int y = 0; y < problem.container.y; ++y) {
        layout.push_back(box_at(problem.items[layout.size()], x, y, turns == 1));
        const bool holds = last_lies_well(problem, layout) && (!condition || condition(layout));
        if (holds && extend(problem, condition, layout)) return true;
        layout.pop_back();
      }
    }
  }
  return false;
}

/// In the order of their stops.
std::vector<int> items_on(const Delivery& delivery, const Delivery::Route& route) {
  std::vector<int> items;
  for (const int stop : route) {
    for (int item = 0; item < std::ssize(delivery.owners); ++item) {
      if (delivery.owners[item] == stop) items.push_back(item);
    }
  }
  return items;
}

/// The layout is of the first of the route's items.
bool loads_well(const Delivery& delivery, const std::vector<int>& items, const Layout& layout) {
  for (std::size_t late = 0; late < layout.size(); ++late) {
    if (!delivery.side_rule(items[late], layout[late])) return false;
    for (std::size_t early = 0; delivery.sequential && early < late; ++early) {
      if (delivery.owners[items[early]] == delivery.owners[items[late]]) continue;
      if (share_lane(layout[early], layout[late]) && layout[late].right > layout[early].left) return false;
    }
  }
  return true;
}

/// Infinite if the route is too heavy.
double length_of(const Delivery& delivery, Delivery::Route route) {
  route.push_back(0);
  double length = 0;
  double weight = 0;
  Delivery::Stop here = delivery.stops[0];
  for (const int stop : route) {
    const Delivery::Stop& next = delivery.stops[stop];
    length += std::hypot(next.x - here.x, next.y - here.y);
    weight += next.demand;
    here = next;
  }
  if (weight > delivery.capacity) return never;
  return length;
}

std::vector<int> members_of(int set, int first) {
  std::vector<int> members;
  for (int bit = 0; set >> bit != 0; ++bit) {
    if ((set >> bit & 1) != 0) members.push_back(first + bit);
  }
  return members;
}

/// Of splitting a set into at most so many parts, given the cost of each subset.
double cheapest_split(const std::vector<double>& costs, int set, int parts) {
  if (set == 0) return 0;
  double best = never;
  for (int part = set; parts > 0 && part > 0; part = (part - 1) & set) {
    if (costs[part] < never) best = std::min(best, costs[part] + cheapest_split(costs, set & ~part, parts - 1));
  }
  return best;
}

}  // namespace

Box box_at(Size item, int x, int y, bool turned) {
  return {x, y, x + (turned ? item.y : item.x), y + (turned ? item.x : item.y), turned};
}

Layout part_of(const Layout& layout, const std::vector<int>& chosen) {
  Layout part;
  for (const int item : chosen) part.push_back(layout.at(item));
  return part;
}

Problem Problem::part(const std::vector<int>& chosen) const {
  Problem part{{}, container, rotation};
  for (const int item : chosen) part.items.push_back(items[item]);
  return part;
}

bool Problem::accepts(const Layout& layout) const {
  Layout first;
  for (const Box& box : layout) {
    first.push_back(box);
    if (!last_lies_well(*this, first)) return false;
  }
  return layout.size() == items.size();
}

bool Problem::fits(const Condition& condition) const {
  int area = 0;
  for (const Size item : items) area += item.x * item.y;
  Layout layout;
  return area <= container.x * container.y && extend(*this, condition, layout);
}

int Problem::lowest_strip(const Condition& condition) const {
  Problem strip{items, {container.x, 1}, rotation};
  while (!strip.fits(condition)) ++strip.container.y;
  return strip.container.y;
}

int Problem::fewest_bins() const {
  const int all = (1 << items.size()) - 1;
  std::vector<double> costs(all + 1, never);
  for (int set = 1; set <= all; ++set) {
    if (part(members_of(set, 0)).fits()) costs[set] = 1;
  }
  return static_cast<int>(cheapest_split(costs, all, static_cast<int>(items.size())));
}

std::optional<double> Delivery::cost(const std::vector<Route>& routes, const Layout& layout) const {
  double total = 0;
  std::vector<int> served;
  for (const Route& route : routes) {
    const std::vector<int> items = items_on(*this, route);
    const Layout aboard = part_of(layout, items);
    if (!floor.part(items).accepts(aboard) || !loads_well(*this, items, aboard)) return std::nullopt;
    total += length_of(*this, route);
    served.insert(served.end(), route.begin(), route.end());
  }
  std::vector<int> customers(stops.size() - 1);
  std::iota(customers.begin(), customers.end(), 1);
  std::sort(served.begin(), served.end());
  if (served != customers || std::ssize(routes) > vehicles || total == never) return std::nullopt;
  return total;
}

std::optional<double> Delivery::least_cost() const {
  const int all = (1 << (stops.size() - 1)) - 1;
  std::vector<double> costs(all + 1, never);
  for (int set = 1; set <= all; ++set) {
    Route route = members_of(set, 1);
    if (!floor.part(items_on(*this, route)).fits()) continue;
    for (bool more = true; more; more = std::next_permutation(route.begin(), route.end())) {
      const std::vector<int> items = items_on(*this, route);
      const auto condition = [&](const Layout& layout) { return loads_well(*this, items, layout); };
      const double length = length_of(*this, route);
      if (length < costs[set] && floor.part(items).fits(condition)) costs[set] = length;
    }
  }
  const double least = cheapest_split(costs, all, vehicles);
  return least < never ? std::optional(least) : std::nullopt;
}

}  // namespace seqcp::test::packing
