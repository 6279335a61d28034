#include "cli/export/outputs.hpp"

#include <algorithm>
#include <filesystem>
#include <functional>
#include <ostream>

#include "cli/export/output_file.hpp"
#include "cli/export/plan_csv.hpp"
#include "cli/export/plan_geojson.hpp"
#include "cli/export/result_json.hpp"
#include "cli/report/report.hpp"
#include "cp/model/printable.hpp"
#include "cp/model/program.hpp"
#include "cp/solver/time_limit.hpp"
#include "models/files.hpp"

namespace seqcp::cli {
namespace {

/// Only for a feasible plan.
std::string plan_text(const std::string& extension, const Inputs& inputs, const Result& result) {
  if (extension == ".csv") return plan_csv(inputs.instance, result, inputs.separator);
  if (extension == ".geojson") return plan_geojson(inputs.instance, result);
  return inputs.sol.write(inputs.instance, *result.plan, result.evaluation);
}

std::string title_of(const Arguments& arguments) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path first = fs::weakly_canonical(arguments.data.empty() ? arguments.model : arguments.data[0], ignored);
  return (arguments.data.size() > 1 && extension_of(first) == ".csv" ? first.parent_path() : first).filename().string();
}

}  // namespace

void require_usable_outputs(const Arguments& arguments, const Inputs& inputs) {
  std::vector<std::string> sources = inputs.files;
  sources.push_back(arguments.model);
  for (const std::string& path : arguments.outputs) {
    const std::string extension = extension_of(path);
    if (extension == ".sol") {
      inputs.sol.require_fit(inputs.instance);
    } else if (extension == ".geojson") {
      require_places(inputs.instance);
    } else if (extension != ".json" && extension != ".csv") {
      throw Error(path + ": a plan's file name must end in .json, .sol, .csv or .geojson");
    }
    require_writable(path, sources);
  }
  if (!arguments.report) return;
  if (const std::string extension = extension_of(*arguments.report); extension != ".html" && extension != ".htm")
    throw Error(*arguments.report + ": a report's file name must end in .html");
  require_writable(*arguments.report, sources);
}

void reserve_writing_time(const Arguments& arguments, const Instance& instance, SolveOptions& options) {
  constexpr double seconds_a_value = 0.5e-6;  // in one output
  constexpr double allowed_overrun = 0.2;
  constexpr double fixed_values_a_visit = 5;  // id, name, place and the like
  double values = 0;
  for (const Variable& variable : instance.variables) values += static_cast<double>(variable.low.size());
  const std::size_t columns = instance.program->quantities.size() + instance.loads.size();
  for (const FamilyDeclaration& family : instance.program->families) {
    values += static_cast<double>(instance.tables[family.table].visits.size()) *
              (fixed_values_a_visit + static_cast<double>(columns));
  }
  // The report holds the printed plan too.
  const double outputs = 1 + static_cast<double>(arguments.outputs.size()) + (arguments.report ? 2 : 0);
  const double reserve = values * outputs * seconds_a_value - allowed_overrun;
  if (reserve <= 0 || (!options.time_limit && (options.moves || options.exact))) return;
  // The search keeps at least half of its time, since finding a plan matters more than ending on time.
  const double limit = options.time_limit.value_or(solver::default_seconds);
  options.time_limit = std::max(limit - reserve, limit / 2);
}

void write_outputs(const Arguments& arguments, const Inputs& inputs, const Result& result,
                   const std::vector<Progress>& improvements, std::ostream& err) {
  std::string failures;
  const auto write = [&](const std::string& path, const std::function<std::string()>& text) {
    try {
      write_atomically(path, text());
    } catch (const Error& error) {
      failures.append(failures.empty() ? "" : "\n").append(error.what());
    }
  };
  for (const std::string& path : arguments.outputs) {
    const std::string extension = extension_of(path);
    if (extension == ".json") {
      write(path, [&] { return result_json(inputs.instance, result); });
    } else if (result.solved()) {
      write(path, [&] { return plan_text(extension, inputs, result); });
    } else {
      err << printable(path) << " is not written: a " << extension << " file cannot say that its plan does not hold.\n";
    }
  }
  if (arguments.report)
    write(*arguments.report, [&] { return report_html(inputs.instance, result, improvements, title_of(arguments)); });
  if (!failures.empty()) throw Error(failures);
}

}  // namespace seqcp::cli
