#include "cp/solver/exact/root_proof.hpp"

#include <gecode/search.hh>

#include "cp/compiler/proof/structure_proof.hpp"
#include "propagators/core/posting.hpp"
#include "propagators/core/reach.hpp"
#include "propagators/core/tuning.hpp"
#include "propagators/packing/box_bounds.hpp"

namespace seqcp::solver {

using compiler::ModelSpace;

namespace {

class ShortSearch : public Gecode::Search::Stop {
 public:
  explicit ShortSearch(const Budget& budget) : budget_(budget) {}

  bool stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options& /*options*/) override {
    return statistics.node > tuning::solve::most_nodes_per_layout || budget_.out_of_time();
  }

 private:
  const Budget& budget_;
};

Box below(Box box, int axis, double ceiling) {
  std::erase_if(box.forms, [&](const Box::Form& form) { return form.low[axis] + form.size[axis] > ceiling; });
  for (Box::Form& form : box.forms)
    form.high[axis] = static_cast<int>(std::min<double>(form.high[axis], ceiling - form.size[axis]));
  return box;
}

}  // namespace

RootProof::RootProof(const compiler::Grounding& grounding, std::unique_ptr<ModelSpace> root)
    : blueprint_(grounding.blueprint), root_(std::move(root)) {}

std::int64_t RootProof::nodes() const { return work_ / tuning::solve::layout_work_per_node; }

bool RootProof::will_decide() const { return search_ && blueprint_.rules.empty() && blueprint_.costs.empty(); }

std::unique_ptr<ModelSpace> RootProof::run(const Budget& budget, std::int64_t last_node) {
  if (!refuted_ && limit_ != root_->shared->cost_limit) follow_limit();
  while (!refuted_ && search_ && nodes() < last_node && !budget.out_of_time()) {
    std::int64_t left = tuning::solve::layout_work_per_node;
    const LayoutStatus status = search_->run(left);
    work_ += tuning::solve::layout_work_per_node - left;
    refuted_ = status == LayoutStatus::exhausted;
    if (status != LayoutStatus::found) continue;
    std::unique_ptr<ModelSpace> leaf = solve_with(search_->spots(), budget);
    search_.reset();
    return leaf;
  }
  return nullptr;
}

void RootProof::follow_limit() {
  limit_ = root_->shared->cost_limit;
  Store& store = root_->routes.store();
  store.domain().touch();
  refuted_ = root_->failed() || Gecode::me_failed(store.publish(*root_)) || root_->status() == Gecode::SS_FAILED;
  if (refuted_ || !blueprint_.packing || blueprint_.packing->by_route) return;
  const Reach* reach = network_of(*root_, root_->routes).find<Reach>();
  const double ceiling = reach != nullptr ? store.domain().state()[reach->high_address()] : infinity;
  if (ceiling_ != ceiling) start_search(ceiling);
}

void RootProof::start_search(double ceiling) {
  const compiler::Packing& packing = *blueprint_.packing;
  ceiling_ = ceiling;
  required_.clear();
  boxes_.clear();
  std::vector<int> turns;
  for (int box = 0; box < std::ssize(packing.owners); ++box) {
    if (!root_->routes.domain().required(packing.owners[box])) continue;
    required_.push_back(box);
    boxes_.push_back(below(packing.floors.front()[box], packing.axis, ceiling));
    if (!packing.turns.empty()) turns.push_back(packing.turns[box]);
  }
  refuted_ = fewest_floors(boxes_) > 1;
  search_.emplace(boxes_, turns);
}

std::unique_ptr<ModelSpace> RootProof::solve_with(const std::vector<Spot>& spots, const Budget& budget) const {
  const std::unique_ptr<ModelSpace> space(static_cast<ModelSpace*>(root_->clone()));
  const auto fix = [&](compiler::VariableCell cell, int value) {
    Gecode::rel(*space, compiler::variable_at(*space, cell), Gecode::IRT_EQ, value);
  };
  for (std::size_t box = 0; box < spots.size(); ++box) {
    const auto& [at, mode] = blueprint_.packing->cells[required_[box]];
    for (const int axis : {0, 1}) fix(at[axis], spots[box].at[axis]);
    if (mode) fix(*mode, boxes_[box].forms[spots[box].form].mode);
  }
  ShortSearch stop(budget);
  Gecode::Search::Options options;
  options.stop = &stop;
  return std::unique_ptr<ModelSpace>(Gecode::DFS<ModelSpace>(space.get(), options).next());
}

}  // namespace seqcp::solver
