#include "cp/language/check/covered_visits.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "cp/language/check/types.hpp"
#include "cp/model/operators.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {
namespace {

/// Lists whose items pair up by position.
struct ParallelLists {
  std::vector<Term*> lists;
  bool first_has_visits = false;  // the items of the first list are themselves visits
};

bool is_slot(const Term& term, int slot) { return term.op == Op::bound && term.ref == slot; }

/// A term that reads only data, located at `origin`.
Term data_term(const Term& origin, Op op, const Type& type, int ref, std::vector<Term> args = {}) {
  Term term;
  term.op = op;
  term.type = type;
  term.ref = ref;
  term.args = std::move(args);
  term.where = origin.where;
  return term;
}

Term data_constant(const Term& origin, double value, const Type& type) {
  Term term = data_term(origin, Op::constant, type, -1);
  term.value = value;
  return term;
}

/// `if a == b then if_equal else otherwise`
Term choose_by_equality(Term a, Term b, Term if_equal, const Term& otherwise) {
  Term equal = data_term(otherwise, Op::equal, boolean_type, -1, {std::move(a), std::move(b)});
  return data_term(otherwise, Op::choose, otherwise.type, -1, {std::move(equal), std::move(if_equal), otherwise});
}

/// Calls `action` on each branch of a nest of `if`s, or on the term itself if it is no `if`.
template <class Action>
void for_each_outcome(Term& term, const Action& action) {
  if (term.op != Op::choose) return action(term);
  for_each_outcome(term.args[1], action);
  for_each_outcome(term.args[2], action);
}

class VisitCover {
 public:
  explicit VisitCover(Program& program) : program_(program) {}

  void cover(LoadDeclaration& load) {
    if (load.drops) {
      name_sole_visits(load.pickups);
      name_sole_visits(*load.drops);
    } else {
      name_own_visits(load.pickups);
      repeat_for_visits({{&load.pickups, &load.amounts}, true});
    }
    if (!load.breaks.empty()) {
      name_sole_visits(load.breaks[0]);
      name_sole_visits(load.breaks[1]);
    }
    for (LoadDeclaration::Haul& haul : load.hauls) repeat_for_visits({{&haul.visits, &haul.amounts}, true});
  }

  void cover(Term& term) {
    std::vector<Term*> lists;
    for (Term& argument : term.args) {
      if (argument.op == Op::list) lists.push_back(&argument);
    }
    if (lists.empty()) {
      for (Term& argument : term.args) cover(argument);
    } else if (term.op == Op::nested) {
      for (Term* list : lists) name_sole_visits(*list);
    } else if (term.op == Op::reservoir) {
      for (std::size_t i = 0; i < lists.size(); i += 2) repeat_for_visits({{lists[i], lists[i + 1]}});
    } else {
      repeat_for_visits({lists, term.op == Op::registered});
      if (term.op == Op::registered) leave_out_blank_depots(*lists[1], program_.families[term.ref]);
    }
  }

  /// `max(time)` names no index, so it means all of the variable's values.
  void cover_whole_variables(Term& term) {
    for_each_child(term, [&](Term& child) { cover_whole_variables(child); });
    if (is_aggregate(term.op) && term.generators.size() == 1 && term.generators[0].name.empty() &&
        term.args[0].op == Op::variable)
      repeat_for_visits({{&term}});
  }

 private:
  bool has_declared_visits(const Type& type) const {
    return type.kind == Kind::row && std::ranges::count(program_.visits, type.table, &VisitsDeclaration::table) > 0;
  }

  Generator visits_of(Term row) {
    const Type type = row.type;
    return {Generator::Over::of_row, type.table, program_.slot_count++, -1, "", "", type, {std::move(row)}, {}};
  }

  /// Where one of the lists reads an index as a visit, as in `time[s]`, repeats the item of every list for each
  /// declared visit of that row. Other reads of the index still see the row, so `where s != home` keeps its meaning.
  void repeat_for_visits(const ParallelLists& group) {
    for (std::size_t index = group.lists.front()->generators.size(); index-- > 0;) {
      if (!needs_repeating(group, index)) continue;
      for (Term* list : group.lists) {
        Generator& rows = list->generators[index];
        Generator visits = visits_of(data_term(*list, Op::bound, rows.type, rows.slot));
        for (Term* read : reads_as_visit(group, *list, rows.slot)) read->ref = visits.slot;
        for (Term& filter : std::exchange(rows.filters, {}))
          (reads(filter, visits) ? visits : rows).filters.push_back(std::move(filter));
        list->generators.insert(list->generators.begin() + static_cast<std::ptrdiff_t>(index) + 1, std::move(visits));
      }
    }
  }

  bool needs_repeating(const ParallelLists& group, std::size_t index) const {
    const Type type = group.lists.front()->generators[index].type;
    if (!has_declared_visits(type)) return false;
    bool needed = false;
    for (Term* list : group.lists) {
      if (index >= list->generators.size()) return false;
      const Generator& rows = list->generators[index];
      if (rows.over == Generator::Over::visits || rows.type.table != type.table) return false;
      // A list that tests `visitable(s)` or reads `again[s]` already says which visits it means.
      const auto picks_visits = [&](const Term& term) {
        return (term.op == Op::visitable || term.op == Op::visit) &&
               std::ranges::any_of(term.args, [&](const Term& argument) { return is_slot(argument, rows.slot); });
      };
      if (find_term(*list, picks_visits) != nullptr) return false;
      needed = needed || !reads_as_visit(group, *list, rows.slot).empty();
    }
    return needed;
  }

