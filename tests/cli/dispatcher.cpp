// A dispatcher's own files in, and files for a dispatcher out.

#include <fmt/format.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "models/builtin.hpp"
#include "models/files.hpp"
#include "tests/cli/program.hpp"

namespace seqcp::test {
namespace {

using Words = std::vector<std::string>;

struct Folder : Scratch {
  explicit Folder(const std::string& stops, const std::string& vehicles = "id\nvan\n") {
    write("stops.csv", stops);
    write("vehicles.csv", vehicles);
  }

  Run solve(int code, const Words& flags = {}) const {
    Words words{"solve", "fleet", path(), "--moves", "100"};
    words.insert(words.end(), flags.begin(), flags.end());
    return run_program(code, words);
  }
  std::string text(const std::string& name) const { return read_source(path(name)).text; }
};

const std::string two_stops =
    "id,x,y,open,close,deliver\ndepot,0,0,7:00,,\nM\xC3\xBCller,3,4,8:30,9:00,2.5\n007,6,8,9:00,,1\n";

TEST_CASE("init writes a folder that solves, for every built-in model") {
  for (const BuiltinModel& model : builtin_models()) {
    const Scratch scratch;
    CAPTURE(model.name);
    run_program(0, {"init", scratch.path("new"), std::string(model.name)});
    const Run run = run_program(0, {"solve", scratch.path("new/model.seq"), scratch.path("new"), "--moves", "50",
                                    "--output", scratch.path("plan.csv"), "--report", scratch.path("plan.html")});
    CHECK_THAT(run.err, !ContainsSubstring("warning"));
    CHECK(std::ranges::count(read_source(scratch.path("plan.csv")).text, '\n') >= 5);
  }
}

TEST_CASE("init writes nothing if one of its files is there, and its ideas are sound") {
  const Scratch scratch;
  scratch.write("vehicles.csv", "mine");
  CHECK_THAT(run_program(2, {"init", scratch.path()}).err, ContainsSubstring("vehicles.csv is already there"));
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 1);
  CHECK(read_source(scratch.path("vehicles.csv")).text == "mine");

  run_program(0, {"init", scratch.path("new")});
  std::string model = read_source(scratch.path("new/model.seq")).text;
  for (const std::string word : {"extend", "extend", "minimize", "rule"}) model = replaced(model, "#" + word, word);
  CHECK_THAT(run_program(0, {"solve", scratch.write("ideas.seq", model), scratch.path("new"), "--moves", "50"}).out,
             ContainsSubstring("lateness"));
}

TEST_CASE("each encoding gives the plan of the clean file") {
  const std::string clean = Folder(two_stops).solve(0).out;
  CHECK_THAT(clean, ContainsSubstring("M\xC3\xBCller") && ContainsSubstring("08:25") && ContainsSubstring("007"));
  const std::string latin = replaced(two_stops, "\xC3\xBC", "\xFC");
  std::string little;
  std::string big;
  for (const char letter : latin) little += {letter, '\0'}, big += {'\0', letter};
  for (const std::string& file :
       {"\xEF\xBB\xBF" + two_stops, latin, "\xFF\xFE" + little, "\xFE\xFF" + big, little,
        replaced(two_stops, "\xC3\xBC", "u\xCC\x88"), replaced(two_stops, "007", "007\xC2\xA0")}) {
    CHECK(Folder(file).solve(0).out == clean);
  }
  CHECK_THAT(Folder(latin).solve(0).err,
             ContainsSubstring("stops.csv:3: this is not UTF-8, so it is read as windows-1252"));

  const Folder cyrillic(replaced(latin, "M\xFCller", "\xD0\xFB\xED\xEE\xEA"));
  CHECK_THAT(cyrillic.solve(2).err, ContainsSubstring("stops.csv:3") && ContainsSubstring("--encoding"));
  CHECK_THAT(cyrillic.solve(0, {"--encoding", "windows-1251"}).out, ContainsSubstring("\xD0\xA0\xD1\x8B\xD0\xBD"));
  CHECK_THAT(cyrillic.solve(2, {"--encoding", "klingon"}).err, ContainsSubstring("no code page 'klingon'"));
  CHECK_THAT(Folder("PK\x03\x04").solve(2).err, ContainsSubstring("save each sheet as a CSV file"));
}

TEST_CASE("a CSV plan has a row a visit, in the user's terms, and no formula") {
  const Folder folder(
      "id;name;x;y;open;deliver;priority\ndepot;;0;0;7:00;;\n=1+1;\"Shop; \"\"A\"\"\";-3;4;8:30;2,5;\nfar;;6;8;;9;1\n",
      "id;capacity\n@van;5\n");
  folder.solve(0, {"--output", folder.path("plan.csv")});
  CHECK_THAT(folder.text("plan.csv"), ContainsSubstring("route;position;id;visit;arrival;wait;time;load;name;note\n"
                                                        "'@van;0;depot;start;;;08:25;2,5;;\n"
                                                        "'@van;1;'=1+1;;08:30;0;08:30;0;\"Shop; \"\"A\"\"\";\n"
                                                        "'@van;2;depot;end;08:35;0;08:35;0;;\n"
                                                        ";;far;;;;;;;\"Left out. route[@van]: rule load"));
  CHECK_THAT(folder.solve(0, {"--output", folder.path("plan.csv")}).err, !ContainsSubstring("warning"));
  CHECK_THAT(folder.solve(2, {"--output", folder.path("stops.csv")}).err,
             ContainsSubstring("it is one of the data files"));
  CHECK_THAT(folder.solve(2, {"--report", folder.path("no/plan.html")}).err, ContainsSubstring("cannot be written"));
}

TEST_CASE("OSRM's table gives kilometres, minutes and missing roads, and GeoJSON has the longitude first") {
  const Folder folder("id,lat,lon,open\ndepot,50,4,8:00\na,50.1,4.1,\nb,50.2,4.2,\n");
  folder.write("roads.json", R"({"code": "Ok", "durations": [[0, null, 600], [60, 0, 60], [null, 120, 0]],
                                 "distances": [[0, 1, 9000], [1000, 0, 1], [1, 2000, 0]], "sources": [{"location": [4, 50]}]})");
  CHECK_THAT(folder.solve(0, {"--output", folder.path("plan.geojson")}).out, ContainsSubstring("Objective 12\n"));
  const auto features = nlohmann::json::parse(folder.text("plan.geojson"))["features"];
  REQUIRE(features.size() == 5);
  CHECK(features[2]["properties"]["time"] == "08:12");
  CHECK(features[4]["geometry"]["coordinates"] ==
        nlohmann::json::parse("[[4, 50], [4.2, 50.2], [4.1, 50.1], [4, 50]]"));

