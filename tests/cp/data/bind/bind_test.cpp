#include "cp/model/format_value.hpp"
#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {
namespace {

using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;
constexpr double inf = std::numeric_limits<double>::infinity();

Texts shown(const Instance& instance, int table, int column) {
  Texts texts;
  for (const double value : instance.tables[table].columns[column].values) {
    texts.push_back(format_value(instance, instance.program->tables[table].columns[column].type, value));
  }
  return texts;
}

TEST_CASE("cells are read by their column's type") {
  const Instance instance =
      bound("table t(at: time = inf, ok: bool, tags: set of text, mate: t = none, near: set of t = {}, note: text)",
            csv_data({{"t",
                       "id,at,ok,tags,mate,near,note\n"
                       "A,8:30,TRUE,x;y|x,B,B C,hello\n"
                       "B,,no,,none,,\n"
                       "C,25:00:30,1,y x,,\"{A, C}\",7\n"}}));
  CHECK(instance.tables[0].columns[0].values == Numbers{510, inf, 1500.5});
  CHECK(shown(instance, 0, 1) == Texts{"true", "false", "true"});
  CHECK(shown(instance, 0, 2) == Texts{"{x, y}", "{}", "{x, y}"});
  CHECK(shown(instance, 0, 3) == Texts{"B", "none", "none"});
  CHECK(shown(instance, 0, 4) == Texts{"{B, C}", "{}", "{A, C}"});
  CHECK(shown(instance, 0, 5) == Texts{"hello", "", "7"});
  CHECK(instance.tables[0].cell(0, no_row) == inf);
}

TEST_CASE("a bad cell gets its file, line and cause") {
  const auto [type, cell, message] = GENERATE(table<std::string, std::string, std::string>({
      {"real", "1x", "'1x' is not a number"},
      {"real", "NaN", "'NaN' is not a number"},
      {"real", "8:30", "'8:30' is not a number; only a `time` takes H:MM"},
      {"real", "", "there is no value, and the model gives no default"},
      {"int", "1.5", "'1.5' is not an integer"},
      {"time", "8:60", "'8:60' is not a time"},
      {"time", "8:5", "'8:5' is not a time"},
      {"bool", "2", "'2' is not true or false"},
      {"t", "deppot", "table 't' has no row 'deppot'; did you mean 'depot'?"},
      {"set of real", "\"1,5\"", "'1,5' is not a number"},
  }));
  CHECK_THROWS_WITH(bound("table t(c: " + type + ")", csv_data({{"t", "id,c\ndepot," + cell}})),
                    ContainsSubstring("t.csv:2: table 't', row 'depot', column 'c': " + message));
}

TEST_CASE("tables, ids and required columns must be there, and ids must differ") {
  const std::string model = "table stops(demand: int)";
  CHECK_THROWS_WITH(bound(model, csv_data({{"stop", "demand\n1"}})),
                    ContainsSubstring("the data has no table 'stops' (it has 'stop')"));
  CHECK_THROWS_WITH(bound(model, csv_data({{"stops", "demnad\n1"}})), ContainsSubstring("is 'demnad' a misspelling"));
  CHECK_THROWS_WITH(bound(model, csv_data({{"stops", "id,demand\n1,1\n1,2"}})),
                    ContainsSubstring("stops.csv:3: table 'stops' has the id '1' twice, first on line 2"));
  CHECK_THROWS_WITH(bound(model, csv_data({{"stops", "id,demand\n,1"}})), ContainsSubstring("as its id"));
  CHECK_THROWS_WITH(bound(model, csv_data({{"stops", "demand,demand\n1,1"}})), ContainsSubstring("two columns named"));
}

TEST_CASE("unknown columns and tables get a warning, unless a benchmark gave them") {
  Data data = csv_data({{"stops", "clsoe\n1"}, {"stopz", "id\n1"}});
  Texts warnings;
  bound("table stops(close: time = inf)", data, &warnings);
  REQUIRE(warnings.size() == 2);
  CHECK_THAT(warnings[0], ContainsSubstring("did you mean 'stops'?"));
  CHECK_THAT(warnings[1], ContainsSubstring("stops.csv:1") && ContainsSubstring("did you mean 'close'?"));

  warnings.clear();
  for (DataTable& table : data.tables) table.benchmark = true;
  bound("table stops(close: time = inf)", data, &warnings);
  CHECK(warnings.empty());
}

TEST_CASE("a later file overrides by id, and adds rows only if it is complete") {
  const std::string model = "table t(a: int, b: int = 9)";
  const std::pair<std::string, std::string> first{"t", "a\n1\n2"};
  const Instance instance = bound(model, csv_data({first, {"t", "id,b\n2,5"}, {"t", "id,a,b\n2,7,\nnew,3,"}}));
  CHECK(instance.tables[0].ids == Texts{"1", "2", "new"});
  CHECK(instance.tables[0].columns[0].values == Numbers{1, 7, 3});
  CHECK(instance.tables[0].columns[1].values == Numbers{9, 5, 9});
  CHECK_THROWS_WITH(bound(model, csv_data({first, {"t", "id,b\n3,5"}})),
                    ContainsSubstring("t.csv:2: table 't' has no row '3'"));
  CHECK_THROWS_WITH(bound(model, csv_data({first, {"t", "b\n4\n5"}})), ContainsSubstring("needs a column 'id'"));

  Texts warnings;
  bound("table t(a: int = 0, b: int = 9)", csv_data({{"t", "id,a\nmill,1"}, {"t", "id,b\nmil,5"}}), &warnings);
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], ContainsSubstring("had no row 'mil', so this file adds one; did you mean 'mill'?"));
}

