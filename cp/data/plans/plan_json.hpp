#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "cp/model/instance.hpp"

namespace seqcp {

inline constexpr int plan_format = 1;

/// Each family and variable, as an array in its table's row order.
nlohmann::ordered_json variables_to_json(const Instance& instance, const Plan& plan);

/// The keys that a plan file needs: `variables`, `visit_values` (at route ends and declared visits) and `ids`.
nlohmann::ordered_json plan_to_json(const Instance& instance, const Plan& plan);

/// Reads what `plan_to_json` wrote, or the plain form `{"routes": [[ids...], ...]}`. Missing values stay `absent`.
Plan plan_from_json(const Instance& instance, const Source& source, PlanUse use,
                    std::vector<std::string>* warnings = nullptr);

}  // namespace seqcp
