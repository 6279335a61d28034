"""Turns a rule's generator into a case on disk, and has `seqcp check` confirm that the rule binds."""

import json
import shlex
import subprocess
import threading
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from random import Random

from bench.cases import Case, write
from bench.rules.catalogue import Rule
from bench.rules.plan import Plan, Routes
from bench.rules.problem import Problem, tables_json
from bench.rules.scenario import Generator, PlantingError, Scenario, Tools
from bench.runner import ONE_THREAD, checked_objective, digest

# The timed runs use other seeds, so that they cannot just repeat the search that made the planted plan.
PLANTED_SEED = 1001
UNAWARE_SEED = 1002
# Where a rule is a cost, the plan that ignores it must cost this much more than the planted one.
CLEARLY_DEARER = 1.05
TIMEOUT_SECONDS = 600


def key(*parts: object) -> str:
    return digest(repr(parts).encode())


def model_text(model: str) -> str:
    return Path(model).read_text(encoding="utf-8") if Path(model).is_file() else model


def initial_json(plan: Plan) -> str:
    variables = {"route": list(plan.routes.values()), "time": list(plan.times.values())}
    ids = {"stops": list(plan.times), "vehicles": list(plan.routes)}
    return json.dumps({"format": 1, "variables": variables, "ids": ids})


class Planter:
    """Keeps its plans whichever build made them, so that all builds are measured on the same cases."""

    def __init__(self, binary: Path, folder: Path, moves: int) -> None:
        self.binary = binary
        self.folder = folder
        self.moves = moves
        self.locks: defaultdict[Path, threading.Lock] = defaultdict(threading.Lock)

    def call(self, *arguments: object) -> "subprocess.CompletedProcess[str]":
        words = [str(word) for word in (self.binary, *arguments)]
        try:
            process = subprocess.run(words, capture_output=True, text=True, timeout=TIMEOUT_SECONDS, check=False)
        except subprocess.TimeoutExpired as timeout:
            raise PlantingError(str(timeout)) from timeout
        if process.returncode not in (0, 1):
            raise PlantingError(f"seqcp {shlex.join(words[1:])} exited with {process.returncode}\n{process.stderr}")
        return process

    def solve(self, problem: Problem, seed: int = PLANTED_SEED) -> Plan | None:
        data = tables_json(problem.tables)
        folder = self.folder / "plans" / key(model_text(problem.model), data, seed, self.moves)
        output = folder / "plan.json"
        with self.locks[folder]:
            if not output.is_file():
                limits = (f"--seed={seed}", f"--moves={self.moves}", ONE_THREAD)
                self.call("solve", problem.model, write(folder / "data.json", data), *limits, f"--output={output}")
        result = json.loads(output.read_text(encoding="utf-8"))
        if result["objective"] is None:
            return None
        variables, ids = result["variables"], result["ids"]
        times = zip(ids["stops"], variables["time"], strict=True)
        routes = dict(zip(ids["vehicles"], variables["route"], strict=True))
        return Plan(routes, {stop: time for stop, time in times if time is not None})

    def generate(self, rule: Rule, generator: Generator, kind: str) -> tuple[Scenario, Case]:
        scenario = generator(Tools(Random(rule.name), self.solve))
        folder = self.folder / kind / rule.name
        data = [write(folder / "base.json", tables_json(scenario.problem.tables))]
        if scenario.rule_data:
            data.append(write(folder / "rule.json", tables_json(scenario.rule_data)))
        flags = [f"--param={name}={value}" for name, value in scenario.parameters.items()]
        if scenario.initial:
            flags.append(f"--initial={write(folder / 'initial.json', initial_json(scenario.initial))}")
        return scenario, Case(rule.name, rule.model, tuple(data), flags=tuple(flags))

    def cost(self, case: Case, routes: Routes, name: str) -> tuple[float | None, str]:
        """The routes' cost at their best times, or None if they break a rule; and the command that says so."""
        plan = write(case.data[0].with_name(name), json.dumps({"routes": list(routes.values())}))
        process = self.call("check", case.model, *case.data, *case.flags, f"--plan={plan}")
        return checked_objective(process) if process.returncode == 0 else None, shlex.join(["seqcp", *process.args[1:]])

    def binding(self, rule: Rule) -> Case:
        """The case, with the cost of the planted plan as its reference."""
        scenario, case = self.generate(rule, rule.binding, "binding")
        planted, command = self.cost(case, scenario.planted, "planted.json")
        if planted is None:
            raise PlantingError(f"the planted plan does not hold: {command}")
        if (unaware_plan := self.solve(scenario.problem, UNAWARE_SEED)) is None:
            raise PlantingError("no plan was found without the rule")
        unaware, command = self.cost(case, unaware_plan.routes, "without.json")
        if unaware is not None and unaware < CLEARLY_DEARER * planted:
            raise PlantingError(f"the plan without the rule holds, at {unaware} against {planted}: {command}")
        return replace(case, reference=planted)

    def loose(self, rule: Rule) -> Case:
        """The case, beside the same data without the rule. Rules on the same data share that run."""
        scenario, case = self.generate(rule, rule.loose, "loose")
        plain = Case(f"without-{key(scenario.problem.tables)}", scenario.problem.model, case.data[:1])
        return replace(case, beside=(plain,))
