"""tsp, sop, tsptw and ptp on the public instances."""

from dataclasses import replace

from bench.report import print_count
from bench.runs import Runs, within
from bench.suite import Bench, Group, Suite, mean_gap

SAMPLED_SETS = ("Dumas", "GendreauDumas", "OhlmannThomas", "SolomonPotvinBengio")

# From Delecluse, Schaus and Van Hentenryck, "Sequence Variables for Routing Problems" (CP 2022).
PAPER_TSPTW: dict[str, float] = {
    "rbg092a": 7158,
    "rbg132": 8468,
    "rbg132.2": 8194,
    "rbg152.3": 9796,
    "rbg172a": 10956,
    "rbg193": 12538,
    "rbg193.2": 12159,
    "rbg201a": 12948,
    "rbg233": 14994,
    "rbg233.2": 14523,
}
PAPER_PTP = {
    "easy": {"32_12_128": 128, "36_14_144": 143, "40_16_160": 156},
    "medium": {"64_8_128": 91, "72_8_144": 93, "80_9_160": 113},
    "hard": {"128_8_128": 87, "144_8_144": 84, "160_8_160": 84},
}


def as_good_as_the_paper(_: Bench, runs: Runs) -> None:
    print_count("Runs as good as the paper's", sum(within(run.gap, most=0) for run in runs), len(runs))


AFG = Group("tsptw", "tsptw/AFG", (mean_gap(0.1),))
AFG_PAPER = replace(AFG, targets=(as_good_as_the_paper,), seconds=120, references=PAPER_TSPTW)
SAMPLES = [Group("tsptw", f"tsptw/{name}", (mean_gap(0.5),), sample_size=10) for name in SAMPLED_SETS]
PTP = Group(
    "ptp",
    "ptp",
    (as_good_as_the_paper,),
    seconds=60,
    flags=("--param=strict_return=true",),
    title="ptp with the stricter return",
    references={f"PTP-RAND-1_{size}": value for values in PAPER_PTP.values() for size, value in values.items()},
)

SUITES = {
    "tours-tsp": Suite("tsp on TSPLIB's symmetric files", [Group("tsp", "tsplib/tsp", (mean_gap(1),))]),
    "tours-atsp": Suite("tsp on TSPLIB's asymmetric files", [Group("tsp", "tsplib/atsp", (mean_gap(1),))]),
    "tours-sop": Suite("sop on TSPLIB's files", [Group("sop", "tsplib/sop", (mean_gap(1),))]),
    "tours-tsptw-afg": Suite("tsptw on the AFG set", [AFG]),
    "tours-tsptw-sample": Suite("tsptw on ten instances from each of four other sets", SAMPLES),
    "tours-tsptw-paper": Suite("tsptw against the CP 2022 paper on sequence variables", [AFG_PAPER]),
    "tours-ptp": Suite("ptp against the CP 2022 paper on sequence variables", [PTP]),
}
