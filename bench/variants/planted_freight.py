"""Freight whose optimum is known, and needs both a split and a transfer.

The sites are the centres of discs that do not overlap, so a leg costs at least the sum of two radii, and exactly that
only if its discs touch. The planted vehicles drive only such legs, and the requests are drawn until each of their
visits is necessary. Any plan that is as cheap must then make the same visits, along such legs.
"""

import cmath
import json
import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import chain, combinations, combinations_with_replacement, pairwise, product
from pathlib import Path
from random import Random

from bench.cases import BenchError
from bench.variants.freight import CAPACITY, DEPOT, REQUESTS, SITES, STOPS, Freight, Request, draw_volume, least_visits
from bench.variants.planted import Point

USED_VEHICLES = 3
PLANTED_VISITS = 16
LEAST_TRANSFERS = 2
ANNEALING_STEPS = 6000
Ends = tuple[int, int]
Walk = tuple[int, ...]  # a vehicle's sites at the times 1, 2, ...
Trip = tuple[int, int, int]  # a vehicle, and the indices in its walk of boarding and alighting
Way = tuple[Trip, ...]
Shipment = tuple[Request, tuple[Way, Way]]  # with a way for each half


def pack_discs(random: Random) -> tuple[list[Point], list[int]]:
    """Each disc touches two earlier ones. The depot's is the largest, so that it touches many."""
    radii = [random.randint(90, 120), *(random.randint(40, 80) for _ in range(SITES))]
    centres = [0j, complex(radii[0] + radii[1])]
    while len(centres) < len(radii):
        radius = radii[len(centres)]
        first, second = random.sample(range(len(centres)), 2)
        base, near, far = centres[second] - centres[first], radii[first] + radius, radii[second] + radius
        cosine = (abs(base) ** 2 + near**2 - far**2) / (2 * abs(base) * near)
        if abs(cosine) < 1:
            centre = centres[first] + cmath.rect(near, cmath.phase(base) + math.acos(cosine))
            if all(abs(centre - other) > radius + radii[index] - 1e-6 for index, other in enumerate(centres)):
                centres.append(centre)
    # Shrunk a little, so that rounding a distance up gives the sum of the radii.
    return [(round(0.999 * centre.real, 2), round(0.999 * centre.imag, 2)) for centre in centres], radii


def tight_walks(costs: list[list[int]], radii: list[int]) -> list[Walk]:
    """All walks within the horizon, from and to the depot along discs that touch."""
    if any(costs[a][b] < radii[a] + radii[b] for a, b in combinations(range(len(radii)), 2)):
        raise BenchError("two discs overlap")
    touching = [[b for b in range(1, SITES + 1) if row[b] == radii[a] + radii[b]] for a, row in enumerate(costs)]
    walks: list[Walk] = [(site,) for site in touching[DEPOT]]
    for length in range(1, STOPS):
        walks += [(*walk, site) for walk in walks if len(walk) == length for site in touching[walk[-1]]]
    return [walk for walk in walks if walk[-1] in touching[DEPOT]]


def draw_walks(random: Random, candidates: list[Walk]) -> list[Walk] | None:
    """Three that visit each site once or twice. Of a sample, those that connect the most sites only by a transfer."""
    shuffled = random.sample(candidates, len(candidates))
    simple = {frozenset(walk): walk for walk in shuffled if len(set(walk)) == len(walk)}
    fleets = [
        [simple[a], simple[b], simple[c]]
        for a, b, c in combinations(simple, USED_VEHICLES)
        if len(a) + len(b) + len(c) == PLANTED_VISITS and len(a | b | c) == SITES and not a & b & c
    ]
    # Where one walk starts and another ends, a single visit could carry as much.
    fleets = [walks for walks in fleets if {walk[0] for walk in walks}.isdisjoint(walk[-1] for walk in walks)]
    sample = random.sample(fleets, min(len(fleets), 50))
    return max(sample, key=lambda walks: len(indirect_ends(ways_by_ends(walks))), default=None)


def indirect_ends(ways: dict[Ends, list[Way]]) -> set[Ends]:
    return {ends for ends, own in ways.items() if all(len(way) > 1 for way in own)}


def ways_by_ends(walks: list[Walk]) -> dict[Ends, list[Way]]:
    trips = [(vehicle, *span) for vehicle, walk in enumerate(walks) for span in combinations(range(len(walk)), 2)]
    ways: list[Way] = [(trip,) for trip in trips]
    ways += [(a, b) for a, b in product(trips, trips) if walks[a[0]][a[2]] == walks[b[0]][b[1]] and a[2] <= b[1]]
    by_ends = defaultdict(list)
    for way in ways:
        sites = sites_of(way, walks)
        if len(set(sites)) == len(sites):
            by_ends[sites[0], sites[-1]].append(way)
    return by_ends


def sites_of(way: Way, walks: list[Walk]) -> list[int]:
    return [walks[way[0][0]][way[0][1]], *(walks[vehicle][last] for vehicle, _, last in way)]


def needs_split(requests: list[Request]) -> bool:
    """Whether some site sends more requests than it has necessary visits, no two of which fit one vehicle."""
    visits = least_visits(requests)
    large = Counter(request.origin for request in requests if 2 * request.volume > CAPACITY)
    return any(count > visits[site] for site, count in large.items())


def direct_services(candidates: list[Walk], visits: Counter[int]) -> set[frozenset[Ends]]:
    """For each fleet of three candidates that makes just these visits, the ends that it connects without a transfer."""
    # Each site's count of visits is one digit of a number, in a base so large that sums never carry.
    base = USED_VEHICLES * STOPS + 1
    reach: dict[int, list[frozenset[Ends]]] = defaultdict(list)
    for walk in candidates:
        if Counter(walk) <= visits:
            reach[sum(base**site for site in walk)].append(frozenset(combinations(walk, 2)))
    wanted = sum(base**site for site in visits.elements())
    return {
        a | b | c
        for first, second in combinations_with_replacement(reach, 2)
        for a, b, c in product(reach[first], reach[second], reach.get(wanted - first - second, ()))
    }


