#include "cp/language/api/model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "cp/language/check/checker.hpp"
#include "cp/language/parse/parser.hpp"
#include "cp/model/limits.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp {

using syntax::Scope;
using syntax::Statement;

namespace {

/// Suggests renaming first: most name clashes are accidents, where `replace` would break the included model.
[[noreturn]] void refuse_clash(const Statement& first, const Statement& second) {
  const bool tables = first.declares == syntax::Declares::table && second.declares == first.declares;
  const char* change =
      tables ? "write 'extend' to add columns to that one" : "write 'replace' in front to change that one";
  if (include_depth(first.where) < include_depth(second.where)) {
    throw Error(
        first.where,
        fmt::format("'{}' is also {} that is included later ({}); rename this one, or move it below the include and {}",
                    first.name, noun(second.declares), to_string(second.where), change));
  }
  throw Error(second.where, fmt::format("'{}' is already {} ({}); rename this one, or {}", second.name,
                                        noun(first.declares), to_string(first.where), change));
}

}  // namespace

void Model::Replacement::declare(Statement statement) { model_.redeclare(std::move(statement)); }

Model::Model(Resolver resolver) : resolver_(std::move(resolver)) {}

void Model::add(std::string text) { add(Source{"<text>", std::move(text)}); }

void Model::add(Source source) {
  Model changed = *this;
  changed.read(std::move(source), {});
  *this = std::move(changed);
}

void Model::drop(const std::string& name) { remove(name, {}, {Scope::rules_and_terms, Scope::outputs}); }

std::shared_ptr<const Program> Model::check() const {
  return std::make_shared<const Program>(checking::check(statements_));
}

void Model::declare(Statement statement) {
  const Scope scope = scope_of(statement.declares);
  if (const auto first = find(statement.name, scope); scope != Scope::none && first != statements_.end())
    refuse_clash(*first, statement);
  if (statements_.size() == limits::statements)
    throw Error(statement.where, fmt::format("a model may have at most {} statements", limits::statements));
  statements_.push_back(std::move(statement));
}

void Model::redeclare(Statement statement) {
  const Scope scope = scope_of(statement.declares);
  if (scope == Scope::none) throw Error(statement.where, "'extend' only adds columns, and takes no 'replace'");
  const auto old = find(statement.name, scope);
  if (old == statements_.end()) {
    throw Error(statement.where, fmt::format("there is no '{}' to replace{}", statement.name,
                                             suggestion(statement.name, names_in({scope}))));
  }
  *old = std::move(statement);
}

void Model::remove(const std::string& name, const Location& where, const std::vector<Scope>& scopes) {
  for (const Scope scope : scopes) {
    if (const auto found = find(name, scope); found != statements_.end()) {
      statements_.erase(found);
      return;
    }
  }
  if (const auto value = find(name, Scope::values); value != statements_.end()) {
    throw Error(where, fmt::format("'{}' is {}; only rules, objective terms and outputs can be dropped", name,
                                   noun(value->declares)));
  }
  throw Error(where, fmt::format("there is no '{}' to drop{}", name, suggestion(name, names_in(scopes))));
}

void Model::read(Source source, std::vector<std::string> reading) {
  using Action = syntax::Edit::Action;
  if (source.text.size() > limits::model_bytes)
    throw Error(fmt::format("{}: a model file may have at most {} bytes", source.name, limits::model_bytes));
  reading.push_back(source.name);
  files_read_.insert(source.name);
  for (auto& [action, statement] : syntax::parse(std::make_shared<const Source>(std::move(source)))) {
    switch (action) {
      case Action::declare: declare(std::move(statement)); break;
      case Action::replace: redeclare(std::move(statement)); break;
      case Action::drop: remove(statement.name, statement.where, {Scope::rules_and_terms, Scope::outputs}); break;
      case Action::drop_output: remove(statement.name, statement.where, {Scope::outputs}); break;
      case Action::include: include(statement, reading); break;
    }
  }
}

void Model::include(const Statement& statement, const std::vector<std::string>& reading) {
  std::optional<Source> source = resolver_ ? resolver_(statement.name, *statement.where.source) : std::nullopt;
  if (!source) throw Error(statement.where, fmt::format("cannot find the model '{}'", statement.name));
  if (const auto first = std::find(reading.begin(), reading.end(), source->name); first != reading.end()) {
    throw Error(statement.where, fmt::format("a model cannot include itself: {} -> {}",
                                             fmt::join(first, reading.end(), " -> "), source->name));
  }
  if (reading.size() >= limits::include_depth)
    throw Error(statement.where, fmt::format("includes are nested too deeply; the limit is {}", limits::include_depth));
  source->included_at = std::make_shared<const Location>(statement.where);
  if (!files_read_.contains(source->name)) read(std::move(*source), reading);
}

Model::Statements::iterator Model::find(const std::string& name, Scope scope) {
  return std::find_if(statements_.begin(), statements_.end(), [&](const Statement& statement) {
    return statement.name == name && scope_of(statement.declares) == scope;
  });
}

std::vector<std::string> Model::names_in(const std::vector<Scope>& scopes) const {
  std::vector<std::string> names;
  for (const auto& statement : statements_) {
    if (std::count(scopes.begin(), scopes.end(), scope_of(statement.declares)) > 0) names.push_back(statement.name);
  }
  return names;
}

Model parse_model(Source source, const Resolver& resolver) {
  Model model(resolver);
  model.add(std::move(source));
  return model;
}

}  // namespace seqcp
