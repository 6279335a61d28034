#include "propagators/core/constraints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "propagators/core/posting.hpp"
#include "propagators/routing/assignment.hpp"
#include "propagators/routing/capacity.hpp"
#include "propagators/routing/length.hpp"
#include "propagators/routing/nesting.hpp"
#include "propagators/routing/pairing.hpp"
#include "propagators/timing/timing.hpp"

namespace seqcp {

using Gecode::Home;

namespace {

void check_size(const char* what, std::ptrdiff_t size, int expected) {
  if (size != expected)
    throw std::invalid_argument(fmt::format("seqcp: {} has {} entries, not {}", what, size, expected));
}

/// One value for the routes that the constraint covers, and another for the rest.
template <class Value>
std::vector<Value> by_route(const Sequences& routes, const Value& covered, const Value& other = {}) {
  std::vector<Value> values;
  values.reserve(routes.family().size());
  for (int route = 0; route < routes.family().size(); ++route) values.push_back(routes.covers(route) ? covered : other);
  return values;
}

/// All pairs live in one constraint, so that an insertion looks only at its own.
void add_pairs(Home home, const Sequences& routes, const std::vector<int>& visits,
               void (Pairing::*add)(int, int, int)) {
  const SequenceFamily family = routes.family();
  for (const int visit : visits) check_visit(family, visit);
  GECODE_POST;
  const int route =
      routes.route() == SequenceVarImp::whole_family || family.size() == 1 ? Pairing::every_route : routes.route();
  const auto* earlier = network_of(home, family).find<Pairing>();
  const auto extend = [&](RouteState& /*state*/) {
    Pairing pairing = earlier != nullptr ? *earlier : Pairing(family.visits());
    for (auto first = visits.begin(); first != visits.end(); ++first) {
      for (auto second = first + 1; second != visits.end(); ++second) (pairing.*add)(*first, *second, route);
    }
    return pairing;
  };
  post<Pairing>(home, family, extend, earlier);
}

}  // namespace

void partition(Home home, const SequenceFamily& family) {
  GECODE_POST;
  post<Assignment>(home, family, [&](RouteState& state) {
    return Assignment(state, std::vector<Assignment::Choices>(family.visits(), {infinity, {}}));
  });
}

void together(Home home, Sequences routes, const std::vector<int>& visits) {
  add_pairs(home, routes, visits, &Pairing::tie);
}

void before(Home home, Sequences routes, const std::vector<int>& visits) {
  add_pairs(home, routes, visits, &Pairing::order);
}

void nested(Home home, const SequenceFamily& family, const std::vector<std::pair<int, int>>& pairs) {
  for (const auto& [first, last] : pairs) {
    check_visit(family, first);
    check_visit(family, last);
  }
  GECODE_POST;
  post<Nesting>(home, family, [&](RouteState& state) { return Nesting(state, family.domain().routes(), pairs); });
}

void capacity(Home home, Sequences routes, const std::vector<Cargo>& cargo, double limit) {
  const SequenceFamily family = routes.family();
  for (const Cargo& item : cargo) {
    check_visit(family, item.pickup == Routes::nowhere ? item.drop : item.pickup);
    if (item.drop != Routes::nowhere) check_visit(family, item.drop);
  }
  GECODE_POST;
  post<Capacity>(home, family, [&](RouteState& state) {
    return Capacity(state, family.domain().routes(), cargo, by_route(routes, limit, infinity));
  });
}

void capacity(Home home, Sequences routes, const std::vector<double>& demands, double limit) {
  check_size("demands", std::ssize(demands), routes.family().visits());
  if (std::ranges::any_of(demands, [](double demand) { return demand < 0; }))
    throw std::invalid_argument("seqcp: a demand is negative");
  std::vector<Cargo> cargo;
  cargo.reserve(demands.size());
  for (int visit = 0; visit < std::ssize(demands); ++visit) cargo.push_back({visit, Routes::nowhere, demands[visit]});
  capacity(home, routes, cargo, limit);
}

void length(Home home, Sequences routes, const Matrix& distance, Gecode::IntVar total) {
  const SequenceFamily family = routes.family();
  check_size("the distance matrix", distance.nodes(), family.nodes());
  for (int from = 0; from < family.nodes(); ++from) {
    for (int to = 0; to < family.nodes(); ++to) {
      if (distance(from, to) != std::floor(distance(from, to)))
        throw std::invalid_argument("seqcp: an integer length needs integer distances; scale and round them");
    }
  }
  GECODE_POST;
  const auto& constraint = post<Length>(home, family, [&](RouteState& state) {
    return Length(state, family.domain().routes(), by_route(routes, Length::Route{distance, 1}));
  });
  link_bounds(home, family, Gecode::IntVarArgs{total},
              {{constraint.least_total_address(), constraint.most_total_address(), Routes::nowhere, true}});
}

void transition_times(Home home, Sequences routes, const Gecode::IntVarArgs& time, const std::vector<double>& service,
                      const Matrix& travel, const std::vector<Lag>& lags) {
  const SequenceFamily family = routes.family();
  check_size("time", time.size(), family.nodes());
  check_size("service", std::ssize(service), family.nodes());
  check_size("the travel matrix", travel.nodes(), family.nodes());
  if (!std::ranges::all_of(service, [](double duration) { return duration >= 0; })) {
    throw std::invalid_argument("seqcp: a service time is negative");
  }
  for (const Lag& lag : lags) {
    if (std::min(lag.from, lag.to) < 0 || std::max(lag.from, lag.to) >= family.nodes()) {
      throw std::out_of_range(fmt::format("seqcp: there is no lag from node {} to {}", lag.from, lag.to));
    }
  }
  GECODE_POST;
  Timetable table;
  table.travel = by_route(routes, travel);
  table.service = service;
  table.lags = lags;
  for (const Gecode::IntVar& variable : time) table.windows.push_back({1.0 * variable.min(), 1.0 * variable.max()});
  const auto& timing = post<Timing>(
      home, family, [&](RouteState& state) { return Timing(state, family.domain().routes(), std::move(table)); });
  std::vector<BoundsLink> links;
  links.reserve(family.nodes());
  for (int node = 0; node < family.nodes(); ++node) {
    links.push_back({timing.earliest_address() + node, timing.latest_address() + node, node});
  }
  link_bounds(home, family, time, std::move(links), [&timing](Domain& domain, int node, double low, double high) {
    return timing.restrict(domain, node, low, high);
  });
}

}  // namespace seqcp
