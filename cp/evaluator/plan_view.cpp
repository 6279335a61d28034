#include "cp/evaluator/plan_view.hpp"

#include <algorithm>

#include "cp/model/program.hpp"

namespace seqcp::evaluator {
namespace {

bool has_shape(const Instance& instance, const Plan& plan) {
  const auto same_routes = [](const Family& family, const auto& routes) {
    return family.starts.size() == routes.size();
  };
  const auto same_cells = [](const Variable& variable, const auto& values) {
    return variable.low.size() == values.size();
  };
  return std::equal(instance.families.begin(), instance.families.end(), plan.routes.begin(), plan.routes.end(),
                    same_routes) &&
         std::equal(instance.variables.begin(), instance.variables.end(), plan.values.begin(), plan.values.end(),
                    same_cells);
}

}  // namespace

PlanView::PlanView(const Instance& instance, const Plan& plan) : plan_(plan) {
  if (!has_shape(instance, plan)) {
    throw Error("the plan does not have this instance's routes and variables; start from Instance::empty_plan()");
  }
  for (int family = 0; family < std::ssize(instance.families); ++family) add_family(instance, family);
  for (std::size_t load = 0; load < instance.loads.size(); ++load) {
    add_load(instance.loads[load], families_[instance.program->loads[load].family]);
  }
}

bool PlanView::served_in_table(int table, int visit) const {
  return visit >= 0 && std::any_of(families_.begin(), families_.end(), [&](const Routes& routes) {
           return routes.table == table && routes.places[visit].served();
         });
}

void PlanView::add_family(const Instance& instance, int family) {
  Routes& routes = families_.emplace_back();
  routes.table = instance.program->families[family].table;
  const std::vector<Table::Visit>& visits = instance.tables[routes.table].visits;
  const Family& ends = instance.families[family];
  routes.places.resize(visits.size());
  routes.paths.resize(ends.routes());
  for (int route = 0; route < ends.routes(); ++route) {
    const std::vector<int>& stops = plan_.routes[family][route];
    std::vector<int>& path = routes.paths[route];
    const auto append = [&](int visit) {
      routes.places[visit] = {route, static_cast<int>(path.size())};
      path.push_back(visit);
    };
    for (const int visit : stops) {
      if (visit < 0 || visit >= std::ssize(visits) || !visits[visit].stop || routes.places[visit].served()) {
        strays_.push_back({family, route, visit});
        continue;
      }
      if (path.empty()) {
        path.reserve(stops.size() + 2);
        append(ends.starts[route]);
      }
      append(visit);
    }
    if (!path.empty()) append(ends.ends[route]);
  }
}

void PlanView::add_load(const Load& load, const Routes& routes) {
  std::vector<double> change(routes.places.size(), 0);
  for (const Load::Item& item : load.items) {
    if (item.pickup == no_row) {
      const Place drop = routes.places[item.drop];
      if (drop.served()) change[routes.paths[drop.route].front()] += item.amount;
      change[item.drop] -= item.amount;
      continue;
    }
    change[item.pickup] += item.amount;
    if (item.drop == no_row) continue;
    const Place pickup = routes.places[item.pickup];
    const Place drop = routes.places[item.drop];
    if (pickup.route == drop.route && pickup.position < drop.position) change[item.drop] -= item.amount;
  }
  std::vector<double>& aboard = loads_.emplace_back(routes.places.size(), absent);
  for (const std::vector<int>& path : routes.paths) {
    double total = 0;
    for (const int visit : path) aboard[visit] = total += change[visit];
  }
}

}  // namespace seqcp::evaluator
