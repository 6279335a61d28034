#include "cp/solver/complete/translator.hpp"

#include <utility>

#include "cp/model/operators.hpp"
#include "cp/model/term_places.hpp"
#include "cp/model/term_walk.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver::completion {

using Value = Translator::Value;

Translator::Translator(const Instance& instance, const Plan& plan, Graph& graph,
                       const std::vector<std::vector<Id>>& cells, std::function<void()> poll)
    : instance_(instance),
      plan_(plan),
      graph_(graph),
      cells_(cells),
      poll_(std::move(poll)),
      interpreter_(instance, plan),
      open_quantities_(instance.program->quantities.size()),
      carrying_(open_quantities_.size()) {
  for (const std::vector<Id>& nodes : cells)
    open_variables_.push_back(std::ranges::any_of(nodes, [](Id node) { return node >= 0; }));
  // Quantities may read each other in any order.
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t index = 0; index < open_quantities_.size(); ++index) {
      const QuantityDeclaration& declaration = instance.program->quantities[index];
      if (open_quantities_[index]) continue;
      open_quantities_[index] = reads_open_cell(declaration.start) || reads_open_cell(declaration.step);
      changed = changed || open_quantities_[index];
      reads_open_cell_.clear();
    }
  }
}

bool Translator::reads_open_cell(const Term& term) {
  if (!term.decided || term.op == Op::initial) return false;
  if (const auto found = reads_open_cell_.find(&term); found != reads_open_cell_.end()) return found->second;
  bool reads =
      (term.op == Op::variable && open_variables_[term.ref]) || (term.op == Op::quantity && open_quantities_[term.ref]);
  for_each_child(term, [&](const Term& child) { reads = reads || reads_open_cell(child); });
  return reads_open_cell_[&term] = reads;
}

bool Translator::reads_open_cell(std::span<const Generator> generators) {
  const auto reads = [&](const Term& term) { return reads_open_cell(term); };
  return std::ranges::any_of(generators, [&](const Generator& generator) {
    return std::ranges::any_of(generator.args, reads) || std::ranges::any_of(generator.filters, reads);
  });
}

Value Translator::known(double value) {
  return {graph_.constant(is_absent(value) ? 0 : value), graph_.constant(is_absent(value) ? 0 : 1)};
}

Value Translator::either(Id condition, Value then, Value otherwise) {
  return {graph_.choose(condition, then.number, otherwise.number),
          graph_.choose(condition, then.present, otherwise.present)};
}

Value Translator::translate(const Term& term) {
  if (++steps_ % 1024 == 0) poll_();
  if (!reads_open_cell(term)) return known(interpreter_.value(term));
  if (graph_.size() > tuning::completion::most_graph_nodes) throw Untranslatable();
  if (term.op == Op::logical_and || term.op == Op::logical_or) return connective(term);
  if (is_aggregate(term.op)) return aggregate(term);
  if (is_scalar(term.op)) return arithmetic(term);
  if (term.op == Op::contains && !reads_open_cell(term.args[0])) return contains(term);
  if (term.op != Op::choose) return by_cases(term);
  const Value condition = translate(term.args[0]);
  if (graph_.is(condition.present, 0)) return condition;
  const Value first = translate(term.args[graph_.is(condition.number, 0) ? 2 : 1]);
  const Value chosen =
      graph_.is_constant(condition.number) ? first : either(condition.number, first, translate(term.args[2]));
  return {chosen.number, graph_.all({condition.present, chosen.present})};
}

Value Translator::connective(const Term& term) {
  const bool is_or = term.op == Op::logical_or;
  std::vector<Id> decisive;
  std::vector<Id> present;
  for (const Term& arg : term.args) {
    const Value part = translate(arg);
    decisive.push_back(is_or ? is_true(part) : is_false(part));
    present.push_back(part.present);
    if (graph_.is(decisive.back(), 1)) break;
  }
  const Id decided = graph_.any(decisive);
  return {is_or ? decided : graph_.negation(decided), graph_.any({decided, graph_.all(present)})};
}

void Translator::for_each(std::span<const Generator> generators, Id guard, const std::function<void(Id)>& body) {
  if (generators.empty()) return body(guard);
  const Generator& generator = generators.front();
  if (std::ranges::any_of(generator.args, [&](const Term& arg) { return reads_open_cell(arg); }))
    throw Untranslatable();
  const auto [entry, fresh] = unfiltered_.try_emplace(&generator, generator);
  if (fresh) entry->second.filters.clear();
  interpreter_.for_each({&entry->second, 1}, [&] {
    Id passes = guard;
    for (const Term& filter : generator.filters) {
      if (!reads_open_cell(filter) && !evaluator::is_true(interpreter_.value(filter))) return;
      if (reads_open_cell(filter)) passes = graph_.all({passes, is_true(translate(filter))});
      if (graph_.is(passes, 0)) return;
    }
    for_each(generators.subspan(1), passes, body);
  });
}

