#include "models/load.hpp"
#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {
namespace {

std::vector<std::string> warnings_on_fleet(const std::string& statements, const std::string& column = "deliver") {
  const Data data = csv_data({{"stops", "id,x,y," + column + "\ndepot,0,0,\na,3,0,8\n"}, {"vehicles", "id\nvan\n"}});
  std::vector<std::string> warnings;
  instantiate(parse_model({"m.seq", "include fleet\n" + statements}, resolve_include).check(), data, &warnings);
  return warnings;
}

TEST_CASE("a column that the data lacks gets one warning where the user's lines read it") {
  CHECK(warnings_on_fleet("rule a[s in stops]: s.demand < 9\nrule b[s in stops]: s.demand < 10") ==
        std::vector<std::string>{"m.seq:2: rule 'a' reads the column 'demand' of 'stops', which the data lacks, so it "
                                 "is always 0; did you mean 'deliver'?"});
  const auto [statements, expected] = GENERATE(table<std::string, std::string>(
      {{"quantity q along route[v] from 0 step (a, b): q[a] + b.demand", "quantity 'q' reads the column 'demand'"},
       {"rule r[v in vehicles]: capacity(route[v], stops.demand, 9)", "rule 'r' reads the column 'demand'"},
       {"rule r[v in vehicles]: capacity(route[v], delivered(stops.deliver_2), 9)", "the column 'deliver_2'"},
       {"let fee(v) = v.fixed_cost\nmaximize m: sum(fee(v) for v in vehicles)",
        "term 'm' reads the column 'fixed_cost'"},
       {"extend stops(kg: real = 2 * demand)\nrule r[s in stops]: s.kg < 9", "the column 'kg'"},
       {"extend stops(cold: bool = false)\nrule r[s in stops where s.cold]: served(s)", "always false"}}));
  CAPTURE(statements);
  const std::vector<std::string> warnings = warnings_on_fleet(statements);
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], ContainsSubstring(expected));
}

TEST_CASE("built-in lines, given columns and defaults that say something get no warning") {
  CHECK(warnings_on_fleet("").empty());
  CHECK(warnings_on_fleet("rule r[s in stops where has_job(s)]: served(s)").empty());
  CHECK(warnings_on_fleet("rule r[s in stops]: s.deliver < 9", "demand").empty());
  CHECK(warnings_on_fleet("rule r[s in stops]: time[s] < s.close").empty());
  CHECK(warnings_on_fleet("rule r[x in shipments]: x.amount < 9").empty());
  CHECK(warnings_on_fleet("param usual = 0\nextend stops(kg: real = usual)\nrule r[s in stops]: s.kg < 9").empty());
}

}  // namespace
}  // namespace seqcp::test
