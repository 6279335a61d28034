#include "vars/sequence.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ostream>
#include <stdexcept>
#include <vector>

#include "vars/store.hpp"

namespace seqcp {

using Gecode::Home;
using Gecode::ModEvent;
using Gecode::Space;

namespace {

void check_placed(const SequenceVar& route, int node) {
  if (node < 0 || node >= route.domain().routes().nodes() || !route.has(node)) {
    throw std::out_of_range(fmt::format("seqcp: node {} is not on route {}", node, route.index()));
  }
}

bool is_only_route(const SequenceVar& route, int visit) {
  for (int other = 0; other < route.domain().routes().count(); ++other) {
    if (other != route.index() && route.domain().can_visit(other, visit)) return false;
  }
  return true;
}

/// The event is the route's own, where the store's is that of the whole family.
ModEvent publish_update(Space& home, SequenceVarImp& route, bool consistent) {
  const bool was_assigned = route.assigned();
  const ModEvent event = route.store().publish(home, consistent);
  if (!Gecode::me_modified(event)) return event;
  if (was_assigned) return Gecode::Int::ME_INT_NONE;
  return route.assigned() ? Gecode::Int::ME_INT_VAL : Gecode::Int::ME_INT_BND;
}

}  // namespace

SequenceVarImp* SequenceVarImp::family() const { return store_->family(); }
const Routes& SequenceVarImp::routes() const { return store_->domain().routes(); }

SequenceVar::SequenceVar(Home home, int visits) : SequenceVar(SequenceFamily(home, visits, 1)[0]) {}

const Domain& SequenceVar::domain() const { return x->store().domain(); }
bool SequenceVar::can_have(int visit) const { return domain().can_visit(index(), visit); }
bool SequenceVar::can_insert(int after, int visit) const { return has(after) && domain().can_insert(after, visit); }

SequenceFamily::SequenceFamily(Home home, int visits, int routes)
    : VarImpVar((new (home) Store(home, visits, routes))->family()) {}

const Domain& SequenceFamily::domain() const { return store().domain(); }

SequenceVar SequenceFamily::operator[](int route) const {
  if (route < 0 || route >= size()) throw std::out_of_range(fmt::format("seqcp: there is no route {}", route));
  return SequenceVar(store().route(route));
}

ModEvent SequenceView::insert(Space& home, int after, int visit) {
  Domain& domain = x->store().domain();
  if (variable().has(visit)) return publish_update(home, *x, domain.routes().previous(visit) == after);
  return publish_update(home, *x, variable().has(after) && domain.insert(after, visit));
}

ModEvent SequenceView::require(Space& home, int visit) {
  Domain& domain = x->store().domain();
  return publish_update(home, *x, domain.only_on(x->route(), visit) && domain.require(visit));
}

ModEvent SequenceView::exclude(Space& home, int visit) {
  return publish_update(home, *x, x->store().domain().not_on(x->route(), visit));
}

ModEvent SequenceView::not_between(Space& home, int first, int visit, int last) {
  return publish_update(home, *x, x->store().domain().not_between(first, visit, last));
}

void check_visit(const SequenceFamily& family, int visit) {
  if (visit < 0 || visit >= family.visits()) throw std::out_of_range(fmt::format("seqcp: there is no visit {}", visit));
}

void insert(Home home, SequenceVar route, int after, int visit) {
  check_visit(SequenceFamily(route), visit);
  GECODE_POST;
  check_placed(route, after);
  GECODE_ME_FAIL(SequenceView(route).insert(home, after, visit));
}

void require(Home home, SequenceVar route, int visit) {
  check_visit(SequenceFamily(route), visit);
  GECODE_POST;
  GECODE_ME_FAIL(SequenceView(route).require(home, visit));
}

void exclude(Home home, SequenceVar route, int visit) {
  check_visit(SequenceFamily(route), visit);
  GECODE_POST;
  GECODE_ME_FAIL(SequenceView(route).exclude(home, visit));
}

void not_between(Home home, SequenceVar route, int first, int visit, int last) {
  check_visit(SequenceFamily(route), visit);
  GECODE_POST;
  check_placed(route, first);
  check_placed(route, last);
  GECODE_ME_FAIL(SequenceView(route).not_between(home, first, visit, last));
}

std::ostream& operator<<(std::ostream& out, const SequenceVar& route) {
  std::vector<int> required;
  std::vector<int> possible;
  for (int visit = 0; visit < route.domain().routes().visits(); ++visit) {
    if (route.has(visit) || !route.can_have(visit)) continue;
    (route.domain().required(visit) && is_only_route(route, visit) ? required : possible).push_back(visit);
  }
  out << fmt::format("[{}]", fmt::join(route.stops(), " "));
  if (!required.empty()) out << fmt::format(" required {{{}}}", fmt::join(required, " "));
  if (!possible.empty()) out << fmt::format(" possible {{{}}}", fmt::join(possible, " "));
  return out;
}

std::ostream& operator<<(std::ostream& out, const SequenceFamily& family) {
  for (int route = 0; route < family.size(); ++route) out << (route > 0 ? ", " : "") << family[route];
  return out;
}

}  // namespace seqcp
