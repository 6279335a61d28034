// Solutions of patient transportation files: a copy of the instance, and for each vehicle a path of timed steps.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "cp/model/format_value.hpp"
#include "models/formats/routing/ptp_problem.hpp"

namespace seqcp::ptp {
namespace {

using Warnings = std::vector<std::string>;

/// Where a model keeps what a solution holds.
struct Parts {
  const Table* stops = nullptr;
  const Table* shifts = nullptr;
  int time = 0;
};

Parts parts_of(const Instance& instance) {
  const Program& program = *instance.program;
  const bool has_shifts = program.families.size() == 1 && program.families[0].index_table >= 0 &&
                          program.tables[program.families[0].index_table].name == "shifts" &&
                          program.tables[program.families[0].table].name == "stops";
  for (int time = 0; has_shifts && time < std::ssize(program.variables); ++time) {
    if (program.variables[time].name != "time" || !program.variables[time].per_visit) continue;
    return {&instance.tables[program.families[0].table], &instance.tables[program.families[0].index_table], time};
  }
  throw Error("a PTP solution needs a route of stops for each shift and the variable 'time', as in ptp; use .json");
}

int integer_minutes(double time) {
  constexpr double latest = 1e9;
  if (std::abs(time - std::round(time)) <= tolerance && time > -1 && time < latest)
    return static_cast<int>(std::lround(time));
  throw Error(fmt::format("a PTP solution holds whole minutes, not {}; use .json", format_number(time, 6)));
}

std::string write(const Problem& problem, const Instance& instance, const Plan& plan) {
  const Parts parts = parts_of(instance);
  std::map<int, Json> step_of_visit;
  for (const Patient& patient : problem.patients) {
    for (int operation = 0; operation < Patient::operations; ++operation) {
      if (patient.places[operation] == no_place) continue;
      step_of_visit[parts.stops->row_by_id.at(patient.stop_id(operation))] = {
          {"patient", patient.id}, {"operation", operation}, {"place", patient.places[operation]}};
    }
  }
  const char* beyond = "a PTP solution can name only the stops and shifts of its own file; use .json";
  std::vector<std::vector<int>> unwritten = plan.routes[0];
  Json paths = Json::array();
  for (const Vehicle& vehicle : problem.vehicles) {
    Json steps = Json::array();
    for (std::size_t shift = 0; shift < vehicle.shifts.size(); ++shift) {
      for (const int visit : std::exchange(unwritten[parts.shifts->row_by_id.at(vehicle.shift_id(shift))], {})) {
        if (!step_of_visit.contains(visit)) throw Error(beyond);
        steps.push_back(step_of_visit[visit]);
        steps.back()["time"] = format_clock(integer_minutes(plan.values[parts.time][visit]));
      }
    }
    paths.push_back({{"vehicle", vehicle.id}, {"steps", std::move(steps)}});
  }
  if (!std::ranges::all_of(unwritten, [](const auto& route) { return route.empty(); })) throw Error(beyond);
  return Json{{"instance", problem.json}, {"paths", std::move(paths)}}.dump() + '\n';
}

class PtpSolReader {
 public:
  PtpSolReader(const Problem& problem, const Instance& instance, PlanUse use, Warnings* warnings)
      : problem_(problem), parts_(parts_of(instance)), use_(use), warnings_(warnings), plan_(instance.empty_plan()) {}

  Plan read(const Source& source) && {
    const JsonFile file(source);
    std::set<int> seen;
    for (const Object& path : Object(file, file.root(), "a solution").objects("paths", "a path")) {
      const int id = path.integer("vehicle");
      const auto vehicle = std::ranges::find(problem_.vehicles, id, &Vehicle::id);
      if (vehicle == problem_.vehicles.end()) {
        misfit(path, fmt::format("the data has no vehicle {}", id));
      } else if (!seen.insert(id).second) {
        misfit<BrokenPlan>(path, fmt::format("vehicle {} has a second path", id));
      } else {
        add_path(*vehicle, read_steps(path));
      }
    }
    return std::move(plan_);
  }

