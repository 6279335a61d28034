#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "search/accept/acceptance.hpp"
#include "search/relax/relaxer.hpp"
#include "search/relax/removal.hpp"
#include "search/repair/dive.hpp"

namespace seqcp {

/// The parts of one search that its moves work with.
struct MoveContext {
  const Routes& routes;
  Domain& domain;
  Requests& requests;
  Random& random;
  Relaxer& relaxer;
  Removal& removal;
  Dive& dive;
};

/// What the search asks of one use of a move.
struct Attempt {
  std::vector<int>& queue;  // the chosen requests, and some that the plan lacks
  const Cost& cut_off;      // an outcome that scores more is sure to be rejected
  const Acceptance& acceptance;
  const std::function<bool()>& interrupted;
};

/// One way to change a plan. A move only proposes: the search judges the outcome, and undoes it if need be.
class Move {
 public:
  explicit Move(const MoveContext& context) : context_(context) {}
  virtual ~Move() = default;

  /// Its weight in the `Bandit` before any success is counted; 0 while it does not apply.
  virtual double prior() const = 0;
  /// If not, it is never aimed at a broken rule or a missing request.
  virtual bool can_add_requests() const { return true; }
  /// Whether it looks only for outcomes that will be accepted, so that they say nothing about the temperature.
  virtual bool preselects() const { return false; }

  /// Chooses what to change near the visit `seed`, and gives the requests whose service may change.
  virtual std::span<const int> choose(int seed) = 0;
  /// Changes the domain and propagates. Returns false if that leads to no plan.
  virtual bool propose(const Attempt& attempt) = 0;
  /// The work of the last attempt, in which so many visits were removed and inserted.
  virtual std::int64_t effort(std::int64_t visits) const { return visits; }

 protected:
  MoveContext context_;
};

using MoveFactory = std::unique_ptr<Move> (*)(const MoveContext& context);

/// Declares and names the factory of a move at once, so that a move needs no header.
#define SEQCP_MOVE(name)                                           \
  [] {                                                             \
    extern std::unique_ptr<Move> name(const MoveContext& context); \
    return &name;                                                  \
  }()

/// The moves of search/moves/registry.cpp.
std::span<const MoveFactory> all_moves();

}  // namespace seqcp
