// Cells that only their neighbours can settle, or that may be meant otherwise than they are read.

#include "cp/model/format_value.hpp"
#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {
namespace {

/// Reads two tables, and keeps the warnings as one text.
struct TwoSheets {
  TwoSheets(const std::string& model, const std::string& jobs, const std::string& crews)
      : TwoSheets(model, csv_data({{"jobs", jobs}, {"crews", crews}})) {}
  TwoSheets(const std::string& model, const Data& data) {
    std::vector<std::string> list;
    instance = bound(model, data, &list);
    for (const std::string& warning : list) warnings += warning + "\n";
  }

  /// An empty text stands for no warning at all.
  void check_warning(const std::string& expected) const {
    if (expected.empty()) CHECK(warnings == "");
    CHECK_THAT(warnings, ContainsSubstring(expected));
  }

  Instance instance;
  std::string warnings;
};

const std::string skills_model = R"(
  table jobs(needs: set of text = {})
  table crews(has: set of text = {}, days: set of text = {})
  param fits = all(any(subset(j.needs, c.has) for c in crews) for j in jobs)
  param on_monday = any("mon" in c.days for c in crews))";

TEST_CASE("blanks part a set only where nothing else does") {
  const auto [needs, has, fits, warning] = GENERATE(table<std::string, std::string, bool, std::string>({
      {"class A", "class B;zone A", false, "jobs.csv:2: in column 'needs' of 'jobs', 'class A' is one element"},
      {"class A", "class B|zone A", false, "'class A' is one element"},
      {"class A", "\"class B, zone A\"", false, "'class A' is one element"},
      {"class A", "class A;zone B", true, ""},
      {"class A", "class A ; zone B", true, ""},
      {"cold crane", "crane lift cold", true, ""},
      {"cold crane", "cold;crane", true, "it is read as 'cold;crane'"},
      {"cold crane;", "cold;crane", false, "for several, write 'cold;crane'"},
      {"cold;lift", "cold crane lift", false, "for several, write 'cold;crane;lift'"},
      {"Cold", "cold", false,
       "crews.csv:2: in column 'has' of 'crews', 'cold' is not the same as 'Cold' in jobs.csv:2"},
      {"KÜHL", "kühl", false, "'kühl' is not the same as 'KÜHL'"},
      {"Холод", "холод", false, "'холод' is not the same as 'Холод'"},
      {"tail-lift", "tail lift;cold", false, "'tail lift' is not the same as 'tail-lift'"},
      {"cold.", "cold", false, "'cold' is not the same as 'cold.'"},
      {"['cold']", "cold", false, "'cold' is not the same as '['cold']'"},
      {"Ｃｏｌｄ", "cold", false, "'cold' is not the same as 'Ｃｏｌｄ'"},
      {"A-", "A", false, ""},
  }));
  CAPTURE(needs, has);
  const TwoSheets sheets(skills_model, "id,needs\nj," + needs, "id,has,days\nc," + has + ",mon tue");
  CHECK(sheets.instance.parameters == std::vector<double>{fits ? 1.0 : 0.0, 1});
  sheets.check_warning(warning);
}

TEST_CASE("an array, a text of the model or an id shows that a blank is part of an element") {
  const std::string json = R"({"jobs": [{"needs": "class A"}], "crews": [{"has": ["class A", "zone B"]}]})";
  CHECK(bound(skills_model, json_data(json)).parameters[0] == 1);
  const std::string model = R"(
    table jobs(tags: set of text, near: set of jobs = {})
    param heavy = sum(1 for j in jobs, t in j.tags where t == "class A")
    param neighbours = sum(size(j.near) for j in jobs))";
  CHECK(
      bound(model, csv_data({{"jobs", "id,tags,near\nOld Mill,class A,a b\na,,Old Mill;b\nb,,Old Mill"}})).parameters ==
      std::vector<double>{1, 5});
}

TEST_CASE("only texts that the model compares must be spelt alike") {
  const std::string model = R"(
    table jobs(zone: text, note: text = "")
    table crews(zone: text)
    param fits = any(j.zone == c.zone or j.zone == "any" for j in jobs, c in crews))";
  TwoSheets(model, "id,zone\nj,North", "id,zone\nc,north").check_warning("'north' is not the same as 'North'");
  TwoSheets(model, "id,zone\nj,ANY", "id,zone\nc,north").check_warning("'ANY' is not the same as 'any' in model.seq:4");
  TwoSheets(model, "id,zone,note\nj,north,North\nk,north,NORTH", "id,zone\nc,north").check_warning("");
}

TEST_CASE("coordinates do not prove that a point marks decimals") {
  const std::string model = R"(
    table jobs(lat: real = 0, lon: real = 0, load: real = 0, hours: real = 0)
    table crews(size: real = 0)
    matrix km[jobs, jobs] = great_circle(jobs.lat, jobs.lon))";
  const std::string doubt = "jobs.csv:2: in column 'load', '1.200' is read as 1.2, but its '.' may mark thousands";
  const auto [jobs, doubtful] = GENERATE(table<std::string, bool>({
      {"lat;load\n52.38;1.200\n52.37;300", true},
      {"lat\tload\n52.38\t1.200", true},
      {"lat|load\n52|1.200", true},
      {"lat,load\n52.38,1.200", false},
      {"lat;load\n52,38;1.200", false},
      {"lat;load\n52.38;1.200\n52.37;0.5", false},
      {"lat;lon\n52.389;4.8381", false},
      {"hours\tload\n0.5\t1.200", false},
  }));
  CAPTURE(jobs);
  TwoSheets(model, jobs, "size\n1").check_warning(doubtful ? doubt : "");
}

