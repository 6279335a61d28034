#include "cp/formula/range_calculator.hpp"

#include "cp/formula/balance.hpp"
#include "cp/model/set_pool.hpp"

namespace seqcp::compiler {

namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

}  // namespace

RangeCalculator::RangeCalculator(const Formulas& formulas, const NodeMap& node_map, const Addresses* state_addresses,
                                 const Domain* domain)
    : formulas_(formulas),
      node_map_(node_map),
      state_addresses_(state_addresses),
      domain_(domain),
      as_placed_(node_map, state_addresses, domain) {}

Range RangeCalculator::range(Id id) {
  const Formula& formula = formulas_[id];
  if (is_aggregate(formula.op)) return aggregate(formula);
  if (formula.form == Formula::Form::balance) return balance(formula);
  switch (formula.op) {
    case Op::constant: return Range::of(formula.value);
    case Op::bound: return Range::of(slots[formula.ref]);
    case Op::logical_and:
    case Op::logical_or: return logic(formula.op, range(formula.args[0]), range(formula.args[1]));
    case Op::choose: {
      const Range condition = range(formula.args[0]);
      if (condition.empty()) return condition;
      Range result = range(formula.args[condition.can_be_true() ? 1 : 2]);
      if (condition.can_be_true() && condition.can_be_false()) result = result.join(range(formula.args[2]));
      return result.or_absent(condition.maybe_absent);
    }
    default: return strict(formula);
  }
}

Range RangeCalculator::strict(const Formula& formula) {
  std::array<Range, 2> sides{Range::of(0), Range::of(0)};
  std::array<double, 2> few{};
  std::vector<double> many(formula.args.size() > few.size() ? formula.args.size() : 0);
  const std::span<double> values = many.empty() ? std::span<double>(few).first(formula.args.size()) : many;
  bool single = true;
  bool maybe_absent = false;
  for (std::size_t index = 0; index < values.size(); ++index) {
    const Range arg = range(formula.args[index]);
    if (arg.empty()) return arg;
    single = single && arg.single();
    maybe_absent = maybe_absent || arg.maybe_absent;
    values[index] = arg.low;
    if (index < sides.size()) sides[index] = arg;
  }
  if (!single) return formula.form == Formula::Form::plain ? apply(formula.op, sides[0], sides[1]) : Range{};
  if (!reads_plan(formula)) return Range::of(formulas_.apply(formula, values)).or_absent(maybe_absent);
  return decision(formula, static_cast<int>(values.front()), static_cast<int>(values.back())).or_absent(maybe_absent);
}

Range RangeCalculator::aggregate(const Formula& formula) {
  Range total = Range::of(empty_aggregate(formula.op));
  bool has_infinity = false;
  bool has_minus_infinity = false;
  const bool complete = each_element(formula, [&](Id element, bool certain) {
    const Range own = range(element).or_absent(!certain);
    has_infinity = has_infinity || (!own.maybe_absent && own.low == endless);
    has_minus_infinity = has_minus_infinity || (!own.maybe_absent && own.high == -endless);
    total = accumulate(formula.op, total, own);
  });
  if (formula.op == Op::sum && has_infinity && has_minus_infinity) return Range::nothing();
  return complete ? total : accumulate(formula.op, total, Range{});
}

/// At best every gain comes early and every loss late, and at worst the other way round.
Range RangeCalculator::balance(const Formula& formula) {
  std::vector<Event> best;
  std::vector<Event> worst;
  for (std::size_t arg = 0; arg < formula.args.size(); arg += 2) {
    const Range time = range(formula.args[arg]);
    const Range amount = range(formula.args[arg + 1]);
    if (time.empty() || amount.empty()) continue;
    const bool certain = !time.maybe_absent && !amount.maybe_absent;
    if (certain || amount.high > 0) best.push_back({amount.high > 0 ? time.low : time.high, amount.high});
    if (certain || amount.low < 0) worst.push_back({amount.low < 0 ? time.low : time.high, amount.low});
  }
  std::ranges::sort(best, {}, &Event::time);
  std::ranges::sort(worst, {}, &Event::time);
  return {lowest_level(worst), lowest_level(best), false};
}

bool RangeCalculator::each_element(const Formula& aggregate, const std::function<void(Id, bool)>& visit) {
  if (!aggregate.is_loop()) {
    for (const Id element : aggregate.args) visit(element, true);
    return true;
  }
  const Range source = range(aggregate.args[0]);
  if (!source.single()) return source.empty();
  const int index = static_cast<int>(source.low);
  const auto bind = [&](double value, bool certain) {
    slots[aggregate.ref2] = value;
    visit(aggregate.args[1], certain && !source.maybe_absent);
  };
  if (aggregate.form == Formula::Form::over_set) {
    for (const double member : formulas_.instance().sets->elements(index)) bind(member, true);
    return true;
  }
  const int route = node_map_.route_of(aggregate.ref, index);
  const bool legs = aggregate.form == Formula::Form::over_legs;
  for (int position = legs ? 0 : 1; position + 1 < as_placed_.path_size(aggregate.ref, index); ++position) {
    if (legs && domain_->gap_open(domain_->routes().order(route)[position])) continue;
    slots[aggregate.ref2 + 1] = as_placed_.visit_at(aggregate.ref, index, position + 1);
    bind(as_placed_.visit_at(aggregate.ref, index, position), true);
  }
  if (legs) return domain_->fixed(route);
  for (const int node : domain_->undecided()) {
    if (domain_->can_visit(route, node)) bind(node_map_.node(node).index, false);
  }
  return true;
}

