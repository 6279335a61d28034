#include "cp/data/tables/faults.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

namespace seqcp {
namespace {

constexpr std::size_t most_faults = 100;

}  // namespace

void Faults::add(const Location& where, const std::string& cause) {
  add(Fault{where.source ? where.source->name : "", where.line, Error(where, cause).what()});
}

void Faults::add(const Error& error) { add(Fault{"", 0, error.what()}); }

void Faults::add(Fault fault) {
  faults_.push_back(std::move(fault));
  if (faults_.size() >= most_faults) raise();
}

void Faults::raise() const {
  if (faults_.empty()) return;
  std::vector<Fault> sorted = faults_;
  std::ranges::stable_sort(sorted, {}, [](const Fault& fault) { return std::tie(fault.file, fault.line); });
  std::string text;
  if (sorted.size() > 1) {
    text = fmt::format("the data has {} mistakes{}", sorted.size(), sorted.size() >= most_faults ? ", or more" : "");
  }
  for (const Fault& fault : sorted) text.append(text.empty() ? "" : "\n").append(fault.text);
  throw Error(text);
}

}  // namespace seqcp
