#include "cp/data/bind/binder.hpp"

#include <fmt/format.h>

#include "cp/data/bind/expansion.hpp"
#include "cp/data/bind/lacking_columns.hpp"
#include "cp/evaluator/route_mates.hpp"
#include "cp/model/limits.hpp"
#include "cp/model/suggest.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::binding {
namespace {

bool has(const std::vector<std::string>& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

/// An instance with a place for each declaration, and with the program's texts.
Instance outline(std::shared_ptr<const Program> shared) {
  Instance instance;
  instance.program = std::move(shared);
  const Program& program = *instance.program;
  instance.parameters.resize(program.parameters.size());
  for (const TableDeclaration& table : program.tables)
    instance.tables.emplace_back().columns.resize(table.columns.size());
  instance.matrices.resize(program.matrices.size());
  instance.coordinates.resize(program.matrices.size());
  instance.visits.resize(program.visits.size());
  instance.families.resize(program.families.size());
  instance.variables.resize(program.variables.size());
  instance.loads.resize(program.loads.size());
  instance.sets = std::make_shared<SetPool>();

  intern(instance, "");  // first, so that a blank text is 0
  const TermVisitor add_text = [&](const Term& term) {
    if (term.op == Op::text) intern(instance, term.name);
  };
  walk_all_but_matrices(program, add_text);
  for (const MatrixDeclaration& matrix : program.matrices) {
    for (const Term& argument : matrix.args) walk(argument, add_text);
  }
  return instance;
}

}  // namespace

Binder::Binder(std::shared_ptr<const Program> program, const Data& data, std::vector<std::string>& warnings)
    : program_(*program),
      data_(data),
      warnings_(warnings),
      instance_(outline(std::move(program))),
      interpreter_(instance_),
      merged_(program_.tables.size()),
      derivations_(program_.tables.size()) {}

Instance Binder::run() && {
  warnings_.insert(warnings_.end(), data_.warnings.begin(), data_.warnings.end());
  check_names();
  try {
    bind_data();
  } catch (const Error&) {
    // Bad cells were given placeholder values, which may have caused this error. So report them first.
    faults_.raise();
    throw;
  }
  faults_.raise();
  for (int i = 0; i < std::ssize(program_.loads); ++i) bind_load(i);
  faults_.raise();
  bind_priorities();
  bind_quantities();
  check_expansions();
  warn_of_unread_matrices();
  offer_unread_matrices();

  // A misspelt id is better found now than in the middle of a search.
  walk_all_but_matrices(program_, [&](const Term& term) {
    if (term.op == Op::lookup && term.args[0].op == Op::text) interpreter_.value(term);
  });
  warn_of_lacking_columns(instance_, merged_, warnings_);
  return std::move(instance_);
}

void Binder::bind_data() {
  for (const MatrixDeclaration& matrix : program_.matrices) {
    const auto is_own = [&](const DataMatrix& given) { return declared_name(given.name) == matrix.name; };
    instance_.given_matrices.push_back(std::ranges::any_of(data_.matrices, is_own) || !files_of(matrix.name).empty());
  }
  find_spare_columns();
  for (int table = 0; table < std::ssize(program_.tables); ++table) {
    if (program_.tables[table].derived_from.empty()) need_rows(table);
  }
  survey_cells();
  for (const RequirementDeclaration& requirement : program_.requirements) {
    if (!unfit_) check_requirement(requirement);
  }
  for (int i = 0; i < std::ssize(program_.parameters); ++i) need({Part::Of::parameter, i});
  for (int table = 0; table < std::ssize(program_.tables); ++table) {
    need_rows(table);
    for (int i = 0; i < std::ssize(program_.tables[table].columns); ++i) need({Part::Of::column, table, i});
  }
  if (unfit_) return;
  bind_matrices();
  for (int i = 0; i < std::ssize(program_.visits); ++i) need({Part::Of::visits, i});
  for (int i = 0; i < std::ssize(program_.families); ++i) bind_family(i);
  for (int i = 0; i < std::ssize(program_.variables); ++i) bind_variable(i);
}

void Binder::check_expansions() const {
  const Program& program = *instance_.program;
  for (const QuantityDeclaration& quantity : program.quantities) {
    double times = instance_.families[quantity.family].routes();
    if (!quantity.expanded_from.empty())
      times *= static_cast<double>(
          std::ranges::count(program.quantities, quantity.expanded_from, &QuantityDeclaration::expanded_from));
    for (const Term* term : {&quantity.start, &quantity.step})
      check_expansion(instance_, {}, *term, quantity.where, times);
  }
  for (const RuleDeclaration& rule : program.rules) {
    // Such a rule is compiled and checked along the routes, not pair by pair.
    if (!evaluator::binds_only_route_mates(rule)) check_expansion(instance_, rule.indices, rule.condition, rule.where);
  }
  for (const ObjectiveDeclaration& term : program.objectives) check_expansion(instance_, {}, term.value, term.where);
  for (const OutputDeclaration& output : program.outputs) {
    if (check_expansion(instance_, output.indices, output.value, output.where) > limits::rows)
      throw Error(output.where, fmt::format("'{}' has more than {} values", output.name, limits::rows));
  }
}

std::string Binder::declared_name(const std::string& name) const {
  std::vector<std::string> known = names_of(program_.tables);
  for (const MatrixDeclaration& matrix : program_.matrices) known.push_back(matrix.name);
  const int found = find_name(name, known);
  return found < 0 ? "" : known[found];
}

std::vector<const DataTable*> Binder::files_of(const std::string& name) const {
  std::vector<const DataTable*> files;
  for (const DataTable& file : data_.tables) {
    if (name_key(file.name) == name_key(name) && declared_name(file.name) == name) files.push_back(&file);
  }
  return files;
}

void Binder::check_names() const {
  const std::vector<std::string> parameters = names_of(program_.parameters);
  for (const auto& [name, value] : data_.params) {
    if (has(parameters, name)) continue;
    throw Error(fmt::format("the model has no parameter '{}'{}", name, suggestion(name, parameters)));
  }

  const std::vector<std::string> matrices = names_of(program_.matrices);
  std::vector<std::string> known = names_of(program_.tables);
  known.insert(known.end(), matrices.begin(), matrices.end());
  std::vector<std::string> unknown;
  for (const DataTable& table : data_.tables) {
    if (!declared_name(table.name).empty()) continue;
    unknown.push_back(table.name);
    if (table.benchmark) continue;
    warnings_.push_back(placed(table.where, fmt::format("the model has no table '{}', so it is ignored{}", table.name,
                                                        suggestion(table.name, known))));
  }
  for (const DataMatrix& matrix : data_.matrices) {
    if (has(matrices, declared_name(matrix.name))) continue;
    warnings_.push_back(placed(matrix.where, fmt::format("the model has no matrix '{}', so it is ignored{}",
                                                         matrix.name, suggestion(matrix.name, matrices))));
  }

  for (const TableDeclaration& table : program_.tables) {
    if (!table.derived_from.empty() || table.optional || !files_of(table.name).empty()) continue;
    const std::string others = unknown.empty() ? "" : fmt::format(" (it has '{}')", fmt::join(unknown, "', '"));
    throw Error(table.where, fmt::format("the data has no table '{}'{}", table.name, others));
  }
}

void Binder::need(const Part& part) {
  if (done_.contains(part)) return;
  const auto same = [&](const Part& other) { return !(part < other) && !(other < part); };
  if (auto step = std::find_if(under_way_.begin(), under_way_.end(), same); step != under_way_.end()) {
    std::string chain;
    for (; step != under_way_.end(); ++step) chain += describe(*step).first + " -> ";
    const auto [name, where] = describe(part);
    throw Error(where, fmt::format("'{}' is defined in terms of itself: {}{}", name, chain, name));
  }
  under_way_.push_back(part);
  switch (part.of) {
    case Part::Of::parameter: bind_parameter(part.index); break;
    case Part::Of::rows: bind_rows(part.index); break;
    case Part::Of::column: bind_column(part.index, part.column); break;
    case Part::Of::matrix: bind_matrix(part.index); break;
    case Part::Of::visits: bind_visits(part.index); break;
  }
  under_way_.pop_back();
  done_.insert(part);
}

void Binder::need(const Term& term, double times) {
  need_parts(term);
  check_expansion(instance_, {}, term, term.where, times);
}

double Binder::need(std::span<const Generator> generators, const Location& where) {
  need_parts(generators);
  return check_expansion(instance_, generators, Term{}, where);
}

void Binder::need_parts(const Term& term) {
  if (term.op == Op::initial || term.decided) {
    throw Error(term.where,
                "this is computed from the data alone, so it can read neither the plan nor the initial plan");
  }
  need_parts(term.generators);
  for (const Term& argument : term.args) need_parts(argument);
  switch (term.op) {
    case Op::parameter: need({Part::Of::parameter, term.ref}); break;
    case Op::column: need({Part::Of::column, term.ref, term.ref2}); break;
    case Op::matrix: need({Part::Of::matrix, term.ref}); break;
    case Op::lookup:
    case Op::row_of: need_rows(term.ref); break;
    case Op::visit:
    case Op::declared: need({Part::Of::visits, term.ref}); break;
    default: break;
  }
}

void Binder::need_parts(std::span<const Generator> generators) {
  for (const Generator& generator : generators) {
    if (generator.over == Generator::Over::table) need_rows(generator.ref);
    if (generator.over == Generator::Over::visits) need({Part::Of::visits, generator.ref});
    for (const Term& argument : generator.args) need_parts(argument);
    for (const Term& filter : generator.filters) need_parts(filter);
  }
}

void Binder::need_rows(int table) {
  if (table >= 0) need({Part::Of::rows, table});
}

std::pair<std::string, Location> Binder::describe(const Part& part) const {
  const auto named = [](const auto& declaration) { return std::pair(declaration.name, declaration.where); };
  switch (part.of) {
    case Part::Of::parameter: return named(program_.parameters[part.index]);
    case Part::Of::rows: return named(program_.tables[part.index]);
    case Part::Of::matrix: return named(program_.matrices[part.index]);
    case Part::Of::visits: return named(program_.visits[part.index]);
    case Part::Of::column: break;
  }
  const TableDeclaration& table = program_.tables[part.index];
  return {table.name + "." + table.columns[part.column].name, table.columns[part.column].where};
}

void Binder::bind_parameter(int parameter) {
  const ParameterDeclaration& declaration = program_.parameters[parameter];
  double& value = instance_.parameters[parameter];
  if (const auto given = data_.params.find(declaration.name); given != data_.params.end()) {
    need_rows(declaration.type.table);
    try {
      value = CellReader{instance_, times_, {}, vocabulary_.parameter_phrases(parameter)}.read(given->second,
                                                                                               declaration.type);
    } catch (const BadCell& bad) {
      throw Error(fmt::format("parameter '{}': {}", declaration.name, bad.what()));
    }
    return;
  }
  need(declaration.value);
  value = interpreter_.value(declaration.value);
  if (is_absent(value)) {
    throw Error(declaration.where, fmt::format("parameter '{}' has no value on this data", declaration.name));
  }
}

void Binder::bind_priorities() {
  for (const ObjectiveDeclaration& objective : program_.objectives) {
    need(objective.priority);
    const double priority = interpreter_.value(objective.priority);
    if (priority != std::round(priority) || std::abs(priority) > std::numeric_limits<int>::max()) {
      throw Error(objective.where,
                  fmt::format("the priority of '{}' must be a small integer, not {}", objective.name, priority));
    }
    instance_.priorities.push_back(static_cast<int>(priority));
  }
}

}  // namespace seqcp::binding
