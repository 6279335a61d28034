#include "cp/language/check/term_builder.hpp"

#include <algorithm>

#include "cp/model/operators.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {
namespace {

/// A chain of `let`s that each use the one before twice grows exponentially.
constexpr int most_steps = 100'000;

}  // namespace

Term TermBuilder::make_from(Op op, const Type& type, int ref, std::vector<Term> args) {
  count_step();
  Term term;
  term.op = op;
  term.type = type;
  term.ref = ref;
  term.decided = reads_plan(op) || std::ranges::any_of(args, &Term::decided);
  term.args = std::move(args);
  term.where = here_;
  return term;
}

Term TermBuilder::constant(double value, const Type& type) {
  Term term = make(Op::constant, type, -1);
  term.value = value;
  return term;
}

Term TermBuilder::bound(int slot, const Type& type, bool decided) {
  Term term = make(Op::bound, type, slot);
  term.decided = decided;
  return term;
}

Term TermBuilder::bound_by(const Generator& generator, bool second) {
  const bool decided = !generator.args.empty() && generator.args[0].decided;
  return bound(second ? generator.second_slot : generator.slot, generator.type, decided);
}

Term TermBuilder::over(Op op, const Type& type, std::vector<Generator> generators, Term body) {
  Term term = make(op, type, -1, std::move(body));
  term.decided = term.decided || any_decided(generators);
  term.generators = std::move(generators);
  return term;
}

Term TermBuilder::fold(Op op, std::vector<Term> items) {
  while (items.size() > 1) {
    std::vector<Term> joined;
    for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
      const Type type = common_type(items[i].type, items[i + 1].type).value_or(real_type);
      joined.push_back(make(op, type, -1, std::move(items[i]), std::move(items[i + 1])));
    }
    if (items.size() % 2 == 1) joined.push_back(std::move(items.back()));
    items = std::move(joined);
  }
  return std::move(items.front());
}

void TermBuilder::count_step() {
  if (++steps_ > most_steps) fail("the model is too large once each 'let' is expanded");
}

Term TermBuilder::expect(Term term, const Type& wanted, const std::string& role) {
  if (!fits(term.type, wanted)) {
    std::string found = describe(term.type);
    if (wanted.kind == Kind::integer && is_number(term.type))
      found = "a real number; declare it int, or round it with floor or ceil";
    if (wanted.kind == Kind::row && (term.type.kind == Kind::text || term.type.kind == Kind::integer))
      found += fmt::format("; the row with an id is written {}[id]", program_.tables[wanted.table].name);
    throw Error(term.where, fmt::format("{} must be {}, but this is {}", role, describe(wanted), found));
  }
  if (wanted.kind == Kind::integer || (wanted.kind == Kind::set && wanted.element == Kind::integer)) keep_integer(term);
  if (is_empty_set(term.type)) term.type = wanted;
  return term;
}

/// Records the parameters that must be integers for this term to be one.
void TermBuilder::keep_integer(const Term& term) {
  if (term.type.kind != Kind::integer && term.type.kind != Kind::set) return;
  if (term.op == Op::parameter) {
    if (integer_parameters_.insert(term.ref).second) keep_integer(program_.parameters[term.ref].value);
  } else if (operator_of(term.op).result != Operator::Result::integer && term.op != Op::size) {
    for (const auto& arg : term.args) keep_integer(arg);
  }
}

void refuse_part(const Term& term, const std::function<bool(const Term&)>& test, const std::string& cause) {
  if (const Term* part = find_term(term, test)) throw Error(part->where, cause);
}

void refuse_part(const Term& term, Op op, const std::string& cause) {
  const auto has_op = [op](const Term& part) { return part.op == op; };
  refuse_part(term, has_op, cause);
}

void require_data(const Term& term, const std::string& role) {
  if (!term.decided) return;
  const std::string cause = role + " must be known from the data, but this depends on the plan";
  const auto decision = [](const Term& part) { return part.decided && (reads_plan(part.op) || part.op == Op::bound); };
  refuse_part(term, decision, cause);
  throw Error(term.where, cause);
}

void require_definition(const Term& term, const std::string& role) {
  require_data(term, role);
  refuse_part(term, Op::initial, role + " cannot read the initial plan; use 'initial' in a rule, a term or a 'let'");
  refuse_part(term, Op::visitable, role + " cannot use 'visitable', as it is computed before the visits are");
}

void require_definition(const std::vector<Generator>& generators, const std::string& role) {
  for (const auto& generator : generators) {
    for (const auto& arg : generator.args) require_definition(arg, role);
    for (const auto& filter : generator.filters) require_definition(filter, role);
  }
}

}  // namespace seqcp::checking
