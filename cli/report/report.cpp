#include "cli/report/report.hpp"

#include <algorithm>
#include <sstream>

#include "cli/print/print_evaluation.hpp"
#include "cli/print/print_result.hpp"
#include "cli/print/reasons.hpp"
#include "cli/print/schedule.hpp"
#include "cli/report/views.hpp"
#include "cp/model/format_value.hpp"
#include "models/embedded.hpp"

namespace seqcp {

/// cli/report/page/*
std::span<const EmbeddedFile> embedded_page();

namespace cli {
namespace {

/// The files whose names end so, in the order of their names.
std::string page_part(std::string_view ending) {
  std::string text;
  for (const EmbeddedFile& file : embedded_page()) {
    if (file.path.ends_with(ending)) text += file.text;
  }
  return text;
}

void add_summary(const Instance& instance, const Result& result, Json& view) {
  for (const TermValue& term : result.evaluation.terms) {
    view["terms"].push_back({{"name", term.name},
                             {"value", number_json(term.value)},
                             {"priority", term.priority},
                             {"maximize", term.maximize}});
  }
  for (const OutputValue& output : result.evaluation.outputs) {
    if (!output.row.empty()) continue;
    view["outputs"].push_back({{"name", output.name}, {"text", format_value(instance, output.type, output.value)}});
  }
}

void write_faults(const Instance& instance, const Result& result, JsonWriter& out) {
  out.key("omissions").begin_array();
  for (const Omission& omission : result.omissions) {
    const int table = instance.program->families[omission.family].table;
    out.begin_object().key("visits").text(omitted_names(instance, omission));
    out.key("name").text(row_title(instance, table, omission.visits.front()));
    out.key("reasons").value(reason_lines(instance, omission)).end_object();
  }
  out.end_array().key("violations").begin_array();
  for (const Violation& violation : result.evaluation.violations) {
    if (violation.unserved && !result.omissions.empty()) continue;
    out.begin_object().key("rule").text(indexed(violation.rule, violation.row));
    out.key("detail").text(violation.detail).end_object();
  }
  out.end_array();
}

}  // namespace

std::string report_html(const Instance& instance, const Result& result, const std::vector<Progress>& improvements,
                        const std::string& title) {
  std::ostringstream printed;
  print_result(instance, result, printed);
  const Calendar& calendar = instance.calendar;
  Json view{{"title", title},
            {"status", status_name(result.status)},
            {"meaning", status_meaning(result.status)},
            {"partial", result.plan && !result.solved()},
            {"objective",
             result.plan && !result.evaluation.terms.empty() ? number_json(result.evaluation.objective) : Json()},
            {"seconds", result.statistics.seconds},
            {"moves", result.statistics.moves},
            {"clock", calendar.clock},
            {"twelve_hours", calendar.twelve_hours},
            {"first_day", calendar.first_day ? Json(*calendar.first_day) : Json()},
            {"conflict", result.conflict},
            {"printed", printed.str()}};
  for (const char* list : {"terms", "outputs", "progress", "tasks", "resources", "layouts"}) view[list] = Json::array();
  add_summary(instance, result, view);
  for (const Progress& step : improvements) {
    Json values = Json::array();
    for (const PriorityValue& level : step.priorities) values.push_back(number_json(level.value));
    view["progress"].push_back(Json::array({step.seconds, values, step.unserved}));
  }
  view["priorities"] = Json::array();
  for (const PriorityValue& level : priority_values(result.evaluation)) view["priorities"].push_back(level.priority);
  if (result.plan) {
    view["tasks"] = task_views(instance, *result.plan);
    view["resources"] = resource_views(instance, *result.plan);
    view["layouts"] = layout_views(instance, *result.plan);
  }

  JsonWriter out(JsonWriter::Style::in_script);
  out.begin_object();
  for (const auto& member : view.items()) out.key(member.key()).value(member.value());
  write_faults(instance, result, out);
  write_route_views(instance, result, out.key("families"));
  out.end_object();

  std::string page = page_part(".html");
  // The user's text goes in last, so that nothing in it is mistaken for a placeholder.
  for (const auto& [gap, text] : {std::pair<std::string, std::string>("/*STYLE*/", page_part(".css")),
                                  {"/*SCRIPT*/", page_part(".js")},
                                  {"/*PLAN*/", std::move(out).finish()}}) {
    page.replace(page.find(gap), gap.size(), text);
  }
  return page;
}

}  // namespace cli
}  // namespace seqcp
