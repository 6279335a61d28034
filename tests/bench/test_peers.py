"""The comparison with other solvers, as far as it goes without them. SEQCP_BINARY names the program."""

from unittest.mock import patch

from scratch_case import ScratchCase

from bench.cases import Case
from bench.peers.problem import Stop, read_problem, with_narrow_windows
from bench.peers.sets import spread_by_size
from bench.peers.solvers import Peer
from bench.peers.worker import Answer

CVRP = """TYPE : \tCVRP\t
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 5
DISTANCE : 20.5
SERVICE_TIME : 1.0
NODE_COORD_SECTION\t
1 0 0
2 1 1
3 -3.0e+00 4
DEMAND_SECTION
1 0
2 3
3 4
DEPOT_SECTION
 1
 -1
EOF
"""
SOLOMON = "C1\nVEHICLE\n 2 5\nCUSTOMER\n 0 0 0 0 0 99 0\n 1 2 2 1 7 50 3\n"
DARP = "1 2 100 1 30\n0 0 0 0 0 0 1440\n1 3 0 2 1 0 1440\n2 5 0 2 -1 60 70\n"
# One vehicle drives 40, and two drive 60.
LI_LIM = """3 5 1
0 0 0 0 0 99 0 0 0
1 10 0 -1 0 99 0 2 0
2 10 0 1 0 99 0 0 1
3 20 0 1 0 99 0 0 4
4 20 0 -1 0 99 0 3 0
"""


class ProblemTest(ScratchCase):
    def read(self, model, text, distances=None):
        return read_problem(model, self.write("file", text), distances)

    def test_real_distances_are_rounded_up_as_times_and_to_the_nearest_as_costs(self):
        problem = self.read("cvrp", CVRP, "exact")
        self.assertEqual(problem.costs()[0], [0, 1414, 5000])
        self.assertEqual(problem.durations()[0], [0, 1415, 5000])

    def test_rounded_distances_are_also_the_times(self):
        self.assertEqual(self.read("cvrp", CVRP).durations()[0], [0, 1, 5])
        problem = self.read("vrptw", SOLOMON, "dimacs")
        self.assertEqual((problem.costs()[0], problem.durations()[0]), ([0, 28], [0, 28]))
        self.assertEqual((problem.vehicles, problem.capacity, problem.stops[1]), (2, 5, Stop(2, 2, 1, 30, 70, 500)))

    def test_a_route_length_becomes_a_closing_time(self):
        stops = self.read("cvrp", CVRP, "exact").stops
        self.assertEqual((stops[0], stops[2]), (Stop(0, 0, 0, 0, 0, 20500), Stop(-3, 4, 4, 1000, 0, 20500)))

    def test_refuses_distances_that_it_would_misread(self):
        self.assertRaisesRegex(ValueError, "EUC_2D", self.read, "tsp", CVRP.replace("EUC_2D", "GEO"))

    def test_a_vehicle_has_a_price_only_where_vehicles_come_first(self):
        freight, rides = self.read("pdptw", LI_LIM), self.read("darp", DARP)
        self.assertEqual(freight.pairs, [(2, 1), (3, 4)])
        self.assertEqual((freight.vehicle_cost(freight.costs()), rides.vehicle_cost(rides.costs())), (200_000, 0))

    def test_a_ride_narrows_the_window_of_its_other_end(self):
        problem = with_narrow_windows(self.read("darp", DARP))
        self.assertEqual([(stop.open, stop.close) for stop in problem.stops[1:]], [(28000, 66000), (60000, 70000)])
        self.assertEqual((problem.max_ride, problem.max_shift), (30_000, 100_000))

    def test_a_sample_by_size_has_the_smallest_and_the_largest(self):
        files = [self.write(str(size), f"DIMENSION: {size}\nEUC_2D") for size in (30, 5, 100, 9, 20)]
        cases = tuple(Case(file.name, "tsp", (file,)) for file in [*files, self.write("geo", "DIMENSION: 2\nGEO")])
        self.assertEqual([case.name for case in spread_by_size(cases, 3)], ["5", "20", "100"])


class CommandTest(ScratchCase):
    def setUp(self):
        super().setUp()
        self.write("pdptw/li-lim-100/line.txt", LI_LIM)
        self.write("pdptw/best-known.csv", "instance,value,vehicles\nline,40,1\n")

    def peers(self, *words, answer=None, code=0):
        """Each peer that runs gives the answer."""
        with patch.object(Peer, "solve", return_value=[answer] if answer else []):
            return self.bench("peers", "li-lim-100", *words, code=code)

    def test_check_prices_a_plan_which_outlives_the_program(self):
        output = self.peers("--solvers", "vroom", "--details", answer=Answer([[2, 1], [3, 4]], 14))
        self.assertIn("| line | 1 / 40.00 | 2 / 60.00 (50.00%, 14.0 s) |", output)
        self.assertIn("| 10 | +1 veh., 50.00% (1/1) |", output)
        self.assertIn("VROOM overran 10 s on PDPTW Li & Lim 100: line 14 s", output)
        self.assertEqual(len(list(self.root.glob("results/peers/vroom-*/*.json"))), 1)
        self.assertEqual(self.peers("--solvers", "vroom", "--details"), output)

    def test_a_plan_that_breaks_a_rule_does_not_count(self):
        output = self.peers("--solvers", "ortools", answer=Answer([[1, 2, 3, 4]], 10), code=1)
        self.assertIn("| no plan (0/1) |", output)
        self.assertIn("OR-Tools on line, 10 s: check exited with 1", output)

    def test_other_pairs_run_on_request_and_then_stay_in_the_table(self):
        self.assertIn("| 10 | - |", self.peers("--solvers", "pyvrp"))
        self.peers("--solvers", "pyvrp", "--all-pairs", answer=Answer(None, 30))
        self.assertIn("line killed at 30 s", self.peers("--solvers", "pyvrp"))

    def test_shares_the_runs_of_the_routing_benchmark(self):
        self.assertIn("| 10 | - | - | - | - |", self.peers("--report-only"))
        self.bench("routing-li-lim-100", "--time-limit=0.2")
        self.assertIn("| 0.2 | +0 veh., 0.00% (1/1) | - | - | - |", self.peers("--time-limit=0.2", "--report-only"))
