// Turns a tour's legs into a model's visits. The models leave out tours that an optimum does not need, so a tour that
// does not fit them may well be valid. It then gets an error, and no verdict.

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "cp/evaluator/evaluation.hpp"
#include "cp/model/program.hpp"
#include "models/formats/routing/crane_tour.hpp"

namespace seqcp {
namespace {

bool has(const std::vector<int>& loads, int request) {
  return std::find(loads.begin(), loads.end(), request) != loads.end();
}

[[noreturn]] void cannot_express(const Location& where, const std::string& cause) {
  throw Error(where, "the tour may be valid, but the model cannot express it: " + cause);
}

class Translator {
 public:
  Translator(const CraneModel& model, const std::vector<CraneLeg>& tour)
      : model_(model),
        program_(*model.instance.program),
        tour_(tour),
        loads_(model.requests.rows()),
        taken_(model.sites.visits.size()) {
    for (std::size_t i = 0; i < tour.size(); ++i) {
      for (const int request : tour[i].loads) {
        Load& load = loads_[request];
        if (load.last_leg != nullptr && load.last_leg != &tour[i - 1]) ++load.reloads;
        load.last_leg = &tour[i];
      }
    }
  }

  Plan translate() {
    const CraneLeg* arrival = nullptr;
    for (const CraneLeg& leg : tour_) {
      const std::size_t visits = route_.size();
      if (arrival != nullptr) unload(*arrival, leg.loads);
      load(leg, arrival != nullptr ? arrival->loads : std::vector<int>());
      if (arrival != nullptr && route_.size() == visits) pass_through(*arrival);
      arrival = &leg;
    }
    if (arrival != nullptr) unload(*arrival, {});

    Plan plan = model_.instance.empty_plan();
    plan.routes[0][0] = route_;
    if (!tour_.empty()) require_fair_verdict(plan);
    return plan;
  }

 private:
  struct Load {
    const CraneLeg* last_leg = nullptr;
    int reloads = 0;
    std::optional<int> relay;  // where it was last parked, as a position among the visits of `park`
  };

  void add(int visit) {
    taken_[visit] = true;
    route_.push_back(visit);
  }

  void unload(const CraneLeg& arrival, const std::vector<int>& staying) {
    for (const int request : arrival.loads) {
      if (has(staying, request)) continue;
      if (loads_[request].last_leg == &arrival) {
        add(model_.visit_of(model_.put, request));
      } else if (const auto relay = free_relay(request, arrival.to)) {
        loads_[request].relay = relay;
        add(model_.visit_of(model_.park, *relay));
      } else {
        cannot_express(arrival.where, fmt::format("it has no free visit 'park' for request {} at site {}",
                                                  model_.requests.ids[request], model_.sites.ids[arrival.to]));
      }
    }
  }

  void load(const CraneLeg& departure, const std::vector<int>& aboard) {
    for (const int request : departure.loads) {
      if (has(aboard, request)) continue;
      const std::optional<int> relay = loads_[request].relay;
      add(relay ? model_.visit_of(model_.fetch, *relay) : model_.visit_of(model_.lift, request));
    }
  }

  /// A stop that handles nothing takes a spare visit. Failing that, a load is parked and fetched at once.
  void pass_through(const CraneLeg& arrival) {
    for (int visit = 0; visit < std::ssize(taken_); ++visit) {
      if (is_spare(visit) && !taken_[visit] && model_.sites.row_of(visit) == arrival.to) return add(visit);
    }
    std::vector<int> aboard = arrival.loads;
    std::sort(aboard.begin(), aboard.end(), [&](int a, int b) { return loads_[a].reloads < loads_[b].reloads; });
    for (const int request : aboard) {
      if (const auto relay = free_relay(request, arrival.to)) {
        add(model_.visit_of(model_.park, *relay));
        add(model_.visit_of(model_.fetch, *relay));
        ++loads_[request].reloads;
        invented_relay_ = true;
        return;
      }
    }
    cannot_express(arrival.where, fmt::format("it has no free visit for passing site {} without handling a load",
                                              model_.sites.ids[arrival.to]));
  }

  bool is_spare(int visit) const {
    const int declaration = model_.sites.visits[visit].declaration;
    return declaration >= 0 && !has({model_.lift, model_.put, model_.park, model_.fetch}, declaration);
  }

  /// A relay is open to all requests, unless its table has a column `request`.
  std::optional<int> free_relay(int request, int site) const {
    const int table = program_.visits[model_.park].indices[0].ref;
    const std::vector<ColumnDeclaration>& columns = program_.tables[table].columns;
    const auto owner = std::find_if(columns.begin(), columns.end(), [](const auto& c) { return c.name == "request"; });
    const auto is_open = [&](double row) {
      return owner == columns.end() || model_.instance.tables[table].cell(static_cast<int>(owner - columns.begin()),
                                                                          static_cast<int>(row)) == request;
    };
    int relay = 0;
    for (const auto& [index, visit] : model_.instance.visits[model_.park].by_index) {
      if (!taken_[visit] && model_.sites.row_of(visit) == site && is_open(index[0])) return relay;
      ++relay;
    }
    return std::nullopt;
  }

  /// Whether other visits could express the same legs, and perhaps satisfy a rule that these break.
  bool is_ambiguous() const {
    for (int visit = 0; visit < std::ssize(taken_); ++visit) {
      if (is_spare(visit) && program_.visits[model_.sites.visits[visit].declaration].name != "pass") return true;
    }
    return invented_relay_;
  }

  bool leaves_a_load_behind() const {
    for (int request = 0; request < std::ssize(loads_); ++request) {
      if (loads_[request].last_leg == nullptr && model_.origin(request) != model_.destination(request)) return true;
    }
    return false;
  }

  void require_fair_verdict(const Plan& plan) const {
    const Location file{tour_.front().where.source};
    const bool ambiguous = is_ambiguous();
    const bool incomplete = leaves_a_load_behind();
    for (const Violation& violation : evaluate(model_.instance, plan).violations) {
      if (violation.rule == "last_in_first_out") {
        cannot_express(file, "its loads are not fetched in the reverse order of their parking");
      }
      if (violation.rule == "few_reloads") {
        cannot_express(file, fmt::format("the parameter 'reloads' is too low for {}", violation.row));
      }
      const bool of_a_rule = std::any_of(program_.rules.begin(), program_.rules.end(),
                                         [&](const RuleDeclaration& rule) { return rule.name == violation.rule; });
      if (violation.unserved ? !incomplete : ambiguous && of_a_rule) {
        cannot_express(file, fmt::format("the legs do not show how to satisfy the rule '{}'", violation.rule));
      }
    }
  }

  const CraneModel& model_;
  const Program& program_;
  const std::vector<CraneLeg>& tour_;
  std::vector<Load> loads_;  // by request
  std::vector<bool> taken_;  // by visit
  std::vector<int> route_;
  bool invented_relay_ = false;
};

}  // namespace

Plan plan_of_tour(const CraneModel& model, const std::vector<CraneLeg>& tour) {
  return Translator(model, tour).translate();
}

}  // namespace seqcp
