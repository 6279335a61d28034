#include "cp/compiler/normalise/lifting.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "cp/compiler/normalise/substitution.hpp"
#include "cp/formula/decisions.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

/// A formula that reads only one stop's place on its route, taken apart into its form and its constants.
struct StopPattern {
  std::vector<int> form;
  std::vector<double> constants;  // in the order of a walk from left to right
  int node = none;
  bool carried = false;  // it reads a quantity or a load
  bool position = false;
  bool next = false;
  bool previous = false;
  bool whole_route = false;         // it loops over the stop's route
  std::optional<Id> named_vehicle;  // a constant that it compares the stop's vehicle with
};

/// The part that an argument plays in a pattern.
enum class PatternRole : std::uint8_t {
  operand,  // a constant here may differ between the stops
  stop,
  fixed,  // a constant that all stops of a pattern must share
};

PatternRole pattern_role(const Formulas& formulas, const NodeMap& node_map, const Formula& parent, int arg) {
  if (!formulas.is_constant(parent.args[arg])) return PatternRole::operand;
  if (parent.is(Op::equal) && formulas[parent.args[1 - arg]].is(Op::vehicle)) return PatternRole::fixed;
  if (!reads_plan(parent)) return PatternRole::operand;
  const bool of_visit = parent.op != Op::variable || !node_map.families_of(parent.ref).empty();
  return of_visit && arg == 0 ? PatternRole::stop : PatternRole::fixed;
}

class PatternReader {
 public:
  PatternReader(const Formulas& formulas, const NodeMap& node_map) : formulas_(formulas), node_map_(node_map) {}

  std::optional<StopPattern> read(Id id) {
    if (formulas_[id].free_slots != 0 || !add(id) || pattern_.node == none) return std::nullopt;
    return std::move(pattern_);
  }

 private:
  bool add(Id id) {
    const Formula& formula = formulas_[id];
    if (std::ssize(pattern_.form) > tuning::compile::longest_lifted_pattern || !is_local(formula)) return false;
    pattern_.form.insert(pattern_.form.end(), {static_cast<int>(formula.op) * 8 + static_cast<int>(formula.form),
                                               formula.ref, formula.ref2, static_cast<int>(formula.args.size())});
    if (formula.is(Op::constant)) pattern_.constants.push_back(formula.value);
    for (int arg = 0; arg < std::ssize(formula.args); ++arg) {
      const Id part = formula.args[arg];
      const PatternRole role = pattern_role(formulas_, node_map_, formula, arg);
      pattern_.form.push_back(role == PatternRole::fixed ? part : -1 - static_cast<int>(role));
      if (role == PatternRole::fixed && formula.op == Op::equal) pattern_.named_vehicle = part;
      if (role == PatternRole::stop && !meet_stop(formulas_[part].value)) return false;
      if (role == PatternRole::operand && !add(part)) return false;
    }
    return true;
  }

  bool is_local(const Formula& formula) {
    if (formula.is_loop() && formula.ref2 + 4 > most_slots) return false;
    pattern_.whole_route = pattern_.whole_route || is_route_loop(formula);
    if (is_route_loop(formula)) return formulas_[formula.args[0]].is(Op::vehicle);
    if (!reads_plan(formula)) return formula.form != Formula::Form::balance;
    const Op op = formula.op;
    if (kind_of(op) != OpKind::decision || op == Op::used || op == Op::together || op == Op::before) return false;
    pattern_.carried = pattern_.carried || op == Op::quantity || op == Op::load;
    pattern_.position = pattern_.position || op == Op::position;
    pattern_.next = pattern_.next || op == Op::next;
    pattern_.previous = pattern_.previous || op == Op::previous;
    if (op != Op::variable) return meet_family(family_of(formula));
    const std::vector<int>& families = node_map_.families_of(formula.ref);
    return families.empty() || (families.size() == 1 && meet_family(families[0]));
  }

  bool meet_family(int family) {
    if (family_ < 0) family_ = family;
    return family_ == family;
  }

