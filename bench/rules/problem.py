"""Tables in memory, and the two random problems that the rules are added to."""

import json
import math
from copy import deepcopy
from dataclasses import dataclass
from random import Random
from typing import Any

from bench.cases import ROOT

EXAMPLES = ROOT / "examples" / "rules"
SIZE = 100
DEPOT = "depot"
DAWN = 6 * 60

Row = dict[str, Any]
Tables = dict[str, dict[str, Row]]  # by table, then by id


@dataclass
class Problem:
    """A model without the rule, and its data."""

    model: str
    tables: Tables

    @property
    def stops(self) -> dict[str, Row]:
        return self.tables["stops"]

    @property
    def requests(self) -> dict[str, Row]:
        return self.tables["requests"]

    @property
    def vehicles(self) -> dict[str, Row]:
        return self.tables["vehicles"]

    def copy(self) -> "Problem":
        return deepcopy(self)

    def travel(self, a: str, b: str) -> float:
        if "none" in (a, b):
            return 0
        return math.hypot(self.stops[a]["x"] - self.stops[b]["x"], self.stops[a]["y"] - self.stops[b]["y"])

    def customers(self) -> list[str]:
        return [stop for stop in self.stops if not stop.startswith(DEPOT)]


def tables_json(tables: Tables) -> str:
    return json.dumps({name: [{"id": key, **row} for key, row in rows.items()] for name, rows in tables.items()})


def fill(rows: dict[str, Row], **cells: Any) -> None:
    for row in rows.values():
        row.update(cells)


def pickup(request: str) -> str:
    return f"p{request}"


def drop(request: str) -> str:
    return f"d{request}"


def request_of(stop: str) -> str:
    return stop[1:]


def place(random: Random, radius: float) -> Row:
    return {axis: round(random.uniform(-radius, radius), 2) for axis in "xy"}


def rides() -> Problem:
    """Dial-a-ride from 7:00 to 15:00. Each request has a narrow window at one of its two stops."""
    random = Random(1)
    all_day = {"open": DAWN, "close": 18 * 60}
    stops: dict[str, Row] = {DEPOT: {"x": 0, "y": 0, "service": 0, **all_day}}
    requests: dict[str, Row] = {}
    for request in map(str, range(1, SIZE + 1)):
        ends = (pickup(request), drop(request))
        for stop in ends:
            stops[stop] = {**place(random, 15), "service": 3, **all_day}
        opening = random.randint(7 * 60, 15 * 60)
        stops[random.choice(ends)].update(open=opening, close=opening + random.randint(15, 45))
        requests[request] = {"pickup": ends[0], "drop": ends[1], "seats": 1, "max_ride": 90}
    vehicles = {f"v{n}": {"start": DEPOT, "end": DEPOT, "seats": 6, "max_shift": 480} for n in range(1, 11)}
    return Problem("darp", {"stops": stops, "requests": requests, "vehicles": vehicles})


def deliveries(*, windows: bool = True, fleet: int = 12) -> Problem:
    """About nine vehicle loads. The longer routes drive for five or six hours."""
    random = Random(2)
    all_day = {"open": DAWN, "close": 24 * 60}
    stops: dict[str, Row] = {DEPOT: {"x": 0, "y": 0, "demand": 0, "service": 0, **all_day}}
    for n in range(1, SIZE + 1):
        opening = random.randint(7 * 60, 13 * 60)
        window = {"open": opening, "close": opening + random.randint(180, 300)}
        stop = {**place(random, 100), "demand": random.randint(1, 9), "service": 10}
        stops[f"s{n}"] = stop | (window if windows else all_day)
    vehicles = {f"v{n}": {"depot": DEPOT, "capacity": 60, "fee": 0} for n in range(1, fleet + 1)}
    return Problem(str(EXAMPLES / "delivery.seq"), {"stops": stops, "vehicles": vehicles})
