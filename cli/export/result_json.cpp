#include "cli/export/result_json.hpp"

#include <algorithm>

#include "cli/export/json_writer.hpp"
#include "cli/export/value_json.hpp"
#include "cli/print/print_result.hpp"
#include "cli/print/schedule.hpp"
#include "cli/print/statistics.hpp"
#include "cp/data/plans/plan_json.hpp"
#include "cp/model/format_value.hpp"

namespace seqcp::cli {
namespace {

void write_scheduled_visit(const Instance& instance, const Table& stops, const std::vector<ScheduleColumn>& columns,
                           int visit, JsonWriter& out) {
  const int row = stops.row_of(visit);
  out.begin_object().key("visit").text(stops.visits[visit].name).key("id");
  row == no_row ? out.value(nullptr) : out.text(stops.ids[row]);
  if (!columns.empty()) {
    out.key("values").begin_object();
    for (const auto& [name, type, values] : columns) out.key(name).value(value_json(instance, type, values[visit]));
    out.end_object();
  }
  const auto is_clock = [&](const ScheduleColumn& column) { return column.type.clock && instance.calendar.clock; };
  if (std::ranges::any_of(columns, is_clock)) {
    out.key("clock").begin_object();
    for (const ScheduleColumn& column : columns) {
      if (is_clock(column)) out.key(column.name).text(format_value(instance, column.type, column.values[visit]));
    }
    out.end_object();
  }
  out.end_object();
}

void write_schedule(const Instance& instance, const Result& result, JsonWriter& out) {
  out.begin_array();
  for (int family = 0; result.plan && family < std::ssize(instance.families); ++family) {
    const Table& stops = instance.tables[instance.program->families[family].table];
    const auto columns = schedule_columns(instance, *result.plan, result.evaluation, family);
    for (int route = 0; route < instance.families[family].routes(); ++route) {
      const std::vector<int> visits = served_visits(instance, *result.plan, family, route);
      if (visits.empty()) continue;
      out.begin_object().key("route").text(route_name(instance, family, route)).key("visits").begin_array();
      for (const int visit : visits) write_scheduled_visit(instance, stops, columns, visit, out);
      out.end_array().end_object();
    }
  }
  out.end_array();
}

Json terms_json(const Evaluation& evaluation) {
  Json terms = Json::array();
  for (const TermValue& term : evaluation.terms) {
    terms.push_back({{"name", term.name},
                     {"value", number_json(term.value)},
                     {"priority", term.priority},
                     {"maximize", term.maximize}});
  }
  return terms;
}

Json objectives_json(const Evaluation& evaluation) {
  Json objectives = Json::array();
  for (const auto [priority, value, maximize] : priority_values(evaluation))
    objectives.push_back({{"priority", priority}, {"value", number_json(value)}, {"maximize", maximize}});
  return objectives;
}

void write_output_values(const Instance& instance, const Evaluation& evaluation, JsonWriter& out) {
  out.begin_array();
  for (const OutputValue& output : evaluation.outputs) {
    out.begin_object().key("name").text(output.name).key("row").text(output.row);
    out.key("value").value(value_json(instance, output.type, output.value)).end_object();
  }
  out.end_array();
}

void write_violations(const std::vector<Violation>& violations, JsonWriter& out) {
  out.begin_array();
  for (const Violation& violation : violations) {
    out.begin_object().key("rule").text(violation.rule).key("row").text(violation.row);
    out.key("where").text(to_string(violation.where)).key("amount").value(number_json(violation.amount));
    out.key("detail").text(violation.detail).end_object();
  }
  out.end_array();
}

void write_omissions(const Instance& instance, const Result& result, JsonWriter& out) {
  out.begin_array();
  for (const Omission& omission : result.omissions) {
    const Table& stops = instance.tables[instance.program->families[omission.family].table];
    out.begin_object().key("visits").begin_array();
    for (const int visit : omission.visits) out.text(stops.visits[visit].name);
    out.end_array().key("reasons").begin_array();
    for (const Omission::Reason& reason : omission.reasons) {
      out.begin_object().key("route").text(reason.route).key("rule");
      reason.rule.empty() ? out.value(nullptr) : out.text(reason.rule);
      out.key("detail").text(reason.detail).end_object();
    }
    out.end_array().end_object();
  }
  out.end_array();
}

Json statistics_json(const Statistics& statistics) {
  Json rules = Json::array();
  for (const Statistics::Rule& rule : statistics.rules) {
    rules.push_back({{"name", rule.name}, {"level", rule.level}, {"share", rule.share}, {"advice", rule.advice}});
  }
  const Rates rates = rates_of(statistics);
  return {{"seconds", statistics.seconds},
          {"search_seconds", statistics.search_seconds},
          {"moves", statistics.moves},
          {"moves_per_second", rates.moves_per_second},
          {"relaxed_per_move", rates.relaxed_per_move},
          {"reinserted_per_second", rates.reinserted_per_second},
          {"nodes", statistics.nodes},
          {"peak_memory_mb", peak_memory_megabytes()},
          {"rules", rules}};
}

}  // namespace

std::string result_json(const Instance& instance, const Result& result) {
  const Json summary{{"format", plan_format},
                     {"status", status_name(result.status)},
                     {"objective", result.solved() ? number_json(result.evaluation.objective) : Json()},
                     {"objectives", result.solved() ? objectives_json(result.evaluation) : Json::array()},
                     {"partial", result.plan && !result.solved()},
                     {"terms", terms_json(result.evaluation)}};
  const Json plan = result.plan ? plan_to_json(instance, *result.plan) : Json{{"variables", Json::object()}};
  JsonWriter out(JsonWriter::Style::indented);
  out.begin_object();
  for (const auto& member : summary.items()) out.key(member.key()).value(member.value());
  for (const auto& member : plan.items()) out.key(member.key()).value(member.value());
  write_schedule(instance, result, out.key("schedule"));
  write_output_values(instance, result.evaluation, out.key("outputs"));
  write_omissions(instance, result, out.key("omissions"));
  write_violations(result.evaluation.violations, out.key("violations"));
  out.key("conflict").value(result.conflict).key("conflict_is_minimal").value(result.conflict_is_minimal);
  out.key("statistics").value(statistics_json(result.statistics)).end_object();
  return std::move(out).finish() + '\n';
}

std::string check_json(const PlanCheck& check) {
  using enum PlanCheck::Verdict;
  JsonWriter out(JsonWriter::Style::indented);
  out.begin_object().key("verdict").text(check.verdict == holds    ? "holds"
                                         : check.verdict == broken ? "broken"
                                                                   : "undecided");
  out.key("objective").value(check.verdict == holds ? number_json(check.evaluation.objective) : Json());
  out.key("terms").value(check.verdict == undecided ? Json::array() : terms_json(check.evaluation));
  write_violations(check.blamed, out.key("violations"));
  out.end_object();
  return std::move(out).finish() + '\n';
}

}  // namespace seqcp::cli