  bool meet_stop(double visit) {
    const int node = node_map_.node_of(family_, static_cast<int>(visit));
    if (pattern_.node == none) pattern_.node = node;
    return node != none && node < node_map_.visits() && node == pattern_.node;
  }

  const Formulas& formulas_;
  const NodeMap& node_map_;
  StopPattern pattern_;
  int family_ = -1;
};

/// Elements of one pattern, at different stops.
struct PatternGroup {
  StopPattern first;
  std::vector<int> members;  // indices of elements
  std::vector<int> nodes;
  std::vector<std::vector<double>> constants;
  std::optional<int> only_route;  // the index of the one route on which they count
};

/// Writes a group's pattern for the stop in a slot.
class LoopBodyWriter {
 public:
  LoopBodyWriter(Formulas& formulas, const NodeMap& node_map, const PatternGroup& group)
      : formulas_(formulas),
        node_map_(node_map),
        group_(group),
        table_index_(node_map.instance().program->families[node_map.node(group.first.node).family].table),
        table_(node_map.instance().tables[table_index_]),
        stop_(slot_formula(formulas, group.first.previous ? 1 : 0)) {}

  Id stop() const { return stop_; }

  Id write(Id id, bool as_row = false) {
    const Formula formula = formulas_[id];
    if (formula.is(Op::constant)) return operand(constants_read_++, as_row);
    if (formula.is(Op::bound)) return slot_formula(formulas_, formula.ref + 2);
    std::vector<Id> args = formula.args;
    for (int arg = 0; arg < std::ssize(args); ++arg) {
      const PatternRole role = pattern_role(formulas_, node_map_, formula, arg);
      if (role == PatternRole::stop) args[arg] = stop_;
      if (role == PatternRole::operand) args[arg] = write(args[arg], reads_row(formula, arg));
    }
    const bool at_stop = !args.empty() && args[0] == stop_;
    if (at_stop && formula.op == Op::served) return formulas_.constant(1);
    if (at_stop && formula.op == (group_.first.previous ? Op::previous : Op::next))
      return slot_formula(formulas_, group_.first.previous ? 0 : 1);
    return formulas_.make(formula.op, args, formula.ref, formula.ref2 + (formula.is_loop() ? 2 : 0), formula.form);
  }

  /// Whether the visit in the slot is one of the group's.
  Id guard(bool covers_all, bool on_legs) {
    if (covers_all) return on_legs ? formulas_.make(Op::visitable, {stop_}, table_index_) : formulas_.constant(1);
    std::vector<double> covered(table_.visits.size());
    for (const int node : group_.nodes) covered[node_map_.node(node).index] = 1;
    return formulas_.tabulated(std::move(covered), stop_);
  }

 private:
  bool reads_row(const Formula& formula, int arg) const {
    if (!formula.is(Op::matrix)) return false;
    const MatrixDeclaration& matrix = node_map_.instance().program->matrices[formula.ref];
    return (arg == 0 ? matrix.from_table : matrix.to_table) == table_index_;
  }

  Id operand(int index, bool as_row) {
    const double first = group_.constants[0][index];
    // Other visits get a value that is safe to use, as it may be a row or a set.
    std::vector<double> values(table_.visits.size(), first);
    bool same = true;
    bool is_stop = true;
    for (std::size_t member = 0; member < group_.nodes.size(); ++member) {
      const double value = group_.constants[member][index];
      const int visit = node_map_.node(group_.nodes[member]).index;
      values[visit] = value;
      same = same && (value == first || (is_absent(value) && is_absent(first)));
      is_stop = is_stop && (value == visit || (as_row && value == table_.row_of(visit)));
    }
    if (is_stop && (as_row || !same)) return stop_;
    return same ? formulas_.constant(first) : formulas_.tabulated(std::move(values), stop_);
  }

  Formulas& formulas_;
  const NodeMap& node_map_;
  const PatternGroup& group_;
  int table_index_;
  const Table& table_;
  Id stop_;
  int constants_read_ = 0;
};

