"""What a generator is given, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random

from bench.rules.plan import Plan, Routes
from bench.rules.problem import Problem, Tables

# A good plan of a problem without the rule, or None if none was found.
Solver = Callable[[Problem], Plan | None]


class PlantingError(Exception):
    """The data of a case is not what the benchmark needs."""


@dataclass(frozen=True)
class Tools:
    random: Random
    try_solve: Solver

    def solve(self, problem: Problem) -> Plan:
        if (plan := self.try_solve(problem)) is None:
            raise PlantingError("no plan was found to plant")
        return plan


@dataclass
class Scenario:
    problem: Problem
    rule_data: Tables = field(default_factory=dict)  # laid over the problem's tables
    parameters: dict[str, float] = field(default_factory=dict)
    planted: Routes = field(default_factory=dict)  # only where the rule binds
    initial: Plan | None = None


Generator = Callable[[Tools], Scenario]
