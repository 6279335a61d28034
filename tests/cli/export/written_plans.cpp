// What reaches the terminal and the files, also when writing goes wrong.

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <csignal>
#include <functional>
#include <set>

#include "cli/export/json_writer.hpp"
#include "cli/export/output_file.hpp"
#include "cp/model/printable.hpp"
#include "models/files.hpp"
#include "tests/cli/program.hpp"

namespace seqcp::test::written_plans {

using cli::Json;

struct Sheets : Scratch {
  explicit Sheets(const std::string& stops, const std::string& rules = "") {
    write("stops.csv", stops);
    write("vehicles.csv", "id\nvan\n");
    write("model.seq", "include fleet\n" + rules);
  }

  std::vector<std::string> command(const std::string& output) const {
    return {"solve", path("model.seq"), path(), "--threads", "1", "--moves", "200", "--output", path(output)};
  }
  std::string text(const std::string& name) const { return read_source(path(name)).text; }
  std::set<std::string> files() const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(path())) names.insert(entry.path().filename());
    return names;
  }
};

const std::string two_customers = "id,x,y\ndepot,0,0\na,3,4\nb,6,0\n";

pid_t start_child(const std::function<int()>& work) {
  std::cout.flush();
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child > 0) return child;
  for (const int signal : {SIGPIPE, SIGTERM, SIGXFSZ}) std::signal(signal, SIG_DFL);
  _exit(work());
}

int status_of(pid_t child) {
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  return status;
}

TEST_CASE("a closed pipe on either stream does not stop the files from being written") {
  const int stream = GENERATE(STDOUT_FILENO, STDERR_FILENO);
  const Sheets sheets("id,x,y,colour\ndepot,0,0,\na,3,4,red\nb,6,0,red\n");  // the last column gets a warning
  status_of(start_child([&] {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) return 1;
    close(ends[0]);
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO + STDERR_FILENO - stream);
    dup2(ends[1], stream);
    return cli::run(sheets.command("plan.json"), std::cout, std::cerr);
  }));
  CHECK(Json::parse(sheets.text("plan.json"))["objective"] == 16);
}

TEST_CASE("a file that does not fit leaves the old one, and nothing beside it") {
  const Sheets sheets(two_customers);
  sheets.write("plan.geojson", "old");
  const std::set<std::string> before = sheets.files();
  const int status = status_of(start_child([&] {
    const rlimit limit{100, 100};
    setrlimit(RLIMIT_FSIZE, &limit);
    std::ostringstream shown;
    return cli::run(sheets.command("plan.geojson"), shown, shown);
  }));
  CHECK((WIFEXITED(status) && WEXITSTATUS(status) == 2));
  CHECK(sheets.text("plan.geojson") == "old");
  CHECK(sheets.files() == before);
}

TEST_CASE("a signal in the middle of writing leaves a whole file, and nothing beside it") {
  const Sheets sheets(two_customers);
  const std::string text(1 << 20, 'x');
  sheets.write("plan.sol", text);
  const std::set<std::string> before = sheets.files();
  const pid_t child = start_child([&] {
    alarm(60);  // in case the parent dies
    while (true) cli::write_atomically(sheets.path("plan.sol"), text);
    return 0;
  });
  while (sheets.files() == before && waitpid(child, nullptr, WNOHANG) == 0) continue;
  kill(child, SIGTERM);
  CHECK(WIFSIGNALED(status_of(child)));
  CHECK(sheets.text("plan.sol").size() == text.size());
  CHECK(sheets.files() == before);
}

