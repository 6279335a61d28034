#include <algorithm>
#include <array>
#include <map>

#include "cp/compiler/normalise/quantity_sums.hpp"
#include "cp/compiler/recognise/quantity_shapes.hpp"

namespace seqcp::compiler {

namespace {

class LoadFinder {
 public:
  LoadFinder(Shapes& shapes, Rewriting& rewriting)
      : shapes_(shapes), rewriting_(rewriting), formulas_(shapes.formulas), blueprint_(shapes.blueprint) {}

  bool take(const Piece& rule) {
    const Formula loop = formulas_[rule.formula];
    const int route = loop.op == Op::all && is_route_loop(loop) ? shapes_.route_at(loop) : none;
    if (route == none || !formulas_[loop.args[1]].is(Op::less_equal)) return false;
    const LinearForm form = difference_of(formulas_, formulas_[loop.args[1]]);
    const bool on_legs = loop.form == Formula::Form::over_legs;
    return take_load(form, route, on_legs, rule.label) || take_quantity(form, route, on_legs, rule.label);
  }

 private:
  /// A quantity that is `sign` times the load of some cargo, plus a constant.
  struct Carried {
    std::vector<Cargo> cargo;
    double sign = 0;      // 0 if it is no such quantity
    int load_limit = -1;  // once a rule has needed one
  };

  bool take_load(const LinearForm& form, int route, bool on_legs, int label) {
    if (form.parts.size() != 1 || !form.sane() || !(form.parts[0].weight > 0)) return false;
    const Formula& load = formulas_[form.parts[0].formula];
    if (!load.is(Op::load) || !formulas_[load.args[0]].is(Op::bound) ||
        load.ref2 != shapes_.node_map.route(route).family)
      return false;
    return limit_peak(load.ref, route, -form.constant / form.parts[0].weight,
                      on_legs && formulas_.is_slot(load.args[0], 0), label);
  }

  bool take_quantity(const LinearForm& difference, int route, bool on_legs, int label) {
    std::optional<QuantityForm> form = as_quantity_form(formulas_, difference);
    const std::optional<Id> amount = form ? amount_added(rewriting_, form->quantity, route) : std::nullopt;
    if (!amount || formulas_[*amount].free_slots != 2) return false;
    if (on_legs) advance_over_leg(*form, rewriting_.linear(*amount));
    // The start is a constant, and perhaps the sum of what the route delivers.
    const LinearForm start =
        rewriting_.linear(with_slots_moved(formulas_, blueprint_.quantities[form->quantity][route].start, -2));
    if (!form->rest.parts.empty() || !start.sane() || !std::isfinite(start.constant) || start.parts.size() > 1)
      return false;
    Id delivered = formulas_.constant(0);
    for (const auto [sum, weight] : start.parts) {
      if (shapes_.route_of_sum(sum) != route || formulas_[sum].form != Formula::Form::over_stops) return false;
      delivered = rewriting_.formula_of({{{formulas_[sum].args[1], weight}}, 0});
    }
    const Id at_end = with_slot(formulas_, *amount, 1, rewriting_.visit(shapes_.node_map.end(route)));
    if (form->slot == 1 && at_end != formulas_.constant(0)) return false;

    const int family = shapes_.node_map.route(route).family;
    const auto [entry, fresh] = carried_.try_emplace({family, *amount, delivered});
    Carried& carried = entry->second;
    if (fresh) carried = as_cargo(family, *amount, delivered);
    const double room = -form->rest.constant - form->weight * start.constant;
    const double weight = carried.sign * form->weight;
    // No load is negative.
    if (weight <= 0) return weight < 0 && room >= 0;
    if (carried.load_limit < 0) {
      carried.load_limit = static_cast<int>(blueprint_.load_limits.size());
      blueprint_.load_limits.push_back({carried.cargo, std::vector<double>(shapes_.node_map.routes(), infinity), {}});
    }
    if (limit_peak(carried.load_limit, route, room / weight, on_legs && form->slot == 0, label)) return true;
    if (blueprint_.load_limits.back().labels.empty() && carried.load_limit + 1 == std::ssize(blueprint_.load_limits)) {
      blueprint_.load_limits.pop_back();
      carried.load_limit = -1;
    }
    return false;
  }

