// The part of the grounder that turns a rule over all pairs of rows into loops over the pairs on each route.

#include <algorithm>
#include <utility>

#include "cp/compiler/normalise/grounder.hpp"
#include "cp/formula/calculator.hpp"
#include "cp/formula/pair_condition.hpp"
#include "cp/model/term_places.hpp"
#include "propagators/core/random.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

/// A rule with two indices that can break only while a visit of each shares a route with the other. A third
/// index may name that route.
class Grounder::PairRule {
 public:
  explicit PairRule(Grounder& grounder) : grounder_(grounder), formulas_(grounder.formulas_) {}

  /// None if the rule is of another kind, or is better written out.
  std::optional<Id> ground(const RuleDeclaration& rule) {
    if (!find_indices(rule)) return std::nullopt;
    // The rule is broken if the filters pass and one of these parts fails.
    std::vector<Literal> parts;
    try {
      list_literals(formulas_, ground_for_any_rows(), !breaking_value_, parts);
    } catch (const Error&) {
      // It is reported only if some pair of rows comes to it.
      grounder_.depth_ = 0;
      return std::nullopt;
    }
    std::vector<Id> rules;
    for (const Literal& part : parts) {
      if (!add_part(part, rules)) return std::nullopt;
    }
    return formulas_.make(Op::all, std::move(rules));
  }

 private:
  using Form = Formula::Form;
  static constexpr int route_slot = 1;

  /// Two visits that share a route whenever the rule is broken, unless it is `together` and both are unserved.
  struct Link {
    Id word = 0;
    std::array<Id, 2> visits{};  // by side
  };

  Id slot(int side) { return formulas_.make(Op::bound, {}, pair_slots[side]); }
  Id negation(Id condition) { return formulas_.make(Op::logical_not, {condition}); }
  Id either(Id left, Id right) { return formulas_.make(Op::logical_or, {left, right}); }
  /// The condition that is false exactly if all the literals hold.
  Id unless_all(const std::vector<Literal>& literals) {
    Id condition = formulas_.constant(0);
    for (const Literal& literal : literals)
      condition = either(condition, literal.value ? negation(literal.formula) : literal.formula);
    return condition;
  }

  /// The indices may be the rule's own, or those of an `all` or a `not any` at its top.
  bool find_indices(const RuleDeclaration& rule) {
    for (const Generator& index : rule.indices) indices_.push_back(&index);
    body_ = &rule.condition;
    while (true) {
      if (body_->op == Op::logical_not) {
        breaking_value_ = !breaking_value_;
      } else if (body_->op == (breaking_value_ ? Op::any : Op::all)) {
        for (const Generator& index : body_->generators) indices_.push_back(&index);
      } else {
        break;
      }
      body_ = body_->args.data();
    }
    const auto is_fixed = [](const Generator* index) {
      return index->over == Generator::Over::table || index->over == Generator::Over::visits;
    };
    if (!std::ranges::all_of(indices_, is_fixed)) return false;
    if (indices_.size() == 3) {
      // The route's index goes last, behind the two sides.
      const auto found = std::ranges::find_if(indices_, [&](const Generator* index) {
        return index->over == Generator::Over::table &&
               std::ranges::count(grounder_.instance_.program->families, index->ref, &FamilyDeclaration::index_table) >
                   0;
      });
      if (found == indices_.end()) return false;
      std::rotate(found, found + 1, indices_.end());
    } else if (indices_.size() != 2) {
      return false;
    }
    const auto compares_routes = [](const Term& term) {
      return find_term(term, [](const Term& part) {
               return part.op == Op::before || part.op == Op::together || part.op == Op::vehicle;
             }) != nullptr;
    };
    // These loops cannot be grounded until the rows are known.
    const auto has_loop = [](const Term& term) {
      return find_term(term, [](const Term& part) {
               return std::ranges::any_of(part.generators, [](const Generator& generator) {
                 return generator.over == Generator::Over::range || generator.over == Generator::Over::of_row;
               });
             }) != nullptr;
    };
    const auto anywhere = [&](const auto& test) {
      return test(*body_) || std::ranges::any_of(indices_, [&](const Generator* index) {
               return std::ranges::any_of(index->filters, test);
             });
    };
    return anywhere(compares_routes) && !anywhere(has_loop);
  }

  /// Sets `filters_`, and gives the body.
  Id ground_for_any_rows() {
    grounder_.depth_ = 2;
    for (const int side : {0, 1}) grounder_.bound_[indices_[side]->slot] = slot(side);
    if (indices_.size() == 3) grounder_.bound_[indices_[2]->slot] = formulas_.make(Op::bound, {}, route_slot);
    Id guard = formulas_.constant(1);
    for (const Generator* index : indices_) guard = grounder_.guarded_by_filters(*index, guard);
    list_literals(formulas_, guard, true, filters_);
    const Id body = grounder_.cannot_be_true(guard) ? guard : grounder_.ground(*body_);
    grounder_.depth_ = 0;
    return body;
  }

