#include "cp/language/check/words/words.hpp"

#include "cp/language/check/expressions/expressions.hpp"
#include "cp/model/operators.hpp"
#include "cp/model/suggest.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {
namespace {

std::vector<Term> numbers_in(Context& ctx, const Written& call) {
  const std::string role = fmt::format("{} argument of '{}'", call.arity() == 1 ? "the" : "each", call->name);
  std::vector<Term> numbers;
  for (std::size_t i = 0; i < call.arity(); ++i) numbers.push_back(typed(ctx, call.arg(i), real_type, role));
  return numbers;
}

Term scalar_function(Context& ctx, const Written& call, Op op) {
  std::vector<Term> numbers = numbers_in(ctx, call);
  const Operator::Result result = operator_of(op).result;
  const bool integer = result == Operator::Result::integer || (result == Operator::Result::like_arguments &&
                                                               std::ranges::all_of(numbers, is_integer, &Term::type));
  return ctx.terms.make_from(op, integer ? integer_type : real_type, -1, std::move(numbers));
}

Term aggregate(Context& ctx, const Written& call, Op op) {
  std::optional<Term> items = try_list(ctx, call.arg(0));
  if (!items || items->generators.empty()) {
    if (!items) value(ctx, call.arg(0));
    ctx.terms.fail("write {}", words().at(call->name).usage);
  }
  if (const Type type = items->args[0].type; type.kind == Kind::row && (op == Op::minimum || op == Op::maximum))
    return ctx.terms.over(op, type, std::move(items->generators), std::move(items->args[0]));
  const bool logical = op == Op::all || op == Op::any;
  Term body = ctx.terms.expect(std::move(items->args[0]), logical || call->name == "count" ? boolean_type : real_type,
                               fmt::format("each item of '{}'", call->name));
  Type type = logical ? boolean_type : arithmetic_type(body.type, body.type);
  type.clock = body.type.clock && op != Op::sum;
  return ctx.terms.over(op, type, std::move(items->generators), std::move(body));
}

Term min_or_max(Context& ctx, const Written& call, Op op) {
  if (call.arity() == 1) return aggregate(ctx, call, op);
  Term term = ctx.terms.fold(op == Op::minimum ? Op::least : Op::greatest, numbers_in(ctx, call));
  if (term.type.kind == Kind::boolean) term.type = integer_type;
  return term;
}

Term subset(Context& ctx, const Written& call, Op op) {
  std::vector<Term> sets;
  for (std::size_t i = 0; i < 2; ++i) {
    const Term& set = sets.emplace_back(value(ctx, call.arg(i)));
    if (set.type.kind != Kind::set) ctx.terms.reject(set, "'subset' compares sets");
  }
  shared_type(ctx.terms, sets, "the two sets");
  return ctx.terms.make_from(op, boolean_type, -1, std::move(sets));
}

Term size(Context& ctx, const Written& call, Op op) {
  Generator generator = domain(ctx, call.arg(0));
  if (generator.over == Generator::Over::set)
    return ctx.terms.make_from(op, integer_type, -1, std::move(generator.args));
  return ctx.terms.over(Op::sum, integer_type, {std::move(generator)}, ctx.terms.constant(1, integer_type));
}

Term row_of(Context& ctx, const Written& call, Op op) {
  Term visit = value(ctx, call.arg(0));
  const Type type = visit.type;
  if (type.kind != Kind::row || type.table < 0) ctx.terms.reject(visit, "'row' needs a visit");
  return ctx.terms.make(op, type, type.table, std::move(visit));
}

Term given(Context& ctx, const Written& call, Op op) {
  const Global* matrix = ctx.symbols.named(ctx.symbols.expand(call.arg(0)), Declares::matrix);
  if (matrix == nullptr) ctx.terms.fail("'given' takes the name of a matrix");
  return ctx.terms.make(op, boolean_type, matrix->index);
}

Term visitable(Context& ctx, const Written& call, Op op) {
  Term visit = value(ctx, call.arg(0));
  const int table = ctx.program.families[family_of(ctx.program, visit)].table;
  return ctx.terms.make(op, boolean_type, table, std::move(visit));
}

Term initial(Context& ctx, const Written& call, Op op) {
  const int first_inner_slot = ctx.program.slot_count;
  Term inner = value(ctx, call.arg(0));
  const Type type = inner.type;
  if (type.kind == Kind::route)
    ctx.terms.fail("put 'initial' around the whole expression, as in initial(used(route[v]))");
  const bool decided = find_term(inner, [&](const Term& term) {
                         return term.op == Op::bound && term.decided && term.ref < first_inner_slot;
                       }) != nullptr;
  Term term = ctx.terms.make(op, type, -1, std::move(inner));
  term.decided = decided;
  return term;
}

/// For a word that only a generator, a matrix or another word may contain.
Term misplaced(Context& ctx, const Written& call, Op /*op*/) {
  ctx.terms.fail("'{}' can be used only as in '{}'", call->name, words().at(call->name).usage);
}

}  // namespace

