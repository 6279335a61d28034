#include "cli/commands/arguments.hpp"
#include "models/files.hpp"
#include "tests/cli/program.hpp"

namespace seqcp::test {
namespace {

void check_refused(const std::vector<std::string>& arguments, const std::string& message) {
  const Run run = run_program(2, arguments);
  CHECK_THAT(run.err, ContainsSubstring(message));
  CHECK(run.out.empty());
}

TEST_CASE("flags may stand anywhere among the files") {
  const cli::Arguments arguments = cli::parse_arguments(
      {"solve", "--param", "a=1", "m.seq", "--param", "b=x=y", "one", "--seed", "010", "two", "--time-limit=0.5",
       "--moves", "0", "--threads", "2", "--distances", "dimacs", "--exact", "--stats"});
  CHECK(arguments.model == "m.seq");
  CHECK(arguments.data == std::vector<std::string>{"one", "two"});
  CHECK(arguments.parameters == std::map<std::string, std::string>{{"a", "1"}, {"b", "x=y"}});
  CHECK(arguments.distances == Distances::dimacs);
  CHECK(arguments.options.seed == 10);
  CHECK(arguments.options.time_limit == 0.5);
  CHECK(arguments.options.moves == 0);
  CHECK(arguments.options.threads == 2);
  CHECK(arguments.options.exact);
  CHECK(arguments.options.stats);
}

TEST_CASE("bad usage exits with 2 and says what is wrong") {
  check_refused({}, "expected a command");
  check_refused({"slove"}, "did you mean 'solve'?");
  check_refused({"solve"}, "MODEL is required");
  check_refused({"check", "darp", shuttle}, "--plan is required");
  check_refused({"solve", "darp", shuttle, "--fast"}, "--fast");
  check_refused({"solve", "darp", shuttle, "--time-limit", "nan"}, "--time-limit needs a number of seconds");
  check_refused({"solve", "darp", shuttle, "--time-limit=-1"}, "--time-limit needs a number of seconds");
  check_refused({"solve", "darp", shuttle, "--seed=-1"}, "--seed needs an integer");
  check_refused({"solve", "darp", shuttle, "--moves", "1.5"}, "--moves needs an integer");
  check_refused({"solve", "darp", shuttle, "--threads", "0"}, "--threads needs a number from 1");
  check_refused({"solve", "darp", shuttle, "--distances", "up"}, "exact, nearest or dimacs");
  check_refused({"solve", "darp", shuttle, "--param", "fee"}, "NAME=VALUE");
}

TEST_CASE("bad input exits with 2 and says where") {
  const Scratch scratch;
  check_refused({"solve", "darp", scratch.write("cut.txt", two_requests.substr(0, 40))}, "cut.txt:3:");
  check_refused({"solve", scratch.write("m.seq", "include darp\nrule a: nothing\n"), shuttle}, "m.seq:2:9");
  check_refused({"solve", "darp", shuttle, "--param", "fee=1"}, "fee");
  check_refused({"solve", "darp", shuttle, "--initial", scratch.path("old.json")}, "old.json: cannot be read");
}

TEST_CASE("an output that cannot be written is refused before the search") {
  const Scratch scratch;
  check_refused({"solve", "darp", shuttle, "--output", scratch.path("plan.txt")},
                "must end in .json, .sol, .csv or .geojson");
  check_refused({"solve", "darp", shuttle, "--output", scratch.path("no/plan.json")}, "cannot be written");

  const std::string model = scratch.write("m.seq", "table items(size: int)\nvar take[i in items]: bool\n");
  const std::string data = scratch.write("items.json", R"([{"size": 1}])");
  check_refused({"solve", model, data, "--output", data}, "it is one of the data files");
  check_refused({"solve", model, data, "--output", scratch.path("plan.sol")}, "use .json");
}

TEST_CASE("help and the version go to standard output") {
  CHECK_THAT(run_program(0, {"--help"}).out, ContainsSubstring("check"));
  CHECK_THAT(run_program(0, {"solve", "--help"}).out, ContainsSubstring("--time-limit"));
  CHECK(run_program(0, {"--version"}).out.starts_with("seqcp "));
}

TEST_CASE("models lists the built-in models and prints one") {
  CHECK_THAT(run_program(0, {"models"}).out, ContainsSubstring("Dial-a-ride"));
  CHECK(run_program(0, {"models", "darp"}).out == read_source(SEQCP_SOURCE_DIR "/models/darp.seq").text);
  check_refused({"models", "drap"}, "did you mean 'darp'?");
}

}  // namespace
}  // namespace seqcp::test
