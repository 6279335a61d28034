#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <system_error>
#include <utility>

#include "cp/data/bind/merged_table.hpp"
#include "cp/data/tables/cell_text.hpp"
#include "cp/data/tables/faults.hpp"
#include "cp/data/tables/table_files.hpp"
#include "models/bind_dataset.hpp"
#include "models/files.hpp"
#include "models/fleet_warnings.hpp"
#include "models/formats/benchmark.hpp"
#include "models/formats/problem_parts.hpp"
#include "models/formats/sol_format.hpp"
#include "models/formats/tours/fixed_edges.hpp"
#include "models/load.hpp"

namespace seqcp {
namespace {

namespace fs = std::filesystem;

/// `requests.csv`, `extra.requests.csv` and `Monday - Requests.csv` all hold `requests`.
std::string table_name_of(const fs::path& path) {
  std::string stem = path.stem().string();
  if (const std::size_t dash = stem.rfind(" - "); dash != std::string::npos) stem.erase(0, dash + 3);
  return stem.substr(stem.rfind('.') + 1);
}

/// Plans are often saved beside their data.
bool is_saved_plan(const Source& source) {
  const auto has = [&](const char* key) { return source.text.find(key) != std::string::npos; };
  return extension_of(source.name) == ".json" && has("\"format\"") && has("\"variables\"");
}

class Files {
 public:
  Files(const ReadOptions& options, Data& data) : options_(options), data_(data) {
    if (!options.encoding.empty()) require_code_page(options.encoding);
  }

  std::vector<Source> read(const std::vector<std::string>& paths) {
    std::vector<Source> sources;
    for (const std::string& path : paths) {
      if (std::error_code ignored; fs::is_directory(path, ignored)) {
        for (Source& source : read_folder(path)) sources.push_back(std::move(source));
      } else {
        sources.push_back(read_file(path));
      }
    }
    return sources;
  }

  void add_tables(const Source& source) {
    if (extension_of(source.name) == ".json") {
      read_json_tables(source, data_);
    } else if (is_csv(source.name)) {
      read_csv(source, table_name_of(source.name), data_, hints_for(source.name).value_or(CsvHints{{"id"}}));
    } else if (source.text.find_first_not_of(" \t\r\n") == std::string::npos) {
      throw Error(source.name + ": the file is empty");
    } else {
      refuse_tsplib_type(source);
      throw Error(fmt::format("{}: not a .csv or .json table, nor a benchmark file of a known format ({})", source.name,
                              benchmark_format_names()));
    }
  }

  /// The numbers of a matrix can look like a benchmark file.
  bool is_declared_csv(const fs::path& path) const {
    return extension_of(path) != ".txt" && is_csv(path) && hints_for(path);
  }

 private:
  /// Nothing unless the model is known, and declares what the file is named after.
  std::optional<CsvHints> hints_for(const fs::path& path) const {
    if (options_.program == nullptr) return std::nullopt;
    const std::string name = table_name_of(path);
    if (const int table = binding::find_name(name, binding::names_of(options_.program->tables)); table >= 0) {
      CsvHints hints{binding::names_of(options_.program->tables[table].columns)};
      hints.columns.emplace_back("id");
      return hints;
    }
    if (binding::find_name(name, binding::names_of(options_.program->matrices)) < 0) return std::nullopt;
    return CsvHints{{"from", "to", "value"}, true};
  }

  /// A .txt file may be a spreadsheet's tab-separated table, or only notes.
  bool is_csv(const fs::path& path) const {
    const std::string extension = extension_of(path);
    return extension == ".csv" || extension == ".tsv" || (extension == ".txt" && hints_for(path));
  }
  bool is_table_file(const fs::path& path) const { return is_csv(path) || extension_of(path) == ".json"; }

  Source read_file(const fs::path& path) {
    return read_source(path, {options_.encoding, !is_table_file(path), &data_.warnings});
  }

