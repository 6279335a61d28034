#include "models/builtin.hpp"

#include <fmt/format.h>

#include <vector>

#include "cp/model/suggest.hpp"
#include "models/embedded.hpp"

namespace seqcp {

std::string_view BuiltinModel::summary() const {
  constexpr std::string_view comment = "# ";
  return text.starts_with(comment) ? text.substr(comment.size(), text.find('\n') - comment.size()) : "";
}

std::span<const BuiltinModel> builtin_models() {
  static const std::vector<BuiltinModel> models = [] {
    std::vector<BuiltinModel> all;
    for (const auto& [path, text] : embedded_models()) all.push_back({path.substr(0, path.rfind('.')), text});
    return all;
  }();
  return models;
}

std::optional<Source> find_builtin_model(std::string_view name) {
  for (const BuiltinModel& model : builtin_models()) {
    if (model.name == name) return Source{fmt::format("built-in {}.seq", name), std::string(model.text), true};
  }
  return std::nullopt;
}

std::string builtin_model_hint(std::string_view name) {
  std::vector<std::string> names;
  for (const BuiltinModel& model : builtin_models()) names.emplace_back(model.name);
  const std::string hint = suggestion(name, names);
  return hint.empty() ? "; `seqcp models` lists the built-in ones" : hint;
}

}  // namespace seqcp
