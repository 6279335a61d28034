// Random models of the shapes that decoders and their proofs take, with side rules of other shapes.

#include <fmt/format.h>

#include "tests/cp/solver/random/random_case.hpp"

namespace seqcp::test {

namespace {

using Texts = std::vector<std::string>;

/// Fills in `$a` and `$b` with two different rows, and each `$n` with a small number.
std::string fill(std::string text, const std::string& table, int rows, Random& random) {
  const int first = random.below(rows);
  const int second = (first + random.between(1, rows - 1)) % rows;
  for (std::size_t at = text.find('$'); at != std::string::npos; at = text.find('$')) {
    const char kind = text[at + 1];
    text.replace(at, 2,
                 kind == 'n' ? std::to_string(random.below(4))
                             : fmt::format("{}[{}]", table, 1 + (kind == 'a' ? first : second)));
  }
  return text;
}

void add_some(RandomCase& sample, const std::string& keyword, const Texts& choices, int most, const std::string& table,
              int rows, Random& random) {
  for (int count = random.between(0, most); count > 0; --count) {
    sample.statements.push_back(
        fmt::format("{} s{}{}", keyword, sample.statements.size(), fill(random.pick(choices), table, rows, random)));
  }
}

std::string rows_of(int count, const std::function<std::string(int)>& row) {
  Texts rows;
  for (int index = 0; index < count; ++index) rows.push_back("{" + row(index) + "}");
  return fmt::format("[{}]", fmt::join(rows, ", "));
}

RandomCase draw_project(Random& random) {
  const int tasks = random.between(3, 4);
  RandomCase sample;
  sample.all_served = true;
  sample.declarations = R"(table tasks(length: int = 0, need: int = 0, cash: int = 0, first: int = 0, last: int = 0)
var order: sequence of tasks
var start[t in tasks]: int in t.first..t.last
rule all: partition(order)
)";
  sample.data = fmt::format(R"({{"tasks": {}}})", rows_of(tasks, [&](int /*task*/) {
                              const int first = random.chance(0.2) ? random.between(-1, 1) : 0;
                              return fmt::format(R"("length": {}, "need": {}, "cash": {}, "first": {}, "last": {})",
                                                 random.below(3) + random.below(2), random.below(3),
                                                 random.between(-2, 3), first, first + (tasks == 3 ? 6 : 3));
                            }));
  sample.statements.push_back(
      fmt::format("rule room: cumulative(start, tasks.length, tasks.need, {})", random.between(2, 3)));
  const Texts rules{": start[$a] + $a.length <= start[$b]",
                    ": start[$a] + $a.length <= start[$b]",
                    ": start[$a] - $n < start[$b]",
                    ": start[$a] == start[$b] + $n",
                    ": start[$a] >= $n",
                    ": 2 * start[$a] < $n + 4",
                    ": start[$a] != start[$b]",
                    ": start[$a] + start[$b] >= $n",
                    ": start[$a] % 2 == 1",
                    ": start[$a] + $a.length <= start[$b] or start[$b] + $b.length <= start[$a]",
                    ": cumulative(start, tasks.length, [1 for t in tasks], 2)",
                    ": cumulative([start[$a], start[$b]], [$n, $n], [1, 1], 1)",
                    ": before($a, $b)",
                    ": max(start[t] for t in tasks) <= $n + 1",
                    ": reservoir($n, start, [-t.need for t in tasks], [start[t] + 2 for t in tasks], tasks.cash)"};
  add_some(sample, "rule", rules, 3, "tasks", tasks, random);
  if (random.chance(0.7)) sample.statements.emplace_back("minimize span: max(start[t] + t.length for t in tasks)");
  const Texts costs{
      ": start[$a]",           ": max(start[$a] + $n, start[$b])", ": sum(max(0, start[t] - $n) for t in tasks)",
      ": abs(start[$a] - $n)", " priority 1: start[$a]",           " priority -1: -start[$a]"};
  add_some(sample, "minimize", costs, 1, "tasks", tasks, random);
  return sample;
}

std::string draw_boxes(Random& random, int stops) {
  return rows_of(3, [&](int box) {
    return fmt::format(
        R"("w": {}, "h": {}, "span": 2, "rise": {}, "turns": {}{})", random.chance(0.05) ? 0 : random.between(1, 2),
        random.between(1, 2), stops > 0 ? 1 : 2, box < 1 + random.below(2) ? 1 : 0,
        stops > 0 ? fmt::format(R"(, "stop": {})", random.chance(0.7) ? 1 + box : random.between(1, stops)) : "");
  });
}

const std::string box_variables = R"(var x[i in items]: int in 0..i.span
var y[i in items]: int in 0..i.rise
var turned[i in items]: int in 0..i.turns
let wide(i) = if turned[i] == 1 then i.h else i.w
let high(i) = if turned[i] == 1 then i.w else i.h
)";

