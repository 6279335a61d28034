#include "search/branch/conflict_brancher.hpp"

#include <algorithm>
#include <span>

namespace seqcp {

using Gecode::Space;

namespace {

using Link = Project::Link;

/// Links of which one must hold, though none does at the earliest starts.
struct Conflict {
  std::int64_t total_room = 0;
  int most_room = -1;
  Link easiest{0, 0, 1};  // the default is a link that cannot hold

  void add(const Lags& lags, const Link& link) {
    const int room = lags.room(link);
    total_room += std::max(0, room + 1);
    if (room <= most_room) return;
    most_room = room;
    easiest = link;
  }
};

class ConflictFinder {
 public:
  explicit ConflictFinder(const Lags& lags) : lags_(lags), project_(lags.project()) {
    for (int task = 0; task < project_.size(); ++task) starts_.push_back(lags.earliest(task));
  }

  std::optional<Conflict> find() {
    const auto holds = [&](const Link& link) { return starts_[link.from] + link.gap <= starts_[link.to]; };
    for (const EitherLink& either : lags_.eithers()) {
      if (std::ranges::any_of(either, holds)) continue;
      Conflict conflict;
      for (const Link& link : either) conflict.add(lags_, link);
      offer(conflict);
    }
    std::vector<int> moments = starts_;
    std::ranges::sort(moments);
    moments.erase(std::unique(moments.begin(), moments.end()), moments.end());
    for (const int moment : moments) {
      running_.clear();
      for (int task = 0; task < project_.size(); ++task) {
        if (starts_[task] <= moment && moment < starts_[task] + project_.tasks[task].duration) running_.push_back(task);
      }
      for (const Project::Resource& resource : project_.resources) offer_overload(resource);
    }
    return tightest_;
  }

 private:
  void offer(const Conflict& conflict) {
    if (!tightest_ || conflict.total_room < tightest_->total_room) tightest_ = conflict;
  }

  /// Tasks that overlap pairwise all run at one moment. So in a set that overloads the resource, some task must follow
  /// another.
  void offer_overload(const Project::Resource& resource) {
    std::int64_t load = 0;
    for (const int task : running_) load += resource.demands[task];
    if (load <= resource.capacity) return;
    std::ranges::sort(running_, {}, [&](int task) { return std::pair(-resource.demands[task], task); });
    Conflict conflict;
    load = 0;
    for (std::size_t count = 0; load <= resource.capacity; ++count) {
      const int task = running_[count];
      load += resource.demands[task];
      for (const int other : std::span(running_).first(count)) {
        conflict.add(lags_, {task, other, project_.tasks[task].duration});
        conflict.add(lags_, {other, task, project_.tasks[other].duration});
      }
    }
    offer(conflict);
  }

  const Lags& lags_;
  const Project& project_;
  std::vector<int> starts_;
  std::vector<int> running_;
  std::optional<Conflict> tightest_;
};

class LinkChoice : public Gecode::Choice {
 public:
  LinkChoice(const Gecode::Brancher& brancher, unsigned int alternatives, const Link& link)
      : Choice(brancher, alternatives), link(link) {}

  void archive(Gecode::Archive& archive) const override {
    Choice::archive(archive);
    archive << alternatives() << link.from << link.to << link.gap;
  }

  Link link;
};

class ConflictBrancher : public Gecode::Brancher {
 public:
  ConflictBrancher(Gecode::Home home, const Lags& lags) : Brancher(home), lags_(lags) {}
  ConflictBrancher(Space& home, ConflictBrancher& other) : Brancher(home, other) { lags_.update(home, other.lags_); }

  Gecode::Actor* copy(Space& home) override { return new (home) ConflictBrancher(home, *this); }
  std::size_t dispose(Space& home) override {
    Brancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space& /*home*/) const override { return ConflictFinder(lags_).find().has_value(); }

  const Gecode::Choice* choice(Space& /*home*/) override {
    const Conflict conflict = ConflictFinder(lags_).find().value_or(Conflict());
    return new LinkChoice(*this, conflict.most_room < 0 ? 1 : 2, conflict.easiest);
  }
  const Gecode::Choice* choice(const Space& /*home*/, Gecode::Archive& archive) override {
    unsigned int alternatives = 0;
    Link link;
    archive >> alternatives >> link.from >> link.to >> link.gap;
    return new LinkChoice(*this, alternatives, link);
  }

  Gecode::ExecStatus commit(Space& home, const Gecode::Choice& choice, unsigned int alternative) override {
    const Link& link = static_cast<const LinkChoice&>(choice).link;
    return lags_.add(home, alternative == 0 ? link : Link{link.to, link.from, 1 - link.gap});
  }

 private:
  Lags lags_;
};

}  // namespace

void branch_on_conflicts(Gecode::Home home, const Lags& lags) {
  GECODE_POST;
  new (home) ConflictBrancher(home, lags);
}

}  // namespace seqcp
