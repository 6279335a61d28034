"""Runs the stacker crane benchmarks for a moment, on files of its own. SEQCP_BINARY names the program."""

import itertools
import random
import unittest

from scratch_case import ScratchCase

from bench.cases import ROOT, PlanError
from bench.crane.problem import Problem

YARD = ROOT / "examples" / "crane" / "yard.scp"
TOUR = "1 3 1\n3 4 3\n4 3 4\n3 2 1\n2 1 2\nCost 220\n"


class CraneBenchTest(ScratchCase):
    flags = ("--time-limit=0.2",)

    def write_cities(self):
        dice = random.Random(1)
        weights = " ".join(str(dice.randint(1, 99)) for _ in range(30 * 30))
        head = "DIMENSION: 30\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
        return self.write("tsplib/atsp/ftv33.atsp", head + weights)

    def test_the_checker_refuses_each_fault(self):
        yard = Problem.read(YARD)
        self.assertEqual(yard.tour_cost(TOUR), 220)
        for old, new, message in [
            ("1 3 1\n", "", "does not lead from site 1"),
            ("3 4 3", "3 4 4", "not there"),
            ("3 4 3", "3 4 3 1", "is not 'from to request'"),
            ("2 1 2\n", "", "does not end at the depot"),
            ("2 1 2", "2 1 0", "request 2 is not delivered"),
            ("220", "219", "is 220 long"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(PlanError, message):
                yard.tour_cost(TOUR.replace(old, new))

    def test_a_draw_is_seeded_and_keeps_the_triangle_inequality(self):
        cities = self.write_cities()
        problem = Problem.draw(cities, 5, 1)
        self.assertEqual(problem, Problem.draw(cities, 5, 1))
        self.assertNotEqual(problem, Problem.draw(cities, 5, 2))
        for a, b, c in itertools.product(range(11), repeat=3):
            self.assertLessEqual(problem.matrix[a][c], problem.matrix[a][b] + problem.matrix[b][c])
        problem.write(self.root / "drawn.scp")
        self.assertEqual(Problem.read(self.root / "drawn.scp"), problem)

    def test_gaps_stand_beside_their_targets(self):
        self.write("scppa/yard.scp", YARD.read_text(encoding="utf-8"))
        self.write("scppa/best-known.csv", "instance,value\nyard,220\n")
        self.assertIn("Worst gap: 0.000%; target at most 0.5%: met", self.bench("crane-triangles"))
        self.write("scppa/best-known.csv", "instance,value\nyard,200\n")
        self.assertIn("Mean gap: 10.000%; target at most 1%: MISSED", self.bench("crane-unit"))

    def test_drawn_cases_are_compared_with_forbidden_relays(self):
        self.write_cities()
        self.assertRegex(
            self.bench("crane-drawn", "--only=ftv33*", "--seeds", "1", "2"), r"ftv33-11-1 +(\| +-?[\d.]+ ){5}\|"
        )


if __name__ == "__main__":
    unittest.main()