TEST_CASE("defaults and derived tables are worked out in the order of their needs") {
  const Instance instance = bound(R"(
    table copies(item: items = i, share: real = i.weight / total) for i in items, k in 1..i.number where k != 2
    param total = sum(i.weight for i in items)
    table items(number: int, weight: real = 2 * number))",
                                  csv_data({{"items", "id,number,weight\nA,3,\nB,1,2"}}));
  CHECK(instance.tables[0].ids == Texts{"A,1", "A,3", "B,1"});
  CHECK(instance.tables[0].columns[1].values == Numbers{0.75, 0.75, 0.25});
}

TEST_CASE("a default without a value, or in a circle, is refused") {
  const Data data = csv_data({{"t", "a\n1\n0"}});
  CHECK_THROWS_WITH(bound("table t(a: real, b: real = 1 / a)", data), ContainsSubstring("t.csv:3"));
  CHECK_THROWS_AS(bound("param p: real = sum(r.b for r in t)\ntable t(a: real, b: real = p)", data), Error);
  CHECK_THROWS_WITH(bound("table t(a: real)\nrule r: t[\"Z\"].a > 0", data), ContainsSubstring("has no row 'Z'"));
}

TEST_CASE("parameters take the values typed for them") {
  const std::string model = "param fee = 2\nparam until: time = 0\nparam twice = 2 * fee";
  Data data;
  data.params = {{"fee", "3.5"}, {"until", "10:30"}};
  CHECK(bound(model, data).parameters == Numbers{3.5, 630, 7});
  data.params = {{"fea", "1"}};
  CHECK_THROWS_WITH(bound(model, data), ContainsSubstring("no parameter 'fea'; did you mean 'fee'?"));
  data.params = {{"fee", "high"}};
  CHECK_THROWS_WITH(bound(model, data), ContainsSubstring("parameter 'fee': 'high' is not a number"));
}

const std::string plane =
    "table s(x: real, y: real)\nmatrix d[s, s] = euclidean(s.x, s.y)\noutput own[a in s]: d[a, a]\n";

TEST_CASE("euclidean distances round as the data says") {
  Data data = csv_data({{"s", "x,y\n0,0\n2,2"}});
  CHECK(bound(plane, data).matrices[0](0, 1) == Approx(std::sqrt(8)));
  data.distances = Distances::nearest;
  CHECK(bound(plane, data).matrices[0](0, 1) == 3);
  data.distances = Distances::dimacs;
  CHECK(bound(plane, data).matrices[0](0, 1) == 2.8);
  CHECK_THROWS_WITH(bound(plane, csv_data({{"s", "x,y\ninf,0"}})), ContainsSubstring("finite coordinates"));
}

TEST_CASE("a matrix in the data comes first, and spares the coordinates") {
  const Data data = json_data(R"({"s": [{"id": "A"}, {"id": "B"}], "d": [[0, 4], [5, 0]]})");
  CHECK(bound(plane, data).matrices[0](1, 0) == 5);
  CHECK_THROWS_WITH(bound(plane + "output east: sum(r.x for r in s)", data), ContainsSubstring("no column 'x'"));
  CHECK_THROWS_WITH(bound(plane, json_data(R"({"s": [{}], "d": [[0, 4]]})")), ContainsSubstring("is 1 by 2"));
  CHECK_THROWS_WITH(bound("table s(x: real = 0)\nmatrix m[s, s]\noutput own[a in s]: m[a, a]", data),
                    ContainsSubstring("no matrix 'm'"));
}

TEST_CASE("a from,to,value table gives every pair, or the exceptions to a formula") {
  const auto pairs = [](const std::string& rows) {
    return csv_data({{"s", "id\nA\nB"}, {"d", "from,to,value\n" + rows}});
  };
  const Instance full = bound(plane, pairs("A,B,4\nB,A,5"));
  CHECK(full.matrices[0](0, 1) == 4);
  CHECK(full.matrices[0](1, 1) == 0);
  CHECK_THROWS_WITH(bound(plane, pairs("A,B,4")), ContainsSubstring("no value from 'B' to 'A'"));
  CHECK_THROWS_WITH(bound(plane, pairs("A,B,4\nA,B,5")), ContainsSubstring("d.csv:3"));
  const Instance sparse = bound("table s(x: real = 0)\nmatrix d[a in s, b in s] = 7", pairs("A,B,4"));
  CHECK(sparse.matrices[0](0, 1) == 4);
  CHECK(sparse.matrices[0](1, 0) == 7);
}

