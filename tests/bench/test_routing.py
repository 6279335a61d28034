"""Runs the routing suites on tiny sets. SEQCP_BINARY names the program."""

from scratch_case import ScratchCase

# One customer at a distance of 4.243.
CVRP = """TYPE : CVRP
DIMENSION : 2
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 5
NODE_COORD_SECTION
1 0 0
2 3 3
DEMAND_SECTION
1 0
2 1
DEPOT_SECTION
1
"""
SOLOMON = "one\nVEHICLE\n2 5\nCUSTOMER\n0 0 0 0 0 99 0\n1 3 3 1 0 99 0\n"
# Two requests at one time and in opposite directions, which take two vehicles and a distance of 40.
LI_LIM = """3 5 1
0 0 0 0 0 99 0 0 0
1 10 0 1 10 10 0 0 2
2 10 0 -1 0 99 0 1 0
3 -10 0 1 10 10 0 0 4
4 -10 0 -1 0 99 0 3 0
"""


class RoutingTest(ScratchCase):
    def add(self, path, text, value, vehicles=1):
        file = self.root / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)
        table = file.parent.parent / "best-known.csv"
        rows = table.read_text() if table.exists() else "set,instance,value,vehicles\n"
        table.write_text(f"{rows}{file.parent.name},{file.stem},{value},{vehicles}\n")

    def test_each_set_has_the_distances_of_its_best_known_values(self):
        self.add("cvrp/CMT/real.vrp", CVRP, 8.48528)
        self.add("vrptw/solomon-100/cut.txt", SOLOMON, 8.4)
        for suite in ("routing-cmt", "routing-solomon"):
            self.assertIn("Mean gap: 0.000%; target at most 0.3%: met", self.bench(suite))

    def test_x_has_a_target_for_each_time_limit(self):
        self.add("cvrp/X/whole.vrp", CVRP, 8 / 1.008)
        output = self.bench("routing-x")
        self.assertIn("Mean gap: 0.800%; target at most 1%: met", output)
        self.assertIn("Mean gap: 0.800%; target at most 0.6%: MISSED", output)
        self.assertNotIn("at most 1%", self.bench("routing-x", "--time-limit=60"))

    def test_a_run_without_a_plan_misses_the_targets(self):
        self.add("cvrp/X/whole.vrp", CVRP, 8)
        self.add("cvrp/X/heavy.vrp", CVRP.replace("2 1\n", "2 9\n"), 8)
        output = self.bench("routing-x", "--time-limit=5")
        self.assertIn("The targets are set for 10 s", output)
        self.assertIn("Runs with a plan: 1 of 2; target all: MISSED", output)
        self.assertIn("Mean gap: unknown; target at most 1%: MISSED", output)

    def test_xxl_measures_memory_and_the_first_plan(self):
        self.add("cvrp/XXL/whole.vrp", CVRP, 8)
        output = self.bench("routing-xxl")
        self.assertRegex(output, r"Peak memory: \d+ MB; target at most 500 MB")
        self.assertRegex(output, r"Slowest first plan: [\d.]+ s; target at most 2 s")

    def test_distances_compare_only_at_the_best_known_number_of_vehicles(self):
        self.add("pdptw/li-lim-100/same.txt", LI_LIM, 32, vehicles=2)
        self.add("pdptw/li-lim-100/more.txt", LI_LIM, 80, vehicles=1)
        output = self.bench("routing-li-lim-100")
        self.assertIn("more, seed 1: 2 vehicles; best known: 1", output)
        self.assertIn("miss the best known vehicles: 1; target at most 2: met", output)
        self.assertIn("Mean gap with the best known vehicles: 25.000%; target at most 0.3%: MISSED", output)
        self.assertEqual(self.bench("routing-li-lim-100"), output)

    def test_an_instance_in_two_formats_runs_once(self):
        self.add("vrptw/gehring-homberger-200/small.txt", SOLOMON, 8.4)
        self.add("vrptw/gehring-homberger-1000/twin.txt", SOLOMON, 8.4)
        (self.root / "vrptw/gehring-homberger-1000/twin.vrp").write_text(CVRP)
        output = self.bench("routing-homberger", "--only", "twin")
        self.assertIn("Runs with a plan: 1 of 1", output)
        self.assertIn("PyVRP: see `python3 -m bench peers`", output)

    def test_reports_missing_and_broken_instances(self):
        self.assertIn("SEQCP_INSTANCES", self.bench("routing-cmt", code=2))
        self.add("cvrp/CMT/broken.vrp", CVRP.replace("3 3", "3 x"), 8)
        self.assertIn("no instance was found", self.bench("routing-cmt", "--only", "other", code=2))
        self.assertIn("broken, seed 1: solve exited with 2", self.bench("routing-cmt", code=1))