  /// By name, except that `requests.csv` comes ahead of `extra.requests.csv`, which adds to it.
  std::vector<Source> read_folder(const fs::path& folder) {
    std::error_code error;
    std::vector<std::pair<bool, fs::path>> files;
    std::vector<fs::path> workbooks;
    for (const auto& entry : fs::directory_iterator(folder, error)) {
      const fs::path& path = entry.path();
      const std::string extension = extension_of(path);
      if ((extension == ".xlsx" || extension == ".xls" || extension == ".ods") && hints_for(path))
        workbooks.push_back(path);
      if (path.filename().string().find_first_of(".~") != 0 && is_table_file(path))
        files.emplace_back(path.stem().has_extension(), path);
    }
    if (error) throw Error(fmt::format("{}: cannot be read: {}", folder.string(), error.message()));
    std::sort(files.begin(), files.end());

    std::vector<Source> sources;
    std::map<std::string, fs::path> whole_tables;
    for (const auto& [adds, path] : files) {
      if (is_csv(path) && begins_as_plan(path)) continue;
      if (const auto [first, is_new] = whole_tables.try_emplace(binding::name_key(table_name_of(path)), path);
          !is_new && !adds && is_csv(path) && is_csv(first->second) && hints_for(path)) {
        throw Error(fmt::format("{} and {} are files for one table; keep one in the folder, or name the files to use",
                                first->second.string(), path.string()));
      }
      if (Source source = read_file(path); !is_saved_plan(source)) sources.push_back(std::move(source));
    }
    for (const fs::path& path : workbooks) {
      if (!whole_tables.contains(binding::name_key(table_name_of(path))))
        throw Error(path.string() + ": a workbook cannot be read; save its sheet as a CSV file beside it");
    }
    if (sources.empty()) throw Error(folder.string() + ": the folder has no .csv or .json tables");
    return sources;
  }

  static bool begins_as_plan(const fs::path& path) {
    std::string start(17, ' ');
    std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
    return start == "\xEF\xBB\xBFroute,position" || start == "\xEF\xBB\xBFroute;position";
  }

  const ReadOptions& options_;
  Data& data_;
};

}  // namespace

Data load_data(const std::vector<std::string>& paths, const ReadOptions& options) {
  Data data = load_dataset(paths, options).data;
  if (const std::optional<DataTable> edges = take_fixed_edges(data))
    throw Error(edges->where, "fixed edges are rules, which tables cannot hold; read this file with load_instance");
  return data;
}

Instance load_instance(const Model& model, const std::vector<std::string>& paths, ReadOptions options,
                       std::vector<std::string>* warnings) {
  const auto program = model.check();
  options.program = program.get();
  Data data = load_dataset(paths, options).data;
  Instance instance = bind_dataset(program, data, warnings);
  if (warnings != nullptr) review_fleet_data(instance, data, *warnings);
  return instance;
}

Dataset load_dataset(const std::vector<std::string>& paths, const ReadOptions& options) {
  Data data;
  Files files(options, data);
  const std::vector<Source> sources = files.read(paths);
  SolFormat sol = route_sol;
  const Source* benchmark = nullptr;
  for (const Source& source : sources) {
    const BenchmarkFormat* format = files.is_declared_csv(source.name) ? nullptr : recognise_benchmark(source);
    if (format == nullptr) continue;
    if (benchmark != nullptr) {
      throw Error(fmt::format("{} and {} are both benchmark files; give one at a time", benchmark->name, source.name));
    }
    benchmark = &source;
    if (!format->has_instances) chosen_instance(source, options, 1);
    format->read(source, options, data);
    if (options.program != nullptr) require_model_takes_file(*options.program, source.name, data);
    sol = format->sol_of != nullptr ? format->sol_of(source) : *format->sol;
  }
  if (options.instance && benchmark == nullptr)
    throw Error("--instance picks from a benchmark file, but the data has none");
  data.distances = options.distances.value_or(data.distances);
  for (const auto& [name, value] : options.params) data.params[name] = value;
  Faults faults;
  std::vector<std::string> names;
  for (const Source& source : sources) {
    names.push_back(source.name);
    try {
      if (&source != benchmark) files.add_tables(source);
    } catch (const Error& error) {
      faults.add(error);
    }
  }
  faults.raise();
  return {std::move(data), std::make_shared<const SolFormat>(std::move(sol)), std::move(names)};
}

}  // namespace seqcp
