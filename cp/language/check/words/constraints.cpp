#include <algorithm>

#include "cp/language/check/expressions/expressions.hpp"
#include "cp/language/check/words/words.hpp"
#include "cp/model/stop_constraint.hpp"

namespace seqcp::checking {
namespace {

/// Whether the list has one item for each row of a table.
bool covers_table(const Term& list) {
  return list.generators.size() == 1 && list.generators[0].over == Generator::Over::table &&
         list.generators[0].filters.empty();
}

/// Catches only the mismatches that show without the data.
void require_same_length(const Program& program, const Term& first, const Term& other) {
  if (first.generators.empty() && other.generators.empty() && first.args.size() != other.args.size())
    throw Error(other.where, fmt::format("the lists differ in length: {} here, and {} in the first", other.args.size(),
                                         first.args.size()));
  if (!covers_table(first) || !covers_table(other) || first.generators[0].ref == other.generators[0].ref) return;
  const auto table = [&](const Term& items) { return program.tables[items.generators[0].ref].name; };
  throw Error(other.where,
              fmt::format("this list runs over {}, but the first runs over {}", table(other), table(first)));
}

/// For a list with one item for each visit, the list of those visits.
Term visits_of_items(Context& ctx, const Written& amounts, const Type& visit) {
  Term items = list(ctx, amounts, "the amounts");
  if (items.generators.size() != 1 || !fits(items.generators[0].type, visit))
    throw Error(items.where,
                fmt::format("each amount must belong to {}; otherwise put a list of pickups before the amounts",
                            ctx.terms.describe(visit)));
  Term own = ctx.terms.bound_by(items.generators[0]);
  return ctx.terms.over(Op::list, visit, std::move(items.generators), std::move(own));
}

/// A number is repeated for each item of `shape`, if there is one.
Term list_or_number(Context& ctx, const Written& written, const std::string& role, const Term* shape) {
  if (shape == nullptr || try_list(ctx, written)) return list(ctx, written, role);
  const Term number = typed(ctx, written, real_type, role);
  if (!shape->generators.empty()) return ctx.terms.over(Op::list, number.type, shape->generators, number);
  return ctx.terms.make_from(Op::list, number.type, -1, std::vector<Term>(shape->args.size(), number));
}

/// A list for `capacity`, which must be data and the same for every route.
Term load_list(Context& ctx, const Written& written, const Type& wanted, const std::string& role,
               const Term* shape = nullptr) {
  const int first_inner_slot = ctx.program.slot_count;
  Term items = ctx.terms.expect(list_or_number(ctx, written, role, shape), wanted, "each of " + role);
  require_definition(items, role);
  const auto outer_name = [&](const Term& term) { return term.op == Op::bound && term.ref < first_inner_slot; };
  const bool repeats = shape != nullptr && !try_list(ctx, written);
  refuse_part(repeats ? items.args[0] : items, outer_name,
              role + " are the same for every route, so they cannot read an index of the rule");
  return items;
}

void lower_cargo(Context& ctx, const std::vector<Written>& lists, const Type& visit, LoadDeclaration& carried) {
  if (lists.empty()) {
    carried.pickups = carried.amounts = ctx.terms.make(Op::list, real_type, -1);
    return;
  }
  if (lists.size() > 3 && lists.size() != 6)
    ctx.terms.fail("after its amounts, 'capacity' takes three more lists or none: set-downs, fetches and amounts");
  if (lists.size() == 1) {
    carried.amounts = load_list(ctx, lists[0], real_type, "the amounts");
    carried.pickups = visits_of_items(ctx, lists[0], visit);
    return;
  }
  carried.pickups = load_list(ctx, lists[0], visit, "the pickups");
  carried.amounts =
      load_list(ctx, lists[std::min<std::size_t>(lists.size() - 1, 2)], real_type, "the amounts", &carried.pickups);
  require_same_length(ctx.program, carried.pickups, carried.amounts);
  if (lists.size() >= 3) {
    carried.drops = load_list(ctx, lists[1], visit, "the drops");
    require_same_length(ctx.program, carried.pickups, *carried.drops);
  }
  if (lists.size() == 6) {
    carried.breaks.push_back(load_list(ctx, lists[3], visit, "the set-downs"));
    carried.breaks.push_back(load_list(ctx, lists[4], visit, "the fetches"));
    carried.breaks.push_back(load_list(ctx, lists[5], real_type, "the amounts"));
    for (const Term& other : carried.breaks) require_same_length(ctx.program, carried.breaks.front(), other);
  }
}

Term partition_or_disjoint(Context& ctx, const Written& call, Op op) {
  const int family = family_named(ctx, call.arg(0));
  // `disjoint` always holds, as the routes of a family never share a visit.
  return op == Op::constant ? ctx.terms.constant(1, boolean_type) : ctx.terms.make(op, boolean_type, family);
}

Term capacity(Context& ctx, const Written& call, Op op) {
  Term vehicle = route(ctx, call.arg(0), call->name);
  require_data(vehicle.args[0], "the route in 'capacity'");
  const Type visit = ctx.terms.visit_type(vehicle.ref);
  const std::size_t last = call.arity() - 1;

  LoadDeclaration carried;
  carried.family = vehicle.ref;
  std::vector<Written> lists;
  for (std::size_t i = 1; i < last; ++i) {
    const Written part = ctx.symbols.expand(call.arg(i));
    if (part->form != Form::call || (part->name != "delivered" && part->name != "collected")) {
      lists.push_back(call.arg(i));
      continue;
    }
    if (part.arity() != 1) ctx.terms.fail("write {}", words().at(part->name).usage);
    Term amounts = load_list(ctx, part.arg(0), real_type, "the amounts");
    carried.hauls.push_back({part->name == "delivered", visits_of_items(ctx, part.arg(0), visit), std::move(amounts)});
  }
  lower_cargo(ctx, lists, visit, carried);
  Term limit = typed(ctx, call.arg(last), real_type, "the limit");
  require_data(limit, "the limit");
  ctx.program.loads.push_back(std::move(carried));
  return ctx.terms.make(op, boolean_type, static_cast<int>(ctx.program.loads.size()) - 1, std::move(vehicle),
                        std::move(limit));
}

Term nested(Context& ctx, const Written& call, Op op) {
  if (call.arity() % 2 == 0)
    ctx.terms.fail("'nested' takes a sequence variable, then lists in pairs: first visits and last visits");
  const int family = family_named(ctx, call.arg(0));
  std::vector<Term> args;
  for (std::size_t i = 1; i < call.arity(); ++i) {
    const std::string role = i % 2 == 1 ? "the first visits" : "the last visits";
    args.push_back(ctx.terms.expect(list(ctx, call.arg(i), role), ctx.terms.visit_type(family), "each of " + role));
    require_data(args.back(), role);
    if (i % 2 == 0) require_same_length(ctx.program, args[i - 2], args.back());
  }
  return ctx.terms.make_from(op, boolean_type, family, std::move(args));
}

Term distinct(Context& ctx, const Written& call, Op op) {
  const Written items =
      call.arity() == 1 ? call.arg(0) : Written{syntax::make(Form::list, "", call->args), call.environment};
  Term values = list(ctx, items, "the argument of 'distinct'");
  if (values.type.kind == Kind::set || values.type.kind == Kind::route)
    ctx.terms.fail("'distinct' compares numbers, texts or rows, but each item is " + ctx.terms.describe(values.type));
  return ctx.terms.make(op, boolean_type, -1, std::move(values));
}

Term cumulative_or_nooverlap(Context& ctx, const Written& call, Op op) {
  std::vector<std::string> lists{"the xs", "the widths", "the ys", "the heights"};
  if (op == Op::cumulative) lists = {"the starts", "the durations", "the demands"};
  if (call.arity() == 5) lists.emplace_back("the turns");
  std::vector<Term> args;
  for (const auto& role : lists) {
    const Term* shape = args.empty() ? nullptr : args.data();
    args.push_back(
        ctx.terms.expect(list_or_number(ctx, call.arg(args.size()), role, shape), real_type, "each of " + role));
    require_same_length(ctx.program, args.front(), args.back());
  }
  if (op == Op::cumulative) args.push_back(typed(ctx, call.arg(3), real_type, "the limit"));
  return ctx.terms.make_from(op, boolean_type, -1, std::move(args));
}

Term reservoir(Context& ctx, const Written& call, Op op) {
  if (call.arity() % 2 == 0) ctx.terms.fail("'reservoir' takes a level, then lists in pairs: times and amounts");
  std::vector<Term> args{typed(ctx, call.arg(0), real_type, "the level")};
  for (std::size_t i = 1; i < call.arity(); ++i) {
    const std::string role = i % 2 == 1 ? "the times" : "the amounts";
    args.push_back(ctx.terms.expect(list(ctx, call.arg(i), role), real_type, "each of " + role));
    if (i % 2 == 0) require_same_length(ctx.program, args[i - 1], args[i]);
  }
  return ctx.terms.make_from(op, boolean_type, -1, std::move(args));
}

Term registered(Context& ctx, const Written& call, Op op) {
  const int family = family_named(ctx, call.arg(0));
  const Type visit = ctx.terms.visit_type(family);
  Term values = list(ctx, call.arg(1), "the values");
  require_data(values, "the values");
  if (values.generators.size() != 1 || !fits(values.generators[0].type, visit))
    throw Error(values.where, fmt::format("each value must belong to {}", ctx.terms.describe(visit)));
  Term term = ctx.terms.make(op, boolean_type, family, visits_of_items(ctx, call.arg(1), visit), std::move(values));
  const auto all = stop_constraints();
  term.ref2 = static_cast<int>(std::ranges::find(all, call->name, &StopConstraint::name) - all.begin());
  return term;
}

}  // namespace

Words constraint_words() {
  Words table{
      {"partition", {partition_or_disjoint, Op::partition, 1, 1, "partition(route)"}},
      {"disjoint", {partition_or_disjoint, Op::constant, 1, 1, "disjoint(route)"}},
      {"capacity",
       {capacity, Op::capacity, 3, Word::many,
        "capacity(route[v], amounts, limit) or capacity(route[v], pickups, drops, amounts, limit)"}},
      {"nested", {nested, Op::nested, 3, Word::many, "nested(route, firsts, lasts, ...)"}},
      {"distinct", {distinct, Op::distinct, 1, Word::many, "distinct(list)"}},
      {"cumulative", {cumulative_or_nooverlap, Op::cumulative, 4, 4, "cumulative(starts, durations, demands, limit)"}},
      {"reservoir", {reservoir, Op::reservoir, 3, Word::many, "reservoir(level, times, amounts, ...)"}},
      {"nooverlap",
       {cumulative_or_nooverlap, Op::nooverlap, 4, 5,
        "nooverlap(xs, widths, ys, heights) or nooverlap(xs, widths, ys, heights, turns)"}},
  };
  for (const StopConstraint* constraint : stop_constraints())
    table.emplace(constraint->name, Word{registered, Op::registered, 2, 2, constraint->usage});
  return table;
}

}  // namespace seqcp::checking