class Lifter {
 public:
  Lifter(Formulas& formulas, const NodeMap& node_map, const Options& options, Op aggregate,
         const std::vector<Id>& elements, bool by_vehicle)
      : formulas_(formulas),
        node_map_(node_map),
        options_(options),
        aggregate_(aggregate),
        elements_(elements),
        by_vehicle_(by_vehicle) {}

  std::vector<Id> lift() {
    std::vector<PatternGroup> groups = gather();
    for (PatternGroup& group : groups) group.only_route = by_vehicle_ ? only_route_of(group) : std::nullopt;
    std::erase_if(groups, [&](const PatternGroup& group) { return !group.only_route && !is_worth_lifting(group); });
    const auto is_on_all_routes = [](const PatternGroup& group) { return !group.only_route; };
    if (std::ranges::count_if(groups, is_on_all_routes) > tuning::compile::most_lifted_patterns)
      std::erase_if(groups, is_on_all_routes);
    std::vector<Id> result = elements_;
    for (const PatternGroup& group : groups) {
      for (const int member : group.members) result[member] = unserved_parts_[member];
      add_loops(group, result);
    }
    std::erase(result, -1);
    return result;
  }

 private:
  std::vector<PatternGroup> gather() {
    std::vector<PatternGroup> groups;
    std::map<std::vector<int>, int> forms;
    std::map<std::pair<int, int>, int> repeats;   // by form and node
    std::map<std::pair<int, int>, int> group_of;  // by form and repeat
    unserved_parts_.resize(elements_.size());
    for (int index = 0; index < std::ssize(elements_); ++index) {
      formulas_.count_step();
      std::optional<StopPattern> pattern = PatternReader(formulas_, node_map_).read(elements_[index]);
      if (!pattern || !is_candidate(*pattern, elements_[index]) || !note_unserved_part(index, pattern->node)) continue;
      const int form = forms.try_emplace(pattern->form, static_cast<int>(forms.size())).first->second;
      const int repeat = repeats[{form, pattern->node}]++;
      const auto [entry, fresh] = group_of.try_emplace({form, repeat}, static_cast<int>(groups.size()));
      if (fresh) groups.push_back({*pattern, {}, {}, {}, {}});
      PatternGroup& group = groups[entry->second];
      group.members.push_back(index);
      group.nodes.push_back(pattern->node);
      group.constants.push_back(std::move(pattern->constants));
    }
    return groups;
  }

  bool is_candidate(const StopPattern& pattern, Id element) const {
    // `next(a) == b` ties the two stops, and `position(a) == 3` may lock one. A loop would hide that.
    const Formula& formula = formulas_[element];
    const auto is_constant = [&](Id arg) { return formulas_.is_constant(arg); };
    const auto is_place = [&](Id arg) {
      return formulas_[arg].is(Op::next) || formulas_[arg].is(Op::previous) || formulas_[arg].is(Op::position);
    };
    if (aggregate_ == Op::all && formula.is(Op::equal) && std::ranges::any_of(formula.args, is_constant) &&
        std::ranges::any_of(formula.args, is_place))
      return false;
    return reads_order(pattern) || (by_vehicle_ ? pattern.named_vehicle.has_value() : pattern.whole_route);
  }

  /// Proofs have Gecode's constraints for positions.
  bool reads_order(const StopPattern& pattern) const {
    return pattern.carried || pattern.next || pattern.previous || (pattern.position && !options_.proves());
  }

  /// The index that the elements test the vehicle for, if they have no effect on the other routes.
  std::optional<int> only_route_of(const PatternGroup& group) {
    if (!group.first.named_vehicle || group.nodes.size() < 2) return std::nullopt;
    const Id index = *group.first.named_vehicle;
    const double value = formulas_[index].value;
    const int family = node_map_.node(group.first.node).family;
    if (!(value >= 0 && value < node_map_.instance().families[family].routes()) || value != std::floor(value))
      return std::nullopt;
    LoopBodyWriter writer(formulas_, node_map_, group);
    const Id body = writer.write(elements_[group.members[0]]);
    const Id vehicle = formulas_.make(Op::vehicle, {writer.stop()}, family);
    const Id elsewhere = substitute(formulas_, body, [&](Id part) -> std::optional<Id> {
      const Formula& test = formulas_[part];
      const bool is_test = test.is(Op::equal) && std::minmax(test.args[0], test.args[1]) == std::minmax(vehicle, index);
      return is_test ? std::optional(formulas_.constant(0)) : std::nullopt;
    });
    return is_neutral(formulas_, aggregate_, elsewhere) ? std::optional(static_cast<int>(value)) : std::nullopt;
  }

