"""Verifies a schedule against the statement of its problem."""

from graphlib import CycleError, TopologicalSorter

from bench.cases import PlanError, require
from bench.projects.project import Account, Project

# By resource, sender and receiver.
Flows = list[list[list[int]]]


def check_resources(project: Project, starts: list[int], ends: list[int]) -> None:
    for time in set(starts):
        running = [i for i, start in enumerate(starts) if start <= time < ends[i]]
        for k, capacity in enumerate(project.capacities):
            require(sum(project.demands[i][k] for i in running) <= capacity, f"resource {k} is overdrawn at {time}")


def check_account(account: Account, starts: list[int], ends: list[int]) -> None:
    for time in set(starts):
        earned = sum(gain for i, gain in enumerate(account.gains) if ends[i] + account.delays[i] <= time)
        spent = sum(cost for i, cost in enumerate(account.costs) if starts[i] <= time)
        require(account.capital + earned >= spent, f"the account is overdrawn at {time}")


def active_arcs(project: Project, flows: Flows) -> set[tuple[int, int]]:
    """Also checks that each activity sends what it receives, and that no arcs form a cycle."""
    nodes = range(len(project.durations))
    source, sink = nodes[0], nodes[-1]
    arcs = {*project.precedences, *((source, i) for i in nodes[1:]), *((i, sink) for i in nodes[:-1])}
    require(len(flows) == len(project.capacities), "each resource needs its flows")
    for k, flow in enumerate(flows):
        require(
            all(isinstance(units, int) and units >= 0 for row in flow for units in row),
            "a flow is not an integer from 0",
        )
        for i in nodes:
            demand = project.capacities[k] if i in (source, sink) else project.demands[i][k]
            require(sum(flow[i]) == (0 if i == sink else demand), f"{i} sends a wrong amount of resource {k}")
            received = sum(row[i] for row in flow)
            require(received == (0 if i == source else demand), f"{i} receives a wrong amount of resource {k}")
        arcs |= {(i, j) for i in nodes for j in nodes if flow[i][j]}
    try:
        TopologicalSorter({j: [i for i in nodes if (i, j) in arcs] for j in nodes}).prepare()
    except CycleError as cycle:
        raise PlanError(f"the active arcs have the cycle {cycle.args[1]}") from cycle
    return arcs


def makespan(project: Project, starts: list[int], flows: Flows | None = None) -> int:
    """Raises PlanError unless the schedule holds."""
    require(len(starts) == len(project.durations), "each activity needs a start")
    require(all(isinstance(start, int) and start >= 0 for start in starts), "a start is not an integer from 0")
    ends = [start + duration for start, duration in zip(starts, project.durations, strict=True)]
    for i, j in project.precedences:
        require(ends[i] <= starts[j], f"{j} starts before {i} ends")
    for i, j, lag in project.start_lags:
        require(starts[i] + lag <= starts[j], f"the lag from {i} to {j} is broken")
    check_resources(project, starts, ends)
    if project.account:
        check_account(project.account, starts, ends)
    if project.travel:
        for i, j in active_arcs(project, flows or []) - {(0, len(starts) - 1)}:
            require(ends[i] + project.travel[i][j] <= starts[j], f"there is no time to go from {i} to {j}")
    if project.start_lags or project.travel:
        require(starts[0] == 0, "the first activity does not start at 0")
        return starts[-1]
    return max(ends)
