#include <map>

#include "cli/export/places.hpp"
#include "cli/print/schedule.hpp"
#include "cli/print/served_stops.hpp"
#include "cli/report/views.hpp"
#include "cp/evaluator/conditions.hpp"
#include "cp/evaluator/timeline.hpp"
#include "cp/model/format_value.hpp"

namespace seqcp::cli {
namespace {

Json finite_json(double value) { return std::isfinite(value) ? number_json(value) : Json(); }

/// By load and route.
std::map<std::pair<int, int>, double> capacity_limits(const Instance& instance, const Plan& plan) {
  evaluator::Interpreter interpreter(instance, plan);
  std::map<std::pair<int, int>, double> limits;
  for_each_condition(
      interpreter, [](const Term& term) { return term.op == Op::capacity; },
      [&](const Term& rule, const evaluator::ConditionPlace& /*place*/) {
        const double route = interpreter.value(rule.args[0]);
        if (!is_absent(route)) limits.try_emplace({rule.ref, static_cast<int>(route)}, interpreter.value(rule.args[1]));
      });
  return limits;
}

class FamilyView {
 public:
  FamilyView(const Instance& instance, const Result& result, int family)
      : instance_(instance),
        result_(result),
        family_(family),
        table_(instance.program->families[family].table),
        stops_(instance.tables[table_]),
        columns_(schedule_columns(instance, *result.plan, result.evaluation, family)),
        loads_(carried_loads(instance, family)),
        timeline_(timeline_of(instance, *result.plan, family)),
        places_(places_of(instance, table_)) {}

  bool has_something_to_draw() const { return places_ || timeline_ || !loads_.empty(); }

  void write(JsonWriter& out) const {
    const Program& program = *instance_.program;
    out.begin_object().key("name").text(program.families[family_].name);
    out.key("map").value(!places_ ? Json() : Json(places_->on_globe ? "globe" : "plane"));
    out.key("timed").value(timeline_.has_value());
    out.key("clock").value(timeline_ && program.variables[timeline_->variable].type.clock);
    out.key("fleet").value(instance_.families[family_].routes());
    out.key("columns").begin_array();
    for (const ScheduleColumn& column : columns_) out.text(column.name);
    out.end_array().key("loads").begin_array();
    for (const int load : loads_) out.text(program.loads[load].name);
    out.end_array().key("routes").begin_array();
    write_routes(out);
    out.end_array().key("left_out").begin_array();
    for (const Omission& omission : result_.omissions) {
      if (omission.family != family_) continue;
      for (const int visit : omission.visits) {
        write_place(visit, "", out.begin_object());
        out.end_object();
      }
    }
    out.end_array().end_object();
  }

 private:
  void write_routes(JsonWriter& out) const {
    const auto limits = capacity_limits(instance_, *result_.plan);
    const std::vector<int> stop_counts = served_stop_counts(instance_, *result_.plan, family_);
    const int vehicles = instance_.program->families[family_].index_table;
    for (int route = 0; route < instance_.families[family_].routes(); ++route) {
      const std::vector<int> visits = served_visits(instance_, *result_.plan, family_, route);
      if (visits.empty()) continue;
      out.begin_object().key("id").text(route_label(instance_, family_, route));
      out.key("name").text(vehicles < 0 ? "" : row_title(instance_, vehicles, route));
      out.key("stops").value(stop_counts[route]).key("limits").begin_array();
      for (const int load : loads_)
        out.value(limits.contains({load, route}) ? finite_json(limits.at({load, route})) : Json());
      out.end_array().key("visits").begin_array();
      for (std::size_t position = 0; position < visits.size(); ++position) {
        write_place(visits[position], visit_role(stops_, visits, position), out.begin_object());
        write_values(visits[position], out);
        out.end_object();
      }
      out.end_array().end_object();
    }
  }

  void write_place(int visit, const std::string& role, JsonWriter& out) const {
    const int row = stops_.row_of(visit);
    out.key("id").text(row == no_row ? "" : stops_.ids[row]).key("role").text(role);
    out.key("name").text(row_title(instance_, table_, visit));
    if (places_ && row != no_row)
      out.key("at").begin_array().value(places_->points[row][0]).value(places_->points[row][1]).end_array();
  }

  void write_values(int visit, JsonWriter& out) const {
    out.key("cells").begin_array();
    for (const auto& [name, type, values] : columns_) out.text(format_value(instance_, type, values[visit]));
    out.end_array().key("loads").begin_array();
    for (const int load : loads_) out.value(finite_json(result_.evaluation.loads[load][visit]));
    out.end_array();
    if (!timeline_) return;
    const Variable& bounds = instance_.variables[timeline_->variable];
    out.key("time").value(finite_json(result_.plan->values[timeline_->variable][visit]));
    out.key("arrival").value(finite_json(timeline_->arrival[visit]));
    out.key("service").value(finite_json(timeline_->service[visit]));
    out.key("open").value(finite_json(bounds.low[visit]));
    out.key("close").value(finite_json(bounds.high[visit]));
  }

  const Instance& instance_;
  const Result& result_;
  int family_;
  int table_;
  const Table& stops_;
  std::vector<ScheduleColumn> columns_;
  std::vector<int> loads_;
  std::optional<Timeline> timeline_;
  std::optional<Coordinates> places_;
};

}  // namespace

void write_route_views(const Instance& instance, const Result& result, JsonWriter& out) {
  out.begin_array();
  for (int family = 0; result.plan && family < std::ssize(instance.families); ++family) {
    if (const FamilyView view(instance, result, family); view.has_something_to_draw()) view.write(out);
  }
  out.end_array();
}

}  // namespace seqcp::cli
