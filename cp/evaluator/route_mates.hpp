#pragma once

#include <map>
#include <optional>
#include <vector>

#include "cp/evaluator/interpreter.hpp"

namespace seqcp::evaluator {

/// Two visits that a condition compares. `own` follows from a generator's name alone, and `other` does not read it.
struct VisitLink {
  const Term* own = nullptr;
  const Term* other = nullptr;
  int family = 0;
  bool or_unserved = false;  // two unserved visits count as sharing a route
};

/// If the generator's filters can pass, and the condition have this value, only while the visits of one of some links
/// share a route: those links. Otherwise there are none.
std::vector<VisitLink> links_needed(const Generator& generator, const Term& condition, bool value);

/// Spares a rule over pairs the pairs whose visits are on different routes.
class RouteMates {
 public:
  explicit RouteMates(Interpreter& interpreter) : interpreter_(interpreter) {}

  /// As `Interpreter::for_each`, but it may skip bindings at which the condition cannot have this value.
  template <class Body>
  void for_each(std::span<const Generator> generators, const Term& condition, bool value, const Body& body) {
    const Index* index = generators.empty() ? nullptr : index_of(generators.back(), condition, value);
    if (index == nullptr) return interpreter_.for_each(generators, body);
    const Generator& last = generators.back();
    const auto passes = [&](const Term& filter) { return is_true(interpreter_.value(filter)); };
    interpreter_.for_each(generators.first(generators.size() - 1), [&] {
      for (const int element : mates(*index)) {
        interpreter_.set_slot(last.slot, element);
        if (std::ranges::all_of(last.filters, passes)) body();
      }
    });
  }

 private:
  struct Index {
    std::vector<VisitLink> links;
    std::vector<std::map<int, std::vector<int>>> elements;  // by link, then the route of its own visit
  };

  const Index* index_of(const Generator& generator, const Term& condition, bool value);
  std::optional<int> route_of(const VisitLink& link, const Term& visit);
  std::vector<int> mates(const Index& index);

  Interpreter& interpreter_;
  std::map<const Generator*, Index> indices_;
};

}  // namespace seqcp::evaluator
