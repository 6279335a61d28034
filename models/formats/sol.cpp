#include "models/formats/sol.hpp"

#include <fmt/format.h>

#include <set>
#include <span>

#include "cp/data/plans/bare_order.hpp"
#include "cp/model/format_value.hpp"
#include "models/formats/words.hpp"

namespace seqcp {
namespace {

const Table& stops_of(const Instance& instance) { return instance.tables[instance.program->families[0].table]; }

bool is_route(const WordLine& line) {
  return line[0].text == "Route" || line[0].text == "route" || line[0].text == "ROUTE";
}

bool is_cost(const WordLine& line) { return line[0].text == "Cost" || line[0].text == "cost"; }

class SolReader {
 public:
  SolReader(const Instance& instance, const Source& source, PlanUse use, std::vector<std::string>* warnings)
      : file_(source, "#:"),
        stops_(stops_of(instance)),
        family_(instance.families[0]),
        use_(use),
        warnings_(warnings),
        seen_(stops_.visits.size()) {}

  std::vector<std::vector<int>> read() {
    const std::vector<WordLine> lines = route_lines();
    const bool numbered = numbered_by_vehicle(lines);
    std::vector<std::vector<int>> routes(family_.routes());
    int next_route = 0;
    for (const WordLine& line : lines) {
      const int route = numbered ? number_of(line) - 1 : next_route++;
      if (route < family_.routes()) {
        routes[route] = read_visits(route, std::span(line).subspan(2));
      } else {
        misfit(line[1], fmt::format("the plan has more routes than the data's {}", family_.routes()));
      }
    }
    return routes;
  }

 private:
  int number_of(const WordLine& line) const { return file_.integer(line[1], "the route's number"); }

  /// Those that have stops.
  std::vector<WordLine> route_lines() const {
    std::vector<WordLine> lines;
    bool is_solution = false;
    for (const WordLine& line : file_.lines()) {
      is_solution = is_solution || is_route(line) || is_cost(line);
      if (parse_number(line[0].text)) file_.fail(line[0], "expected a line such as 'Route #1: 4 7 2'");
      if (is_route(line) && line.size() > 2) lines.push_back(line);
    }
    if (!is_solution) file_.fail({}, "the file has no line such as 'Route #1: 4 7 2'");
    return lines;
  }

  bool numbered_by_vehicle(const std::vector<WordLine>& lines) const {
    std::set<int> vehicles;
    for (const WordLine& line : lines) {
      if (const int number = number_of(line); number >= 1 && number <= family_.routes()) vehicles.insert(number);
    }
    return vehicles.size() == lines.size();
  }

  std::vector<int> read_visits(int route, std::span<const Word> words) {
    std::vector<int> visits;
    for (const Word& word : words) {
      const int row = file_.integer(word, "a stop");
      if (row < 0 || row >= stops_.rows()) {
        misfit(word, fmt::format("there is no stop {}: the data's are 0 to {}", row, stops_.rows() - 1));
      } else if (!stops_.visits[row].stop) {
        const bool at_an_end = &word == &words.front() || &word == &words.back();
        const bool own_depot = row == stops_.row_of(family_.starts[route]) || row == stops_.row_of(family_.ends[route]);
        if (at_an_end && own_depot) continue;
        misfit(word, fmt::format("{} is a depot or has several visits, which only a JSON plan can name", row));
      } else if (seen_[row] && use_ == PlanUse::initial) {
        misfit(word, fmt::format("stop {} is in the plan twice", row));
      } else {
        seen_[row] = true;
        visits.push_back(row);
      }
    }
    return visits;
  }

  void misfit(const Word& word, const std::string& cause) const {
    report_misfit(file_.place_of(word), cause, use_, warnings_);
  }

  WordFile file_;
  const Table& stops_;
  const Family& family_;
  PlanUse use_;
  std::vector<std::string>* warnings_;
  std::vector<bool> seen_;
};

void require_sol_form(const Instance& instance) {
  if (instance.families.size() == 1 && !instance.variables.empty() && is_bare_order(*instance.program, 0))
    throw Error("a .sol file holds routes, but this model's plan is in the values of its variables; use .json");
  if (instance.families.size() == 1) return;
  throw Error(fmt::format("a .sol file holds one sequence variable, but the model has {}; use .json",
                          instance.families.size()));
}

void require_sol_fit(const Instance& instance) {
  require_sol_form(instance);
  const std::vector<Table::Visit>& visits = stops_of(instance).visits;
  const auto declared =
      std::ranges::find_if(visits, [](const Table::Visit& visit) { return visit.declaration >= 0 && !visit.optional; });
  if (declared != visits.end())
    throw Error(fmt::format("a .sol file numbers rows, and cannot name a visit such as {}; use .json", declared->name));
}

}  // namespace

const SolFormat route_sol{require_sol_fit, plan_to_sol, plan_from_sol};

std::string plan_to_sol(const Instance& instance, const Plan& plan, const Evaluation& evaluation) {
  require_sol_form(instance);
  std::string text;
  int number = 0;
  for (const std::vector<int>& route : plan.routes[0]) {
    ++number;
    if (route.empty()) continue;
    text += fmt::format("Route #{}:", number);
    for (const int visit : route) text += fmt::format(" {}", stops_of(instance).row_of(visit));
    text += '\n';
  }
  return text + cost_line(evaluation);
}

std::string cost_line(const Evaluation& evaluation) {
  double cost = evaluation.objective;
  for (const TermValue& term : evaluation.terms) {
    if (term.name == "distance") cost = term.value;
  }
  for (const OutputValue& output : evaluation.outputs) {
    if (output.name == "distance" && output.row.empty()) cost = output.value;
  }
  return fmt::format("Cost {}\n", format_number(cost));
}

Plan plan_from_sol(const Instance& instance, const Source& source, PlanUse use, std::vector<std::string>* warnings) {
  require_sol_form(instance);
  Plan plan = instance.empty_plan();
  plan.routes[0] = SolReader(instance, source, use, warnings).read();
  return plan;
}

}  // namespace seqcp
