"""VROOM at its highest exploration level. It may finish early, or overrun while it builds its first plans."""

import time
from datetime import timedelta
from typing import Any

import vroom  # type: ignore[import-not-found]

from bench.peers.problem import Problem
from bench.peers.worker import Answer

EXPLORATION_LEVEL = 5


def input_of(problem: Problem) -> Any:
    def amount(load: int | None) -> Any:
        return vroom.Amount([] if problem.capacity is None else [load])

    def window(index: int) -> Any:
        stop = problem.stops[index]
        return vroom.TimeWindow(stop.open, stop.close) if problem.horizon else vroom.TimeWindow()

    def visit(index: int) -> dict[str, Any]:
        service = problem.stops[index].service
        return {"id": index, "location": index, "default_service": service, "time_windows": [window(index)]}

    costs = problem.costs()
    data = vroom.Input()
    data.set_durations_matrix("car", problem.durations())
    data.set_distances_matrix("car", costs)
    data.set_costs_matrix("car", costs)
    price = vroom.VehicleCosts(fixed=problem.vehicle_cost(costs))
    for number in range(problem.vehicles):
        data.add_vehicle(
            vroom.Vehicle(number, 0, 0, capacity=amount(problem.capacity), time_window=window(0), costs=price)
        )
    for i, j in problem.pairs:
        pickup, drop = vroom.ShipmentStep(**visit(i)), vroom.ShipmentStep(**visit(j))
        data.add_shipment(pickup, drop, amount(problem.stops[i].demand))
    for i in [] if problem.pairs else range(1, len(problem.stops)):
        data.add_job(vroom.Job(**visit(i), delivery=amount(problem.stops[i].demand), pickup=amount(0)))
    return data


def solve(problem: Problem, limits: list[float], _seed: int) -> list[Answer]:
    (limit,) = limits
    data = input_of(problem)
    start = time.perf_counter()
    solution = data.solve(EXPLORATION_LEVEL, nb_threads=1, timeout=timedelta(seconds=limit))
    seconds = time.perf_counter() - start
    result = solution.to_dict()
    routes = [[step["id"] for step in route["steps"][1:-1]] for route in result["routes"]]
    return [Answer(None if result["unassigned"] else routes, seconds)]
