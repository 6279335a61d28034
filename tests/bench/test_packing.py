"""Runs the packing benchmarks for a moment, on files of its own. SEQCP_BINARY names the program."""

import unittest

from scratch_case import ScratchCase

from bench.cases import PlanError
from bench.packing import checker

HEAD = "set,instance,value,variant\n"
FITS = "2\n2\n3\n3 2\n1 2 2 2\n1 1 1 1\n"
STRIP = "2\n3\n1 2 1\n2 2 3\n"
LOADING = """Instance: line.dat
Class: 3
2 --- number of customers (no depot)
2 --- number of vehicles
2 --- number of items
Capacity - height - width of vehicles
9 4 2
Node - x - y - demand
0 0.0 0.0 0.0
1 -3.0 0.0 7.0
2 -3.0 4.0 1.0
Node - number of items - h - w for each item
0 0
1 1 1 2
2 1 2 2
"""


def bin_instance(items):
    return f"1 PROBLEM CLASS\n{items} N. OF ITEMS\n1 1 RELATIVE\n2 3 HBIN,WBIN\n" + "1 3\n" * items + "\n"


class PackingBenchTest(ScratchCase):
    flags = ("--time-limit=0.3",)

    def test_the_checker_refuses_each_fault_of_a_packing(self):
        file = self.write("fits", FITS)
        plan = {"x": [0, 1, 2], "y": [0, 0, 1], "turned": [False] * 3}
        checker.check_fit(file, plan)
        for change, message in [
            ({"x": [0, 1]}, "not every item"),
            ({"x": [0, 1, 2.5]}, "no whole position"),
            ({"x": [0, 1, 1]}, "items 2 and 3 overlap"),
            ({"x": [-1, 1, 2]}, "item 1 sticks out"),
            ({"y": [0, 0, 2]}, "item 3 sticks out"),
            ({"turned": [False, False, True]}, "item 3 is turned"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(PlanError, message):
                checker.check_fit(file, plan | change)

    def test_the_checker_refuses_each_fault_of_a_loading(self):
        file = self.write("loading", LOADING)
        plan = {"route": [["1", "2"], []], "x": [2, 0], "y": [0, 0], "turned": [False, False]}
        self.assertEqual(checker.loading_distance(file, plan, rotation=False, sequential=True), 12)
        for change, message in [
            ({"route": [["2", "1"]]}, "item 1 blocks item 2"),
            ({"route": [["1"]]}, "not every customer"),
            ({"route": [["1"], ["2"], ["2"]]}, "too many routes"),
            ({"x": [1, 0]}, "overlap"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(PlanError, message):
                checker.loading_distance(file, plan | change, rotation=False, sequential=True)
        heavy = self.write("heavy", LOADING.replace("7.0", "9.0"))
        with self.assertRaisesRegex(PlanError, "too heavy"):
            checker.loading_distance(heavy, plan, rotation=False, sequential=False)

    def test_opp_counts_its_answers_and_fails_on_a_wrong_one(self):
        self.write("packing/opp-cjcm/yes", FITS)
        self.write("packing/opp-cjcm/no", "2\n1\n2\n3 3\n2 2 2 4\n")
        known = HEAD + "opp-cjcm,yes,feasible,oriented\nopp-cjcm,no,infeasible,oriented\n"
        self.write("packing/best-known.csv", known)
        output = self.bench("packing-opp")
        self.assertIn("Packed: 1 of 1; target all: met", output)
        self.assertIn("Refuted within 300 s: 1 of 1; target all: met", output)
        self.write("packing/best-known.csv", known.replace("infeasible", "feasible"))
        self.assertIn("WRONG", self.bench("packing-opp", code=1))

    def test_strips_are_compared_with_the_oriented_height(self):
        self.write("packing/strip-ht/HT01.TXT", STRIP)
        self.write("packing/best-known.csv", HEAD + "strip-ht,HT01.TXT,4,oriented\nstrip-ht,HT01.TXT,3,rotated\n")
        self.assertIn("Mean gap: 0.000%; target at most 1%: met", self.bench("packing-strips"))
        self.assertIn("no instance", self.bench("packing-strips", "--only=BENG*", code=2))

    def test_bins_take_the_first_instance_of_each_size(self):
        self.write("packing/bpp-class/Class_01.2bp", bin_instance(1) * 10 + bin_instance(5))
        names = ["20_1", "20_2", "40_1"]
        self.write("packing/best-known.csv", HEAD + "".join(f"bpp-class,Class_01.2bp_{n},1,oriented\n" for n in names))
        output = self.bench("packing-bins")
        self.assertIn("Total: 4; best known: 2", output)
        self.assertIn("Excess: 100.000%; target at most 2%: MISSED", output)

    def test_loading_is_compared_with_the_thesis_and_by_variant(self):
        self.write("2l-cvrp/gendreau/2l_cvrp0303.txt", LOADING)
        self.write("2l-cvrp/best-known.csv", HEAD + "gendreau,2l_cvrp0303.txt,12,2|SR|L\n")
        self.assertRegex(self.bench("packing-loading-small", "--only=0303"), r"0303 +\| +394.72 \| +12.00")
        self.assertIn("Mean gap, SR: 0.000%; target at most 2%: met", self.bench("packing-loading-variants"))


if __name__ == "__main__":
    unittest.main()
