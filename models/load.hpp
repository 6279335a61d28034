#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cp/data/tables/data.hpp"
#include "cp/language/api/model.hpp"
#include "cp/model/instance.hpp"
#include "models/read_options.hpp"

namespace seqcp {

/// The text of a .seq file, or else of the built-in model of that name.
Source find_model(const std::string& file_or_builtin);
/// The same, parsed.
Model load_model(const std::string& file_or_builtin);

/// The `Resolver` of `load_model`: it looks beside the including file, then among the built-in models.
std::optional<Source> resolve_include(const std::string& name, const Source& from);

/// Reads a benchmark file, CSV and JSON tables, and folders of tables. The benchmark's tables come first, so that the
/// others add columns to them.
Data load_data(const std::vector<std::string>& paths, const ReadOptions& options = {});

/// Checks the model, reads the data as it declares it, and joins the two.
Instance load_instance(const Model& model, const std::vector<std::string>& paths, ReadOptions options = {},
                       std::vector<std::string>* warnings = nullptr);

/// Reads a .json plan, or routes in CVRPLIB's .sol format.
Plan load_plan(const Instance& instance, const std::string& path, PlanUse use = PlanUse::check,
               std::vector<std::string>* warnings = nullptr);

struct SolFormat;

struct Dataset {
  Data data;
  std::shared_ptr<const SolFormat> sol;  // the benchmark file's, or else CVRPLIB's
  std::vector<std::string> files;        // those that were read
};

/// `load_data`, with the form of .sol file that goes with the data.
Dataset load_dataset(const std::vector<std::string>& paths, const ReadOptions& options = {});

}  // namespace seqcp
