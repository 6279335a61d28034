#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "cp/language/api/declarations.hpp"
#include "cp/language/parse/syntax.hpp"

namespace seqcp {

struct Program;

/// Finds the text that `include name` in `from` stands for. Sources with one name are one file.
using Resolver = std::function<std::optional<Source>(const std::string& name, const Source& from)>;

/// A symbolic model, built from texts, from the calls of `Declarations`, or from both.
class Model final : public Declarations {
 public:
  /// Its declarations take the place of the model's own of the same name.
  class Replacement final : public Declarations {
   public:
    explicit Replacement(Model& model) : model_(model) {}

   private:
    void declare(syntax::Statement statement) override;
    Model& model_;
  };

  Model() = default;
  explicit Model(Resolver resolver);

  /// Adds statements in the model language. After an Error the model is as it was.
  void add(std::string text);
  void add(Source source);

  /// Removes the rule or objective term of that name or, if there is none, the output.
  void drop(const std::string& name);
  /// `model.replace().rule("ride", ...)`
  Replacement replace() { return Replacement(*this); }

  /// Resolves names and checks types. Throws an Error at the first mistake.
  std::shared_ptr<const Program> check() const;

 private:
  using Statements = std::vector<syntax::Statement>;

  void declare(syntax::Statement statement) override;
  void redeclare(syntax::Statement statement);
  void remove(const std::string& name, const Location& where, const std::vector<syntax::Scope>& scopes);
  /// `reading` names the files whose includes led here.
  void read(Source source, std::vector<std::string> reading);
  void include(const syntax::Statement& statement, const std::vector<std::string>& reading);
  Statements::iterator find(const std::string& name, syntax::Scope scope);
  std::vector<std::string> names_in(const std::vector<syntax::Scope>& scopes) const;

  Statements statements_;
  Resolver resolver_;
  std::set<std::string> files_read_;
};

Model parse_model(Source source, const Resolver& resolver = {});

}  // namespace seqcp