  folder.write("stops.csv", "id\ndepot\na\nb\n");
  CHECK_THAT(folder.solve(2, {"--output", folder.path("plan.geojson")}).err, ContainsSubstring("coordinates"));
  folder.write("roads.json", R"({"code": "Ok", "durations": [[0, null, 1], [1, 0, 1], [1, null, 0]]})");
  CHECK_THAT(folder.solve(1).out, ContainsSubstring("Status: infeasible"));
  folder.write("roads.json", R"({"code": "TooBig", "message": "Too many table coordinates"})");
  CHECK_THAT(folder.solve(2).err, ContainsSubstring("'TooBig' Too many"));
}

TEST_CASE("no distance forbids a leg whatever it would cost, and a negative one is refused") {
  const Folder folder("id,priority\ndepot,\na,1\n", GENERATE("id\nvan\n", "id,distance_cost\nvan,0\n"));
  folder.write("roads.json", R"({"code": "Ok", "durations": [[0, 60], [60, 0]], "distances": [[0, null], [1000, 0]]})");
  CHECK_THAT(folder.solve(0).out, ContainsSubstring("Left out") && ContainsSubstring("Objective 0\n"));
  folder.write("distance.csv", "0,-1\n1,0\n");
  CHECK_THAT(folder.solve(2).err,
             ContainsSubstring("row 'depot': a distance or duration") && ContainsSubstring("b = a"));
}

TEST_CASE("a plan of infinite cost is none, also if a higher priority prefers it") {
  const Folder folder("id,x,y,priority\ndepot,0,0,\na,1,0,1\n");
  const std::string model =
      folder.write("m.seq", "include fleet\nminimize never: sum(inf for s in stops where served(s))");
  CHECK_THAT(run_program(0, {"solve", model, folder.path(), "--moves", "100"}).out, ContainsSubstring("Objective 0\n"));
}

TEST_CASE("a folder with two days' stops, or with a table left as a workbook, is refused") {
  const Folder folder(two_stops);
  folder.write("stops.xlsx", "");
  folder.solve(0);
  folder.write("shipments.xlsx", "");
  CHECK_THAT(folder.solve(2).err, ContainsSubstring("shipments.xlsx: a workbook cannot be read"));
  folder.write("Tuesday - Stops.csv", two_stops);
  CHECK_THAT(folder.solve(2).err, ContainsSubstring("are files for one table"));
}

TEST_CASE("a plan with dates can be checked, also after an earlier day joins the data") {
  const std::string stops = "id,x,y,open,close\ndepot,0,0,,\na,3,4,2026-03-02T08:30,2026-03-02 09:00\n";
  const Folder folder(stops);
  CHECK_THAT(folder.solve(0, {"--output", folder.path("plan.json")}).out, ContainsSubstring("2026-03-02 08:30"));
  folder.write("vehicles.csv", "id,shift_start\nvan,2026-03-01 20:00\n");
  run_program(0, {"check", "fleet", folder.path(), "--plan", folder.path("plan.json")});
}

