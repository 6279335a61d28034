#include "cp/compiler/normalise/grounder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "cp/formula/decisions.hpp"
#include "cp/model/set_pool.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::compiler {

namespace {

using Form = Formula::Form;
using Over = Generator::Over;

/// The slots that a term reads but does not bind.
void list_free_slots(const Term& term, std::set<int>& slots) {
  if (term.op == Op::bound) slots.insert(term.ref);
  for_each_child(term, [&](const Term& child) { list_free_slots(child, slots); });
  for (const Generator& generator : term.generators) {
    slots.erase(generator.slot);
    slots.erase(generator.second_slot);
  }
}

}  // namespace

Grounder::Grounder(Formulas& formulas, const NodeMap& node_map)
    : formulas_(formulas), node_map_(node_map), instance_(node_map.instance()), bound_(instance_.program->slot_count) {}

bool Grounder::is_true(Id id) const { return formulas_.is_constant(id) && !cannot_be_true(id); }

bool Grounder::cannot_be_true(Id id) const {
  return formulas_.is_constant(id) && (formulas_[id].value == 0 || is_absent(formulas_[id].value));
}

Id Grounder::ground(const Term& term) {
  formulas_.count_step();
  switch (term.op) {
    case Op::constant: return formulas_.constant(term.value);
    case Op::text: return formulas_.constant(instance_.text_index.at(term.name));
    case Op::parameter: return formulas_.constant(instance_.parameters[term.ref]);
    case Op::given: return formulas_.constant(instance_.given_matrices[term.ref] ? 1 : 0);
    case Op::bound: return bound_[term.ref];
    case Op::initial: return initial(term);
    case Op::route: return route(term);
    case Op::list: return list(term);
    case Op::logical_and:
    case Op::logical_or:
    case Op::choose: return connective(term);
    default: break;
  }
  if (is_aggregate(term.op)) return aggregate(term.op, term.generators, term.args[0]);

  std::vector<Id> args;
  args.reserve(term.args.size());
  for (const Term& arg : term.args) args.push_back(ground(arg));
  if (is_comparison(term.op)) {
    const bool rows = term.args[0].type.kind == Kind::row || term.args[0].type.kind == Kind::text;
    return formulas_.make(term.op, std::move(args), static_cast<int>(rows ? Kind::row : Kind::real));
  }
  if (term.op == Op::id) return formulas_.make(Op::id, std::move(args), term.args[0].type.table);
  if (term.op == Op::lookup) {
    const Id row = formulas_.make(Op::lookup, args, term.ref, static_cast<int>(term.args[0].type.kind));
    // The evaluator words the error for an id that no row has.
    if (formulas_.is_constant(row) && is_absent(formulas_[row].value)) initial(term);
    return row;
  }
  if (kind_of(term.op) == OpKind::decision) return decision(term, std::move(args));
  return formulas_.make(term.op, std::move(args), term.ref, term.ref2);
}

/// What a constant condition rules out is not grounded: it may name rows that do not exist.
Id Grounder::connective(const Term& term) {
  const Id first = ground(term.args[0]);
  if (term.op == Op::choose) {
    if (!formulas_.is_constant(first))
      return formulas_.make(Op::choose, {first, ground(term.args[1]), ground(term.args[2])});
    return is_absent(formulas_[first].value) ? first : ground(term.args[is_true(first) ? 1 : 2]);
  }
  if (formulas_.is_constant(first) && formulas_[first].value == (term.op == Op::logical_or ? 1 : 0)) return first;
  return formulas_.make(term.op, {first, ground(term.args[1])});
}

Id Grounder::route(const Term& term) {
  const int table = instance_.program->families[term.ref].index_table;
  const Id index = ground(term.args[0]);
  if (table < 0 || formulas_[index].is(Op::vehicle)) return index;
  const Id row = formulas_.make(Op::row_of, {index}, table);
  const Id exists = formulas_.make(Op::less_equal, {formulas_.constant(0), row});
  return formulas_.make(Op::choose, {exists, row, formulas_.constant(absent)});
}

