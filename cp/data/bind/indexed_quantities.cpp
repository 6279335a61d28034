#include "cp/data/bind/indexed_quantities.hpp"

#include <fmt/ranges.h>

#include <map>
#include <utility>

#include "cp/data/bind/data_terms.hpp"
#include "cp/model/format_value.hpp"
#include "cp/model/limits.hpp"

namespace seqcp::binding {
namespace {

using SlotValues = std::map<int, int>;

/// A part of the expansion of `origin`.
Term expansion_term(const Term& origin, Op op, const Type& type, std::vector<Term> args = {}) {
  Term term;
  term.op = op;
  term.type = type;
  term.decided = std::ranges::any_of(args, &Term::decided);
  term.args = std::move(args);
  term.where = origin.where;
  return term;
}

void fill_slots(Term& term, const SlotValues& values) {
  for_each_child(term, [&](Term& child) { fill_slots(child, values); });
  if (term.op != Op::bound || !values.contains(term.ref)) return;
  term.op = Op::constant;
  term.value = values.at(std::exchange(term.ref, -1));
}

/// The evaluator computes one quantity in the middle of another's step, so no two may share a slot.
void give_own_slots(QuantityDeclaration& quantity, int& slot_count) {
  std::map<int, int> own;
  const auto rename = [&](int& slot) {
    if (slot < 0) return;
    const auto [entry, fresh] = own.try_emplace(slot, slot_count);
    if (fresh) ++slot_count;
    slot = entry->second;
  };
  const std::function<void(Term&)> rename_in = [&](Term& term) {
    if (term.op == Op::bound) rename(term.ref);
    for (Generator& generator : term.generators) {
      rename(generator.slot);
      rename(generator.second_slot);
    }
    for_each_child(term, rename_in);
  };
  for (int* slot : {&quantity.route_slot, &quantity.from_slot, &quantity.to_slot}) rename(*slot);
  rename_in(quantity.start);
  rename_in(quantity.step);
}

class QuantityExpander {
 public:
  QuantityExpander(const Instance& instance, const std::vector<QuantityDimensions>& dimensions)
      : instance_(instance), declared_(instance.program->quantities), dimensions_(dimensions) {
    for (int quantity = 0; quantity < std::ssize(declared_); ++quantity)
      firsts_.push_back(firsts_.back() + count_bindings(quantity));
  }

  Program run() {
    Program program = *instance_.program;
    program.unexpanded = instance_.program;
    program.quantities.clear();
    for (int quantity = 0; quantity < std::ssize(declared_); ++quantity) {
      for (int binding = 0; binding < bindings(quantity); ++binding) {
        QuantityDeclaration& plain = program.quantities.emplace_back(at_binding(quantity, binding));
        expand_reads(plain.step);
        give_own_slots(plain, program.slot_count);
      }
    }
    for (RuleDeclaration& rule : program.rules) expand_reads(rule.indices, rule.condition);
    for (ObjectiveDeclaration& objective : program.objectives) expand_reads(objective.value);
    for (OutputDeclaration& output : program.outputs) expand_reads(output.indices, output.value);
    return program;
  }

 private:
  int bindings(int quantity) const { return firsts_[quantity + 1] - firsts_[quantity]; }

  int count_bindings(int quantity) const {
    double count = 1;
    for (const Variable::Dimension& dimension : dimensions_[quantity])
      count = dimension.size == 0 ? 0 : count * dimension.size;
    if (count <= limits::quantity_bindings) return static_cast<int>(count);
    throw Error(declared_[quantity].where,
                fmt::format("quantity '{}' has {:.15g} bindings of its indices, and the limit is {}",
                            declared_[quantity].name, count, limits::quantity_bindings));
  }

  QuantityDeclaration at_binding(int quantity, int binding) {
    QuantityDeclaration plain = declared_[quantity];
    if (plain.indices.empty()) return plain;
    count_copy(plain.start, quantity);
    count_copy(plain.step, quantity);
    SlotValues values;
    std::vector<std::string> names(plain.indices.size());
    for (std::size_t i = names.size(); i-- > 0;) {
      const auto [first, size] = dimensions_[quantity][i];
      const int value = values[plain.indices[i].slot] = first + binding % size;
      names[i] = format_value(instance_, plain.indices[i].type, value);
      binding /= size;
    }
    fill_slots(plain.start, values);
    fill_slots(plain.step, values);
    plain.indices.clear();
    plain.expanded_from = plain.name;
    plain.name += fmt::format("[{}]", fmt::join(names, ","));
    return plain;
  }

