"""A routing file in integers, as the peers need it, rounded so that their plans also hold for the exact data."""

import math
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

# Factors for distances and times. PyVRP's reader, VROOM's benchmarks and OR-Tools' Li & Lim example all use 1000.
SCALES = {"nearest": 1, "dimacs": 10, "exact": 1000}
# Where vehicles come first, the price of a vehicle, as a multiple of the longest leg.
LEGS_FOR_A_VEHICLE = 10

Matrix = list[list[int]]
Routes = list[list[int]]


@dataclass(frozen=True)
class Stop:
    x: float
    y: float
    demand: int = 0
    service: int = 0
    open: int = 0
    close: int = 0


@dataclass(frozen=True)
class Problem:
    """Stop 0 is the depot. Times are scaled like distances; demands are the file's."""

    distances: str
    stops: list[Stop]
    vehicles: int = 1
    capacity: int | None = None
    pairs: list[tuple[int, int]] = field(default_factory=list)
    max_ride: int | None = None
    max_shift: int | None = None
    vehicles_first: bool = False

    @property
    def scale(self) -> int:
        return SCALES[self.distances]

    @property
    def horizon(self) -> int:
        """Zero if the problem has no times."""
        return self.stops[0].close

    def matrix(self, offset: float) -> Matrix:
        points, scale = [(stop.x, stop.y) for stop in self.stops], self.scale
        return [[int(scale * math.dist(a, b) + offset) for b in points] for a in points]

    def costs(self) -> Matrix:
        # The small offset keeps a product such as 10 * 0.7 from being cut to the number below.
        return self.matrix(1e-9 if self.distances == "dimacs" else 0.5)

    def durations(self) -> Matrix:
        """Real distances are rounded up, so that a vehicle is never later than the peer computes."""
        return self.matrix(1 - 1e-9) if self.distances == "exact" else self.costs()

    def vehicle_cost(self, costs: Matrix) -> int:
        return LEGS_FOR_A_VEHICLE * max(map(max, costs)) if self.vehicles_first else 0


def number_rows(text: str) -> list[list[float]]:
    return [[float(word) for word in line.split()] for line in text.splitlines() if re.match(r"\s*\d", line)]


def timed_stop(distances: str, x: float, y: float, demand: float, service: float, early: float, late: float) -> Stop:
    scale = SCALES[distances]
    return Stop(x, y, int(demand), math.ceil(scale * service), math.ceil(scale * early), math.floor(scale * late))


def read_tsplib(text: str, distances: str) -> Problem:
    header = dict(re.findall(r"^(\w+)[ \t]*:[ \t]*(\S+)", text, re.MULTILINE))
    sections = {name: number_rows(body) for name, body in re.findall(r"(\w+)_SECTION([-+.\deE\s]*)\n", text + "\n")}
    if header["EDGE_WEIGHT_TYPE"] != "EUC_2D" or sections.get("DEPOT", [[1]]) != [[1]]:
        raise ValueError("the peers take only EUC_2D files whose depot is node 1")
    if "CAPACITY" not in header:
        return Problem(distances, [Stop(x, y) for _, x, y in sections["NODE_COORD"]])

    # Nothing makes a vehicle wait, so a limit on a route's length is a time at which all stops close.
    limit, service = float(header.get("DISTANCE", 0)), float(header.get("SERVICE_TIME", 0))
    rows = zip(sections["NODE_COORD"], sections["DEMAND"], strict=True)
    stops = [timed_stop(distances, x, y, demand, service, 0, limit) for (_, x, y), (_, demand) in rows]
    stops[0] = replace(stops[0], service=0)
    capacity = int(header["CAPACITY"])
    # The fleet is free, but idle vehicles slow a peer down.
    vehicles = math.ceil(1.25 * sum(stop.demand for stop in stops) / capacity) + 3
    return Problem(distances, stops, vehicles, capacity)


def read_solomon(text: str, distances: str) -> Problem:
    (vehicles, capacity), *rows = number_rows(text)
    stops = [timed_stop(distances, x, y, load, service, early, late) for _, x, y, load, early, late, service in rows]
    return Problem(distances, stops, int(vehicles), int(capacity))


def read_li_lim(text: str, distances: str) -> Problem:
    (vehicles, capacity, _), *rows = number_rows(text)
    stops = [timed_stop(distances, x, y, load, work, early, late) for _, x, y, load, early, late, work, _, _ in rows]
    pairs = [(int(row[0]), int(row[-1])) for row in rows if row[-1]]
    return Problem(distances, stops, int(vehicles), int(capacity), pairs, vehicles_first=True)


def read_cordeau(text: str, distances: str) -> Problem:
    (vehicles, _, shift, capacity, ride), *rows = number_rows(text)
    if len(rows) % 2 == 0:
        raise ValueError("the peers take only dial-a-ride files with one depot")
    stops = [timed_stop(distances, x, y, load, service, early, late) for _, x, y, service, load, early, late in rows]
    requests, scale = len(rows) // 2, SCALES[distances]
    pairs = [(pickup, pickup + requests) for pickup in range(1, requests + 1)]
    return Problem(distances, stops, int(vehicles), int(capacity), pairs, int(scale * ride), int(scale * shift))


# With the distances that each format has unless a flag says otherwise.
READERS = {
    "tsp": (read_tsplib, "nearest"),
    "cvrp": (read_tsplib, "nearest"),
    "vrptw": (read_solomon, "exact"),
    "pdptw": (read_li_lim, "exact"),
    "darp": (read_cordeau, "exact"),
}


def read_problem(model: str, file: Path, distances: str | None = None) -> Problem:
    reader, usual = READERS[model]
    return reader(file.read_text(encoding="utf-8"), distances or usual)


def with_narrow_windows(problem: Problem) -> Problem:
    """Gives each end of a ride the window that the other end and the longest ride imply."""
    if problem.max_ride is None:
        return problem
    stops, durations = list(problem.stops), problem.durations()
    for i, j in problem.pairs:
        pickup, drop = stops[i], stops[j]
        least, most = pickup.service + durations[i][j], pickup.service + problem.max_ride
        stops[i] = replace(pickup, open=max(pickup.open, drop.open - most), close=min(pickup.close, drop.close - least))
        stops[j] = replace(drop, open=max(drop.open, pickup.open + least), close=min(drop.close, pickup.close + most))
    return replace(problem, stops=stops)
