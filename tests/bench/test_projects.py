"""Runs the project scheduling benchmarks for a moment, on files of its own. SEQCP_BINARY names the program."""

import unittest
from dataclasses import replace

from scratch_case import ScratchCase

from bench.cases import PlanError
from bench.projects import generators
from bench.projects.checker import makespan
from bench.projects.project import Account, Project, read_patterson, read_progen_max, read_psplib

# Two activities, 2 and 3 long, that need the one unit.
PAIR = Project([0, 2, 3, 0], [[0], [1], [1], [0]], [1], [(0, 1), (0, 2), (1, 3), (2, 3)])
PATTERSON = "4 1\n1\n0 0 2 2\n3\n2 1 1 4\n3 1 1 4\n0 0 0\n"
MODES = "0 1 0 0\n1 1 2 1\n2 1 3 1\n3 1 0 0\n1\n"
PROGEN = "2 1 0 0\n0 1 2 1 2 [0] [0]\n1 1 2 2 3 [0] [2]\n2 1 2 1 3 [-2] [3]\n3 1 0\n" + MODES


def planted_flows(planted):
    """Units go from those that end at a time to those that start then."""
    nodes = range(len(planted.starts))
    sends = [generators.CAPACITY, *(demand for (demand,) in planted.project.demands[1:])]
    receives = [*(demand for (demand,) in planted.project.demands[:-1]), generators.CAPACITY]
    flow = [[0 for _ in nodes] for _ in nodes]
    for i, j in ((i, j) for i in nodes for j in nodes if planted.end(i) == planted.starts[j]):
        flow[i][j] = min(sends[i], receives[j])
        sends[i] -= flow[i][j]
        receives[j] -= flow[i][j]
    return [flow]


class ProjectBenchTest(ScratchCase):
    flags = ("--time-limit=0.3",)

    def write(self, name, text):
        return super().write(f"rcpsp/{name}", text)

    def test_the_readers(self):
        self.assertEqual(read_patterson(PATTERSON), PAIR)
        arcs = "1 30 0\nPRECEDENCE RELATIONS:\njobnr.\n1 1 2 2 3\n2 1 1 4\n3 1 1 4\n4 1 0\n***\n"
        self.assertEqual(read_psplib(arcs + "---\n1 1 0 0\n2 1 2 1\n3 1 3 1\n4 1 0 0\nR 1\n1\n"), PAIR)
        lags = [(0, 1, 0), (0, 2, 0), (1, 2, 0), (1, 3, 2), (2, 1, -2), (2, 3, 3)]
        self.assertEqual(read_progen_max(PROGEN), replace(PAIR, precedences=[], start_lags=lags))

    def test_the_checker_refuses_each_fault(self):
        chain = [[[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 0, 0]]]
        loop = [[[0, 0, 0, 1], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 0]]]
        travelling = replace(PAIR, travel=[[1] * 4] * 4)
        paying = replace(PAIR, account=Account(4, [0, 4, 4, 0], [0, 4, 0, 0], [0, 1, 0, 0]))
        self.assertEqual(makespan(PAIR, [0, 0, 2, 5]), 5)
        self.assertEqual(makespan(travelling, [0, 1, 4, 8], chain), 8)
        self.assertEqual(makespan(paying, [0, 0, 3, 6]), 6)
        for project, starts, flows, message in [
            (PAIR, [0, 0, 2], None, "needs a start"),
            (PAIR, [0, 0, 2.5, 6], None, "integer"),
            (PAIR, [0, 0, 2, 4], None, "3 starts before 2 ends"),
            (PAIR, [0, 0, 1, 5], None, "resource 0 is overdrawn at 1"),
            (read_progen_max(PROGEN), [0, 0, 3, 6], None, "lag from 2 to 1"),
            (read_progen_max(PROGEN), [1, 1, 3, 6], None, "does not start at 0"),
            (paying, [0, 0, 2, 5], None, "account is overdrawn at 2"),
            (travelling, [0, 1, 3, 8], chain, "no time to go from 1 to 2"),
            (travelling, [0, 1, 4, 8], [[[0] * 4] * 4], "0 sends a wrong amount"),
            (travelling, [0, 1, 4, 8], loop, "cycle"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(PlanError, message):
                makespan(project, starts, flows)

    def test_a_planted_schedule_holds_and_leaves_no_unit_idle(self):
        lags = [generators.with_lags(group, group) for group in generators.LAG_GROUPS]
        for planted in lags + [generators.with_account(group, group) for group in generators.FINANCE_GROUPS]:
            project = planted.project
            self.assertEqual(makespan(project, planted.starts, planted_flows(planted)), planted.optimum)
            work = sum(time * demand for time, (demand,) in zip(project.durations, project.demands, strict=True))
            self.assertEqual(work, planted.optimum * generators.CAPACITY)
        self.assertEqual(lags[0], generators.with_lags(1, 1))
        self.assertNotEqual(lags[0], generators.with_lags(1, 2))

    def test_gaps_stand_beside_their_targets(self):
        self.write("j30/pair.rcp", PATTERSON)
        self.write("best-known.csv", "set,instance,value,lower_bound\nj30,pair.rcp,5,5\n")
        self.assertIn("Mean gap: 0.000%; target at most 0.03%: met", self.bench("projects-j30"))
        self.write("best-known.csv", "set,instance,value,lower_bound\nj30,pair.rcp,6,6\n")
        self.assertIn("Wrong statuses: 1; target none: MISSED", self.bench("projects-j30", code=1))

    def test_statuses_are_compared_with_the_known_ones(self):
        for name in ("max-j10", "max-j30", "max-ubo20"):
            self.write(f"{name}/a.SCH", PROGEN)
        self.write("max-ubo100/a.SCH", PROGEN.replace("2 1 3 1", "2 1 3 2"))
        known = "set,instance,value,lower_bound\nmax-j10,a.SCH,5,5\nmax-ubo100,a.SCH,infeasible,\n"
        self.write("best-known.csv", known)
        output = self.bench("projects-max")
        self.assertIn("Feasible and solved: 1 of 1; target at least 95%: met", output)
        self.assertIn("Infeasible and proved so: 1 of 1", output)
        self.write("best-known.csv", known.replace("infeasible", "9"))
        self.assertIn("called infeasible", self.bench("projects-max", "--only=*ubo100*", code=1))

    def test_generated_projects_get_plans_that_the_checker_accepts(self):
        self.assertRegex(self.bench("projects-lags", "--only=lags-6-1"), r"lags-6-1 .* 1/1 ")
        self.assertRegex(self.bench("projects-finance", "--only=finance-1-1"), r"finance-1-1 .* 1/1 ")


if __name__ == "__main__":
    unittest.main()
