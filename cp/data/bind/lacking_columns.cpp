#include "cp/data/bind/lacking_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "cp/data/bind/cell_reader.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::binding {
namespace {

const char* blank_in_words(const Type& type) {
  switch (type.kind) {
    case Kind::boolean: return "false";
    case Kind::text:
    case Kind::set: return "empty";
    case Kind::row: return "none";
    default: return "0";
  }
}

class LackingColumns {
 public:
  LackingColumns(const Instance& instance, const std::vector<MergedTable>& tables, std::vector<std::string>& warnings)
      : instance_(instance), program_(*instance.program), tables_(tables), warnings_(warnings) {}

  /// `parts` are terms or generators of what `kind` and `name` describe.
  template <class... Parts>
  void review(const char* kind, const std::string& name, const Parts&... parts) {
    const TermVisitor visit = [&](const Term& term) {
      if (term.op != Op::column || (term.where.source && term.where.source->built_in)) return;
      if (seen_.emplace(term.ref, term.ref2).second && is_blank_for_lack(term.ref, term.ref2)) warn(kind, name, term);
    };
    (walk(parts, visit), ...);
  }

 private:
  bool is_given(int table, int column) const {
    return !program_.tables[table].derived_from.empty() ||
           std::ranges::any_of(tables_[table].columns[column], [](const auto& entry) { return entry.cell != nullptr; });
  }

  /// A default that reads given data or a parameter is deliberate, and needs no warning.
  bool is_blank_for_lack(int table, int column) const {
    const ColumnDeclaration& declaration = program_.tables[table].columns[column];
    const std::vector<double>& values = instance_.tables[table].columns[column].values;
    if (values.empty() || !declaration.fallback || is_given(table, column)) return false;
    const auto is_chosen = [&](const Term& term) {
      if (term.op == Op::column) return is_given(term.ref, term.ref2);
      return term.op == Op::parameter || term.op == Op::matrix || term.op == Op::id;
    };
    return std::ranges::count(values, blank_value(declaration.type)) == std::ssize(values) &&
           find_term(*declaration.fallback, is_chosen) == nullptr;
  }

  /// Suggests a given column whose default is the missing one, since the two are then synonyms.
  std::string other_name_hint(const Term& lacking) const {
    const std::vector<ColumnDeclaration>& columns = program_.tables[lacking.ref].columns;
    for (int column = 0; column < std::ssize(columns); ++column) {
      const std::optional<Term>& fallback = columns[column].fallback;
      if (fallback && fallback->op == Op::column && fallback->ref == lacking.ref && fallback->ref2 == lacking.ref2 &&
          is_given(lacking.ref, column))
        return fmt::format("; did you mean '{}'?", columns[column].name);
    }
    return "";
  }

  void warn(const char* kind, const std::string& name, const Term& read) {
    const TableDeclaration& table = program_.tables[read.ref];
    const ColumnDeclaration& column = table.columns[read.ref2];
    warnings_.push_back(
        placed(read.where,
               fmt::format("{} '{}' reads the column '{}' of '{}', which the data lacks, so it is always {}{}", kind,
                           name, column.name, table.name, blank_in_words(column.type), other_name_hint(read))));
  }

  const Instance& instance_;
  const Program& program_;
  const std::vector<MergedTable>& tables_;
  std::vector<std::string>& warnings_;
  std::set<std::pair<int, int>> seen_;
};

}  // namespace

void warn_of_lacking_columns(const Instance& instance, const std::vector<MergedTable>& tables,
                             std::vector<std::string>& warnings) {
  const Program& program = instance.program->unexpanded ? *instance.program->unexpanded : *instance.program;
  LackingColumns columns(instance, tables, warnings);
  for (const RuleDeclaration& rule : program.rules) columns.review("rule", rule.name, rule.indices, rule.condition);
  for (const LoadDeclaration& load : program.loads) {
    columns.review("rule", load.name, load.pickups, load.amounts);
    if (load.drops) columns.review("rule", load.name, *load.drops);
    for (const Term& list : load.breaks) columns.review("rule", load.name, list);
    for (const LoadDeclaration::Haul& haul : load.hauls) columns.review("rule", load.name, haul.amounts);
  }
  for (const ObjectiveDeclaration& term : program.objectives) columns.review("term", term.name, term.value);
  for (const QuantityDeclaration& quantity : program.quantities)
    columns.review("quantity", quantity.name, quantity.indices, quantity.start, quantity.step);
}

}  // namespace seqcp::binding