const Words& words() {
  static const Words all = [] {
    Words table{
        {"sum", {aggregate, Op::sum, 1, 1, "sum(number for x in ...)"}},
        {"count", {aggregate, Op::sum, 1, 1, "count(condition for x in ...)"}},
        {"all", {aggregate, Op::all, 1, 1, "all(condition for x in ...)"}},
        {"any", {aggregate, Op::any, 1, 1, "any(condition for x in ...)"}},
        {"min", {min_or_max, Op::minimum, 1, Word::many, "min(a, b, ...) or min(number for x in ...)"}},
        {"max", {min_or_max, Op::maximum, 1, Word::many, "max(a, b, ...) or max(number for x in ...)"}},
        {"subset", {subset, Op::subset, 2, 2, "subset(part, whole)"}},
        {"size", {size, Op::size, 1, 1, "size(set), size(table) or size(route[v])"}},
        {"row", {row_of, Op::row_of, 1, 1, "row(visit)"}},
        {"initial", {initial, Op::initial, 1, 1, "initial(expression)"}},
        {"given", {given, Op::given, 1, 1, "given(matrix)"}},
        {"visitable", {visitable, Op::visitable, 1, 1, "visitable(visit)"}},
        {"legs", {misplaced, Op::constant, 0, Word::many, "for (a, b) in legs(route[v])"}},
        {"euclidean", {misplaced, Op::constant, 0, Word::many, "matrix m[stops, stops] = euclidean(stops.x, stops.y)"}},
        {"great_circle",
         {misplaced, Op::constant, 0, Word::many, "matrix m[stops, stops] = great_circle(stops.lat, stops.lon)"}},
        {"delivered", {misplaced, Op::constant, 0, Word::many, "capacity(route[v], delivered(amounts), limit)"}},
        {"collected", {misplaced, Op::constant, 0, Word::many, "capacity(route[v], collected(amounts), limit)"}},
    };
    for (const Operator& row : operator_table::rows) {
      const auto arity = static_cast<std::size_t>(row.arity);
      if (row.usage != nullptr) table.emplace(row.name, Word{scalar_function, row.op, arity, arity, row.usage});
    }
    table.merge(route_words());
    table.merge(constraint_words());
    return table;
  }();
  return all;
}

Term call(Context& ctx, const Written& written) {
  const std::string& name = written->name;
  const auto found = words().find(name);
  if (found == words().end()) {
    if (const Global* global = ctx.symbols.find_global(name))
      ctx.terms.fail("'{}' is {}, not a function; an index goes in square brackets", name,
                     noun(global->statement->declares));
    std::vector<std::string> known = ctx.symbols.names_of(Declares::let);
    for (const auto& word : words()) known.push_back(word.first);
    ctx.terms.fail("unknown function '{}'{}", name, suggestion(name, known));
  }
  const Word& word = found->second;
  if (written.arity() < word.fewest || written.arity() > word.most)
    ctx.terms.fail("wrong number of arguments; write {}", word.usage);
  return word.lower(ctx, written, word.op);
}

}  // namespace seqcp::checking
