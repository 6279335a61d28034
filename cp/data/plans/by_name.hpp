#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cp/evaluator/evaluation.hpp"

/// Instances and plans in the user's names and ids. One that does not exist throws an `Error`.
namespace seqcp {

/// In row order.
const std::vector<std::string>& ids_of(const Instance& instance, std::string_view table);
/// The number of a row's own visit, which is the row's, or of one such as "route[2].end" or "refill[2,1]".
int visit_of(const Instance& instance, std::string_view table, std::string_view name);

/// The stops of `sequence[id]` in order, without its ends. A single sequence needs no id.
std::vector<std::string> stops_of(const Instance& instance, const Plan& plan, std::string_view sequence,
                                  std::string_view id = {});
void set_stops(const Instance& instance, Plan& plan, std::string_view sequence, std::string_view id,
               const std::vector<std::string>& stops);

/// `variable[indices...]`; `absent` at a visit that is not served.
double value_of(const Instance& instance, const Plan& plan, std::string_view variable,
                const std::vector<std::string>& indices = {});
void set_value(const Instance& instance, Plan& plan, std::string_view variable, const std::vector<std::string>& indices,
               double value);

/// An output as the command line prints it.
std::string to_text(const Instance& instance, const OutputValue& output);
/// The text of a plan file.
std::string to_json(const Instance& instance, const Plan& plan);

}  // namespace seqcp