TEST_CASE("nothing to do, no one to do it, and a single stop give plain answers") {
  const auto [stops, vehicles, code, answer] = GENERATE(table<std::string, std::string, int, std::string>({
      {"id,x,y\n", "id\n", 0, "Status: optimal"},
      {"id,x,y\n", "id\nvan\n", 0, "Status: optimal"},
      {"id,x,y\ndepot,0,0\n", "id\nvan\n", 0, "Objective 0\n"},
      {"id,x,y\ndepot,0,0\na,3,4\n", "id\nvan\n", 0, "Objective 10\n"},
      {"id,x,y\ndepot,0,0\na,3,4\n", "id\n", 1, "there is no route to take it"},
  }));
  const Folder folder(stops, vehicles);
  const Words files{"--report", folder.path("a.html"),   "--output", folder.path("a.csv"),
                    "--output", folder.path("a.geojson")};
  CHECK_THAT(folder.solve(code, files).out, ContainsSubstring(answer));
}

TEST_CASE("metres, seconds since 1970 and costs in the billions are solved exactly") {
  const Folder folder(
      "id,x,y,open,close,service\ndepot,500000,5700000,1772431200,,0\na,503000,5704000,1772438400.1,1772438400.1,600."
      "3\n"
      "b,506000,5708000,,1772439500.4,600\n",
      "id,fixed_cost,distance_cost,hourly_cost,max_shift\nvan,4000000000,1000,3600,2700\nother,5000000000,1000,3600,"
      "\n");
  const Run run = folder.solve(
      0, {"--param", "hour=3600", "--param", "speed=36000", "--exact", "--output", folder.path("plan.json")});
  CHECK_THAT(run.out, ContainsSubstring("Objective 5020003200.3\n") && ContainsSubstring("Status: optimal"));
}

TEST_CASE("progress is live on a terminal, in lines in a pipe, and gone with --quiet") {
  const Folder folder(two_stops);
  CHECK_THAT(folder.solve(0).err, ContainsSubstring("objective 20.00   0 unserved") && !ContainsSubstring("\r"));
  CHECK(folder.solve(0, {"--quiet"}).err.empty());
  std::ostringstream out;
  std::ostringstream err;
  CHECK(cli::run({"solve", "fleet", folder.path(), "--moves", "100"}, out, err, true) == 0);
  CHECK_THAT(err.str(), ContainsSubstring("\r") && ContainsSubstring("moves/s\x1b[K\n"));
}

TEST_CASE("progress shows each priority, and the optional stops that are left out") {
  const Folder folder("id,x,y,close,priority\ndepot,0,0,,\nnear,3,4,,1\nfar,30,40,1,2\n");
  CHECK_THAT(folder.solve(0).err, ContainsSubstring("priority 1: 2.00   objective 10.00   0 unserved   1 left out"));
}

/// Sends the signal once the search shows its first line.
struct Signaller : std::stringbuf {
  int signal = 0;

  int sync() override { return signal == 0 ? 0 : std::raise(std::exchange(signal, 0)); }
};

TEST_CASE("Ctrl-C and SIGTERM end the search and write the best plan") {
  std::string stops = "x,y\n";
  for (int stop = 0; stop < 100; ++stop) stops += fmt::format("{},{}\n", stop * 37 % 101, stop * stop % 89);
  const Folder folder(stops);
  Signaller progress;
  progress.signal = GENERATE(SIGINT, SIGTERM);
  std::ostringstream out;
  std::ostream err(&progress);
  CHECK(cli::run({"solve", "fleet", folder.path(), "--time-limit", "100000", "--output", folder.path("plan.json")}, out,
                 err) == 0);
  CHECK_THAT(progress.str(), ContainsSubstring("interrupted"));
  run_program(0, {"check", "fleet", folder.path(), "--plan", folder.path("plan.json")});
}

TEST_CASE("input past a limit is refused with that limit") {
  const Folder folder(two_stops);
  const auto refusal = [&](const std::string& model) {
    return run_program(2, {"solve", folder.write("m.seq", model), folder.path()}).err;
  };
  CHECK_THAT(refusal(std::string(1'000'001, '#')), ContainsSubstring("at most 1000000 bytes"));
  for (int depth = 0; depth < 70; ++depth)
    folder.write(fmt::format("m{}.seq", depth), fmt::format("include m{}", depth + 1));
  CHECK_THAT(refusal("include m0"), ContainsSubstring("the limit is 64"));
  CHECK_THAT(Folder("id" + std::string(10'000, ',') + "x\n").solve(2).err, ContainsSubstring("at most 10000 columns"));
  CHECK_THAT(Folder("id\n" + std::string(1'200'000, '\n') + "a").solve(2).err,
             ContainsSubstring("at most 1000000 rows"));
}

}  // namespace
}  // namespace seqcp::test
