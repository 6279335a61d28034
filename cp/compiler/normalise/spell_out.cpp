#include "cp/compiler/normalise/spell_out.hpp"

namespace seqcp::compiler {

namespace {

class Speller {
 public:
  Speller(Formulas& formulas, Id constraint) : formulas_(formulas), constraint_(formulas[constraint]) {}

  Id spell() {
    if (constraint_.op == Op::cumulative) return as_reservoir();
    std::vector<Id> conditions;
    for (int first = 0; first < count(); ++first) {
      for (int second = 0; second < first; ++second) {
        conditions.push_back(constraint_.op == Op::distinct ? compare(Op::not_equal, part(0, first), part(0, second))
                                                            : apart(first, second));
      }
    }
    return formulas_.make(Op::all, std::move(conditions));
  }

 private:
  int count() const { return static_cast<int>(formulas_[constraint_.args[0]].args.size()); }
  Id part(int list, int item) const { return formulas_[constraint_.args[list]].args[item]; }
  Id compare(Op op, Id left, Id right) { return formulas_.make(op, {left, right}, static_cast<int>(Kind::real)); }
  Id either(Id left, Id right) { return formulas_.make(Op::logical_or, {left, right}); }
  Id end_of(int list, int item) { return formulas_.make(Op::add, {part(list, item), part(list + 1, item)}); }
  Id is_empty(int list, int item) { return compare(Op::less_equal, part(list, item), formulas_.constant(0)); }

  /// A task takes its demand at its start, and gives it back at its end. One of negative length does both at once.
  Id as_reservoir() {
    std::vector<Id> events;
    for (int task = 0; task < count(); ++task) {
      const bool forward = formulas_.is_constant(part(1, task)) && formulas_[part(1, task)].value >= 0;
      const Id start = forward ? part(0, task) : formulas_.make(Op::least, {part(0, task), end_of(0, task)});
      events.insert(events.end(), {start, formulas_.make(Op::negate, {part(2, task)}), end_of(0, task), part(2, task)});
    }
    return never_below_zero(formulas_, constraint_.args[3], std::move(events));
  }

  Id lies_behind(int axis, int inner, int outer) {
    const Id behind = compare(Op::less_equal, end_of(axis, inner), part(axis, outer));
    if (axis != 0 || constraint_.args.size() == 4) return behind;
    return formulas_.make(Op::logical_and, {behind, compare(Op::less_equal, part(4, outer), part(4, inner))});
  }

  Id apart(int first, int second) {
    Id free = formulas_.constant(0);
    for (const int axis : {0, 2}) {
      free = either(free, either(is_empty(axis + 1, first), is_empty(axis + 1, second)));
      free = either(free, lies_behind(axis, first, second));
      free = either(free, lies_behind(axis, second, first));
    }
    if (constraint_.args.size() == 4) return free;
    // A box without a turn is skipped.
    return either(
        free,
        compare(Op::less, formulas_.make(Op::abs, {formulas_.make(Op::subtract, {part(4, first), part(4, second)})}),
                formulas_.constant(0)));
  }

  Formulas& formulas_;
  Formula constraint_;
};

}  // namespace

Id never_below_zero(Formulas& formulas, Id level, std::vector<Id> events) {
  const Id lowest = formulas.make(Op::reservoir, std::move(events), -1, -1, Formula::Form::balance);
  return formulas.make(Op::less_equal, {formulas.make(Op::negate, {level}), lowest});
}

Id spell_out(Formulas& formulas, Id constraint) { return Speller(formulas, constraint).spell(); }

}  // namespace seqcp::compiler
