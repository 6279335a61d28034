#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "cp/model/error.hpp"

namespace seqcp {

/// A file of models/, compiled into the program.
struct BuiltinModel {
  std::string_view name;
  std::string_view text;

  /// What the comment on its first line says.
  std::string_view summary() const;
};

std::span<const BuiltinModel> builtin_models();

/// The source is named "built-in darp.seq", which keeps it apart from a user's own darp.seq.
std::optional<Source> find_builtin_model(std::string_view name);

/// "; did you mean 'x'?", or else where the names are listed.
std::string builtin_model_hint(std::string_view name);

}  // namespace seqcp
