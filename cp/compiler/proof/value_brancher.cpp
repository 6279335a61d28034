#include "cp/compiler/proof/value_brancher.hpp"

#include "cp/compiler/proof/time_splitter.hpp"
#include "propagators/timing/timing.hpp"

namespace seqcp::compiler {

using Gecode::Space;

namespace {

using Outcome = Verdict::Kind;

class TimeChoice : public Gecode::Choice {
 public:
  TimeChoice(const Gecode::Brancher& brancher, const Verdict& verdict)
      : Choice(brancher, verdict.kind == Outcome::split ? 2 : 1), verdict(verdict) {}

  void archive(Gecode::Archive& archive) const override {
    Choice::archive(archive);
    const Split& split = verdict.split;
    archive << static_cast<int>(verdict.kind) << split.variable << split.offset << split.up_to << split.from
            << split.later_first;
  }

  Verdict verdict;
};

class TimeBrancher : public Gecode::Brancher {
 public:
  TimeBrancher(Gecode::Home home, const Grounding& grounding, FormulaFilter* formulas)
      : Brancher(home), grounding_(grounding), formulas_(formulas) {}
  TimeBrancher(Space& home, TimeBrancher& other)
      : Brancher(home, other), grounding_(other.grounding_), formulas_(other.formulas_) {}

  Gecode::Actor* copy(Space& home) override { return new (home) TimeBrancher(home, *this); }
  std::size_t dispose(Space& home) override {
    Brancher::dispose(home);
    return sizeof(*this);
  }

  bool status(const Space& home) const override {
    const auto& space = static_cast<const ModelSpace&>(home);
    Domain& domain = space.routes.store().domain();
    // Local search has its own way with times.
    if (domain.reversible()) return true;
    verdict_ = judge_times(grounding_, formulas_, domain);
    if (verdict_.kind == Outcome::unproved || verdict_.kind == Outcome::abandoned) space.shared->gave_up = true;
    return verdict_.kind != Outcome::solved && verdict_.kind != Outcome::unproved;
  }

  const Gecode::Choice* choice(Space& /*home*/) override { return new TimeChoice(*this, verdict_); }
  const Gecode::Choice* choice(const Space& /*home*/, Gecode::Archive& archive) override {
    int kind = 0;
    Split split;
    archive >> kind >> split.variable >> split.offset >> split.up_to >> split.from >> split.later_first;
    return new TimeChoice(*this, {static_cast<Outcome>(kind), split});
  }

  Gecode::ExecStatus commit(Space& home, const Gecode::Choice& choice, unsigned int alternative) override {
    const auto& [kind, split] = static_cast<const TimeChoice&>(choice).verdict;
    if (kind != Outcome::split) return Gecode::ES_FAILED;
    Store& store = static_cast<ModelSpace&>(home).routes.store();
    const Addresses::Variable& variable = grounding_.addresses.variables[split.variable];
    const bool later = split.later_first == (alternative == 0);
    variable.timing->restrict(store.domain(), variable.first_point + split.offset, later ? split.from : -infinity,
                              later ? infinity : split.up_to);
    GECODE_ME_CHECK(store.publish(home));
    return Gecode::ES_OK;
  }

 private:
  const Grounding& grounding_;
  FormulaFilter* formulas_;
  mutable Verdict verdict_;
};

}  // namespace

void branch_on_values(ModelSpace& space, const Grounding& grounding, FormulaFilter* formulas) {
  if (space.failed()) return;
  std::vector<int> node_of(space.cells.size(), none);
  for (int variable = 0; variable < std::ssize(space.shared->first_cells); ++variable) {
    const int first = space.shared->first_cells[variable];
    for (int cell = 0; first >= 0 && cell < std::ssize(grounding.blueprint.variables[variable].low); ++cell) {
      for (const int node : grounding.node_map.nodes_of(variable, cell)) node_of[first + cell] = node;
    }
  }
  // Small domains first; then the variables of visits, along each route, since each constrains the next.
  const auto rank = [node_of](const Space& home, const Gecode::IntVar& variable, int cell) {
    const Routes& routes = static_cast<const ModelSpace&>(home).routes.domain().routes();
    const int node = node_of[cell];
    if (node == none || !routes.placed(node)) return -1.0 / variable.size();
    return 1.0 * routes.route_of(node) * routes.nodes() + routes.position(node);
  };
  Gecode::branch(space, space.cells, Gecode::INT_VAR_MERIT_MIN(rank), Gecode::INT_VAL_SPLIT_MIN());
  new (space) TimeBrancher(space, grounding, formulas);
}

}  // namespace seqcp::compiler
