#include "cp/model/program.hpp"
#include "models/builtin.hpp"
#include "models/files.hpp"
#include "tests/catch.hpp"
#include "tests/models/routing/darp_instance.hpp"

namespace seqcp::test {
namespace {

std::vector<std::string> table_names(const Data& data) {
  std::vector<std::string> names;
  for (const DataTable& table : data.tables) names.push_back(table.name);
  return names;
}

TEST_CASE("each built-in model is its file in models/, has a summary and type-checks") {
  REQUIRE_FALSE(builtin_models().empty());
  for (const BuiltinModel& model : builtin_models()) {
    const std::string name(model.name);
    CAPTURE(name);
    CHECK(std::string(model.text) == read_source(SEQCP_SOURCE_DIR "/models/" + name + ".seq").text);
    CHECK_FALSE(model.summary().empty());
    CHECK_NOTHROW(load_model(name).check());
  }
}

TEST_CASE("an unknown model gets a suggestion") {
  CHECK_THROWS_WITH(load_model("drap"), ContainsSubstring("did you mean 'darp'?"));
}

TEST_CASE("include looks beside the including file, then among the built-in models") {
  const Scratch scratch;
  const std::string model = scratch.write("a/main.seq", "include darp\n");
  CHECK(to_string(load_model(model).check()->rules[0].where).starts_with("built-in darp.seq:"));

  SECTION("a neighbour comes first") {
    scratch.write("a/darp.seq", "param own = 1\n");
    CHECK(load_model(model).check()->rules.empty());
  }
  SECTION("a file may include the built-in model of its own name") {
    scratch.write("a/darp.seq", "include darp\nparam own = 1\n");
    const auto program = load_model(model).check();
    CHECK(program->parameters.back().name == "own");
    CHECK_FALSE(program->rules.empty());
  }
  SECTION("paths are relative to the file that has them") {
    scratch.write("a/main.seq", "include \"../b/first.seq\"\ninclude \"../b/second.seq\"\n");
    scratch.write("b/first.seq", "include second\n");
    scratch.write("b/second.seq", "param once = 1\n");
    CHECK(load_model(model).check()->parameters.size() == 1);
  }
}

TEST_CASE("a folder gives its tables, with added columns last, and passes over plans and other files") {
  const Scratch scratch;
  scratch.write("requests.csv", "id,seats\nr,1\n");
  scratch.write("extra.requests.csv", "id,ramp\nr,true\n");
  scratch.write("fleet.json", R"({"vehicles": [{"seats": 3}]})");
  scratch.write("plan.json", R"({"format": 1, "variables": {}})");
  scratch.write("notes.md", "Not data.\n");
  const Data data = load_data({scratch.path()});
  REQUIRE(table_names(data) == std::vector<std::string>{"vehicles", "requests", "requests"});
  CHECK(data.tables[2].columns.back() == "ramp");
}

TEST_CASE("a benchmark file is known by its content, and its tables come first") {
  const Scratch scratch;
  const Data data =
      load_data({scratch.write("requests.csv", "id,ramp\n1,true\n"), scratch.write("x.json", two_requests)});
  CHECK(table_names(data) == std::vector<std::string>{"stops", "requests", "vehicles", "requests"});
}

TEST_CASE("data that cannot be used is refused with its name") {
  const Scratch scratch;
  CHECK_THROWS_WITH(load_data({scratch.path()}), ContainsSubstring("has no .csv or .json tables"));
  CHECK_THROWS_WITH(load_data({scratch.path("none.csv")}), ContainsSubstring("none.csv: cannot be read"));
  CHECK_THROWS_WITH(load_data({scratch.write("empty.txt", "")}), ContainsSubstring("empty.txt: the file is empty"));
  CHECK_THROWS_WITH(load_data({scratch.write("a.txt", "Dear all,\n")}),
                    ContainsSubstring("a.txt: not a .csv or .json"));
  CHECK_THROWS_WITH(load_data({scratch.write("b.txt", two_requests), scratch.write("c.txt", two_requests)}),
                    ContainsSubstring("both benchmark files"));
}

}  // namespace
}  // namespace seqcp::test
