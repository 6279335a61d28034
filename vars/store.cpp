#include "vars/store.hpp"

namespace seqcp {

using Gecode::ModEvent;
using Gecode::Space;

SequenceVarImp::SequenceVarImp(Space& home, Store& store, int route)
    : IntVarImpBase(home), store_(&store), route_(route), assigned_(fixed_in_domain()) {}

SequenceVarImp::SequenceVarImp(Space& home, Store& store, SequenceVarImp& other)
    : IntVarImpBase(home, other), store_(&store), route_(other.route_), assigned_(other.assigned_) {}

SequenceVarImp* SequenceVarImp::copy(Space& home) {
  auto* const store = static_cast<Store*>(store_->fwd(home));
  // A route that is first asked for in the middle of cloning was not there when the store was copied.
  return copied() ? static_cast<SequenceVarImp*>(forward()) : store->route(route_);
}

bool SequenceVarImp::fixed_in_domain() const {
  if (route_ == any_change) return false;
  return route_ == whole_family ? store_->domain().fixed() : store_->domain().fixed(route_);
}

bool SequenceVarImp::announce(Space& home) {
  if (assigned_) return true;
  assigned_ = fixed_in_domain();
  // Without subscribers, Gecode 6.2's `notify` steps back from a null pointer. An assigned variable must still give up
  // its array of subscriptions, or a later `cancel` searches it for an entry that was never made.
  if (degree() == 0) {
    if (assigned_) cancel(home);
    return true;
  }
  Gecode::Delta delta{};
  return !Gecode::me_failed(notify(home, assigned_ ? Gecode::Int::ME_INT_VAL : Gecode::Int::ME_INT_BND, delta));
}

Store::Store(Gecode::Home home, int visits, int routes)
    : LocalObject(home),
      home_(&static_cast<Space&>(home)),
      owned_(std::make_unique<Domain>(visits, routes)),
      domain_(owned_.get()) {
  home.notice(*this, Gecode::AP_DISPOSE);
  if (!domain_->settle()) home.fail();
  variables_.push_back(new (*home_) SequenceVarImp(*home_, *this, SequenceVarImp::whole_family));
}

Store::Store(Space& home, Store& other)
    : LocalObject(home, other),
      constraints(other.constraints),
      home_(&home),
      owned_(other.owned_ ? std::make_unique<Domain>(*other.owned_) : nullptr),
      domain_(owned_ ? owned_.get() : other.domain_),
      published_(other.published_),
      variables_(other.variables_) {
  for (SequenceVarImp*& variable : variables_) variable = new (home) SequenceVarImp(home, *this, *variable);
}

SequenceVarImp* Store::route(int route) {
  for (SequenceVarImp* variable : variables_) {
    if (variable->route() == route) return variable;
  }
  return variables_.emplace_back(new (*home_) SequenceVarImp(*home_, *this, route));
}

ModEvent Store::publish(Space& home) {
  if (domain_->revision() == published_) return Gecode::Int::ME_INT_NONE;
  if (!domain_->settle()) return fail(home);
  published_ = domain_->revision();
  // By index, as an advisor that reads another route may add its variable.
  for (std::size_t i = 0, known = variables_.size(); i < known; ++i) {
    if (!variables_[i]->announce(home)) return Gecode::Int::ME_INT_FAILED;
  }
  return domain_->fixed() ? Gecode::Int::ME_INT_VAL : Gecode::Int::ME_INT_BND;
}

ModEvent Store::fail(Space& home) {
  for (std::size_t i = 0, known = variables_.size(); i < known; ++i) variables_[i]->fail(home);
  return Gecode::Int::ME_INT_FAILED;
}

void Store::borrow(Domain& domain) {
  owned_.reset();
  domain_ = &domain;
}

void Store::own_domain() {
  owned_ = std::make_unique<Domain>(*domain_);
  domain_ = owned_.get();
  domain_->set_reversible(false);
}

Gecode::Actor* Store::copy(Space& home) { return new (home) Store(home, *this); }

std::size_t Store::dispose(Space& home) {
  // Gecode runs no destructors.
  home.ignore(*this, Gecode::AP_DISPOSE);
  std::destroy_at(&constraints);
  std::destroy_at(&owned_);
  std::destroy_at(&variables_);
  return sizeof(*this);
}

}  // namespace seqcp
