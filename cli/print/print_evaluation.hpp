#pragma once

#include <cstddef>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "cp/evaluator/evaluation.hpp"

namespace seqcp::cli {

// Each prints a paragraph and a blank line, or nothing if it has nothing to say.

void print_violations(const std::vector<Violation>& violations, std::ostream& out);
void print_outputs(const Instance& instance, const Evaluation& evaluation, std::ostream& out);
void print_terms(const Evaluation& evaluation, std::ostream& out);

/// Names each term of the objective that is absent, and so counts as 0.
void warn_of_absent_terms(const Instance& instance, const Evaluation& evaluation, std::ostream& err);

/// "1 visit", "2 visits".
std::string count_of(std::size_t count, std::string_view noun);

/// "name[index]", or the name alone if there is no index.
std::string indexed(const std::string& name, const std::string& index);

}  // namespace seqcp::cli
