"""The samples of instances, chosen by name and size alone, with the solvers and time limits for each."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from bench.cases import Case, folder_cases, natural_order, sample
from bench.darp import NARROW
from bench.routing.suites import CMT, HOMBERGER, LI_LIM_100, LI_LIM_LARGE, SOLOMON, X
from bench.suite import Group

Sampler = Callable[[Path], tuple[Case, ...]]


@dataclass(frozen=True)
class PeerSet:
    title: str
    cases: Sampler
    seconds: float = 10
    peers: tuple[str, ...] = ("pyvrp", "ortools", "vroom")  # those that run without --all-pairs
    curves: dict[str, tuple[float, ...]] = field(default_factory=dict)  # solvers with several time limits

    def limits(self, solver: str) -> tuple[float, ...]:
        return self.curves.get(solver, (self.seconds,))


def spread_by_size(cases: tuple[Case, ...], count: int) -> tuple[Case, ...]:
    """Of the Euclidean TSPLIB files: the smallest, the largest, and even steps of rank between them."""
    sizes = {}
    for case in cases:
        text = case.data[0].read_text(encoding="utf-8")
        if "EUC_2D" in text and (size := re.search(r"DIMENSION\s*:\s*(\d+)", text)):
            sizes[case] = int(size[1])
    ranked = sorted(sizes, key=sizes.__getitem__)
    if len(ranked) <= count:
        return tuple(ranked)
    return tuple(ranked[round(step * (len(ranked) - 1) / (count - 1))] for step in range(count))


def by_name(count: int, *groups: Group) -> Sampler:
    def cases(root: Path) -> tuple[Case, ...]:
        found = [case for group in groups for case in group.cases(root)]
        return sample(tuple(sorted(found, key=lambda case: natural_order(Path(case.name)))), count)

    return cases


SETS = {
    "x": PeerSet(
        "CVRP X",
        lambda root: spread_by_size(X.cases(root), 6),
        curves={"seqcp": (1, 3, 10, 60), "pyvrp": (1, 3, 10, 30, 60)},
    ),
    "cmt": PeerSet("CVRP CMT", by_name(5, CMT)),
    "solomon": PeerSet("VRPTW Solomon", by_name(6, SOLOMON)),
    "homberger-200": PeerSet("VRPTW Homberger 200", by_name(4, HOMBERGER[0]), 60, ("pyvrp",)),
    "homberger-1000": PeerSet("VRPTW Homberger 1000", by_name(4, HOMBERGER[1]), 60, ("pyvrp",)),
    "li-lim-100": PeerSet("PDPTW Li & Lim 100", by_name(6, LI_LIM_100), 10, ("ortools", "vroom")),
    "li-lim-large": PeerSet("PDPTW Li & Lim 200-1000", by_name(4, *LI_LIM_LARGE), 60, ("ortools", "vroom")),
    "darp": PeerSet("DARP R1a-R10a", by_name(5, NARROW), 10, ("ortools",)),
    "tsp": PeerSet("TSP", lambda root: spread_by_size(folder_cases("tsp", root / "tsplib" / "tsp"), 4)),
}
