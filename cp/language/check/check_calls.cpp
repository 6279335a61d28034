#include <fmt/format.h>

#include <limits>

#include "cp/language/check/checker.hpp"
#include "cp/model/operators.hpp"
#include "cp/model/stop_constraint.hpp"
#include "cp/model/suggest.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {

const std::map<std::string, Checker::Word>& Checker::words() {
  constexpr std::size_t many = std::numeric_limits<std::size_t>::max();
  static const std::map<std::string, Word> own{
      {"sum", {&Checker::aggregate, Op::sum, 1, 1, "sum(number for x in ...)"}},
      {"count", {&Checker::aggregate, Op::sum, 1, 1, "count(condition for x in ...)"}},
      {"all", {&Checker::aggregate, Op::all, 1, 1, "all(condition for x in ...)"}},
      {"any", {&Checker::aggregate, Op::any, 1, 1, "any(condition for x in ...)"}},
      {"min", {&Checker::extreme, Op::minimum, 1, many, "min(a, b, ...) or min(number for x in ...)"}},
      {"max", {&Checker::extreme, Op::maximum, 1, many, "max(a, b, ...) or max(number for x in ...)"}},
      {"subset", {&Checker::subset, Op::subset, 2, 2, "subset(part, whole)"}},
      {"size", {&Checker::size, Op::size, 1, 1, "size(set), size(table) or size(route[v])"}},
      {"row", {&Checker::row_of, Op::row_of, 1, 1, "row(visit)"}},
      {"initial", {&Checker::initial, Op::initial, 1, 1, "initial(expression)"}},
      {"legs", {&Checker::misplaced, Op::constant, 0, many, "for (a, b) in legs(route[v])"}},
      {"euclidean",
       {&Checker::misplaced, Op::constant, 0, many, "matrix m[stops, stops] = euclidean(stops.x, stops.y)"}},
      {"great_circle",
       {&Checker::misplaced, Op::constant, 0, many, "matrix m[stops, stops] = great_circle(stops.lat, stops.lon)"}},
      {"delivered", {&Checker::misplaced, Op::constant, 0, many, "capacity(route[v], delivered(amounts), limit)"}},
      {"collected", {&Checker::misplaced, Op::constant, 0, many, "capacity(route[v], collected(amounts), limit)"}},
      {"given", {&Checker::given, Op::given, 1, 1, "given(matrix)"}},
      {"visitable", {&Checker::visitable, Op::visitable, 1, 1, "visitable(visit)"}},
      {"served", {&Checker::about_visit, Op::served, 1, 2, "served(visit) or served(visit, sequence)"}},
      {"vehicle", {&Checker::about_visit, Op::vehicle, 1, 2, "vehicle(visit) or vehicle(visit, sequence)"}},
      {"position", {&Checker::about_visit, Op::position, 1, 2, "position(visit) or position(visit, sequence)"}},
      {"next", {&Checker::about_visit, Op::next, 1, 2, "next(visit) or next(visit, sequence)"}},
      {"previous", {&Checker::about_visit, Op::previous, 1, 2, "previous(visit) or previous(visit, sequence)"}},
      {"together", {&Checker::about_pairs, Op::together, 2, many, "together(a, b, ...)"}},
      {"before", {&Checker::about_pairs, Op::before, 2, many, "before(a, b, ...)"}},
      {"used", {&Checker::used, Op::used, 1, 1, "used(route[v])"}},
      {"load", {&Checker::load, Op::load, 1, 2, "load(visit) or load(visit, rule)"}},
      {"length", {&Checker::length, Op::sum, 2, 2, "length(route[v], matrix)"}},
      {"transition_times",
       {&Checker::transition_times, Op::all, 4, 4, "transition_times(route[v], time, service, travel)"}},
      {"partition", {&Checker::about_family, Op::partition, 1, 1, "partition(route)"}},
      {"disjoint", {&Checker::about_family, Op::constant, 1, 1, "disjoint(route)"}},
      {"capacity",
       {&Checker::capacity, Op::capacity, 3, many,
        "capacity(route[v], amounts, limit) or capacity(route[v], pickups, drops, amounts, limit)"}},
      {"nested", {&Checker::nested, Op::nested, 3, many, "nested(route, firsts, lasts, ...)"}},
      {"distinct", {&Checker::distinct, Op::distinct, 1, many, "distinct(list)"}},
      {"cumulative", {&Checker::packing, Op::cumulative, 4, 4, "cumulative(starts, durations, demands, limit)"}},
      {"reservoir", {&Checker::reservoir, Op::reservoir, 3, many, "reservoir(level, times, amounts, ...)"}},
      {"nooverlap",
       {&Checker::packing, Op::nooverlap, 4, 5,
        "nooverlap(xs, widths, ys, heights) or nooverlap(xs, widths, ys, heights, turns)"}},
  };
  static const auto all = [] {
    auto words = own;
    for (const Operator& row : operator_table::rows) {
      const auto arity = static_cast<std::size_t>(row.arity);
      if (row.usage != nullptr) words.emplace(row.name, Word{&Checker::rounding, row.op, arity, arity, row.usage});
    }
    for (const StopConstraint* constraint : stop_constraints())
      words.emplace(constraint->name, Word{&Checker::registered, Op::registered, 2, 2, constraint->usage});
    return words;
  }();
  return all;
}

