"""A dial-a-ride instance that is drawn together with a plan for it."""

import json
import math
from dataclasses import dataclass, field
from pathlib import Path

from bench.cases import write

Point = tuple[float, float]
Row = dict[str, str | float]


@dataclass(frozen=True)
class Visit:
    name: str
    point: Point
    time: float


@dataclass
class Tour:
    visits: list[Visit]
    free: float  # when the vehicle can leave its last visit

    def visit(self, name: str, point: Point, service: float = 0, not_before: float = 0) -> float:
        """Returns the time of the visit."""
        time = max(not_before, self.free + math.dist(self.visits[-1].point, point))
        self.visits.append(Visit(name, point, time))
        self.free = time + service
        return time


@dataclass
class Planted:
    stops: list[Row] = field(default_factory=list)
    hubs: list[Row] = field(default_factory=list)
    requests: list[Row] = field(default_factory=list)
    vehicles: list[Row] = field(default_factory=list)
    tours: list[Tour] = field(default_factory=list)

    def add_stop(self, name: str, point: Point, **columns: float) -> None:
        self.stops.append({"id": name, "x": point[0], "y": point[1], "close": 1440, **columns})

    def add_vehicle(self, depot: str, point: Point, departure: float, **columns: float) -> Tour:
        self.vehicles.append({"start": depot, "end": depot, **columns})
        self.tours.append(Tour([Visit(f"route[{len(self.vehicles)}].start", point, departure)], departure))
        return self.tours[-1]

    def drive_home(self) -> None:
        for number, tour in enumerate(self.tours, 1):
            tour.visit(f"route[{number}].end", tour.visits[0].point)

    def plan(self) -> dict[str, object]:
        times = {visit.name: visit.time for tour in self.tours if len(tour.visits) > 2 for visit in tour.visits}
        of_rows = [times.pop(str(stop["id"]), None) for stop in self.stops + self.hubs]
        routes = [[visit.name for visit in tour.visits[1:-1]] for tour in self.tours]
        return {"format": 1, "variables": {"route": routes, "time": of_rows}, "visit_values": {"time": times}}

    def write(self, folder: Path) -> tuple[tuple[Path, ...], Path]:
        """Returns the data and the plan. Hubs have a file of their own, as `darp` would have to visit them."""
        tables = {"stops": self.stops, "requests": self.requests, "vehicles": self.vehicles}
        data = [write(folder / "data.json", json.dumps(tables))]
        if self.hubs:
            data.append(write(folder / "hubs.json", json.dumps({"stops": self.hubs})))
        return tuple(data), write(folder / "planted.json", json.dumps(self.plan()))
