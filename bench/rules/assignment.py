"""Data for the rules on who serves what, and in which order."""

from itertools import chain

from bench.rules.plan import Plan
from bench.rules.problem import SIZE, Problem, Row, Tables, drop, fill, pickup, rides
from bench.rules.scenario import Scenario, Tools

SKILLS = ["crane", "cold", "gas", "ramp", "stairs"]
CARGO = ["food", "chemicals"]


def skills(tools: Tools) -> Scenario:
    """A vehicle has three of five skills, and half of the pickups need one or two."""
    problem, random = rides(), tools.random
    plan = tools.solve(problem)
    vehicles = {vehicle: {"skills": random.sample(SKILLS, 3)} for vehicle in problem.vehicles}
    stops = {
        stop: {"needs": random.sample(vehicles[plan.vehicle(stop)]["skills"], random.randint(1, 2))}
        for stop in map(pickup, random.sample(list(problem.requests), SIZE // 2))
    }
    return Scenario(problem, {"stops": stops, "vehicles": vehicles}, planted=plan.routes)


def loose_skills(tools: Tools) -> Scenario:
    """Each pickup needs a skill. One vehicle lacks one."""
    problem = rides()
    vehicles = {vehicle: {"skills": SKILLS} for vehicle in problem.vehicles} | {"v1": {"skills": SKILLS[1:]}}
    stops = {pickup(request): {"needs": [tools.random.choice(SKILLS)]} for request in problem.requests}
    return Scenario(problem, {"stops": stops, "vehicles": vehicles})


def priced_skills(tools: Tools) -> Scenario:
    scenario = skills(tools)
    scenario.parameters["skill_fee"] = 10  # about a request's detour, so that some mismatches are worth their fee
    return scenario


def optional_visits(tools: Tools) -> Scenario:
    """A fifth of the requests are hardly worth a detour, and another fifth are compulsory."""
    problem, random = rides(), tools.random
    order = random.sample(list(problem.requests), SIZE)
    skipped, compulsory = order[: SIZE // 5], order[-SIZE // 5 :]
    rest = problem.copy()
    for request in skipped:
        del rest.requests[request], rest.stops[pickup(request)], rest.stops[drop(request)]
    requests = {
        request: {
            "prize": random.randint(1, 4) if request in skipped else random.randint(20, 50),
            "compulsory": request in compulsory,
        }
        for request in problem.requests
    }
    return Scenario(problem, {"requests": requests}, planted=tools.solve(rest).routes)


def loose_optional_visits(tools: Tools) -> Scenario:
    problem = rides()
    requests = {request: {"prize": 200, "compulsory": tools.random.random() < 0.2} for request in problem.requests}
    return Scenario(problem, {"requests": requests})


def cargo_apart(tools: Tools) -> Scenario:
    problem = rides()
    plan = tools.solve(problem)
    carries = {vehicle: CARGO[n % 2] for n, vehicle in enumerate(plan.used())}
    marked = tools.random.sample(list(problem.requests), SIZE // 2)
    requests = {request: {"cargo": carries[plan.vehicle(pickup(request))]} for request in marked}
    return Scenario(problem, {"requests": requests}, planted=plan.routes)


def loose_cargo_apart(tools: Tools) -> Scenario:
    problem = rides()
    marked = tools.random.sample(list(problem.requests), 12)
    return Scenario(problem, {"requests": {request: {"cargo": CARGO[n < 2]} for n, request in enumerate(marked)}})


def fellow_travellers(plan: Plan, request: str) -> set[str]:
    loads = plan.aboard(plan.vehicle(pickup(request)))
    return set(chain.from_iterable(load for load in loads if request in load)) - {request}


def cargo_in_turn(tools: Tools) -> Scenario:
    problem, random = rides(), tools.random
    plan = tools.solve(problem)
    requests: dict[str, Row] = {}
    for request in random.sample(list(problem.requests), SIZE):
        cargo = random.choice(CARGO)
        if all(requests[other]["cargo"] == cargo for other in fellow_travellers(plan, request) if other in requests):
            requests[request] = {"cargo": cargo}
    return Scenario(problem, {"requests": requests}, planted=plan.routes)


def loose_cargo_in_turn(tools: Tools) -> Scenario:
    """The first third of the day is food, and the last third chemicals."""
    problem = rides()
    order = sorted(problem.requests, key=tools.solve(problem).span)
    requests = {request: {"cargo": CARGO[0]} for request in order[: SIZE // 3]}
    requests |= {request: {"cargo": CARGO[1]} for request in order[-SIZE // 3 :]}
    return Scenario(problem, {"requests": requests})


def last_in_first_out(tools: Tools) -> Scenario:
    """The hold takes as many loads as the plan allows."""
    problem = rides()
    plan = tools.solve(problem)
    hold: set[str] = set()
    for request in tools.random.sample(list(problem.requests), SIZE):
        spans = (sorted([plan.span(request), plan.span(other)]) for other in fellow_travellers(plan, request) & hold)
        if all(inner[1] < outer[1] for outer, inner in spans):
            hold.add(request)
    requests = {request: {"in_hold": request in hold} for request in problem.requests}
    return Scenario(problem, {"requests": requests}, planted=plan.routes)


def loose_last_in_first_out(_: Tools) -> Scenario:
    """Every load is in the hold, but few fit beside another."""
    problem = rides()
    for request, row in problem.requests.items():
        row["seats"] = 2 if int(request) % 10 == 0 else 4
    return Scenario(problem)


def pallets(tools: Tools, problem: Problem, places: int) -> Tables:
    loads = [(1, 0), (2, 0), (3, 0), (0, 1), (1, 1), (0, 2)]
    drawn = zip(problem.requests, tools.random.choices(loads, k=SIZE), strict=True)
    return {
        "requests": {request: {"light": light, "heavy": heavy} for request, (light, heavy) in drawn},
        "vehicles": {vehicle: {"places": places} for vehicle in problem.vehicles},
    }


def stacking(tools: Tools) -> Scenario:
    """Counted in half places, the floor is a capacity."""
    problem, places = rides(), 4
    rule_data = pallets(tools, problem, places)
    halves = problem.copy()
    fill(halves.vehicles, seats=2 * places)
    for request, row in rule_data["requests"].items():
        halves.requests[request]["seats"] = row["light"] + 2 * row["heavy"]
    fill(problem.vehicles, seats=2 * places)
    return Scenario(problem, rule_data, planted=tools.solve(halves).routes)


def loose_stacking(tools: Tools) -> Scenario:
    problem = rides()
    return Scenario(problem, pallets(tools, problem, places=10))


def neighbours_of(tools: Tools, plan: Plan, *, followers: int, firsts: int) -> dict[str, Row]:
    previous = plan.previous()
    stops: dict[str, Row] = {stop: {"after": previous[stop]} for stop in tools.random.sample(list(previous), followers)}
    return stops | {route[0]: {"first": True} for route in list(plan.used().values())[:firsts]}


def neighbours(tools: Tools) -> Scenario:
    """The forbidden predecessors are the most tempting ones: near in space and in time."""
    problem = rides()
    plan = tools.solve(problem)
    stops, previous = neighbours_of(tools, plan, followers=20, firsts=3), plan.previous()
    for stop in tools.random.sample(list(previous), 60):
        others = (other for other in problem.customers() if other not in (stop, previous[stop]))
        nearness = {o: problem.travel(o, stop) + abs(plan.times[o] - plan.times[stop]) / 5 for o in others}
        stops.setdefault(stop, {})["not_after"] = min(nearness, key=nearness.__getitem__)
    return Scenario(problem, {"stops": stops}, planted=plan.routes)


def loose_neighbours(tools: Tools) -> Scenario:
    problem = rides()
    stops = neighbours_of(tools, tools.solve(problem), followers=2, firsts=1)
    for stop in tools.random.sample(problem.customers(), 60):
        stops.setdefault(stop, {"not_after": tools.random.choice([s for s in problem.customers() if s != stop])})
    return Scenario(problem, {"stops": stops})