TEST_CASE("characters that steer a terminal are blanked on both streams, and kept in files") {
  const std::string override = {'\xE2', '\x80', '\xAE'};
  const std::string name = "A\xC2\x9B[31mB" + override + "C";
  const Sheets sheets("id,name,x,y," + name + "\ndepot,,0,0,\na," + name + ",1,1,1\n");
  const Run run = run_program(0, sheets.command("plan.geojson"));
  CHECK_THAT(run.out, ContainsSubstring("A [31mB C"));
  CHECK_THAT(run.err, ContainsSubstring("A [31mB C"));
  CHECK_THAT(sheets.text("plan.geojson"), ContainsSubstring(name));

  const std::string error = run_program(2, Sheets("id,x,y\ndepot,0,0\na,1," + name + "\n").command("plan.json")).err;
  CHECK_THAT(error, ContainsSubstring("A [31mB C") && !ContainsSubstring("\x9B") && !ContainsSubstring(override));
  CHECK(printable("Zoë 東京 \x9B \xC0\x9B \xE2\x80") == "Zoë 東京 ? ?? ??");
}

Json route_feature(const Sheets& sheets) {
  run_program(0, sheets.command("plan.geojson"));
  return Json::parse(sheets.text("plan.geojson"))["features"].back();
}

TEST_CASE("a GeoJSON route is cut where it crosses the antimeridian") {
  const auto geometry = [](const std::string& rows) {
    return route_feature(Sheets("id,lat,lon\n" + rows))["geometry"];
  };
  CHECK(geometry("depot,10,179\na,14,-177\n") == Json::parse(R"({"type": "MultiLineString", "coordinates": [
    [[179, 10], [180, 11]], [[-180, 11], [-177, 14], [-180, 11]], [[180, 11], [179, 10]]]})"));
  CHECK(geometry("depot,10,-179\na,12,180\n") == Json::parse(R"({"type": "MultiLineString", "coordinates": [
    [[-179, 10], [-180, 12]], [[-180, 12], [-179, 10]]]})"));
  CHECK(geometry("depot,10,-1\na,14,1\n")["type"] == "LineString");
  CHECK(route_feature(Sheets("id,x,y\ndepot,179,0\na,-179,0\n"))["geometry"]["type"] == "LineString");
}

TEST_CASE("helper visits are not counted as stops in any output") {
  const auto [rules, stops] = GENERATE(
      std::pair("optional visits refill[v in vehicles, k in 1..2] of v.start\n"
                "rule refilled[v in vehicles]: served(refill[v, 1])\n",
                2),
      std::pair("visits rest[v in vehicles] of stops[\"b\"]\nrule rested[v in vehicles]: served(rest[v])\n", 1),
      std::pair(
          "optional visits plug[k in 1..2] of stops[\"b\"]\nminimize flat: 99 * count(not served(p) for p in plug)\n",
          1),
      std::pair("optional visits call[k in 1..3] of stops[\"b\"]\n"
                "rule twice: count(served(call[k]) for k in 1..3) == 2\n",
                3));
  CAPTURE(rules);
  const Sheets sheets(two_customers, rules);
  CHECK(route_feature(sheets)["properties"]["stops"] == stops);
  std::vector<std::string> command = sheets.command("plan.json");
  command.insert(command.end(), {"--report", sheets.path("plan.html")});
  CHECK_THAT(run_program(0, command).out, ContainsSubstring("route[van]: " + std::to_string(stops) + " stop"));
  CHECK_THAT(sheets.text("plan.html"), ContainsSubstring("\"stops\":" + std::to_string(stops) + ","));
}

TEST_CASE("JSON that is written as it goes reads as the library's own") {
  using cli::JsonWriter;
  const Json json = Json::parse(R"({"a": [1, -2.5, 3.0, null, true, [], {}], "</\"\n": {"é": "\\"}})");
  const auto written = [&](JsonWriter::Style style) {
    JsonWriter out(style);
    out.value(json);
    return std::move(out).finish();
  };
  CHECK(written(JsonWriter::Style::one_line) == json.dump());
  CHECK(written(JsonWriter::Style::indented) == json.dump(2));
  CHECK(Json::parse(written(JsonWriter::Style::in_script)) == json);
  CHECK_THAT(written(JsonWriter::Style::in_script), !ContainsSubstring("<"));
}

}  // namespace seqcp::test::written_plans