Id Grounder::decision(const Term& term, std::vector<Id> args) {
  const Program& program = *instance_.program;
  const bool per_visit = term.op == Op::variable && program.variables[term.ref].per_visit;
  if (term.op == Op::variable && !per_visit)
    args = {formulas_.make(Op::variable, std::move(args), term.ref, -1, Form::cell)};
  const int family = term.op == Op::load       ? program.loads[term.ref].family
                     : term.op == Op::quantity ? program.quantities[term.ref].family
                                               : term.ref;
  const Id id = formulas_.make(term.op, args, term.ref, term.op == Op::load || term.op == Op::quantity ? family : -1);
  if (formulas_.is_constant(id) || term.op == Op::used || (term.op == Op::variable && !per_visit)) return id;

  // What can never be served is a constant.
  const auto settled = [&](Id arg) {
    if (!formulas_.is_constant(arg)) return false;
    const int index = static_cast<int>(formulas_[arg].value);
    if (per_visit) return node_map_.nodes_of(term.ref, index).empty();
    return node_map_.node_of(family, index) == none;
  };
  if (std::ranges::all_of(args, settled)) {
    const Decisions constants(node_map_, nullptr, nullptr);
    return formulas_.constant(
        constants.read(formulas_[id], formulas_[args.front()].value, formulas_[args.back()].value));
  }
  const bool one_settled = std::ranges::any_of(args, settled) &&
                           std::ranges::all_of(args, [&](Id arg) { return formulas_.is_constant(arg); });
  return term.op == Op::before && one_settled ? formulas_.constant(absent) : id;
}

Id Grounder::initial(const Term& term) {
  if (!earlier_reader_) {
    earlier_plan_ = std::make_shared<const Plan>(instance_.empty_plan());
    earlier_reader_ = std::make_shared<PlanReader>(instance_, *earlier_plan_);
  }
  std::set<int> slots;
  list_free_slots(term, slots);
  std::vector<Id> args;
  args.reserve(slots.size());
  for (const int slot : slots) args.push_back(bound_[slot]);
  const auto read = [&term, slots, plan = earlier_plan_, reader = earlier_reader_, count = bound_.size(),
                     known = std::map<std::vector<double>, double>()](std::span<const double> values) mutable {
    const auto [entry, fresh] = known.try_emplace({values.begin(), values.end()});
    if (!fresh) return entry->second;
    std::vector<double> all(count);
    for (auto value = values.begin(); const int slot : slots) all[slot] = *value++;
    return entry->second = reader->value(term, all);
  };
  return formulas_.oracle(read, std::move(args));
}

Id Grounder::aggregate(Op op, Generators generators, const Term& body) {
  std::vector<Id> elements;
  add_elements(op, generators, body, formulas_.constant(1), elements);
  const Id total = formulas_.make(op, elements);
  if (op != Op::any || elements.empty() || checking::any_decided({generators.begin(), generators.end()})) return total;
  // If every alternative is absent, so is the `any`.
  const Id present =
      formulas_.make(Op::less_equal, {formulas_.constant(0), formulas_.make(Op::maximum, std::move(elements))});
  return formulas_.make(Op::choose, {present, total, formulas_.constant(absent)});
}

/// `guard` is what the filters so far ask of the plan.
void Grounder::add_elements(Op op, Generators generators, const Term& body, Id guard, std::vector<Id>& elements) {
  if (cannot_be_true(guard)) return;
  const auto add = [&](Id element) {
    // A guard that is false satisfies `all`; written as logic, a search can see how far it is from that.
    elements.push_back(op == Op::all && !is_true(guard)
                           ? formulas_.make(Op::logical_or, {formulas_.make(Op::logical_not, {guard}), element})
                           : formulas_.make(Op::choose, {guard, element, formulas_.constant(absent)}));
  };
  if (generators.empty()) return add(ground(body));
  const Generator& generator = generators.front();
  const bool has_source = !generator.args.empty() && generator.over != Over::range;
  const Id source = has_source ? ground(generator.args[0]) : guard;
  const auto descend = [&] {
    add_elements(op, generators.subspan(1), body, guarded_by_filters(generator, guard), elements);
  };
  if (!unroll(generator, source, descend)) add(loop(op, generators, body, source));
}

