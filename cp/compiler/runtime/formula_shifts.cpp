#include "cp/compiler/runtime/formula_shifts.hpp"

#include <algorithm>
#include <set>

#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

/// Notes the variables that are read, and can pretend that one of them has another value.
struct Probing : Placed {
  double read(const Formula& formula, double a, double b) const {
    if (formula.op != Op::variable) return Placed::read(formula, a, b);
    const int offset = offset_of(formula.ref, static_cast<int>(a));
    const int address = index->grounding.addresses.variables[formula.ref].value + offset;
    if (offset != none && address == pretended.variable) return pretended.value;
    if (offset != none && reads != nullptr) reads->push_back(address);
    return Placed::read(formula, a, b);
  }

  /// A part keeps its value unless it may read the pretended variable.
  const double* known(Id id) const {
    const double* value = reads == nullptr ? Placed::known(id) : nullptr;
    if (value == nullptr || (index->cell_bits[part_of[id]] & pretended_bit) == 0) return value;
    const Support& support = index->items[part_of[id]].support;
    if (support.anything || support.unnamed_variables) return nullptr;
    const FormulaIndex::Watch& watch = *index->watch(pretended.variable);
    return std::ranges::count(support.cells, std::pair(watch.variable, watch.cell)) == 0 ? value : nullptr;
  }

  void pretend(const Adjustment& adjustment) {
    pretended = adjustment;
    pretended_bit = FormulaIndex::bit_of(index->watch(adjustment.variable)->cell);
  }

  const FormulaIndex* index = nullptr;
  std::vector<int>* reads = nullptr;
  Adjustment pretended{-1, 0};
  std::uint64_t pretended_bit = 0;
};

}  // namespace

bool is_cheaper_later(const FormulaIndex& index, const Domain& domain, const FormulaIndex::Item& cost, int address) {
  const FormulaIndex::Watch& watch = *index.watch(address);
  const Addresses::Variable& variable = index.variable_of(watch);
  Calculator<Probing> probe(index.grounding.formulas, {{index.grounding.decisions(domain)}, &index});
  const auto cost_at = [&](int bound) {
    probe.world.pretend({address, domain.state()[bound + watch.offset]});
    return cost.piece.weight * accumulate(Op::sum, 0, probe.value(cost.piece.formula));
  };
  return cost_at(variable.high) < cost_at(variable.low);
}

void propose_shifts(const FormulaIndex& index, const Domain& domain, const Placed& placed,
                    const FormulaIndex::Item& item, std::size_t& turn, std::vector<Adjustment>& adjustments) {
  if (!item.support.variables) return;
  Calculator<Probing> probe(index.grounding.formulas, {placed, &index});
  std::vector<Adjustment> shifts;
  std::vector<int> reads;
  const auto shift_variables_in = [&](Id id, double amount) {
    reads.clear();
    probe.world.reads = &reads;
    probe.value(id);
    probe.world.reads = nullptr;
    for (const int address : reads) {
      const FormulaIndex::Watch& watch = *index.watch(address);
      if (index.is_decoded(watch)) continue;
      const Addresses::Variable& variable = index.variable_of(watch);
      const double shift = variable.integer ? std::ceil(amount - tolerance) : amount;
      const double time = domain.state()[address];
      if (time + shift <= domain.state()[variable.high + watch.offset]) shifts.push_back({address, time + shift});
      if (time - shift >= domain.state()[variable.low + watch.offset]) shifts.push_back({address, time - shift});
    }
  };
  // A withdrawal that overdraws the balance may move to the next deposit, or to the first time that it is covered.
  const auto shift_losses = [&](const Formula& balance, double floor) {
    std::vector<Event> levels;
    each_level(probe.events_of(balance), [&](const Event& event, double level) {
      levels.push_back({event.time, level});
    });
    const std::size_t events = balance.args.size() / 2;
    const std::size_t offset = ++turn * 7919;
    for (std::size_t count = 0; count < events && shifts.size() < tuning::formulas::most_balance_shifts; ++count) {
      const Id when = balance.args[(count + offset) % events * 2];
      const Event loss{probe.element_value(when), probe.element_value(balance.args[(count + offset) % events * 2 + 1])};
      if (!(loss.amount < 0) || is_absent(loss.time)) continue;
      const auto now = std::ranges::lower_bound(levels, loss.time, {}, &Event::time);
      if (now->amount >= floor - tolerance) continue;
      const auto covered =
          std::find_if(now, levels.end(), [&](const Event& later) { return later.amount >= floor - tolerance; });
      const auto roomy = std::find_if(
          covered, levels.end(), [&](const Event& later) { return later.amount + loss.amount >= floor - tolerance; });
      const auto gain = std::find_if(now, levels.end(), [&](const Event& later) { return later.amount > now->amount; });
      for (const auto target : std::set{gain, covered, roomy}) {
        if (target != levels.end()) shift_variables_in(when, target->time - loss.time);
      }
    }
  };
  bool of_balance = false;  // putting off a loss is sure to help, and reading a balance again takes long
  const std::function<void(const Formula&, double)> on_miss = [&](const Formula& comparison, double miss) {
    if (const Formula& right = index.grounding.formulas[comparison.args[1]]; right.form == Formula::Form::balance) {
      of_balance = true;
      return shift_losses(right, probe.value(comparison.args[0]));
    }
    for (const Id side : comparison.args) {
      if (shifts.size() < tuning::formulas::most_shifts) shift_variables_in(side, miss);
    }
  };
  probe.on_miss = &on_miss;
  const double distance = probe.distance(item.piece.formula);
  probe.on_miss = nullptr;
  for (const Adjustment& shift : shifts) {
    probe.world.pretend(shift);
    if (of_balance ? shift.value > domain.state()[shift.variable]
                   : probe.distance(item.piece.formula) < distance - tolerance / 2)
      adjustments.push_back(shift);
  }
}

}  // namespace seqcp::compiler
