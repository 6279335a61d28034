#include "cli/commands/run.hpp"

#include <new>
#include <ostream>

#include "cli/commands/commands.hpp"
#include "cli/print/printable_stream.hpp"

namespace seqcp::cli {
namespace {

int dispatch(const Arguments& arguments, std::ostream& out, std::ostream& err, bool err_is_terminal) {
  switch (arguments.command) {
    case Command::solve: return solve_command(arguments, out, err, err_is_terminal);
    case Command::init: return init_command(arguments, out);
    case Command::check: return check_command(arguments, out, err);
    case Command::models: return models_command(arguments, out);
    case Command::help: out << arguments.help;
  }
  return exit_success;
}

}  // namespace

int run(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& err, bool err_is_terminal,
        bool may_exit) {
  try {
    PrintableStream shown(out);
    Arguments parsed = parse_arguments(arguments);
    parsed.may_exit = may_exit;
    const int code = dispatch(parsed, shown, err, err_is_terminal);
    if (!out.flush()) throw Error("standard output cannot be written");
    return code;
  } catch (const Error& error) {
    err << "error: " << printable(error.what(), true) << '\n';
    return exit_bad_input;
  } catch (const std::bad_alloc&) {
    err << "error: out of memory\n";
  } catch (const std::exception& error) {
    err << "internal error: " << printable(error.what(), true) << '\n';
  }
  return exit_no_plan;
}

}  // namespace seqcp::cli
