#include "cp/compiler/runtime/leg_times.hpp"

#include <algorithm>

#include "propagators/timing/timing.hpp"

namespace seqcp::compiler {

namespace {

class FormulaLegTimes : public LegTimes {
 public:
  FormulaLegTimes(const Grounding& grounding, const Blueprint::Schedule& schedule)
      : grounding_(grounding), schedule_(schedule) {}

  double arrival(const Domain& domain, int from, int to) const override {
    Calculator<Placed> values = grounding_.calculator(domain);
    values.world.earliest = true;
    values.slots[0] = grounding_.node_map.node(from).index;
    values.slots[1] = grounding_.node_map.node(to).index;
    double latest = -infinity;
    for (const Id formula : schedule_.arrivals[domain.routes().route_of(from)])
      latest = accumulate(Op::maximum, latest, values.value(formula));
    return latest;
  }

 private:
  const Grounding& grounding_;
  const Blueprint::Schedule& schedule_;
};

}  // namespace

Timetable timetable_of(const Grounding& grounding, const Blueprint::Schedule& schedule) {
  Timetable table = schedule.table;
  if (std::ranges::any_of(schedule.arrivals, [](const std::vector<Id>& formulas) { return !formulas.empty(); }))
    table.leg_times = std::make_shared<FormulaLegTimes>(grounding, schedule);
  return table;
}

}  // namespace seqcp::compiler
