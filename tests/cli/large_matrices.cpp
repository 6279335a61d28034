#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "models/files.hpp"
#include "tests/cli/program.hpp"

namespace seqcp::test {
namespace {

TEST_CASE("a matrix that nothing reads is not asked for") {
  const Scratch folder;
  folder.write("stops.csv", "id,x,y\ndepot,0,0\na,1,1\nb,2,2\n");
  folder.write("vehicles.csv", "id\nv\n");
  const std::string model = folder.write("model.seq", R"(include fleet
    replace matrix travel[a in stops, b in stops] = abs(a.x - b.x) + abs(a.y - b.y)
    matrix tolls[stops, stops]
    matrix slopes[a in stops, b in stops] = (a.y - b.y) / (a.x - b.x))");
  CHECK_THAT(run_program(0, {"solve", model, folder.path(), "--moves", "100"}).out, ContainsSubstring("Objective 8\n"));
}

TEST_CASE("legs that are worked out on demand keep their direction") {
  // A lap of this one-way ring is 2,501 long. A stop out of turn adds a lap, so the wrong way round takes 2,500.
  const Scratch folder;
  std::string stops = "id,x,y\n";
  for (int stop = 0; stop <= 2500; ++stop) stops += fmt::format("{0},{0},0\n", stop);
  folder.write("stops.csv", stops);
  folder.write("vehicles.csv", "id,depot\nv,0\n");
  const std::string formula =
      GENERATE("(b.x - a.x) % 2501", "if a.x <= b.x then abs(a.x - b.x) else max(0, 2501 - a.x + b.x)");
  const std::string model =
      folder.write("model.seq", "include tsp\nreplace matrix travel[a in stops, b in stops] = " + formula);
  const std::string out = run_program(0, {"solve", model, folder.path(), "--moves", "5"}).out;
  const std::string label = "Objective ";
  CHECK(std::stod(out.substr(out.find(label) + label.size())) < 100 * 2501);
}

TEST_CASE("the time limit ends a run whose data never comes, and the saved plan stays") {
  const Scratch folder;
  const std::string plan = folder.write("plan.json", R"({"routes": [["a"]]})");
  REQUIRE(mkfifo(folder.path("stops.csv").c_str(), S_IRUSR | S_IWUSR) == 0);
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child == 0) {
    alarm(60);
    std::ofstream err(folder.path("err.log"));
    cli::run({"solve", "fleet", folder.path("stops.csv"), "--time-limit", "0.01", "--initial", plan, "--output", plan},
             err, err, false, true);
    std::_Exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  REQUIRE(WIFEXITED(status));
  CHECK(WEXITSTATUS(status) == cli::exit_no_plan);
  CHECK_THAT(read_source(folder.path("err.log")).text, ContainsSubstring("ran out while the data was being read"));
  CHECK(read_source(plan).text == R"({"routes": [["a"]]})");
}

}  // namespace
}  // namespace seqcp::test