  std::optional<Link> link_of(const Literal& literal) const {
    const Formula& formula = formulas_[literal.formula];
    Link link{literal.formula, {}};
    if (formula.is(Op::before) || (formula.is(Op::together) && literal.value)) {
      link.visits = {formula.args[0], formula.args[1]};
    } else if (formula.is(literal.value ? Op::equal : Op::not_equal)) {
      const Formula& left = formulas_[formula.args[0]];
      const Formula& right = formulas_[formula.args[1]];
      if (!left.is(Op::vehicle) || !right.is(Op::vehicle) || left.ref != right.ref) return std::nullopt;
      link = {formula.args[0], {left.args[0], right.args[0]}};
    } else {
      return std::nullopt;
    }
    if (!is_data_of(link.visits[0], 0)) std::swap(link.visits[0], link.visits[1]);
    return is_data_of(link.visits[0], 0) && is_data_of(link.visits[1], 1) ? std::optional(link) : std::nullopt;
  }

  bool is_data_of(Id id, int side) const {
    return !formulas_[id].decided && formulas_[id].free_slots == std::uint64_t{1} << pair_slots[side];
  }

  /// Takes the literals on the side's own data out of the list, and gives the rows at which they hold.
  std::vector<double> take_rows(int side, std::vector<Literal>& literals) {
    const auto others = std::stable_partition(
        literals.begin(), literals.end(), [&](const Literal& literal) { return !is_data_of(literal.formula, side); });
    const std::vector<Literal> own(others, literals.end());
    literals.erase(others, literals.end());
    auto data = data_calculator(formulas_);
    std::vector<double> rows;
    grounder_.unroll(*indices_[side], 0, [&] {
      data.slots[pair_slots[side]] = formulas_[grounder_.bound_[indices_[side]->slot]].value;
      if (all_hold(data, own)) rows.push_back(data.slots[pair_slots[side]]);
    });
    return rows;
  }

  /// About how many pairs the data lets through.
  double count_pairs(const std::array<std::vector<double>, 2>& rows, std::vector<Literal> literals) const {
    std::erase_if(literals, [&](const Literal& literal) { return formulas_[literal.formula].decided; });
    const double pairs = static_cast<double>(rows[0].size()) * static_cast<double>(rows[1].size());
    const int samples = static_cast<int>(std::min<double>(pairs, tuning::compile::sampled_pairs));
    auto data = data_calculator(formulas_);
    Random random(1);
    int passed = 0;
    for (int sample = 0; sample < samples; ++sample) {
      for (const int side : {0, 1}) data.slots[pair_slots[side]] = random.pick(rows[side]);
      passed += all_hold(data, literals) ? 1 : 0;
    }
    return passed == 0 ? 0 : pairs * passed / samples;
  }

  /// Few pairs are best written out. So are those that no route constraint would take from the loops, and plain orders,
  /// which have their own.
  bool pays(const std::array<std::vector<double>, 2>& rows, const std::vector<Literal>& literals, int family) const {
    const double pairs = count_pairs(rows, literals);
    if (pairs > tuning::compile::most_written_pairs) return true;
    const std::optional<PairCondition> condition = PairCondition::of(formulas_, family, literals);
    if (!condition) return false;
    if (std::ssize(rows[0]) * std::ssize(rows[1]) > tuning::compile::most_filtered_pairs) return true;
    if (pairs < static_cast<double>(rows[0].size() + rows[1].size())) return false;
    const std::vector<Literal>& order = condition->order;
    return order.size() > 1 || order[0].value || !formulas_[order[0].formula].is(Op::before);
  }

  /// A formula for the row whose visit the side's loop stands at; `no_row` if it is no row's. None if two rows have one
  /// visit, or if one has a route's end, which loops over stops pass by.
  std::optional<Id> row_at_stop(int side, const std::vector<double>& rows, Id visit, int family) {
    const NodeMap& node_map = grounder_.node_map_;
    const Instance& instance = node_map.instance();
    std::vector<double> row_of(instance.tables[instance.program->families[family].table].visits.size(), no_row);
    auto data = data_calculator(formulas_);
    for (const double row : rows) {
      data.slots[pair_slots[side]] = row;
      const double index = data.value(visit);
      const int node = is_absent(index) ? none : node_map.node_of(family, static_cast<int>(index));
      if (node == none) continue;
      if (node >= node_map.visits() || std::exchange(row_of[static_cast<int>(index)], row) != no_row)
        return std::nullopt;
    }
    const auto read = [row_of](std::span<const double> stop) {
      return stop[0] < 0 ? no_row : row_of[static_cast<int>(stop[0])];
    };
    return formulas_.oracle(read, {slot(side)});
  }

  Id with_rows(Id id, std::array<Id, 2> rows) { return with_slots(formulas_, id, {rows[0], -1, rows[1]}); }

