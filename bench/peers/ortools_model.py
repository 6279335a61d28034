"""OR-Tools' routing library with guided local search. Transits are matrices, so the search never calls Python."""

import time
from typing import Any

from ortools.constraint_solver import pywrapcp, routing_enums_pb2  # type: ignore[import-not-found]

from bench.peers.problem import Problem, Routes, with_narrow_windows
from bench.peers.worker import Answer

# The price of dropping a stop, as a multiple of the longest leg. It is more than that of a vehicle.
LEGS_FOR_A_DROP = 100


def add_times(problem: Problem, manager: Any, routing: Any) -> Any:
    rows = zip(problem.stops, problem.durations(), strict=True)
    transits = routing.RegisterTransitMatrix([[stop.service + leg for leg in row] for stop, row in rows])
    routing.AddDimension(transits, problem.horizon, problem.horizon, False, "time")
    times = routing.GetDimensionOrDie("time")
    for node, stop in enumerate(problem.stops[1:], 1):
        times.CumulVar(manager.NodeToIndex(node)).SetRange(stop.open, stop.close)
    for vehicle in range(problem.vehicles):
        times.CumulVar(routing.Start(vehicle)).SetMin(problem.stops[0].open)
        if problem.max_shift is not None:
            times.SetSpanUpperBoundForVehicle(problem.max_shift, vehicle)
    return times


def add_pairs(problem: Problem, manager: Any, routing: Any, times: Any, penalty: int) -> None:
    """Stops may be dropped at a price, as in OR-Tools' own example, so that the search always has a start."""
    solver = routing.solver()
    for i, j in problem.pairs:
        pickup, drop = manager.NodeToIndex(i), manager.NodeToIndex(j)
        routing.AddPickupAndDelivery(pickup, drop)
        solver.Add(routing.VehicleVar(pickup) == routing.VehicleVar(drop))
        solver.Add(times.CumulVar(pickup) <= times.CumulVar(drop))
        if problem.max_ride is not None:
            solver.Add(times.CumulVar(drop) <= times.CumulVar(pickup) + problem.stops[i].service + problem.max_ride)
        routing.AddDisjunction([pickup], penalty)
        routing.AddDisjunction([drop], penalty)


def first_strategy(problem: Problem) -> Any:
    strategies = routing_enums_pb2.FirstSolutionStrategy
    if problem.pairs or any(stop.close < problem.horizon for stop in problem.stops):
        return strategies.PARALLEL_CHEAPEST_INSERTION
    return strategies.PATH_CHEAPEST_ARC if problem.capacity is None else strategies.SAVINGS


def routes_of(problem: Problem, manager: Any, routing: Any, solution: Any) -> Routes | None:
    routes: Routes = [[] for _ in range(problem.vehicles)]
    for vehicle, route in enumerate(routes):
        index = routing.Start(vehicle)
        while not routing.IsEnd(index := solution.Value(routing.NextVar(index))):
            route.append(manager.IndexToNode(index))
    return [route for route in routes if route] if sum(map(len, routes)) == len(problem.stops) - 1 else None


def solve(problem: Problem, limits: list[float], _seed: int) -> list[Answer]:
    (limit,) = limits
    problem = with_narrow_windows(problem)
    costs = problem.costs()
    manager = pywrapcp.RoutingIndexManager(len(problem.stops), problem.vehicles, 0)
    routing = pywrapcp.RoutingModel(manager)
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(costs))
    routing.SetFixedCostOfAllVehicles(problem.vehicle_cost(costs))
    if problem.capacity is not None:
        demands = routing.RegisterUnaryTransitVector([stop.demand for stop in problem.stops])
        routing.AddDimension(demands, 0, problem.capacity, True, "load")
    if problem.horizon:
        times = add_times(problem, manager, routing)
        add_pairs(problem, manager, routing, times, LEGS_FOR_A_DROP * max(map(max, costs)))

    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = first_strategy(problem)
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * limit))
    start = time.perf_counter()
    solution = routing.SolveWithParameters(parameters)
    seconds = time.perf_counter() - start
    return [Answer(None if solution is None else routes_of(problem, manager, routing, solution), seconds)]
