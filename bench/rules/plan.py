"""A plan of a problem, and a way to ease the problem's limits until the plan holds."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from bench.rules.problem import Problem, drop, pickup, request_of

Routes = dict[str, list[str]]  # by vehicle, for each one; without the ends
# The minutes from leaving a stop to being ready at the next, given the vehicle, the two stops and the departure.
Leg = Callable[[str, str, str, float], float]


@dataclass
class Plan:
    routes: Routes
    times: dict[str, float]

    def vehicle(self, stop: str) -> str:
        return next(vehicle for vehicle, route in self.routes.items() if stop in route)

    def used(self) -> Routes:
        return {vehicle: route for vehicle, route in self.routes.items() if route}

    def previous(self) -> dict[str, str]:
        return {b: a for route in self.routes.values() for a, b in pairwise(route)}

    def aboard(self, vehicle: str) -> Iterator[list[str]]:
        """The requests aboard on leaving each stop."""
        requests: list[str] = []
        for stop in self.routes[vehicle]:
            request = request_of(stop)
            requests = [*requests, request] if stop == pickup(request) else [r for r in requests if r != request]
            yield requests

    def span(self, request: str) -> tuple[float, float]:
        return self.times[pickup(request)], self.times[drop(request)]


def ends(problem: Problem, vehicle: str) -> tuple[str, str]:
    row = problem.vehicles[vehicle]
    return (row["depot"], row["depot"]) if "depot" in row else (row["start"], row["end"])


def stretch_to_fit(problem: Problem, plan: Plan, leg: Leg) -> None:
    """Delays the plan as the slower legs demand, and eases each window, ride and shift just enough to allow that."""

    def allow(row: dict[str, float], limit: str, value: float) -> None:
        if limit in row:
            row[limit] = max(row[limit], math.ceil(value))

    for vehicle, route in plan.used().items():
        start, end = ends(problem, vehicle)
        setting_out = max(problem.stops[start]["open"], plan.times[route[0]] - problem.travel(start, route[0]))
        departure = setting_out
        for a, b in pairwise([start, *route]):
            plan.times[b] = max(plan.times[b], departure + leg(vehicle, a, b, departure))
            allow(problem.stops[b], "close", plan.times[b])
            departure = plan.times[b] + problem.stops[b]["service"]
        back = departure + leg(vehicle, route[-1], end, departure)
        allow(problem.stops.get(end, {}), "close", back)
        allow(problem.vehicles[vehicle], "max_shift", back - setting_out)
    for request, row in problem.tables.get("requests", {}).items():
        boarding, alighting = plan.span(request)
        allow(row, "max_ride", alighting - boarding - problem.stops[pickup(request)]["service"])
