#include <fmt/format.h>

#include <algorithm>

#include "cp/language/check/checker.hpp"
#include "cp/model/operators.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {
namespace {

/// Lets that use each other twice grow exponentially.
constexpr int most_steps = 100'000;

/// The innermost term that makes a decided one so.
const Term& first_decision(const Term& term) {
  const Term* found =
      find_term(term, [](const Term& t) { return t.decided && (reads_plan(t.op) || t.op == Op::bound); });
  return found != nullptr ? *found : term;
}

}  // namespace

Term Checker::make_from(Op op, const Type& type, int ref, std::vector<Term> args) {
  spend();
  Term term;
  term.op = op;
  term.type = type;
  term.ref = ref;
  term.decided = reads_plan(op) || std::any_of(args.begin(), args.end(), [](const Term& arg) { return arg.decided; });
  term.args = std::move(args);
  term.where = here_;
  return term;
}

Term Checker::constant(double value, const Type& type) {
  Term term = make(Op::constant, type, -1);
  term.value = value;
  return term;
}

Term Checker::bound(int slot, const Type& type, bool decided) {
  Term term = make(Op::bound, type, slot);
  term.decided = decided;
  return term;
}

Term Checker::over(Op op, const Type& type, std::vector<Generator> generators, Term body) {
  Term term = make(op, type, -1, std::move(body));
  term.decided = term.decided || any_decided(generators);
  term.generators = std::move(generators);
  return term;
}

/// Joins the terms in pairs, so that a long list gives a shallow tree.
Term Checker::fold(Op op, std::vector<Term> terms) {
  while (terms.size() > 1) {
    std::vector<Term> joined;
    for (std::size_t i = 0; i + 1 < terms.size(); i += 2) {
      const Type type = common_type(terms[i].type, terms[i + 1].type).value_or(real_type);
      joined.push_back(make(op, type, -1, std::move(terms[i]), std::move(terms[i + 1])));
    }
    if (terms.size() % 2 == 1) joined.push_back(std::move(terms.back()));
    terms = std::move(joined);
  }
  return std::move(terms.front());
}

void Checker::spend() {
  if (++spent_ > most_steps) fail("the model is too large once its named expressions are written out");
}

/// Expressions built in C++ have no place, and keep that of their statement.
Override<Location> Checker::at(const Location& where) { return {here_, where.source ? where : here_}; }

void Checker::fail(const std::string& cause) const { throw Error(here_, cause); }

Term Checker::expect(Term term, const Type& wanted, const std::string& role) {
  if (!fits(term.type, wanted)) {
    std::string hint;
    if (wanted.kind == Kind::integer && is_number(term.type)) hint = "; declare it int, or round it with floor or ceil";
    if (wanted.kind == Kind::row && (term.type.kind == Kind::text || term.type.kind == Kind::integer)) {
      hint = fmt::format("; the row with an id is written {}[id]", program_.tables[wanted.table].name);
    }
    const std::string found =
        wanted.kind == Kind::integer && is_number(term.type) ? "a real number" : describe(term.type);
    throw Error(term.where, fmt::format("{} must be {}, but this is {}{}", role, describe(wanted), found, hint));
  }
  if (wanted.kind == Kind::integer || (wanted.kind == Kind::set && wanted.element == Kind::integer)) keep_whole(term);
  if (is_empty_set(term.type)) term.type = wanted;
  return term;
}

Term Checker::typed(const Written& written, const Type& wanted, const std::string& role) {
  return expect(value(written), wanted, role);
}

Term Checker::definition(const Written& written, const Type& wanted, const std::string& role) {
  Term term = typed(written, wanted, role);
  require_definition(term, role);
  return term;
}

void Checker::require_data(const Term& term, const std::string& role) {
  if (!term.decided) return;
  throw Error(first_decision(term).where, role + " must be known from the data, but this depends on the plan");
}

/// A definition is computed while the data is read, before any plan, the initial one included.
void Checker::require_definition(const Term& term, const std::string& role) {
  require_data(term, role);
  if (const Term* found = find_term(term, [](const Term& part) { return part.op == Op::initial; })) {
    throw Error(found->where, role + " cannot read the initial plan; use 'initial' in a rule, a term or a 'let'");
  }
  if (const Term* found = find_term(term, [](const Term& part) { return part.op == Op::visitable; })) {
    throw Error(found->where, role + " is worked out before the visits are, so it cannot use 'visitable'");
  }
}

void Checker::require_definition(const std::vector<Generator>& generators, const std::string& role) {
  for (const auto& generator : generators) {
    for (const auto& arg : generator.args) require_definition(arg, role);
    for (const auto& filter : generator.filters) require_definition(filter, role);
  }
}

/// Notes the parameters that must be whole for this term to be.
void Checker::keep_whole(const Term& term) {
  if (term.type.kind != Kind::integer && term.type.kind != Kind::set) return;
  if (term.op == Op::parameter) {
    if (whole_parameters_.insert(term.ref).second) keep_whole(program_.parameters[term.ref].value);
  } else if (operator_of(term.op).result != Operator::Result::integer && term.op != Op::size) {
    for (const auto& arg : term.args) keep_whole(arg);
  }
}

}  // namespace seqcp::checking
