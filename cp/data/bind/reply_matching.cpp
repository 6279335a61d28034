#include "cp/data/bind/reply_matching.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "cp/data/bind/assignment_problem.hpp"
#include "cp/data/bind/merged_table.hpp"
#include "cp/data/tables/router_reply.hpp"
#include "cp/formula/pair_formula.hpp"
#include "cp/model/instance.hpp"

namespace seqcp::binding {
namespace {

// All in metres.
constexpr double coordinate_noise = 2;  // from rounding to five decimals
constexpr double road_noise = 10;       // two neighbours may swap places on a road by this much
constexpr double same_address = 50;     // between two geocodings of one address
constexpr double far_from_road = 500;
constexpr double other_place = 1000;
/// Relative. Routers use a simpler model of the globe to measure how far they moved a point.
constexpr double measuring_error = 0.01;

/// A point on the globe in three dimensions, so that a distance needs no trigonometry. NaN if it is unknown.
struct GlobePoint {
  GlobePoint(double latitude, double longitude) {
    constexpr double degree = std::numbers::pi / 180;
    x = std::cos(latitude * degree) * std::cos(longitude * degree);
    y = std::cos(latitude * degree) * std::sin(longitude * degree);
    z = std::sin(latitude * degree);
  }

  bool known() const { return !std::isnan(x); }
  double metres_to(const GlobePoint& other) const {
    const double chord =
        std::sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y) + (z - other.z) * (z - other.z));
    return 1000 * Coordinates::earth_radius * (chord > 0.01 ? 2 * std::asin(std::min(1.0, chord / 2)) : chord);
  }

  double x;
  double y;
  double z;
};

std::vector<GlobePoint> globe_points(const Stops& stops) {
  std::vector<GlobePoint> points;
  points.reserve(stops.points.size());
  for (const auto& [latitude, longitude] : stops.points) points.emplace_back(latitude, longitude);
  return points;
}

std::string in_words(double metres) {
  return metres < 1000 ? fmt::format("{:.0f} m", metres) : fmt::format("{:.1f} km", metres / 1000);
}

/// Both matrices of a reply, and both of their sides, mostly give the same warnings.
struct ReplyNotes {
  Location file;
  std::vector<std::string>& warnings;

  void warn(const std::string& text) const {
    if (const std::string warning = placed(file, text); std::ranges::count(warnings, warning) == 0)
      warnings.push_back(warning);
  }
};

/// Finds each stop's place among a reply's sources, or among its destinations.
class PlaceMatcher {
 public:
  PlaceMatcher(const Stops& stops, const std::vector<RoadPlace>& places, const ReplyNotes& notes)
      : stops_(stops), places_(places), notes_(notes), at_stop_(globe_points(stops)), in_order_(stops.ids.size()) {
    for (const RoadPlace& place : places) at_place_.emplace_back(place.latitude, place.longitude);
    std::iota(in_order_.begin(), in_order_.end(), 0);
  }

  /// Empty if the numbers of stops and places differ, and there are no coordinates to go by.
  std::vector<int> match() const {
    const bool same_size = places_.size() == stops_.ids.size();
    const bool comparable =
        std::ranges::any_of(at_stop_, &GlobePoint::known) && std::ranges::any_of(at_place_, &GlobePoint::known);
    if (!comparable && !same_size) return {};
    const std::vector<int> order = same_size ? one_for_each() : nearest_for_each();
    warn_of_far_places(order);
    return order;
  }

 private:
  double apart(int stop, int place) const { return at_stop_[stop].metres_to(at_place_[place]); }
  bool tells_move(int place) const { return !std::isnan(places_[place].moved); }
  /// How far the stop is, at least, from the point that the router was asked about. NaN if either is unknown.
  double misfit(double metres, int place) const {
    if (!tells_move(place) || std::isnan(metres)) return metres;
    return std::max(0.0, std::abs(metres - places_[place].moved) - measuring_error * places_[place].moved);
  }
  double misfit_of(int stop, int place) const { return misfit(apart(stop, place), place); }
  bool is_stray(int stop, int place) const {
    return misfit_of(stop, place) > (tells_move(place) ? same_address : far_from_road);
  }
  template <class Test>
  bool holds_for_most(const Test& test) const {
    return 2 * std::ranges::count_if(in_order_, test) > std::ranges::count_if(at_stop_, &GlobePoint::known);
  }

  int nearest(int stop) const {
    int best = 0;
    double least = std::numeric_limits<double>::infinity();
    for (int place = 0; place < std::ssize(places_); ++place) {
      // Of two places that fit, the nearer is the likelier.
      const double metres = apart(stop, place);
      const double cost = misfit(metres, place) + measuring_error * metres;
      if (cost < least) std::tie(least, best) = std::pair(cost, place);
    }
    return best;
  }

