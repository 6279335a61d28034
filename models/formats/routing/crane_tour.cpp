#include "models/formats/routing/crane_tour.hpp"

#include <fmt/format.h>

#include <map>

#include "cp/model/program.hpp"
#include "models/formats/sol_format.hpp"

namespace seqcp {
namespace {

[[noreturn]] void refuse_model(const std::string& lack) {
  throw Error(
      fmt::format("the .sol file of stacker crane data needs {}, as in scppa and preemptive-pdp; use .json", lack));
}

int visits_named(const Instance& instance, const std::string& name) {
  const Program& program = *instance.program;
  if (instance.families.size() != 1 || instance.families[0].routes() != 1) refuse_model("a single route");
  for (int i = 0; i < std::ssize(program.visits); ++i) {
    const VisitsDeclaration& visits = program.visits[i];
    const bool by_row = visits.indices.size() == 1 && visits.indices[0].over == Generator::Over::table;
    if (visits.name == name && by_row && visits.table == program.families[0].table) return i;
  }
  refuse_model(fmt::format("the visits '{}'", name));
}

}  // namespace

CraneModel::CraneModel(const Instance& of)
    : instance(of),
      lift(visits_named(of, "lift")),
      put(visits_named(of, "put")),
      park(visits_named(of, "park")),
      fetch(visits_named(of, "fetch")),
      sites(of.tables[of.program->families[0].table]),
      requests(of.tables[of.program->visits[lift].indices[0].ref]) {
  if (std::ssize(of.visits[lift].visits) != requests.rows() || std::ssize(of.visits[put].visits) != requests.rows()) {
    refuse_model("a 'lift' and a 'put' for each request");
  }
  if (of.visits[park].visits.size() != of.visits[fetch].visits.size()) refuse_model("a 'fetch' for each 'park'");
  const int depot = sites.row_of(of.families[0].starts[0]);
  if (depot == no_row || depot != sites.row_of(of.families[0].ends[0]))
    refuse_model("a route that returns to its depot");
}

int CraneModel::visit_of(int declaration, int request) const { return instance.visits[declaration].visits[request]; }

void require_sound_tour(const CraneModel& model, const std::vector<CraneLeg>& tour) {
  const std::vector<std::string>& sites = model.sites.ids;
  const int depot = model.sites.row_of(model.instance.families[0].starts[0]);
  int here = depot;
  std::map<int, const CraneLeg*> last_legs;  // by request
  for (const CraneLeg& leg : tour) {
    if (leg.from != here) {
      throw BrokenPlan(leg.where, fmt::format("the leg starts at site {}, but the vehicle is at site {}",
                                              sites[leg.from], sites[here]));
    }
    for (const int request : leg.loads) {
      const CraneLeg*& last = last_legs[request];
      if (const int lies = last != nullptr ? last->to : model.origin(request); lies != here) {
        throw BrokenPlan(leg.where, fmt::format("request {} is at site {}, not at site {}", model.requests.ids[request],
                                                sites[lies], sites[here]));
      }
      last = &leg;
    }
    here = leg.to;
  }
  if (here != depot) {
    throw BrokenPlan(tour.back().where,
                     fmt::format("the tour ends at site {}, not at the depot {}", sites[here], sites[depot]));
  }
  for (const auto& [request, last] : last_legs) {
    if (last->to == model.destination(request)) continue;
    throw BrokenPlan(last->where,
                     fmt::format("request {} is left at site {}, but its destination is site {}",
                                 model.requests.ids[request], sites[last->to], sites[model.destination(request)]));
  }
}

}  // namespace seqcp
