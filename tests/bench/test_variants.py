"""Runs the benchmark of the variants for a moment. SEQCP_BINARY names the program."""

import unittest

from scratch_case import ScratchCase

from bench.variants.freight import Freight, Request
from bench.variants.planted_freight import needs_split, needs_transfer


class VariantsBenchTest(ScratchCase):
    flags = ("--draws=3", "--time-limit=0.2")

    def test_the_planted_plan_holds_where_the_plain_one_overdraws(self):
        self.assertRegex(self.bench("variants-finance"), r"finance-3 +(\| +\d+\.\d\d ){3}\|")

    def test_the_planted_transfers_hold(self):
        self.assertRegex(self.bench("variants-transfers"), r"transfers-3 +\| +\d+\.\d\d \|")

    def test_the_planted_freight_meets_its_bound(self):
        self.assertRegex(self.bench("variants-transshipment", "--draws=1"), r"planted-1 +\| +\d+\.00 \|")

    def test_random_freight_has_a_bound(self):
        self.assertRegex(self.bench("variants-freight"), r"random-3 +\| +\d+\.00 \|")


class FreightProofTest(unittest.TestCase):
    def test_the_bound_counts_the_visits_that_volumes_need(self):
        points = [(0, 0), (3, 0), (3, 4), *[(100, 100)] * 8]
        self.assertEqual(Freight(points, [Request(1, 2, 50)] * 2).lower_bound(), 3 + 4 + 5)
        self.assertEqual(Freight(points, [Request(1, 2, 51)] * 2).lower_bound(), 3 + 3 * 4 + 3 + 2)

    def test_three_large_requests_do_not_fit_two_visits_whole(self):
        self.assertTrue(needs_split([Request(1, 2, 60)] * 3))
        self.assertFalse(needs_split([Request(1, 2, 50)] * 3))
        self.assertFalse(needs_split([Request(1, 2, 70)] * 3))

    def test_a_transfer_is_needed_unless_some_fleet_is_direct(self):
        requests = [Request(1, 2, 30), Request(3, 4, 30), Request(5, 6, 30)]
        crossed = [(1, 4), (3, 2), (5, 6)]
        self.assertTrue(needs_transfer(requests, crossed))
        self.assertTrue(needs_transfer(requests, [*crossed, (2, 1), (3, 4)]))
        self.assertFalse(needs_transfer(requests, [*crossed, (1, 2), (3, 4)]))


if __name__ == "__main__":
    unittest.main()
