#pragma once

#include <array>
#include <gecode/int.hh>
#include <memory>

#include "propagators/scheduling/longest_paths.hpp"

namespace seqcp {

/// At least one of two links holds.
using EitherLink = std::array<Project::Link, 2>;

/// The least time from each task's start to each other's, in a space. Search may add links, and one that closes a cycle
/// which cannot hold fails at once, however wide the domains are.
class Lags : public Gecode::LocalHandle {
 public:
  Lags() = default;
  /// Posts the project's links and the `eithers`. Two tasks that overload a resource make one more of those.
  Lags(Gecode::Home home, const Gecode::IntVarArgs& starts, Project project, std::vector<EitherLink> eithers);

  const Project& project() const;
  const std::vector<EitherLink>& eithers() const;
  int earliest(int task) const;
  /// How much longer the link's gap could be; below 0 if it cannot hold.
  int room(const Project::Link& link) const;
  Gecode::ExecStatus add(Gecode::Space& home, const Project::Link& link);

 private:
  class Table;
  class Propagator;

  Table& table() const;
};

}  // namespace seqcp