TEST_CASE("a large formula matrix outlives the instance that it came with") {
  const auto matrix = bound("table s(n: int = k) for k in 1..3000\nmatrix d[a in s, b in s] = a.n - b.n").matrices[0];
  CHECK(matrix(2999, 9) == 2990);
}

const std::string fleet = R"(
  table stops(open: time, close: time, demand: int = 0)
  table vehicles(start: stops)
  var route[v in vehicles]: sequence of stops from v.start
  var time[s in stops]: time in s.open..s.close
)";

Data fleet_data(const std::string& last_stop) {
  return csv_data({{"stops", "id,open,close,demand\nD,5,90,4\nA,10,20,1\n" + last_stop}, {"vehicles", "start\nD"}});
}

TEST_CASE("route ends and declared visits take the place of their rows' own") {
  const Instance instance =
      bound(fleet + "optional visits refill[v in vehicles, k in 1..2] of stops[\"B\"]", fleet_data("B,30,40,2"));
  Texts stops;
  for (const Table::Visit& visit : instance.tables[0].visits) {
    if (visit.stop) stops.push_back(visit.name + (visit.optional ? "?" : ""));
  }
  CHECK(stops == Texts{"A", "refill[1,1]?", "refill[1,2]?"});
  const Variable& time = instance.variables[0];
  CHECK(time.high[instance.visits[0].visits[1]] == 40);
  CHECK(time.high[instance.families[0].starts[0]] == 90);
  CHECK(time.low[instance.families[0].ends[0]] == 5);
  CHECK(time.high[instance.families[0].ends[0]] == inf);
}

TEST_CASE("bounds must leave a value") {
  CHECK_THROWS_WITH(bound(fleet, fleet_data("B,50,40,0")),
                    ContainsSubstring("stops.csv:4: time[B] has its low bound 50 above its high bound 40"));
  CHECK_THROWS_WITH(bound(fleet, fleet_data("B,-inf,40,0")), ContainsSubstring("finite low bound"));
  CHECK_THROWS_WITH(bound("table t(n: int)\nvar x[r in t]: int in 0..r.n", csv_data({{"t", "n\ninf"}})),
                    ContainsSubstring("finite high bound"));
  CHECK_THROWS_WITH(bound("var x[i in 1..100000, j in 1..100000]: bool"), ContainsSubstring("more than"));
}

TEST_CASE("a plain load skips the depot, and no load is negative or picked up there") {
  const std::string plain = fleet + "rule room[v in vehicles]: capacity(route[v], stops.demand, 5)";
  CHECK(bound(plain, fleet_data("B,0,9,2")).loads[0].items.size() == 2);
  CHECK_THROWS_WITH(bound(plain, fleet_data("B,0,9,-2")),
                    ContainsSubstring("stops.csv:4") && ContainsSubstring("-2 is negative"));

  Data data = fleet_data("B,0,9,2");
  read_csv({"jobs.csv", "a,b,n\nA,B,1\nD,A,1"}, "jobs", data);
  CHECK_THROWS_WITH(bound(fleet + R"(
    table jobs(a: stops, b: stops, n: int)
    rule room[v in vehicles]: capacity(route[v], jobs.a, jobs.b, jobs.n, 5))",
                          data),
                    ContainsSubstring("jobs.csv:3") && ContainsSubstring("'D' has no visit of its own"));
}

TEST_CASE("a requirement refuses the data at the row that fails it") {
  const std::string model = R"(
    table boxes(width: int, half: real = width / 2)
    param most = 9
    require sizes[b in boxes where b.width != 7]: 0 <= b.half <= most / 2 else "a width is out of range"
    require cap: most < 100 else "most is too large"
  )";
  CHECK(bound(model, csv_data({{"boxes", "width\n0\n9\n"}})).tables[0].rows() == 2);
  Data data = csv_data({{"boxes", "id,width\nA,3\nB,-2\n"}});
  CHECK_THROWS_WITH(bound(model, data),
                    ContainsSubstring("boxes.csv:3") && ContainsSubstring("row 'B': a width is out of range"));
  CHECK(bound(model + "drop sizes", data).tables[0].rows() == 2);
  data.params["most"] = "100";
  CHECK_THROWS_WITH(bound(model + "drop sizes", data),
                    ContainsSubstring("model.seq:5") && ContainsSubstring("most is too large"));
  CHECK_THROWS_WITH(bound("require r[k in 1..3]: k < 3 else \"no\""), ContainsSubstring("for 3: no"));
  CHECK_THROWS_WITH(bound("var x: bool\nrequire r: x else \"no\""), ContainsSubstring("depends on the plan"));
  CHECK_THROWS_WITH(bound("require r: true"), ContainsSubstring("'else' and a message"));
}

}  // namespace
}  // namespace seqcp::test
