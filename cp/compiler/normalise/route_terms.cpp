#include "cp/compiler/normalise/route_terms.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "cp/model/operators.hpp"
#include "cp/model/term_places.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::compiler {

namespace {

Term term_of(Op op, Type type, int ref, std::vector<Term> args) {
  Term term;
  term.op = op;
  term.type = type;
  term.ref = ref;
  term.decided = true;
  term.args = std::move(args);
  return term;
}

Term term_of_one(Kind kind) {
  Term one;
  one.type.kind = kind;
  one.value = 1;
  return one;
}

/// Narrows the last index of one comprehension.
class IndexNarrower {
 public:
  IndexNarrower(const Instance& instance, Op aggregate, Generator& index, Term& body)
      : instance_(instance), program_(*instance.program), aggregate_(aggregate), index_(index), body_(body) {}

  bool narrow() {
    if (index_.over != Generator::Over::table && index_.over != Generator::Over::visits) return false;
    Term* test = nullptr;
    for (Term& filter : index_.filters) test = test != nullptr ? test : find_conjunct(filter);
    if (test == nullptr) test = find_in_element(body_);
    const auto needs_data = [&](const Term& term) { return needs_index_as_data(term); };
    if (test == nullptr || needs_data(body_) || std::ranges::any_of(index_.filters, needs_data)) return false;

    const int side = tested_side(*test);
    Term word = std::move(test->args[side]);
    Term other = std::move(test->args[1 - side]);
    *test = term_of_one(Kind::boolean);
    if (word.op == Op::vehicle) {
      restrict_to_index(word.args[0], word.ref);
      index_.over = Generator::Over::route;
      index_.ref = word.ref;
      index_.args = {term_of(Op::route, {.kind = Kind::route}, word.ref, {std::move(other)})};
      return true;
    }
    restrict_to_index(other, word.ref);
    index_.filters.insert(index_.filters.begin(),
                          term_of(Op::visitable, {.kind = Kind::boolean}, table_of(word.ref), {other}));
    for (Term& filter : index_.filters) bind(filter, word);
    bind(body_, word);
    index_.over = Generator::Over::range;
    index_.args = {term_of_one(Kind::integer), term_of_one(Kind::integer)};
    return true;
  }

 private:
  bool is_index(const Term& term) const { return term.op == Op::bound && term.ref == index_.slot; }
  int table_of(int family) const { return program_.families[family].table; }

  /// The side of an equation that is the index's vehicle, or the neighbour that the index equals; else -1.
  int tested_side(const Term& test) const {
    for (int side = 0; side < 2 && test.op == Op::equal; ++side) {
      const Term& word = test.args[side];
      const Term& other = test.args[1 - side];
      if ((word.op == Op::next || word.op == Op::previous) && is_index(other) && !checking::reads(word, index_) &&
          other.type.table == table_of(word.ref))
        return side;
      if (word.op != Op::vehicle || !is_index(word.args[0]) || checking::reads(other, index_)) continue;
      // A rule over the pairs that share a route is grounded in a way of its own.
      if (other.op == Op::vehicle) continue;
      // `==` tells the visits of a row apart, and a route's index does not.
      const int vehicles = program_.families[word.ref].index_table;
      if (vehicles >= 0 && std::ssize(instance_.tables[vehicles].visits) == instance_.tables[vehicles].rows())
        return side;
    }
    return -1;
  }

  Term* find_conjunct(Term& condition) const {
    if (condition.op != Op::logical_and) return tested_side(condition) >= 0 ? &condition : nullptr;
    Term* first = find_conjunct(condition.args[0]);
    return first != nullptr ? first : find_conjunct(condition.args[1]);
  }

  /// A test without which the element has no effect.
  Term* find_in_element(Term& element) const {
    std::vector<Term>& args = element.args;
    if (aggregate_ == Op::all) {
      const bool implies = element.op == Op::logical_or && args[0].op == Op::logical_not;
      return implies ? find_conjunct(args[0].args[0]) : nullptr;
    }
    if (aggregate_ != Op::sum) return nullptr;
    if (element.op == Op::choose)
      return args[2].op == Op::constant && args[2].value == 0 ? find_conjunct(args[0]) : nullptr;
    if (element.op != Op::multiply) return find_conjunct(element);
    Term* first = find_in_element(args[0]);
    return first != nullptr ? first : find_in_element(args[1]);
  }

