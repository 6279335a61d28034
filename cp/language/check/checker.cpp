#include "cp/language/check/checker.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cp/language/check/covered_visits.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {
namespace {

template <class Declaration>
int append(std::vector<Declaration>& declarations, const Statement& statement) {
  Declaration& declaration = declarations.emplace_back();
  declaration.name = statement.name;
  declaration.where = statement.where;
  return static_cast<int>(declarations.size()) - 1;
}

}  // namespace

Program check(const std::vector<Statement>& statements) {
  // Whether `param n = 3` is an int shows only in its uses, so the first pass finds those.
  Checker first(statements, {});
  Program program = first.run();
  std::set<int> loose = first.loose_parameters();
  if (loose.empty()) return program;
  return Checker(statements, std::move(loose)).run();
}

Checker::Checker(const std::vector<Statement>& statements, std::set<int> real_parameters)
    : statements_(statements), real_parameters_(std::move(real_parameters)) {}

Program Checker::run() {
  for (const auto& statement : statements_) enter(statement);
  written_columns_.resize(program_.tables.size());
  derived_environments_.resize(program_.tables.size());
  for (const Declares declares : {Declares::table, Declares::extension, Declares::sequence}) {
    for (const auto& statement : statements_) {
      if (statement.declares != declares) continue;
      here_ = statement.where;
      if (declares == Declares::sequence) {
        if (statement.type.set) fail("a sequence orders the rows of a table, not sets");
        program_.families[globals_.at(statement.name).index].table =
            resolve_table(statement.type.name, statement.type.where);
      } else {
        enter_columns(statement);
      }
    }
  }
  for (const auto& statement : statements_) {
    looked_up_.clear();
    try {
      lower(statement);
    } catch (const Error& error) {
      throw traced(error);
    }
  }
  finish_terms();
  cover_declared_visits(program_);
  return std::move(program_);
}

/// An included statement most often fails because it reads something that the including file has replaced.
Error Checker::traced(const Error& error) const {
  Location statement = error.where();
  while (statement.reached_from) statement = Location(*statement.reached_from);
  const auto culprit = std::find_if(looked_up_.rbegin(), looked_up_.rend(), [&](const Statement* read) {
    return include_depth(read->where) < include_depth(statement);
  });
  if (culprit == looked_up_.rend() || include_depth(error.where()) < include_depth(statement)) return error;
  Location where = error.where();
  where.reached_from = std::make_shared<const Location>((*culprit)->where);
  return {where, error.cause()};
}

std::set<int> Checker::loose_parameters() const {
  std::set<int> loose;
  for (const auto& [name, global] : globals_) {
    const Statement& statement = *global.statement;
    if (statement.declares == Declares::parameter && statement.type.name.empty() &&
        !whole_parameters_.contains(global.index)) {
      loose.insert(global.index);
    }
  }
  return loose;
}

void Checker::enter(const Statement& statement) {
  int index = -1;
  switch (statement.declares) {
    case Declares::parameter: index = append(program_.parameters, statement); break;
    case Declares::table: index = append(program_.tables, statement); break;
    case Declares::matrix: index = append(program_.matrices, statement); break;
    case Declares::visits: index = append(program_.visits, statement); break;
    case Declares::sequence: index = append(program_.families, statement); break;
    case Declares::variable: index = append(program_.variables, statement); break;
    case Declares::quantity: index = append(program_.quantities, statement); break;
    case Declares::let: break;
    default: return;
  }
  globals_[statement.name] = {&statement, index};
}

void Checker::lower(const Statement& statement) {
  here_ = statement.where;
  switch (statement.declares) {
    case Declares::rule: lower_rule(statement); break;
    case Declares::requirement: lower_requirement(statement); break;
    case Declares::objective: lower_objective(statement); break;
    case Declares::output: lower_output(statement); break;
    case Declares::quantity: lower_quantity_step(statement, need(globals_.at(statement.name))); break;
    case Declares::table: {
      const int table = need(globals_.at(statement.name));
      for (int i = 0; i < std::ssize(written_columns_[table]); ++i) need_column(table, i);
      break;
    }
    case Declares::extension:
    case Declares::let: break;
    default: need(globals_.at(statement.name));
  }
}

void Checker::once(const void* key, const std::string& name, const Location& where, const std::function<void()>& work) {
  if (done_.contains(key)) return;
  auto open = std::find_if(in_progress_.begin(), in_progress_.end(), [&](const auto& p) { return p.first == key; });
  if (open != in_progress_.end()) {
    std::string circle;
    for (; open != in_progress_.end(); ++open) circle += open->second + " -> ";
    fail(fmt::format("'{}' is defined in terms of itself: {}{}", name, circle, name));
  }
  if (std::ssize(in_progress_) >= syntax::deepest) fail("definitions are nested too deeply");
  const auto place = at(where);
  const Override focus(focus_, Focus{});
  in_progress_.emplace_back(key, name);
  work();
  in_progress_.pop_back();
  done_.insert(key);
}

int Checker::need(const Global& global) {
  const Statement& statement = *global.statement;
  once(&statement, statement.name, statement.where, [&] {
    switch (statement.declares) {
      case Declares::parameter: lower_parameter(statement, global.index); break;
      case Declares::table: lower_table(statement, global.index); break;
      case Declares::matrix: lower_matrix(statement, global.index); break;
      case Declares::visits: lower_visits(statement, global.index); break;
      case Declares::sequence: lower_family(statement, global.index); break;
      case Declares::variable: lower_variable(statement, global.index); break;
      case Declares::quantity: lower_quantity_start(statement, global.index); break;
      default: break;
    }
  });
  return global.index;
}

void Checker::need_table(int table) { need(globals_.at(program_.tables[table].name)); }

/// What can be settled only once every rule is lowered.
void Checker::finish_terms() {
  const auto finish = [&](Term& term, bool at_top) {
    check_constraint_places(term, at_top);
    resolve_loads(term);
  };
  const auto finish_indices = [&](std::vector<Generator>& indices) {
    for (auto& index : indices) {
      for (auto& arg : index.args) finish(arg, false);
      for (auto& filter : index.filters) finish(filter, false);
    }
  };
  for (auto& quantity : program_.quantities) {
    finish(quantity.start, false);
    finish(quantity.step, false);
  }
  for (auto& rule : program_.rules) {
    finish_indices(rule.indices);
    finish(rule.condition, !any_decided(rule.indices));
  }
  for (auto& requirement : program_.requirements) finish(requirement.conditions, false);
  for (auto& objective : program_.objectives) finish(objective.value, false);
  for (auto& output : program_.outputs) {
    finish_indices(output.indices);
    finish(output.value, false);
  }

  // An unused `let` is checked too, and leaves no trace in the program.
  const Override slots(program_.slot_count, program_.slot_count);
  const Override loads(program_.loads, program_.loads);
  for (const auto& statement : statements_) {
    if (statement.declares != Declares::let || !statement.arguments.empty() || used_lets_.contains(&statement))
      continue;
    here_ = statement.where;
    const Written use{syntax::make(Form::name, statement.name), {}};
    if (expand(use)->form == Form::range) {
      domain(use);
    } else if (!try_list(use)) {
      const Term anywhere = constant(no_row, none_type);
      value_at(use, {&anywhere, &anywhere, &anywhere});
    }
  }
}

}  // namespace seqcp::checking
