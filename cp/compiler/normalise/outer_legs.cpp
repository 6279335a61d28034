#include "cp/compiler/normalise/outer_legs.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "cp/compiler/normalise/lifting.hpp"
#include "cp/formula/calculator.hpp"
#include "cp/formula/support.hpp"

namespace seqcp::compiler {

namespace {

// Slot 0 has a route's start on its first leg, and slot 1 has its end on its last. So a slot names an outer leg.

/// A loop's body, less the tests that keep the outer legs out.
struct InnerLegs {
  Id body = 0;
  std::array<bool, 2> skips{};  // by slot
};

bool note_skipped_legs(const Formulas& formulas, Id test, std::array<bool, 2>& skips) {
  const Formula& formula = formulas[test];
  if (formula.is(Op::logical_and))
    return note_skipped_legs(formulas, formula.args[0], skips) && note_skipped_legs(formulas, formula.args[1], skips);
  const bool of_slot = formula.is(Op::visitable) && formulas[formula.args[0]].is(Op::bound);
  if (of_slot) skips[formulas[formula.args[0]].ref] = true;
  return of_slot;
}

InnerLegs inner_legs_of(const Formulas& formulas, const Formula& loop) {
  InnerLegs inner{loop.args[1], {}};
  while (loop.form == Formula::Form::over_legs) {
    const Formula& body = formulas[inner.body];
    const bool implies = loop.op == Op::all && body.is(Op::logical_or) && formulas[body.args[0]].is(Op::logical_not);
    const bool chooses = loop.op == Op::sum && body.is(Op::choose) && is_neutral(formulas, Op::sum, body.args[2]);
    std::array<bool, 2> skips = inner.skips;
    if (!implies && !chooses) break;
    if (!note_skipped_legs(formulas, implies ? formulas[body.args[0]].args[0] : body.args[0], skips)) break;
    inner = {body.args[1], skips};
  }
  return inner;
}

/// Finds which variables something may read at the routes' starts, and at their ends.
class EndReaders {
 public:
  explicit EndReaders(Rewriting& rewriting) : rewriting_(rewriting), formulas_(rewriting.formulas) {}

  void add_piece(Id id) {
    const Formula& formula = formulas_[id];
    if (!is_route_loop(formula) || formulas_[formula.args[0]].decided) return add(id, {false, false});
    const InnerLegs inner = inner_legs_of(formulas_, formula);
    add(inner.body, formula.form == Formula::Form::over_stops ? std::array{true, true} : inner.skips);
  }

  /// `stops` tells which of the slots 0 and 1 hold stops.
  void add(Id id, std::array<bool, 2> stops) {
    for_each_part(formulas_, id, [&](Id part) {
      const Formula& variable = formulas_[part];
      if (!variable.is(Op::variable) || rewriting_.stop_at(part) != none) return;
      const Formula& visit = formulas_[variable.args[0]];
      const int route = rewriting_.route_of_end_at(part);
      const bool in_loop = formulas_[id].free_slots != 0 && visit.is(Op::bound) && visit.ref < 2;
      for (const int slot : {0, 1}) {
        const bool may_read =
            route != none ? rewriting_.node_map.node(rewriting_.node_map.start(route) + slot).index == visit.value
                          : !in_loop || (visit.ref == slot && !stops[slot]);
        if (may_read && !visit.is(slot == 0 ? Op::next : Op::previous)) read_.emplace(variable.ref, slot);
      }
    });
  }

  bool is_unread(int variable, int slot) const {
    return !read_.contains({variable, slot}) && rewriting_.options.custom_rules.empty() &&
           rewriting_.node_map.families_of(variable).size() == 1;
  }

 private:
  Rewriting& rewriting_;
  const Formulas& formulas_;
  std::set<std::pair<int, int>> read_;
};

class LegJoiner {
 public:
  LegJoiner(Rewriting& rewriting, const EndReaders& readers, Op aggregate, std::vector<Piece>& pieces)
      : rewriting_(rewriting),
        formulas_(rewriting.formulas),
        node_map_(rewriting.node_map),
        readers_(readers),
        aggregate_(aggregate),
        pieces_(pieces) {}

