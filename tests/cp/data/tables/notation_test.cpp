#include "cp/model/format_value.hpp"
#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {
namespace {

using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;

Instance from_file(const std::string& model, const std::string& text, Texts* warnings = nullptr) {
  Data data;
  read_csv({"t.csv", text}, "t", data, {{"id", "a", "max_b"}});
  return bound(model, data, warnings);
}

const std::string two_numbers = "table t(a: real = 0, max_b: real = 0)";

TEST_CASE("a table reads the same however a spreadsheet lays it out") {
  const std::string file =
      GENERATE(as<std::string>(), "id,a,max_b\n007,1.5,2\nM & S,3,4\n", "id;a;max_b\r\n007;1,5;2\r\nM & S;3;4",
               "id\ta\tmax_b\n007\t1,5\t2\nM & S\t3\t4\n", "id|a|max_b\r007|1.5|2\rM & S|3|4\r",
               "sep=;\nID; A ;Max B\n\"007\";\"1,5\"; 2\n;;\nM & S;3;4\n;;\n",
               "Stops for Monday, 2 March\n\n\"Late\" edition\nMax-B,a,Id\n2,\"1,5\",007\n4,3,M & S\n",
               ",,,,\n,id,a,max_b,\n,007,15e-1,2.0,\n,M & S,+3,4\n");
  CAPTURE(file);
  Texts warnings;
  const Table table = from_file(two_numbers, file, &warnings).tables[0];
  CHECK(table.ids == Texts{"007", "M & S"});
  CHECK(table.columns[0].values == Numbers{1.5, 3});
  CHECK(table.columns[1].values == Numbers{2, 4});
  CHECK(warnings.empty());
}

TEST_CASE("what is passed over gets a warning") {
  const auto [file, rows, warning] = GENERATE(table<std::string, int, std::string>({
      {"id,a\nx,1\ny,2\nTotal,3\n", 2, "t.csv:4: this row adds up those above it"},
      {"id;a\nx;1.000,5\ny;2\nSumme;1.002,5\n", 2, "t.csv:4: this row adds up those above it"},
      {"id,max_b,a\nx,1,2\ny,1,2\nSaved on Monday,,\n", 3, "t.csv:4: this looks like a footnote"},
      {"x,1\nid,a\ny,2\n", 1, "t.csv:1: this row is above the header"},
      {"id,,a\nx,note,1\n", 1, "a column has values but no name"},
      {"id,a,Max B (kg)\nx,1,2\n", 1, "did you mean 'max_b'?"},
  }));
  Texts warnings;
  CHECK(from_file(two_numbers, file, &warnings).tables[0].rows() == rows);
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], ContainsSubstring(warning));
  CHECK(from_file(two_numbers, "id,a\nx,1\ny,2\nTotal,4\n").tables[0].rows() == 3);
}

TEST_CASE("thousands are told from decimals by the rest of the file, or refused") {
  const auto [file, first] = GENERATE(table<std::string, double>({
      {"a,max_b\n1.250,0\n", 1.25},
      {"a;max_b\n1,250;0\n", 1.25},
      {"a;max_b\n1.250;0,5\n", 1250},
      {"a;max_b\n1.250;0.5\n", 1.25},
      {"a;max_b\n1.250,5;0\n", 1250.5},
      {"a;max_b\n1.250.000;0\n", 1250000},
      {"a;max_b\n-1 250,5;0\n", -1250.5},
      {"a,max_b\n\"1,250\",0.5\n", 1250},
      {"a,max_b\n\"1,250.5\",0\n", 1250.5},
      {"a,max_b\n\"0,250\",0\n", 0.25},
      {"a,max_b\n\xE2\x88\x92"
       "1'250,0\n",
       -1250},
  }));
  CAPTURE(file);
  CHECK(from_file(two_numbers, file).tables[0].columns[0].values[0] == first);
  for (const char* doubtful : {"a;max_b\n1.250;0\n", "a\tmax_b\n1,250\t0\n", "a;max_b\n1,250;0.5\n"})
    CHECK_THROWS_WITH(from_file(two_numbers, doubtful), ContainsSubstring("may mark decimals or thousands"));
  for (const std::string bad : {"1,2,3", "12 34", "1.25,5", "--1", "1e16"})
    CHECK_THROWS_AS(from_file(two_numbers, "a;max_b\n" + bad + ";0\n"), Error);
}

