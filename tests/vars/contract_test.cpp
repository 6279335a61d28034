// What Gecode's kernel expects of a variable implementation, tried with propagators such as users write.

#include <array>
#include <memory>
#include <random>
#include <vector>

#include "tests/catch.hpp"
#include "vars/sequence.hpp"
#include "vars/store.hpp"

namespace seqcp::test::contract {

using Gecode::ExecStatus;
using Gecode::Space;

constexpr int visit_count = 5;
constexpr int route_count = 3;

/// What a propagator last saw.
struct Record {
  int route = 0;
  bool on_any_change = false;
  int runs_left = 0;  // until it is subsumed
  int runs = 0;
  std::uint64_t revision = 0;
  bool assigned = false;
  bool hears_failure = false;
  bool heard_failure = false;
};

struct UserSpace : Space {
  UserSpace() = default;
  UserSpace(UserSpace& other) : Space(other), records(other.records) {
    family.update(*this, other.family);
    if (!other.asks_while_cloning) return;
    SequenceVar theirs(other.store->route(route_count - 1));
    last.update(*this, theirs);
  }
  Space* copy() override { return new UserSpace(*this); }

  SequenceFamily family;
  SequenceVar last;
  Store* store = nullptr;
  bool asks_while_cloning = false;
  std::vector<Record> records;
};

std::unique_ptr<UserSpace> new_space() {
  auto space = std::make_unique<UserSpace>();
  space->family = SequenceFamily(*space, visit_count, route_count);
  return space;
}

std::unique_ptr<UserSpace> clone_of(UserSpace& space, bool asks_while_cloning) {
  space.store = &space.family.store();
  space.asks_while_cloning = asks_while_cloning;
  return std::unique_ptr<UserSpace>(static_cast<UserSpace*>(space.clone()));
}

Record& record_of(Space& home, int number) { return static_cast<UserSpace&>(home).records[number]; }

/// Returns whether the propagator is done.
bool note_run(Space& home, int number, SequenceView route) {
  Record& record = record_of(home, number);
  ++record.runs;
  record.revision = route.variable().domain().revision();
  record.assigned = route.assigned();
  return --record.runs_left == 0;
}

template <Gecode::PropCond condition>
class Watcher : public Gecode::UnaryPropagator<SequenceView, condition> {
  using Base = Gecode::UnaryPropagator<SequenceView, condition>;

 public:
  Watcher(Gecode::Home home, SequenceView route, int number) : Base(home, route), number_(number) {}
  Watcher(Space& home, Watcher& other) : Base(home, other), number_(other.number_) {}
  Gecode::Actor* copy(Space& home) override { return new (home) Watcher(home, *this); }
  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    return note_run(home, number_, this->x0) ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }
  std::size_t dispose(Space& home) override {
    Base::dispose(home);
    return sizeof(*this);
  }

 private:
  int number_;
};

class Advised : public Gecode::Propagator {
  struct Listener : Gecode::Advisor {
    using Advisor::Advisor;
  };

 public:
  Advised(Gecode::Home home, SequenceView route, int number)
      : Propagator(home), route_(route), council_(home), number_(number) {
    route_.subscribe(home, *new (home) Listener(home, *this, council_), record_of(home, number).hears_failure);
    SequenceView::schedule(home, *this, Gecode::Int::ME_INT_BND);
  }
  Advised(Space& home, Advised& other) : Propagator(home, other), number_(other.number_) {
    route_.update(home, other.route_);
    council_.update(home, other.council_);
  }
  Gecode::Actor* copy(Space& home) override { return new (home) Advised(home, *this); }
  Gecode::PropCost cost(const Space& /*home*/, const Gecode::ModEventDelta& /*events*/) const override {
    return Gecode::PropCost::unary(Gecode::PropCost::LO);
  }
  void reschedule(Space& home) override { SequenceView::schedule(home, *this, Gecode::Int::ME_INT_BND); }

  ExecStatus advise(Space& /*home*/, Gecode::Advisor& /*advisor*/, const Gecode::Delta& delta) override {
    CHECK((SequenceView::modevent(delta) == Gecode::Int::ME_INT_VAL) == route_.assigned());
    // This makes the variables of routes that nobody has asked for yet.
    const SequenceFamily family(route_.variable());
    for (int route = 0; route < family.size(); ++route) CHECK(family[route].index() == route);
    return Gecode::ES_NOFIX;
  }
  void advise(Space& home, Gecode::Advisor& /*advisor*/) override { record_of(home, number_).heard_failure = true; }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    return note_run(home, number_, route_) ? home.ES_SUBSUMED(*this) : Gecode::ES_FIX;
  }
  std::size_t dispose(Space& home) override {
    for (Gecode::Advisors<Listener> each(council_); each(); ++each)
      route_.cancel(home, each.advisor(), record_of(home, number_).hears_failure);
    council_.dispose(home);
    Propagator::dispose(home);
    return sizeof(*this);
  }

 private:
  SequenceView route_;
  Gecode::Council<Listener> council_;
  int number_;
};

