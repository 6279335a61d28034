#pragma once

#include <cstdint>
#include <memory>

#include "cp/solver/incumbent.hpp"
#include "search/engine/budget.hpp"

namespace seqcp::solver {

/// Branch and bound by sound filtering alone, one priority after another. It can be paused, and takes its bound from
/// the incumbent's best plan, whoever found that.
class Prover {
 public:
  enum class State : std::uint8_t {
    searching,
    proved,   // no plan is better than the incumbent's; if the incumbent has none, there is none
    gave_up,  // the search has ended without a proof
  };

  /// With `fixed`, only plans with its routes are searched. With `keep_values`, they keep its values too.
  explicit Prover(Incumbent& incumbent, const Plan* fixed = nullptr, bool keep_values = false);
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;
  ~Prover();

  /// Searches up to `more_nodes` further, within the budget's time.
  State run(const Budget& budget, std::int64_t more_nodes);
  std::int64_t nodes() const { return nodes_; }

 private:
  class Stage;

  Incumbent& incumbent_;
  const Plan* fixed_;
  bool keep_values_;
  std::unique_ptr<Stage> stage_;
  int level_ = 0;
  bool without_costs_ = false;  // it asks only whether the rules can hold
  State state_ = State::searching;
  bool incomplete_ = false;
  std::int64_t nodes_ = 0;
};

}  // namespace seqcp::solver
