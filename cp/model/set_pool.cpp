#include "cp/model/set_pool.hpp"

#include <algorithm>

namespace seqcp {

int SetPool::add(std::vector<double> elements) {
  std::sort(elements.begin(), elements.end());
  elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
  const std::scoped_lock lock(mutex_);
  const auto [entry, is_new] = index_.try_emplace(elements, static_cast<int>(sets_.size()));
  if (is_new) sets_.push_back(std::move(elements));
  return entry->second;
}

const std::vector<double>& SetPool::elements(int set) const {
  const std::scoped_lock lock(mutex_);
  return sets_[set];
}

}  // namespace seqcp