Value Translator::aggregate(const Term& term) {
  const Id yes = graph_.constant(1);
  std::vector<Value> elements;
  std::vector<Id> bindings;
  for_each(term.generators, yes, [&](Id guard) {
    const Value element = translate(term.args[0]);
    bindings.push_back(guard);
    if (!graph_.is(element.present, 0)) elements.push_back({element.number, graph_.all({guard, element.present})});
  });
  if (term.op == Op::minimum || term.op == Op::maximum) return extreme(elements, term.op == Op::maximum);
  if (term.op == Op::sum) {
    std::vector<Addend> addends;
    for (const auto [number, present] : elements)
      addends.push_back({graph_.choose(present, number, graph_.constant(0)), 1});
    return {graph_.linear(addends), yes};
  }
  std::vector<Id> decisive;
  std::vector<Id> counted{graph_.negation(graph_.any(bindings))};
  for (const Value element : elements) {
    decisive.push_back(term.op == Op::any ? is_true(element) : is_false(element));
    counted.push_back(element.present);
  }
  if (term.op == Op::all) return {graph_.negation(graph_.any(decisive)), yes};
  return {graph_.any(decisive), checking::any_decided(term.generators) ? yes : graph_.any(counted)};
}

Value Translator::extreme(const std::vector<Value>& elements, bool greatest) {
  const Id lowest = graph_.constant(-unbounded);
  Id result = lowest;
  std::vector<Id> presences;
  for (const auto [number, present] : elements) {
    result = graph_.maximum(result, graph_.choose(present, greatest ? number : graph_.negative(number), lowest));
    presences.push_back(present);
  }
  return elements.empty() ? known(absent) : Value{greatest ? result : graph_.negative(result), graph_.any(presences)};
}

Value Translator::arithmetic(const Term& term) {
  const Value left = translate(term.args[0]);
  if (graph_.is(left.present, 0)) return left;
  const Value right = term.args.size() > 1 ? translate(term.args[1]) : left;
  const Id a = left.number;
  const Id b = right.number;
  const Id present = term.args.size() > 1 ? graph_.all({left.present, right.present}) : left.present;
  if (graph_.is(present, 0)) return known(absent);
  if (graph_.is_constant(a) && graph_.is_constant(b)) {
    const double value = term.args.size() > 1 ? evaluator::apply(term.op, graph_[a].constant, graph_[b].constant)
                                              : evaluator::apply(term.op, graph_[a].constant);
    return is_absent(value) ? known(absent) : Value{graph_.constant(value), present};
  }
  const Id zero = graph_.constant(0);
  const auto floor = [&](Id x) { return graph_.apply(Node::Kind::floor, {x}); };
  switch (term.op) {
    case Op::negate: return {graph_.negative(a), present};
    case Op::add: return {graph_.linear({{a, 1}, {b, 1}}), present};
    case Op::subtract: return {graph_.linear({{a, 1}, {b, -1}}), present};
    case Op::multiply:
      if (term.args[0].type.kind == Kind::boolean && !graph_.is_constant(b))
        return {graph_.choose(a, b, zero), present};
      if (term.args[1].type.kind == Kind::boolean && !graph_.is_constant(a))
        return {graph_.choose(b, a, zero), present};
      return {graph_.apply(Node::Kind::product, {a, b}), present};
    case Op::divide:
    case Op::modulo: {
      const Id nonzero =
          graph_.is_constant(b) ? graph_.constant(b != zero ? 1 : 0) : graph_.negation(graph_.equal(b, zero));
      const Id ratio = graph_.apply(Node::Kind::quotient, {a, b});
      const Id result = term.op == Op::divide
                            ? ratio
                            : graph_.linear({{a, 1}, {graph_.apply(Node::Kind::product, {floor(ratio), b}), -1}});
      return {result, graph_.all({present, nonzero})};
    }
    case Op::abs: return {graph_.maximum(a, graph_.negative(a)), present};
    case Op::floor: return {floor(a), present};
    case Op::ceil: return {graph_.negative(floor(graph_.negative(a))), present};
    case Op::sqrt: return {graph_.apply(Node::Kind::root, {a}), graph_.all({present, graph_.at_most(zero, a)})};
    case Op::least: return {graph_.negative(graph_.maximum(graph_.negative(a), graph_.negative(b))), present};
    case Op::greatest: return {graph_.maximum(a, b), present};
    case Op::equal: return {graph_.equal(a, b), present};
    case Op::not_equal: return {graph_.negation(graph_.equal(a, b)), present};
    case Op::less: return {graph_.negation(graph_.at_most(b, a)), present};
    case Op::less_equal: return {graph_.at_most(a, b), present};
    case Op::logical_not: return {graph_.negation(a), present};
    default:
      return {graph_.call(Node::Kind::function, term.op, a, b),
              graph_.all({present, graph_.call(Node::Kind::defined, term.op, a, b)})};
  }
}

