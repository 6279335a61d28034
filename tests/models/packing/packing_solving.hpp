#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cp/data/tables/data.hpp"
#include "cp/model/instance.hpp"
#include "tests/models/packing/packing_statement.hpp"

namespace seqcp::test::packing {

/// `more` is added to the model.
Instance instance_of(const std::string& model, const Data& data, const std::string& more = "");
Data data_of(const Problem& problem);
Data data_of(const Delivery& delivery, bool with_items = true);

/// From the variables `x`, `y` and `turned`.
Layout layout_of(const Problem& problem, const Instance& instance, const Plan& plan);

enum class Method : std::uint8_t { local_search, proof };

/// Gives a plan's cost by the statement, or nothing if the plan breaks it.
using Checker = std::function<std::optional<double>(const Plan&)>;

/// The method must find a plan that the checker puts at the least cost, or none if there is no such cost. Local search
/// gets no help from proofs, and a proof must be complete.
void require_answer(const Instance& instance, Method method, std::optional<double> least, const Checker& checker,
                    std::int64_t local_moves = 3000);

/// Every rule and term must be one that the search builds into its plans.
void require_fast_levels(const Instance& instance);

}  // namespace seqcp::test::packing
