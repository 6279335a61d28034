"""Runs the benchmark of the tours on small files of its own. SEQCP_BINARY names the program."""

import json
import unittest

from scratch_case import ScratchCase

from bench.cases import Case, sample

SQUARE = "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 3\n4 4 0\n"
WINDOWS = "3\n0 1 2\n3 0 4\n5 6 0\n0 50\n8 9\n0 20\n"


def patient(number, service):
    trip = {"start": -1, "destination": 0, "end": 1, "rdvTime": f"{number}h00", "rdvDuration": "00h10"}
    return {"id": number, "category": 0, "load": 1, "srvDuration": service, **trip}


# The second patient's drop can begin in time, but not end.
TRANSPORT = {
    "maxWaitTime": "00h30",
    "places": [{"id": place, "lat": 0, "long": 0} for place in (0, 1)],
    "distMatrix": [[0, 10], [10, 0]],
    "vehicles": [{"id": 2, "canTake": [0], "start": 0, "end": 0, "capacity": 1, "availability": ["07h00:20h00"]}],
    "patients": [patient(10, "00h05"), patient(12, "00h15")],
}


class ToursBenchTest(ScratchCase):
    def tours(self, suite, files):
        for name, text in files.items():
            self.write(name, text)
        return self.bench(f"tours-{suite}", "--time-limit=1")

    def test_a_mean_gap_stands_beside_its_target(self):
        for best, line in ((14, r"0\.000%; target at most 1%.*: met"), (10, r"40\.000%.*: MISSED")):
            files = {"tsplib/tsp/square.tsp": SQUARE, "tsplib/best-known.csv": f"instance,value\nsquare,{best}\n"}
            self.assertRegex(self.tours("tsp", files), line)

    def test_the_paper_gives_the_references_of_its_instances(self):
        output = self.tours("tsptw-paper", {"tsptw/AFG/rbg132.2.tw": WINDOWS, "tsptw/AFG/rbg010a.tw": WINDOWS})
        self.assertRegex(output, r"rbg132\.2 +\| +8194\.00 \| +10\.00 \|")
        self.assertIn("1 of 1; target all: met", output)

    def test_patients_are_maximised_under_the_stricter_return(self):
        files = {
            "ptp/easy/PTP-RAND-1_32_12_128.json": json.dumps(TRANSPORT),
            "ptp/medium/a.md": "",
            "ptp/hard/a.md": "",
        }
        output = self.tours("ptp", files)
        self.assertRegex(output, r"\| +128\.00 \| +1\.00 \|")
        self.assertIn("0 of 1; target all: MISSED", output)

    def test_a_run_without_a_plan_misses_the_target(self):
        files = {"tsptw/AFG/rbg132.tw": WINDOWS, "tsptw/AFG/rbg193.tw": WINDOWS.replace("8 9", "0 0")}
        files["tsptw/best-known.csv"] = "instance,value\nrbg132,10\nrbg193,10\n"
        self.assertIn("Mean gap: unknown; target at most 0.1%: MISSED", self.tours("tsptw-afg", files))
        self.assertIn("1 of 2; target all: MISSED", self.tours("tsptw-paper", files))

    def test_a_sample_spreads_over_its_set(self):
        cases = tuple(Case(str(number), "tsptw", ()) for number in range(30))
        self.assertEqual([int(case.name) for case in sample(cases, 10)], list(range(1, 30, 3)))
        self.assertEqual(sample(cases[:4], 10), cases[:4])


if __name__ == "__main__":
    unittest.main()
