#include "tests/models/routing/darp_statement.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

namespace seqcp::test::darp {
namespace {

constexpr double tolerance = 1e-5;

int distance(const Place& from, const Place& to) { return std::abs(from.x - to.x); }
double leaving(const Stop& stop) { return stop.time + stop.place.service; }
double arrival(const Stop& from, const Stop& to) { return leaving(from) + distance(from.place, to.place); }
bool at_most(double value, double limit) { return value <= limit + tolerance; }

int total_distance(const Tours& tours) {
  int total = 0;
  for (const Tour& tour : tours) {
    for (std::size_t i = 1; i < tour.size(); ++i) total += distance(tour[i - 1].place, tour[i].place);
  }
  return total;
}

bool has_seats(const Problem& problem, const Vehicle& vehicle, const Tour& tour) {
  int aboard = 0;
  for (const Stop& stop : tour) {
    if (stop.request < 0) continue;
    const bool boards = stop.action == Action::pick_up || stop.action == Action::collect;
    aboard += (boards ? 1 : -1) * problem.requests[stop.request].seats;
    if (aboard > vehicle.seats) return false;
  }
  return true;
}

bool is_on_time(const Vehicle& vehicle, const Tour& tour) {
  for (std::size_t i = 0; i < tour.size(); ++i) {
    if (!at_most(tour[i].place.open, tour[i].time) || !at_most(tour[i].time, tour[i].place.close)) return false;
    if (i > 0 && !at_most(arrival(tour[i - 1], tour[i]), tour[i].time)) return false;
  }
  return tour.empty() || at_most(tour.back().time - tour.front().time, vehicle.max_shift);
}

bool is_carried(const Problem& problem, const Tours& tours, int request) {
  struct Found {
    const Tour* tour;
    const Stop* stop;
  };
  std::map<Action, Found> found;
  for (const Tour& tour : tours) {
    for (const Stop& stop : tour) {
      if (stop.request == request && !found.emplace(stop.action, Found{&tour, &stop}).second) return false;
    }
  }
  const auto rides = [&](Action from, Action to) {
    return found.contains(from) && found.contains(to) && found[from].tour == found[to].tour &&
           found[from].stop < found[to].stop;
  };
  if (found.size() == 2) {
    if (!rides(Action::pick_up, Action::drop)) return false;
  } else {
    if (!rides(Action::pick_up, Action::set_down) || !rides(Action::collect, Action::drop)) return false;
    const Found out = found[Action::set_down];
    const Found in = found[Action::collect];
    if (out.tour == in.tour || out.stop->hub != in.stop->hub) return false;
    const double wait = in.stop->time - leaving(*out.stop);
    if (!at_most(0, wait) || !at_most(wait, problem.hubs[out.stop->hub].max_wait)) return false;
  }
  const double ride = found[Action::drop].stop->time - leaving(*found[Action::pick_up].stop);
  return at_most(ride, problem.requests[request].max_ride);
}

bool is_solvent(const Problem& problem, const Tours& tours) {
  std::vector<std::pair<double, double>> changes;  // when, and by how much
  for (const Tour& tour : tours) {
    for (std::size_t i = 0; i + 1 < tour.size(); ++i) {
      const int fare = tour[i].action == Action::drop ? problem.requests[tour[i].request].fare : 0;
      changes.emplace_back(tour[i].time, fare - expense(problem, tour[i].place, tour[i + 1].place));
    }
  }
  std::sort(changes.begin(), changes.end());
  double balance = problem.capital.value_or(INFINITY);
  for (std::size_t i = 0; i < changes.size(); ++i) {
    balance += changes[i].second;
    const bool ends_instant = i + 1 == changes.size() || !at_most(changes[i + 1].first, changes[i].first);
    if (ends_instant && !at_most(0, balance)) return false;
  }
  return true;
}

class BruteForce {
 public:
  explicit BruteForce(const Problem& problem) : problem_(problem), tours_(problem.vehicles.size()) { place(0); }
  std::optional<double> best() const { return best_; }