  std::vector<Term*> reads_as_visit(const ParallelLists& group, Term& list, int slot) const {
    std::vector<Term*> found;
    if (group.first_has_visits && &list == group.lists.front()) add_if_slot(list.args.front(), slot, found);
    add_reads_as_visit(list, slot, found);
    return found;
  }

  void add_reads_as_visit(Term& term, int slot, std::vector<Term*>& found) const {
    const auto is_neighbour = [](const Term& side) { return side.op == Op::next || side.op == Op::previous; };
    const bool compares = term.op == Op::equal || term.op == Op::not_equal;
    if (term.op == Op::quantity) {
      add_if_slot(term.args.back(), slot, found);
    } else if (takes_visits(program_, term) || term.op == Op::served || term.op == Op::together ||
               term.op == Op::declared || (compares && std::ranges::any_of(term.args, is_neighbour))) {
      for (Term& argument : term.args) add_if_slot(argument, slot, found);
    }
    for_each_child(term, [&](Term& child) { add_reads_as_visit(child, slot, found); });
  }

  static void add_if_slot(Term& visit, int slot, std::vector<Term*>& found) {
    for_each_outcome(visit, [&](Term& outcome) {
      if (is_slot(outcome, slot)) found.push_back(&outcome);
    });
  }

  /// Makes a depot's blank value absent, so that the constraint ignores a reload there, as it does the route's ends.
  void leave_out_blank_depots(Term& values, const FamilyDeclaration& family) const {
    if (values.generators.back().over != Generator::Over::of_row) return;
    Term& value = values.args.front();
    const Term& row = values.generators.back().args.front();
    const auto test = [&](Op op, Term a, Term b) {
      return data_term(value, op, boolean_type, -1, {std::move(a), std::move(b)});
    };
    Term is_depot = test(Op::logical_or, test(Op::equal, family.from, row), test(Op::equal, family.to, row));
    if (family.index_table >= 0) {
      is_depot = data_term(value, Op::any, boolean_type, -1, {is_depot});
      Generator& routes = is_depot.generators.emplace_back();
      routes.ref = family.index_table;
      routes.slot = family.index_slot;
      routes.type = row_type(family.index_table);
    }
    Term is_blank = test(Op::equal, value, data_constant(value, value.type.kind == Kind::row ? no_row : 0, value.type));
    value = data_term(value, Op::choose, value.type, -1,
                      {test(Op::logical_and, std::move(is_blank), std::move(is_depot)),
                       data_constant(value, absent, value.type), value});
  }

  /// After `visits loading[r in requests] of r.origin`, the item `r.origin` means `loading[r]`, also where several
  /// requests share an origin.
  void name_own_visits(Term& list) const {
    for (Term& item : list.args) {
      for_each_outcome(item, [&](Term& row) {
        const int declaration = row.op == Op::column ? sole_declaration_of(row) : -1;
        if (declaration < 0) return;
        const Term visit = data_term(row, Op::visit, row.type, declaration, row.args);
        Term choice = choose_by_equality(visit, data_constant(row, no_row, none_type), row, visit);
        row = std::move(choice);
      });
    }
  }

  /// The declaration that makes a visit of this column for each row; -1 unless there is exactly one.
  int sole_declaration_of(const Term& column) const {
    const auto makes_visits = [&](const VisitsDeclaration& visits) {
      return visits.indices.size() == 1 && visits.indices[0].over == Generator::Over::table &&
             visits.row.op == Op::column && visits.row.ref == column.ref && visits.row.ref2 == column.ref2 &&
             is_slot(visits.row.args[0], visits.indices[0].slot);
    };
    if (std::ranges::count_if(program_.visits, makes_visits) != 1) return -1;
    return static_cast<int>(std::ranges::find_if(program_.visits, makes_visits) - program_.visits.begin());
  }

  /// Replaces each row by its only declared visit. A row with several stays, and is refused when the data is read.
  void name_sole_visits(Term& list) {
    if (!has_declared_visits(list.type)) return;
    if (list.generators.size() == 1 && list.generators[0].over == Generator::Over::visits &&
        is_slot(list.args.front(), list.generators[0].slot))
      return;
    name_own_visits(list);
    for (Term& item : list.args) {
      if (item.op == Op::visit || !has_declared_visits(item.type)) continue;
      const Term one = data_constant(item, 1, integer_type);
      Term count = data_term(item, Op::sum, integer_type, -1, {one});
      count.generators.push_back(visits_of(item));
      Term first = data_term(item, Op::minimum, item.type, -1);
      first.generators.push_back(visits_of(item));
      first.args.push_back(data_term(item, Op::bound, item.type, first.generators[0].slot));
      item = choose_by_equality(std::move(count), one, std::move(first), item);
    }
  }

  Program& program_;
};

}  // namespace

void cover_declared_visits(Program& program) {
  VisitCover visits(program);
  for (LoadDeclaration& load : program.loads) visits.cover(load);
  for (RuleDeclaration& rule : program.rules) {
    visits.cover(rule.condition);
    visits.cover_whole_variables(rule.condition);
  }
  for (ObjectiveDeclaration& objective : program.objectives) visits.cover_whole_variables(objective.value);
  for (OutputDeclaration& output : program.outputs) visits.cover_whole_variables(output.value);
  for (QuantityDeclaration& quantity : program.quantities) {
    visits.cover_whole_variables(quantity.start);
    visits.cover_whole_variables(quantity.step);
  }
}

}  // namespace seqcp::checking
