"""Data for the rules on times."""

import math
from itertools import pairwise, permutations

from bench.rules.plan import Plan, stretch_to_fit
from bench.rules.problem import DEPOT, SIZE, Problem, Row, deliveries, drop, pickup, request_of, rides
from bench.rules.scenario import Scenario, Tools


def numbered(rows: list[Row]) -> dict[str, Row]:
    return {str(number): row for number, row in enumerate(rows, 1)}


def soft_windows(tools: Tools) -> Scenario:
    """Half of the stops prefer a window of about ten minutes around their planted time."""
    problem, random = rides(), tools.random
    plan = tools.solve(problem)
    stops = {
        stop: {
            "wish_from": math.floor(plan.times[stop]) - random.randint(0, 10),
            "wish_until": math.ceil(plan.times[stop]) + random.randint(0, 10),
        }
        for stop in random.sample(problem.customers(), SIZE)
    }
    return Scenario(problem, {"stops": stops}, planted=plan.routes)


def loose_soft_windows(_: Tools) -> Scenario:
    """Only the first and the last minute of each window have a price."""
    problem = rides()
    rows = {stop: problem.stops[stop] for stop in problem.customers()}
    stops = {stop: {"wish_from": row["open"] + 1, "wish_until": row["close"] - 1} for stop, row in rows.items()}
    return Scenario(problem, {"stops": stops})


def open_all_day(problem: Problem) -> list[str]:
    return [stop for stop in problem.customers() if problem.stops[stop]["close"] == problem.stops[DEPOT]["close"]]


def several_windows(tools: Tools) -> Scenario:
    """The stops that were open all day get one to three windows of 20 minutes, 45 minutes apart."""
    problem, random = rides(), tools.random
    plan = tools.solve(problem)
    hours = []
    for stop in open_all_day(problem):
        count = random.randint(1, 3)
        first = math.floor(plan.times[stop]) - random.randint(0, 19) - 45 * random.randrange(count)
        hours += [{"stop": stop, "open": first + 45 * n, "close": first + 45 * n + 20} for n in range(count)]
    return Scenario(problem, {"hours": numbered(hours)}, planted=plan.routes)


def loose_several_windows(tools: Tools) -> Scenario:
    """The stops that were open all day close once or twice, for two minutes."""
    problem, random = rides(), tools.random
    hours = []
    for stop in open_all_day(problem):
        closings = sorted(random.sample(range(8 * 60, 15 * 60, 10), random.randint(1, 2)))
        hours += [{"stop": stop, "open": a + 2, "close": b} for a, b in pairwise([0, *closings, 24 * 60])]
    return Scenario(problem, {"hours": numbered(hours)})


def time_aboard(tools: Tools) -> Scenario:
    problem = rides()
    capped = problem.copy()
    for request, row in capped.requests.items():
        row["max_ride"] = min(row["max_ride"], 1.5 * problem.travel(pickup(request), drop(request)) + 10)
    return Scenario(problem, planted=tools.solve(capped).routes)


def loose_time_aboard(_: Tools) -> Scenario:
    return Scenario(rides(), parameters={"grace": 70})


def meetings(tools: Tools, count: int) -> Scenario:
    """Pairs stops that two vehicles serve at nearly the same time, and has the earlier vehicle wait."""
    problem = rides()
    plan = tools.solve(problem)
    lifts, settled = [], 0.0
    for n in range(count):
        # In the order of the day, so that a wait never moves an earlier pair.
        not_before = max(settled, 7 * 60 + 8 * 60 * n / count)
        coming = sorted((stop for stop in plan.times if plan.times[stop] > not_before), key=plan.times.__getitem__)
        lead, helper = next((a, b) for a, b in pairwise(coming) if plan.vehicle(a) != plan.vehicle(b))
        settled = plan.times[lead] = plan.times[helper]
        stretch_to_fit(problem, plan, lambda _vehicle, a, b, _departure: problem.travel(a, b))
        lifts.append({"lead": lead, "helper": helper})
    return Scenario(problem, {"lifts": numbered(lifts)}, planted=plan.routes)


