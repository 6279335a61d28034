#include "search/branch/insertion_brancher.hpp"

#include <algorithm>
#include <ostream>
#include <tuple>

#include "propagators/core/network.hpp"
#include "propagators/routing/length.hpp"
#include "vars/store.hpp"

namespace seqcp {

using Gecode::Space;

namespace {

/// The visit lies between two nodes of one route, or it does not.
struct Decision {
  int after;
  int next;
  int visit;
  bool inside;

  bool ready(const Domain& domain) const { return domain.routes().placed(after) && domain.routes().placed(next); }
  bool apply(Domain& domain) const {
    const Routes& routes = domain.routes();
    const int route = routes.route_of(after);
    if (route != routes.route_of(next)) return false;
    if (!inside) return domain.not_between(after, visit, next);
    return domain.only_on(route, visit) && domain.not_between(routes.start(route), visit, after) &&
           domain.not_between(next, visit, routes.end(route)) && domain.require(visit);
  }
};

/// A search engine recomputes a space by committing a path without propagating in between. A decision may then name
/// nodes that only propagation had placed, and must wait for them.
class DeferredDecision : public Gecode::UnaryPropagator<FamilyView, Gecode::Int::PC_INT_BND> {
 public:
  DeferredDecision(Gecode::Home home, FamilyView family, Decision decision)
      : UnaryPropagator(home, family), decision_(decision) {}
  DeferredDecision(Space& home, DeferredDecision& other) : UnaryPropagator(home, other), decision_(other.decision_) {}

  Gecode::Actor* copy(Space& home) override { return new (home) DeferredDecision(home, *this); }

  Gecode::ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    Domain& domain = x0.store().domain();
    if (!decision_.ready(domain)) return domain.fixed() ? Gecode::ES_FAILED : Gecode::ES_FIX;
    GECODE_ME_CHECK(x0.store().publish(home, decision_.apply(domain)));
    return home.ES_SUBSUMED(*this);
  }

 private:
  Decision decision_;
};

class InsertionChoice : public Gecode::Choice {
 public:
  InsertionChoice(const Gecode::Brancher& brancher, int after, int next, int visit)
      : Choice(brancher, 2), after(after), next(next), visit(visit) {}

  void archive(Gecode::Archive& archive) const override {
    Choice::archive(archive);
    archive << after << next << visit;
  }

  int after;
  int next;
  int visit;
};

class InsertionBrancher : public Gecode::Brancher {
 public:
  InsertionBrancher(Gecode::Home home, FamilyView family, int route) : Brancher(home), family_(family), route_(route) {}
  InsertionBrancher(Space& home, InsertionBrancher& other) : Brancher(home, other), route_(other.route_) {
    family_.update(home, other.family_);
  }

  Gecode::Actor* copy(Space& home) override { return new (home) InsertionBrancher(home, *this); }
  std::size_t dispose(Space& home) override {
    Brancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space& /*home*/) const override {
    return route_ == SequenceVarImp::whole_family ? !domain().fixed() : !domain().fixed(route_);
  }

  const Gecode::Choice* choice(Space& /*home*/) override {
    const auto* network = static_cast<const Network*>(family_.store().constraints.get());
    const Length* length = network != nullptr ? network->find<Length>() : nullptr;
    Gaps best;
    for (const int visit : domain().undecided()) {
      const Gaps gaps = gaps_of(visit, length);
      if (gaps.count > 0 && (best.count == 0 || rank(gaps) < rank(best))) best = gaps;
    }
    return new InsertionChoice(*this, best.cheapest, domain().routes().next(best.cheapest), best.visit);
  }
  const Gecode::Choice* choice(const Space& /*home*/, Gecode::Archive& archive) override {
    int after = 0;
    int next = 0;
    int visit = 0;
    archive >> after >> next >> visit;
    return new InsertionChoice(*this, after, next, visit);
  }

  Gecode::ExecStatus commit(Space& home, const Gecode::Choice& choice, unsigned int alternative) override {
    const auto& insertion = static_cast<const InsertionChoice&>(choice);
    Store& store = family_.store();
    const Decision decision{insertion.after, insertion.next, insertion.visit, alternative == 0};
    if (decision.ready(store.domain())) {
      GECODE_ME_CHECK(store.publish(home, decision.apply(store.domain())));
    } else {
      new (home) DeferredDecision(home, family_, decision);
    }
    return Gecode::ES_OK;
  }

  void print(const Space& /*home*/, const Gecode::Choice& choice, unsigned int alternative,
             std::ostream& out) const override {
    const auto& insertion = static_cast<const InsertionChoice&>(choice);
    out << insertion.visit << (alternative == 0 ? "" : " not") << " between " << insertion.after << " and "
        << insertion.next;
  }

 private:
  struct Gaps {
    int visit = 0;
    int count = 0;
    int cheapest = 0;
    double detour = infinity;
  };

  const Domain& domain() const { return family_.store().domain(); }

  Gaps gaps_of(int visit, const Length* length) const {
    const Routes& routes = domain().routes();
    Gaps gaps{visit};
    for (int route = 0; route < routes.count(); ++route) {
      if (route_ != SequenceVarImp::whole_family && route != route_) continue;
      for (const int after : routes.order(route).first(routes.size(route) + 1)) {
        if (domain().banned(after, visit)) continue;
        const double detour = length != nullptr ? length->detour(routes, after, visit) : 0;
        if (gaps.count++ == 0 || detour < gaps.detour) gaps = {visit, gaps.count, after, detour};
      }
    }
    return gaps;
  }

  /// Required visits first; among those, few gaps and a long detour, which fail soonest and raise the bound most.
  std::tuple<bool, double, int> rank(const Gaps& gaps) const {
    return {!domain().required(gaps.visit), gaps.count / (std::max(0.0, gaps.detour) + 1e-3), gaps.visit};
  }

  FamilyView family_;
  int route_;
};

}  // namespace

void branch(Gecode::Home home, Sequences routes) {
  GECODE_POST;
  new (home) InsertionBrancher(home, routes.family(), routes.route());
}

}  // namespace seqcp