def needs_transfer(requests: list[Request], candidates: list[Walk]) -> bool:
    visits = Counter({site: count for site, count in enumerate(least_visits(requests)) if site != DEPOT})
    ends = {(request.origin, request.destination) for request in requests}
    return not any(ends <= service for service in direct_services(candidates, visits))


def awkward_ends(random: Random, walks: list[Walk], candidates: list[Walk]) -> list[Ends] | None:
    """A few ends that the walks connect, some only by a transfer, and that no fleet of their cost connects directly."""
    ways = ways_by_ends(walks)
    if len(indirect := sorted(indirect_ends(ways))) < LEAST_TRANSFERS:
        return None
    chosen = random.sample(indirect, LEAST_TRANSFERS)
    rivals = list(direct_services(candidates, Counter(chain(*walks))))
    for _ in range(4):
        rivals = [service for service in rivals if service.issuperset(chosen)]
        if not rivals:
            return chosen
        counts = Counter(chain(*rivals))
        chosen.append(min(ways, key=counts.__getitem__))
    return None


def flaws(shipments: list[Shipment], visits: Counter[int]) -> float:
    """It is 0 if no vehicle is overloaded, every visit is necessary and no two requests share both ends."""
    aboard = [0.0] * (USED_VEHICLES * STOPS)
    sent, received = [0] * (SITES + 1), [0] * (SITES + 1)
    for request, halves in shipments:
        sent[request.origin] += request.volume
        received[request.destination] += request.volume
        for vehicle, first, last in halves[0] + halves[1]:
            for leg in range(first, last):
                aboard[vehicle * STOPS + leg] += request.volume / 2
    misses = [load - CAPACITY for load in aboard]
    for site, count in visits.items():
        misses.append(max((count - 1) * CAPACITY + 1, CAPACITY // 4) - max(sent[site], received[site]))
    repeats = REQUESTS - len({(request.origin, request.destination) for request, _ in shipments})
    return sum(miss for miss in misses if miss > 0) + repeats * CAPACITY / 2


def draw_shipments(random: Random, walks: list[Walk], awkward: list[Ends]) -> list[Shipment] | None:
    """Anneals the flaws away. Three large requests leave one site, and each pair of awkward ends has a request."""
    ways = ways_by_ends(walks)
    visits = Counter(chain(*walks))
    crowded = Counter(site for walk in walks for site in walk[:-1]).most_common(1)[0][0]
    choices = [[ends for ends in ways if ends[0] == crowded]] * 3 + [[ends] for ends in awkward]
    choices += [list(ways)] * (REQUESTS - len(choices))

    def draw(index: int, ends: Ends) -> Shipment:
        volume = random.randint(CAPACITY // 2 + 1, 2 * CAPACITY // 3) if index < 3 else draw_volume(random)
        return Request(*ends, volume), (random.choice(ways[ends]), random.choice(ways[ends]))

    shipments = [draw(index, random.choice(own)) for index, own in enumerate(choices)]
    current = flaws(shipments, visits)
    for step in range(ANNEALING_STEPS):
        changed, index = shipments.copy(), random.randrange(REQUESTS)
        request, halves = shipments[index]
        if random.random() < 0.4:
            changed[index] = draw(index, random.choice(choices[index]))
        else:
            resized, rerouted = draw(index, (request.origin, request.destination))
            changed[index] = random.choice([(resized, halves), (request, rerouted)])
        if (tried := flaws(changed, visits)) <= current + 10 * (1 - step / ANNEALING_STEPS) * random.expovariate(1):
            shipments, current = changed, tried
        if current == 0:
            return shipments
    return None


@dataclass(frozen=True)
class PlantedFreight:
    freight: Freight
    walks: list[Walk]
    shipments: list[Shipment]

    def cost(self) -> int:
        costs = self.freight.costs()
        return sum(costs[tail][head] for walk in self.walks for tail, head in pairwise((DEPOT, *walk, DEPOT)))

    def routes(self) -> list[list[str]]:
        events: list[list[tuple[int, str]]] = [[] for _ in self.walks]
        for number, (request, halves) in enumerate(self.shipments):
            for part, way in enumerate(halves, 1):
                sites = sites_of(way, self.walks)
                for site, (vehicle, first, last) in zip(sites[:-1], way, strict=True):
                    trip = f"[r{number},{part},s{sites[1]},s{request.destination},s{site}]"
                    events[vehicle] += [(first, f"board{trip}"), (last, f"alight{trip}")]
        # At one stop, "alight" sorts ahead of "board".
        return [[name for _, name in sorted(own)] for own in events]

    def write(self, folder: Path) -> tuple[Path, Path]:
        """Returns the data and the plan."""
        data = self.freight.write(folder)
        (folder / "planted.json").write_text(json.dumps({"routes": self.routes()}), encoding="utf-8")
        return data, folder / "planted.json"


def planted_freight(seed: int) -> PlantedFreight:
    random = Random(seed)
    while True:
        points, radii = pack_discs(random)
        candidates = tight_walks(Freight(points, []).costs(), radii)
        walks = draw_walks(random, candidates)
        if not walks or not (awkward := awkward_ends(random, walks, candidates)):
            continue
        shipments = draw_shipments(random, walks, awkward)
        requests = [request for request, _ in shipments or ()]
        if shipments and needs_split(requests) and needs_transfer(requests, candidates):
            return PlantedFreight(Freight(points, requests), walks, shipments)
