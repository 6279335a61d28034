"""Solves one case, has `seqcp check` verify the plan, and keeps the outcome so that a benchmark can resume."""

import argparse
import hashlib
import json
import math
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from bench.cases import BenchError, Case, PlanError

# `check` prints two decimals.
OBJECTIVE_TOLERANCE = 0.011
# A run is stopped this long after its time limit.
GRACE_SECONDS = 60
# seqcp would take every core, and figures would then depend on the machine and on --jobs.
ONE_THREAD = "--threads=1"


@dataclass(frozen=True)
class Job:
    case: Case
    seed: int
    time_limit: float


@dataclass(frozen=True)
class Outcome:
    status: str  # seqcp's own, or "failed"
    objective: float | None = None  # only of a plan that `check` accepts
    maximize: bool = False
    vehicles: int = 0  # those that the plan uses
    seconds: float = 0
    moves_per_second: float = 0
    relaxed_per_move: float = 0
    reinserted_per_second: float = 0
    peak_memory_mb: float = 0
    failure: str = ""
    terms: dict[str, float] = field(default_factory=dict)  # of the objective, as `check` prints them

    def value(self, term: str = "") -> float | None:
        return self.terms.get(term) if term else self.objective


# Verifies a plan file without seqcp's logic. Returns its cost, or raises PlanError.
Checker = Callable[["Runner", Job, Path], float]


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def plan_variables(plan: Path) -> dict[str, Any]:
    return dict(json.loads(plan.read_text(encoding="utf-8"))["variables"])


