#include <fmt/format.h>

#include <algorithm>

#include "cp/language/check/checker.hpp"
#include "cp/model/stop_constraint.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {
namespace {

/// The table of which a list has one item a row, or -1.
int table_listed(const Term& list) {
  if (list.generators.size() != 1) return -1;
  const Generator& generator = list.generators[0];
  return generator.over == Generator::Over::table && generator.filters.empty() ? generator.ref : -1;
}

}  // namespace

Term Checker::about_family(const Written& call, Op op) {
  const int family = family_named(call.arg(0));
  // `disjoint`: the routes of a family never share a visit.
  return op == Op::constant ? constant(1, boolean_type) : make(op, boolean_type, family);
}

Term Checker::capacity(const Written& call, Op op) {
  Term vehicle = route(call.arg(0), call->name);
  require_data(vehicle.args[0], "which route a capacity limits");
  const Type visit = row_type(program_.families[vehicle.ref].table);
  const std::size_t last = call.arity() - 1;

  LoadDeclaration carried;
  carried.name = rule_name_;
  carried.family = vehicle.ref;
  std::vector<Written> lists;
  for (std::size_t i = 1; i < last; ++i) {
    const Written part = expand(call.arg(i));
    if (part->form != Form::call || (part->name != "delivered" && part->name != "collected")) {
      lists.push_back(call.arg(i));
      continue;
    }
    if (part.arity() != 1) fail(fmt::format("write {}", words().at(part->name).usage));
    Term amounts = load_list(part.arg(0), real_type, "the amounts");
    carried.hauls.push_back({part->name == "delivered", visits_behind(part.arg(0), visit), std::move(amounts)});
  }
  lower_cargo(lists, visit, carried);
  Term limit = typed(call.arg(last), real_type, "the limit");
  require_data(limit, "the limit");
  program_.loads.push_back(std::move(carried));
  return make(op, boolean_type, static_cast<int>(program_.loads.size()) - 1, std::move(vehicle), std::move(limit));
}

void Checker::lower_cargo(const std::vector<Written>& lists, const Type& visit, LoadDeclaration& carried) {
  if (lists.empty()) {
    carried.pickups = carried.amounts = make(Op::list, real_type, -1);
    return;
  }
  if (lists.size() > 3 && lists.size() != 6)
    fail("after its amounts, 'capacity' takes three more lists or none: set-downs, fetches and amounts");
  if (lists.size() == 1) {
    carried.amounts = load_list(lists[0], real_type, "the amounts");
    carried.pickups = visits_behind(lists[0], visit);
    return;
  }
  carried.pickups = load_list(lists[0], visit, "the pickups");
  carried.amounts =
      load_list(lists[std::min<std::size_t>(lists.size() - 1, 2)], real_type, "the amounts", &carried.pickups);
  require_same_length(carried.pickups, carried.amounts);
  if (lists.size() >= 3) {
    carried.drops = load_list(lists[1], visit, "the drops");
    require_same_length(carried.pickups, *carried.drops);
  }
  if (lists.size() == 6) {
    carried.breaks.push_back(load_list(lists[3], visit, "the set-downs"));
    carried.breaks.push_back(load_list(lists[4], visit, "the fetches"));
    carried.breaks.push_back(load_list(lists[5], real_type, "the amounts"));
    for (const Term& other : carried.breaks) require_same_length(carried.breaks.front(), other);
  }
}

/// The list of the visits that a list of amounts runs over.
Term Checker::visits_behind(const Written& amounts, const Type& visit) {
  Term items = list(amounts, "the amounts");
  if (items.generators.size() != 1 || !fits(items.generators[0].type, visit)) {
    throw Error(items.where,
                fmt::format("each amount must belong to {}; otherwise list the pickups before them", describe(visit)));
  }
  Term own = bound_by(items.generators[0]);
  return over(Op::list, visit, std::move(items.generators), std::move(own));
}

/// A number is repeated for each item of `shape`, if there is one.
Term Checker::list_or_number(const Written& written, const std::string& role, const Term* shape) {
  if (shape == nullptr || try_list(written)) return list(written, role);
  const Term number = typed(written, real_type, role);
  if (!shape->generators.empty()) return over(Op::list, number.type, shape->generators, number);
  return make_from(Op::list, number.type, -1, std::vector<Term>(shape->args.size(), number));
}

