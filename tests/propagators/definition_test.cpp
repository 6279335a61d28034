#include <algorithm>

#include "propagators/core/constraints.hpp"
#include "propagators/core/posting.hpp"
#include "propagators/core/views.hpp"
#include "tests/catch.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/random_data.hpp"

namespace seqcp::test {

namespace {

bool all_or_none(const Trial& trial, const Routing& routing, const std::vector<int>& visits) {
  for (const int first : visits) {
    for (const int second : visits) {
      const int route = routing.route_of(first);
      if (route >= 0 && trial.covers(route) && routing.route_of(second) != route) return false;
    }
  }
  return true;
}

bool in_order(const Trial& trial, const Routing& routing, const std::vector<int>& visits) {
  for (auto first = visits.begin(); first != visits.end(); ++first) {
    const auto overtakes = [&](int second) { return routing.ahead(second, *first); };
    if (trial.covers(routing.route_of(*first)) && std::any_of(first, visits.end(), overtakes)) return false;
  }
  return true;
}

bool within_limit(const Trial& trial, const Routing& routing, const std::vector<Cargo>& cargo, double limit) {
  for (int route = 0; route < trial.shape.routes; ++route) {
    if (trial.covers(route) && peak_load(routing, route, cargo) > limit) return false;
  }
  return true;
}

using View = Gecode::IntVar (*)(Gecode::Home, const SequenceFamily&, int);

/// Views of two visits, each with one value taken away.
void check_view(View view, const std::function<int(const Routing&, int visit)>& value_if_served) {
  for_each_trial([&](Trial& trial) {
    const std::vector<int> visits = trial.some_visits(2);
    const std::vector<int> refused{trial.random.between(-1, 3), trial.random.between(-1, trial.shape.nodes())};
    trial.check(
        [&](TestSpace& space) {
          Gecode::IntVarArgs views;
          for (const int visit : visits) views << view(space, space.family, visit);
          for (int index = 0; index < views.size(); ++index) rel(space, views[index], Gecode::IRT_NQ, refused[index]);
          space.watch(views);
        },
        [&](const Routing& routing) {
          Verdict verdict(true);
          for (const int visit : visits) {
            const int value = routing.served(visit) ? value_if_served(routing, visit) : -1;
            verdict.holds = verdict.holds && value != refused[verdict.values.size()];
            verdict.values.emplace_back(value, value);
          }
          return verdict;
        });
  });
}

void post_timing(TestSpace& space, const Timetable& table) {
  post<Timing>(space, space.family,
               [&](RouteState& state) { return Timing(state, space.family.domain().routes(), table); });
}

void post_length(TestSpace& space, const std::vector<Length::Route>& measures) {
  post<Length>(space, space.family,
               [&](RouteState& state) { return Length(state, space.family.domain().routes(), measures); });
}

void post_assignment(TestSpace& space, const std::vector<Assignment::Choices>& visits) {
  post<Assignment>(space, space.family, [&](RouteState& state) { return Assignment(state, visits); });
}

Verdict without_times(Verdict verdict) {
  verdict.values.clear();
  return verdict;
}

}  // namespace

TEST_CASE("without constraints, the updates and the brancher keep every routing") {
  for_each_trial([](Trial& trial) { trial.check([](TestSpace&) {}, [](const Routing&) { return true; }); });
}

TEST_CASE("partition keeps exactly the routings that serve every visit") {
  for_each_trial([](Trial& trial) {
    const std::vector<int> visits = trial.some_visits(trial.shape.visits);
    trial.check([](TestSpace& space) { partition(space, space.family); },
                [&](const Routing& routing) {
                  return std::ranges::all_of(visits, [&](int visit) { return routing.served(visit); });
                });
  });
}

TEST_CASE("disjoint keeps a route away from the visits of another family's route") {
  for_each_trial([](Trial& trial) {
    const std::vector<int> taken = trial.some_visits(2);
    const int route = std::max(0, trial.route);
    trial.check(
        [&](TestSpace& space) {
          const SequenceVar other(space, trial.shape.visits);
          disjoint(space, {space.family[route], other});
          for (const int visit : taken) insert(space, other, other.start(), visit);
        },
        [&](const Routing& routing) {
          return std::ranges::none_of(taken, [&](int visit) { return routing.route_of(visit) == route; });
        });
  });
}

TEST_CASE("together keeps exactly the routes with all of the visits or none") {
  for_each_trial([](Trial& trial) {
    const std::vector<int> visits = trial.some_visits(trial.random.between(2, 3));
    trial.check([&](TestSpace& space) { together(space, trial.scope(space), visits); },
                [&](const Routing& routing) { return all_or_none(trial, routing, visits); });
  });
}

TEST_CASE("before keeps exactly the routes that have their visits in both orders") {
  for_each_trial([](Trial& trial) {
    const std::vector<int> chain = trial.some_visits(3);
    const std::vector<int> pair = trial.some_visits(2);
    trial.check(
        [&](TestSpace& space) {
          before(space, trial.scope(space), chain);
          before(space, trial.scope(space), pair);
        },
        [&](const Routing& routing) { return in_order(trial, routing, chain) && in_order(trial, routing, pair); });
  });
}

TEST_CASE("capacity keeps exactly the routes whose demands fit") {
  for_each_trial([](Trial& trial) {
    std::vector<double> demands;
    std::vector<Cargo> cargo;
    for (int visit = 0; visit < trial.shape.visits; ++visit) {
      cargo.push_back({visit, Routes::nowhere, demands.emplace_back(trial.random.below(5))});
    }
    const double limit = trial.random.between(2, 8);
    trial.check([&](TestSpace& space) { capacity(space, trial.scope(space), demands, limit); },
                [&](const Routing& routing) { return within_limit(trial, routing, cargo, limit); });
  });
}

TEST_CASE("capacity follows cargo, also where a drop is shared, early, elsewhere or missing") {
  for_each_trial([](Trial& trial) {
    Random& random = trial.random;
    std::vector<Cargo> cargo(random.between(2, 5));
    for (Cargo& item : cargo) {
      item = {random.below(trial.shape.visits), random.between(-1, trial.shape.visits - 1), 1.0 * random.below(4)};
    }
    const double limit = random.between(2, 5);
    trial.check([&](TestSpace& space) { capacity(space, trial.scope(space), cargo, limit); },
                [&](const Routing& routing) { return within_limit(trial, routing, cargo, limit); });
  });
}

TEST_CASE("capacity carries deliveries from the start, among collections and pairs") {
  for_each_trial([](Trial& trial) {
    Random& random = trial.random;
    std::vector<Cargo> cargo(random.between(3, 6));
    for (Cargo& item : cargo) {
      item = {random.below(trial.shape.visits), random.between(-1, trial.shape.visits - 1), 1.0 * random.below(4)};
      if (random.chance(0.5)) item = {Routes::nowhere, item.pickup, item.amount};
    }
    const double limit = random.between(2, 5);
    trial.check([&](TestSpace& space) { capacity(space, trial.scope(space), cargo, limit); },
                [&](const Routing& routing) { return within_limit(trial, routing, cargo, limit); });
  });
}

TEST_CASE("capacity counts what is set down, also where it is fetched early, elsewhere or never") {
  for_each_trial(80, {{2, 1}, {3, 1}, {4, 1}, {3, 2}, {4, 2}, {5, 1}}, [](Trial& trial) {
    Random& random = trial.random;
    std::vector<Cargo> cargo(random.between(3, 6));
    for (int index = 0; Cargo & item : cargo) {
      const double amount = ++index % 3 == 0 ? -random.between(1, 3) : random.between(1, 4);
      item = {random.below(trial.shape.visits), random.between(-1, trial.shape.visits - 1), amount};
    }
    const double limit = random.between(0, 4);
    trial.check([&](TestSpace& space) { capacity(space, trial.scope(space), cargo, limit); },
                [&](const Routing& routing) { return within_limit(trial, routing, cargo, limit); });
  });
}

TEST_CASE("length is the sum of the legs of the used routes") {
  for_each_trial([](Trial& trial) {
    const Matrix distance = random_matrix(trial.shape, trial.random, random_legs(trial.random));
    const int least = trial.random.chance(0.5) ? 0 : trial.random.below(10);
    const int most = least + trial.random.between(4, 30);
    trial.check(
        [&](TestSpace& space) {
          space.watch({Gecode::IntVar(space, least, most)});
          length(space, trial.scope(space), distance, space.values[0]);
        },
        [&](const Routing& routing) -> Verdict {
          double total = 0;
          for (int route = 0; route < trial.shape.routes; ++route) {
            total += trial.covers(route) ? length_of(routing, route, distance) : 0;
          }
          if (total < least || total > most) return false;
          return {true, total, {{static_cast<int>(total), static_cast<int>(total)}}};
        });
  });
}

TEST_CASE("transition_times leaves exactly the times that some schedule has") {
  const bool with_lags = GENERATE(false, true);
  for_each_trial([&](Trial& trial) {
    Timetable table = random_timetable(trial.shape, trial.random, random_legs(trial.random));
    const Matrix travel = table.travel[0];
    for (int route = 0; route < trial.shape.routes; ++route)
      table.travel[route] = trial.covers(route) ? travel : Matrix();
    if (with_lags) add_lags(table, trial.random);
    const bool windows_first = trial.random.chance(0.5);
    trial.check(
        [&](TestSpace& space) {
          space.watch(Gecode::IntVarArgs(space, trial.shape.nodes(), 0, 100));
          const auto post_windows = [&] {
            for (int node = 0; node < trial.shape.nodes(); ++node) {
              const auto [low, high] = table.windows[node];
              dom(space, space.values[node], static_cast<int>(low), static_cast<int>(high));
            }
          };
          if (windows_first) post_windows();
          transition_times(space, trial.scope(space), space.values, table.service, travel, table.lags);
          if (space.holds()) post_windows();
        },
        [&](const Routing& routing) { return judge(routing, table); });
  });
}

TEST_CASE("vehicle is the index of the visit's route") {
  check_view(vehicle, [](const Routing& routing, int visit) { return routing.route_of(visit); });
}

TEST_CASE("position counts the stops from 1") {
  check_view(position, [](const Routing& routing, int visit) { return routing.position(visit); });
}

TEST_CASE("next is the node behind the visit") {
  check_view(next, [](const Routing& routing, int visit) {
    return routing.order(routing.route_of(visit))[routing.position(visit) + 1];
  });
}

TEST_CASE("Assignment prices and forbids routes and absences") {
  for_each_trial([](Trial& trial) {
    const auto visits = random_choices(trial.shape, trial.random);
    trial.check([&](TestSpace& space) { post_assignment(space, visits); },
                [&](const Routing& routing) { return judge(routing, visits); });
  });
}

TEST_CASE("Length has a matrix, a weight, an opening cost and a limit for each route") {
  for_each_trial([](Trial& trial) {
    const auto measures = random_measures(trial.shape, trial.random, random_legs(trial.random));
    trial.check([&](TestSpace& space) { post_length(space, measures); },
                [&](const Routing& routing) { return judge(routing, measures); });
  });
}

TEST_CASE("Timing takes holes, further points, trips and costs") {
  for_each_trial(60, {{2, 1}, {3, 1}, {2, 2}, {3, 2}}, [](Trial& trial) {
    Random& random = trial.random;
    trial.route = -1;
    Timetable table = random_timetable(trial.shape, random, random_legs(random));
    if (random.chance(0.3))
      table.travel[0] = random.chance(0.5) ? Matrix() : random_matrix(trial.shape, random, Legs::arbitrary);
    if (random.chance(0.5)) add_further_points(table, random);
    if (random.chance(0.7)) add_lags(table, random);
    if (random.chance(0.4)) add_holes(table, random);
    if (random.chance(0.6)) add_costs(table, random);
    const std::vector<int> trip = trial.some_visits(random.chance(0.4) ? 2 : 0);
    if (!trip.empty()) table.trips.emplace_back(trip[0], trip[1]);
    trial.check(
        [&](TestSpace& space) {
          together(space, space.family, trip);
          before(space, space.family, trip);
          post_timing(space, table);
        },
        [&](const Routing& routing) {
          return without_times(judge(routing, table)) &
                 (all_or_none(trial, routing, trip) && in_order(trial, routing, trip));
        });
  });
}

TEST_CASE("several costs share one limit") {
  for_each_trial(24, {{3, 1}, {2, 2}, {3, 2}}, [](Trial& trial) {
    Random& random = trial.random;
    const auto visits = random_choices(trial.shape, random);
    const auto measures = random_measures(trial.shape, random, random_legs(random));
    Timetable table = random_timetable(trial.shape, random, Legs::metric);
    add_costs(table, random);
    trial.check(
        [&](TestSpace& space) {
          post_length(space, measures);
          post_timing(space, table);
          post_assignment(space, visits);
        },
        [&](const Routing& routing) {
          return judge(routing, visits) & judge(routing, measures) & judge(routing, table);
        });
  });
}

}  // namespace seqcp::test
