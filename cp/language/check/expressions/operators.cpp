#include "cp/language/check/expressions/expressions.hpp"
#include "cp/language/check/words/words.hpp"

namespace seqcp::checking {
namespace {

std::string comparison_hint(const Term& one, const Term& other) {
  if (one.op == Op::id && is_number(other.type)) return "; an id is a text, so put the number in quotes";
  if (one.type.kind == Kind::row && (other.type.kind == Kind::text || other.type.kind == Kind::integer))
    return "; compare the row's id, as in s.id == \"7\"";
  return "";
}

Term membership(Context& ctx, const Written& element, const Written& collection) {
  const std::string role = "the value before 'in'";
  const Written within = ctx.symbols.expand(collection);
  if (within->form == Form::range) {
    Term low = typed(ctx, within.arg(0), real_type, "a range's end");
    Term above = comparison(ctx.terms, "<=", std::move(low), typed(ctx, element, real_type, role));
    Term high = typed(ctx, within.arg(1), real_type, "a range's end");
    Term below = comparison(ctx.terms, "<=", value(ctx, element), std::move(high));
    return ctx.terms.make(Op::logical_and, boolean_type, -1, std::move(above), std::move(below));
  }
  if (const Global* visits = ctx.symbols.named(within, Declares::visits)) {
    const int table = ctx.program.visits[ctx.definitions.need(*visits)].table;
    return ctx.terms.make(Op::declared, boolean_type, visits->index, typed(ctx, element, row_type(table), role));
  }
  if (const Global* family = ctx.symbols.named(within, Declares::sequence))
    return visit_word(ctx, Op::served, family->index, visit_in(ctx, ctx.definitions.need(*family), element, role));
  if (ctx.symbols.named(within, Declares::table) != nullptr)
    ctx.terms.fail("a row is always in its table; to test whether x is set, write x != none");

  Term container = value(ctx, within);
  if (container.op == Op::route) {
    Term served = visit_word(ctx, Op::served, container.ref, visit_in(ctx, container.ref, element, role));
    Term vehicle = visit_word(ctx, Op::vehicle, container.ref, value(ctx, element));
    Term aboard = comparison(ctx.terms, "==", std::move(vehicle), std::move(container.args[0]));
    return ctx.terms.make(Op::logical_and, boolean_type, -1, std::move(served), std::move(aboard));
  }
  if (container.type.kind != Kind::set) ctx.terms.reject(container, "'in' needs a set, a range, a route or visits");
  Term item = value(ctx, element);
  if (item.type.kind == Kind::set || item.type.kind == Kind::route || !common_type(set_type(item.type), container.type))
    ctx.terms.fail("{} cannot be in {}{}", ctx.terms.describe(item.type), ctx.terms.describe(container.type),
                   comparison_hint(item, ctx.terms.constant(0, element_type(container.type))));
  return ctx.terms.make(Op::contains, boolean_type, -1, std::move(container), std::move(item));
}

Term unary(Context& ctx, const Written& written) {
  if (written->name == "not")
    return ctx.terms.make(Op::logical_not, boolean_type, -1,
                          typed(ctx, written.arg(0), boolean_type, "what follows 'not'"));
  Term operand = typed(ctx, written.arg(0), real_type, "what follows '-'");
  const Type type = arithmetic_type(operand.type, operand.type);
  return operand.op == Op::constant ? ctx.terms.constant(0 - operand.value, type)
                                    : ctx.terms.make(Op::negate, type, -1, std::move(operand));
}

Term binary(Context& ctx, const Written& written) {
  static const std::map<std::string, Op> arithmetic_signs{
      {"+", Op::add}, {"-", Op::subtract}, {"*", Op::multiply}, {"/", Op::divide}, {"%", Op::modulo}};
  const std::string& sign = written->name;
  if (sign == "in") return membership(ctx, written.arg(0), written.arg(1));
  Term left = value(ctx, written.arg(0));
  Term right = value(ctx, written.arg(1));
  if (const auto found = arithmetic_signs.find(sign); found != arithmetic_signs.end())
    return arithmetic(ctx.terms, found->second, std::move(left), std::move(right), sign);
  if (sign != "and" && sign != "or" && sign != "implies")
    return comparison(ctx.terms, sign, std::move(left), std::move(right));

  const std::string role = fmt::format("each side of '{}'", sign);
  left = ctx.terms.expect(std::move(left), boolean_type, role);
  right = ctx.terms.expect(std::move(right), boolean_type, role);
  if (sign == "implies") left = ctx.terms.make(Op::logical_not, boolean_type, -1, std::move(left));
  const Op op = sign == "and" ? Op::logical_and : Op::logical_or;
  return ctx.terms.make(op, boolean_type, -1, std::move(left), std::move(right));
}

Term choice(Context& ctx, const Written& written) {
  Term condition = typed(ctx, written.arg(0), boolean_type, "what follows 'if'");
  std::vector<Term> parts = values(ctx, written, 1);
  const Type type = shared_type(ctx.terms, parts, "the two branches of 'if'");
  parts.insert(parts.begin(), std::move(condition));
  return ctx.terms.make_from(Op::choose, type, -1, std::move(parts));
}

Term set_literal(Context& ctx, const Written& written) {
  if (written.arity() == 0) return ctx.terms.make(Op::set, empty_set_type, -1);
  std::vector<Term> elements;
  for (std::size_t i = 0; i < written.arity(); ++i) {
    if (written->args[i]->form == Form::comprehension)
      ctx.terms.fail("'{... for ...}' can be used only as the value of an output");
    elements.push_back(value(ctx, written.arg(i)));
    require_data(elements.back(), "a set's elements");
  }
  const Type type = shared_type(ctx.terms, elements, "a set's elements");
  if (type.kind == Kind::set) ctx.terms.fail("a set cannot hold sets");
  if (type.kind == Kind::row && type.table < 0) ctx.terms.fail("a set cannot hold only 'none'; the empty set is {}");
  return ctx.terms.make_from(Op::set, set_type(type), -1, std::move(elements));
}

}  // namespace

Term value(Context& ctx, const Written& written) {
  const auto use = ctx.terms.at(written->where);
  const Written node = ctx.symbols.expand(written);
  const auto place = ctx.terms.at(node->where);
  const ScopedValue depth(ctx.depth, ctx.depth + 1);
  if (ctx.depth > 2 * syntax::deepest)
    ctx.terms.fail("this expression is nested too deeply once each 'let' is expanded");
  switch (node->form) {
    case Form::integer: return ctx.terms.constant(node->number, integer_type);
    case Form::real: return ctx.terms.constant(node->number, real_type);
    case Form::clock: return ctx.terms.constant(node->number, time_type);
    case Form::boolean: return ctx.terms.constant(node->number, boolean_type);
    case Form::none: return ctx.terms.constant(no_row, none_type);
    case Form::text: {
      Term text = ctx.terms.make(Op::text, text_type, -1);
      text.name = node->name;
      return text;
    }
    case Form::name: return name_value(ctx, node);
    case Form::member: return member(ctx, node);
    case Form::apply:
    case Form::index: return indexed(ctx, node);
    case Form::call: return call(ctx, node);
    case Form::unary: return unary(ctx, node);
    case Form::binary: return binary(ctx, node);
    case Form::choose: return choice(ctx, node);
    case Form::set: return set_literal(ctx, node);
    case Form::range: ctx.terms.fail("a range can be used only after 'in'");
    case Form::list:
      ctx.terms.fail("a list can be used only in a constraint, such as capacity or distinct; a set is written {1, 2}");
    case Form::comprehension: break;
  }
  ctx.terms.fail(
      "'... for ...' must be the only argument of sum, count, min, max, all, any or distinct, or be in a list");
}

Term value_at(Context& ctx, const Written& written, ImplicitIndices implicit) {
  const ScopedValue scope(ctx.implicit, implicit);
  return value(ctx, written);
}

std::vector<Term> values(Context& ctx, const Written& written, std::size_t first) {
  std::vector<Term> items;
  for (std::size_t i = first; i < written.arity(); ++i) items.push_back(value(ctx, written.arg(i)));
  return items;
}

Term typed(Context& ctx, const Written& written, const Type& wanted, const std::string& role) {
  return ctx.terms.expect(value(ctx, written), wanted, role);
}

Term definition(Context& ctx, const Written& written, const Type& wanted, const std::string& role) {
  Term term = typed(ctx, written, wanted, role);
  require_definition(term, role);
  return term;
}

Term arithmetic(TermBuilder& terms, Op op, Term left, Term right, const std::string& sign) {
  const std::string role = fmt::format("each side of '{}'", sign);
  left = terms.expect(std::move(left), real_type, role);
  right = terms.expect(std::move(right), real_type, role);
  Type type = op == Op::divide ? real_type : arithmetic_type(left.type, right.type);
  // A time moved by some minutes is a time; the gap between two times is not.
  if (op == Op::add) type.clock = left.type.clock || right.type.clock;
  if (op == Op::subtract) type.clock = left.type.clock && !right.type.clock;
  return terms.make(op, type, -1, std::move(left), std::move(right));
}

Term comparison(TermBuilder& terms, const std::string& sign, Term left, Term right) {
  const std::optional<Type> type = common_type(left.type, right.type);
  if (!type)
    terms.fail("cannot compare {} with {}{}{}", terms.describe(left.type), terms.describe(right.type),
               comparison_hint(left, right), comparison_hint(right, left));
  if (sign == "==" || sign == "!=")
    return terms.make(sign == "==" ? Op::equal : Op::not_equal, boolean_type, -1, std::move(left), std::move(right));
  if (!is_number(*type) && type->kind != Kind::row)
    terms.fail("'{}' compares numbers or rows, but this is {}", sign, terms.describe(*type));
  if (sign.front() == '>') std::swap(left, right);
  return terms.make(sign.size() == 1 ? Op::less : Op::less_equal, boolean_type, -1, std::move(left), std::move(right));
}

Type shared_type(const TermBuilder& terms, const std::vector<Term>& items, const std::string& role) {
  Type type = items.front().type;
  for (const auto& term : items) {
    if (term.type.kind == Kind::route) throw Error(term.where, role + " cannot be routes; use the routes' indices");
    const std::optional<Type> common = common_type(type, term.type);
    if (!common)
      throw Error(term.where, fmt::format("{} must have one type, but this is {} after {}", role,
                                          terms.describe(term.type), terms.describe(type)));
    type = *common;
  }
  return type;
}

}  // namespace seqcp::checking
