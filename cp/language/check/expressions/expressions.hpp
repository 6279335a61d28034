#pragma once

#include "cp/language/check/context.hpp"

namespace seqcp::checking {

// operators.cpp: any expression.
/// Lowers an expression that has one value.
Term value(Context& ctx, const Written& written);
/// The same, with these indices for the columns, variables and matrices that have none.
Term value_at(Context& ctx, const Written& written, ImplicitIndices implicit);
/// The values of its arguments, from `first` on.
std::vector<Term> values(Context& ctx, const Written& written, std::size_t first);
/// A value of the wanted type. `role` names it in errors: "the limit".
Term typed(Context& ctx, const Written& written, const Type& wanted, const std::string& role);
/// A typed value that passes `require_definition`.
Term definition(Context& ctx, const Written& written, const Type& wanted, const std::string& role);
Term arithmetic(TermBuilder& terms, Op op, Term left, Term right, const std::string& sign);
Term comparison(TermBuilder& terms, const std::string& sign, Term left, Term right);
/// The narrowest type that all the items fit.
Type shared_type(const TermBuilder& terms, const std::vector<Term>& items, const std::string& role);

// references.cpp: `a`, `a.b` and `a[b]`.
Term name_value(Context& ctx, const Written& name);
Term member(Context& ctx, const Written& written);
Term indexed(Context& ctx, const Written& written);
Term column(Context& ctx, Term row, const std::string& name);
/// A declared value at these indices.
Term element(Context& ctx, const Global& global, std::vector<Term> indices);
std::vector<Type> index_types(Context& ctx, const Global& global);

// generators.cpp: `for x in ...` and lists.
/// Adds the bound names to `environment`.
std::vector<Generator> generators(Context& ctx, const std::vector<syntax::Binding>& bindings, Environment& environment);
/// What follows `in`.
Generator domain(Context& ctx, const Written& written);
Generator route_generator(Context& ctx, Generator::Over over, Term route);
/// The table of an index that must range over a whole table.
int index_table(Context& ctx, const syntax::Binding& binding, const std::string& role);
/// `body for ...` as a list, which the caller may turn into a sum or another aggregate.
Term comprehension(Context& ctx, const Written& written);
/// Nothing if the expression is not a list. A list has the type of its items.
std::optional<Term> try_list(Context& ctx, const Written& written);
/// A list whose length depends only on the data.
Term list(Context& ctx, const Written& written, const std::string& role);

// families.cpp: routes and visits.
/// The first family of sequences over the table, or -1.
int first_family(const Program& program, int table);
int family_of(const Program& program, const Term& visit);
int family_named(Context& ctx, const Written& written);
Term route(Context& ctx, const Written& written, const std::string& role);
Term visit_in(Context& ctx, int family, const Written& written, const std::string& role);
/// `served`, `vehicle`, `position`, `next` or `previous` of a visit.
Term visit_word(Context& ctx, Op op, int family, Term visit);
/// Converts a visit to its row, for what is indexed by rows. A route's end or a declared visit is not a row itself.
Term as_row(Context& ctx, Term visit);
/// Refuses the row where a route starts or ends. It is never served, so a rule on it would be skipped silently.
void refuse_route_end(Context& ctx, const Term& visit);

}  // namespace seqcp::checking
