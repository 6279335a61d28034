#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cp/language/check/checker.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {
namespace {

bool is_infinite(const Term& term) { return term.op == Op::constant && std::isinf(term.value); }

}  // namespace

void Checker::lower_family(const Statement& statement, int index) {
  FamilyDeclaration& family = program_.families[index];
  need_table(family.table);
  if (statement.indices.size() > 1) fail("a sequence has at most one index; for more, derive a table of the pairs");
  family.index_slot = new_slot();
  Environment environment;
  if (!statement.indices.empty()) {
    family.index_table = index_table(statement.indices[0], "a sequence");
    environment = with_name({}, statement.indices[0].name, bound(family.index_slot, row_type(family.index_table)));
  }
  const auto end = [&](const syntax::Tree& tree, const char* role) {
    return tree ? definition({tree, environment}, row_type(family.table), role) : constant(no_row, none_type);
  };
  family.from = end(statement.from, "a route's start");
  family.to = end(statement.to, "a route's end");
}

void Checker::lower_variable(const Statement& statement, int index) {
  VariableDeclaration& variable = program_.variables[index];
  variable.type = resolve_type(statement.type);
  if (!is_number(variable.type)) {
    const auto place = at(statement.type.where);
    fail("a variable is a real, a time, an int, a bool or a 'sequence of' a table");
  }
  Environment environment;
  variable.indices = generators(statement.indices, environment);
  for (std::size_t i = 0; i < variable.indices.size(); ++i) {
    const Generator& generator = variable.indices[i];
    const auto place = at(statement.indices[i].where);
    if (generator.over != Generator::Over::table && generator.over != Generator::Over::range) {
      fail("a variable is indexed by tables or ranges; one over a table also has a value for each further visit");
    }
    if (!statement.indices[i].filters.empty()) fail("a variable's indices take no 'where'; derive a table instead");
    const auto earlier_index = [&](const Term& term) {
      return term.op == Op::bound && std::any_of(variable.indices.begin(), variable.indices.end(),
                                                 [&](const Generator& other) { return other.slot == term.ref; });
    };
    for (const auto& end : generator.args) {
      if (const Term* found = find_term(end, earlier_index)) {
        throw Error(found->where, "a variable's indices cannot depend on each other; derive a table instead");
      }
    }
  }
  require_definition(variable.indices, "a variable's indices");
  variable.per_visit = variable.indices.size() == 1 && variable.indices[0].over == Generator::Over::table &&
                       first_family(variable.indices[0].ref) >= 0;
  lower_bounds(statement, environment, variable);
}

void Checker::lower_bounds(const Statement& statement, Environment environment, VariableDeclaration& variable) {
  if (variable.type.kind == Kind::boolean) {
    if (statement.from || statement.to) fail("a bool variable takes no bounds");
    variable.low = constant(0, integer_type);
    variable.high = constant(1, integer_type);
    return;
  }
  if (!statement.from || !statement.to) {
    fail(fmt::format("'{}' needs bounds, as in '{} in 0..100'", statement.name, statement.type.name));
  }
  variable.low = definition({statement.from, environment}, real_type, "a bound");
  variable.high = definition({statement.to, environment}, real_type, "a bound");
  if (is_infinite(variable.low)) throw Error(variable.low.where, "a variable's low bound must be finite");
  if (variable.type.kind != Kind::integer) return;
  if (is_infinite(variable.high)) throw Error(variable.high.where, "an int variable's bounds must be finite");
  if (!is_whole(variable.low.type)) variable.low = make(Op::ceil, integer_type, -1, std::move(variable.low));
  if (!is_whole(variable.high.type)) variable.high = make(Op::floor, integer_type, -1, std::move(variable.high));
}

void Checker::lower_quantity_start(const Statement& statement, int index) {
  QuantityDeclaration& quantity = program_.quantities[index];
  const Written along = expand({statement.along, {}});
  quantity.family = family_named(along->form == Form::index ? along.arg(0) : along);
  quantity.route_slot = new_slot();
  quantity.from_slot = new_slot();
  quantity.to_slot = new_slot();
  quantity.start = value({statement.from, route_environment(statement, quantity)});
  if (const Term* found = find_term(quantity.start, [](const Term& term) { return term.op == Op::quantity; })) {
    throw Error(found->where, "a quantity's start cannot read a quantity");
  }
  const Type& type = quantity.start.type;
  if (type.kind == Kind::set || type.kind == Kind::route || (type.kind == Kind::row && type.table < 0)) {
    throw Error(quantity.start.where,
                fmt::format("a quantity is a number, a condition, a text or a row, but this is {}", describe(type)));
  }
  quantity.type = type.kind == Kind::integer ? real_type : type;
}