class RandomUser {
 public:
  explicit RandomUser(unsigned seed) : random_(seed) { spaces_.push_back(new_space()); }

  void step() {
    const int chosen = below(static_cast<int>(spaces_.size()));
    UserSpace& space = *spaces_[chosen];
    switch (below(8)) {
      case 0:
      case 1: post(space); break;
      case 2: propagate(space); break;
      case 3:
        propagate(space);
        spaces_.push_back(clone_of(space, below(2) == 0));
        if (below(2) == 0) spaces_.erase(spaces_.begin() + chosen);
        break;
      case 4:
        Gecode::PropagatorGroup::all.disable(space);
        Gecode::PropagatorGroup::all.enable(space);  // which reschedules them
        break;
      default:
        if (!update(space)) spaces_.erase(spaces_.begin() + chosen);
    }
    if (spaces_.empty()) spaces_.push_back(new_space());
  }

 private:
  int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }

  void post(UserSpace& space) {
    const int kind = below(5);
    const int number = static_cast<int>(space.records.size());
    space.records.push_back({.route = below(route_count),
                             .on_any_change = kind != 0,
                             .runs_left = 1 + below(3),
                             .hears_failure = kind == 4});
    const SequenceView route(space.family[space.records.back().route]);
    if (kind == 0) {
      new (space) Watcher<Gecode::Int::PC_INT_VAL>(space, route, number);
    } else if (kind == 1) {
      new (space) Watcher<Gecode::Int::PC_INT_BND>(space, route, number);
    } else if (kind == 2) {
      new (space) Watcher<Gecode::Int::PC_INT_DOM>(space, route, number);
    } else {
      new (space) Advised(space, route, number);
    }
  }

  /// Each propagator that is left has seen what it subscribed to, and the variables count just these.
  static void propagate(UserSpace& space) {
    REQUIRE(space.status() != Gecode::SS_FAILED);
    std::array<unsigned, route_count> subscribers{};
    for (const Record& record : space.records) {
      if (record.runs_left == 0) continue;
      const SequenceVar route = space.family[record.route];
      CHECK(record.assigned == route.assigned());
      if (route.assigned()) continue;
      ++subscribers[record.route];
      CHECK((record.on_any_change ? record.revision == route.domain().revision() : record.runs == 0));
    }
    for (const Record& record : space.records) CHECK(space.family[record.route].degree() == subscribers[record.route]);
  }

  /// Returns false if the space has failed.
  bool update(UserSpace& space) {
    const SequenceVar route = space.family[below(route_count)];
    SequenceView view(route);
    const bool was_assigned = route.assigned();
    const int visit = below(visit_count);
    const int kind = below(6);
    const Gecode::ModEvent event = kind == 0   ? view.insert(space, route.start(), visit)
                                   : kind == 1 ? view.require(space, visit)
                                               : view.exclude(space, visit);
    if (Gecode::me_failed(event)) {
      for (const Record& record : space.records) {
        const bool listens = record.hears_failure && record.runs_left > 0 && !space.family[record.route].assigned();
        CHECK(record.heard_failure == listens);
      }
      return false;
    }
    CHECK(route.assigned() == route.domain().fixed(route.index()));
    CHECK((event == Gecode::Int::ME_INT_VAL) == (route.assigned() && !was_assigned));
    return true;
  }

  std::mt19937 random_;
  std::vector<std::unique_ptr<UserSpace>> spaces_;
};

TEST_CASE("a propagator may come and go on a route that was assigned without subscribers") {
  const auto space = new_space();
  const SequenceVar route = space->family[0];
  space->records.assign(2, {.runs_left = 1});
  new (*space) Watcher<Gecode::Int::PC_INT_BND>(*space, route, 0);
  space->status();
  for (int visit = 0; visit < visit_count; ++visit) exclude(*space, route, visit);
  new (*space) Watcher<Gecode::Int::PC_INT_BND>(*space, route, 1);
  CHECK(space->status() != Gecode::SS_FAILED);
  CHECK(space->records[1].assigned);
  CHECK(route.degree() == 0);
}

TEST_CASE("a route may be asked for in the middle of cloning") {
  const auto space = new_space();
  space->status();
  const auto copy = clone_of(*space, true);
  CHECK(copy->last.varimp() == copy->family[route_count - 1].varimp());
}

TEST_CASE("users' propagators and advisors are posted, subsumed and cloned in any order") {
  for (unsigned seed = 1; seed <= 300; ++seed) {
    CAPTURE(seed);
    RandomUser user(seed);
    for (int step = 0; step < 150; ++step) user.step();
  }
}

}  // namespace seqcp::test::contract
