#include "cp/compiler/runtime/leg_times.hpp"

#include <algorithm>

#include "cp/compiler/runtime/arrival_curves.hpp"
#include "propagators/timing/leg_times.hpp"

namespace seqcp::compiler {

namespace {

class FormulaLegTimes : public LegTimes {
 public:
  FormulaLegTimes(const Grounding& grounding, const Blueprint::Schedule& schedule)
      : grounding_(grounding), source_(grounding.formulas, grounding.node_map, schedule.table) {
    std::vector<Id> all_curved;
    std::vector<int> route_kinds;
    std::vector<int> first_routes;  // by kind
    for (int route = 0; route < std::ssize(schedule.arrivals); ++route) {
      std::vector<Id>& curved = curved_.emplace_back();
      std::vector<Id>& others = others_.emplace_back();
      for (const Id arrival : schedule.arrivals[route])
        (!schedule.integer && source_.takes(arrival, route) ? curved : others).push_back(arrival);
      const auto kind = std::ranges::find_if(first_routes, [&](int first) {
        return curved_[first] == curved && schedule.table.travel[first] == schedule.table.travel[route];
      });
      route_kinds.push_back(static_cast<int>(kind - first_routes.begin()));
      if (kind != first_routes.end()) continue;
      first_routes.push_back(route);
      all_curved.insert(all_curved.end(), curved.begin(), curved.end());
    }
    if (all_curved.empty()) return;
    curves_ = std::make_unique<LegCurves>(route_kinds, source_.kinds_of_nodes(all_curved),
                                          [this](int route, int from, int to, std::vector<Knot>& knots) {
                                            return source_.derive(curved_[route], route, from, to, knots);
                                          });
  }

  LegCurves* curves() const override { return curves_.get(); }
  bool has_others() const override {
    return std::ranges::any_of(others_, [](const std::vector<Id>& formulas) { return !formulas.empty(); });
  }
  double arrival(const Domain& domain, int from, int to) const override {
    Calculator<Placed> values = grounding_.calculator(domain);
    values.world.earliest = true;
    values.slots[0] = grounding_.node_map.node(from).index;
    values.slots[1] = grounding_.node_map.node(to).index;
    double latest = -infinity;
    for (const Id formula : others_[domain.routes().route_of(from)])
      latest = accumulate(Op::maximum, latest, values.value(formula));
    return latest;
  }

 private:
  const Grounding& grounding_;
  ArrivalCurves source_;
  std::vector<std::vector<Id>> curved_;  // by route
  std::vector<std::vector<Id>> others_;
  std::unique_ptr<LegCurves> curves_;
};

}  // namespace

Timetable timetable_of(const Grounding& grounding, const Blueprint::Schedule& schedule) {
  Timetable table = schedule.table;
  if (std::ranges::any_of(schedule.arrivals, [](const std::vector<Id>& formulas) { return !formulas.empty(); }))
    table.leg_times = std::make_shared<FormulaLegTimes>(grounding, schedule);
  return table;
}

}  // namespace seqcp::compiler
