#include "search/branch/set_brancher.hpp"

#include <algorithm>
#include <gecode/int.hh>
#include <utility>

namespace seqcp {

using Gecode::Space;

namespace {

class RouteChoice : public Gecode::Choice {
 public:
  RouteChoice(const Gecode::Brancher& brancher, int visit, std::vector<int> routes)
      : Choice(brancher, static_cast<unsigned int>(routes.size())), visit(visit), routes(std::move(routes)) {}

  void archive(Gecode::Archive& archive) const override {
    Choice::archive(archive);
    archive << visit << alternatives();
    for (const int route : routes) archive << route;
  }

  int visit;
  std::vector<int> routes;  // `Routes::nowhere` leaves it out
};

class SetBrancher : public Gecode::Brancher {
 public:
  SetBrancher(Gecode::Home home, FamilyView family, const std::vector<int>& order)
      : Brancher(home), family_(family), order_(Gecode::IntArgs(order)) {
    home.notice(*this, Gecode::AP_DISPOSE);
  }
  SetBrancher(Space& home, SetBrancher& other) : Brancher(home, other), order_(other.order_) {
    family_.update(home, other.family_);
  }

  Gecode::Actor* copy(Space& home) override { return new (home) SetBrancher(home, *this); }
  std::size_t dispose(Space& home) override {
    home.ignore(*this, Gecode::AP_DISPOSE);
    std::destroy_at(&order_);
    Brancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space& /*home*/) const override { return !family_.store().domain().fixed(); }

  const Gecode::Choice* choice(Space& /*home*/) override {
    const Domain& domain = family_.store().domain();
    const int visit = *std::find_if(order_.begin(), order_.end(), [&](int own) { return domain.undecided(own); });
    std::vector<int> routes;
    bool has_unused = false;
    for (int route = 0; route < domain.routes().count(); ++route) {
      if (domain.can_visit(route, visit) && (domain.routes().used(route) || !std::exchange(has_unused, true)))
        routes.push_back(route);
    }
    if (!domain.required(visit)) routes.push_back(Routes::nowhere);
    return new RouteChoice(*this, visit, std::move(routes));
  }
  const Gecode::Choice* choice(const Space& /*home*/, Gecode::Archive& archive) override {
    int visit = 0;
    unsigned int count = 0;
    archive >> visit >> count;
    std::vector<int> routes(count);
    for (int& route : routes) archive >> route;
    return new RouteChoice(*this, visit, std::move(routes));
  }

  Gecode::ExecStatus commit(Space& home, const Gecode::Choice& choice, unsigned int alternative) override {
    const auto& own = static_cast<const RouteChoice&>(choice);
    GECODE_ME_CHECK(family_.store().publish(home, put(own.visit, own.routes[alternative])));
    return Gecode::ES_OK;
  }

 private:
  bool put(int visit, int route) {
    Domain& domain = family_.store().domain();
    const Routes& routes = domain.routes();
    if (route == Routes::nowhere) return domain.exclude(visit);
    if (routes.placed(visit)) return routes.route_of(visit) == route;
    return domain.insert(routes.order(route)[routes.size(route)], visit);
  }

  FamilyView family_;
  Gecode::IntSharedArray order_;
};

}  // namespace

void branch_on_sets(Gecode::Home home, const SequenceFamily& family, const std::vector<int>& order) {
  GECODE_POST;
  new (home) SetBrancher(home, family, order);
}

}  // namespace seqcp
