#pragma once

#include "cp/language/check/context.hpp"

namespace seqcp::checking {

// data.cpp
/// Expressions need every column's type and every sequence's table, so these come before anything is lowered.
void enter_tables(Context& ctx);
void lower_parameter(Context& ctx, const Statement& statement, int index);
void lower_table(Context& ctx, const Statement& statement, int index);
void lower_column(Context& ctx, const syntax::Column& written, int table, int column);
void lower_matrix(Context& ctx, const Statement& statement, int index);
void lower_visits(Context& ctx, const Statement& statement, int index);

// decisions.cpp
void lower_family(Context& ctx, const Statement& statement, int index);
void lower_variable(Context& ctx, const Statement& statement, int index);
void lower_quantity_start(Context& ctx, const Statement& statement, int index);
void lower_quantity_step(Context& ctx, const Statement& statement, int index);

// statements.cpp
void lower_statement(Context& ctx, const Statement& statement);
/// Checks where constraints stand and resolves each `load`, which must wait until every rule is lowered.
void finish_terms(Program& program);

}  // namespace seqcp::checking
