#pragma once

#include <map>
#include <memory>
#include <string>

#include "cp/language/api/model.hpp"
#include "cp/model/program.hpp"

namespace seqcp::language_test {

/// Serves these texts, and the built-in `darp`.
Resolver files(std::map<std::string, std::string> texts = {});

/// Checks `include darp` followed by the text, which starts at line 1 of "m.seq".
std::shared_ptr<const Program> on_darp(const std::string& text);
/// The first line of the error that `on_darp` gives, or "" if there is none.
std::string error_on_darp(const std::string& text);

/// A term in prefix form, with names in place of numbers: "less(time(s), close(s))".
std::string show(const Program& program, const Term& term);
/// Every field of a program except the places.
std::string dump(const Program& program);

}  // namespace seqcp::language_test