  /// If the route's index must be a visit's vehicle, that vehicle can stand for it.
  bool replace_route_index(std::vector<Literal>& literals) {
    Id vehicle = -1;
    for (const Literal& literal : literals) {
      const Formula& equality = formulas_[literal.formula];
      for (int side = 0; equality.is(literal.value ? Op::equal : Op::not_equal) && side < 2; ++side) {
        const Formula& word = formulas_[equality.args[side]];
        if (word.is(Op::vehicle) && is_data_of(word.args[0], 0) &&
            formulas_.is_slot(equality.args[1 - side], route_slot) &&
            grounder_.instance_.program->families[word.ref].index_table == indices_[2]->ref)
          vehicle = equality.args[side];
      }
    }
    if (vehicle < 0) return false;
    for (Literal& literal : literals) literal.formula = with_slots(formulas_, literal.formula, {-1, vehicle, -1});
    return true;
  }

  bool add_part(const Literal& part, std::vector<Id>& rules) {
    std::vector<Literal> literals = filters_;
    list_literals(formulas_, part.formula, !part.value, literals);
    std::erase_if(literals, [&](const Literal& literal) {
      return formulas_.is_constant(literal.formula) && formulas_[literal.formula].value == literal.value;
    });
    if (indices_.size() == 3 && !replace_route_index(literals)) return false;
    std::optional<Link> link;
    for (const Literal& literal : literals) {
      const std::optional<Link> own = link_of(literal);
      if (own && (!link || formulas_[link->word].is(Op::together))) link = own;
    }
    if (!link) return false;
    const int family = formulas_[link->word].ref;
    const std::array<std::vector<double>, 2> rows{take_rows(0, literals), take_rows(1, literals)};
    if (rows[0].empty() || rows[1].empty()) return true;
    if (!pays(rows, literals, family)) return false;

    const std::optional<Id> outer = row_at_stop(0, rows[0], link->visits[0], family);
    const std::optional<Id> inner = row_at_stop(1, rows[1], link->visits[1], family);
    if (!outer || !inner) return false;
    const auto is_no_row = [&](Id row) {
      return formulas_.make(Op::less, {row, formulas_.constant(0)}, static_cast<int>(Kind::real));
    };
    const Id body = either(is_no_row(*inner), with_rows(unless_all(literals), {*outer, *inner}));
    for (int route = 0; route < grounder_.instance_.families[family].routes(); ++route) {
      const Id index = formulas_.constant(route);
      const Id mates = formulas_.make(Op::all, {index, body}, family, pair_slots[1], Form::over_stops);
      rules.push_back(
          formulas_.make(Op::all, {index, either(is_no_row(*outer), mates)}, family, pair_slots[0], Form::over_stops));
    }
    if (formulas_[link->word].is(Op::together)) add_unserved(*link, rows, literals, rules);
    return true;
  }

  /// Two unserved visits are `together` too, so the rule also binds the pairs that no route has.
  void add_unserved(const Link& link, const std::array<std::vector<double>, 2>& rows, std::vector<Literal> literals,
                    std::vector<Id>& rules) {
    const int family = formulas_[link.word].ref;
    std::erase(literals, Literal{link.word, true});
    const auto served = [&](int side, Id row) {
      const Id visit = with_rows(link.visits[side], {row, row});
      const double index = formulas_.is_constant(visit) ? formulas_[visit].value : absent;
      const bool never = !is_absent(index) && grounder_.node_map_.node_of(family, static_cast<int>(index)) == none;
      return never ? formulas_.constant(0) : formulas_.make(Op::served, {visit}, family);
    };
    // A count is kept by difference, where an `all` would be read again.
    const auto all_served = [&](int side) {
      std::vector<Id> elements;
      for (const double row : rows[side]) elements.push_back(negation(served(side, formulas_.constant(row))));
      return formulas_.make(Op::less_equal, {formulas_.make(Op::sum, std::move(elements)), formulas_.constant(0)},
                            static_cast<int>(Kind::real));
    };
    if (literals.empty()) return rules.push_back(either(all_served(0), all_served(1)));
    const Id others = formulas_.constant(grounder_.instance_.sets->add(rows[1]));
    const Id rest = either(served(1, slot(1)), unless_all(literals));
    for (const double row : rows[0]) {
      const Id own = formulas_.constant(row);
      const Id element = with_rows(rest, {own, slot(1)});
      rules.push_back(
          either(served(0, own), formulas_.make(Op::all, {others, element}, -1, pair_slots[1], Form::over_set)));
    }
  }

  Grounder& grounder_;
  Formulas& formulas_;
  std::vector<const Generator*> indices_;
  const Term* body_ = nullptr;
  bool breaking_value_ = false;  // of the body
  std::vector<Literal> filters_;
};

Id Grounder::ground_rule(const RuleDeclaration& rule) {
  const std::optional<Id> along_routes = PairRule(*this).ground(rule);
  return along_routes ? *along_routes : aggregate(Op::all, rule.indices, rule.condition);
}

}  // namespace seqcp::compiler