  /// A loop sees only served stops, so what an element comes to without its stop stays an element of its own.
  bool note_unserved_part(int index, int node) {
    const Id value = if_unserved(formulas_, node_map_, elements_[index], [&](int other) { return other == node; });
    unserved_parts_[index] = -1;
    if (is_neutral(formulas_, aggregate_, value)) return true;
    if (!formulas_.is_constant(value)) return false;
    const NodeMap::Member stop = node_map_.node(node);
    const Id served = formulas_.make(Op::served, {formulas_.constant(stop.index)}, stop.family);
    unserved_parts_[index] =
        aggregate_ == Op::all ? served : formulas_.make(Op::choose, {served, formulas_.constant(absent), value});
    return true;
  }

  int stops_of(int family) const {
    const Instance& instance = node_map_.instance();
    const Table& table = instance.tables[instance.program->families[family].table];
    return static_cast<int>(std::ranges::count(table.visits, true, &Table::Visit::stop));
  }

  bool is_worth_lifting(const PatternGroup& group) const {
    if (!reads_order(group.first)) {
      // What every stop says of its route in the same words is said once for each route.
      return !by_vehicle_ && std::ssize(group.nodes) == stops_of(node_map_.node(group.first.node).family) &&
             std::ranges::count(group.constants, group.constants.front()) == std::ssize(group.constants);
    }
    return group.first.carried || 2 * std::ssize(group.nodes) >= stops_of(node_map_.node(group.first.node).family);
  }

  void add_loops(const PatternGroup& group, std::vector<Id>& result) {
    const int family = node_map_.node(group.first.node).family;
    const bool on_legs = group.first.next || group.first.previous;
    LoopBodyWriter writer(formulas_, node_map_, group);
    const Id body = writer.write(elements_[group.members[0]]);
    const Id guard = writer.guard(std::ssize(group.nodes) == stops_of(family), on_legs);
    const Id vehicle = formulas_.make(Op::vehicle, {writer.stop()}, family);
    for (int index = 0; index < node_map_.instance().families[family].routes(); ++index) {
      if (group.only_route.value_or(index) != index) continue;
      const Id route = formulas_.constant(index);
      const Id own =
          substitute(formulas_, body, [&](Id part) { return part == vehicle ? std::optional(route) : std::nullopt; });
      if (is_neutral(formulas_, aggregate_, own)) continue;
      result.push_back(formulas_.make(aggregate_, {route, guarded_element(formulas_, aggregate_, guard, own)}, family,
                                      0, on_legs ? Formula::Form::over_legs : Formula::Form::over_stops));
    }
  }

  Formulas& formulas_;
  const NodeMap& node_map_;
  const Options& options_;
  Op aggregate_;
  const std::vector<Id>& elements_;
  bool by_vehicle_;
  std::vector<Id> unserved_parts_;  // by element, or -1
};

}  // namespace

std::vector<Id> lift_to_routes(Formulas& formulas, const NodeMap& node_map, const Options& options, Op aggregate,
                               const std::vector<Id>& elements, bool by_vehicle) {
  return Lifter(formulas, node_map, options, aggregate, elements, by_vehicle).lift();
}

Id guarded_element(Formulas& formulas, Op aggregate, Id guard, Id element) {
  if (aggregate == Op::all) return formulas.make(Op::logical_or, {formulas.make(Op::logical_not, {guard}), element});
  return formulas.make(Op::choose, {guard, element, formulas.constant(aggregate == Op::sum ? 0 : absent)});
}

}  // namespace seqcp::compiler
