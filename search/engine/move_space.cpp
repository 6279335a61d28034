#include "search/engine/move_space.hpp"

#include <gecode/search.hh>

#include "propagators/core/posting.hpp"
#include "propagators/core/tuning.hpp"
#include "search/repair/price_scale.hpp"

namespace seqcp {

using Gecode::Space;

MoveSpace::MoveSpace(std::unique_ptr<Space> root, Subject subject)
    : root_(std::move(root)),
      subject_(std::move(subject)),
      network_(network_of(*root_, subject_.family(*root_))),
      failed_(!prepare_root()),
      root_domain_(subject_.family(*root_).domain()),
      domain_(root_domain_),
      has_others_(!failed_ && (subject_.cost || subject_.holds || Gecode::PropagatorGroup::all.size(*root_) > 1)) {
  subject_.family(*root_).store().borrow(domain_);
}

bool MoveSpace::prepare_root() {
  Domain& domain = subject_.family(*root_).store().domain();
  domain.set_reversible(true);
  if (RouteState& state = domain.state(); count_levels(state) > 1) {
    const PriceScale scale(network_.structure(state).levels);
    for (int level = 0; level < count_levels(state); ++level)
      state.set(address::price_weight_at(level), scale.weight(level));
  }
  if (root_->failed() || !network_.start(domain) || root_->status() == Gecode::SS_FAILED) return false;
  domain.keep();
  return true;
}

bool MoveSpace::begin() {
  if (!has_others_) return propagate();
  space_.reset(root_->clone());
  store_ = &subject_.family(*space_).store();
  domain_.touch();
  return propagate();
}

bool MoveSpace::begin_after(const Change& change) {
  // Other propagators may have narrowed the state of any route, so it is computed afresh.
  return (has_others_ ? network_.start(domain_) : network_.update(domain_, change)) && begin();
}

bool MoveSpace::propagate() {
  if (!has_others_) return domain_.settle() && network_.update_fresh(domain_);
  return !Gecode::me_failed(store_->publish(*space_)) && space_->status() != Gecode::SS_FAILED;
}

void MoveSpace::save() { saved_.reset(space_->clone()); }

void MoveSpace::restore() {
  space_.reset(saved_->clone());
  store_ = &subject_.family(*space_).store();
}

std::unique_ptr<Space> MoveSpace::solve() {
  std::unique_ptr<Space> closed(space_->clone());
  Store& store = subject_.family(*closed).store();
  store.own_domain();
  Domain& domain = store.domain();
  while (!domain.fixed()) {
    if (!domain.exclude(domain.undecided().back())) return nullptr;
  }
  domain.touch();
  if (Gecode::me_failed(store.publish(*closed))) return nullptr;
  if (closed->status() == Gecode::SS_FAILED) return nullptr;

  Gecode::Search::FailStop stop(tuning::repair::most_closing_failures);
  Gecode::Search::Options options;
  options.stop = &stop;
  options.c_d = 64;
  Gecode::DFS<Space> search(closed.get(), options);
  std::unique_ptr<Space> solved(search.next());
  if (solved && subject_.holds && !subject_.holds(*solved)) return nullptr;
  return solved;
}

}  // namespace seqcp
