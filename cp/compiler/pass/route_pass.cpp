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
      scratch_(width_) {
  if (revises_) revisions_ = timing->revisions();
  list_choices();
}

void RoutePass::list_choices() {
  for (int code = 0; code < plan_.choice_codes; ++code) {
    for (const PassPlan::Choice& choice : plan_.choices)
      choice_values_.push_back(choice.low + static_cast<double>(code / choice.stride % choice.values));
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
  const PassPlan::Route& own = plan_.routes[route];
  PassPlan::Code& code = codes_[own.code];
  if (from_frame == nullptr) return code.start.run(node, node, frame, frame, frame);
  code.step.run(from, node, from_frame, frame, frame);
  for (const PassPlan::Share& share : own.shares)
    frame[layout_.elements.first + layout_.first_cost + share.cost] -= share.weight * share.legs(from, node);
  if (!code.has_durations) return;
  const Timetable& table = timing_->table();
  const bool integer = grounding_.blueprint.schedules[plan_.schedule].integer;
  const double duration = integer ? std::ceil(frame[layout_.delay] - tolerance) : frame[layout_.delay];
  const double delay = duration - table.service[from] - table.travel[route](from, node);
  frame[layout_.delay] = delay > delay_rounding ? delay : 0;
}

bool RoutePass::exceeds_slack(const PassPlan::Code& code, const double* values, const double* bounds) {
  return std::ranges::any_of(code.slacks, [&](const PassPlan::Slack& slack) {
    return slack.upper ? values[slack.value] > bounds[slack.bound] + tolerance
                       : values[slack.value] < bounds[slack.bound] - tolerance;
  });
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
  if (order.size() > 2) {
    go_back(domain, route, rewired.first, last);
  } else {
    for (const int end : order) forget(domain, end);
  }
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
    } else {
      const int from = order[std::max(0, position - 1)];
      step(domain, route, from, position == 0 ? nullptr : frame(domain, from), node, Extras::unchanged,
           scratch_.data());
    }
    const bool done = position == end || (position > rewired.last && rejoins(scratch_.data(), frame(domain, node)));
    store(domain, node, {0, layout_.delay + 1});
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
void RoutePass::go_back(Domain& domain, int route, int first, int last) {
  const auto order = domain.routes().order(route);
  PassPlan::Code& code = *code_of(route);
  const auto walk = [&](StepCode& backward, PassPlan::Fields bounds, bool has_window) {
    for (int position = last; position > 0; --position) {
      const int from = order[position - 1];
      backward.run(from, order[position], frame(domain, from), frame(domain, order[position]), scratch_.data());
      if (has_window) store_window(domain, order[position]);
      if (position - 1 <= first && position > 1 && same_fields(bounds, scratch_.data(), frame(domain, from)))
        return false;
      store(domain, from, bounds);
    }
    return true;
  };
  if (!code.slack.empty()) walk(code.slack, layout_.slacks, false);
  if (code.window.empty()) {
    // A visit may have come from a route that has windows.
    for (int position = first + 1; revises_ && codes_.size() > 1 && position <= last; ++position) {
      domain.state().set(revisions_.opens + order[position], -infinity);
      domain.state().set(revisions_.closes + order[position], infinity);
    }
  } else if (walk(code.window, layout_.time_bounds, true)) {
    const double* own = frame(domain, order.front());
    code.start_window.run(order.front(), order.front(), own, own, scratch_.data());
    store_window(domain, order.front());
  }
}

}  // namespace seqcp::compiler
