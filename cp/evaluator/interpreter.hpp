#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cp/evaluator/arithmetic.hpp"
#include "cp/evaluator/plan_view.hpp"
#include "cp/model/program.hpp"
#include "cp/model/set_pool.hpp"

namespace seqcp::evaluator {

/// Gives terms their values, as the comments on `Op` define them. Keeps references to its arguments.
class Interpreter {
 public:
  /// For terms that read data only. The instance need only hold the parts that they read.
  explicit Interpreter(const Instance& instance);
  Interpreter(const Instance& instance, const Plan& plan);

  double value(const Term& term);
  /// The elements of an `Op::list`, absent ones included.
  std::vector<double> list(const Term& term);
  /// The first and last integer of a range; the first is greater if it is empty.
  std::pair<int, int> range(const Generator& generator);

  /// Calls `body` with each binding that passes the filters.
  template <class Body>
  void for_each(std::span<const Generator> generators, const Body& body) {
    for_each_while(generators, [&] {
      body();
      return true;
    });
  }
  /// Stops, and returns false, once `body` returns false.
  template <class Body>
  bool for_each_while(std::span<const Generator> generators, const Body& body);

  void set_slot(int slot, double value) {
    if (slot >= 0) slots_[slot] = value;
  }
  void set_slots(std::span<const double> values) {
    std::copy_n(values.begin(), std::min(values.size(), slots_.size()), slots_.begin());
  }
  double slot(int slot) const { return slots_[slot]; }

  /// The names as they are now bound: "r = 7, k = 2".
  std::string named_binding(std::span<const Generator> generators) const;
  /// The same without the names: "7,2".
  std::string binding(std::span<const Generator> generators) const;

  const Instance& instance() const { return instance_; }
  const PlanView& view() const { return *view_; }
  /// By quantity, then visit.
  const std::vector<std::vector<double>>& quantities() const { return quantities_; }

 private:
  double unary(const Term& term, double a);
  double binary(const Term& term, double a, double b);
  double connective(const Term& term, double decisive);
  double aggregate(const Term& term);
  double lookup(const Term& term, double key) const;
  double declared_visit(const Term& term);
  double set_literal(const Term& term);
  double contains(const Term& term);

  double variable(const Term& term);
  double route_word(const Term& term, int argument);
  double initial(const Term& term);
  double quantity(int quantity, int visit);
  void carry(int quantity, int route, int up_to);

  const Instance& instance_;
  std::vector<double> slots_;
  std::vector<double> visit_key_;
  std::optional<PlanView> view_;

  struct Progress {
    std::vector<int> known;  // by route: how many positions have their value
    bool busy = false;
  };
  std::vector<std::vector<double>> quantities_;
  std::vector<Progress> progress_;

  /// Reads `initial(...)`; made on first use.
  std::unique_ptr<Plan> empty_plan_;
  std::unique_ptr<Interpreter> initial_;
  bool reads_initial_plan_ = false;
  Interpreter(const Instance& instance, const Plan& plan, bool reads_initial_plan);
};

template <class Body>
bool Interpreter::for_each_while(std::span<const Generator> generators, const Body& body) {
  if (generators.empty()) return body();
  const Generator& generator = generators.front();
  const auto take = [&](double element) {
    slots_[generator.slot] = element;
    for (const Term& filter : generator.filters) {
      if (!is_true(value(filter))) return true;
    }
    return for_each_while(generators.subspan(1), body);
  };
  const auto take_all = [&](const auto& elements) { return std::all_of(elements.begin(), elements.end(), take); };
  const auto take_range = [&](int first, int last) {
    for (int element = first; element <= last; ++element) {
      if (!take(element)) return false;
    }
    return true;
  };

  switch (generator.over) {
    case Generator::Over::table: return take_range(0, instance_.tables[generator.ref].rows() - 1);
    case Generator::Over::visits: return take_all(instance_.visits[generator.ref].visits);
    case Generator::Over::of_row: {
      const double row = value(generator.args[0]);
      return is_absent(row) || take_all(instance_.tables[generator.ref].visits_for(static_cast<int>(row)));
    }
    case Generator::Over::range: {
      const auto [first, last] = range(generator);
      return take_range(first, last);
    }
    case Generator::Over::set: {
      const double set = value(generator.args[0]);
      return is_absent(set) || take_all(instance_.sets->elements(static_cast<int>(set)));
    }
    case Generator::Over::route:
    case Generator::Over::legs: break;
  }

  const double route = value(generator.args[0]);
  if (is_absent(route)) return true;
  const std::span<const int> path = view_->path(generator.ref, static_cast<int>(route));
  if (path.empty()) return true;
  if (generator.over == Generator::Over::route) return take_all(path.subspan(1, path.size() - 2));
  for (std::size_t i = 1; i < path.size(); ++i) {
    slots_[generator.second_slot] = path[i];
    if (!take(path[i - 1])) return false;
  }
  return true;
}

}  // namespace seqcp::evaluator