  void join() {
    std::vector<Open> loops;
    for (std::size_t index = 0; index < pieces_.size(); ++index) note(index, loops);
    for (Open& loop : loops) {
      for (const int slot : {0, 1}) loop.joined[slot] = loop.inner.skips[slot] && take_partner(loop, slot);
    }
    for (const Open& loop : loops) rewrite(loop);
    std::erase_if(pieces_, [](const Piece& piece) { return piece.formula < 0; });
  }

 private:
  struct Open {
    std::size_t piece;
    int route;
    InnerLegs inner;
    std::array<bool, 2> joined;
  };

  void note(std::size_t index, std::vector<Open>& loops) {
    const Id id = pieces_[index].formula;
    if (formulas_[id].is_loop()) {
      const InnerLegs inner = inner_legs_of(formulas_, formulas_[id]);
      if ((inner.skips[0] || inner.skips[1]) && formulas_[id].op == aggregate_ && rewriting_.route_at(id) != none &&
          form_of(inner.body, 1))
        loops.push_back({index, rewriting_.route_at(id), inner, {}});
      return;
    }
    std::set<int> ends;
    bool has_loop = false;
    for_each_part(formulas_, id, [&](Id part) {
      has_loop = has_loop || formulas_[part].is_loop();
      const bool of_neighbour = formulas_[part].is(Op::next) || formulas_[part].is(Op::previous);
      if (of_neighbour && rewriting_.route_of_end_at(part) != none)
        ends.insert(node_read_by(formulas_, node_map_, formulas_[part], 0));
    });
    if (!has_loop && ends.size() == 1) partners_.emplace(*ends.begin(), index);
  }

  /// A cost, or what a rule keeps at or below 0.
  std::optional<LinearForm> form_of(Id id, double weight) const {
    if (aggregate_ == Op::all && !formulas_[id].is(Op::less_equal)) return std::nullopt;
    LinearForm form = aggregate_ == Op::all ? difference_of(formulas_, formulas_[id]) : rewriting_.linear(id, weight);
    std::ranges::sort(form.parts);
    return form.sane() && std::isfinite(form.constant) ? std::optional(form) : std::nullopt;
  }

  /// `travel[v.depot, b]` and `travel[route[v].start, b]` become one formula.
  Id by_rows(Id id) {
    return substitute(formulas_, id, [&](Id part) -> std::optional<Id> {
      if (!formulas_[part].is(Op::matrix)) return std::nullopt;
      const MatrixDeclaration& matrix = formulas_.instance().program->matrices[formulas_[part].ref];
      std::vector<Id> args = formulas_[part].args;
      for (const int side : {0, 1}) {
        if (formulas_.is_constant(args[side]))
          args[side] = formulas_.make(Op::row_of, {args[side]}, side == 0 ? matrix.from_table : matrix.to_table);
      }
      return with_args(formulas_, part, std::move(args));
    });
  }

  /// The bound at which an unread time at this end asks the least of a rule.
  std::optional<double> easiest_time(const LinearForm::Part& part, int end, int slot) const {
    const Formula& time = formulas_[part.formula];
    if (aggregate_ != Op::all || !time.is(Op::variable) || !readers_.is_unread(time.ref, slot) ||
        node_read_by(formulas_, node_map_, time, 0) != end)
      return std::nullopt;
    const Blueprint::VariableDomain& declared = rewriting_.blueprint.variables[time.ref];
    return (part.weight > 0 ? declared.low : declared.high)[node_map_.node(end).index];
  }