  std::vector<int> one_for_each() const {
    const auto noise = [&](int place) { return tells_move(place) ? coordinate_noise : road_noise; };
    if (std::ranges::none_of(in_order_, [&](int stop) { return misfit_of(stop, stop) > noise(stop); }))
      return in_order_;
    if (holds_for_most([&](int stop) { return is_stray(stop, stop) && is_stray(stop, nearest(stop)); })) {
      // The table's coordinates may be rounded, and serve only for a map.
      if (holds_for_most([&](int stop) { return misfit_of(stop, stop) > other_place; })) refuse_all();
      warn_of_strays(in_order_);
      return in_order_;
    }
    // With the square root, one large error costs less than several small ones, so a moved stop displaces no others.
    const std::vector<int> order = cheapest_assignment(static_cast<int>(places_.size()), [&](int stop, int place) {
      const double metres = std::isnan(misfit_of(stop, place)) ? other_place : misfit_of(stop, place);
      return std::sqrt(stop == place ? std::max(0.0, metres - noise(place)) : metres + coordinate_noise);
    });
    refuse_guesses(order);
    warn_of_strays(order);
    return order;
  }

  /// A reply for all customers may serve one day's stops, and two stops may share a place.
  std::vector<int> nearest_for_each() const {
    std::vector<int> order;
    for (const int stop : in_order_) {
      const int place = order.emplace_back(nearest(stop));
      if (misfit_of(stop, place) <= (tells_move(place) ? road_noise : 2 * same_address)) continue;
      throw Error(notes_.file, fmt::format("the reply has {} places for the {} rows of '{}', and none is that of '{}'",
                                           places_.size(), in_order_.size(), stops_.table, stops_.ids[stop]));
    }
    notes_.warn(fmt::format("the reply has {} places for the {} rows of '{}', so each row takes the nearest",
                            places_.size(), in_order_.size(), stops_.table));
    return order;
  }

  /// If the reply is in another order than the table, at most one stop without coordinates can be matched.
  void refuse_guesses(const std::vector<int>& order) const {
    std::vector<int> guessed;
    std::ranges::copy_if(in_order_, std::back_inserter(guessed),
                         [&](int stop) { return std::isnan(apart(stop, order[stop])); });
    if (order == in_order_ || guessed.size() < 2) return;
    throw Error(notes_.file, fmt::format("the reply is not in the order of '{}', and without coordinates '{}' and '{}' "
                                         "cannot be told apart",
                                         stops_.table, stops_.ids[guessed[0]], stops_.ids[guessed[1]]));
  }

  [[noreturn]] void refuse_all() const {
    const bool swapped = holds_for_most([&](int stop) {
      const double metres = GlobePoint(stops_.points[stop][1], stops_.points[stop][0]).metres_to(at_place_[stop]);
      return misfit(metres, stop) <= other_place;
    });
    const int first = *std::ranges::find_if(in_order_, [&](int stop) { return misfit_of(stop, stop) > other_place; });
    const std::string evidence =
        places_[first].moved > apart(first, first)
            ? fmt::format("the router moved the point for '{}' by {}", stops_.ids[first],
                          in_words(places_[first].moved))
            : fmt::format("its place for '{}' is {} away", stops_.ids[first], in_words(apart(first, first)));
    throw Error(notes_.file,
                fmt::format("the reply is for other places than those of '{}': {}; {}", stops_.table, evidence,
                            swapped ? "latitude and longitude are swapped, in the request or in the table"
                                    : "ask the router again, and mind that most take the longitude first"));
  }

  void warn_of_strays(const std::vector<int>& order) const {
    int count = 0;
    int worst = -1;
    for (const int stop : in_order_) {
      if (!is_stray(stop, order[stop])) continue;
      if (++count == 1 || misfit_of(stop, order[stop]) > misfit_of(worst, order[worst])) worst = stop;
    }
    if (count == 0) return;
    const std::string text =
        fmt::format("the reply has no place at '{}' of '{}'{}; the one left for it is {} away", stops_.ids[worst],
                    stops_.table, others(count, ", nor at"), in_words(apart(worst, order[worst])));
    // If the reply does not say how far it moved the point, the stop may just be far from any road.
    if (tells_move(order[worst]) && misfit_of(worst, order[worst]) > other_place)
      throw Error(notes_.file, text + ", and was asked for elsewhere; ask the router again");
    notes_.warn(text + ", and is taken");
  }

