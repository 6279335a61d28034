"""The benchmarks of size and threads. SEQCP_BINARY names the program."""

from unittest.mock import patch

from scratch_case import BINARY, ScratchCase

from bench.cases import Case
from bench.peers.problem import read_problem
from bench.runner import Job, Outcome, Runner
from bench.scale.generator import cvrp_text


class ScaleTest(ScratchCase):
    def test_generated_files_share_their_density_and_route_length(self):
        for count in (300, 3000):
            problem = read_problem("cvrp", self.write("file", cvrp_text(count, 1)))
            stops = problem.stops[1:]
            self.assertEqual(len(stops), count)
            self.assertAlmostEqual(
                max(stop.x for stop in stops) * max(stop.y for stop in stops) / count, 1000, delta=30
            )
            self.assertAlmostEqual(count * problem.capacity / sum(stop.demand for stop in stops), 20, delta=1.5)

    def test_the_seed_decides_the_file(self):
        self.assertEqual(cvrp_text(9, 1), cvrp_text(9, 1))
        self.assertNotEqual(cvrp_text(9, 1), cvrp_text(9, 2))

    def test_seqcp_solves_the_generated_files(self):
        output = self.bench("scale-size", "--stops", "30", "60", "--time-limit=0.2")
        self.assertRegex(output, r"Peak memory, 60 stops against 30: [\d.]+ times; target at most 12 times")

    def test_judges_two_threads_against_one(self):
        for name in ("cvrp/X/X-n303-k21.vrp", "vrptw/gehring-homberger-200/R1_2_1.txt", "pdptw/li-lim-200/lr1_2_1.txt"):
            self.write(name, "")
        self.write("darp/cordeau-laporte-2003/R6a.txt", "")
        self.write("best-known.csv", "instance,value\nX-n303-k21,100\nR1_2_1,100\nlr1_2_1,100\nR6a,100\n")
        outcomes = {
            "--threads=1": Outcome("feasible", 101, vehicles=3, moves_per_second=10),
            "--threads=2": Outcome("feasible", 102, vehicles=2, moves_per_second=18),
        }
        with patch.object(Runner, "run", lambda _, job: outcomes[job.case.flags[-1]]):
            output = self.bench("scale-threads")
        self.assertIn("1.80 times; target at least 1.7 times: met", output)
        self.assertIn("1.000% with one thread, 2.000% with two; target no worse: MISSED", output)
        self.assertIn("lr1_2_1, seed 1: 3 vehicles with one thread, 2 with two", output)

    def test_solve_gets_one_thread_unless_the_flags_name_threads(self):
        runner = Runner(BINARY, self.root / "results", self.root)
        job = Job(Case("none", "cvrp", ()), 1, 1)
        with patch("subprocess.run", lambda words, **_: words[3:]):
            self.assertEqual(runner.call("solve", job), ["--threads=1"])
            self.assertEqual(runner.call("solve", job, "--threads", "2"), ["--threads", "2"])
            self.assertEqual(runner.call("solve", job, "--threads=2"), ["--threads=2"])
            self.assertEqual(runner.call("check", job), [])