const Texts box_rules{": x[$a] == 0",
                      ": x[$a] + wide($a) == 3",
                      ": y[$a] > 0",
                      ": turned[$a] == 0",
                      ": x[$a] < x[$b]",
                      ": x[$a] + y[$a] >= 2",
                      ": abs(x[$a] - x[$b]) + abs(y[$a] - y[$b]) >= $n",
                      ": turned[$a] == turned[$b]"};

RandomCase draw_packing(Random& random) {
  RandomCase sample;
  sample.all_served = random.chance(0.8);
  sample.declarations =
      "table items(w: int = 0, h: int = 0, span: int = 0, rise: int = 0, turns: int = 0)\nvar order: sequence of "
      "items\n" +
      box_variables + (sample.all_served ? "rule all: partition(order)\n" : "");
  sample.data = fmt::format(R"({{"items": {}}})", draw_boxes(random, 0));
  sample.statements.push_back(
      fmt::format("rule apart: nooverlap(x, [wide(i) for i in items], y, [high(i) for i in items]{})",
                  random.chance(0.2) ? ", items.w" : ""));
  sample.statements.push_back(fmt::format("rule inside[i in items]: x[i] + wide(i) <= {} and y[i] + high(i) <= {}",
                                          random.between(2, 3), random.between(2, 4)));
  add_some(sample, "rule", box_rules, 2, "items", 3, random);
  if (!sample.all_served) sample.statements.emplace_back("maximize worth: sum(i.w + 1 for i in items where served(i))");
  const Texts costs{": max(y[i] + high(i) for i in items)", ": max(y[i] + high(i) for i in items)",
                    ": max(x[i] + wide(i) for i in items)", ": -x[$a]", ": sum(y)"};
  add_some(sample, "minimize", costs, 2, "items", 3, random);
  return sample;
}

RandomCase draw_loading(Random& random) {
  RandomCase sample;
  sample.all_served = true;
  sample.declarations = R"(table stops(at: int = 0)
table vans(long: int)
table items(stop: stops, w: int, h: int, span: int, rise: int, turns: int)
var route[v in vans]: sequence of stops
rule all: partition(route)
)" + box_variables;
  sample.data = fmt::format(R"({{"stops": {}, "vans": {}, "items": {}}})",
                            rows_of(3, [&](int /*stop*/) { return fmt::format(R"("at": {})", random.between(1, 9)); }),
                            rows_of(2, [&](int /*van*/) { return fmt::format(R"("long": {})", random.between(2, 3)); }),
                            draw_boxes(random, 3));
  sample.statements.push_back(
      fmt::format("rule apart[v in vans]: nooverlap([x[i] for i in items where vehicle(i.stop) == v], [wide(i) for i "
                  "in items], y, [high(i) for i in items]{})",
                  random.chance(0.5) ? ", [position(i.stop) for i in items]" : ""));
  sample.statements.emplace_back(
      "rule inside[i in items]: x[i] + wide(i) <= vehicle(i.stop).long and y[i] + high(i) <= 2");
  add_some(sample, "rule", box_rules, 1, "items", 3, random);
  sample.statements.emplace_back(
      random.chance(0.5) ? "minimize fleet: count(used(route[v]) for v in vans) / 8"
                         : "minimize way: sum(max(0, 2 * b.at - a.at) for v in vans, (a, b) in legs(route[v]))");
  return sample;
}

}  // namespace

RandomCase draw_decoded_case(Random& random) {
  const int kind = random.below(4);
  return kind < 2 ? draw_project(random) : kind == 2 ? draw_packing(random) : draw_loading(random);
}

}  // namespace seqcp::test
