"""Benchmarks of dial-a-ride."""

from dataclasses import replace

from bench.suite import Group, Suite

CORDEAU_2003 = Group("darp", "darp/cordeau-laporte-2003")
CORDEAU_2006 = Group("darp", "darp/cordeau-2006", title="darp: Cordeau 2006")
NARROW = replace(CORDEAU_2003, names=("R*a",), title="darp: R1a-R10a")
WIDE = replace(CORDEAU_2003, names=("R*b",), title="darp: R1b-R10b")
OTHERS = Group("darp", "darp", names=("R5b", "b8-96"), title="darp: wide windows, and groups")

SUITES = {
    "quick": Suite("darp on twelve instances, in two minutes", [NARROW, OTHERS]),
    "darp": Suite(
        "darp on both public sets", [replace(NARROW, seeds=(1, 2, 3)), replace(WIDE, seeds=(1, 2, 3)), CORDEAU_2006]
    ),
}
