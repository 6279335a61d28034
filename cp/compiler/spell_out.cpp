#include "cp/compiler/spell_out.hpp"

namespace seqcp::compiler {

namespace {

class Speller {
 public:
  Speller(Formulas& formulas, Id constraint) : formulas_(formulas), constraint_(formulas[constraint]) {}

  Id spell() {
    std::vector<Id> conditions;
    for (int first = 0; first < count(); ++first) {
      if (constraint_.op == Op::cumulative)
        conditions.insert(conditions.end(), {within_limit_at_start_of(first), within_limit_at_end_of(first)});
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

  Id both(Id left, Id right) { return formulas_.make(Op::logical_and, {left, right}); }
  Id is_not_negative(Id number) { return compare(Op::less_equal, formulas_.constant(0), number); }

  /// It is absent along with any part of the task.
  Id is_idle(int task) {
    return either(compare(Op::less_equal, end_of(0, task), part(0, task)),
                  compare(Op::not_equal, part(2, task), part(2, task)));
  }

  Id within_limit_at(Id moment, int running_task) {
    std::vector<Id> demands;
    for (int task = 0; task < count(); ++task) {
      const Id running = task == running_task ? formulas_.constant(1)
                                              : both(compare(Op::less_equal, part(0, task), moment),
                                                     compare(Op::less, moment, end_of(0, task)));
      demands.push_back(formulas_.make(Op::multiply, {running, part(2, task)}));
    }
    return compare(Op::less_equal, formulas_.make(Op::sum, std::move(demands)), constraint_.args[3]);
  }

  /// The use of a resource rises where a task starts,
  Id within_limit_at_start_of(int task) {
    const Id harmless = either(is_idle(task), both(is_empty(2, task), is_not_negative(constraint_.args[3])));
    return either(harmless, within_limit_at(part(0, task), task));
  }

  /// and where one of negative demand ends. Nothing counts after the last task.
  Id within_limit_at_end_of(int task) {
    const Id harmless = either(is_idle(task), is_not_negative(part(2, task)));
    if (formulas_.is_constant(harmless) && formulas_[harmless].value != 0) return formulas_.constant(1);
    std::vector<Id> over;
    over.reserve(count());
    for (int other = 0; other < count(); ++other)
      over.push_back(either(is_idle(other), compare(Op::less_equal, end_of(0, other), end_of(0, task))));
    return either(either(harmless, formulas_.make(Op::all, std::move(over))), within_limit_at(end_of(0, task), -1));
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
