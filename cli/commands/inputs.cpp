#include "cli/commands/inputs.hpp"

#include <algorithm>
#include <ostream>

#include "cli/commands/reading_deadline.hpp"
#include "cli/print/text_table.hpp"
#include "models/bind_dataset.hpp"
#include "models/fleet_warnings.hpp"
#include "models/load.hpp"
#include "models/plan_files.hpp"

namespace seqcp::cli {
namespace {

/// Prints them even when an error follows: a misspelt column often explains a missing one.
class Warnings {
 public:
  explicit Warnings(std::ostream& err) : err_(err) {}
  Warnings(const Warnings&) = delete;
  Warnings& operator=(const Warnings&) = delete;
  ~Warnings() {
    for (const std::string& warning : list_) err_ << "warning: " << printable(warning) << '\n';
  }

  std::vector<std::string>* list() { return &list_; }

 private:
  std::ostream& err_;
  std::vector<std::string> list_;
};

}  // namespace

Inputs load_inputs(const Arguments& arguments, std::ostream& err) {
  std::optional<ReadingDeadline> deadline;
  if (arguments.may_exit && arguments.command == Command::solve) deadline.emplace(arguments.options, err);
  const auto program = load_model(arguments.model).check();
  auto [data, sol, files] = load_dataset(arguments.data, {.distances = arguments.distances,
                                                          .program = program.get(),
                                                          .instance = arguments.instance,
                                                          .encoding = arguments.encoding,
                                                          .params = arguments.parameters});

  Warnings warnings(err);
  Instance instance = bind_dataset(program, data, warnings.list());
  review_fleet_data(instance, data, *warnings.list());
  if (arguments.initial) {
    instance.initial = load_plan(instance, *arguments.initial, PlanUse::initial, warnings.list(), *sol);
  }
  const bool semicolons = std::ranges::count(data.tables, ';', &DataTable::separator) > 0;
  return {std::move(instance), *sol, std::move(files), semicolons ? ';' : ','};
}

Plan load_plan_to_check(const Inputs& inputs, const Arguments& arguments, std::ostream& err) {
  Warnings warnings(err);
  return load_plan(inputs.instance, arguments.plan, PlanUse::check, warnings.list(), inputs.sol);
}

}  // namespace seqcp::cli
