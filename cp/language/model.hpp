#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cp/language/syntax.hpp"
#include "cp/model/program.hpp"

namespace seqcp {

/// Finds the text that `include name` in `from` stands for. Sources with one name are one file.
using Resolver = std::function<std::optional<Source>(const std::string& name, const Source& from)>;

/// A symbolic model.
class Model {
 public:
  /// Resolves names and checks types. Throws an Error at the first mistake.
  std::shared_ptr<const Program> check() const;

 private:
  std::vector<syntax::Statement> statements_;
};

Model parse_model(Source source, const Resolver& resolver = {});

}  // namespace seqcp
