#include "cp/solver/explain/slow_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "cp/formula/support.hpp"
#include "cp/solver/explain/formula_traits.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver {
namespace {

/// Reads "It `cause`. Try `remedy`."
struct Advice {
  std::string cause;
  std::string remedy;

  std::string text() const { return fmt::format("It {}. Try {}.", cause, remedy); }
};

bool rewards_waiting(const Timetable& table) {
  return std::ranges::any_of(table.costs, [](const Timetable::Cost& cost) { return cost.lag.to != Timetable::origin; });
}

/// Integer variables that are not chosen along with an insertion.
std::optional<Advice> advice_on_integers(const FormulaTraits& traits) {
  if (!traits.decoded.empty()) {
    return Advice{fmt::format("reads '{}' in a form that the decoder does not take, so it is reread for each value "
                              "that the decoder tries",
                              traits.decoded),
                  "stating it as a bound, a difference of two values, a 'cumulative' or a 'nooverlap'"};
  }
  if (!traits.ownerless.empty()) {
    return Advice{fmt::format("reads the variable '{}', which belongs to no visit, so the search sets it by trial "
                              "after the insertions",
                              traits.ownerless),
                  "computing it from the routes with a 'let', or giving each visit a variable of its own"};
  }
  if (traits.wide.empty()) return std::nullopt;
  return Advice{fmt::format("reads the variable '{}', which has more than {} values, so the search sets it by trial "
                            "after the insertions",
                            traits.wide, tuning::pass::most_values_a_choice),
                "fewer values, or a quantity if the route determines it"};
}

class Adviser {
 public:
  explicit Adviser(const compiler::Grounding& grounding)
      : grounding_(grounding),
        blueprint_(grounding.blueprint),
        node_map_(grounding.node_map),
        program_(*node_map_.instance().program) {}

  std::string on_formula(int label) const {
    if (const int quantity = label - compiler::first_quantity_label(program_); quantity >= 0) {
      if (formulas_of(quantity).empty()) return "";
      const Advice otherwise{"is recomputed along the whole route after each trial insertion",
                             "reading it only in rules and costs along one route, or stating it as 'capacity' or "
                             "'transition_times'"};
      return on_quantity(quantity).value_or(otherwise).text();
    }
    const bool is_cost = label > std::ssize(program_.rules);
    std::vector<compiler::Id> pieces;
    for (const compiler::Piece& piece : is_cost ? blueprint_.costs : blueprint_.rules) {
      if (piece.label == label) pieces.push_back(piece.formula);
    }
    if (pieces.empty()) return "";
    if (!is_cost && is_followed_and_kept(label, pieces.front())) {
      return Advice{
          "makes the time of a leg depend on the plan or the clock while a cost rewards waiting, so it is "
          "reread whenever a time moves",
          "a leg time that reads only data, or a limit in place of that cost"}
          .text();
    }
    const FormulaTraits traits = traits_of(grounding_, pieces);
    std::optional<Advice> on_values = on_values_read(traits, is_cost);
    if (!on_values && traits.routes > 1 && totals_single_routes(pieces.front())) return "";
    Advice advice = on_values ? std::move(*on_values) : on_reach(traits, pieces.front(), is_cost);
    if (std::ssize(pieces) > std::int64_t{tuning::solve::many_conditions_a_visit} * std::max(1, node_map_.visits()))
      advice.cause =
          fmt::format("expands to {} {} and {}", pieces.size(), is_cost ? "parts" : "conditions", advice.cause);
    return advice.text();
  }

  /// Whether waiting on one route may lower a cost on another.
  bool links_routes(const Timetable& table) const {
    const auto crosses = [&](const Lag& lag) {
      if (lag.from == Timetable::origin || lag.to == Timetable::origin) return false;
      return owner_of(lag.from) != owner_of(lag.to);
    };
    return node_map_.routes() > 1 && rewards_waiting(table) &&
           (std::ranges::any_of(table.lags, crosses) ||
            std::ranges::any_of(table.costs, crosses, &Timetable::Cost::lag));
  }

