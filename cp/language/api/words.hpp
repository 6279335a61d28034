#pragma once

#include <limits>
#include <string>
#include <vector>

#include "cp/language/api/expr.hpp"

/// The words of the model language for C++, meant for `using namespace seqcp::words`.
namespace seqcp::words {

inline constexpr double inf = std::numeric_limits<double>::infinity();

/// Any name: an index, a column inside a default, or what a loaded model declares.
Expr name(std::string text);
Expr none();
Expr time_of_day(int hours, int minutes);
Expr range(const Expr& low, const Expr& high);
Expr set_of(const std::vector<Expr>& elements);
Expr list_of(const std::vector<Expr>& items);
Expr list_of(const Expr& item, const Each& over);
Expr if_then_else(const Expr& condition, const Expr& chosen, const Expr& otherwise);

Each each(const Expr& name, const Expr& domain);
Each each(const Expr& from, const Expr& to, const Expr& legs);

/// A built-in function. It takes the same arguments as in a file, and `f(body, each(...))` is `f(body for ...)`.
class Word {
 public:
  constexpr explicit Word(const char* name) : name_(name) {}

  template <std::convertible_to<Expr>... Arguments>
  Expr operator()(const Arguments&... arguments) const {
    return (*this)(std::vector<Expr>{Expr(arguments)...});
  }
  Expr operator()(const std::vector<Expr>& arguments) const;
  Expr operator()(const Expr& body, const Each& over) const;

 private:
  const char* name_;
};

inline constexpr Word sum{"sum"}, count{"count"}, min{"min"}, max{"max"}, all{"all"}, any{"any"};
inline constexpr Word subset{"subset"}, size{"size"}, row{"row"}, initial{"initial"};
inline constexpr Word euclidean{"euclidean"}, great_circle{"great_circle"}, given{"given"}, visitable{"visitable"};
inline constexpr Word served{"served"}, vehicle{"vehicle"}, position{"position"}, next{"next"}, previous{"previous"};
inline constexpr Word together{"together"}, before{"before"}, used{"used"}, load{"load"}, legs{"legs"};
inline constexpr Word length{"length"}, transition_times{"transition_times"}, capacity{"capacity"};
inline constexpr Word delivered{"delivered"}, collected{"collected"};
inline constexpr Word partition{"partition"}, disjoint{"disjoint"};
inline constexpr Word nested{"nested"}, grouped{"grouped"};
inline constexpr Word distinct{"distinct"}, cumulative{"cumulative"}, nooverlap{"nooverlap"}, reservoir{"reservoir"};

// Functions, so that they overload those of <cmath>.
Expr abs(const Expr& number);
Expr floor(const Expr& number);
Expr ceil(const Expr& number);
Expr sqrt(const Expr& number);

}  // namespace seqcp::words
