#include "cli/print/print_evaluation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ostream>
#include <span>

#include "cli/print/text_table.hpp"
#include "cp/data/bind/idle_rules.hpp"
#include "cp/model/format_value.hpp"

namespace seqcp::cli {
namespace {

/// The values of one output.
using OutputColumn = std::span<const OutputValue>;

/// Puts neighbouring outputs that have the same indices in one group.
std::vector<std::vector<OutputColumn>> group_outputs(const std::vector<OutputValue>& outputs) {
  const auto same_row = [](const OutputValue& a, const OutputValue& b) { return !a.row.empty() && a.row == b.row; };
  std::vector<std::vector<OutputColumn>> groups;
  for (auto first = outputs.begin(); first != outputs.end();) {
    const auto last = std::find_if(first, outputs.end(), [&](const OutputValue& x) { return x.name != first->name; });
    if (groups.empty() || !std::equal(first, last, groups.back()[0].begin(), groups.back()[0].end(), same_row)) {
      groups.emplace_back();
    }
    groups.back().emplace_back(first, last);
    first = last;
  }
  return groups;
}

void print_side_by_side(const Instance& instance, const std::vector<OutputColumn>& columns, std::ostream& out) {
  TextTable table("l");
  std::vector<std::string> head{""};
  for (const OutputColumn& column : columns) head.push_back(column[0].name);
  table.add(std::move(head));
  for (std::size_t row = 0; row < columns[0].size(); ++row) {
    std::vector<std::string> cells{columns[0][row].row};
    for (const OutputColumn& column : columns)
      cells.push_back(format_value(instance, column[row].type, column[row].value));
    table.add(std::move(cells));
  }
  table.print(out);
}

}  // namespace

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
  out << "Outputs\n";
  TextTable table("l");
  bool has_headers = false;
  bool has_lines = false;
  for (const std::vector<OutputColumn>& group : group_outputs(evaluation.outputs)) {
    if (group.size() > 1) {
      print_side_by_side(instance, group, out);
      has_headers = true;
      continue;
    }
    has_lines = true;
    for (const OutputValue& output : group[0]) {
      table.add({indexed(output.name, output.row), format_value(instance, output.type, output.value)});
    }
  }
  if (has_headers && has_lines) out << '\n';
  table.print(out);
  out << '\n';
}

void print_terms(const Evaluation& evaluation, std::ostream& out) {
  if (evaluation.terms.empty()) return;
  TextTable table("lrll");
  std::vector<TermValue> terms = evaluation.terms;
  std::ranges::stable_sort(terms, std::greater(), &TermValue::priority);
  for (const TermValue& term : terms) {
    table.add({term.name, format_number(term.value), term.maximize ? "maximised" : "",
               evaluation.costs.size() > 1 ? fmt::format("priority {}", term.priority) : ""});
  }
  out << "Objective " << format_number(evaluation.objective) << '\n';
  table.print(out);
  out << '\n';
}

void warn_of_absent_terms(const Instance& instance, const Evaluation& evaluation, std::ostream& err) {
  for (const std::string& warning : absent_term_warnings(instance, evaluation))
    err << "warning: " << printable(warning) << '\n';
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string indexed(const std::string& name, const std::string& index) {
  return index.empty() ? name : fmt::format("{}[{}]", name, index);
}

}  // namespace seqcp::cli
