#include <algorithm>

#include "propagators/core/constraints.hpp"

#include "vars/store.hpp"

namespace seqcp {

using Gecode::ExecStatus;
using Gecode::Space;

namespace {

class Disjoint : public Gecode::NaryPropagator<SequenceView, Gecode::Int::PC_INT_BND> {
 public:
  Disjoint(Gecode::Home home, Gecode::ViewArray<SequenceView>& routes) : NaryPropagator(home, routes) {}
  Disjoint(Space& home, Disjoint& other) : NaryPropagator(home, other) {}

  Gecode::Actor* copy(Space& home) override { return new (home) Disjoint(home, *this); }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    const bool fixed = x.assigned();
    for (int owner = 0; owner < x.size(); ++owner) {
      const auto stops = x[owner].variable().stops();
      // Excluding a visit can place others, so walk a copy.
      for (const int visit : std::vector<int>(stops.begin(), stops.end())) {
        for (int other = 0; other < x.size(); ++other) {
          if (other == owner || visit >= x[other].variable().domain().routes().visits()) continue;
          GECODE_ME_CHECK(x[other].exclude(home, visit));
        }
      }
    }
    return fixed ? home.ES_SUBSUMED(*this) : Gecode::ES_NOFIX;
  }
};

}  // namespace

void disjoint(Gecode::Home home, const std::vector<SequenceVar>& routes) {
  GECODE_POST;
  Gecode::ViewArray<SequenceView> views(home, static_cast<int>(routes.size()));
  std::copy(routes.begin(), routes.end(), views.begin());
  new (home) Disjoint(home, views);
}

}  // namespace seqcp
