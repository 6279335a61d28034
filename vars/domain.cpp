#include "vars/domain.hpp"

#include <algorithm>
#include <numeric>

namespace seqcp {

Domain::Domain(int visits, int routes)
    : routes_(visits, routes),
      bans_(visits, routes_.nodes()),
      flags_(routes_.nodes(), Flag::free),
      undecided_(visits),
      gaps_(routes) {
  std::iota(undecided_.begin(), undecided_.end(), 0);
  undecided_index_ = undecided_;
}

bool Domain::can_insert(int after, int visit) const {
  return undecided(visit) && routes_.placed(after) && !routes_.is_end(after) && !banned(after, visit);
}

bool Domain::can_visit(int route, int visit) const {
  if (!undecided(visit)) return routes_.route_of(visit) == route;
  const auto order = routes_.order(route);
  return std::any_of(order.begin(), order.end() - 1, [&](int after) { return !banned(after, visit); });
}

bool Domain::gap_open(int after) const {
  return std::any_of(undecided_.begin(), undecided_.end(), [&](int visit) { return !banned(after, visit); });
}

bool Domain::fixed(int route) const {
  return std::none_of(undecided_.begin(), undecided_.end(), [&](int visit) { return can_visit(route, visit); });
}

bool Domain::insert(int after, int visit) {
  if (!can_insert(after, visit)) return false;
  routes_.insert(after, visit);
  split_gap(after, visit);
  note(Step::Kind::insert, routes_.route_of(visit), routes_.position(visit));
  if (reversible_) {
    fresh_.push_back(visit);
    rewired_.push_back(after);
    rewired_.push_back(visit);
  }
  return true;
}

bool Domain::require(int visit) {
  if (excluded(visit)) return false;
  if (required(visit)) return true;
  flags_[visit] = Flag::required;
  note(Step::Kind::require, visit);
  return true;
}

bool Domain::exclude(int visit) {
  if (required(visit)) return false;
  if (excluded(visit)) return true;
  flags_[visit] = Flag::excluded;
  excluded_.push_back(visit);
  decide(visit);
  note(Step::Kind::exclude, visit);
  return true;
}

bool Domain::not_between(int first, int visit, int last) {
  const int route = routes_.route_of(first);
  const int from = routes_.position(first);
  const int to = routes_.position(last);
  if (!undecided(visit)) {
    return routes_.route_of(visit) != route || routes_.position(visit) <= from || routes_.position(visit) >= to;
  }
  for (int gap = from; gap < to; ++gap) ban(routes_.order(route)[gap], visit);
  return true;
}

bool Domain::only_on(int route, int visit) {
  for (int other = 0; other < routes_.count(); ++other) {
    if (other != route && !not_on(other, visit)) return false;
  }
  return true;
}

void Domain::ban(int after, int visit) {
  if (banned(after, visit)) return;
  bans_.ban(after, visit);
  note(Step::Kind::ban, visit, after);
}

bool Domain::settle() {
  if (bans_.empty() && gaps_ > 1) return true;
  // An insertion takes no gap from any other visit, so one pass is enough. Backwards, as the list shrinks.
  for (int index = static_cast<int>(undecided_.size()) - 1; index >= 0; --index) {
    const int visit = undecided_[index];
    const int gaps = gap_count(visit);
    if (gaps == 0 && !exclude(visit)) return false;
    if (gaps == 1 && required(visit) && !insert(only_gap(visit), visit)) return false;
  }
  return true;
}

int Domain::only_gap(int visit) const {
  int after = 0;
  while (!can_insert(after, visit)) ++after;
  return after;
}

void Domain::set_reversible(bool reversible) {
  reversible_ = reversible;
  keep();
  clear_fresh();
}

void Domain::undo(Mark mark) {
  for (; steps_.size() > mark.steps; steps_.pop_back()) {
    const auto [kind, subject, place, count] = steps_.back();
    switch (kind) {
      case Step::Kind::insert:
        for (const int visit : routes_.order(subject).subspan(place, count)) merge_gaps(visit);
        routes_.erase(subject, place, count);
        break;
      case Step::Kind::cut:
        routes_.replace_tail(subject, place, std::span(saved_tails_).last(count));
        saved_tails_.resize(saved_tails_.size() - count);
        break;
      case Step::Kind::remove: split_gap(place, subject); break;
      case Step::Kind::ban: bans_.lift(place, subject); break;
      case Step::Kind::require: flags_[subject] = Flag::free; break;
      case Step::Kind::exclude:
        flags_[subject] = Flag::free;
        excluded_.pop_back();
        undecided_index_[subject] = static_cast<int>(undecided_.size());
        undecided_.push_back(subject);
        break;
    }
  }
  routes_.renumber();
  state_.undo(mark.state);
  clear_fresh();
}

void Domain::keep() {
  steps_.clear();
  saved_tails_.clear();
  state_.forget_trail();
}

void Domain::remove(std::span<const int> visits) {
  const std::size_t first_cut = steps_.size();
  for (const int visit : visits) {
    const int route = routes_.route_of(visit);
    const auto cut = std::find_if(steps_.begin() + static_cast<std::ptrdiff_t>(first_cut), steps_.end(),
                                  [&](const Step& step) { return step.subject == route; });
    if (cut == steps_.end()) {
      steps_.push_back({Step::Kind::cut, route, routes_.position(visit), 0});
    } else {
      cut->place = std::min(cut->place, routes_.position(visit));
    }
  }
  const std::size_t cuts_end = steps_.size();
  for (const int visit : visits) {
    // Undoing gives the visit's gap the bans of the one that it splits, which only a placed node has.
    const int* after = &routes_.order(routes_.route_of(visit))[routes_.position(visit) - 1];
    if (routes_.placed(*after)) rewired_.push_back(*after);
    while (!bans_.empty() && !routes_.placed(*after)) --after;
    note(Step::Kind::remove, visit, *after);
    routes_.unlist(visit);
    merge_gaps(visit);
  }
  for (Step& cut : std::span(steps_).subspan(first_cut, cuts_end - first_cut)) {
    const auto tail = routes_.order(cut.subject).subspan(cut.place);
    cut.count = static_cast<int>(tail.size());
    saved_tails_.insert(saved_tails_.end(), tail.begin(), tail.end());
    routes_.compact(cut.subject, cut.place);
  }
}

bool Domain::insert_block(int after, std::span<const int> visits) {
  if (!std::ranges::all_of(visits, [&](int visit) { return can_insert(after, visit); })) return false;
  routes_.insert(after, visits);
  for (const int visit : visits) split_gap(after, visit);
  note(Step::Kind::insert, routes_.route_of(after), routes_.position(after) + 1, static_cast<int>(visits.size()));
  fresh_.insert(fresh_.end(), visits.begin(), visits.end());
  rewired_.push_back(after);
  rewired_.insert(rewired_.end(), visits.begin(), visits.end());
  return true;
}

void Domain::rewire_all() {
  clear_fresh();
  for (int node = 0; node < routes_.nodes(); ++node) {
    if (routes_.placed(node) && !routes_.is_end(node)) rewired_.push_back(node);
  }
}

void Domain::reopen(const Domain& root) {
  std::erase_if(excluded_, [&](int visit) {
    if (root.excluded(visit)) return false;
    undecided_index_[visit] = static_cast<int>(undecided_.size());
    undecided_.push_back(visit);
    return true;
  });
  bans_.clear();
  for (const int visit : undecided_) {
    flags_[visit] = root.flags_[visit];
    if (root.has_bans(visit)) inherit_bans(root, visit);
  }
}

void Domain::inherit_bans(const Domain& root, int visit) {
  for (int route = 0; route < routes_.count(); ++route) {
    bool inside_banned_gap = false;
    for (const int after : routes_.order(route).first(routes_.size(route) + 1)) {
      if (root.routes_.placed(after)) inside_banned_gap = root.banned(after, visit);
      if (inside_banned_gap) bans_.ban(after, visit);
    }
  }
}

inline void Domain::split_gap(int after, int visit) {
  decide(visit);
  ++gaps_;
  if (bans_.empty()) return;
  for (const int other : undecided_) {
    if (banned(after, other)) bans_.ban(visit, other);
  }
}

inline void Domain::merge_gaps(int visit) {
  --gaps_;
  if (!bans_.empty()) {
    for (const int other : undecided_) bans_.lift(visit, other);
  }
  undecided_index_[visit] = static_cast<int>(undecided_.size());
  undecided_.push_back(visit);
}

inline void Domain::decide(int visit) {
  const int last = undecided_.back();
  undecided_[undecided_index_[visit]] = last;
  undecided_index_[last] = undecided_index_[visit];
  undecided_.pop_back();
}

inline void Domain::note(Step::Kind kind, int subject, int place, int count) {
  ++revision_;
  if (reversible_) steps_.emplace_back() = {kind, subject, place, count};
}

}  // namespace seqcp