 private:
  /// A schedule follows a rule on legs only at the earliest times, so where waiting pays it stays a formula too.
  bool is_followed_and_kept(int label, compiler::Id piece) const {
    const auto follows = [&](const compiler::Blueprint::Schedule& schedule) {
      const auto has_arrivals = [](const std::vector<compiler::Id>& arrivals) { return !arrivals.empty(); };
      return schedule.labels.contains(label) && rewards_waiting(schedule.table) &&
             std::ranges::any_of(schedule.arrivals, has_arrivals);
    };
    return grounding_.formulas[piece].form == compiler::Formula::Form::over_legs &&
           std::ranges::any_of(blueprint_.schedules, follows);
  }

  /// The same for two points of a schedule that surely share a route.
  int owner_of(int point) const {
    if (point < node_map_.visits()) return blueprint_.request_of[point];
    return point < node_map_.nodes() ? node_map_.start(node_map_.route_of_end(point)) : point;
  }

  /// Empty unless the quantity is a formula.
  std::vector<compiler::Id> formulas_of(int quantity) const {
    std::vector<compiler::Id> parts;
    for (const compiler::QuantityFormulas& on_route : blueprint_.quantities[quantity]) {
      if (on_route.start >= 0) parts.insert(parts.end(), {on_route.start, on_route.step});
    }
    return parts;
  }

  std::string name_of(int quantity) const {
    const QuantityDeclaration& declaration = program_.quantities[quantity];
    return declaration.expanded_from.empty() ? declaration.name : declaration.expanded_from;
  }

  /// What its own start and step do to make it slow.
  static std::optional<Advice> on_own_step(const FormulaTraits& traits) {
    if (const std::string& real = traits.time.empty() ? traits.real : traits.time; !real.empty()) {
      return Advice{fmt::format("depends on '{}', so it is recomputed whenever one of those values moves", real),
                    "a step that adds up travel and service from the data instead"};
    }
    if (traits.requests > 0 || traits.routes > 1 || traits.families > 1 || traits.looks_anywhere) {
      return Advice{"depends on other routes, so it is recomputed along every route after each trial insertion",
                    "a step that reads only the two visits of its leg, and a separate rule for the rest"};
    }
    return advice_on_integers(traits);
  }

  /// Blames a quantity that these formulas read, directly or through others.
  std::optional<Advice> on_quantities_read(const FormulaTraits& traits) const {
    std::set<int> seen = traits.quantities;
    std::vector<int> queue(seen.begin(), seen.end());
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const FormulaTraits own = traits_of(grounding_, formulas_of(queue[next]));
      if (std::optional<Advice> advice = on_own_step(own)) {
        advice->cause = fmt::format("reads the quantity '{}', which {}", name_of(queue[next]), advice->cause);
        return advice;
      }
      for (const int other : own.quantities) {
        if (seen.insert(other).second) queue.push_back(other);
      }
    }
    return std::nullopt;
  }

  std::optional<Advice> on_quantity(int quantity) const {
    const FormulaTraits traits = traits_of(grounding_, formulas_of(quantity));
    const std::optional<Advice> own = on_own_step(traits);
    return own ? own : on_quantities_read(traits);
  }

  /// The causes come in the order of how much they usually cost.
  std::optional<Advice> on_values_read(const FormulaTraits& traits, bool is_cost) const {
    if (traits.events > 0 && traits.decoded.empty()) {
      return Advice{
          fmt::format("keeps a level over {} events, so it is reread whenever one of them moves", traits.events),
          "listing only the events that can matter, or a separate rule for each place or resource"};
    }
    if (auto advice = on_quantities_read(traits)) return advice;
    if (auto advice = advice_on_integers(traits)) return advice;
    if (!traits.time.empty() || !traits.real.empty()) return on_reals(traits, is_cost);
    return std::nullopt;
  }

  /// Whether it reads the plan only through sums, minima and maxima whose elements each read one route. Those are
  /// updated by difference, so no other wording is quicker.
  bool totals_single_routes(compiler::Id id) const {
    const compiler::Formula& formula = grounding_.formulas[id];
    if (compiler::reads_plan(formula) || (formula.is_loop() && formula.decided)) return false;
    const bool is_total = formula.is(Op::sum) || formula.is(Op::minimum) || formula.is(Op::maximum);
    return std::ranges::all_of(formula.args, [&](compiler::Id part) {
      if (!is_total) return totals_single_routes(part);
      const FormulaTraits traits = traits_of(grounding_, {&part, 1});
      return traits.routes <= 1 && traits.requests == 0 && !traits.looks_anywhere;
    });
  }