  Carried as_cargo(int family, Id amount, Id delivered) {
    const std::vector<double> changes =
        shapes_.by_visit(family, with_slot(formulas_, amount, 1, slot_formula(formulas_, 0)));
    const std::vector<double> deliveries = shapes_.by_visit(family, delivered);
    for (const double sign : {1.0, -1.0}) {
      if (auto cargo = cargo_for(changes, deliveries, sign)) return {std::move(*cargo), sign};
    }
    return {};
  }

  /// What leaves at a stop and is no delivery must come aboard at a stop that is ahead of it on every route.
  std::optional<std::vector<Cargo>> cargo_for(const std::vector<double>& changes, const std::vector<double>& deliveries,
                                              double sign) const {
    std::vector<Cargo> cargo;
    std::vector<double> gains;
    for (int visit = 0; visit < std::ssize(changes); ++visit) {
      gains.push_back(sign * (changes[visit] + deliveries[visit]));
      if (!std::isfinite(gains.back()) || sign * deliveries[visit] < 0) return std::nullopt;
      if (deliveries[visit] != 0) cargo.push_back({none, visit, sign * deliveries[visit]});
    }
    for (const auto& [first, second] : blueprint_.orders) {
      const double amount = std::min(gains[first], -gains[second]);
      if (amount <= 0 || blueprint_.request_of[first] != blueprint_.request_of[second]) continue;
      cargo.push_back({first, second, amount});
      gains[first] -= amount;
      gains[second] += amount;
    }
    for (int visit = 0; visit < std::ssize(gains); ++visit) {
      if (gains[visit] < 0) return std::nullopt;
      if (gains[visit] > 0) cargo.push_back({visit, none, gains[visit]});
    }
    return cargo;
  }

  /// A `Capacity` limits the load at the start too, so that must be 0, or covered by this rule or another.
  bool limit_peak(int index, int route, double limit, bool covers_start, int label) {
    if (!(limit >= 0) || !(covers_start || limit >= most_at_start(index, route))) return false;
    Blueprint::LoadLimit& load_limit = blueprint_.load_limits[index];
    load_limit.limits[route] = std::min(load_limit.limits[route], limit);
    load_limit.labels.insert(label);
    return true;
  }

  double most_at_start(int index, int route) const {
    const std::vector<Blueprint::LoadLimit>& all = blueprint_.load_limits;
    std::vector<double> deliveries(shapes_.node_map.visits());
    for (const Cargo& item : all[index].cargo) {
      if (item.pickup == none) deliveries[item.drop] += item.amount;
    }
    if (std::ranges::count(deliveries, 0.0) == std::ssize(deliveries)) return 0;
    double most = all[index].limits[route];
    for (const Blueprint::LoadLimit& other : all) {
      const auto is_delivery = [&](const Cargo& item) {
        return item.pickup == &item - other.cargo.data() && item.drop == none && item.amount == deliveries[item.pickup];
      };
      if (other.cargo.size() == deliveries.size() && std::ranges::all_of(other.cargo, is_delivery))
        most = std::min(most, other.limits[route]);
    }
    return most;
  }

  Shapes& shapes_;
  Rewriting& rewriting_;
  Formulas& formulas_;
  Blueprint& blueprint_;
  std::map<std::array<int, 3>, Carried> carried_;  // by family, amount and what is delivered
};

}  // namespace

void take_loads(Shapes& shapes, Rewriting& rewriting) {
  LoadFinder finder(shapes, rewriting);
  std::erase_if(shapes.blueprint.rules, [&](const Piece& rule) { return finder.take(rule); });
}

}  // namespace seqcp::compiler