  void count_copy(const Term& term, int quantity) {
    walk(term, [&](const Term& /*part*/) { ++terms_; });
    if (terms_ <= limits::quantity_terms) return;
    throw Error(term.where, fmt::format("this is too large: written out for each binding, quantity '{}' and the reads "
                                        "of it have more than {} operations",
                                        declared_[quantity].name, limits::quantity_terms));
  }

  void expand_reads(std::vector<Generator>& indices, Term& term) {
    for (Generator& index : indices) {
      for (Term& argument : index.args) expand_reads(argument);
      for (Term& filter : index.filters) expand_reads(filter);
    }
    expand_reads(term);
  }

  void expand_reads(Term& term) {
    for_each_child(term, [&](Term& child) { expand_reads(child); });
    if (term.op != Op::quantity) return;
    for (std::size_t i = 0; i + 1 < term.args.size(); ++i) simplify_index(term.args[i], declared_[term.ref].indices[i]);
    term = bindings(term.ref) == 0 ? no_value(term) : read_from(term, 0, 0);
  }

  /// Turns a visit into its row, and an index that is known already into a constant.
  void simplify_index(Term& index, const Generator& generator) const {
    if (generator.over == Generator::Over::table) {
      const Table& table = instance_.tables[generator.ref];
      if (std::ssize(table.visits) > table.rows()) {
        index = expansion_term(index, Op::row_of, generator.type, {index});
        index.ref = generator.ref;
      }
    }
    if (const std::optional<double> value = constant_value(instance_, index)) {
      index = expansion_term(index, Op::constant, generator.type);
      index.value = *value;
    }
  }

  /// It stays `decided`, like the read that it stands for, since the meaning of an `any` around it depends on that.
  static Term no_value(const Term& read) {
    Term term = expansion_term(read, Op::constant, read.type);
    term.value = absent;
    term.decided = true;
    return term;
  }

  /// The read, given that its indices before `index` make up the binding `prefix`.
  Term read_from(const Term& read, std::size_t index, int prefix) {
    const Term& argument = read.args[index];
    if (index + 1 == read.args.size()) {
      if (index > 0) count_copy(argument, read.ref);
      Term plain = expansion_term(read, Op::quantity, read.type, {argument});
      plain.ref = firsts_[read.ref] + prefix;
      plain.decided = true;
      return plain;
    }
    const auto [first, size] = dimensions_[read.ref][index];
    if (argument.op == Op::constant) {
      const double offset = std::round(argument.value) - first;
      const int known = offset >= 0 && offset < size ? static_cast<int>(offset) : -1;
      return bisect(read, index, prefix, known, known);
    }
    // A row may be `none`, but never lies past its table.
    return bisect(read, index, prefix, -1, argument.type.kind == Kind::row ? size - 1 : size);
  }

  /// The same, given that the offset of that index is from `low` to `high`. -1 and the size stand for all beyond.
  Term bisect(const Term& read, std::size_t index, int prefix, int low, int high) {
    const auto [first, size] = dimensions_[read.ref][index];
    if (low == high) return low < 0 || low == size ? no_value(read) : read_from(read, index + 1, prefix * size + low);
    const int middle = (low + high + 1) / 2;
    Term bound = expansion_term(read, Op::constant, declared_[read.ref].indices[index].type);
    bound.value = first + middle;
    std::vector<Term> parts;
    parts.push_back(expansion_term(read, Op::less, {Kind::boolean}, {read.args[index], std::move(bound)}));
    count_copy(parts.back(), read.ref);
    parts.push_back(bisect(read, index, prefix, low, middle - 1));
    parts.push_back(bisect(read, index, prefix, middle, high));
    return expansion_term(read, Op::choose, read.type, std::move(parts));
  }

  const Instance& instance_;
  const std::vector<QuantityDeclaration>& declared_;
  const std::vector<QuantityDimensions>& dimensions_;
  std::vector<int> firsts_{0};  // by declared quantity, and one more: its first plain one
  int terms_ = 0;
};

}  // namespace

std::shared_ptr<const Program> expand_quantities(const Instance& instance,
                                                 const std::vector<QuantityDimensions>& dimensions) {
  return std::make_shared<const Program>(QuantityExpander(instance, dimensions).run());
}

}  // namespace seqcp::binding
