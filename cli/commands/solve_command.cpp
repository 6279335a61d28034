#include <optional>
#include <ostream>

#include "cli/commands/commands.hpp"
#include "cli/commands/inputs.hpp"
#include "cli/commands/interruption.hpp"
#include "cli/commands/run.hpp"
#include "cli/commands/signals.hpp"
#include "cli/export/outputs.hpp"
#include "cli/print/print_evaluation.hpp"
#include "cli/print/print_result.hpp"
#include "cli/print/progress_display.hpp"
#include "cli/print/statistics.hpp"

namespace seqcp::cli {

int solve_command(const Arguments& arguments, std::ostream& out, std::ostream& err, bool err_is_terminal) {
  // Until the files are written, a closed pipe must not end the process.
  std::optional<IgnoredSignal> closed_pipes(SIGPIPE);
  const Inputs inputs = load_inputs(arguments, err);
  const Instance& instance = inputs.instance;
  require_usable_outputs(arguments, inputs);

  using Style = ProgressDisplay::Style;
  SolveOptions options = arguments.options;
  reserve_writing_time(arguments, instance, options);
  const Interruption interruption;
  ProgressDisplay display(arguments.quiet   ? Style::none
                          : err_is_terminal ? Style::live
                                            : Style::lines,
                          err, options.started);
  options.stop = interruption.token();
  options.on_progress = [&display](const Progress& progress) { display.show(progress); };
  const Result result = solve(instance, options);
  display.finish();
  if (options.stop.stop_requested() && !arguments.quiet) err << "The search was interrupted.\n";

  if (result.solved()) warn_of_absent_terms(instance, result.evaluation, err);

  // If a file fails, the plan is still shown.
  try {
    write_outputs(arguments, inputs, result, display.improvements(), err);
  } catch (const Error&) {
    print_result(instance, result, out);
    throw;
  }
  closed_pipes.reset();
  print_result(instance, result, out);
  if (options.stats) print_statistics(result.statistics, err);
  return result.solved() ? exit_success : exit_no_plan;
}

}  // namespace seqcp::cli
