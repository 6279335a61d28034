#include <fmt/format.h>

#include <filesystem>
#include <system_error>

#include "models/builtin.hpp"
#include "models/files.hpp"
#include "models/load.hpp"

namespace seqcp {
namespace {

namespace fs = std::filesystem;

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) && !fs::is_directory(path, ignored);
}

/// A file's include never resolves to that file, so a user's darp.seq can include the built-in one.
std::optional<Source> find_beside(const fs::path& including, const std::string& file_name) {
  const fs::path path = including.parent_path() / file_name;
  std::error_code ignored;
  if (!is_file(including) || !is_file(path) || fs::equivalent(path, including, ignored)) return std::nullopt;
  return read_source(path);
}

}  // namespace

std::optional<Source> resolve_include(const std::string& name, const Source& from) {
  const std::string stem = name.ends_with(".seq") ? name.substr(0, name.rfind('.')) : name;
  if (auto source = find_beside(from.name, stem + ".seq")) return source;
  if (auto source = find_builtin_model(stem)) return source;
  return find_beside(from.name, name);
}

Model load_model(const std::string& file_or_builtin) {
  return parse_model(find_model(file_or_builtin), resolve_include);
}

Source find_model(const std::string& file_or_builtin) {
  if (is_file(file_or_builtin)) return read_source(file_or_builtin);
  if (auto source = find_builtin_model(file_or_builtin)) return std::move(*source);
  throw Error(fmt::format("'{}' is neither a model file nor a built-in model{}", file_or_builtin,
                          builtin_model_hint(fs::path(file_or_builtin).stem().string())));
}

}  // namespace seqcp