  bool take_partner(const Open& loop, int slot) {
    const Piece piece = pieces_[loop.piece];
    const int end = node_map_.start(loop.route) + slot;
    const Id visit = rewriting_.visit(end);
    std::optional<LinearForm> own = form_of(by_rows(with_slot(formulas_, loop.inner.body, slot, visit)), piece.weight);
    if (!own) return false;
    std::erase_if(own->parts, [&](const LinearForm::Part& part) {
      const std::optional<double> time = easiest_time(part, end, slot);
      if (time) own->constant += product(part.weight, *time);
      return time.has_value();
    });
    const Id neighbour = formulas_.make(slot == 0 ? Op::next : Op::previous, {visit}, node_map_.node(end).family);
    const Id other_slot = slot_formula(formulas_, 1 - slot);
    for (auto [entry, last] = partners_.equal_range(end); entry != last && std::isfinite(own->constant); ++entry) {
      Piece& partner = pieces_[entry->second];
      if (partner.formula < 0 || partner.level != piece.level ||
          !is_neutral(formulas_, aggregate_, rewriting_.if_false(rewriting_.used(loop.route), partner.formula)))
        continue;
      const Id on_leg = substitute(formulas_, partner.formula, [&](Id part) {
        return part == neighbour ? std::optional(other_slot) : std::nullopt;
      });
      const std::optional<LinearForm> theirs = form_of(by_rows(on_leg), partner.weight);
      if (!theirs || theirs->parts != own->parts) continue;
      const double offset = (theirs->constant - own->constant) / piece.weight;
      if (!set_offset(piece.label, end, offset)) continue;
      partner.formula = -1;
      return true;
    }
    return false;
  }

  /// The loops of one rule share a table of offsets, so that their routes can share a matrix.
  bool set_offset(int label, int end, double offset) {
    const auto [entry, fresh] = offsets_.try_emplace({label, end}, offset);
    if (offset != 0) with_offsets_.emplace(label, (end - node_map_.visits()) % 2);
    return fresh || entry->second == offset;
  }

  /// Adds the offsets to what the form reads of the slot's visit alone.
  void add_offsets(LinearForm& form, int label, int family, int slot) {
    LinearForm own{{}, std::exchange(form.constant, 0)};
    std::erase_if(form.parts, [&](const LinearForm::Part& part) {
      const bool of_visit = !formulas_[part.formula].decided && formulas_[part.formula].free_slots == 1U << slot;
      if (of_visit) own.parts.push_back(part);
      return of_visit;
    });
    const Id amount = rewriting_.formula_of(own);
    const auto [entry, fresh] = tables_.try_emplace({label, family, slot, amount});
    if (fresh) {
      const Instance& instance = formulas_.instance();
      std::vector<double> values(instance.tables[instance.program->families[family].table].visits.size());
      auto calculator = data_calculator(formulas_);
      for (int node = 0; node < node_map_.nodes(); ++node) {
        const bool other_end = node >= node_map_.visits() && (node - node_map_.visits()) % 2 != slot;
        if (node_map_.node(node).family != family || other_end) continue;
        const auto offset = offsets_.find({label, node});
        calculator.slots[slot] = node_map_.node(node).index;
        values[node_map_.node(node).index] = calculator.value(amount) + (offset == offsets_.end() ? 0 : offset->second);
      }
      entry->second = formulas_.tabulated(std::move(values), slot_formula(formulas_, slot));
    }
    form.parts.push_back({entry->second, 1});
  }

  /// If nothing binds the time at an end, the missing leg may take no time: `time[a] + d <= time[b]`, with `d` = 0.
  bool join_free_leg(LinearForm& form, int route, int slot) {
    const auto is_data = [&](const LinearForm::Part& part) { return !formulas_[part.formula].decided; };
    LinearForm times = form;
    std::erase_if(times.parts, is_data);
    std::ranges::sort(times.parts, std::greater(), &LinearForm::Part::weight);
    if (aggregate_ != Op::all || times.parts.size() != 2 || times.parts[0].weight != 1 || times.parts[1].weight != -1)
      return false;
    const int variable = formulas_[times.parts[0].formula].ref;
    for (const int side : {0, 1}) {
      const Formula& time = formulas_[times.parts[side].formula];
      if (!time.is(Op::variable) || time.ref != variable || !formulas_.is_slot(time.args[0], side)) return false;
    }
    if (!readers_.is_unread(variable, slot)) return false;
    const Blueprint::VariableDomain& declared = rewriting_.blueprint.variables[variable];
    const std::vector<double>& bounds = slot == 0 ? declared.low : declared.high;
    const auto [family, end] = node_map_.node(node_map_.start(route) + slot);
    for (int node = 0; node < node_map_.visits(); ++node) {
      if (node_map_.node(node).family != family) continue;
      const double bound = bounds[node_map_.node(node).index];
      if (slot == 0 ? bound < bounds[end] : bound > bounds[end]) return false;
    }
    std::erase_if(form.parts, std::not_fn(is_data));
    const Id duration = guarded_element(formulas_, Op::sum, is_stop(family, slot), rewriting_.formula_of(form));
    form = {{times.parts[0], {duration, 1}, times.parts[1]}, 0};
    return true;
  }

