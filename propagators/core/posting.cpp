#include "propagators/core/posting.hpp"

#include <algorithm>
#include <cmath>

namespace seqcp {

using Gecode::ExecStatus;
using Gecode::Home;
using Gecode::ModEventDelta;
using Gecode::Space;
using Gecode::Int::IntView;
using Gecode::Int::PC_INT_BND;

namespace {

FamilyView any_change(const SequenceFamily& family) {
  return SequenceFamily(family.store().route(SequenceVarImp::any_change));
}

/// Runs a family's route constraints: their sound filters, or their updates while local search has the domain.
class NetworkPropagator : public Gecode::UnaryPropagator<FamilyView, PC_INT_BND> {
 public:
  NetworkPropagator(Home home, FamilyView changes) : UnaryPropagator(home, changes) {}
  NetworkPropagator(Space& home, NetworkPropagator& other) : UnaryPropagator(home, other) {}

  Gecode::Actor* copy(Space& home) override { return new (home) NetworkPropagator(home, *this); }
  Gecode::PropCost cost(const Space& /*home*/, const ModEventDelta& /*events*/) const override {
    return Gecode::PropCost::linear(Gecode::PropCost::HI, x0.store().domain().routes().nodes());
  }

  ExecStatus propagate(Space& home, const ModEventDelta& /*events*/) override {
    Store& store = x0.store();
    Domain& domain = store.domain();
    const auto& network = *static_cast<const Network*>(store.constraints.get());
    const std::size_t mark = domain.state().mark();
    GECODE_ME_CHECK(store.publish(home, domain.reversible() ? network.update_fresh(domain) : network.filter(domain)));
    // Linked variables must see new bounds even where no gap was banned.
    if (!domain.reversible() || domain.state().mark() != mark) {
      domain.touch();
      GECODE_ME_CHECK(store.publish(home));
    }
    return domain.fresh().empty() ? Gecode::ES_FIX : Gecode::ES_NOFIX;
  }
};

class LinkPropagator : public Gecode::MixNaryOnePropagator<IntView, PC_INT_BND, FamilyView, PC_INT_BND> {
 public:
  struct Shared {
    std::vector<BoundsLink> links;
    Restrict restrict;
  };

  LinkPropagator(Home home, Gecode::ViewArray<IntView>& variables, FamilyView changes, Shared shared)
      : MixNaryOnePropagator(home, variables, changes), shared_(std::make_shared<const Shared>(std::move(shared))) {
    home.notice(*this, Gecode::AP_DISPOSE);
  }
  LinkPropagator(Space& home, LinkPropagator& other) : MixNaryOnePropagator(home, other), shared_(other.shared_) {}

  Gecode::Actor* copy(Space& home) override { return new (home) LinkPropagator(home, *this); }
  std::size_t dispose(Space& home) override {
    home.ignore(*this, Gecode::AP_DISPOSE);
    std::destroy_at(&shared_);
    MixNaryOnePropagator::dispose(home);
    return sizeof(*this);
  }
  /// After the network, whose state it reads.
  Gecode::PropCost cost(const Space& /*home*/, const ModEventDelta& /*events*/) const override {
    return Gecode::PropCost::crazy(Gecode::PropCost::HI, 4);
  }

  ExecStatus propagate(Space& home, const ModEventDelta& /*events*/) override {
    Domain& domain = y.store().domain();
    for (int index = 0; index < x.size(); ++index) {
      GECODE_ES_CHECK(bound_variable(home, domain, index));
      if (!bound_addresses(domain, index)) return Gecode::ES_FAILED;
    }
    GECODE_ME_CHECK(y.store().publish(home));
    return Gecode::ES_NOFIX;
  }

 private:
  ExecStatus bound_variable(Space& home, const Domain& domain, int index) {
    constexpr double rounding = 1e-6;
    constexpr double beyond = Gecode::Int::Limits::max + 1.0;
    const BoundsLink& link = shared_->links[index];
    if (link.node != Routes::nowhere && !domain.required(link.node)) return Gecode::ES_OK;
    const double low = domain.state()[link.low_address];
    const double high = link.fixed_with_routes && domain.fixed() ? low : domain.state()[link.high_address];
    GECODE_ME_CHECK(x[index].gq(home, static_cast<int>(std::clamp(std::ceil(low - rounding), -beyond, beyond))));
    GECODE_ME_CHECK(x[index].lq(home, static_cast<int>(std::clamp(std::floor(high + rounding), -beyond, beyond))));
    return Gecode::ES_OK;
  }

  bool bound_addresses(Domain& domain, int index) const {
    const BoundsLink& link = shared_->links[index];
    RouteState& state = domain.state();
    const double low = link.fixed_with_routes ? state[link.low_address] : x[index].min();
    const double high = x[index].max();
    if (low <= state[link.low_address] && high >= state[link.high_address]) return true;
    if (shared_->restrict) return shared_->restrict(domain, index, low, high);
    state.set(link.low_address, std::max(low, state[link.low_address]));
    state.set(link.high_address, std::min(high, state[link.high_address]));
    domain.touch();
    return true;
  }

  std::shared_ptr<const Shared> shared_;
};

}  // namespace

const Network& network_of(Home home, const SequenceFamily& family) {
  Store& store = family.store();
  if (!store.constraints) {
    store.constraints = std::make_shared<const Network>(store.domain().state());
    if (!home.failed()) new (home) NetworkPropagator(home, any_change(family));
  }
  return *static_cast<const Network*>(store.constraints.get());
}

void detail::add_to_network(Home home, const SequenceFamily& family, std::shared_ptr<RouteConstraint> constraint,
                            const RouteConstraint* replaced) {
  // Clones share the network, so it is never changed in place.
  auto network = std::make_shared<Network>(network_of(home, family));
  Store& store = family.store();
  network->remove(replaced);
  network->add(store.domain().state(), std::move(constraint));
  store.constraints = std::move(network);
  store.domain().touch();
  if (!home.failed()) GECODE_ME_FAIL(store.publish(home));
}

void link_bounds(Home home, const SequenceFamily& family, const Gecode::IntVarArgs& variables,
                 std::vector<BoundsLink> links, Restrict restrict) {
  GECODE_POST;
  Gecode::ViewArray<IntView> views(home, variables);
  new (home) LinkPropagator(home, views, any_change(family), {std::move(links), std::move(restrict)});
}

}  // namespace seqcp
