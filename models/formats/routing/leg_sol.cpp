// The stacker crane's solution files: a line `from to request` for each leg, in the data's ids, then `Cost`. Request 0
// is an empty move, and a leg with several loads lists them all.

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

#include "cp/model/format_value.hpp"
#include "cp/model/set_pool.hpp"
#include "models/formats/routing/crane_tour.hpp"
#include "models/formats/sol_format.hpp"
#include "models/formats/words.hpp"

namespace seqcp {
namespace {

void require_fit(const Instance& instance) {
  const CraneModel model(instance);
  const auto require_output = [&](std::string_view name, Kind kind) {
    for (const OutputDeclaration& output : instance.program->outputs) {
      if (output.name == name && output.value.type.kind == kind) return;
    }
    throw Error(fmt::format("the .sol file of stacker crane data needs the output '{}', as in scppa; use .json", name));
  };
  require_output("from", Kind::row);
  require_output("to", Kind::row);
  require_output("carries", Kind::set);
}

std::string output_text(const Instance& instance, const OutputValue& output) {
  if (output.type.kind != Kind::set) return format_value(instance, output.type, output.value);
  Type element = output.type;
  element.kind = output.type.element;
  std::string text;
  for (const double load : instance.sets->elements(static_cast<int>(output.value))) {
    text.append(text.empty() ? "" : " ").append(format_value(instance, element, load));
  }
  return text.empty() ? "0" : text;
}

std::string write(const Instance& instance, const Plan& /*plan*/, const Evaluation& evaluation) {
  require_fit(instance);
  std::vector<std::string> lines;
  for (const std::string_view name : {"from", "to", "carries"}) {
    std::size_t line = 0;
    for (const OutputValue& output : evaluation.outputs) {
      if (output.name != name || is_absent(output.value)) continue;
      if (name == "from") lines.emplace_back();
      if (line < lines.size()) lines[line].append(output_text(instance, output)).append(name == "carries" ? "\n" : " ");
      ++line;
    }
    if (line != lines.size()) throw Error("a .sol file needs the outputs 'from', 'to' and 'carries' for the same legs");
  }
  std::string text;
  for (const std::string& line : lines) text += line;
  return text + cost_line(evaluation);
}

class LegSolReader {
 public:
  LegSolReader(const Instance& instance, const Source& source) : model_(instance), file_(source) {
    if (file_.lines().empty()) file_.fail({}, "the file has no line 'from to request'");
    for (const WordLine& line : file_.lines()) {
      if (line[0].text == "Cost" || line[0].text == "cost") continue;
      if (line.size() < 3 || !(parse_number(line[0].text) || model_.sites.row_by_id.contains(line[0].text))) {
        file_.fail(line[0], "expected a line 'from to request', such as '4 7 2'");
      }
      legs_.push_back(line);
    }
  }

  Plan read() const {
    std::vector<CraneLeg> tour;
    tour.reserve(legs_.size());
    for (const WordLine& line : legs_) tour.push_back(read_leg(line));
    require_sound_tour(model_, tour);
    std::erase_if(tour, [](const CraneLeg& leg) { return leg.from == leg.to && leg.loads.empty(); });
    return plan_of_tour(model_, tour);
  }

  /// Carries the known requests straight to their destinations, in the order in which the file first names them.
  Plan read_order() const {
    Plan plan = model_.instance.empty_plan();
    std::set<int> seen;
    for (const WordLine& line : legs_) {
      for (const Word& word : std::span(line).subspan(2)) {
        const auto request = model_.requests.row_by_id.find(word.text);
        if (request == model_.requests.row_by_id.end() || !seen.insert(request->second).second) continue;
        for (const int end : {model_.lift, model_.put})
          plan.routes[0][0].push_back(model_.visit_of(end, request->second));
      }
    }
    return plan;
  }

 private:
  int row_of(const Table& table, const Word& word, std::string_view noun) const {
    const auto row = table.row_by_id.find(word.text);
    if (row == table.row_by_id.end()) file_.fail(word, fmt::format("the data has no {} {}", noun, word.text));
    return row->second;
  }

  CraneLeg read_leg(const WordLine& line) const {
    CraneLeg leg{
        row_of(model_.sites, line[0], "site"), row_of(model_.sites, line[1], "site"), {}, file_.place_of(line[0])};
    if (line.size() == 3 && line[2].text == "0") return leg;
    for (const Word& word : std::span(line).subspan(2)) {
      const int request = row_of(model_.requests, word, "request");
      if (std::count(leg.loads.begin(), leg.loads.end(), request) > 0)
        file_.fail(word, "the leg has this request twice");
      leg.loads.push_back(request);
    }
    return leg;
  }

  CraneModel model_;
  WordFile file_;
  std::vector<WordLine> legs_;
};

Plan read_leg_sol_file(const Instance& instance, const Source& source, PlanUse use,
                       std::vector<std::string>* warnings) {
  const LegSolReader reader(instance, source);
  if (use == PlanUse::check) return reader.read();
  try {
    return reader.read();
  } catch (const Error& misfit) {
    const std::string_view message = misfit.what();
    if (warnings != nullptr) {
      warnings->push_back(
          fmt::format("{}; only the order of the requests is kept", message.substr(0, message.find('\n'))));
    }
    return reader.read_order();
  }
}

}  // namespace

const SolFormat leg_sol{require_fit, write, read_leg_sol_file};

}  // namespace seqcp
