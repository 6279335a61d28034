#include <fmt/format.h>

#include "cp/language/check/checker.hpp"

namespace seqcp::checking {
namespace {

std::string comparison_hint(const Term& one, const Term& other) {
  if (one.op == Op::id && is_number(other.type)) return "; an id is a text, so put the number in quotes";
  if (one.type.kind == Kind::row && (other.type.kind == Kind::text || other.type.kind == Kind::integer)) {
    return "; compare the row's id, as in s.id == \"7\"";
  }
  return "";
}

}  // namespace

Term Checker::value(const Written& written) {
  const auto use = at(written->where);
  const Written node = expand(written);
  const auto place = at(node->where);
  const Override depth(depth_, depth_ + 1);
  if (depth_ > 2 * syntax::deepest) fail("this expression is nested too deeply once its names are written out");
  switch (node->form) {
    case Form::integer: return constant(node->number, integer_type);
    case Form::real: return constant(node->number, real_type);
    case Form::clock: return constant(node->number, time_type);
    case Form::boolean: return constant(node->number, boolean_type);
    case Form::none: return constant(no_row, none_type);
    case Form::text: {
      Term text = make(Op::text, text_type, -1);
      text.name = node->name;
      return text;
    }
    case Form::name: return name_value(node);
    case Form::member: return member(node);
    case Form::apply:
    case Form::index: return indexed(node);
    case Form::call: return call(node);
    case Form::unary: return unary(node);
    case Form::binary: return binary(node);
    case Form::choose: return choice(node);
    case Form::set: return set_literal(node);
    case Form::range: fail("a range can stand only after 'in'");
    case Form::list:
      fail("a list can stand only in a constraint, such as capacity or distinct; a set is written {1, 2}");
    case Form::comprehension: break;
  }
  fail("'... for ...' must be the only argument of sum, count, min, max, all, any or distinct, or stand in a list");
}

Term Checker::value_at(const Written& written, Focus focus) {
  const Override scope(focus_, focus);
  return value(written);
}

Term Checker::unary(const Written& written) {
  if (written->name == "not") {
    return make(Op::logical_not, boolean_type, -1, typed(written.arg(0), boolean_type, "what follows 'not'"));
  }
  Term operand = typed(written.arg(0), real_type, "what follows '-'");
  const Type type = arithmetic_type(operand.type, operand.type);
  return operand.op == Op::constant ? constant(0 - operand.value, type)
                                    : make(Op::negate, type, -1, std::move(operand));
}

Term Checker::binary(const Written& written) {
  static const std::map<std::string, Op> arithmetic_signs{
      {"+", Op::add}, {"-", Op::subtract}, {"*", Op::multiply}, {"/", Op::divide}, {"%", Op::modulo}};
  const std::string& sign = written->name;
  if (sign == "in") return membership(written.arg(0), written.arg(1));
  Term left = value(written.arg(0));
  Term right = value(written.arg(1));
  if (const auto found = arithmetic_signs.find(sign); found != arithmetic_signs.end()) {
    return arithmetic(found->second, std::move(left), std::move(right), sign);
  }
  if (sign != "and" && sign != "or" && sign != "implies") return comparison(sign, std::move(left), std::move(right));

  const std::string role = fmt::format("each side of '{}'", sign);
  left = expect(std::move(left), boolean_type, role);
  right = expect(std::move(right), boolean_type, role);
  if (sign == "implies") left = make(Op::logical_not, boolean_type, -1, std::move(left));
  return make(sign == "and" ? Op::logical_and : Op::logical_or, boolean_type, -1, std::move(left), std::move(right));
}

Term Checker::arithmetic(Op op, Term left, Term right, const std::string& sign) {
  const std::string role = fmt::format("each side of '{}'", sign);
  left = expect(std::move(left), real_type, role);
  right = expect(std::move(right), real_type, role);
  Type type = op == Op::divide ? real_type : arithmetic_type(left.type, right.type);
  // A time moved by some minutes is a time; the gap between two times is not.
  if (op == Op::add) type.clock = left.type.clock || right.type.clock;
  if (op == Op::subtract) type.clock = left.type.clock && !right.type.clock;
  return make(op, type, -1, std::move(left), std::move(right));
}

Term Checker::comparison(const std::string& sign, Term left, Term right) {
  const std::optional<Type> type = common_type(left.type, right.type);
  if (!type) {
    fail(fmt::format("cannot compare {} with {}{}{}", describe(left.type), describe(right.type),
                     comparison_hint(left, right), comparison_hint(right, left)));
  }
  if (sign == "==" || sign == "!=") {
    return make(sign == "==" ? Op::equal : Op::not_equal, boolean_type, -1, std::move(left), std::move(right));
  }
  if (!is_number(*type) && type->kind != Kind::row) {
    fail(fmt::format("'{}' compares numbers or rows, but this is {}", sign, describe(*type)));
  }
  if (sign.front() == '>') std::swap(left, right);
  return make(sign.size() == 1 ? Op::less : Op::less_equal, boolean_type, -1, std::move(left), std::move(right));
}

Term Checker::membership(const Written& element, const Written& collection) {
  const std::string role = "what stands before 'in'";
  const Written within = expand(collection);
  if (within->form == Form::range) {
    Term low = typed(within.arg(0), real_type, "a range's end");
    Term above = comparison("<=", std::move(low), typed(element, real_type, role));
    Term high = typed(within.arg(1), real_type, "a range's end");
    Term below = comparison("<=", value(element), std::move(high));
    return make(Op::logical_and, boolean_type, -1, std::move(above), std::move(below));
  }
  if (const Global* visits = named(within, Declares::visits)) {
    const int table = program_.visits[need(*visits)].table;
    return make(Op::declared, boolean_type, visits->index, typed(element, row_type(table), role));
  }
  if (const Global* family = named(within, Declares::sequence)) {
    return visit_word(Op::served, family->index, visit_in(need(*family), element, role));
  }
  if (named(within, Declares::table) != nullptr) fail("every row is in its table; to test for a row, write x != none");

  Term whole = value(within);
  if (whole.op == Op::route) {
    Term served = visit_word(Op::served, whole.ref, visit_in(whole.ref, element, role));
    Term vehicle = visit_word(Op::vehicle, whole.ref, value(element));
    Term aboard = comparison("==", std::move(vehicle), std::move(whole.args[0]));
    return make(Op::logical_and, boolean_type, -1, std::move(served), std::move(aboard));
  }
  if (whole.type.kind != Kind::set) {
    throw Error(whole.where, "'in' needs a set, a range, a route or visits, but this is " + describe(whole.type));
  }
  Term item = value(element);
  if (!common_type(set_type(item.type), whole.type) || item.type.kind == Kind::set || item.type.kind == Kind::route) {
    fail(fmt::format("{} cannot be in {}{}", describe(item.type), describe(whole.type),
                     comparison_hint(item, constant(0, element_type(whole.type)))));
  }
  return make(Op::contains, boolean_type, -1, std::move(whole), std::move(item));
}

Term Checker::choice(const Written& written) {
  Term condition = typed(written.arg(0), boolean_type, "what follows 'if'");
  std::vector<Term> parts;
  parts.push_back(value(written.arg(1)));
  parts.push_back(value(written.arg(2)));
  const Type type = shared_type(parts, "the two branches of 'if'");
  parts.insert(parts.begin(), std::move(condition));
  return make_from(Op::choose, type, -1, std::move(parts));
}

Term Checker::set_literal(const Written& written) {
  if (written.arity() == 0) return make(Op::set, empty_set_type, -1);
  std::vector<Term> elements;
  for (std::size_t i = 0; i < written.arity(); ++i) {
    if (written->args[i]->form == Form::comprehension) fail("'{... for ...}' can stand only as the value of an output");
    elements.push_back(value(written.arg(i)));
    require_data(elements.back(), "a set's elements");
  }
  const Type type = shared_type(elements, "a set's elements");
  if (type.kind == Kind::set) fail("a set cannot hold sets");
  if (type.kind == Kind::row && type.table < 0) fail("a set cannot hold only 'none'; the empty set is {}");
  return make_from(Op::set, set_type(type), -1, std::move(elements));
}

Type Checker::shared_type(const std::vector<Term>& terms, const std::string& role) const {
  Type type = terms.front().type;
  for (const auto& term : terms) {
    if (term.type.kind == Kind::route) throw Error(term.where, role + " cannot be routes; use the routes' indices");
    const std::optional<Type> common = common_type(type, term.type);
    if (!common) {
      throw Error(term.where,
                  fmt::format("{} must be alike, but this is {} after {}", role, describe(term.type), describe(type)));
    }
    type = *common;
  }
  return type;
}

}  // namespace seqcp::checking
