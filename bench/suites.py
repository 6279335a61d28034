"""Named benchmarks. A suite is a function from the instances' root to groups of cases, listed in SUITES."""

from collections.abc import Callable
from pathlib import Path

from bench.cases import Group, folder_cases

CORDEAU_2003 = "darp/cordeau-laporte-2003"
CORDEAU_2006 = "darp/cordeau-2006"


def quick(instances: Path) -> list[Group]:
    """Twelve runs of ten seconds."""
    others = folder_cases("darp", instances / "darp", "R5b", "b8-96")
    return [
        Group("darp: R1a-R10a", folder_cases("darp", instances / CORDEAU_2003, "R*a")),
        Group("darp: wide windows, and groups", others),
    ]


def darp(instances: Path) -> list[Group]:
    return [
        Group("darp: R1a-R10a", folder_cases("darp", instances / CORDEAU_2003, "R*a"), seeds=(1, 2, 3)),
        Group("darp: R1b-R10b", folder_cases("darp", instances / CORDEAU_2003, "R*b"), seeds=(1, 2, 3)),
        Group("darp: Cordeau 2006", folder_cases("darp", instances / CORDEAU_2006)),
    ]


SUITES: dict[str, Callable[[Path], list[Group]]] = {"quick": quick, "darp": darp}