  void warn_of_far_places(const std::vector<int>& order) const {
    int count = 0;
    int worst = -1;
    for (const int stop : in_order_) {
      if (!(places_[order[stop]].moved > far_from_road)) continue;
      if (++count == 1 || places_[order[stop]].moved > places_[order[worst]].moved) worst = stop;
    }
    if (count == 0) return;
    notes_.warn(fmt::format(
        "the router found no road near '{}' of '{}'{}, and measured from one {} away; check the "
        "coordinates, and that its map covers them",
        stops_.ids[worst], stops_.table, others(count, ", nor near"), in_words(places_[order[worst]].moved)));
  }

  static std::string others(int count, const char* lead) {
    return count > 1 ? fmt::format("{} {} more", lead, count - 1) : "";
  }

  const Stops& stops_;
  const std::vector<RoadPlace>& places_;
  const ReplyNotes& notes_;
  std::vector<GlobePoint> at_stop_;
  std::vector<GlobePoint> at_place_;
  std::vector<int> in_order_;  // 0, 1, 2 and so on, for each stop
};

/// No road is shorter than the straight line. If the reply's places have been matched, only its unit can be at fault.
void warn_of_impossible_legs(const DataMatrix& matrix, const Stops& stops, bool matched, const ReplyNotes& notes) {
  constexpr int legs_a_stop = 20;
  constexpr double wrong_unit_ratio = 200;
  const std::vector<GlobePoint> points = globe_points(stops);
  const std::string advice =
      matched ? "; its distances are read as metres unless it names another unit"
              : fmt::format("; it must list sources and destinations in the order of '{}'", stops.table);
  for (int from = 0; from < matrix.rows; ++from) {
    if (const double own = matrix.value(from, from); !matched && own > 0 && std::isfinite(own))
      return notes.warn(fmt::format("the reply's way from '{}' to itself is not 0{}", stops.ids[from], advice));
    for (int step = 1; matrix.name == "metres" && step <= legs_a_stop; ++step) {
      const int to = (from + step) % matrix.rows;
      const double straight = points[from].metres_to(points[to]);
      const double road = matrix.value(from, to);
      // Matched places may have been moved far, and even on to one spot.
      if (!(matched ? road > 0 && road < straight / wrong_unit_ratio
                    : road < (1 - measuring_error) * straight - far_from_road))
        continue;
      return notes.warn(fmt::format("the reply's road from '{}' to '{}' is {}, but they are {} apart{}",
                                    stops.ids[from], stops.ids[to], in_words(matrix.value(from, to)),
                                    in_words(straight), advice));
    }
  }
}

}  // namespace

DataMatrix in_order_of_stops(const DataMatrix& reply, const Stops& from, const Stops& to,
                             std::vector<std::string>& warnings) {
  const ReplyNotes notes{{reply.where.source}, warnings};
  const auto one_for_each = [](std::vector<RoadPlace> places, int count) {
    if (std::ssize(places) != count) places.assign(count, {});
    return places;
  };
  const auto is_located = [](const RoadPlace& place) { return !std::isnan(place.latitude); };
  const bool one_table = from.table == to.table;
  const std::vector<RoadPlace> sources = one_for_each(reply.reply->sources, reply.rows);
  std::vector<RoadPlace> destinations = one_for_each(reply.reply->destinations, reply.columns);
  const bool names_destinations = std::ranges::any_of(destinations, is_located);
  if (one_table && !names_destinations && reply.rows == reply.columns) destinations = sources;

  const std::vector<int> rows = PlaceMatcher(from, sources, notes).match();
  if (rows.empty()) return reply;
  // A table without coordinates has the order of the sources, which the destinations need not share.
  Stops targets = to;
  if (one_table && std::ranges::none_of(globe_points(to), &GlobePoint::known)) {
    for (std::size_t row = 0; row < rows.size(); ++row)
      targets.points[row] = {sources[row].latitude, sources[row].longitude};
    for (RoadPlace& place : destinations) place.moved = absent;
  }
  const std::vector<int> columns = PlaceMatcher(targets, destinations, notes).match();
  if (columns.empty()) return reply;

  DataMatrix ordered = reply;
  const auto is_unchanged = [](const std::vector<int>& order, int size) {
    return std::ssize(order) == size && std::ranges::adjacent_find(order, std::greater_equal()) == order.end();
  };
  if (!is_unchanged(rows, reply.rows) || !is_unchanged(columns, reply.columns)) {
    auto cells = std::make_shared<std::vector<double>>();
    cells->reserve(rows.size() * columns.size());
    for (const int row : rows) {
      for (const int column : columns) cells->push_back(reply.value(row, column));
    }
    ordered.rows = static_cast<int>(rows.size());
    ordered.columns = static_cast<int>(columns.size());
    ordered.value = pairs::StoredCells{cells, columns.size()};
  }
  if (one_table) warn_of_impossible_legs(ordered, from, names_destinations, notes);
  return ordered;
}

}  // namespace seqcp::binding