TEST_CASE("times are read and shown as people write them") {
  const auto [cell, minutes, shown] = GENERATE(table<std::string, double, std::string>({
      {"8:30", 510, "08:30"},
      {"08h30", 510, "08:30"},
      {"8 h", 480, "08:00"},
      {"8:30 PM", 1230, "8:30 PM"},
      {"12:15 a.m.", 15, "12:15 AM"},
      {"12pm", 720, "12:00 PM"},
      {"8:29:30", 509.5, "08:30"},
      {"1:30+1", 1530, "01:30+1"},
      {"2026-03-02T08:30:00.000Z", 510, "2026-03-02 08:30"},
      {"2.3.2026 8:30", 510, "2026-03-02 08:30"},
      {"3/20/2026 8:30 AM", 510, "2026-03-20 8:30 AM"},
      {"510", 510, "510"},
  }));
  const Instance instance = from_file("table t(a: time)", "a\n" + cell);
  CHECK(instance.tables[0].columns[0].values[0] == minutes);
  CHECK(format_value(instance, {.clock = true}, minutes) == shown);
}

TEST_CASE("dates count from the first day, in the first zone named") {
  Texts warnings;
  const Instance instance =
      from_file("table t(a: time)", "a\n2026-03-01T00:30+01:00\n2026-02-28T22:00Z\n9:00\n", &warnings);
  CHECK(instance.tables[0].columns[0].values == Numbers{1470, 1380, 540});
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], ContainsSubstring("UTC+01:00"));
  CHECK_THROWS_WITH(from_file("table t(a: time)", "a\n3/2/2026 8:30"), ContainsSubstring("2026-02-03 or 2026-03-02"));
  for (const std::string bad : {"2026-02-30 8:00", "13:00 PM", "8:30+10", "h30"})
    CHECK_THROWS_WITH(from_file("table t(a: time)", "a\n" + bad), ContainsSubstring("is not a time"));
}

TEST_CASE("a window that passes midnight takes the small hours into the next day") {
  const std::string model = "table t(a: time = 0, max_b: time = inf)\nvar x[r in t]: time in r.a..r.max_b";
  const auto hours = [&](const std::string& rows, std::size_t warning_count) {
    Texts warnings;
    const Variable bounds = from_file(model, "a,max_b\n" + rows, &warnings).variables[0];
    CHECK(warnings.size() == warning_count);
    Numbers all;
    for (std::size_t i = 0; i < bounds.low.size(); ++i)
      all.insert(all.end(), {bounds.low[i] / 60, bounds.high[i] / 60});
    return all;
  };
  CHECK(hours("22:00,2:00\n8:00,17:00\n", 0) == Numbers{22, 26, 8, 17});
  CHECK(hours("22:00,0:00\n6:00,7:00\n", 0) == Numbers{22, 24, 6, 7});
  CHECK(hours("22:00,6:00\n1:00,3:00\n5:00,7:00\n7:00,9:00\n", 1) == Numbers{22, 30, 25, 27, 29, 31, 7, 9});
  CHECK(hours("6:00,0:00\n", 0) == Numbers{6, 24});
  CHECK(hours("23:00,0:00\n0:00,1:00\n", 1) == Numbers{23, 24, 24, 25});
  CHECK(hours("22:00,6:00\n0:00,23:30\n2:00,\n", 1) == Numbers{22, 30, 0, 47.5, 26, INFINITY});
  CHECK(hours("22:00,6:00\n8:00,9:00\n2:00,\n", 1) == Numbers{22, 30, 8, 9, 2, INFINITY});
  CHECK(hours("8.30,18.00\n", 2) == Numbers{8.3 / 60, 18.0 / 60});
  CHECK(hours("22:00,6:00\n5:00,15:00\n", 1) == Numbers{22, 30, 5, 15});
  CHECK_THROWS_WITH(hours("9:00,5:00\n", 0),
                    ContainsSubstring("t.csv:2") && ContainsSubstring("column 'max_b' is 5:00"));
}