 private:
  struct Step {
    Object object;
    const Patient* patient = nullptr;
    int operation = 0;
    int time = 0;
  };

  std::vector<Step> read_steps(const Object& path) {
    std::vector<Step> steps;
    for (const Object& step : path.objects("steps", "a step")) {
      const int id = step.integer("patient");
      const int operation = step.integer("operation");
      const auto patient = std::ranges::find(problem_.patients, id, &Patient::id);
      if (patient == problem_.patients.end()) {
        misfit(step, fmt::format("the data has no patient {}", id));
      } else if (operation >= Patient::operations || patient->places[operation] == no_place) {
        misfit(step, fmt::format("patient {} has no operation {}", id, operation));
      } else if (step.integer("place") != patient->places[operation]) {
        misfit<BrokenPlan>(step, fmt::format("this step must be at place {}", patient->places[operation]));
      } else if (!seen_.emplace(id, operation).second) {
        misfit<BrokenPlan>(step, fmt::format("operation {} of patient {} is in the plan twice", operation, id));
      } else {
        steps.push_back({step, &*patient, operation, step.clock("time")});
      }
    }
    return steps;
  }

  /// The file names no shifts, so a step goes to the shift that best fits its whole trip: the earliest from `first` on.
  std::size_t shift_of(const Vehicle& vehicle, const std::vector<Step>& steps, const Step& step,
                       std::size_t first) const {
    std::vector<double> excess(vehicle.shifts.size());
    for (const Step& other : steps) {
      if (other.patient != step.patient || other.operation / 2 != step.operation / 2) continue;
      const int place = other.patient->places[other.operation];
      const int leaves = other.time - problem_.travel(vehicle.start, place);
      const int returns = other.time + other.patient->service + problem_.travel(place, vehicle.end);
      for (std::size_t shift = first; shift < excess.size(); ++shift) {
        excess[shift] += std::max(0, vehicle.shifts[shift].open - leaves);
        excess[shift] += std::max(0, returns - vehicle.shifts[shift].close);
      }
    }
    return std::min_element(excess.begin() + static_cast<std::ptrdiff_t>(first), excess.end()) - excess.begin();
  }

  void add_path(const Vehicle& vehicle, const std::vector<Step>& steps) {
    std::size_t shift = 0;
    for (const Step& step : steps) {
      if (vehicle.shifts.empty()) {
        misfit<BrokenPlan>(step.object, fmt::format("vehicle {} has no shift", vehicle.id));
        continue;
      }
      shift = shift_of(vehicle, steps, step, shift);
      const int visit = parts_.stops->row_by_id.at(step.patient->stop_id(step.operation));
      plan_.routes[0][parts_.shifts->row_by_id.at(vehicle.shift_id(shift))].push_back(visit);
      plan_.values[parts_.time][visit] = step.time;
    }
  }

  template <class Fault = Error>
  void misfit(const Object& object, const std::string& cause) const {
    report_misfit<Fault>(object.place(), cause, use_, warnings_);
  }

  const Problem& problem_;
  Parts parts_;
  PlanUse use_;
  Warnings* warnings_;
  Plan plan_;
  std::set<std::pair<int, int>> seen_;
};

bool is_solution(const Source& source) {
  return opens_an_object(source.text) && JsonFile(source).root().contains("paths");
}

}  // namespace

SolFormat sol_of(const Source& benchmark) {
  const auto problem = std::make_shared<const Problem>(benchmark);
  return {[](const Instance& instance) { parts_of(instance); },
          [problem](const Instance& instance, const Plan& plan, const Evaluation&) {
            return write(*problem, instance, plan);
          },
          [problem](const Instance& instance, const Source& source, PlanUse use, Warnings* warnings) {
            return PtpSolReader(*problem, instance, use, warnings).read(source);
          },
          is_solution};
}

}  // namespace seqcp::ptp
