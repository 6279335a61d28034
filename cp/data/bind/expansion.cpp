#include "cp/data/bind/expansion.hpp"

#include <fmt/format.h>

#include "cp/evaluator/interpreter.hpp"
#include "cp/model/limits.hpp"

namespace seqcp::binding {
namespace {

using Over = Generator::Over;

class Estimate {
 public:
  explicit Estimate(const Instance& instance) : instance_(instance), interpreter_(instance) {
    interpreter_.set_slots(std::vector(instance.program->slot_count, absent));
  }

  double check(std::span<const Generator> generators, std::span<const Term> bodies, const Location& where,
               double times) {
    for (const Generator& generator : generators) {
      for (const Term& argument : generator.args) check(argument, times);
      const Elements elements = elements_of(generator);
      times *= elements.count;
      refuse_above(limits::bindings, times, where, "bindings of its indices");
      interpreter_.set_slot(generator.slot, elements.count > 0 ? elements.at(std::floor(elements.count / 2)) : absent);
      double share = 1;
      for (std::size_t filter = 0; filter < generator.filters.size() && share > 0; ++filter) {
        check(generator.filters[filter], times * share);
        share = share_kept(generator.slot, std::span(generator.filters).first(filter + 1), elements);
      }
      times *= share;
      if (times == 0) return 0;
    }
    for (const Term& body : bodies) check(body, times);
    return times;
  }

 private:
  struct Elements {
    double count = 1;
    double first = absent;
    std::vector<double> listed = {};

    double at(double index) const { return listed.empty() ? first + index : listed[static_cast<std::size_t>(index)]; }
  };

  static void refuse_above(int limit, double count, const Location& where, const char* what) {
    if (count > limit)
      throw Error(where, fmt::format("this is too large: it expands to some {:.2g} {}, and the limit is {}", count,
                                     what, limit));
  }

  /// Absent unless the term reads only data. Errors are ignored, since the model may never reach a sampled binding.
  double known(const Term& term) {
    try {
      return term.decided ? absent : interpreter_.value(term);
    } catch (const Error&) {
      return absent;
    }
  }

  void check(const Term& term, double times) {
    if (term.decided) refuse_above(limits::formulas, operations_ += times, term.where, "operations that read the plan");
    const bool guards = term.op == Op::choose || term.op == Op::logical_and || term.op == Op::logical_or;
    if (!guards) {
      check(term.generators, term.args, term.where, times);
      return;
    }
    check(term.args[0], times);
    const double test = known(term.args[0]);
    if (test != (term.op == Op::logical_or ? 1 : 0)) check(term.args[1], times);
    if (term.op == Op::choose && test != 1) check(term.args[2], times);
  }

  /// A loop over a route is compiled once, so it counts as one.
  Elements elements_of(const Generator& generator) {
    switch (generator.over) {
      case Over::table: return {static_cast<double>(instance_.tables[generator.ref].rows()), 0};
      case Over::visits: {
        const std::vector<int>& visits = instance_.visits[generator.ref].visits;
        return {static_cast<double>(visits.size()), 0, {visits.begin(), visits.end()}};
      }
      case Over::of_row: {
        const Table& table = instance_.tables[generator.ref];
        return {static_cast<double>(table.visits.size()) / std::max(1, table.rows())};
      }
      case Over::range: {
        const double first = known(generator.args[0]);
        const double count = known(generator.args[1]) - first + 1;
        return is_absent(count) ? Elements{} : Elements{std::max(0.0, count), first};
      }
      case Over::set: {
        const double set = known(generator.args[0]);
        if (is_absent(set)) return {};
        const std::vector<double>& members = instance_.sets->elements(static_cast<int>(set));
        return {static_cast<double>(members.size()), 0, members};
      }
      default: return {};
    }
  }

  /// Estimates the share of elements that pass the filters, and leaves the slot at one that does, if any.
  double share_kept(int slot, std::span<const Term> filters, const Elements& elements) {
    constexpr double most_samples = 64;
    const int samples = static_cast<int>(std::min(most_samples, elements.count));
    std::vector<double> kept;
    for (int sample = 0; sample < samples; ++sample) {
      const double element = elements.at(std::floor((sample + 0.5) * elements.count / samples));
      interpreter_.set_slot(slot, element);
      if (std::ranges::none_of(filters, [&](const Term& filter) { return known(filter) == 0; }))
        kept.push_back(element);
    }
    if (kept.empty()) return 0;
    interpreter_.set_slot(slot, kept[kept.size() / 2]);
    // A single hit may be the only match among all elements, as for `where d.activity == a`.
    return kept.size() == 1 ? 1 / elements.count : static_cast<double>(kept.size()) / samples;
  }

  const Instance& instance_;
  evaluator::Interpreter interpreter_;
  double operations_ = 0;
};

}  // namespace

double check_expansion(const Instance& instance, std::span<const Generator> generators, const Term& body,
                       const Location& where, double times) {
  return Estimate(instance).check(generators, {&body, 1}, where, times);
}

}  // namespace seqcp::binding
