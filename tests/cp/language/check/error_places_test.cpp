// Which line an error names first.

#include "tests/catch.hpp"
#include "tests/cp/language/support.hpp"

namespace seqcp::language_test {
namespace {

std::string error_with_base(const std::string& text) {
  const Resolver resolver = files({{"base",
                                    "table stops(x: real)\nparam fee = 2\nlet twice(n) = 2 * n\n"
                                    "let price(s) = twice(s.x)\nminimize cost: fee * sum(stops.x)\n"},
                                   {"middle", "include base\noutput o: price(1)\n"},
                                   {"broken", "param p = 1\nparam q = (\n"}});
  try {
    parse_model({"m.seq", text}, resolver).check();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

using Catch::Matchers::StartsWith;

TEST_CASE("an error inside an included let names its use first") {
  CHECK(error_with_base("include base\noutput o: twice(true) + price(3)") ==
        "m.seq:2:25: in base:4:24: only a row has columns, but '.x' follows an integer\n"
        "  output o: twice(true) + price(3)\n"
        "                          ^\n"
        "in base:4:24:\n"
        "  let price(s) = twice(s.x)\n"
        "                         ^");
  CHECK_THAT(error_with_base("include base\nlet mine = price(3)\noutput o: mine"), StartsWith("m.seq:"));
}

TEST_CASE("an error inside the user's own let also shows its use") {
  const std::string error = error_with_base("let f(s) = s.x\n\noutput o: f(1)");
  CHECK_THAT(error, StartsWith("m.seq:1:") && ContainsSubstring("\nused at m.seq:3:11:\n  output o: f(1)"));
  CHECK_THAT(error_with_base("let f = nothing"), !ContainsSubstring("used at"));
}

TEST_CASE("an error in an included statement names what was replaced, or else the include") {
  CHECK_THAT(error_with_base("include base\nparam other = 1\nreplace param fee = \"high\""),
             StartsWith("m.seq:3:") && ContainsSubstring(": in base:5:"));
  CHECK_THAT(error_with_base("include base\nreplace table stops(y: real)"), StartsWith("m.seq:2:"));
  CHECK_THAT(error_with_base("\ninclude broken"), StartsWith("m.seq:2:") && ContainsSubstring(": in broken:2:"));
  CHECK_THAT(error_with_base("include middle"),
             StartsWith("m.seq:1:") && ContainsSubstring(": in base:4:") && ContainsSubstring("\nin middle:2:11:"));
}

TEST_CASE("a name that clashes with an included one is blamed on the user's line, and renaming comes first") {
  CHECK_THAT(error_with_base("include base\nparam fee = 3"),
             StartsWith("m.seq:2:") && ContainsSubstring("(base:2); rename this one, or write 'replace'"));
  CHECK_THAT(error_with_base("param fee = 3\ninclude base"),
             StartsWith("m.seq:1:") && ContainsSubstring("(base:2); rename this one, or move it below the include"));
}

}  // namespace
}  // namespace seqcp::language_test