Value Translator::contains(const Term& term) {
  const double set = interpreter_.value(term.args[0]);
  if (is_absent(set)) return known(absent);
  const Value element = translate(term.args[1]);
  std::vector<Id> matches;
  for (const double member : instance_.sets->elements(static_cast<int>(set)))
    matches.push_back(graph_.equal(element.number, graph_.constant(member)));
  return {graph_.any(matches), element.present};
}

/// Reads a variable, the data or the routes at each value that the arguments can take.
Value Translator::by_cases(const Term& term) {
  if (!term.generators.empty() || is_constraint(term.op) || term.op == Op::list) throw Untranslatable();
  std::vector<Id> args;
  std::vector<Id> present;
  for (const Term& arg : term.args) {
    const Value value = translate(arg);
    if (graph_.is(value.present, 0)) return value;
    args.push_back(value.number);
    present.push_back(value.present);
  }
  const auto read = [&](const std::vector<double>& values) {
    // An absent value may carry any number, which must not be used as an index.
    if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) return known(absent);
    if (term.op == Op::variable) return variable(term, values);
    if (term.op == Op::quantity && open_quantities_[term.ref]) return quantity(term.ref, static_cast<int>(values[0]));
    Term settled = term;
    for (std::size_t index = 0; index < values.size(); ++index) {
      settled.args[index].op = Op::constant;
      settled.args[index].value = values[index];
    }
    return known(interpreter_.value(settled));
  };
  int cases_left = tuning::completion::most_cases;
  const Value result = split_cases(std::move(args), read, cases_left);
  present.push_back(result.present);
  return {result.number, graph_.all(present)};
}

Value Translator::split_cases(std::vector<Id> args, const Case& read, int& cases_left) {
  if (--cases_left < 0) throw Untranslatable();
  const auto open = std::ranges::find_if(args, [&](Id arg) { return !graph_.is_constant(arg); });
  if (open == args.end()) {
    std::vector<double> values;
    for (const Id arg : args) values.push_back(graph_[arg].constant);
    return read(values);
  }
  const Id index = *open;
  const Node node = graph_[index];
  const auto with = [&](Id value) {
    *open = value;
    return split_cases(args, read, cases_left);
  };
  if (node.kind == Node::Kind::choose) {
    const Value then = with(node.args[1]);
    return either(node.args[0], then, with(node.args[2]));
  }
  if (!node.integral || !(node.range.high - node.range.low < cases_left)) throw Untranslatable();
  Value result = with(graph_.constant(node.range.high));
  for (auto step = static_cast<int>(node.range.high - node.range.low) - 1; step >= 0; --step) {
    const Id value = graph_.constant(node.range.low + step);
    const Id reached = graph_.at_most(index, value);
    result = either(reached, with(value), result);
  }
  return result;
}

Value Translator::variable(const Term& term, const std::vector<double>& indices) {
  const VariableDeclaration& declaration = instance_.program->variables[term.ref];
  int cell = 0;
  for (std::size_t at = 0; at < indices.size(); ++at) {
    const Generator& generator = declaration.indices[at];
    double index = std::round(indices[at]);
    if (declaration.per_visit && !interpreter_.view().served_in_table(generator.ref, static_cast<int>(index)))
      return known(absent);
    if (!declaration.per_visit && generator.over == Generator::Over::table)
      index = instance_.tables[generator.ref].row_of(static_cast<int>(index));
    const auto [first, size] = instance_.variables[term.ref].dimensions[at];
    if (index < first || index - first >= size) return known(absent);
    cell = cell * size + static_cast<int>(index - first);
  }
  const Id node = cells_[term.ref][cell];
  return node < 0 ? known(plan_.values[term.ref][cell]) : Value{node, graph_.constant(1)};
}

Value Translator::quantity(int quantity, int visit) {
  const auto place = interpreter_.view().place(instance_.program->quantities[quantity].family, visit);
  if (!place.served()) return known(absent);
  carry(quantity, place.route, place.position);
  return carried_[{quantity, place.route}][place.position];
}

void Translator::carry(int quantity, int route, int up_to) {
  std::vector<Value>& values = carried_[{quantity, route}];
  if (std::ssize(values) > up_to) return;
  // The flag stays set if a step cannot be translated, so that it is not tried again.
  if (carrying_[quantity]) throw Untranslatable();
  carrying_[quantity] = true;
  const QuantityDeclaration& declaration = instance_.program->quantities[quantity];
  const std::span<const int> path = interpreter_.view().path(declaration.family, route);
  interpreter_.set_slot(declaration.route_slot, route);
  for (auto position = std::ssize(values); position <= up_to; ++position) {
    if (position > 0) interpreter_.set_slot(declaration.from_slot, path[position - 1]);
    interpreter_.set_slot(declaration.to_slot, path[position]);
    values.push_back(translate(position == 0 ? declaration.start : declaration.step));
  }
  carrying_[quantity] = false;
}

}  // namespace seqcp::solver::completion
