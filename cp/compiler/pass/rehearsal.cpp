#include "cp/compiler/pass/rehearsal.hpp"

#include <algorithm>
#include <cmath>

namespace seqcp::compiler {

Rehearsal::Rehearsal(RoutePass& pass, PassScore& score)
    : pass_(pass), score_(score), layout_(pass.plan().layout), whole_(layout_.end_time + 1) {}

Rehearsal::Outcome Rehearsal::run(const Domain& domain, const Splice& splice, bool careful) {
  const Routes& routes = domain.routes();
  const int route = splice.route;
  const PassPlan::Code& code = *pass_.code_of(route);
  if (const std::size_t size = routes.order(route).size() + splice.stops.size(); nodes_.size() < size) {
    nodes_.resize(size);
    windows_.resize(size);
    frames_.resize(size * layout_.width);
  }
  if (const Outcome::Verdict verdict = go_forward(domain, splice, careful); verdict != Outcome::Verdict::possible)
    return {verdict};

  Outcome outcome;
  outcome.timed = pass_.timing() != nullptr && pass_.timing()->table().travel[route] &&
                  (splice.retimes || code.has_durations || !code.window.empty() || code.closing_reads_times);
  if (outcome.timed) {
    const std::optional<Timing::Span> span = follow_times(domain, splice);
    if (!span) return {Outcome::Verdict::late};
    whole_[layout_.start_time] = span->start;
    whole_[layout_.end_time] = span->end;
    outcome.time_price = span->price;
  }
  whole_[layout_.used] = 1;
  // A total that has lost all its elements may keep a rounding error.
  if (whole_[0] < tolerance / 2) whole_[0] = 0;
  const int end = routes.end(route);
  const std::span<const double> scores =
      score_.close(route, nodes_[last_] == end ? frame_at(last_) : pass_.frame(domain, end), whole_.data());
  outcome.violation = scores[0];
  for (int index = 0; index + 1 < std::ssize(scores); ++index) {
    const double weight = domain.state()[address::price_weight_at(pass_.plan().levels[index])];
    outcome.price += weight * (scores[index + 1] - score_.cost(domain, route, index));
  }
  if (!std::isfinite(outcome.price)) outcome.verdict = Outcome::Verdict::late;
  return outcome;
}

inline void Rehearsal::count_elements(const double* frame, double sign) {
  for (int element = 0; element < layout_.used; ++element)
    whole_[element] += sign * frame[layout_.elements.first + element];
}

Rehearsal::Outcome::Verdict Rehearsal::go_forward(const Domain& domain, const Splice& splice, bool careful) {
  const auto order = domain.routes().order(splice.route);
  const PassPlan::Code& code = *pass_.code_of(splice.route);
  const int violation = layout_.elements.first;
  const double* totals = pass_.totals(domain, splice.route);
  for (int element = 0; element < layout_.used; ++element) whole_[element] = totals[element];
  for (int position = splice.from + 1; position < splice.to; ++position)
    count_elements(pass_.frame(domain, order[position]), -1);

  last_ = splice.from;
  int from = order[std::max(0, last_)];
  const double* frame = last_ < 0 ? nullptr : pass_.frame(domain, from);
  const auto reach = [&](int node) {
    frame = frame_at(++last_);
    count_elements(frame, 1);
    from = nodes_[last_] = node;
  };
  bool breaks = false;
  for (const auto [node, choice] : splice.stops) {
    pass_.step(domain, splice.route, from, frame, node, choice, frame_at(last_ + 1));
    reach(node);
    breaks = breaks || frame[violation] > 0;
  }
  const bool slacks_suffice = careful && code.slacks_suffice && totals[0] == 0;
  for (int position = splice.to; position < std::ssize(order); ++position) {
    const int node = order[position];
    const double* old = pass_.frame(domain, node);
    if (position == splice.to) {
      pass_.step(domain, splice.route, from, frame, node, Extras::unchanged, frame_at(last_ + 1));
    } else {
      std::copy_n(old, layout_.legs.last, frame_at(last_ + 1));
      pass_.repeat(splice.route, from, frame, node, frame_at(last_ + 1));
    }
    reach(node);
    count_elements(old, -1);
    breaks = breaks || frame[violation] > old[violation];
    const bool rejoins = pass_.rejoins(frame, old);
    if (careful && position == splice.to && (!rejoins || totals[0] > 0)) {
      if (const PassPlan::Slack* slack = pass_.exceeded_slack(domain, splice.route, position, frame))
        return slack->follows_choices ? Outcome::Verdict::breaks : Outcome::Verdict::breaks_anyhow;
    }
    if (slacks_suffice || rejoins || (careful && breaks)) break;
  }
  return careful && breaks ? Outcome::Verdict::breaks : Outcome::Verdict::possible;
}

/// Returns the first position whose window may change. A new stop can ask for a later time at a node ahead of it.
int Rehearsal::revise_windows(const Domain& domain, const Splice& splice) {
  const auto order = domain.routes().order(splice.route);
  PassPlan::Code& code = *pass_.code_of(splice.route);
  const PassPlan::Fields bounds = layout_.time_bounds;
  std::copy_n(pass_.frame(domain, nodes_[last_]) + bounds.first, bounds.size(), frame_at(last_) + bounds.first);
  for (int position = last_; position > 0; --position) {
    double* ahead = frame_at(position - 1);
    const double* old = position - 1 <= splice.from ? pass_.frame(domain, order[position - 1]) : nullptr;
    if (old != nullptr) {
      nodes_[position - 1] = order[position - 1];
      std::copy_n(old, layout_.legs.last, ahead);
    }
    code.window.run(nodes_[position - 1], nodes_[position], ahead, frame_at(position), ahead, frame_at(position));
    windows_[position] = {ahead[layout_.opens], ahead[layout_.opens + 1]};
    if (old != nullptr && position > 1 && RoutePass::same_fields(bounds, ahead, old)) return position;
  }
  double* start = frame_at(0);
  code.start_window.run(nodes_[0], nodes_[0], start, start, start, start);
  windows_[0] = {start[layout_.opens], start[layout_.opens + 1]};
  return 0;
}

std::optional<Timing::Span> Rehearsal::follow_times(const Domain& domain, const Splice& splice) {
  const Timing& timing = *pass_.timing();
  const bool has_windows = !pass_.code_of(splice.route)->window.empty();
  const auto window_at = [&](int position) {
    return has_windows ? windows_[position] : Timetable::Interval{-infinity, infinity};
  };
  int position = has_windows ? revise_windows(domain, splice) : splice.from + 1;
  int from = domain.routes().order(splice.route)[std::max(0, position - 1)];
  Timing::Prefix prefix{};
  if (position > 0) {
    prefix = timing.prefix_at(domain, from);
  } else if (!timing.begin(prefix, splice.route, window_at(position++))) {
    return std::nullopt;
  }
  for (; position <= last_; from = nodes_[position++]) {
    if (!timing.extend(prefix, splice.route, from, nodes_[position], frame_at(position)[layout_.delay],
                       window_at(position)))
      return std::nullopt;
  }
  return timing.join(domain, prefix, from);
}

}  // namespace seqcp::compiler
