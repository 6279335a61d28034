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

using Generators = std::span<const Generator>;

std::vector<VisitLink> if_usable(Generators generators, const VisitLink& link) {
  const auto is_read = [&](const Generator& generator) { return checking::reads(*link.other, generator); };
  const bool usable = follows_name(*link.own, generators.front().slot) && follows_name(*link.other) &&
                      std::ranges::none_of(generators, is_read);
  return usable ? std::vector{link} : std::vector<VisitLink>();
}

std::vector<VisitLink> link_between(Generators generators, const Term& word, const Term& a, const Term& b) {
  const bool a_is_own = checking::reads(a, generators.front());
  return if_usable(generators, {a_is_own ? &a : &b, a_is_own ? &b : &a, word.ref, word.op == Op::together});
}

std::vector<VisitLink> links_in(Generators generators, const Term& term, bool value) {
  const std::vector<Term>& args = term.args;
  if (term.op == Op::logical_not) return links_in(generators, args[0], !value);
  if (term.op == Op::before || (term.op == Op::together && value))
    return link_between(generators, term, args[0], args[1]);
  if (term.op == (value ? Op::equal : Op::not_equal) && (args[0].op == Op::vehicle || args[1].op == Op::vehicle)) {
    const Term& vehicle = args[args[0].op == Op::vehicle ? 0 : 1];
    const Term& other = args[args[0].op == Op::vehicle ? 1 : 0];
    if (other.op == Op::vehicle && other.ref == vehicle.ref)
      return link_between(generators, vehicle, vehicle.args[0], other.args[0]);
    if (other.type.kind != Kind::row) return {};
    return if_usable(generators, {vehicle.args.data(), &other, vehicle.ref, false, true});
  }
  if (term.op != Op::logical_and && term.op != Op::logical_or) return {};
  const bool every_part_has_value = (term.op == Op::logical_and) == value;
  std::vector<VisitLink> links;
  for (const Term& part : args) {
    std::vector<VisitLink> own = links_in(generators, part, value);
    if (own.empty() != every_part_has_value) return own;
    links.insert(links.end(), own.begin(), own.end());
  }
  return links;
}

}  // namespace

std::vector<VisitLink> links_needed(std::span<const Generator> generators, const Term& condition, bool value) {
  if (generators.front().over != Generator::Over::table && generators.front().over != Generator::Over::visits)
    return {};
  for (const Generator& generator : generators) {
    for (const Term& filter : generator.filters) {
      if (std::vector<VisitLink> links = links_in(generators, filter, true); !links.empty()) return links;
    }
  }
  return links_in(generators, condition, value);
}

bool binds_only_route_mates(const RuleDeclaration& rule) {
  std::vector<Generator> indices = rule.indices;
  const Term* body = &rule.condition;
  bool breaking_value = false;
  for (; body->op == Op::logical_not || body->op == (breaking_value ? Op::any : Op::all); body = body->args.data()) {
    if (body->op == Op::logical_not) breaking_value = !breaking_value;
    indices.insert(indices.end(), body->generators.begin(), body->generators.end());
  }
  const auto is_linked = [&](std::size_t index) {
    return !links_needed(Generators(indices).subspan(index), *body, breaking_value).empty();
  };
  return (indices.size() == 2 && is_linked(1)) || (indices.size() == 3 && is_linked(1) && is_linked(2));
}

const RouteMates::Index* RouteMates::index_of(std::span<const Generator> generators, const Term& condition,
                                              bool value) {
  const Generator& generator = generators.front();
  const auto [entry, fresh] = indices_.try_emplace(&generator);
  Index& index = entry->second;
  if (fresh) index.links = links_needed(generators, condition, value);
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
  if (link.to_route && &visit == link.other) return static_cast<int>(index);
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
  if (index.links.size() == 1) return elements;
  std::ranges::sort(elements);
  elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
  return elements;
}

}  // namespace seqcp::evaluator
