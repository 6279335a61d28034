#include "propagators/scheduling/lags.hpp"

#include <algorithm>
#include <utility>

namespace seqcp {

using Gecode::ExecStatus;
using Gecode::Home;
using Gecode::Space;
using Gecode::Int::IntView;
using Gecode::Int::PC_INT_BND;

namespace {

constexpr int none = LongestPaths::none;
/// Sums of three lags stay within an int.
constexpr int longest = 1 << 29;

struct Rules {
  Project project;
  std::vector<EitherLink> eithers;
};

Rules with_clashes(Project project, std::vector<EitherLink> eithers, const LongestPaths& paths) {
  for (int first = 0; first < project.size(); ++first) {
    for (int second = 0; second < first; ++second) {
      const EitherLink apart{
          {{first, second, project.tasks[first].duration}, {second, first, project.tasks[second].duration}}};
      const auto is_implied = [&](const Project::Link& link) { return paths(link.from, link.to) >= link.gap; };
      const auto is_overloaded = [&](const Project::Resource& resource) {
        return resource.demands[first] + resource.demands[second] > resource.capacity;
      };
      if (std::ranges::none_of(apart, is_implied) && std::ranges::any_of(project.resources, is_overloaded))
        eithers.push_back(apart);
    }
  }
  return {std::move(project), std::move(eithers)};
}

}  // namespace

class Lags::Table : public Gecode::LocalObject {
 public:
  Table(Home home, const Gecode::IntVarArgs& variables, Rules own_rules, const LongestPaths& paths)
      : LocalObject(home),
        starts(home, variables),
        revision(Gecode::IntVar(home, 0, Gecode::Int::Limits::max)),
        rules(std::make_shared<const Rules>(std::move(own_rules))) {
    home.notice(*this, Gecode::AP_DISPOSE);
    for (int from = 0; from < starts.size(); ++from) {
      for (int to = 0; to < starts.size(); ++to) lags_.push_back(paths(from, to));
    }
  }
  Table(Space& home, Table& other) : LocalObject(home, other), rules(other.rules), lags_(other.lags_) {
    starts.update(home, other.starts);
    revision.update(home, other.revision);
  }

  Gecode::Actor* copy(Space& home) override { return new (home) Table(home, *this); }
  std::size_t dispose(Space& home) override {
    home.ignore(*this, Gecode::AP_DISPOSE);
    std::destroy_at(&rules);
    std::destroy_at(&lags_);
    return sizeof(*this);
  }

  bool implies(const Project::Link& link) const { return lag(link.from, link.to) >= link.gap; }
  int room(const Project::Link& link) const {
    const int most = starts[link.to].max() - starts[link.from].min();
    return (lag(link.to, link.from) == none ? most : std::min(most, -lag(link.to, link.from))) - link.gap;
  }

  bool add(const Project::Link& link) {
    if (room(link) < 0) return false;
    for (int from = 0; from < starts.size(); ++from) {
      if (lag(from, link.from) == none) continue;
      const int lead = lag(from, link.from) + link.gap;
      if (lead <= lag(from, link.to)) continue;
      for (int to = 0; to < starts.size(); ++to) {
        if (lag(link.to, to) == none || lead + lag(link.to, to) < -longest) continue;
        int& own = lags_[from * starts.size() + to];
        own = std::clamp(lead + lag(link.to, to), own, longest);
      }
    }
    return true;
  }

  ExecStatus bound_starts(Space& home, bool& changed) {
    for (int from = 0; from < starts.size(); ++from) {
      for (int to = 0; to < starts.size(); ++to) {
        const int gap = lag(from, to);
        if (gap == none) continue;
        const Gecode::ModEvent pushed = starts[to].gq(home, starts[from].min() + gap);
        GECODE_ME_CHECK(pushed);
        const Gecode::ModEvent pulled = starts[from].lq(home, starts[to].max() - gap);
        GECODE_ME_CHECK(pulled);
        changed = changed || Gecode::me_modified(pushed) || Gecode::me_modified(pulled);
      }
    }
    return Gecode::ES_OK;
  }

  bool settle_eithers(bool& changed) {
    for (const auto& [first, second] : rules->eithers) {
      if (implies(first) || implies(second) || (room(first) >= 0 && room(second) >= 0)) continue;
      if (!add(room(first) < 0 ? second : first)) return false;
      changed = true;
    }
    return true;
  }

  Gecode::ViewArray<IntView> starts;
  IntView revision;  // it rises to wake the propagator
  std::shared_ptr<const Rules> rules;

 private:
  int lag(int from, int to) const { return lags_[from * starts.size() + to]; }

  std::vector<int> lags_;
};

class Lags::Propagator : public Gecode::NaryOnePropagator<IntView, PC_INT_BND> {
 public:
  Propagator(Home home, Gecode::ViewArray<IntView>& starts, const Lags& lags)
      : NaryOnePropagator(home, starts, lags.table().revision), lags_(lags) {}
  Propagator(Space& home, Propagator& other) : NaryOnePropagator(home, other) { lags_.update(home, other.lags_); }

  Gecode::Actor* copy(Space& home) override { return new (home) Propagator(home, *this); }
  std::size_t dispose(Space& home) override {
    NaryOnePropagator::dispose(home);
    return sizeof(*this);
  }
  Gecode::PropCost cost(const Space& /*home*/, const Gecode::ModEventDelta& /*events*/) const override {
    return Gecode::PropCost::linear(Gecode::PropCost::HI, x.size());
  }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    for (bool changed = true; std::exchange(changed, false);) {
      GECODE_ES_CHECK(lags_.table().bound_starts(home, changed));
      if (!lags_.table().settle_eithers(changed)) return Gecode::ES_FAILED;
    }
    return Gecode::ES_FIX;
  }

 private:
  Lags lags_;
};

Lags::Lags(Home home, const Gecode::IntVarArgs& starts, Project project, std::vector<EitherLink> eithers) {
  GECODE_POST;
  const std::optional<LongestPaths> paths = LongestPaths::of(project);
  if (!paths) {
    home.fail();
    return;
  }
  object(new (home) Table(home, starts, with_clashes(std::move(project), std::move(eithers), *paths), *paths));
  Gecode::ViewArray<IntView> views(home, starts);
  new (home) Propagator(home, views, *this);
}

Lags::Table& Lags::table() const { return *static_cast<Table*>(object()); }

const Project& Lags::project() const { return table().rules->project; }

const std::vector<EitherLink>& Lags::eithers() const { return table().rules->eithers; }

int Lags::earliest(int task) const { return table().starts[task].min(); }

int Lags::room(const Project::Link& link) const { return table().room(link); }

ExecStatus Lags::add(Space& home, const Project::Link& link) {
  if (!table().add(link)) return Gecode::ES_FAILED;
  GECODE_ME_CHECK(table().revision.gr(home, table().revision.min()));
  return Gecode::ES_OK;
}

}  // namespace seqcp