  Id is_stop(int family, int slot) {
    return formulas_.make(Op::visitable, {slot_formula(formulas_, slot)},
                          formulas_.instance().program->families[family].table);
  }

  void rewrite(const Open& loop) {
    Piece& piece = pieces_[loop.piece];
    const int family = node_map_.route(loop.route).family;
    LinearForm form = *form_of(loop.inner.body, 1);
    std::array<bool, 2> joined = loop.joined;
    bool changed = false;
    for (const int slot : {0, 1}) {
      if (!joined[slot] || !with_offsets_.contains({piece.label, slot})) continue;
      add_offsets(form, piece.label, family, slot);
      changed = true;
    }
    for (const int slot : {0, 1}) {
      if (loop.inner.skips[slot] && !joined[slot] && join_free_leg(form, loop.route, slot))
        changed = joined[slot] = true;
    }
    if (!joined[0] && !joined[1]) return;
    Id body = !changed                ? loop.inner.body
              : aggregate_ == Op::all ? rewriting_.comparison(Op::less_equal, form)
                                      : rewriting_.formula_of(form);
    for (const int slot : {0, 1}) {
      if (loop.inner.skips[slot] && !joined[slot])
        body = guarded_element(formulas_, aggregate_, is_stop(family, slot), body);
    }
    piece.formula = rewriting_.loop(aggregate_, Formula::Form::over_legs, loop.route, body);
  }

  Rewriting& rewriting_;
  Formulas& formulas_;
  const NodeMap& node_map_;
  const EndReaders& readers_;
  Op aggregate_;
  std::vector<Piece>& pieces_;
  std::multimap<int, std::size_t> partners_;       // by the end whose neighbour the piece reads
  std::map<std::pair<int, int>, double> offsets_;  // by label and end: what the partner adds to the loop's body
  std::set<std::pair<int, int>> with_offsets_;     // labels and slots with one that is not 0
  std::map<std::array<int, 4>, Id> tables_;
};

}  // namespace

void join_outer_legs(Rewriting& rewriting, std::vector<Piece>& rules, std::vector<Piece>& costs,
                     const std::vector<Piece>& other_costs) {
  const Formulas& formulas = rewriting.formulas;
  const auto is_open = [&](const Piece& piece) {
    const Formula& loop = formulas[piece.formula];
    return loop.is_loop() && inner_legs_of(formulas, loop).body != loop.args[1];
  };
  EndReaders readers(rewriting);
  if (std::ranges::any_of(rules, is_open)) {
    for (const std::vector<Piece>* pieces : {&std::as_const(rules), &std::as_const(costs), &other_costs}) {
      for (const Piece& piece : *pieces) readers.add_piece(piece.formula);
    }
    for (const std::vector<QuantityFormulas>& by_route : rewriting.blueprint.quantities) {
      for (const QuantityFormulas& quantity : by_route) {
        for (const Id id : {quantity.start, quantity.step}) {
          if (id >= 0) readers.add(id, {false, false});
        }
      }
    }
    LegJoiner(rewriting, readers, Op::all, rules).join();
  }
  if (std::ranges::any_of(costs, is_open)) LegJoiner(rewriting, readers, Op::sum, costs).join();
}

}  // namespace seqcp::compiler
