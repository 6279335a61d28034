#include "search/repair/block_inserter.hpp"

#include <algorithm>
#include "propagators/core/tuning.hpp"

namespace seqcp {

namespace {

int count_gaps(std::span<const Stretch> stretches) {
  int gaps = 0;
  for (const Stretch& stretch : stretches) gaps += stretch.last - stretch.first + 1;
  return gaps;
}

}  // namespace

BlockInserter::BlockInserter(const Network& network, Requests& requests, Domain& domain, Random& random)
    : network_(network),
      requests_(requests),
      domain_(domain),
      random_(random),
      prices_(domain.routes().nodes()),
      reserved_(requests.size()) {}

void BlockInserter::reserve(std::span<const Block> blocks) {
  ++round_;
  for (const Block& block : requests_.has_wrappers() ? blocks : std::span<const Block>()) {
    for (const int visit : block.visits) reserved_[requests_.of(visit)] = round_;
  }
}

bool BlockInserter::insert(const Block& block, const Inserter::Terms& terms) {
  open_stretches(block, terms);
  places_.clear();
  const PriceScale& scale = requests_.price_scale();
  const auto score = [&] { return penalised_cost(domain_.state(), terms.penalty_price); };
  // What the score would be in a place of price 0.
  Cost base = score();
  Cost least = base + terms.ceiling;
  for (const int visit : requests_.has_prizes() ? std::span(block.visits) : std::span<const int>())
    base.add(requests_.prize_of_visit(visit), -1);
  double least_price = ceiling_ = scale.price_of(least - base);
  const int joints = static_cast<int>(block.joints.size());
  for (int rotation = 0; !open_.empty() && rotation < std::min(joints + 1, tuning::repair::most_rotations);
       ++rotation) {
    const int joint = rotation == 0                             ? 0
                      : joints < tuning::repair::most_rotations ? block.joints[rotation - 1]
                                                                : random_.pick(block.joints);
    scan(block, {joint});
    if (requests_.has_wrappers()) scan_wrapped(block, joint);
  }

  const Domain::Mark mark = domain_.mark();
  const Place* best = nullptr;
  for (const Place& place : places_) {
    if (place.price >= least_price) break;
    if (try_place(block, place) && score() < least) {
      least = score();
      least_price = scale.price_of(least - base);
      if (least_price <= place.price + cost_epsilon) return true;
      best = &place;
    }
    domain_.undo(mark);
  }
  return best != nullptr && try_place(block, *best);
}

void BlockInserter::open_stretches(const Block& block, const Inserter::Terms& terms) {
  const Routes& routes = domain_.routes();
  if (terms.vicinity != nullptr) {
    terms.vicinity->list_routes(block.visits.front(), block.visits.back(), terms.may_open(routes), open_);
  } else {
    list_all_routes(routes, terms.may_open(routes), open_);
  }
  for (double* prices = prices_.data(); Stretch & stretch : open_) {
    stretch.price = prices;
    prices += stretch.last + 1;
  }
  for (const int visit : block.visits) open_.resize(network_.narrow(domain_, {visit}, open_).size());
}

/// A wrapper that belongs within one request serves only that request's gaps, so several may be needed.
void BlockInserter::scan_wrapped(const Block& block, int joint) {
  const Routes& routes = domain_.routes();
  wrappers_.clear();
  for (const int end : {block.visits[joint], block.visits[(joint + block.visits.size() - 1) % block.visits.size()]}) {
    int tried = 0;
    for (const int visit : requests_.wrappers_near(end)) {
      const Request& request = requests_[requests_.of(visit)];
      if (reserved_[requests_.of(visit)] == round_ || request.served(routes)) continue;
      if (request.host >= 0 && !requests_[request.host].served(routes)) continue;
      if (std::ranges::count(wrappers_, visit) > 0) break;
      wrappers_.push_back(visit);
      if (scan(block, {joint, visit}) || ++tried == tuning::repair::most_wrappers_an_end) break;
    }
  }
}

bool BlockInserter::scan(const Block& block, const Shape& shape) {
  stretches_ = open_;
  std::span<Stretch> stretches = stretches_;
  if (shape.wrapper != Routes::nowhere) {
    for (const int visit : requests_.trip_of(shape.wrapper)) stretches = network_.narrow(domain_, {visit}, stretches);
  }
  if (stretches.empty()) return false;
  for (const Stretch& stretch : stretches)
    std::fill(stretch.price + stretch.first, stretch.price + stretch.last + 1, 0);
  network_.price_block(domain_, arrange(block, shape), stretches);
  for (const Stretch& stretch : stretches) {
    for (int gap = stretch.first; gap <= stretch.last; ++gap) {
      if (stretch.price[gap] < ceiling_) offer({stretch.price[gap], shape, domain_.routes().order(stretch.route)[gap]});
    }
  }
  return count_gaps(stretches) == count_gaps(open_);
}

std::span<const int> BlockInserter::arrange(const Block& block, const Shape& shape) {
  const bool wrapped = shape.wrapper != Routes::nowhere;
  arranged_.resize(block.visits.size() + 2);
  std::rotate_copy(block.visits.begin(), block.visits.begin() + shape.joint, block.visits.end(), arranged_.begin() + 1);
  if (!wrapped) return std::span(arranged_).subspan(1, block.visits.size());
  arranged_.front() = requests_.trip_of(shape.wrapper).front();
  arranged_.back() = requests_.trip_of(shape.wrapper).back();
  return arranged_;
}

void BlockInserter::offer(const Place& place) {
  using namespace tuning::repair;
  if (random_.chance(blink_rate)) return;
  places_.insert(std::ranges::upper_bound(places_, place.price, {}, &Place::price), place);
  if (places_.size() > most_block_places) places_.pop_back();
  if (places_.size() == most_block_places) ceiling_ = places_.back().price;
}

bool BlockInserter::try_place(const Block& block, const Place& place) {
  return domain_.insert_block(place.after, arrange(block, place.shape)) && network_.update_fresh(domain_);
}

}  // namespace seqcp
