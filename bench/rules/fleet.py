"""Data for the rules on whole routes and vehicles."""

import math
from itertools import pairwise

from bench.rules.plan import stretch_to_fit
from bench.rules.problem import DAWN, DEPOT, Problem, Row, Tables, deliveries, fill, place, rides
from bench.rules.scenario import Scenario, Tools


def duration(problem: Problem, route: list[str]) -> float:
    """Of a trip from the depot that never waits."""
    return sum(problem.travel(a, b) + problem.stops[b]["service"] for a, b in pairwise([DEPOT, *route, DEPOT]))


def reloads(tools: Tools) -> Scenario:
    """Three vehicles share the trips of a plan without reloads, in a day that is only just long enough."""
    problem = deliveries(windows=False)
    trips = sorted(tools.solve(problem).used().values(), key=lambda trip: -duration(problem, trip))
    shares: dict[str, list[list[str]]] = {vehicle: [] for vehicle in list(problem.vehicles)[:3]}

    def work(share: list[list[str]]) -> float:
        return sum(duration(problem, trip) for trip in share)

    for trip in trips:
        min((share for share in shares.values() if len(share) < 4), key=work).append(trip)
    planted: dict[str, list[str]] = {vehicle: [] for vehicle in problem.vehicles}
    for vehicle, (first, *later) in shares.items():
        planted[vehicle] = first + [s for n, trip in enumerate(later, 1) for s in (f"refill[{vehicle},{n}]", *trip)]
    fill(problem.stops, close=DAWN + math.ceil(max(map(work, shares.values()))))
    fill(problem.vehicles, fee=150)
    return Scenario(problem, planted=planted)


def loose_reloads(_: Tools) -> Scenario:
    """Vehicles are free and plenty, so a reload gains nothing."""
    return Scenario(deliveries())


def charging_data(problem: Problem, places: dict[str, Row], battery: float) -> Tables:
    return {
        "stops": {charger: {**where, "service": 30} for charger, where in places.items()},
        "chargers": {charger: {"stop": charger} for charger in places},
        "vehicles": {vehicle: {"battery": battery} for vehicle in problem.vehicles},
    }


def battery(tools: Tools) -> Scenario:
    """A charger stands a few minutes from each stop after which the plan would run low."""
    problem, random = deliveries(), tools.random
    plan = tools.solve(problem)
    full, reserve = 220, 15
    places: dict[str, Row] = {}
    for vehicle, route in plan.used().items():
        charge, charged_route = full - problem.travel(DEPOT, route[0]), []
        for a, b in pairwise([*route, DEPOT]):
            charged_route.append(a)
            if charge - problem.travel(a, b) < reserve:
                charger = f"c{len(places) + 1}"
                places[charger] = {axis: round(problem.stops[a][axis] + random.uniform(-4, 4), 2) for axis in "xy"}
                charged_route.append(charger)
                charge = full
            charge -= problem.travel(a, b)
        plan.routes[vehicle] = charged_route

    rule_data = charging_data(problem, places, full)
    # The rows are shared with the problem, so easing a window here eases it there.
    with_chargers = Problem(problem.model, problem.tables | {"stops": problem.stops | rule_data["stops"]})
    plan.times |= dict.fromkeys(places, 0)
    stretch_to_fit(with_chargers, plan, lambda _vehicle, a, b, _departure: with_chargers.travel(a, b))
    planted = {v: [f"plug[{s},1]" if s in places else s for s in route] for v, route in plan.routes.items()}
    return Scenario(problem, rule_data, planted=planted)


def loose_battery(tools: Tools) -> Scenario:
    problem = deliveries()
    return Scenario(problem, charging_data(problem, {f"c{n}": place(tools.random, 100) for n in range(1, 11)}, 500))


def latest_return(tools: Tools) -> Scenario:
    """Closes the depot earlier and earlier, for as long as a plan is found."""
    problem = deliveries(windows=False)
    plan = tools.solve(problem)
    hurried = problem.copy()
    while True:
        longest = max(duration(problem, route) for route in plan.used().values())
        hurried.stops[DEPOT]["close"] = DAWN + math.floor(0.96 * longest)
        if (earlier := tools.try_solve(hurried)) is None:
            return Scenario(problem, planted=plan.routes)
        plan = earlier


def loose_latest_return(_: Tools) -> Scenario:
    return Scenario(deliveries(), parameters={"minute_fee": 0.01})


def even_routes(tools: Tools) -> Scenario:
    """Six vehicles that take 17 stops each have only two places to spare."""
    problem = deliveries(windows=False, fleet=6)
    for stop in problem.customers():
        problem.stops[stop]["demand"] = 1
    smaller = problem.copy()
    fill(smaller.vehicles, capacity=17)
    fill(problem.vehicles, capacity=19)
    plan = tools.solve(smaller)
    return Scenario(problem, planted=plan.routes)


def loose_even_routes(_: Tools) -> Scenario:
    return Scenario(deliveries(), parameters={"spread": 14})


def three_depots(tools: Tools) -> tuple[Problem, dict[str, Row]]:
    """Every other route is open. Also gives each request's weight and volume."""
    problem, random = rides(), tools.random
    depots = [DEPOT, f"{DEPOT}-east", f"{DEPOT}-west"]
    problem.stops[depots[1]] = problem.stops[DEPOT] | {"x": 10, "y": 8}
    problem.stops[depots[2]] = problem.stops[DEPOT] | {"x": -10, "y": -8}
    for n, row in enumerate(problem.vehicles.values()):
        row.update(start=depots[n % 3], end="none" if n % 2 else depots[n % 3])
    return problem, {r: {"weight": random.randint(50, 400), "volume": random.randint(1, 6)} for r in problem.requests}


def mixed_fleet(tools: Tools) -> Scenario:
    """Each vehicle of the plan is just large enough. The spare ones are small and dear."""
    (problem, requests), random = three_depots(tools), tools.random
    plan = tools.solve(problem)
    vehicles: dict[str, Row] = {}
    for vehicle, route in plan.routes.items():
        row = vehicles[vehicle] = {"speed": random.choice([0.9, 1, 1.1]), "fee": random.randint(10, 30)}
        row["fee"] += 0 if route else 40
        for size, least in (("weight", 400), ("volume", 6)):
            row[f"max_{size}"] = max([least, *(sum(requests[r][size] for r in load) for load in plan.aboard(vehicle))])
    stretch_to_fit(problem, plan, lambda vehicle, a, b, _departure: problem.travel(a, b) / vehicles[vehicle]["speed"])
    return Scenario(problem, {"requests": requests, "vehicles": vehicles}, planted=plan.routes)


def loose_mixed_fleet(tools: Tools) -> Scenario:
    problem, requests = three_depots(tools)
    vehicles = {
        vehicle: {"speed": 1 + n / 500, "fee": 0.1, "max_weight": 2000 + 10 * n, "max_volume": 30 + n}
        for n, vehicle in enumerate(problem.vehicles)
    }
    return Scenario(problem, {"requests": requests, "vehicles": vehicles})