TEST_CASE("a row named Total stays if it has values of its own") {
  const auto [file, rows, warning] = GENERATE(table<std::string, int, std::string>({
      {"id,name,x,y,load\nd,,0,0,\na,Shell,10,3,500\nb,Total,20,5,500", 3, ""},
      {"id,name,x,y,load\n1,,0,0,\n2,Shell,10,3,500\n3,TOTAL,10,3,500", 3, ""},
      {"id,x,y,load\nd,0,0,\na,10,3,500\nTotal,20,5,400", 3, ""},
      {"id,x,y,load\nd,0,0,\na,10,3,500\nTotal,20,5,500", 3, "jobs.csv:4: this looks like a row of totals"},
      {"id,x,y,load\nTotal,,,9\na,10,3,4\nb,1,1,5", 3, "jobs.csv:2: this looks like a row of totals"},
      {"id,x,y,load\na,10,3,4\nb,1,1,5\nTotal,,,8", 3, "jobs.csv:4: this looks like a row of totals"},
      {"id,name,x,y,load\na,A,10,3,4\nb,B,1,1,5\n,Total,5.5,2,9", 2, "adds up those above it"},
      {"id,name,x,y,load\na,A,10,3,4\nb,B,1,1,5\n2 stops,Total,,,9", 2, "adds up those above it"},
      {"id,x,y,load\na,10,3,4\nb,1,1,5\nTotal général :,11,4,9", 2, "adds up those above it"},
      {"id,x,y,load\na,10,3,4\nb,1,1,5\nИТОГО,,,9", 2, "adds up those above it"},
  }));
  CAPTURE(file);
  const TwoSheets sheets("table jobs(name: text = \"\", x: real = 0, y: real = 0, load: real = 0)",
                         csv_data({{"jobs", file}}));
  CHECK(sheets.instance.tables[0].rows() == rows);
  sheets.check_warning(warning);
}

const std::string windows_model = R"(
  table jobs(open: time = 0, close: time = inf, takes: time = 0, due: time = inf)
  table crews(from: time = 0, until: time = inf)
  var at[j in jobs]: time in j.open..j.close
  rule shift[j in jobs, c in crews]: c.from <= at[j] and at[j] + j.takes <= c.until
  minimize late: sum(max(0, at[j] - j.due) for j in jobs))";

TEST_CASE("other dates settle whether the day or the month comes first") {
  const auto [jobs, until, opens] = GENERATE(table<std::string, std::string, std::string>({
      {"3/12/2026 8:30,\n3/13/2026 9:00,", "", "2026-03-12 08:30"},
      {"3/12/2026 8:30,13/12/2026 9:00", "", "2026-12-03 08:30"},
      {"03-12-2026 8:30,", "12-13-2026 9:00", "2026-03-12 08:30"},
      {"3/12/2026 8:30,13/12/2026 9:00", "12/14/2026 9:00", "2026-12-03 08:30"},
  }));
  const Instance instance = TwoSheets(windows_model, "open,close\n" + jobs, "id,until\nc," + until).instance;
  CHECK(format_value(instance, {.clock = true}, instance.tables[0].columns[0].values[0]) == opens);
}

TEST_CASE("a date stays in doubt beside dates of both orders, or with points") {
  CHECK_THROWS_WITH(TwoSheets(windows_model, "open\n3/12/2026\n3/13/2026\n14/3/2026", "id\nc"),
                    ContainsSubstring("2026-12-03 or 2026-03-12, as other dates come in both orders"));
  CHECK_THROWS_WITH(TwoSheets(windows_model, "open\n3/12/2026\n13.3.2026", "id\nc"),
                    ContainsSubstring("2026-12-03 or 2026-03-12"));
}

TEST_CASE("times that are likely meant otherwise get a warning") {
  const std::string two_days = "2027-03-01 8:00,2027-03-02 17:00";
  const auto [jobs, shift, warning] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {"open,close\n9,17", ",", "jobs.csv:2: in column 'open', '9' is read as minutes after midnight, which is 00:09"},
      {"open;close\n8,5;17", ",", "'8,5' is read as minutes"},
      {"open,close\n900,1700", ",", "'900' is read as minutes after midnight, which is 15:00"},
      {"due\n12", ",", "'12' is read as minutes"},
      {"open\n9:00", "8,17", "crews.csv:2: in column 'from', '8' is read as minutes"},
      {"open,close,takes\n9,17,\n20,200,", ",", ""},
      {"open,close,takes\n540,1020,10", ",", ""},
      {"open,close\n2026-03-02,2026-03-02", ",", "in column 'close', '2026-03-02' is a date alone"},
      {"due\n2.3.2026", ",", "write 2026-03-02 23:59"},
      {"takes\n5", "2026-03-02,2026-03-03", "in column 'until', '2026-03-03' is a date alone"},
      {"open,close,takes\n2026-03-02,2026-03-02 12:00,", ",", ""},
      {"open,close\n9:00,12:00", two_days, "'9:00' has no date, so it holds only on the first day, 2027-03-01"},
      {"open,close\n" + two_days, "8:00,17:00", "crews.csv:2: in column 'from', '8:00' has no date"},
      {"open,close,takes\n9:00,12:00,", "2027-03-01 8:00,2027-03-02 0:00", ""},
      {"open,takes\n9:00+1,0:20", two_days, ""},
  }));
  CAPTURE(jobs, shift);
  TwoSheets(windows_model, jobs, "id,from,until\nc," + shift).check_warning(warning);
}

}  // namespace
}  // namespace seqcp::test
