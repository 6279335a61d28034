"""An instance of `preemptive-pdp-fleet` in the shape of Lacroix's, and a lower bound on its cost."""

import json
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random

from bench.cases import write
from bench.variants.planted import Point

DEPOT = 0
SITES = 10  # besides the depot
REQUESTS = 15
CAPACITY = 100
HORIZON = 7
STOPS = HORIZON - 1  # the most that a vehicle can make, as every leg takes 1
FLEET = math.ceil(REQUESTS / (STOPS // 2))


@dataclass(frozen=True)
class Request:
    origin: int
    destination: int
    volume: int


def draw_volume(random: Random) -> int:
    return random.randint(CAPACITY // 4, 3 * CAPACITY // 4)


def least_visits(requests: list[Request]) -> list[int]:
    """By site: a visit brings at most one full vehicle, and takes at most one away."""
    sent, received = [0] * (SITES + 1), [0] * (SITES + 1)
    for request in requests:
        sent[request.origin] += request.volume
        received[request.destination] += request.volume
    visits = [math.ceil(max(volumes) / CAPACITY) for volumes in zip(sent, received, strict=True)]
    visits[DEPOT] = math.ceil(sum(visits) / STOPS)
    return visits


@dataclass(frozen=True)
class Freight:
    points: list[Point]
    requests: list[Request]

    def costs(self) -> list[list[int]]:
        return [[math.ceil(math.dist(tail, head)) for head in self.points] for tail in self.points]

    def lower_bound(self) -> int:
        """The cheapest way to give each necessary visit another as its successor.

        It holds for any splits and transfers. Further visits save nothing, by the triangle inequality, and between two
        visits of one site lies at least a round trip to its nearest neighbour.
        """
        costs = self.costs()
        for site, row in enumerate(costs):
            row[site] = 2 * min(row[:site] + row[site + 1 :])
        visits = least_visits(self.requests)
        tails = [site for site, count in enumerate(visits) for _ in range(count)]

        @cache
        def cheapest(heads: tuple[int, ...]) -> int:
            if not any(heads):
                return 0
            row = costs[tails[sum(heads) - 1]]
            return min(
                row[site] + cheapest((*heads[:site], count - 1, *heads[site + 1 :]))
                for site, count in enumerate(heads)
                if count
            )

        return cheapest(tuple(visits))

    def write(self, folder: Path) -> Path:
        tables = {
            "sites": [{"id": f"s{site}", "x": x, "y": y} for site, (x, y) in enumerate(self.points)],
            "requests": [
                {"id": f"r{number}", "origin": f"s{r.origin}", "destination": f"s{r.destination}", "volume": r.volume}
                for number, r in enumerate(self.requests)
            ],
            "vehicles": [{"depot": f"s{DEPOT}", "capacity": CAPACITY}] * FLEET,
            "travel": self.costs(),
        }
        return write(folder / "data.json", json.dumps(tables))


def random_freight(seed: int) -> Freight:
    """The thesis's recipe, with uniform points in place of TSPLIB's."""
    random = Random(seed)
    points = [(float(random.randrange(1000)), float(random.randrange(1000))) for _ in range(SITES + 1)]
    ends = [random.sample(range(1, SITES + 1), 2) for _ in range(REQUESTS)]
    return Freight(points, [Request(origin, destination, draw_volume(random)) for origin, destination in ends])
