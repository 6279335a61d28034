#include "cp/evaluator/route_mates.hpp"

#include "cp/model/term_places.hpp"

namespace seqcp::evaluator {
namespace {

/// Whether the term only follows columns and declared visits from a name, which cannot fail on any row. With a slot,
/// it must be the name in that slot.
bool follows_name(const Term& term, int slot = -1) {
  if (term.op == Op::bound) return slot < 0 || term.ref == slot;
  return (term.op == Op::column || term.op == Op::visit) &&
         std::ranges::all_of(term.args, [&](const Term& arg) { return follows_name(arg, slot); });
}

std::vector<VisitLink> link_between(const Generator& generator, const Term& word, const Term& a, const Term& b) {
  const bool a_is_own = checking::reads(a, generator);
  const Term& own = a_is_own ? a : b;
  const Term& other = a_is_own ? b : a;
  if (!follows_name(own, generator.slot) || !follows_name(other) || checking::reads(other, generator)) return {};
  return {{&own, &other, word.ref, word.op == Op::together}};
}

std::vector<VisitLink> links_in(const Generator& generator, const Term& term, bool value) {
  const std::vector<Term>& args = term.args;
  if (term.op == Op::logical_not) return links_in(generator, args[0], !value);
  if (term.op == Op::before || (term.op == Op::together && value))
    return link_between(generator, term, args[0], args[1]);
  if (term.op == (value ? Op::equal : Op::not_equal) && args[0].op == Op::vehicle && args[1].op == Op::vehicle &&
      args[0].ref == args[1].ref) {
    return link_between(generator, args[0], args[0].args[0], args[1].args[0]);
  }
  if (term.op != Op::logical_and && term.op != Op::logical_or) return {};
  const bool every_part_has_value = (term.op == Op::logical_and) == value;
  std::vector<VisitLink> links;
  for (const Term& part : args) {
    std::vector<VisitLink> own = links_in(generator, part, value);
    if (own.empty() != every_part_has_value) return own;
    links.insert(links.end(), own.begin(), own.end());
  }
  return links;
}

}  // namespace

std::vector<VisitLink> links_needed(const Generator& generator, const Term& condition, bool value) {
  if (generator.over != Generator::Over::table && generator.over != Generator::Over::visits) return {};
  for (const Term& filter : generator.filters) {
    if (std::vector<VisitLink> links = links_in(generator, filter, true); !links.empty()) return links;
  }
  return links_in(generator, condition, value);
}

const RouteMates::Index* RouteMates::index_of(const Generator& generator, const Term& condition, bool value) {
  const auto [entry, fresh] = indices_.try_emplace(&generator);
  Index& index = entry->second;
  if (fresh) index.links = links_needed(generator, condition, value);
  if (index.links.empty()) return nullptr;
  if (!fresh) return &index;
  Generator unfiltered = generator;
  unfiltered.filters.clear();
  for (const VisitLink& link : index.links) {
    auto& by_route = index.elements.emplace_back();
    interpreter_.for_each({&unfiltered, 1}, [&] {
      if (const std::optional<int> route = route_of(link, *link.own))
        by_route[*route].push_back(static_cast<int>(interpreter_.slot(generator.slot)));
    });
  }
  return &index;
}

std::optional<int> RouteMates::route_of(const VisitLink& link, const Term& visit) {
  const double index = interpreter_.value(visit);
  if (is_absent(index)) return std::nullopt;
  const PlanView::Place place = interpreter_.view().place(link.family, static_cast<int>(index));
  return place.served() || link.or_unserved ? std::optional(place.route) : std::nullopt;
}

/// The elements whose visits share a route with those of the names that are bound now, in ascending order.
std::vector<int> RouteMates::mates(const Index& index) {
  std::vector<int> elements;
  for (std::size_t link = 0; link < index.links.size(); ++link) {
    const std::optional<int> route = route_of(index.links[link], *index.links[link].other);
    if (!route || !index.elements[link].contains(*route)) continue;
    const std::vector<int>& own = index.elements[link].at(*route);
    elements.insert(elements.end(), own.begin(), own.end());
  }
  std::ranges::sort(elements);
  elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
  return elements;
}

}  // namespace seqcp::evaluator
