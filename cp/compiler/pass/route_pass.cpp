#include "cp/compiler/pass/route_pass.hpp"

#include <algorithm>
#include <cmath>

namespace seqcp::compiler {

namespace {

/// A rule that restates a leg's travel time differs from it by no more than this.
constexpr double delay_rounding = 1e-9;

}  // namespace

RoutePass::RoutePass(RouteState& state, const Grounding& grounding, const Timing* timing)
    : RouteConstraint(Stage::load),
      grounding_(grounding),
      plan_(*grounding.blueprint.pass),
      layout_(plan_.layout),
      width_(layout_.width),
      timing_(timing),
      revises_(timing != nullptr && timing->table().revisable),
      codes_(plan_.codes),
      frames_(state.reserve(grounding.node_map.nodes() * width_, absent)),
      totals_(state.reserve(grounding.node_map.routes() * layout_.elements.size())),
      stamps_(state.reserve(grounding.node_map.routes())),
      slacks_(grounding.node_map.routes()),
      integer_times_(timing != nullptr && grounding.blueprint.schedules[plan_.schedule].integer),
      scratch_(width_) {
  if (revises_) revisions_ = timing->revisions();
  list_choices();
}

void RoutePass::list_choices() {
  for (int code = 0; code < plan_.choice_codes; ++code) {
    for (const PassPlan::Choice& choice : plan_.choices) choice_values_.push_back(choice.low + choice.digit(code));
  }
  for (int node = 0; node < grounding_.node_map.nodes(); ++node) {
    const auto [family, cell] = grounding_.node_map.node(node);
    int resting = 0;
    std::uint32_t allowed = (1U << plan_.choice_codes) - 1;
    for (std::size_t index = 0; index < plan_.choices.size(); ++index) {
      const PassPlan::Choice& choice = plan_.choices[index];
      const Blueprint::VariableDomain& declared = grounding_.blueprint.variables[choice.variable];
      const bool has_cell = grounding_.node_map.families_of(choice.variable).front() == family;
      choice_addresses_.push_back(has_cell ? grounding_.addresses.variables[choice.variable].value + cell : -1);
      if (has_cell) resting += choice.stride * static_cast<int>(resting_value(declared, cell) - choice.low);
      for (int code = 0; code < plan_.choice_codes; ++code) {
        const double value = choice_values_[code * plan_.choices.size() + index];
        if (has_cell ? value < declared.low[cell] || value > declared.high[cell] : value != choice.low)
          allowed &= ~(1U << code);
      }
    }
    resting_.push_back(resting);
    allowed_.push_back(allowed);
  }
}

int RoutePass::choice_at(const Domain& domain, int node) const {
  int code = 0;
  const int* address = choice_addresses_.data() + node * plan_.choices.size();
  for (const PassPlan::Choice& choice : plan_.choices) {
    if (const int own = *address++; own >= 0)
      code += choice.stride * static_cast<int>(domain.state()[own] - choice.low);
  }
  return code;
}

void RoutePass::choose(Domain& domain, int node, int code) const {
  const std::size_t count = plan_.choices.size();
  for (std::size_t index = 0; index < count; ++index) {
    if (const int address = choice_addresses_[node * count + index]; address >= 0)
      domain.state().set(address, choice_values_[code * count + index]);
  }
}

void RoutePass::step(const Domain& domain, int route, int from, const double* from_frame, int node, int choice,
                     double* frame) {
  const std::size_t count = plan_.choices.size();
  for (std::size_t index = 0; index < count; ++index) {
    const int address = choice_addresses_[node * count + index];
    frame[plan_.choices[index].field] = choice != Extras::unchanged ? choice_values_[choice * count + index]
                                        : address >= 0              ? domain.state()[address]
                                                                    : 0;
  }
  for (const auto& [load, field] : plan_.given_loads)
    frame[field] = domain.state()[grounding_.addresses.loads[load] + node];
  PassPlan::Code& code = *code_of(route);
  if (from_frame == nullptr) return code.start.run(node, node, frame, frame, frame);
  code.step.run(from, node, from_frame, frame, frame);
  subtract_shares(route, from, node, frame);
  if (code.has_durations) reduce_to_delay(route, from, node, frame);
}

void RoutePass::repeat(int route, int from, const double* from_frame, int node, double* frame) {
  PassPlan::Code& code = *code_of(route);
  code.repeat.run(from, node, from_frame, frame, frame);
  if (code.repeats_costs) subtract_shares(route, from, node, frame);
  if (code.repeats_durations) reduce_to_delay(route, from, node, frame);
}

inline void RoutePass::subtract_shares(int route, int from, int node, double* frame) const {
  for (const PassPlan::Share& share : plan_.routes[route].shares)
    frame[layout_.elements.first + layout_.first_cost + share.cost] -= share.weight * share.legs(from, node);
}

/// The code gives the leg's whole duration, of which `Timing` has the service and the travel.
inline void RoutePass::reduce_to_delay(int route, int from, int node, double* frame) const {
  const Timetable& table = timing_->table();
  const double duration = integer_times_ ? std::ceil(frame[layout_.delay] - tolerance) : frame[layout_.delay];
  const double delay = duration - table.service[from] - table.travel[route](from, node);
  frame[layout_.delay] = delay > delay_rounding ? delay : 0;
}

const PassPlan::Slack* RoutePass::exceeded_slack(const Domain& domain, int route, int position, const double* values) {
  PassPlan::Code& code = *code_of(route);
  const auto order = domain.routes().order(route);
  const int behind = static_cast<int>(order.size()) - 1 - position;
  if (code.slacks.empty() || behind == 0) return nullptr;
  Slacks& own = slacks_[route];
  if (const double stamp = domain.state()[stamps_ + route]; std::exchange(own.stamp, stamp) != stamp) own.known = 0;
  if (own.bounds.size() < order.size() * layout_.slacks) own.bounds.resize(2 * order.size() * layout_.slacks, absent);
  const auto bounds_at = [&](int nodes_behind) {
    return own.bounds.data() + static_cast<std::ptrdiff_t>(nodes_behind) * layout_.slacks;
  };
  for (own.known = std::max(own.known, 1); own.known <= behind; ++own.known) {
    const int from = order[order.size() - 1 - own.known];
    const int to = order[order.size() - own.known];
    code.slack.run(from, to, frame(domain, from), frame(domain, to), bounds_at(own.known), bounds_at(own.known - 1));
  }
  const PassPlan::Slack* exceeded = nullptr;
  for (const PassPlan::Slack& slack : code.slacks) {
    const double margin = bounds_at(behind)[slack.bound] - values[slack.value];
    if ((slack.upper ? margin : -margin) < -tolerance && (exceeded == nullptr || !slack.follows_choices))
      exceeded = &slack;
  }
  return exceeded;
}

bool RoutePass::update(Domain& domain, const Change& change) {
  const Routes& routes = domain.routes();
  for (const int visit : change.removed) {
    if (routes.placed(visit)) continue;
    choose(domain, visit, resting_[visit]);
    forget(domain, visit);
  }
  for (const int route : change.routes) {
    const PassPlan::Code* code = code_of(route);
    if (code == nullptr) {
      for (const int node : routes.order(route)) forget(domain, node);
      continue;
    }
    Rewired rewired{routes.size(route) + 1, -1};
    for (const int node : change.everything || code->reads_loads ? std::span<const int>() : domain.rewired()) {
      if (routes.route_of(node) != route) continue;
      rewired = {std::min(rewired.first, routes.position(node)), std::max(rewired.last, routes.position(node))};
    }
    // Where no leg is new, a variable has changed.
    update_route(domain, route, rewired.last < 0 ? Rewired{-1, routes.size(route)} : rewired);
  }
  return true;
}

void RoutePass::forget(Domain& domain, int node) const {
  if (!revises_) return;
  domain.state().set(revisions_.delays + node, 0);
  domain.state().set(revisions_.opens + node, -infinity);
  domain.state().set(revisions_.closes + node, infinity);
}

void RoutePass::store(Domain& domain, int node, PassPlan::Fields fields) const {
  for (int field = fields.first; field < fields.last; ++field)
    domain.state().set(frames_ + node * width_ + field, scratch_[field]);
}

void RoutePass::store_window(Domain& domain, int node) const {
  domain.state().set(revisions_.opens + node, scratch_[layout_.opens]);
  domain.state().set(revisions_.closes + node, scratch_[layout_.opens + 1]);
}

void RoutePass::update_route(Domain& domain, int route, Rewired rewired) {
  const auto order = domain.routes().order(route);
  const int last = go_forward(domain, route, rewired);
  if (order.size() == 2) {
    for (const int end : order) forget(domain, end);
  } else if (revises_) {
    const bool follows = code_of(route)->windows_read_carried;
    revise_windows(domain, route, rewired.first, follows ? last : std::min(last, rewired.last + 1));
  }
  Slacks& slacks = slacks_[route];
  const int unchanged = static_cast<int>(order.size()) - std::min(last, rewired.last + 1);
  slacks.known = slacks.stamp == domain.state()[stamps_ + route] ? std::min(slacks.known, unchanged) : 0;
  domain.state().set(stamps_ + route, slacks.stamp = ++last_stamp_);
  // Adding them up afresh keeps rounding and infinities from piling up.
  for (int element = 0; element < layout_.elements.size(); ++element) {
    const double* elements = domain.state().from(frames_ + layout_.elements.first + element);
    double total = 0;
    for (const int node : order) total += elements[static_cast<std::ptrdiff_t>(node) * width_];
    domain.state().set(totals_ + route * layout_.elements.size() + element, total);
  }
}

/// Returns the position of the last frame that it has worked out.
int RoutePass::go_forward(Domain& domain, int route, Rewired rewired) {
  const auto order = domain.routes().order(route);
  const int end = static_cast<int>(order.size()) - 1;
  for (int position = rewired.first + 1;; ++position) {
    const int node = order[position];
    if (position == 1 && end == 1) {
      // An unused route has no leg.
      std::fill_n(scratch_.begin(), layout_.carried.last, absent);
      std::fill(scratch_.begin() + layout_.carried.last, scratch_.end(), 0);
    } else if (position > rewired.last + 1) {
      std::copy_n(frame(domain, node), layout_.legs.last, scratch_.begin());
      repeat(route, order[position - 1], frame(domain, order[position - 1]), node, scratch_.data());
    } else {
      const int from = order[std::max(0, position - 1)];
      step(domain, route, from, position == 0 ? nullptr : frame(domain, from), node, Extras::unchanged,
           scratch_.data());
    }
    const bool done = position == end || (position > rewired.last && rejoins(scratch_.data(), frame(domain, node)));
    store(domain, node, {0, position > rewired.last + 1 ? layout_.legs.first : layout_.legs.last});
    if (revises_) domain.state().set(revisions_.delays + node, scratch_[layout_.delay]);
    for (const auto& [quantity, field] : plan_.exports) {
      const int family = grounding_.node_map.instance().program->quantities[quantity].family;
      if (family == grounding_.node_map.route(route).family)
        domain.state().set(grounding_.addresses.quantities[quantity] + node, scratch_[field]);
    }
    if (done) return position;
  }
}

/// The frames up to `first`, and the bounds from `last` on, are as they were. A route's end has no bounds.
void RoutePass::revise_windows(Domain& domain, int route, int first, int last) {
  const auto order = domain.routes().order(route);
  PassPlan::Code& code = *code_of(route);
  if (code.window.empty()) {
    // A visit may have come from a route that has windows.
    for (int position = first + 1; codes_.size() > 1 && position <= last; ++position) {
      domain.state().set(revisions_.opens + order[position], -infinity);
      domain.state().set(revisions_.closes + order[position], infinity);
    }
    return;
  }
  for (int position = last; position > 0; --position) {
    const int from = order[position - 1];
    const double* own = frame(domain, order[position]);
    code.window.run(from, order[position], frame(domain, from), own, scratch_.data(), own);
    store_window(domain, order[position]);
    const bool unchanged =
        position - 1 <= first && same_fields(layout_.time_bounds, scratch_.data(), frame(domain, from));
    if (unchanged && position > 1) return;
    store(domain, from, layout_.time_bounds);
  }
  const double* own = frame(domain, order.front());
  code.start_window.run(order.front(), order.front(), own, own, scratch_.data(), own);
  store_window(domain, order.front());
}

}  // namespace seqcp::compiler
