#include "propagators/timing/profile.hpp"

#include "propagators/core/tuning.hpp"

namespace seqcp {

namespace {

/// `time` lies between the two points' times, which differ.
double start_for(const Profile::Point& left, const Profile::Point& right, double time) {
  return left.start + (right.start - left.start) * ((time - left.time) / (right.time - left.time));
}

}  // namespace

void Profile::begin(double earliest, double latest) {
  const double last = std::min(latest, earliest + tuning::routes::longest_postponement);
  points_.assign(1, {earliest, earliest});
  if (last > earliest) points_.push_back({last, last});
}

void Profile::follow(Curve curve) {
  const Knot* knot = curve.piece_at(points_.front().time);
  if (knot[1].x >= points_.back().time) {
    for (Point& point : points_) point.time = Curve::on_piece(*knot, point.time);
    return;
  }
  spare_.clear();
  const Point* previous = points_.data();
  for (const Point& point : points_) {
    for (; knot[1].x < point.time; ++knot) spare_.push_back({start_for(*previous, point, knot[1].x), knot[1].y});
    spare_.push_back({point.start, Curve::on_piece(*knot, point.time)});
    previous = &point;
  }
  points_.swap(spare_);
  while (points_.size() > tuning::routes::most_profile_points) thin_out();
}

/// Keeps the first and the last point, and of every two between them the quicker.
void Profile::thin_out() {
  const auto quicker = [](const Point& a, const Point& b) { return a.time - a.start < b.time - b.start; };
  std::size_t kept = 1;
  for (std::size_t index = 1; index + 2 < points_.size(); index += 2)
    points_[kept++] = std::min(points_[index], points_[index + 1], quicker);
  points_[kept++] = points_.back();
  points_.resize(kept);
}

bool Profile::keep_within(double opens, double closes, double margin, bool keep_waits) {
  if (std::max(opens, points_.front().time) > closes + margin) return false;
  if (points_.front().time < opens) {
    const double first_start = points_.front().start;
    auto last = points_.begin();
    while (last + 1 != points_.end() && last[1].time <= opens) ++last;
    *last = {last + 1 == points_.end() ? last->start : start_for(*last, last[1], opens), opens};
    points_.erase(points_.begin(), last);
    if (keep_waits && first_start < points_.front().start) points_.insert(points_.begin(), {first_start, opens});
  }
  if (points_.back().time > closes + margin) {
    while (points_[points_.size() - 2].time > closes + margin) points_.pop_back();
    const Point left = points_[points_.size() - 2];
    if (left.time >= closes) {
      points_.pop_back();
    } else {
      points_.back() = {start_for(left, points_.back(), closes), closes};
    }
  }
  return true;
}

void Profile::append_to(std::vector<Knot>& knots) const {
  for (std::size_t index = 0; index + 1 < points_.size(); ++index) {
    const auto [start, time] = points_[index];
    const double width = points_[index + 1].start - start;
    if (width > 0) knots.push_back({start, time, (points_[index + 1].time - time) / width});
  }
  knots.push_back({points_.back().start, points_.back().time, 1});
  knots.push_back({infinity, infinity});
}

}  // namespace seqcp
