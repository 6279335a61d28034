#include "search/repair/repairer.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "propagators/core/tuning.hpp"
#include "search/repair/placement.hpp"

namespace seqcp {

Repairer::Repairer(const Network& network, const Requests& requests, Domain& domain, Random& random)
    : network_(network),
      requests_(requests),
      domain_(domain),
      random_(random),
      inserter_(network, requests, domain, random),
      can_mend_(requests.structure().breakable && (requests.structure().adjustable || requests.has_optional())) {}

bool Repairer::place(const Request& request, const Inserter::Terms& terms, Boldness boldness) {
  using namespace tuning::repair;
  if (!can_mend_) return inserter_.insert(request, terms);
  const Domain::Mark mark = domain_.mark();
  const Cost score_before = score(terms.penalty_price);
  const double penalty_before = penalty();
  const auto rise = [&] { return score(terms.penalty_price) - score_before; };
  if (boldness == Boldness::first && place_boldly(request, terms)) {
    if (penalty() <= penalty_before + cost_epsilon && rise() < terms.ceiling) return true;
    domain_.undo(mark);
  }
  const std::int64_t refusals = inserter_.breaking_trials();
  const bool placed = inserter_.insert(request, terms);
  if (placed && penalty() > penalty_before + cost_epsilon) {
    mend(terms.penalty_price);
    return true;
  }
  // Placements say nothing of what an editor has added.
  if (network_.editor() != nullptr && network_.editor()->edits()) return placed;
  const bool tempted = boldness == Boldness::second && inserter_.breaking_trials() != refusals;
  if (!tempted || !random_.chance(std::clamp(2 * (bold_successes_ - bold_break_even), least_bold_retry_chance,
                                             most_bold_retry_chance)))
    return placed;

  const Cost careful_rise = placed ? rise() : terms.ceiling;
  const std::vector<Placement> careful = placements_of(domain_.routes(), request.visits);
  domain_.undo(mark);
  const bool paid = place_boldly(request, terms) && rise() < careful_rise.less_epsilon();
  bold_successes_ += ((paid ? 1 : 0) - bold_successes_) / bold_memory;
  if (paid) return true;
  domain_.undo(mark);
  if (placed && repeat(careful, domain_) && network_.update_fresh(domain_)) return true;
  domain_.undo(mark);
  return false;
}

void Repairer::kick(bool wanted) {
  held_variable_ = -1;
  if (!wanted || !requests_.structure().adjustable) return;
  proposals_.clear();
  network_.propose(domain_, {}, proposals_);
  if (proposals_.empty()) return;
  const Domain::Mark mark = domain_.mark();
  const Network::Proposal proposal = random_.pick(proposals_);
  if (network_.adjust(domain_, proposal)) {
    held_variable_ = proposal.adjustment.variable;
  } else {
    domain_.undo(mark);
  }
}

bool Repairer::place_boldly(const Request& request, Inserter::Terms terms) {
  const double penalty_price = std::exchange(terms.penalty_price, 0);
  const double penalty_before = penalty();
  if (!inserter_.insert(request, terms)) return false;
  if (penalty() > penalty_before + cost_epsilon) mend(penalty_price);
  return true;
}

void Repairer::mend(double penalty_price) {
  for (int change = 0; can_mend_ && change < tuning::repair::most_repair_steps && domain_.state()[address::broken] > 0;
       ++change) {
    if (!adjust_best({}, penalty_price) && !keep_raising(penalty_price) && !open_best_optional(penalty_price)) return;
  }
}

void Repairer::adjust_values(double penalty_price) {
  if (Tidier tidier(network_, requests_, domain_); tidier.active()) {
    for (const int route : domain_.routes().used_routes()) tidier.tidy(route, RouteEditor::Aim::choose, penalty_price);
  }
  // Each try sees only a sample of the proposals.
  for (int change = 0; change < tuning::repair::most_repair_steps && domain_.state()[address::broken] > 0; ++change) {
    if (!adjust_best({}, penalty_price)) keep_raising(penalty_price);
  }
}

void Repairer::polish(std::span<const int> visits, double penalty_price) {
  if (!requests_.structure().adjustable || !requests_.structure().unpriced_costs) return;
  for (int change = 0; change < tuning::repair::most_repair_steps && adjust_best(visits, penalty_price);) ++change;
}

bool Repairer::adjust_best(std::span<const int> visits, double penalty_price) {
  if (!requests_.structure().adjustable) return false;
  proposals_.clear();
  network_.propose(domain_, visits, proposals_);
  std::erase_if(proposals_,
                [&](const Network::Proposal& proposal) { return proposal.adjustment.variable == held_variable_; });
  random_.shuffle(proposals_);
  proposals_.resize(std::min(proposals_.size(), tuning::repair::most_proposals));
  const Domain::Mark mark = domain_.mark();
  const Network::Proposal* best = nullptr;
  Cost least = score(penalty_price);
  for (const Network::Proposal& proposal : proposals_) {
    if (network_.adjust(domain_, proposal) && score(penalty_price) < least.less_epsilon()) {
      least = score(penalty_price);
      best = &proposal;
    }
    domain_.undo(mark);
  }
  return best != nullptr && network_.adjust(domain_, *best);
}

/// A delay that ends one clash may start another. Delaying the same variable again and again gets past them all.
bool Repairer::keep_raising(double penalty_price) {
  if (!requests_.structure().adjustable) return false;
  const Domain::Mark mark = domain_.mark();
  const Cost before = score(penalty_price);
  std::optional<int> variable;
  for (int step = 0; step < tuning::repair::most_delays && domain_.state()[address::broken] > 0; ++step) {
    proposals_.clear();
    network_.propose(domain_, {}, proposals_);
    std::erase_if(proposals_, [&](const Network::Proposal& proposal) {
      const auto [address, value] = proposal.adjustment;
      return address == held_variable_ || address != variable.value_or(address) || value <= domain_.state()[address];
    });
    if (proposals_.empty()) break;
    const Network::Proposal proposal = random_.pick(proposals_);
    variable = proposal.adjustment.variable;
    if (!network_.adjust(domain_, proposal)) break;
    if (score(penalty_price) < before.less_epsilon()) return true;
  }
  domain_.undo(mark);
  return false;
}

bool Repairer::open_best_optional(double penalty_price) {
  optional_.clear();
  for (const int visit : domain_.undecided()) {
    const Request& request = requests_[requests_.of(visit)];
    if (!request.wanted && !request.intermediate && request.visits.front() == visit &&
        !request.served(domain_.routes()))
      optional_.push_back(requests_.of(visit));
  }
  random_.shuffle(optional_);
  optional_.resize(std::min(optional_.size(), tuning::repair::most_optional_screened));
  const Domain::Mark mark = domain_.mark();
  const Cost before = score(penalty_price);
  Inserter::Terms terms{
      .ceiling = Cost::zero(before.levels()).less_epsilon(), .penalty_price = penalty_price, .only_to_mend = true};
  std::vector<Placement> best;
  int tried = 0;
  for (const int request : optional_) {
    const std::int64_t trials = inserter_.trials();
    if (inserter_.insert(requests_[request], terms)) {
      terms.ceiling = (score(penalty_price) - before).less_epsilon();
      best = placements_of(domain_.routes(), requests_[request].visits);
      domain_.undo(mark);
    }
    if (inserter_.trials() != trials && ++tried == tuning::repair::most_optional_tried) break;
  }
  if (!best.empty() && repeat(best, domain_) && network_.update_fresh(domain_)) return true;
  domain_.undo(mark);
  return false;
}

}  // namespace seqcp