bool RangeCalculator::presence_known(int node) const {
  if (node == none || domain_->routes().served(node)) return true;
  return domain_->routes().is_visit(node) ? domain_->excluded(node) : domain_->fixed(domain_->routes().route_of(node));
}

Range RangeCalculator::variable(int variable, int cell) const {
  if (cell < 0) return Range::nothing();
  const Variable& declared = node_map_.instance().variables[variable];
  if (domain_ == nullptr)
    return {declared.low[cell], !unbounded.empty() && unbounded[variable] ? endless : declared.high[cell], false};
  const Addresses::Variable& own = state_addresses_->variables[variable];
  const auto bounds = [&](int offset) {
    const double low = domain_->state()[own.low + offset];
    return Range{low, std::max(low, domain_->state()[own.high + offset]), false};
  };
  if (node_map_.families_of(variable).empty()) return bounds(cell);
  Range possible = Range::of(absent);
  for (const int family : node_map_.families_of(variable)) {
    const int node = node_map_.node_of(family, cell);
    if (node == none) continue;
    const Range at_node = bounds(own.by_node ? node : cell);
    if (domain_->required(node)) return at_node;
    if (!presence_known(node)) possible = possible.join(at_node);
  }
  return possible;
}

Range RangeCalculator::decision(const Formula& formula, int a, int b) {
  if (formula.op == Op::variable) return variable(formula.ref, a);
  if (formula.op == Op::together || formula.op == Op::before) return of_pair(formula, a, b);
  const Range placed = Range::of(as_placed_.read(formula, a, b));
  if (formula.op == Op::used) {
    const int route = node_map_.route_of(formula.ref, a);
    return presence_known(node_map_.start(route)) ? placed : Range::truth(true, true, false);
  }
  const int node = node_map_.node_of(family_of(formula), a);
  if (!presence_known(node)) return of_open_visit(formula, node);
  const Routes& routes = domain_->routes();
  if (node == none || !routes.served(node)) return placed;
  switch (formula.op) {
    case Op::position: {
      const auto ahead = routes.order(routes.route_of(node)).first(routes.position(node));
      const auto joiners = std::ranges::count_if(domain_->undecided(), [&](int visit) {
        return std::ranges::any_of(ahead, [&](int after) { return !domain_->banned(after, visit); });
      });
      return {placed.low, placed.low + static_cast<double>(joiners), false};
    }
    case Op::next: return placed.empty() || !domain_->gap_open(node) ? placed : Range{0, endless, false};
    case Op::previous:
      return placed.empty() || !domain_->gap_open(routes.previous(node)) ? placed : Range{0, endless, false};
    case Op::load:
      if (domain_->fixed(routes.route_of(node))) return Range::of(load_on_fixed_route(formula, node));
      return {node_map_.instance().program->loads[formula.ref].breaks.empty() ? placed.low : -endless, endless, false};
    case Op::quantity: return quantities[formula.ref][node];
    default: return placed;
  }
}

/// The state has only a lower bound: it may lag behind the routes, and leaves out cargo whose drop is undecided.
double RangeCalculator::load_on_fixed_route(const Formula& load, int node) const {
  const Routes& routes = domain_->routes();
  const auto position_so_far = [&](int visit) {
    const int other = node_map_.node_of(family_of(load), visit);
    const bool passed = other != none && routes.route_of(other) == routes.route_of(node) &&
                        routes.position(other) <= routes.position(node);
    return passed ? routes.position(other) : none;
  };
  double aboard = 0;
  for (const auto [pickup, drop, amount] : node_map_.instance().loads[load.ref].items) {
    const int target = pickup == no_row ? node_map_.node_of(family_of(load), drop) : none;
    const bool undelivered =
        target != none && routes.route_of(target) == routes.route_of(node) && position_so_far(drop) == none;
    if (undelivered || position_so_far(pickup) > position_so_far(drop)) aboard += amount;
  }
  return aboard;
}

Range RangeCalculator::of_open_visit(const Formula& formula, int node) const {
  const bool optional = !domain_->required(node);
  if (formula.op == Op::served) return Range::truth(optional, true, false);
  if (formula.op != Op::vehicle) return {};
  Range vehicles = Range::nothing();
  for (int route = 0; route < node_map_.routes(); ++route) {
    if (domain_->can_visit(route, node)) vehicles = vehicles.join(Range::of(node_map_.route(route).index));
  }
  return {vehicles.low, vehicles.high, optional || vehicles.empty()};
}

Range RangeCalculator::of_pair(const Formula& formula, int a, int b) const {
  if (presence_known(node_map_.node_of(formula.ref, a)) && presence_known(node_map_.node_of(formula.ref, b))) {
    return Range::of(as_placed_.read(formula, a, b));
  }
  return Range::truth(true, true, formula.op == Op::before);
}

}  // namespace seqcp::compiler
