#include "propagators/core/views.hpp"

#include <algorithm>

#include "vars/store.hpp"

namespace seqcp {

using Gecode::ExecStatus;
using Gecode::Home;
using Gecode::IntVar;
using Gecode::Space;
using Gecode::Int::IntView;

namespace {

constexpr int unserved = -1;

/// Keeps a view and the domain in step. Called only while the visit is not excluded.
using Follow = ExecStatus (*)(Space& home, Domain& domain, int visit, IntView view);

ExecStatus follow_vehicle(Space& home, Domain& domain, int visit, IntView view) {
  for (int route = 0; route < domain.routes().count(); ++route) {
    if (!view.in(route) && !domain.not_on(route, visit)) return Gecode::ES_FAILED;
    if (!domain.can_visit(route, visit)) GECODE_ME_CHECK(view.nq(home, route));
  }
  return Gecode::ES_OK;
}

ExecStatus follow_position(Space& home, Domain& domain, int visit, IntView view) {
  const Routes& routes = domain.routes();
  if (!routes.placed(visit)) {
    for (int route = 0; route < routes.count(); ++route) {
      for (int gap = std::max(0, view.max()); gap <= routes.size(route); ++gap)
        domain.ban(routes.order(route)[gap], visit);
    }
    return Gecode::ES_OK;
  }
  const int position = routes.position(visit);
  const auto ahead = routes.order(routes.route_of(visit)).first(position);
  const auto may_precede = [&](int other) {
    return std::ranges::any_of(ahead, [&](int after) { return !domain.banned(after, other); });
  };
  GECODE_ME_CHECK(view.gq(home, position));
  GECODE_ME_CHECK(view.lq(home, position + static_cast<int>(std::ranges::count_if(domain.undecided(), may_precede))));
  if (view.max() > position) return Gecode::ES_OK;
  for (const int other : domain.undecided()) {
    for (const int after : ahead) domain.ban(after, other);
  }
  return Gecode::ES_OK;
}

ExecStatus follow_next(Space& home, Domain& domain, int visit, IntView view) {
  const Routes& routes = domain.routes();
  if (!routes.placed(visit)) return Gecode::ES_OK;
  const int neighbour = routes.next(visit);
  for (int node = 0; node < routes.nodes(); ++node) {
    if (node != neighbour && !domain.can_insert(visit, node)) GECODE_ME_CHECK(view.nq(home, node));
  }
  if (view.assigned() && view.val() == neighbour) {
    for (const int other : domain.undecided()) domain.ban(visit, other);
  }
  return Gecode::ES_OK;
}

class ViewPropagator
    : public Gecode::MixBinaryPropagator<IntView, Gecode::Int::PC_INT_DOM, FamilyView, Gecode::Int::PC_INT_BND> {
 public:
  ViewPropagator(Home home, IntView view, FamilyView family, int visit, Follow follow)
      : MixBinaryPropagator(home, view, family), visit_(visit), follow_(follow) {
    IntView::schedule(home, *this, Gecode::Int::ME_INT_BND);
  }
  ViewPropagator(Space& home, ViewPropagator& other)
      : MixBinaryPropagator(home, other), visit_(other.visit_), follow_(other.follow_) {}

  Gecode::Actor* copy(Space& home) override { return new (home) ViewPropagator(home, *this); }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    Domain& domain = x1.store().domain();
    const bool fixed = domain.fixed();
    if (!x0.in(unserved) && !domain.require(visit_)) return Gecode::ES_FAILED;
    if (x0.max() == unserved && !domain.exclude(visit_)) return Gecode::ES_FAILED;
    if (domain.required(visit_)) GECODE_ME_CHECK(x0.nq(home, unserved));
    if (domain.excluded(visit_)) {
      GECODE_ME_CHECK(x0.eq(home, unserved));
    } else {
      GECODE_ES_CHECK(follow_(home, domain, visit_, x0));
    }
    GECODE_ME_CHECK(x1.store().publish(home));
    return fixed ? home.ES_SUBSUMED(*this) : Gecode::ES_NOFIX;
  }

 private:
  int visit_;
  Follow follow_;
};

IntVar make_view(Home home, const SequenceFamily& family, int visit, int highest, Follow follow) {
  check_visit(family, visit);
  IntVar view(home, unserved, highest);
  if (!home.failed()) new (home) ViewPropagator(home, view, family, visit, follow);
  return view;
}

}  // namespace

IntVar vehicle(Home home, const SequenceFamily& family, int visit) {
  return make_view(home, family, visit, family.size() - 1, follow_vehicle);
}

IntVar position(Home home, const SequenceFamily& family, int visit) {
  IntVar view = make_view(home, family, visit, family.visits(), follow_position);
  Gecode::rel(home, view, Gecode::IRT_NQ, 0);
  return view;
}

IntVar next(Home home, const SequenceFamily& family, int visit) {
  return make_view(home, family, visit, family.nodes() - 1, follow_next);
}

}  // namespace seqcp
