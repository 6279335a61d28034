#include <fmt/format.h>

#include <ostream>

#include "cli/commands/commands.hpp"
#include "cli/commands/run.hpp"
#include "cli/print/text_table.hpp"
#include "models/builtin.hpp"

namespace seqcp::cli {

int models_command(const Arguments& arguments, std::ostream& out) {
  if (arguments.model.empty()) {
    TextTable table("ll");
    for (const BuiltinModel& model : builtin_models())
      table.add({std::string(model.name), std::string(model.summary())});
    table.print(out, "");
  } else if (const auto source = find_builtin_model(arguments.model)) {
    out << source->text;
  } else {
    throw Error(fmt::format("there is no built-in model '{}'{}", arguments.model, builtin_model_hint(arguments.model)));
  }
  return exit_success;
}

}  // namespace seqcp::cli