TEST_CASE("one run reports every mistake, and none that only follows from another") {
  const std::string model = R"(
    table s(lat: real, lon: real, open: time = 0, close: time = inf, next: s = none)
    table v(start: s, seats: int)
    matrix d[s, s] = great_circle(s.lat, s.lon)
    output own[r in s]: d[r, r]
    require north[r in s]: r.lat > 1 else "too far south"
    var x[r in s]: time in r.open..r.close)";
  const Data data =
      csv_data({{"s", "id,lat,lon,open,close,next\na,200,0,,,\nb,NaN,0,,,\na,2,0,,,\nc,2,0,14:00,9:00,e\n"},
                {"v", "start\nq\n"}});
  CHECK_THROWS_WITH(
      bound(model, data),
      ContainsSubstring("the data has 7 mistakes") &&
          ContainsSubstring(
              "s.csv:2: table 's', row 'a': matrix 'd' needs a latitude from -90 to 90 (column 'lat' is 200)") &&
          ContainsSubstring("s.csv:3: table 's', row 'b', column 'lat'") &&
          ContainsSubstring("s.csv:4: table 's' has the id 'a' twice") &&
          ContainsSubstring("s.csv:5: table 's', row 'c', column 'next'") &&
          ContainsSubstring("(column 'open' is 14:00, column 'close' is 9:00)") &&
          ContainsSubstring("v.csv:1: the data's table 'v' has no column 'seats'") &&
          ContainsSubstring("v.csv:2: table 'v', row '1', column 'start'"));
}

TEST_CASE("a matrix may be a square, with or without ids") {
  const std::string model = "table s(x: real = 0)\nmatrix d[s, s]";
  const auto matrix = [&](const std::string& text) {
    return bound(model, csv_data({{"s", "id\n1\n2"}, {"D", text}})).matrices[0];
  };
  for (const char* text : {",1,2\n1,0,4.5\n2,5,0\n", "km;9;2;1\n2;1;;5\n1;1;4,5;\n", "0,4.5\n5,0\n",
                           "2,1,km\n4.5,0,1\n0,5,2\n", "From;To;Value\n1;2;4,5\n2;1;5\n"}) {
    CAPTURE(text);
    CHECK(matrix(text)(0, 1) == 4.5);
    CHECK(matrix(text)(1, 0) == 5);
    CHECK(matrix(text)(1, 1) == 0);
  }
  CHECK_THROWS_WITH(matrix(",1,2\n1,0,\n2,5,0\n"), ContainsSubstring("no value from '1' to '2'"));
  CHECK_THROWS_WITH(matrix(",1,2\n1,0,far\n2,5,0\n"), ContainsSubstring("D.csv:2: matrix 'd', row '1', column '2'"));
  CHECK(bound(model, csv_data({{"s", "id\na\nb"}, {"d", "KM,A,B\na,0,1\nb,2,0"}})).matrices[0](1, 0) == 2);
  CHECK_THROWS_WITH(matrix("a,b\nc,d\n"), ContainsSubstring("from, to and value"));
}

TEST_CASE("a multiple of great-circle distances keeps its coordinates") {
  const Instance instance = bound(R"(
    table s(lat: real, lon: real)
    optional table other(n: int)
    matrix unused[s, s] = euclidean(s.lat, s.lon * inf)
    matrix roads[s, s]
    matrix km[s, s] = great_circle(s.lat, s.lon)
    matrix minutes[s, s] = if given(roads) then unused else 60 * km / 30)",
                                  csv_data({{"s", "lat,lon\n0,179.5\n0,-179.5\n90,0\n"}}));
  CHECK(instance.matrices[2](0, 1) == Approx(111.1951));
  CHECK(instance.matrices[3](0, 2) == Approx(2 * 90 * 111.1951));
  CHECK(instance.coordinates[3]->factor == 2);
  CHECK(instance.tables[1].rows() == 0);
}

TEST_CASE("what would expand too far is refused before it is read") {
  const std::string model =
      GENERATE(as<std::string>(), "param p = sum(a * b for a in 1..1000000, b in 1..1000000)",
               "param p = sum(sum(b for b in a..1000000) for a in 1..1000000)",
               "var x: bool\nrule r[a in 1..5000, b in 1..5000]: a * x <= b", "output o[a in 1..2000000]: a",
               "table t(n: int = a) for a in 1..100000, b in 1..100000 where a < b");
  CAPTURE(model);
  CHECK_THROWS_WITH(bound(model), ContainsSubstring("model.seq:") &&
                                      (ContainsSubstring("the limit is") || ContainsSubstring("more than")));
  CHECK(bound("param p = sum(b for a in 1..100000 where a < 3 for b in 1..10000)").parameters[0] == 10000 * 10001);
  CHECK(bound("param p = if false then sum(1 for a in 1..100000, b in 1..100000) else 2").parameters[0] == 2);
}

}  // namespace
}  // namespace seqcp::test