def two_crews(tools: Tools) -> Scenario:
    return meetings(tools, 15)


def loose_two_crews(tools: Tools) -> Scenario:
    return meetings(tools, 2)


def fittings(tools: Tools, pairs: list[tuple[str, str]], count: int) -> dict[str, Row]:
    """Some of the pairs, no two of which share a request."""
    rows: list[Row] = []
    taken: set[str] = set()
    for a, b in tools.random.sample(pairs, len(pairs)):
        requests = {request_of(a), request_of(b)}
        if len(rows) < count and len(requests - taken) == 2:
            taken |= requests
            rows.append({"delivery": a, "fitter": b})
    return numbered(rows)


def linked_starts(tools: Tools) -> Scenario:
    """The planted lags are within 15 minutes of a limit."""
    problem = rides()
    plan = tools.solve(problem)
    lags = {(a, b): plan.times[b] - plan.times[a] for a, b in permutations(problem.customers(), 2)}
    pairs = [pair for pair, lag in lags.items() if 30 <= lag <= 45 or 105 <= lag <= 120]
    return Scenario(problem, {"fittings": fittings(tools, pairs, 30)}, planted=plan.routes)


def loose_linked_starts(tools: Tools) -> Scenario:
    """The windows alone keep each lag within five minutes of its limits."""
    problem = rides()
    stops = problem.stops
    pairs = [
        (a, b)
        for a, b in permutations(problem.customers(), 2)
        if stops[b]["open"] - stops[a]["close"] >= 25 and stops[b]["close"] - stops[a]["open"] <= 125
    ]
    return Scenario(problem, {"fittings": fittings(tools, pairs, 30)})


def drivers_break(tools: Tools) -> Scenario:
    """Each break is put off for as long as the rule allows."""
    problem = deliveries()
    plan = tools.solve(problem)
    rests = set()
    for route in plan.used().values():
        driven = 0.0
        for a, b in pairwise([DEPOT, *route, DEPOT]):
            if driven + problem.travel(a, b) > 270:
                rests.add(a)
                driven = 0
            driven += problem.travel(a, b)
    stretch_to_fit(problem, plan, lambda _vehicle, a, b, _departure: problem.travel(a, b) + 45 * (b in rests))
    return Scenario(problem, planted=plan.routes)


def loose_drivers_break(_: Tools) -> Scenario:
    return Scenario(deliveries(), parameters={"max_driving": 480})


def rush_hour(tools: Tools) -> Scenario:
    problem = rides()
    plan = tools.solve(problem)
    peak, jam = 9 * 60, 0.8

    def in_traffic(_vehicle: str, a: str, b: str, departure: float) -> float:
        return problem.travel(a, b) * (1 + jam * max(0, 1 - abs(departure - peak) / 90))

    stretch_to_fit(problem, plan, in_traffic)
    return Scenario(problem, parameters={"peak": peak, "jam": jam}, planted=plan.routes)


def loose_rush_hour(_: Tools) -> Scenario:
    return Scenario(rides(), parameters={"jam": 0.02})


def replanned(tools: Tools, now: float, move_fee: float) -> Scenario:
    """Half of the requests that have not begun were promised, and the others are new."""
    problem = rides()
    plan = tools.solve(problem)
    ahead = [request for request in problem.requests if plan.times[pickup(request)] > now]
    promised = tools.random.sample(ahead, len(ahead) // 2)
    times = {
        stop: time for stop, time in plan.times.items() if request_of(stop) in promised or request_of(stop) not in ahead
    }
    initial = Plan({vehicle: [s for s in route if s in times] for vehicle, route in plan.routes.items()}, times)
    requests = {request: {"promised": True} for request in promised}
    return Scenario(problem, {"requests": requests}, {"now": now, "move_fee": move_fee}, plan.routes, initial)


def replanning(tools: Tools) -> Scenario:
    return replanned(tools, now=10 * 60 + 30, move_fee=10)


def loose_replanning(tools: Tools) -> Scenario:
    return replanned(tools, now=7 * 60, move_fee=0.01)
