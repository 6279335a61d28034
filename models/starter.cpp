#include "models/starter.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "cp/model/program.hpp"
#include "models/builtin.hpp"
#include "models/embedded.hpp"
#include "models/load.hpp"

namespace seqcp {
namespace {

/// The model's own sample comes ahead of those of the models that it includes.
std::optional<std::string> find_sample(const std::vector<std::string>& models, const std::string& file_name) {
  for (const std::string& model : models) {
    for (const EmbeddedFile& sample : embedded_samples()) {
      if (sample.path == fmt::format("{}/{}", model, file_name)) return std::string(sample.text);
    }
  }
  return std::nullopt;
}

std::string header_of(const TableDeclaration& table) {
  std::string header = "id";
  for (const ColumnDeclaration& column : table.columns) header += "," + column.name;
  return header + "\n";
}

std::string include_line(const std::string& model) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(model, ignored)) return "include " + model;
  std::string path;
  for (const char letter : std::filesystem::absolute(model).lexically_normal().string())
    path.append(letter == '"' || letter == '\\' ? "\\" : "").push_back(letter);
  return fmt::format("include \"{}\"", path);
}

}  // namespace

std::vector<Source> starter_files(const std::string& file_or_builtin) {
  std::vector<std::string> models{file_or_builtin};
  const auto noting_resolver = [&](const std::string& name, const Source& from) {
    models.push_back(name);
    return resolve_include(name, from);
  };
  const auto program = parse_model(find_model(file_or_builtin), noting_resolver).check();

  std::string model =
      fmt::format("# Your own columns, rules and costs go below. `seqcp models NAME` prints a built-in model.\n{}\n",
                  include_line(file_or_builtin));
  if (const std::optional<std::string> ideas = find_sample(models, "ideas.seq")) model += "\n" + *ideas;
  std::vector<Source> files{{"model.seq", model}};
  for (const TableDeclaration& table : program->tables) {
    if (!table.derived_from.empty()) continue;
    const std::string name = table.name + ".csv";
    files.push_back({name, find_sample(models, name).value_or(header_of(table))});
  }
  return files;
}

}  // namespace seqcp
