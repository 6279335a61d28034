#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cp/language/api/expr.hpp"

namespace seqcp {

/// The statements of the model language as C++ calls. Types are spelt as in a file: "real", "stops", "set of text".
/// A call that declares a value returns its name.
class Declarations {
 public:
  struct Column {
    std::string name;
    std::string type;
    std::optional<Expr> fallback = std::nullopt;
  };

  virtual ~Declarations() = default;

  Expr param(const std::string& name, const Expr& value);
  Expr param(const std::string& name, const std::string& type, const Expr& value);

  Expr table(const std::string& name, const std::vector<Column>& columns, const Each& derived_from = {});
  Expr optional_table(const std::string& name, const std::vector<Column>& columns);
  void extend(const Expr& table, const std::vector<Column>& columns);

  /// Without a value, the data must have it.
  Expr matrix(const std::string& name, const Expr& from, const Expr& to, const std::optional<Expr>& value = {});
  Expr matrix(const std::string& name, const Each& indices, const Expr& value);

  Expr visits(const std::string& name, const Each& indices, const Expr& row);
  Expr optional_visits(const std::string& name, const Each& indices, const Expr& row);

  /// For a single sequence or a scalar, `indices` is `{}`.
  Expr sequence(const std::string& name, const Each& indices, const Expr& table, const std::optional<Expr>& from = {},
                const std::optional<Expr>& to = {});
  Expr var(const std::string& name, const Each& indices, const std::string& type, const std::optional<Expr>& low = {},
           const std::optional<Expr>& high = {});

  /// `quantity name along route from start step (a, b): step`
  Expr quantity(const std::string& name, const Expr& route, const Expr& start, const Expr& a, const Expr& b,
                const Expr& step);
  Expr quantity(const std::string& name, const Each& indices, const Expr& route, const Expr& start, const Expr& a,
                const Expr& b, const Expr& step);

  Expr let(const std::string& name, const Expr& value);
  Expr let(const std::string& name, const std::vector<Expr>& arguments, const Expr& value);

  void require(const std::string& name, const Each& indices, const Expr& condition, const std::string& message);

  void rule(const std::string& name, const Expr& condition);
  void rule(const std::string& name, const Each& indices, const Expr& condition);

  void minimize(const std::string& name, const Expr& value, const Expr& priority = 0);
  void maximize(const std::string& name, const Expr& value, const Expr& priority = 0);

  void output(const std::string& name, const Expr& value);
  void output(const std::string& name, const Each& indices, const Expr& value);

 protected:
  Declarations() = default;
  Declarations(const Declarations&) = default;
  Declarations(Declarations&&) = default;
  Declarations& operator=(const Declarations&) = default;
  Declarations& operator=(Declarations&&) = default;

 private:
  virtual void declare(syntax::Statement statement) = 0;
  Expr declare_value(syntax::Statement statement);
};

}  // namespace seqcp