  /// Whether grounding must know the index's value: to unroll, to report a missing row, or to tell what the plan's
  /// changes touch.
  bool needs_index_as_data(const Term& term) const {
    return find_term(term, [&](const Term& part) {
             const bool is_decision = kind_of(part.op) == OpKind::decision;
             if (!is_decision && part.generators.empty() && part.op != Op::lookup && part.op != Op::initial)
               return false;
             const bool of_visit = is_decision && (part.op != Op::variable || program_.variables[part.ref].per_visit);
             const auto is_near = [&](const Term& arg) {
               return is_index(arg) || arg.op == Op::next || arg.op == Op::previous || arg.op == Op::vehicle ||
                      !checking::reads(arg, index_);
             };
             return of_visit ? !std::ranges::all_of(part.args, is_near) : checking::reads(part, index_);
           }) != nullptr;
  }

  /// A route has rows' own visits and declared ones, and the index ran over one sort.
  void restrict_to_index(const Term& visit, int family) {
    const Type truth{.kind = Kind::boolean};
    if (index_.over == Generator::Over::visits) {
      index_.filters.insert(index_.filters.begin(), term_of(Op::declared, truth, index_.ref, {visit}));
    } else if (!program_.visits.empty()) {
      const Term row = term_of(Op::row_of, visit.type, table_of(family), {visit});
      index_.filters.insert(index_.filters.begin(), term_of(Op::equal, truth, -1, {row, visit}));
    }
  }

  void bind(Term& term, const Term& value) const {
    if (is_index(term)) {
      term = value;
      return;
    }
    for_each_child(term, [&](Term& child) { bind(child, value); });
  }

  const Instance& instance_;
  const Program& program_;
  Op aggregate_;
  Generator& index_;
  Term& body_;
};

/// `any(vehicle(s) == v for s in stops)` is absent instead of false if no stop is served. That is all one to a `where`
/// or a sum, so there its test may move into a `where` of its own.
bool narrow_use_test(const Instance& instance, Term& term) {
  if (term.op != Op::any || term.generators.size() != 1 || !term.generators[0].filters.empty()) return false;
  Term narrowed = term;
  Generator& index = narrowed.generators[0];
  if (narrowed.args[0].op != Op::equal) return false;
  index.filters.push_back(std::exchange(narrowed.args[0], term_of_one(Kind::boolean)));
  if (!IndexNarrower(instance, Op::any, index, narrowed.args[0]).narrow() || index.over != Generator::Over::route)
    return false;
  term = std::move(narrowed);
  return true;
}

bool narrow_indices(const Instance& instance, Term& term) {
  if (term.op == Op::initial) return false;
  bool changed = false;
  for_each_child(term, [&](Term& child) { changed = narrow_indices(instance, child) || changed; });
  if (!is_aggregate(term.op) || term.generators.empty()) return changed;
  for (Term& filter : term.generators.back().filters) changed = narrow_use_test(instance, filter) || changed;
  if (term.op == Op::sum) changed = narrow_use_test(instance, term.args[0]) || changed;
  return IndexNarrower(instance, term.op, term.generators.back(), term.args[0]).narrow() || changed;
}

/// The grounder has a way of its own with a rule over a route and two of its visits.
bool is_over_pairs_of_route(const RuleDeclaration& rule) {
  std::size_t indices = rule.indices.size();
  for (const Term* top = &rule.condition; top->op == Op::logical_not || top->op == Op::all || top->op == Op::any;
       top = top->args.data())
    indices += top->generators.size();
  std::set<int> tested;
  const auto note = [&](const Term& term) {
    if (term.op != Op::vehicle) return;
    walk(term, [&](const Term& part) {
      if (part.op == Op::bound) tested.insert(part.ref);
    });
  };
  walk(rule.indices, note);
  walk(rule.condition, note);
  return indices == 3 && tested.size() >= 2;
}

}  // namespace

std::optional<Term> along_routes(const Instance& instance, const Term& term) {
  Term narrowed = term;
  return narrow_indices(instance, narrowed) ? std::optional(std::move(narrowed)) : std::nullopt;
}

std::optional<RuleDeclaration> along_routes(const Instance& instance, const RuleDeclaration& rule) {
  if (is_over_pairs_of_route(rule)) return std::nullopt;
  RuleDeclaration narrowed = rule;
  const bool inner = narrow_indices(instance, narrowed.condition);
  const bool outer = !narrowed.indices.empty() &&
                     IndexNarrower(instance, Op::all, narrowed.indices.back(), narrowed.condition).narrow();
  return inner || outer ? std::optional(std::move(narrowed)) : std::nullopt;
}

}  // namespace seqcp::compiler
