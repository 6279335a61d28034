"""Seeded instances of 96 requests, each with a plan that holds."""

import math
from itertools import pairwise, permutations
from random import Random

from bench.variants.planted import Planted, Point, Tour

REQUESTS = 96


def near(random: Random, centre: Point, reach: float) -> Point:
    return round(centre[0] + random.uniform(-reach, reach), 2), round(centre[1] + random.uniform(-reach, reach), 2)


def window(random: Random, time: float, width: int) -> dict[str, float]:
    opening = max(0, math.floor(time) - random.randrange(width))
    return {"open": opening, "close": opening + width}


def break_even(planted: Planted) -> int:
    """Raises the latest fare whenever the planted plan would overdraw. Returns the capital for the time before any."""
    by_drop = {request["drop"]: request for request in planted.requests}
    legs = sorted((leg for tour in planted.tours for leg in pairwise(tour.visits)), key=lambda leg: leg[0].time)
    capital, balance = 0, 0.0
    latest = None
    for tail, head in legs:
        if tail.name in by_drop:
            latest = by_drop[tail.name]
            balance += float(latest["fare"])
        balance -= math.dist(tail.point, head.point)
        shortfall = max(0, math.ceil(-balance))
        balance += shortfall
        if latest is None:
            capital += shortfall
        else:
            latest["fare"] = float(latest["fare"]) + shortfall
    return capital


def finance(seed: int) -> tuple[Planted, int]:
    """Shaped like the thesis's F4a: nine vehicles, no service times, rides of at most 100, a window at one end.

    The planted vehicles set out one after the other and carry one passenger at a time. The capital, which is
    returned too, lasts only until the first fare.
    """
    random = Random(seed)
    planted = Planted()
    depot = (0.0, 0.0)
    planted.add_stop("depot", depot)
    tours = [planted.add_vehicle("depot", depot, 30 * (i + 1), seats=6, max_shift=480) for i in range(9)]
    for request in range(REQUESTS):
        tour = tours[request % len(tours)]
        ends = {f"p{request}": near(random, tour.visits[-1].point, 3), f"d{request}": near(random, depot, 10)}
        timed = random.choice(list(ends))
        for name, point in ends.items():
            time = tour.visit(name, point)
            planted.add_stop(name, point, **(window(random, time, 30) if name == timed else {}))
        fare = round(math.dist(*ends.values()))
        pickup, drop = ends
        planted.requests.append({"id": request, "pickup": pickup, "drop": drop, "max_ride": 100, "fare": fare})
    planted.drive_home()
    return planted, break_even(planted)


def plant_wave(planted: Planted, random: Random, hub: str, centre: Point, tours: list[Tour], start: float) -> None:
    """One passenger from each town to each other. The towns' vehicles meet at the hub and swap them."""
    trips = dict(enumerate(permutations(tours, 2), len(planted.requests)))
    left = {}
    for request, (first, _) in trips.items():
        point = near(random, first.visits[0].point, 2)
        time = first.visit(f"board[{request},p{request},{hub}]", point, 1, start)
        planted.add_stop(f"p{request}", point, service=1, **window(random, time, 20))
        left[request] = first.free
    for request, (first, _) in trips.items():
        first.visit(f"alight[{request},p{request},{hub}]", centre, 1)
    all_in = max(tour.free for tour in tours)
    for request, (_, second) in trips.items():
        second.visit(f"board[{request},{hub},d{request}]", centre, 1, all_in)
    for request, (_, second) in trips.items():
        point = near(random, second.visits[0].point, 2)
        ride = second.visit(f"alight[{request},{hub},d{request}]", point, 1) - left[request]
        planted.add_stop(f"d{request}", point, service=1)
        limit = math.ceil(ride) + 10
        planted.requests.append({"id": request, "pickup": f"p{request}", "drop": f"d{request}", "max_ride": limit})


def transfers(seed: int) -> Planted:
    """Two hubs, each amid four towns, and four waves of passengers.

    The planted plan uses one vehicle a town. With two more, each passenger can also be driven alone.
    """
    random = Random(seed)
    planted = Planted()
    for hub, centre in {"west": (-40.0, 0.0), "east": (40.0, 0.0)}.items():
        planted.hubs.append({"id": hub, "x": centre[0], "y": centre[1], "service": 1, "close": 1440, "hub": True})
        tours = []
        for town, (dx, dy) in enumerate(((20, 0), (0, 20), (-20, 0), (0, -20))):
            depot, point = f"{hub}{town}", near(random, (centre[0] + dx, centre[1] + dy), 3)
            planted.add_stop(depot, point)
            fleet = [planted.add_vehicle(depot, point, 0, seats=6) for _ in range(3)]
            tours.append(fleet[0])
        for wave in range(4):
            plant_wave(planted, random, hub, centre, tours, 30 + 150 * wave)
    planted.drive_home()
    return planted
