#include "fuzz/targets.hpp"

#include <functional>
#include <map>

#include "cp/data/bind/instantiate.hpp"
#include "cp/data/bind/merged_table.hpp"
#include "cp/data/tables/table_files.hpp"
#include "models/bind_dataset.hpp"
#include "models/builtin.hpp"
#include "models/files.hpp"
#include "models/formats/benchmark.hpp"
#include "models/formats/problem_parts.hpp"
#include "models/formats/sol_format.hpp"
#include "models/load.hpp"

namespace seqcp::fuzz {
namespace {

using Target = std::function<void(std::string_view bytes)>;

Source source_of(std::string_view bytes) { return decode({"input", std::string(bytes)}); }

const std::shared_ptr<const Program>& program_of(const std::string& model) {
  static std::map<std::string, std::shared_ptr<const Program>> programs;
  if (!programs.contains(model)) programs[model] = load_model(model).check();
  return programs[model];
}

void language(std::string_view bytes) {
  const auto built_in_only = [](const std::string& name, const Source& /*from*/) { return find_builtin_model(name); };
  const auto program = parse_model(source_of(bytes), built_in_only).check();
  Data data;
  for (const TableDeclaration& table : program->tables) {
    if (table.derived_from.empty()) data.tables.push_back({table.name, {"id"}, {}, {}});
  }
  instantiate(program, data);
}

/// Form feeds part the files.
void csv(std::string_view bytes) {
  const auto& program = program_of("fleet");
  Data data;
  for (std::size_t file = 0; file <= program->tables.size() && !bytes.empty(); ++file) {
    const std::string_view text = bytes.substr(0, bytes.find('\f'));
    bytes.remove_prefix(std::min(bytes.size(), text.size() + 1));
    if (file == program->tables.size()) {
      read_csv(source_of(text), "distance", data, {{"from", "to", "value"}, true});
    } else {
      CsvHints hints{binding::names_of(program->tables[file].columns)};
      hints.columns.emplace_back("id");
      read_csv(source_of(text), program->tables[file].name, data, hints);
    }
  }
  instantiate(program, data);
}

void json(std::string_view bytes) {
  Data data;
  read_json_tables(source_of(bytes), data);
  if (data.tables.empty()) {
    read_csv({"stops", "id\nd\ne\n"}, "stops", data);
    read_csv({"vehicles", "id\nv\n"}, "vehicles", data);
  }
  instantiate(program_of("fleet"), data);
}

/// The model is the first that the reader accepts.
Target benchmark(std::vector<std::string> models) {
  return [models = std::move(models)](std::string_view bytes) {
    const Source source = source_of(bytes);
    const BenchmarkFormat* format = recognise_benchmark(source);
    if (format == nullptr) throw Error("not a benchmark file");
    for (const std::string& model : models) {
      try {
        Data data;
        format->read(source, {.distances = {}, .program = program_of(model).get(), .instance = 1}, data);
        require_model_takes_file(*program_of(model), source.name, data);
        bind_dataset(program_of(model), data, nullptr);
        return;
      } catch (const Error&) {
        if (model == models.back()) throw;
      }
    }
  };
}

/// Reads plans for the seed `instance` of another target.
Target plan(const std::string& model, const std::string& instance_target, bool as_json = false) {
  return [=, instance = std::optional<Instance>(), sol = SolFormat()](std::string_view bytes) mutable {
    if (!instance) {
      const Dataset dataset = load_dataset({SEQCP_SOURCE_DIR "/fuzz/seeds/" + instance_target + "/instance"});
      instance = instantiate(program_of(model), dataset.data);
      sol = *dataset.sol;
    }
    const Source source = source_of(bytes);
    std::vector<std::string> warnings;
    for (const PlanUse use : {PlanUse::initial, PlanUse::check})
      evaluate(*instance, as_json ? plan_from_json(*instance, source, use, &warnings)
                                  : sol.read(*instance, source, use, &warnings));
  };
}

const std::map<std::string, Target>& targets() {
  static const std::map<std::string, Target> all{
      {"language", language},
      {"csv", csv},
      {"json", json},
      {"cordeau", benchmark({"darp"})},
      {"vrplib", benchmark({"cvrp", "vrptw"})},
      {"solomon", benchmark({"vrptw", "pdptw"})},
      {"tsp", benchmark({"tsp"})},
      {"sop", benchmark({"sop"})},
      {"tsptw", benchmark({"tsptw"})},
      {"ptp", benchmark({"ptp"})},
      {"scppa", benchmark({"scppa"})},
      {"psplib", benchmark({"rcpsp"})},
      {"patterson", benchmark({"rcpsp"})},
      {"progen-max", benchmark({"rcpsp-max"})},
      {"packing", benchmark({"strip-packing"})},
      {"gendreau", benchmark({"2l-cvrp"})},
      {"plan-json", plan("darp", "cordeau", true)},
      {"route-sol", plan("darp", "cordeau")},
      {"tour-sol", plan("tsp", "tsp")},
      {"leg-sol", plan("scppa", "scppa")},
      {"ptp-sol", plan("ptp", "ptp")},
  };
  return all;
}

}  // namespace

std::vector<std::string> target_names() {
  std::vector<std::string> names;
  for (const auto& target : targets()) names.push_back(target.first);
  return names;
}

void run_target(const std::string& name, std::string_view bytes) { targets().at(name)(bytes); }

}  // namespace seqcp::fuzz
