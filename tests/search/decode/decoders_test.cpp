#include <algorithm>
#include <numeric>

#include "propagators/packing/load_planner.hpp"
#include "search/decode/scheduler.hpp"
#include "tests/catch.hpp"

namespace seqcp::test {
namespace {

constexpr int unplaced = SerialGenerator::unplaced;

Project draw_tasks(Random& random, int count) {
  Project project;
  for (int task = 0; task < count; ++task) {
    const int duration = random.below(5);
    project.tasks.push_back({duration, random.chance(0.2) ? random.below(6) : 0, 1000, duration});
  }
  for (int resource = random.between(1, 3); resource > 0; --resource) {
    Project::Resource& own = project.resources.emplace_back(Project::Resource{random.between(1, 8), {}});
    for (int task = 0; task < count; ++task) own.demands.push_back(random.between(0, own.capacity));
  }
  return project;
}

Project::Reservoir draw_reservoir(Random& random, const Project& project) {
  Project::Reservoir reservoir{1.0 * random.between(3, 9), {}};
  for (int task = 0; task < project.size(); ++task) {
    reservoir.events.push_back({task, 0, -1.0 * random.below(5)});
    reservoir.events.push_back({task, project.tasks[task].duration + random.below(3), 1.0 * random.below(7)});
  }
  return reservoir;
}

bool within_resources(const Project& project, const std::vector<int>& starts) {
  return std::ranges::all_of(project.resources, [&](const Project::Resource& resource) {
    return std::ranges::all_of(starts, [&](int time) {
      int use = 0;
      for (int task = 0; task < project.size(); ++task) {
        const bool runs =
            starts[task] != unplaced && starts[task] <= time && time < starts[task] + project.tasks[task].duration;
        use += runs ? resource.demands[task] : 0;
      }
      return use <= resource.capacity;
    });
  });
}

bool never_short(const Project::Reservoir& reservoir, const std::vector<int>& starts) {
  return std::ranges::all_of(reservoir.events, [&](const Project::Reservoir::Event& moment) {
    double level = reservoir.level;
    for (const auto& [task, offset, amount] : reservoir.events) {
      level += starts[task] != unplaced && starts[task] + offset <= starts[moment.task] + moment.offset ? amount : 0;
    }
    return level >= 0;
  });
}

/// The first time from `from` on at which the condition holds with the task there.
std::optional<int> first_time(std::vector<int> starts, int task, int from,
                              const std::function<bool(const std::vector<int>&)>& holds) {
  for (starts[task] = from; starts[task] < 100; ++starts[task]) {
    if (holds(starts)) return starts[task];
  }
  return std::nullopt;
}

TEST_CASE("both resource profiles give the first time at which a task fits") {
  Random random(1);
  for (int round = 0; round < 150; ++round) {
    const Project project = draw_tasks(random, 7);
    DenseProfile dense(project, -3);
    StepProfile steps(project);
    std::vector<int> starts(7, unplaced);
    for (int step = 0; step < 14; ++step) {
      const int task = random.below(7);
      if (starts[task] != unplaced) {
        dense.add(task, starts[task], -1);
        steps.add(task, std::exchange(starts[task], unplaced), -1);
      }
      const int from = random.between(-3, 6);
      starts[task] = first_time(starts, task, from, [&](const auto& tried) {
                       return within_resources(project, tried);
                     }).value_or(unplaced);
      REQUIRE(dense.fit(task, from) == starts[task]);
      REQUIRE(steps.fit(task, from) == starts[task]);
      dense.add(task, starts[task], 1);
      steps.add(task, starts[task], 1);
    }
  }
}

TEST_CASE("a reservoir profile gives the first time at which a task is covered") {
  Random random(2);
  for (int round = 0; round < 200; ++round) {
    const Project project = draw_tasks(random, 6);
    const Project::Reservoir reservoir = draw_reservoir(random, project);
    ReservoirProfile profile(reservoir, 6);
    std::vector<int> starts(6, unplaced);
    for (int task = 0; task < 6; ++task) {
      const int from = random.below(6);
      const std::optional<int> time =
          first_time(starts, task, from, [&](const auto& tried) { return never_short(reservoir, tried); });
      REQUIRE(profile.fit(task, from) == time);
      if (time) profile.add(task, starts[task] = *time, 1);
    }
  }
}

TEST_CASE("a schedule without violation keeps the project, in either direction") {
  Random random(3);
  int checked = 0;
  for (int round = 0; round < 120; ++round) {
    Scheduler::Setting setting{draw_tasks(random, 7), 1, true, std::vector<int>(7), {}, {}};
    Project& project = setting.project;
    std::iota(setting.start_addresses.begin(), setting.start_addresses.end(), 0);
    for (int link = random.below(8); link > 0; --link) {
      const int from = random.below(7);
      const int to = (from + random.between(1, 6)) % 7;
      project.links.push_back({from, to, from < to ? random.below(4) : -random.below(12)});
    }
    if (random.chance(0.3)) project.tasks[random.below(7)].latest = random.between(8, 14);
    if (random.chance(0.3)) project.reservoirs.push_back(draw_reservoir(random, project));
    if (!LongestPaths::of(project)) continue;
    Scheduler scheduler(setting);
    std::vector<int> order = scheduler.first_order();
    for (int move = 0; move < 20; ++move) {
      scheduler.begin(order, random);
      std::vector<int> trial = order;
      const int moved = random.below(7);
      std::erase(trial, moved);
      const auto [first, last] = scheduler.gaps(trial, moved);
      trial.insert(trial.begin() + random.between(first, last), moved);
      const auto outcome = scheduler.decode(trial, {0, infinity});
      if (!outcome) continue;
      RouteState state;
      state.reserve(7);
      REQUIRE(scheduler.placed().size() == 7);
      scheduler.write(state);
      const std::vector<int> starts(state.from(0), state.from(7));
      int makespan = 0;
      bool holds = within_resources(project, starts) &&
                   (project.reservoirs.empty() || never_short(project.reservoirs[0], starts));
      for (int task = 0; task < 7; ++task) {
        holds = holds && starts[task] >= project.tasks[task].earliest && starts[task] <= project.tasks[task].latest;
        makespan = std::max(makespan, starts[task] + project.tasks[task].duration);
      }
      for (const auto& [from, to, gap] : project.links) holds = holds && starts[from] + gap <= starts[to];
      REQUIRE(holds);
      REQUIRE(outcome->cost == makespan);
      ++checked;
      scheduler.keep(order = trial);
    }
  }
  CHECK(checked > 1000);
}

Box box_on(std::array<int, 2> floor, int width, int height, bool turns) {
  Box box{{{{width, height}, {}, {floor[0] - width, floor[1] - height}, 0}}};
  if (turns) box.forms.push_back({{height, width}, {}, {floor[0] - height, floor[1] - width}, 1});
  return box;
}

/// Whether the box may lie there, beside the others that have spots.
bool may_lie(const std::vector<Box>& boxes, const std::vector<Spot>& spots, int box, std::span<const int> turns) {
  const Box::Form& own = boxes[box].forms[spots[box].form];
  const std::array<int, 2>& at = spots[box].at;
  if (at[0] < own.low[0] || at[1] < own.low[1] || at[0] > own.high[0] || at[1] > own.high[1]) return false;
  for (int other = 0; other < std::ssize(spots); ++other) {
    if (other == box || !spots[other].found()) continue;
    const auto meet = [&](int axis) {
      return at[axis] < spots[other].at[axis] + boxes[other].forms[spots[other].form].size[axis] &&
             spots[other].at[axis] < at[axis] + own.size[axis];
    };
    const bool blocked = !turns.empty() && turns[box] < turns[other] && at[0] < spots[other].at[0];
    if (meet(1) && (meet(0) || blocked)) return false;
  }
  return true;
}

TEST_CASE("placed boxes hold, and the lowest fit is the lowest") {
  Random random(4);
  for (int round = 0; round < 400; ++round) {
    std::vector<Box> boxes;
    std::vector<int> turns;
    const bool in_turn = random.chance(0.3);
    for (int box = 0; box < 8; ++box) {
      boxes.push_back(box_on({8, 7}, random.between(1, 5), random.between(1, 5), random.chance(0.3)));
      if (in_turn) turns.push_back(random.below(3));
    }
    BoxPlacer placer(boxes);
    std::vector<double> weights(8);
    for (int box = 0; box < 8; ++box) weights[box] = placer.area(box);
    const std::vector<int> order{0, 1, 2, 3, 4, 5, 6, 7};
    const std::vector<int> first_forms(8);
    const auto heuristic =
        in_turn || random.chance(0.5) ? BoxPlacer::Heuristic::lowest : BoxPlacer::Heuristic::best_fit;
    const int up = in_turn ? 0 : random.below(2);
    BoxPlacer::Options options{.heuristic = heuristic,
                               .axis = up,
                               .weights = weights,
                               .first_forms = first_forms,
                               .least_corners = {},
                               .turns = turns};
    const double left_out = placer.place(order, options);
    std::vector<Spot> spots(8);
    double weight = 0;
    for (const int box : order) {
      const Spot found = placer.spot(box);
      for (int cell = 0; heuristic == BoxPlacer::Heuristic::lowest && !in_turn && cell < 64; ++cell) {
        spots[box] = {{}, 0};
        spots[box].at[up] = cell / 8;
        spots[box].at[1 - up] = cell % 8;
        if (found.found() && found.at == spots[box].at) break;
        REQUIRE(!may_lie(boxes, spots, box, turns));
      }
      spots[box] = found;
      weight += found.found() ? 0 : weights[box];
    }
    REQUIRE(
        std::ranges::all_of(order, [&](int box) { return !spots[box].found() || may_lie(boxes, spots, box, turns); }));
    REQUIRE(left_out == weight);
    options.ceiling = left_out;
    REQUIRE(placer.place(order, options) == left_out);
    options.ceiling = left_out - 0.5;
    REQUIRE((left_out == 0 || placer.place(order, options) == infinity));
  }
}

TEST_CASE("a load that a short search misses is found when it is asked for again") {
  // They fill the floor.
  std::vector<Box> boxes;
  for (const auto& [width, height] : {std::pair(9, 4), {5, 7}, {7, 6}, {7, 2}, {3, 7}, {4, 4}, {4, 3}, {2, 3}}) {
    boxes.push_back(box_on({14, 13}, width, height, false));
  }
  LoadPlanner planner(boxes, nullptr);
  std::vector<int> all(boxes.size());
  std::iota(all.begin(), all.end(), 0);
  LoadPlanner::Load load{all, {}, 1, 0};
  while (load.occasion < 100000 && !planner.plan(load, 0)) ++load.occasion;
  REQUIRE(load.occasion > 0);
  REQUIRE(load.occasion < 100000);
  for (const int box : all) planner.spot(box) = {};
  REQUIRE(planner.plan(load, 0));
  std::vector<Spot> spots;
  spots.reserve(all.size());
  for (const int box : all) spots.push_back(planner.spot(box));
  CHECK(std::ranges::all_of(all, [&](int box) { return may_lie(boxes, spots, box, {}); }));
}

}  // namespace
}  // namespace seqcp::test
