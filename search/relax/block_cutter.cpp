#include "search/relax/block_cutter.hpp"

#include <algorithm>
#include <cmath>
#include "propagators/core/tuning.hpp"

namespace seqcp {

void BlockCutter::clear() {
  count_ = 0;
  removed_.clear();
  touched_.clear();
}

BlockCutter::Span BlockCutter::reach_of_trip(int route, int position) const {
  Span reach{route, position, position};
  for (const int visit : requests_.trip_of(at(route, position))) {
    if (routes_.route_of(visit) != route) continue;
    reach.low = std::min(reach.low, routes_.position(visit));
    reach.high = std::max(reach.high, routes_.position(visit));
  }
  return reach;
}

BlockCutter::Span BlockCutter::block_at(int route, int position) const {
  Span block = reach_of_trip(route, position);
  for (int left = position, right = position; left > block.low || right < block.high;) {
    const Span reach = reach_of_trip(route, right < block.high ? ++right : --left);
    block = {route, std::min(block.low, reach.low), std::max(block.high, reach.high)};
  }
  return block;
}

bool BlockCutter::is_pair(const Span& span) const {
  if (span.size() < 2 || span.low < 1) return false;
  const std::span<const int> trip = requests_.trip_of(at(span.route, span.low));
  return trip.size() == 2 && (trip[0] == at(span.route, span.high) || trip[1] == at(span.route, span.high));
}

bool BlockCutter::extend(Span& row, int step) const {
  const int position = step > 0 ? row.high + 1 : row.low - 1;
  if (position < 1 || position > routes_.size(row.route)) return false;
  const auto lies_beside = [&](const Span& span) { return (step > 0 ? span.low : span.high) == position; };
  if (!lies_beside(reach_of_trip(row.route, position))) return false;
  const Span next = block_at(row.route, position);
  if (!lies_beside(next) || is_wrapped(next) || requests_.is_locked(at(row.route, next.low))) return false;
  row = {row.route, std::min(row.low, next.low), std::max(row.high, next.high)};
  return true;
}

void BlockCutter::cut_row(int visit) {
  clear();
  Span row = block_at(routes_.route_of(visit), routes_.position(visit));
  if (!is_wrapped(row)) {
    int step = random_.flip() ? 1 : -1;
    int turns = 0;
    for (int more = static_cast<int>(std::pow(tuning::relax::most_blocks_a_row, random_.fraction())) - 1;
         more > 0 && turns < 2;) {
      if (extend(row, step)) {
        --more;
      } else {
        step = -step;
        ++turns;
      }
    }
  }
  add_block(row);
  take_out(row);
}

void BlockCutter::cut_apart(std::span<const int> requests) {
  clear();
  by_reach_.clear();
  for (const int request : requests) {
    for (const int visit : requests_[request].visits) {
      if (routes_.placed(visit) && requests_.trip_of(visit).front() == visit) {
        by_reach_.emplace_back(reach_of_trip(routes_.route_of(visit), routes_.position(visit)).size(), visit);
      }
    }
  }
  // Inner ones first, as they would otherwise leave with the block around them.
  std::ranges::sort(by_reach_);
  for (const auto& [reach, visit] : by_reach_) {
    if (routes_.placed(visit)) cut_trip(visit);
  }
}

void BlockCutter::cut_trip(int visit) {
  const Span span = block_at(routes_.route_of(visit), routes_.position(visit));
  if (is_pair(span) && !is_wrapped(span) && random_.chance(tuning::relax::unwrap_pair_chance)) {
    new_block().visits = {at(span.route, span.low), at(span.route, span.high)};
    for (int position = span.low + 1; position < span.high;) {
      const Span inner = block_at(span.route, position);
      add_block(inner);
      position = inner.high + 1;
    }
  } else {
    add_block(span);
  }
  take_out(span);
}

Block& BlockCutter::new_block() {
  if (count_ == blocks_.size()) blocks_.emplace_back();
  blocks_[count_].joints.clear();
  return blocks_[count_++];
}

void BlockCutter::add_block(Span span) {
  while (is_wrapped(span)) span = span.inside();
  if (span.size() == 0) return;
  Block& block = new_block();
  const auto visits = routes_.order(span.route).subspan(span.low, span.size());
  block.visits.assign(visits.begin(), visits.end());
  for (int position = span.low, reach = span.low; position < span.high; ++position) {
    reach = std::max(reach, reach_of_trip(span.route, position).high);
    if (reach == position) block.joints.push_back(position + 1 - span.low);
  }
}

void BlockCutter::take_out(Span span) {
  for (Span around{span.route, span.low - 1, span.high + 1}; is_wrapped(around); --around.low, ++around.high)
    span = around;
  const auto visits = routes_.order(span.route).subspan(span.low, span.size());
  removed_.insert(removed_.end(), visits.begin(), visits.end());
  if (std::ranges::count(touched_, span.route) == 0) touched_.push_back(span.route);
  domain_.remove(std::span(removed_).last(span.size()));
}

}  // namespace seqcp
