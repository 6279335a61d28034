#include <random>

#include "cp/model/suggest.hpp"
#include "tests/catch.hpp"
#include "tests/cp/language/support.hpp"

namespace seqcp::language_test {
namespace {

std::string repeat(const std::string& text, int times) {
  std::string repeated;
  for (int i = 0; i < times; ++i) repeated += text;
  return repeated;
}

/// `first`, then `line` for each number up to `count`, with @ for the number and ^ for the one before.
std::string numbered(const std::string& first, const std::string& line, int count) {
  std::string text = first;
  for (int i = 1; i <= count; ++i) {
    text += '\n';
    for (const char c : line)
      text += c == '@' ? std::to_string(i) : c == '^' ? std::to_string(i - 1) : std::string(1, c);
  }
  return text;
}

}  // namespace

TEST_CASE("drop removes a rule and replace keeps its place") {
  const auto program = on_darp(R"(
output distance: 1
output spare: 2
drop ride, shift
drop output distance
drop spare
replace rule paired: true
replace maximize distance priority 2: 5)");
  std::vector<std::string> names;
  for (const auto& rule : program->rules) names.push_back(rule.name);
  CHECK(names == std::vector<std::string>{"served", "paired", "timing", "seats"});
  CHECK(program->rules[1].condition.op == Op::constant);
  CHECK(program->objectives.at(0).maximize);
  CHECK(program->objectives[0].priority.value == 2);
  CHECK(program->outputs.empty());
}

TEST_CASE("a replaced value changes what included lines see") {
  const auto program = on_darp("replace matrix travel[stops, stops]\nreplace var time[s in stops]: int in 0..9");
  CHECK(program->matrices[0].form == MatrixDeclaration::Form::given);
  CHECK(program->rules.back().condition.args[0].type.kind == Kind::integer);
}

TEST_CASE("a file is included once, and never by itself") {
  const Resolver resolver = files({{"2l-a", "include base"},
                                   {"b.seq", "include base # shared"},
                                   {"base", "param p = 1"},
                                   {"ping", "include pong"},
                                   {"pong", "include ping"}});
  CHECK(parse_model({"m", "include 2l-a\ninclude \"b.seq\""}, resolver).check()->parameters.size() == 1);
  CHECK_THROWS_WITH(parse_model({"m", "include ping"}, resolver),
                    ContainsSubstring("pong:1:9: a model cannot include itself: ping -> pong -> ping"));
  CHECK_THROWS_WITH(parse_model({"m", "include darp"}), ContainsSubstring("m:1:9: cannot find the model 'darp'"));
  const Resolver endless = [](const std::string&, const Source& from) { return Source{from.name + "+", "include x"}; };
  CHECK_THROWS_WITH(parse_model({"m", "include x"}, endless), ContainsSubstring("nested too deeply"));
}

TEST_CASE("statement words are ordinary names elsewhere") {
  const auto program = on_darp(R"(
table jobs(start: int, end: int, time: time, from: stops, to: stops, load: int, min: int, priority: int, step: int,
  size: int, in: int,
  drop: int,
  table: int = drop + size)
var walk[j in jobs]: sequence of stops from j.from to j.to
rule drop[j in jobs]:
  j.table + j.in
  <= j.min
minimize priority priority 1: 0)");
  CHECK(program->tables.back().columns.size() == 13);
  CHECK(show(*program, program->rules.back().condition) == "less_equal(add(j.table, j.in), j.min)");
}

TEST_CASE("a byte order mark and CRLF change nothing") {
  CHECK(dump(*on_darp("\xEF\xBB\xBFparam a = 1 # é\r\n\r\nparam b = a\r\n")) ==
        dump(*on_darp("param a = 1\nparam b = a")));
  CHECK_THROWS_WITH(on_darp("\xEF\xBB\xBFparam a =\t\"é\" == b\r\n"),
                    "m.seq:1:18: unknown name 'b'\n  param a = \"é\" == b\n                   ^");
}

TEST_CASE("an error says as much of its place as is known") {
  const auto source = std::make_shared<const Source>(Source{"f", "one\n" + repeat("x", 500) + "y" + repeat("x", 500)});
  CHECK(std::string(Error(Location{}, "bad").what()) == "bad");
  CHECK(std::string(Error({source}, "bad").what()) == "f: bad");
  CHECK(std::string(Error({source, 1}, "bad").what()) == "f:1: bad\n  one");
  CHECK(std::string(Error({source, 9, 1}, "bad").what()) == "f:9:1: bad");
  CHECK(Error({source, 2, 501}, "bad").what() ==
        "f:2:501: bad\n  ..." + repeat("x", 80) + "y" + repeat("x", 79) + "...\n" + repeat(" ", 85) + "^");
}

TEST_CASE("only close names are suggested") {
  const std::vector<std::string> known{"x", "time", "service", "services"};
  CHECK(suggestion("tmie", known) == "; did you mean 'time'?");
  CHECK(suggestion("SERVICE", known) == "; did you mean 'service'?");
  CHECK(suggestion("y", known).empty());
  CHECK(suggestion("demand", known).empty());
}

TEST_CASE("absurd nesting is an error") {
  constexpr int deep = 5000;
  for (const std::string& expression :
       {repeat("(", deep) + "1" + repeat(")", deep), repeat("-", deep) + "1", repeat("not ", deep) + "true",
        repeat("1 + ", deep) + "1", repeat("true implies ", deep) + "true", "a" + repeat(".b", deep),
        repeat("if true then 1 else ", deep) + "1", repeat("sum(1 for x in ", deep)}) {
    CHECK_THAT(error_on_darp("param p = " + expression), ContainsSubstring("nested too deeply"));
  }
  CHECK_THAT(error_on_darp(numbered("", "param p^ = p@", 600)), ContainsSubstring("nested too deeply"));
  CHECK_THAT(error_on_darp(numbered("output o: a0", "let a^ = a@", 600)), ContainsSubstring("nested too deeply"));
  CHECK_THAT(
      error_on_darp(numbered("output o: f6(1)\nlet f0(x) = " + repeat("-", 200) + "x", "let f@(x) = f^(f^(x))", 6)),
      ContainsSubstring("nested too deeply"));
  CHECK_THAT(error_on_darp(numbered("output o: a40\nlet a0 = 1", "let a@ = a^ + a^", 40)),
             ContainsSubstring("too large"));
}

TEST_CASE("a mistyped model is accepted or refused with its place") {
  const std::string text = R"(param n = 2
extend stops(tags: set of text = {"a"}, twin: stops = none)
optional visits refill[v in vehicles, k in 1..n] of v.start
quantity q along route[v] from 0 step (a, b): if b in refill then 0 else q[a] + travel[a, b]
let late(s) = max(0, time[s] - 8:30)
rule c[v in vehicles, (a, b) in legs(route[v]) where a.twin != b]: late(a) <= load(b, seats) + size(a.tags)
rule d: distinct([position(s) for s in stops]))";
  REQUIRE(error_on_darp(text).empty());
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    std::string mistyped = text;
    const std::size_t place = random() % text.size();
    const std::size_t removed = random() % 6;
    const std::size_t copied = random() % text.size();
    mistyped.replace(place, removed, text.substr(copied, random() % 6));
    const std::string error = error_on_darp(mistyped);
    CAPTURE(mistyped, error);
    REQUIRE((error.empty() || error.starts_with("m.seq:")));
  }
}

TEST_CASE("a text that fails leaves the model as it was") {
  Model model = parse_model({"m", "param a = 1"});
  CHECK_THROWS_AS(model.add("param b = 2\nparam a = 3"), Error);
  CHECK(model.check()->parameters.size() == 1);
}

}  // namespace seqcp::language_test