Term Checker::call(const Written& written) {
  const std::string& name = written->name;
  const auto found = words().find(name);
  if (found == words().end()) {
    if (const Global* global = find_global(name)) {
      fail(fmt::format("'{}' is {}, not a function; an index goes in square brackets", name,
                       noun(global->statement->declares)));
    }
    std::vector<std::string> known = names_of(Declares::let);
    for (const auto& word : words()) known.push_back(word.first);
    fail(fmt::format("unknown function '{}'{}", name, suggestion(name, known)));
  }
  const Word& word = found->second;
  if (written.arity() < word.fewest || written.arity() > word.most) {
    fail(fmt::format("wrong number of arguments; write {}", word.usage));
  }
  return (this->*word.lower)(written, word.op);
}

Term Checker::rounding(const Written& call, Op op) {
  const std::string role = fmt::format("{} argument of '{}'", call.arity() == 1 ? "the" : "each", call->name);
  std::vector<Term> numbers;
  for (std::size_t i = 0; i < call.arity(); ++i) numbers.push_back(typed(call.arg(i), real_type, role));
  const Operator::Result result = operator_of(op).result;
  const bool integer = result == Operator::Result::like_arguments ? std::ranges::all_of(numbers, is_whole, &Term::type)
                                                                  : result == Operator::Result::integer;
  return make_from(op, integer ? integer_type : real_type, -1, std::move(numbers));
}

Term Checker::aggregate(const Written& call, Op op) {
  std::optional<Term> items = try_list(call.arg(0));
  if (!items || items->generators.empty()) {
    if (!items) value(call.arg(0));
    fail(fmt::format("write {}", words().at(call->name).usage));
  }
  if (const Type type = items->args[0].type; type.kind == Kind::row && (op == Op::minimum || op == Op::maximum))
    return over(op, type, std::move(items->generators), std::move(items->args[0]));
  const bool logical = op == Op::all || op == Op::any;
  Term body = expect(std::move(items->args[0]), logical || call->name == "count" ? boolean_type : real_type,
                     fmt::format("each item of '{}'", call->name));
  Type type = logical ? boolean_type : arithmetic_type(body.type, body.type);
  type.clock = body.type.clock && op != Op::sum;
  return over(op, type, std::move(items->generators), std::move(body));
}

Term Checker::extreme(const Written& call, Op op) {
  if (call.arity() == 1) return aggregate(call, op);
  std::vector<Term> numbers;
  for (std::size_t i = 0; i < call.arity(); ++i) {
    numbers.push_back(typed(call.arg(i), real_type, fmt::format("each argument of '{}'", call->name)));
  }
  Term term = fold(op == Op::minimum ? Op::least : Op::greatest, std::move(numbers));
  if (term.type.kind == Kind::boolean) term.type = integer_type;
  return term;
}

Term Checker::subset(const Written& call, Op op) {
  std::vector<Term> sets;
  for (std::size_t i = 0; i < 2; ++i) {
    const Term& set = sets.emplace_back(value(call.arg(i)));
    if (set.type.kind != Kind::set) throw Error(set.where, "'subset' compares sets, but this is " + describe(set.type));
  }
  shared_type(sets, "the two sets");
  return make_from(op, boolean_type, -1, std::move(sets));
}

Term Checker::size(const Written& call, Op op) {
  Generator generator = domain(call.arg(0));
  if (generator.over == Generator::Over::set) return make_from(op, integer_type, -1, std::move(generator.args));
  return over(Op::sum, integer_type, {std::move(generator)}, constant(1, integer_type));
}

Term Checker::row_of(const Written& call, Op op) {
  Term visit = value(call.arg(0));
  const Type type = visit.type;
  if (type.kind != Kind::row || type.table < 0)
    throw Error(visit.where, "'row' needs a visit, but this is " + describe(type));
  return make(op, type, type.table, std::move(visit));
}

Term Checker::given(const Written& call, Op op) {
  const Global* matrix = named(expand(call.arg(0)), Declares::matrix);
  if (matrix == nullptr) fail("'given' takes the name of a matrix");
  return make(op, boolean_type, matrix->index);
}

Term Checker::visitable(const Written& call, Op op) {
  Term visit = value(call.arg(0));
  const int table = program_.families[family_of(visit)].table;
  return make(op, boolean_type, table, std::move(visit));
}

Term Checker::initial(const Written& call, Op op) {
  const int first_inner_slot = program_.slot_count;
  Term inner = value(call.arg(0));
  const Type type = inner.type;
  if (type.kind == Kind::route) fail("put 'initial' around the whole expression, as in initial(used(route[v]))");
  const bool decided = find_term(inner, [&](const Term& term) {
                         return term.op == Op::bound && term.decided && term.ref < first_inner_slot;
                       }) != nullptr;
  Term term = make(op, type, -1, std::move(inner));
  term.decided = decided;
  return term;
}

Term Checker::misplaced(const Written& call, Op /*op*/) {
  fail(fmt::format("'{}' can stand only as in '{}'", call->name, words().at(call->name).usage));
}

}  // namespace seqcp::checking
