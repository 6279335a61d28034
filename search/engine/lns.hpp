#pragma once

#include <cstdint>
#include <memory>

#include "search/engine/budget.hpp"
#include "search/engine/subject.hpp"

namespace seqcp {

/// The best solved space that the search finds, or null. With no limit in the budget it stops after 10 s.
std::unique_ptr<Gecode::Space> lns(std::unique_ptr<Gecode::Space> root, Subject subject, Budget budget,
                                   std::uint64_t seed);

/// Minimises `model->cost()` by relaxing and reinserting the visits of `routes`, a `SequenceFamily` or `SequenceVar`
/// of the model. It needs no starting plan. The model's own branchers fix its other variables once the routes are.
///
/// Hand over the model before calling `status()` on it: that would filter every gap, which this search does on demand.
template <class Model, class Member>
std::unique_ptr<Model> lns(std::unique_ptr<Model> model, Member Model::*routes, Budget budget = {},
                           std::uint64_t seed = 1) {
  Subject subject;
  subject.family = [routes](Gecode::Space& space) { return SequenceFamily(static_cast<Model&>(space).*routes); };
  subject.cost = [](const Gecode::Space& space) { return static_cast<const Model&>(space).cost().min(); };
  return std::unique_ptr<Model>(static_cast<Model*>(lns(std::move(model), std::move(subject), budget, seed).release()));
}

}  // namespace seqcp
