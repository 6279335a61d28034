"""Runs seqcp or a peer on a case, keeps what it found, and has `seqcp check` price a peer's plans."""

import json
import os
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from bench.cases import ROOT, Case
from bench.environment import install, pinned_version
from bench.peers.worker import Answer
from bench.runner import Job, Outcome, Runner, checked_objective, failed, write_record

SEED = 1
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
ROUTING_MODELS = ("tsp", "cvrp", "vrptw", "pdptw")


@dataclass(frozen=True)
class Solver:
    title: str
    package: str | None  # none for seqcp
    models: tuple[str, ...]


SOLVERS = {
    "seqcp": Solver("seqcp", None, (*ROUTING_MODELS, "darp")),
    "pyvrp": Solver("PyVRP", "pyvrp", ROUTING_MODELS),
    "ortools": Solver("OR-Tools", "ortools", (*ROUTING_MODELS, "darp")),
    "vroom": Solver("VROOM", "pyvroom", ROUTING_MODELS),
}


def most_seconds(limit: float) -> float:
    """A peer that takes longer is killed, and has no plan."""
    return 2 * limit + 10


class Seqcp:
    """Shares its stored results with the other suites."""

    def __init__(self, runner: Runner) -> None:
        self.runner = runner

    def run(self, case: Case, limits: tuple[float, ...]) -> list[Outcome]:
        return [self.runner.run(Job(case, SEED, limit)) for limit in limits]

    def stored(self, case: Case, limits: tuple[float, ...]) -> list[Outcome | None]:
        return [self.runner.stored(Job(case, SEED, limit)) for limit in limits]


class Peer:
    """Stores plans, not costs, so that they serve any build of seqcp. That build checks them each time."""

    def __init__(self, name: str, package: str, runner: Runner, results: Path) -> None:
        self.name = name
        self.runner = runner
        self.results = results / f"{name}-{pinned_version(package)}"
        self.results.mkdir(parents=True, exist_ok=True)

    def record_of(self, case: Case, limit: float) -> Path:
        return self.results / f"{case.name}-{limit:g}s-{Runner.key_of(Job(case, SEED, limit))}.json"

    def run(self, case: Case, limits: tuple[float, ...]) -> list[Outcome]:
        """One run for all the limits, so only PyVRP may have several."""
        records = [self.record_of(case, limit) for limit in limits]
        if not (self.runner.resume and all(record.is_file() for record in records)):
            try:
                answers = self.solve(case, limits)
            except subprocess.CalledProcessError as error:
                process = subprocess.CompletedProcess(error.cmd, error.returncode, error.stdout, error.stderr)
                return [failed(self.name, process) for _ in limits]
            for record, answer in zip(records, answers, strict=True):
                write_record(record, vars(answer))
        return [self.check(case, limit) for limit in limits]

    def stored(self, case: Case, limits: tuple[float, ...]) -> list[Outcome | None]:
        return [self.check(case, limit) if self.record_of(case, limit).is_file() else None for limit in limits]

    def solve(self, case: Case, limits: tuple[float, ...]) -> list[Answer]:
        timeout = most_seconds(max(limits))
        with tempfile.TemporaryDirectory() as scratch:
            output = Path(scratch) / "answers.json"
            request = (self.name, case.model, *case.data, output, SEED, *limits, *case.flags)
            words = [str(install()), "-Bm", "bench.peers.worker", *map(str, request)]
            try:
                subprocess.run(
                    words,
                    cwd=ROOT,
                    env=os.environ | ONE_THREAD,
                    capture_output=True,
                    text=True,
                    timeout=timeout,
                    check=True,
                )
            except subprocess.TimeoutExpired:
                return [Answer(None, timeout) for _ in limits]
            return [Answer(**answer) for answer in json.loads(output.read_text(encoding="utf-8"))]

    def check(self, case: Case, limit: float) -> Outcome:
        record = self.record_of(case, limit)
        answer = Answer(**json.loads(record.read_text(encoding="utf-8")))
        if answer.routes is None:
            return Outcome("killed" if answer.seconds >= most_seconds(limit) else "unknown", seconds=answer.seconds)
        plan = record.with_suffix(".sol")
        lines = [f"Route #{number}: {' '.join(map(str, route))}\n" for number, route in enumerate(answer.routes, 1)]
        plan.write_text("".join(lines), encoding="utf-8")
        checking = self.runner.call("check", Job(case, SEED, limit), f"--plan={plan}", *case.flags)
        if checking.returncode != 0:
            return replace(failed("check", checking), seconds=answer.seconds)
        return Outcome("feasible", checked_objective(checking), vehicles=len(answer.routes), seconds=answer.seconds)


def solver_named(name: str, runner: Runner, results: Path) -> Seqcp | Peer:
    package = SOLVERS[name].package
    return Peer(name, package, runner, results) if package else Seqcp(runner)
