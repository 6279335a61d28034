#include "cp/compiler/pass/route_formulas.hpp"

#include "cp/formula/support.hpp"

namespace seqcp::compiler {

bool reads_source(const Formulas& formulas, Id id, const std::function<bool(Source)>& counts) {
  bool found = false;
  if (!formulas[id].decided) return false;
  for_each_part(formulas, id, [&](Id part) {
    const std::optional<Source> source = source_of(formulas[part]);
    found = found || (source && counts(*source));
  });
  return found;
}

std::set<Source> timed_sources(const Formulas& formulas, const RouteFormulas& route) {
  std::set<Source> timed{{Source::Kind::time}};
  const auto is_timed = [&](Source source) { return timed.contains(source); };
  for (std::size_t known = 0; std::exchange(known, timed.size()) < timed.size();) {
    for (const auto& [source, own] : route.carried) {
      if (reads_source(formulas, own.start, is_timed) || reads_source(formulas, own.step, is_timed))
        timed.insert(source);
    }
  }
  return timed;
}

}  // namespace seqcp::compiler