/// Binds the `v` of `along route[v]`.
Environment Checker::route_environment(const Statement& statement, const QuantityDeclaration& quantity) {
  const Written along = expand({statement.along, {}});
  const FamilyDeclaration& family = program_.families[quantity.family];
  const bool single = family.index_table < 0;
  if (single ? along->form != Form::name : along.arity() != 2 || along->args[1]->form != Form::name) {
    const auto place = at(along->where);
    fail(fmt::format("write 'along {}{}'", family.name, single ? "" : "[v]"));
  }
  if (single) return {};
  return with_name({}, along->args[1]->name, bound(quantity.route_slot, row_type(family.index_table)));
}

void Checker::lower_quantity_step(const Statement& statement, int index) {
  QuantityDeclaration& quantity = program_.quantities[index];
  if (statement.arguments.size() != 2 || statement.arguments[0] == statement.arguments[1]) {
    fail("a step names the two visits of a leg, as in 'step (a, b)'");
  }
  const Type visit = row_type(program_.families[quantity.family].table);
  Environment environment = route_environment(statement, quantity);
  environment = with_name(environment, statement.arguments[0], bound(quantity.from_slot, visit, true));
  environment = with_name(environment, statement.arguments[1], bound(quantity.to_slot, visit, true));
  quantity.step = typed({statement.value, environment}, quantity.type, "like its start, the step of a quantity");
  check_quantity_reads(quantity.step, index);
}

/// A step may read only the values that a walk along the route has computed by then.
void Checker::check_quantity_reads(const Term& term, int index) const {
  const QuantityDeclaration& quantity = program_.quantities[index];
  if (term.op == Op::initial && find_term(term, [](const Term& part) { return part.op == Op::quantity; }) != nullptr) {
    throw Error(term.where, "a step cannot read a quantity of the initial plan");
  }
  if (term.op == Op::quantity) {
    const int slot = term.args[0].op == Op::bound ? term.args[0].ref : -1;
    if (program_.quantities[term.ref].family != quantity.family) {
      throw Error(term.where, "a step can read only quantities along the same sequences");
    }
    if (slot != quantity.from_slot && (slot != quantity.to_slot || term.ref >= index)) {
      throw Error(term.where,
                  "a step can read a quantity at the visit that it leaves, and at the visit that it reaches only if "
                  "that quantity is declared earlier");
    }
  }
  for_each_child(term, [&](const Term& child) { check_quantity_reads(child, index); });
}

void Checker::lower_rule(const Statement& statement) {
  const Override name(rule_name_, statement.name);
  Environment environment;
  std::vector<Generator> indices = generators(statement.indices, environment);
  Term condition = typed({statement.value, environment}, boolean_type, "a rule");
  program_.rules.push_back({statement.name, std::move(indices), std::move(condition), statement.where});
}

void Checker::lower_requirement(const Statement& statement) {
  Environment environment;
  std::vector<Generator> indices = generators(statement.indices, environment);
  require_definition(indices, "a requirement");
  Term condition = definition({statement.value, environment}, boolean_type, "a requirement");
  program_.requirements.push_back(
      {statement.message, over(Op::list, boolean_type, std::move(indices), std::move(condition)), statement.where});
}

void Checker::lower_objective(const Statement& statement) {
  Term priority =
      statement.priority ? definition({statement.priority, {}}, integer_type, "a priority") : constant(0, integer_type);
  Term term = typed({statement.value, {}}, real_type, "an objective term");
  program_.objectives.push_back(
      {statement.name, statement.maximize, std::move(priority), std::move(term), statement.where});
}

void Checker::lower_output(const Statement& statement) {
  Environment environment;
  std::vector<Generator> indices = generators(statement.indices, environment);
  const Written written = expand({statement.value, environment});
  const bool collects =
      written->form == Form::set && written.arity() == 1 && written->args[0]->form == Form::comprehension;
  Term term = collects ? comprehension(written.arg(0)) : value({statement.value, environment});
  if (term.type.kind == Kind::route) throw Error(term.where, "an output cannot be a route; the plan shows those");
  if (collects) {
    if (term.type.kind == Kind::set) throw Error(term.where, "a set cannot hold sets");
    term.op = Op::set;
    term.type = set_type(term.type);
  }
  program_.outputs.push_back({statement.name, std::move(indices), std::move(term), statement.where});
}

}  // namespace seqcp::checking