Term Checker::load_list(const Written& written, const Type& wanted, const std::string& role, const Term* shape) {
  const int first_inner_slot = program_.slot_count;
  Term items = expect(list_or_number(written, role, shape), wanted, "each of " + role);
  require_definition(items, role);
  const auto outer_name = [&](const Term& term) { return term.op == Op::bound && term.ref < first_inner_slot; };
  const bool repeats = shape != nullptr && !try_list(written);
  if (const Term* index = find_term(repeats ? items.args[0] : items, outer_name)) {
    throw Error(index->where, role + " are the same for every route, so they cannot read an index of the rule");
  }
  return items;
}

Term Checker::nested(const Written& call, Op op) {
  if (call.arity() % 2 == 0)
    fail("'nested' takes a sequence variable, then lists in pairs: first visits and last visits");
  const int family = family_named(call.arg(0));
  std::vector<Term> args;
  while (args.size() + 1 < call.arity()) {
    for (const std::string role : {"the first visits", "the last visits"}) {
      args.push_back(
          expect(list(call.arg(args.size() + 1), role), row_type(program_.families[family].table), "each of " + role));
      require_data(args.back(), role);
    }
    require_same_length(args[args.size() - 2], args.back());
  }
  return make_from(op, boolean_type, family, std::move(args));
}

Term Checker::registered(const Written& call, Op op) {
  const int family = family_named(call.arg(0));
  const Type visit = row_type(program_.families[family].table);
  Term values = list(call.arg(1), "the values");
  require_data(values, "the values");
  if (values.generators.size() != 1 || !fits(values.generators[0].type, visit))
    throw Error(values.where, fmt::format("each value must belong to {}", describe(visit)));
  Term term = make(op, boolean_type, family, visits_behind(call.arg(1), visit), std::move(values));
  const auto all = stop_constraints();
  term.ref2 = static_cast<int>(std::ranges::find(all, call->name, &StopConstraint::name) - all.begin());
  return term;
}

Term Checker::distinct(const Written& call, Op op) {
  const Written items =
      call.arity() == 1 ? call.arg(0) : Written{syntax::make(Form::list, "", call->args), call.environment};
  Term values = list(items, "the argument of 'distinct'");
  if (values.type.kind == Kind::set || values.type.kind == Kind::route) {
    fail("'distinct' compares numbers, texts or rows, but each item is " + describe(values.type));
  }
  return make(op, boolean_type, -1, std::move(values));
}

Term Checker::packing(const Written& call, Op op) {
  std::vector<std::string> lists = op == Op::cumulative
                                       ? std::vector<std::string>{"the starts", "the durations", "the demands"}
                                       : std::vector<std::string>{"the xs", "the widths", "the ys", "the heights"};
  if (call.arity() == 5) lists.emplace_back("the turns");
  std::vector<Term> args;
  for (const auto& role : lists) {
    const Term* shape = args.empty() ? nullptr : args.data();
    args.push_back(expect(list_or_number(call.arg(args.size()), role, shape), real_type, "each of " + role));
    require_same_length(args.front(), args.back());
  }
  if (op == Op::cumulative) args.push_back(typed(call.arg(3), real_type, "the limit"));
  return make_from(op, boolean_type, -1, std::move(args));
}

Term Checker::reservoir(const Written& call, Op op) {
  if (call.arity() % 2 == 0) fail("'reservoir' takes a level, then lists in pairs: times and amounts");
  std::vector<Term> args;
  args.push_back(typed(call.arg(0), real_type, "the level"));
  while (args.size() < call.arity()) {
    for (const std::string role : {"the times", "the amounts"}) {
      args.push_back(expect(list(call.arg(args.size()), role), real_type, "each of " + role));
    }
    require_same_length(args[args.size() - 2], args.back());
  }
  return make_from(op, boolean_type, -1, std::move(args));
}

/// Catches what shows without the data.
void Checker::require_same_length(const Term& first, const Term& other) const {
  if (first.generators.empty() && other.generators.empty() && first.args.size() != other.args.size()) {
    throw Error(other.where, fmt::format("the lists differ in length: {} here, and {} in the first", other.args.size(),
                                         first.args.size()));
  }
  const int table = table_listed(first);
  const int other_table = table_listed(other);
  if (table >= 0 && other_table >= 0 && table != other_table) {
    throw Error(other.where, fmt::format("this list runs over {}, but the first runs over {}",
                                         program_.tables[other_table].name, program_.tables[table].name));
  }
}

}  // namespace seqcp::checking
