// The part of Inserter that asks a `RouteEditor` about a place before it is tried.

#include <algorithm>
#include <limits>

#include "propagators/core/tuning.hpp"
#include "search/repair/inserter.hpp"

namespace seqcp {

void Inserter::begin_rehearsals(const Terms& terms) {
  using namespace tuning::pass;
  terms_ = &terms;
  has_mended_ = false;
  rehearsed_.clear();
  needs_.clear();
  rehearsals_left_ = terms.thorough ? std::numeric_limits<int>::max() : most_rehearsals;
  mendings_left_ = terms.thorough ? most_rehearsals : most_mended_trials;
  refuted_.reset();
  trusts_screens_ = plain_share_ > trusted_plain_share && !terms.thorough && domain_.state()[address::broken] == 0;
}

/// A screen's price is a lower bound, so places are rehearsed until none that is left can beat the best rehearsed one.
bool Inserter::next_rehearsed_place(double ceiling, int trials_a_route, Place& place) {
  if (trusts_screens_) {
    const bool found = next_place(ceiling, trials_a_route, place);
    place.needs = unrehearsed;
    return found;
  }
  if (refuted_) rehearse(*std::exchange(refuted_, std::nullopt), ceiling);
  while (true) {
    const bool may_do_better = rehearsed_.empty() || next_screened_bound() < rehearsed_.front().bound - cost_epsilon;
    if (may_do_better && rehearsals_left_ > 0 && next_place(ceiling, trials_a_route, place)) {
      --rehearsals_left_;
      const bool plain = rehearse(place, ceiling);
      learn_from_place(plain);
      if (plain) return true;
      continue;
    }
    if (rehearsed_.empty() || !(rehearsed_.front().bound < ceiling)) return false;
    std::pop_heap(rehearsed_.begin(), rehearsed_.end());
    place = rehearsed_.back();
    rehearsed_.pop_back();
    if (scans_[place.scan].trials < trials_a_route) return true;
  }
}

/// Returns true if the place is as good as it looked. Otherwise it queues the ways to take it, at their prices.
bool Inserter::rehearse(const Place& place, double ceiling) {
  const Scan& scan = scans_[place.scan];
  const double to_beat = rehearsed_.empty() ? ceiling : std::min(ceiling, rehearsed_.front().bound);
  const Forecast forecast =
      editor_->rehearse(domain_, {scan.first.route, scan.first_visit, place.gap, scan.second_visit, place.second_gap},
                        to_beat - place.bound, penalty_price_, terms_->may_break);
  const bool plain = forecast.extras == Extras{};
  if (plain && forecast.price <= cost_epsilon && place.bound <= to_beat) return true;
  const auto queue = [&](double price, const Needs* needs) {
    if (!(place.bound + price < ceiling)) return;
    rehearsed_.push_back({place.bound + price, place.scan, place.gap, place.second_gap,
                          needs != nullptr ? static_cast<int>(needs_.size()) : -1});
    std::push_heap(rehearsed_.begin(), rehearsed_.end());
    if (needs != nullptr) needs_.push_back(*needs);
  };
  const Needs extras{forecast.extras};
  const Needs mending{{}, true};
  queue(forecast.price, plain ? nullptr : &extras);
  queue(forecast.breaking_price, forecast.may_be_mended ? &mending : nullptr);
  if (forecast.may_be_mended && mendings_left_ > 0) {
    using namespace tuning::pass;
    --mendings_left_;
    if (terms_->thorough ||
        random_.chance(std::max(least_mending_chance, mending_chance_a_success * mending_successes_)))
      queue(0, &mending);
  }
  return false;
}

/// Where rules hardly bind, a trial that is made anyway shows as much as a rehearsal.
bool Inserter::try_unrehearsed(Place place) {
  place.needs = -1;
  const bool holds = try_place(place) && !editor_->is_broken(domain_, scans_[place.scan].first.route);
  learn_from_place(holds);
  if (!holds) {
    trusts_screens_ = false;
    refuted_ = place;
  }
  return holds;
}

void Inserter::learn_from_place(bool plain) {
  plain_share_ += ((plain ? 1 : 0) - plain_share_) / tuning::pass::rehearsal_memory;
}

bool Inserter::try_with_extras(const Place& place) {
  const Scan& scan = scans_[place.scan];
  const auto [extras, mending] = needs_[place.needs];
  const int route = scan.first.route;
  const auto order = domain_.routes().order(route);
  int after = order[place.gap];
  if (scan.second_visit != Routes::nowhere && !domain_.insert(order[place.second_gap], scan.second_visit)) return false;
  for (const int visit : {extras.ahead, scan.first_visit, extras.behind}) {
    if (visit != Routes::nowhere && !domain_.insert(std::exchange(after, visit), visit)) return false;
  }
  if (extras.choices[0] != Extras::unchanged) editor_->choose(domain_, scan.first_visit, extras.choices[0]);
  if (extras.choices[1] != Extras::unchanged) editor_->choose(domain_, scan.second_visit, extras.choices[1]);
  const bool was_broken = editor_->is_broken(domain_, route);
  if (!network_.update_fresh(domain_)) return false;
  if (!mending) return true;
  has_mended_ = true;
  tidier_.tidy(route, terms_->may_break ? RouteEditor::Aim::lessen : RouteEditor::Aim::mend, terms_->penalty_price);
  return terms_->may_break || was_broken || !editor_->is_broken(domain_, route);
}

void Inserter::learn_from_mending(const Place& best) {
  const bool paid = best.needs >= 0 && needs_[best.needs].mending;
  mending_successes_ += ((paid ? 1 : 0) - mending_successes_) / tuning::pass::rehearsal_memory;
}

}  // namespace seqcp
