#include "cli/print_evaluation.hpp"

#include <fmt/format.h>

#include <ostream>

#include "cli/text_table.hpp"
#include "cp/data/format_value.hpp"

namespace seqcp::cli {

void print_violations(const std::vector<Violation>& violations, std::ostream& out) {
  if (violations.empty()) return;
  TextTable table("llrl");
  for (const Violation& violation : violations) {
    // A rule that is only just broken must not read "by 0".
    const std::string amount = format_number(violation.amount, violation.amount < 0.01 ? 7 : 2);
    table.add({indexed(violation.rule, violation.row), to_string(violation.where), "by " + amount, violation.detail});
  }
  out << "Broken rules\n";
  table.print(out);
  out << '\n';
}

void print_outputs(const Instance& instance, const Evaluation& evaluation, std::ostream& out) {
  if (evaluation.outputs.empty()) return;
  TextTable table("l");
  for (const OutputValue& output : evaluation.outputs) {
    table.add({indexed(output.name, output.row), format_value(instance, output.type, output.value)});
  }
  out << "Outputs\n";
  table.print(out);
  out << '\n';
}

void print_terms(const Evaluation& evaluation, std::ostream& out) {
  if (evaluation.terms.empty()) return;
  TextTable table("lrll");
  for (const TermValue& term : evaluation.terms) {
    table.add({term.name, format_number(term.value), term.maximize ? "maximised" : "",
               evaluation.costs.size() > 1 ? fmt::format("priority {}", term.priority) : ""});
  }
  out << "Objective " << format_number(evaluation.objective) << '\n';
  table.print(out);
  out << '\n';
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string indexed(const std::string& name, const std::string& index) {
  return index.empty() ? name : fmt::format("{}[{}]", name, index);
}

}  // namespace seqcp::cli