 private:
  void place(int request) {
    if (request == std::ssize(problem_.requests)) return try_times(0, 1);
    const Stop pickup{Action::pick_up, problem_.requests[request].pickup, request};
    const Stop drop{Action::drop, problem_.requests[request].drop, request};
    const auto go_on = [&] { place(request + 1); };
    for (std::size_t first = 0; first < tours_.size(); ++first) {
      insert(first, pickup, drop, go_on);
      for (int hub = 0; hub < std::ssize(problem_.hubs); ++hub) {
        const Place& at = problem_.hubs[hub].place;
        for (std::size_t second = 0; second < tours_.size(); ++second) {
          if (second == first) continue;
          insert(first, pickup, {Action::set_down, at, request, hub}, [&] {
            insert(second, {Action::collect, at, request, hub}, drop, go_on);
          });
        }
      }
    }
  }

  void insert(std::size_t vehicle, const Stop& from, const Stop& to, const std::function<void()>& go_on) {
    const Vehicle& own = problem_.vehicles[vehicle];
    const Tour before = tours_[vehicle];
    const Tour base = before.empty() ? Tour{{Action::depart, own.start}, {Action::arrive, own.end}} : before;
    for (int i = 1; i < std::ssize(base); ++i) {
      for (int j = i; j < std::ssize(base); ++j) {
        Tour& tour = tours_[vehicle] = base;
        tour.insert(tour.begin() + j, to);
        tour.insert(tour.begin() + i, from);
        if (has_seats(problem_, own, tour) && meets_windows(tour) && !too_long()) go_on();
      }
    }
    tours_[vehicle] = before;
  }

  static bool meets_windows(Tour& tour) {
    tour[0].time = tour[0].place.open;
    for (std::size_t i = 1; i < tour.size(); ++i) {
      tour[i].time = std::max<double>(tour[i].place.open, arrival(tour[i - 1], tour[i]));
      if (tour[i].time > tour[i].place.close) return false;
    }
    return true;
  }

  bool too_long() const { return !problem_.weights && best_ && total_distance(tours_) >= *best_; }

  /// Leaving the depot just in time and returning at once never costs more, nor breaks a rule.
  void try_times(std::size_t vehicle, std::size_t position) {
    if (vehicle == tours_.size()) {
      const double value = cost(problem_, tours_);
      if ((!best_ || value < *best_) && holds(problem_, tours_)) best_ = value;
      return;
    }
    Tour& tour = tours_[vehicle];
    if (tour.empty()) return try_times(vehicle + 1, 1);
    Stop& stop = tour[position];
    if (position == 1) tour[0].time = tour[0].place.open;
    const int earliest = std::max(stop.place.open, static_cast<int>(arrival(tour[position - 1], stop)));
    if (position + 1 == tour.size()) {
      stop.time = earliest;
      tour[0].time = std::min<double>(tour[0].place.close, tour[1].time - distance(tour[0].place, tour[1].place));
      if (is_on_time(problem_.vehicles[vehicle], tour)) try_times(vehicle + 1, 1);
      return;
    }
    for (int time = earliest; time <= stop.place.close && !too_long(); ++time) {
      stop.time = time;
      try_times(vehicle, position + 1);
    }
  }

  const Problem& problem_;
  Tours tours_;
  std::optional<double> best_;
};

}  // namespace

double expense(const Problem& problem, const Place& from, const Place& to) {
  return distance(from, to) + (to.x > from.x ? problem.uphill_toll : 0);
}

bool holds(const Problem& problem, const Tours& tours) {
  for (std::size_t i = 0; i < tours.size(); ++i) {
    if (!has_seats(problem, problem.vehicles[i], tours[i]) || !is_on_time(problem.vehicles[i], tours[i])) return false;
  }
  if (problem.capital && !is_solvent(problem, tours)) return false;
  for (int request = 0; request < std::ssize(problem.requests); ++request) {
    if (!is_carried(problem, tours, request)) return false;
  }
  return true;
}

double cost(const Problem& problem, const Tours& tours) {
  if (!problem.weights) return total_distance(tours);
  double duration = 0;
  double ride = 0;
  double wait = 0;
  for (const Tour& tour : tours) {
    if (!tour.empty()) duration += tour.back().time - tour.front().time;
    for (std::size_t i = 1; i < tour.size(); ++i) {
      wait += tour[i].time - arrival(tour[i - 1], tour[i]);
      if (tour[i].action == Action::pick_up) ride -= leaving(tour[i]);
      if (tour[i].action == Action::drop) ride += tour[i].time;
    }
  }
  return problem.weights->duration * duration + problem.weights->ride * ride + problem.weights->wait * wait;
}

std::optional<double> least_cost(const Problem& problem) { return BruteForce(problem).best(); }

}  // namespace seqcp::test::darp
