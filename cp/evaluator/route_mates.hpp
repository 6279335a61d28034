#pragma once

#include <map>
#include <optional>
#include <vector>

#include "cp/evaluator/interpreter.hpp"

namespace seqcp::evaluator {

/// Two visits that a condition compares. `own` follows from a generator's name alone, and `other` from earlier names.
struct VisitLink {
  const Term* own = nullptr;
  const Term* other = nullptr;
  int family = 0;
  bool or_unserved = false;  // two unserved visits count as sharing a route
  bool to_route = false;     // `other` is no visit, but a route's index
};

/// If the filters can pass, and the condition have this value, only while the visits of one of some links of the first
/// generator share a route: those links. Otherwise there are none.
std::vector<VisitLink> links_needed(std::span<const Generator> generators, const Term& condition, bool value);

/// Whether the rule is over pairs of rows, of which only those on one route can break it.
bool binds_only_route_mates(const RuleDeclaration& rule);

/// Spares a rule over pairs the pairs whose visits are on different routes.
class RouteMates {
 public:
  explicit RouteMates(Interpreter& interpreter) : interpreter_(interpreter) {}

  /// As `Interpreter::for_each`, but it may skip bindings at which the condition cannot have this value.
  template <class Body>
  void for_each(std::span<const Generator> generators, const Term& condition, bool value, const Body& body) {
    if (generators.empty()) return body();
    const Generator& generator = generators.front();
    const auto descend = [&] { for_each(generators.subspan(1), condition, value, body); };
    const Index* index = index_of(generators, condition, value);
    if (index == nullptr) return interpreter_.for_each(generators.first(1), descend);
    const auto passes = [&](const Term& filter) { return is_true(interpreter_.value(filter)); };
    for (const int element : mates(*index)) {
      interpreter_.set_slot(generator.slot, element);
      if (std::ranges::all_of(generator.filters, passes)) descend();
    }
  }

 private:
  struct Index {
    std::vector<VisitLink> links;
    std::vector<std::map<int, std::vector<int>>> elements;  // by link, then the route of its own visit
  };

  const Index* index_of(std::span<const Generator> generators, const Term& condition, bool value);
  std::optional<int> route_of(const VisitLink& link, const Term& visit);
  std::vector<int> mates(const Index& index);

  Interpreter& interpreter_;
  std::map<const Generator*, Index> indices_;
};

}  // namespace seqcp::evaluator
