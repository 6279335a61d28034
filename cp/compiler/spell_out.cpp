#include "cp/compiler/spell_out.hpp"

namespace seqcp::compiler {

namespace {

class Speller {
 public:
  Speller(Formulas& formulas, Id constraint) : formulas_(formulas), constraint_(formulas[constraint]) {}

  Id spell() {
    std::vector<Id> conditions;
    for (int first = 0; first < count(); ++first) {
      if (constraint_.op == Op::cumulative) conditions.push_back(within_limit_at_start_of(first));
      for (int second = 0; constraint_.op != Op::cumulative && second < first; ++second) {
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

  /// The use of a resource rises only where a task starts.
  Id within_limit_at_start_of(int task) {
    std::vector<Id> demands;
    for (int other = 0; other < count(); ++other) {
      const Id started = compare(Op::less_equal, part(0, other), part(0, task));
      const Id running = formulas_.make(Op::logical_and, {started, compare(Op::less, part(0, task), end_of(0, other))});
      demands.push_back(
          formulas_.make(Op::multiply, {other == task ? formulas_.constant(1) : running, part(2, other)}));
    }
    const Id within = compare(Op::less_equal, formulas_.make(Op::sum, std::move(demands)), constraint_.args[3]);
    // These two are absent along with the task.
    const Id idle = either(compare(Op::less_equal, end_of(0, task), part(0, task)), is_empty(2, task));
    return either(idle, within);
  }

  Id apart(int first, int second) {
    Id free = formulas_.constant(0);
    for (const int axis : {0, 2}) {
      free = either(free, either(is_empty(axis + 1, first), is_empty(axis + 1, second)));
      free = either(free, compare(Op::less_equal, end_of(axis, first), part(axis, second)));
      free = either(free, compare(Op::less_equal, end_of(axis, second), part(axis, first)));
    }
    return free;
  }

  Formulas& formulas_;
  Formula constraint_;
};

}  // namespace

Id spell_out(Formulas& formulas, Id constraint) { return Speller(formulas, constraint).spell(); }

}  // namespace seqcp::compiler