  static Advice on_reals(const FormulaTraits& traits, bool is_cost) {
    if (!traits.real.empty()) {
      return {fmt::format("reads the real variable '{}' other than in a bound, a difference or a convex cost, so the "
                          "search sets it by trial",
                          traits.real),
              "computing it with a 'let' or a quantity instead"};
    }
    if (is_cost) {
      return {fmt::format("reads '{}' other than in a convex cost, so it is reread whenever a time moves, and lowered "
                          "only by trial delays",
                          traits.time),
              fmt::format("a sum of parts such as max(0, {0}[s] - due) or {0}[b] - {0}[a]", traits.time)};
    }
    return {fmt::format("reads '{}' other than in a bound or a difference, so it is reread whenever a time moves, and "
                        "mended by trial delays",
                        traits.time),
            fmt::format("rules such as {0}[b] - {0}[a] <= 30, under conditions that read only data", traits.time)};
  }

  /// For formulas that read only the routes.
  Advice on_reach(const FormulaTraits& traits, compiler::Id sample, bool is_cost) const {
    const std::string by_route = is_cost ? "a sum over the routes, each part of which reads one route"
                                         : "one rule for each route, over its own stops or legs";
    if (traits.families > 1) {
      return {"reads several families of routes, so a trial insertion into any of them rereads it",
              "one family for all vehicles, with a rule on who may serve what"};
    }
    if (traits.looks_anywhere) {
      return {"reads visits or routes that the plan selects, so it is reread after every trial insertion",
              "naming those visits by indices over the data, with a 'where'"};
    }
    if (traits.routes > 1) {
      const std::string routes =
          traits.routes == node_map_.routes() ? "every route" : fmt::format("{} routes", traits.routes);
      return {fmt::format("reads {} at once, so each trial insertion into one of them rereads it", routes), by_route};
    }
    if (traits.requests > tuning::solve::few_requests) {
      return {
          fmt::format("reads {} requests at once, so each trial insertion of one of them rereads it", traits.requests),
          by_route};
    }
    if (traits.follows_vehicle)
      return {"reads the whole route of a visit, so a trial insertion rereads it for each stop of that route",
              by_route};
    if (traits.requests > 1) {
      const bool on_one_route =
          !is_cost && traits.requests == 2 &&
          compiler::needs_shared_route(grounding_.formulas, node_map_, sample, blueprint_.request_of);
      return {on_one_route
                  ? "pairs visits on one route, so a trial insertion rereads it for each stop of that route"
                  : "pairs visits that may be on different routes, so a trial insertion rereads it for each partner",
              "a 'where' on the data that leaves fewer pairs, or " + by_route};
    }
    return {
        "has a form that no route constraint takes, so it is reread after each trial insertion that can affect it",
        is_cost ? by_route : "a simpler rule beside it that it implies, to rule out most gaps before they are tried"};
  }

  const compiler::Grounding& grounding_;
  const compiler::Blueprint& blueprint_;
  const compiler::NodeMap& node_map_;
  const Program& program_;
};

}  // namespace

void advise_on_slow_rules(const compiler::Compilation& compilation, const std::vector<int>& line_of,
                          std::vector<Statistics::Rule>& lines) {
  const Adviser adviser(compilation.grounding());
  const auto line = [&](int label) -> Statistics::Rule& { return lines[line_of[label - 1]]; };
  for (int label = 1; label <= std::ssize(line_of); ++label) {
    if (line(label).share >= tuning::solve::notable_share && line(label).advice.empty())
      line(label).advice = adviser.on_formula(label);
  }

  const Program& program = *compilation.node_map().instance().program;
  const Advice on_schedule{
      "is a cost of time in a schedule that links routes, so each change reoptimises the times of all linked routes",
      "a limit in place of the cost, or a cost that only grows with time, such as lateness"};
  for (const compiler::Blueprint::Schedule& schedule : compilation.grounding().blueprint.schedules) {
    double share = 0;
    for (const int label : schedule.labels) share += label > 0 ? line(label).share : 0;
    if (share < tuning::solve::notable_schedule_share || !adviser.links_routes(schedule.table)) continue;
    for (const int label : schedule.labels) {
      const bool is_term = label > std::ssize(program.rules) && label < compiler::first_quantity_label(program);
      if (is_term && line(label).advice.empty()) line(label).advice = on_schedule.text();
    }
  }
}

}  // namespace seqcp::solver