def flags_for_check(flags: tuple[str, ...]) -> list[str]:
    """The flags that change the problem, as opposed to the search."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    for flag in ("--param", "--distances", "--instance", "--initial"):
        parser.add_argument(flag, action="append", default=[])
    known = vars(parser.parse_known_args(flags)[0])
    return [f"--{name}={value}" for name, values in known.items() for value in values]


def input_files(case: Case) -> list[Path]:
    """The data, a plan named by a flag, and the model with the files that it might include."""
    files = [file for path in case.data for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
    files += [Path(flag.partition("=")[2]) for flag in flags_for_check(case.flags) if flag.startswith("--initial=")]
    if (model := Path(case.model)).is_file():
        files += [model, *sorted(model.parent.glob("*.seq")), *sorted(model.parent.glob("*/*.seq"))]
    return [file for file in files if file.is_file()]


def failed(step: str, process: "subprocess.CompletedProcess[str]") -> Outcome:
    lines = (process.stdout if step == "check" else "").splitlines() + process.stderr.splitlines()
    return Outcome("failed", failure="\n".join([f"{step} exited with {process.returncode}", *lines[-10:]]))


def checked_objective(checking: "subprocess.CompletedProcess[str]") -> float | None:
    line = re.search(r"^Objective (\S+)$", checking.stdout, re.MULTILINE)
    return float(line[1]) if line else None


def checked_terms(checking: "subprocess.CompletedProcess[str]") -> dict[str, float]:
    block = checking.stdout.rpartition("Objective ")[2].partition("\n\n")[0]
    return {name: float(value) for name, value in re.findall(r"^ +(\S+) +(-?[\d.]+)(?: |$)", block, re.MULTILINE)}


def write_record(record: Path, content: object) -> None:
    """Atomically, so that an interruption cannot leave half a file."""
    with tempfile.NamedTemporaryFile("w", dir=record.parent, delete=False, encoding="utf-8") as draft:
        json.dump(content, draft)
    Path(draft.name).replace(record)


class Runner:
    def __init__(
        self, binary: Path, results: Path, scratch: Path, checker: Checker | None = None, *, resume: bool = True
    ) -> None:
        if not binary.is_file():
            raise BenchError(f"there is no program {binary}; build it, or name another with --binary or --baseline")
        # A copy, so that a rebuild during the benchmark cannot mix two programs' results.
        self.binary = Path(shutil.copy(binary, Path(tempfile.mkdtemp(dir=scratch)) / "seqcp"))
        self.checker = checker
        # With a checker, a run resumes only from plans that the checker has seen.
        self.results = results / digest(self.binary.read_bytes()) / ("checked" if checker else "")
        self.results.mkdir(parents=True, exist_ok=True)
        self.resume = resume

    def record_of(self, job: Job) -> Path:
        return self.results / f"{job.case.name.replace('/', '-')}-{job.seed}-{self.key_of(job)}.json"

    def stored(self, job: Job) -> Outcome | None:
        record = self.record_of(job)
        return Outcome(**json.loads(record.read_text(encoding="utf-8"))) if record.is_file() else None

    def run(self, job: Job) -> Outcome:
        if self.resume and (outcome := self.stored(job)):
            return outcome
        record = self.record_of(job)
        try:
            outcome = self.solve(job, record.with_suffix(".plan.json"))
        except PlanError as error:
            outcome = Outcome("failed", failure=f"{record.with_suffix('.plan.json')}: {error}")
        except subprocess.TimeoutExpired as timeout:
            outcome = Outcome("failed", failure=f"{timeout.cmd[1]} was still running after {timeout.timeout:.0f} s")
        if not outcome.failure:
            write_record(record, asdict(outcome))
        return outcome

    @staticmethod
    def key_of(job: Job) -> str:
        key = hashlib.sha256(repr((job.case.model, job.case.flags, job.seed, float(job.time_limit))).encode())
        for file in input_files(job.case):
            key.update(hashlib.sha256(file.read_bytes()).digest())
        return key.hexdigest()[:12]

    def call(self, command: str, job: Job, *flags: str) -> "subprocess.CompletedProcess[str]":
        if command == "solve" and not any(flag.partition("=")[0] == "--threads" for flag in flags):
            flags = (*flags, ONE_THREAD)
        words = [str(self.binary), command, job.case.model, *map(str, job.case.data), *flags]
        timeout = job.time_limit + GRACE_SECONDS
        return subprocess.run(words, capture_output=True, text=True, errors="replace", timeout=timeout, check=False)

    def solve(self, job: Job, plan: Path) -> Outcome:
        plan.unlink(missing_ok=True)
        limits = (f"--seed={job.seed}", f"--time-limit={job.time_limit}")
        solving = self.call("solve", job, *limits, f"--output={plan}", *job.case.flags)
        if solving.returncode not in (0, 1) or not plan.is_file():
            return failed("solve", solving)
        result = json.loads(plan.read_text(encoding="utf-8"))

        terms = {}
        if solving.returncode == 0:
            checking = self.call("check", job, f"--plan={plan}", *flags_for_check(job.case.flags))
            if checking.returncode != 0:
                return failed("check", checking)
            checked = checked_objective(checking)
            if checked is not None and abs(checked - result["objective"]) > OBJECTIVE_TOLERANCE:
                return Outcome("failed", failure=f"solve says {result['objective']}, but check says {checked}")
            if self.checker and not math.isclose(cost := self.checker(self, job, plan), result["objective"]):
                raise PlanError(f"solve says {result['objective']}, but the suite's checker says {cost}")
            terms = checked_terms(checking)

        statistics = result["statistics"]
        lowest = min((term["priority"] for term in result["terms"]), default=0)
        directions = {term["maximize"] for term in result["terms"] if term["priority"] == lowest}
        return Outcome(
            status=result["status"],
            objective=result["objective"],
            maximize=directions == {True},
            vehicles=len(result.get("schedule", ())),
            seconds=statistics["seconds"],
            moves_per_second=statistics["moves_per_second"],
            relaxed_per_move=statistics["relaxed_per_move"],
            reinserted_per_second=statistics["reinserted_per_second"],
            peak_memory_mb=statistics["peak_memory_mb"],
            terms=terms,
        )