Id Grounder::guarded_by_filters(const Generator& generator, Id guard) {
  for (const Term& filter : generator.filters) {
    if (!cannot_be_true(guard)) guard = formulas_.make(Op::logical_and, {guard, ground(filter)});
  }
  return guard;
}

/// Returns false if the bindings are not known yet.
bool Grounder::unroll(const Generator& generator, Id source, const std::function<void()>& visit) {
  const auto bind = [&](double value) {
    bound_[generator.slot] = formulas_.constant(value);
    visit();
  };
  if (generator.over == Over::table) {
    for (int row = 0; row < instance_.tables[generator.ref].rows(); ++row) bind(row);
    return true;
  }
  if (generator.over == Over::visits) {
    std::ranges::for_each(instance_.visits[generator.ref].visits, bind);
    return true;
  }
  if (generator.over == Over::range) {
    const Id low = formulas_.make(Op::ceil, {ground(generator.args[0])});
    const Id high = formulas_.make(Op::floor, {ground(generator.args[1])});
    if (!formulas_.is_constant(low) || !formulas_.is_constant(high)) {
      throw Error(generator.args[0].where, "the ends of a range must not depend on the plan");
    }
    const double count = formulas_[high].value - formulas_[low].value + 1;
    if (count > 1e8) throw Error(generator.args[0].where, "this range is too large to go through");
    for (int step = 0; step < count; ++step) bind(formulas_[low].value + step);
    return true;
  }
  if (!formulas_.is_constant(source)) return false;
  if (is_absent(formulas_[source].value)) return true;
  if (generator.over == Over::of_row) {
    std::ranges::for_each(instance_.tables[generator.ref].visits_for(static_cast<int>(formulas_[source].value)), bind);
    return true;
  }
  if (generator.over != Over::set) return false;
  std::ranges::for_each(instance_.sets->elements(static_cast<int>(formulas_[source].value)), bind);
  return true;
}

/// Slots are numbered by depth, so that equal loops in different rules have equal bodies.
Id Grounder::loop(Op op, Generators generators, const Term& body, Id source) {
  const Generator& generator = generators.front();
  const int slot = 2 * depth_;
  if (slot >= most_slots)
    throw Error(body.where, fmt::format("more than {} loops over the plan are nested here", most_slots / 2));
  ++depth_;
  bound_[generator.slot] = formulas_.make(Op::bound, {}, slot);
  if (generator.over == Over::legs) bound_[generator.second_slot] = formulas_.make(Op::bound, {}, slot + 1);
  std::vector<Id> elements;
  add_elements(op, generators.subspan(1), body, guarded_by_filters(generator, formulas_.constant(1)), elements);
  --depth_;
  const Id element = elements.size() == 1 ? elements.front() : formulas_.make(op, std::move(elements));
  const Form form = generator.over == Over::legs    ? Form::over_legs
                    : generator.over == Over::route ? Form::over_stops
                                                    : Form::over_set;
  return formulas_.make(op, {source, element}, generator.ref, slot, form);
}

Id Grounder::list(const Term& term) {
  std::vector<Id> elements;
  for (const Term& element : term.args)
    add_elements(Op::list, term.generators, element, formulas_.constant(1), elements);
  return formulas_.make(Op::list, std::move(elements));
}

QuantityFormulas Grounder::ground_quantity(const QuantityDeclaration& quantity, int route_index) {
  bound_[quantity.route_slot] = formulas_.constant(route_index);
  bound_[quantity.from_slot] = formulas_.make(Op::bound, {}, 0);
  bound_[quantity.to_slot] = formulas_.make(Op::bound, {}, 1);
  depth_ = 1;
  const QuantityFormulas formulas{ground(quantity.start), ground(quantity.step)};
  depth_ = 0;
  return formulas;
}

}  // namespace seqcp::compiler
