"""What a suite is made of, and the bench on which it runs its cases."""

import argparse
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Protocol

from bench.cases import BenchError, Case, existing, folder_cases, matches, sample, some
from bench.report import STANDARD, Columns, print_count, print_figure, print_runs
from bench.runner import Checker, Job, Outcome, Runner
from bench.runs import Run, Runs


class Solver(Protocol):
    def record_of(self, job: Job) -> Path: ...

    def run(self, job: Job) -> Outcome: ...


@dataclass(frozen=True)
class Bench:
    """Runs cases as the command line asks. Copies with other settings share the runs and the failures."""

    options: argparse.Namespace
    runner: Runner
    baseline: Runner | None
    pool: ThreadPoolExecutor
    only: list[str]
    seconds: float = 10
    seeds: tuple[int, ...] = (1,)
    started: dict[Path, Future[Outcome]] = field(default_factory=dict)  # by record, so that no job runs twice
    failures: list[str] = field(default_factory=list)

    def with_defaults(self, seconds: float, seeds: tuple[int, ...]) -> "Bench":
        """The command line overrides both."""
        limit = seconds if self.options.time_limit is None else self.options.time_limit
        return replace(self, seconds=limit, seeds=tuple(dict.fromkeys(self.options.seeds or seeds)))

    def collection(self, name: str) -> Path:
        folder: Path = (self.options.collections or self.options.instances.resolve().parent) / name
        if not folder.is_dir():
            raise BenchError(f"there is no folder {folder}; name its parent with --collections or SEQCP_COLLECTIONS")
        return folder

    def chosen(self, cases: Iterable[Case]) -> list[Case]:
        return [case for case in cases if matches(case.name, self.only)]

    def fail(self, message: str) -> None:
        self.failures.append(message)
        print(message, file=sys.stderr)

    def attempt(self, solver: Solver, job: Job) -> Outcome:
        outcome = solver.run(job)
        if outcome.failure:
            whose = ", baseline" if solver is self.baseline else ""
            self.fail(f"{job.case.name}, seed {job.seed}{whose}: {outcome.failure}")
        return outcome

    def start(self, solver: Solver, case: Case, seed: int) -> Run:
        """Queues the runs that are compared with it next to it, so that they meet a like load on the machine."""
        flagged = replace(case, data=tuple(map(existing, case.data)), flags=(*case.flags, *self.options.flags))
        job = Job(flagged, self.seeds[0] if case.first_seed_only else seed, self.seconds)
        if (record := solver.record_of(job)) not in self.started:
            self.started[record] = self.pool.submit(self.attempt, solver, job)
        beside = tuple(self.start(solver, other, seed) for other in case.beside)
        baseline = self.start(self.baseline, case, seed) if self.baseline and solver is self.runner else None
        return Run(case, job.seed, self.started[record], beside, baseline)

    def table(
        self, title: str, cases: Iterable[Case], columns: Columns = STANDARD, solver: Solver | None = None
    ) -> Runs:
        """Runs the chosen cases with each seed, and prints a line for each case."""
        lines: dict[str, Runs] = {}
        for case in some(self.chosen(cases)):
            name = case.name if case.name not in lines else str(case.data[0])  # two folders may use one name
            lines[name] = Runs(self.start(solver or self.runner, case, seed) for seed in self.seeds)
        runs = Runs(run for line in lines.values() for run in line)
        total = {"(mean)": runs} if columns is STANDARD else {}
        print_runs(f"{title} ({self.seconds:g} s, seeds {' '.join(map(str, self.seeds))})", lines | total, columns)
        if total and not runs.all_planned():
            print(f"- Runs without a plan, which the table's mean gap leaves out: {len(runs) - len(runs.planned())}")
        if baseline := runs.baseline():
            print_figure("Moves a second against the baseline", runs.mean_ratio(baseline, "moves_per_second"), " times")
        return runs


# Prints figures of a table's runs beside what they are to reach.
Target = Callable[[Bench, Runs], None]


def mean_gap(most: float | None) -> Target:
    return lambda _, runs: print_figure("Mean gap", runs.mean_gap(), most=most)


def every_run_has_a_plan(_: Bench, runs: Runs) -> None:
    print_count("Runs with a plan", len(runs.planned()), len(runs))


@dataclass(frozen=True)
class Group:
    """A model on the instances of one folder: a table, and its targets."""

    model: str
    folder: str  # under the instances' root
    targets: tuple[Target, ...] = ()
    seconds: float = 10
    seeds: tuple[int, ...] = (1,)
    flags: tuple[str, ...] = ()
    title: str = ""
    names: tuple[str, ...] = ()  # patterns of the instances to take; default: all
    suffix: str = ""  # where a folder has its instances in two formats
    sample_size: int | None = None
    references: dict[str, float] = field(default_factory=dict)  # if any: just these instances, against these values

    def cases(self, instances: Path) -> tuple[Case, ...]:
        cases = tuple(
            replace(case, flags=self.flags, reference=self.references.get(case.name, case.reference))
            for case in folder_cases(self.model, instances / self.folder, *self.names, *self.references)
            if case.data[0].name.endswith(self.suffix)
        )
        return cases if self.sample_size is None else sample(cases, self.sample_size)


def run_groups(bench: Bench, groups: list[Group]) -> None:
    """A suite may have targets for several time limits. --time-limit then selects those of the nearest."""
    if (limit := bench.options.time_limit) is not None:
        nearest = min((group.seconds for group in groups), key=lambda seconds: abs(seconds - limit))
        groups = [group for group in groups if group.seconds == nearest]
    found = [(group, cases) for group in groups if (cases := bench.chosen(group.cases(bench.options.instances)))]
    for group, cases in some(found):
        own = bench.with_defaults(group.seconds, group.seeds)
        runs = own.table(group.title or f"{group.model}: {Path(group.folder).name}", cases)
        if group.targets and own.seconds != group.seconds:
            print(f"- The targets are set for {group.seconds:g} s")
        for target in group.targets:
            target(own, runs)


@dataclass(frozen=True)
class Suite:
    about: str
    content: list[Group] | Callable[[Bench], None]  # a function where the cases are not just a folder's files
    seconds: float = 10  # this and the seeds are for a function; each group has its own
    seeds: tuple[int, ...] = (1,)
    checker: Checker | None = None
    defaults: dict[str, object] = field(default_factory=dict)  # of the flags that only some suites take
    refuses: tuple[str, ...] = ()  # common flags that have no meaning here
    one_at_a_time: bool = False  # whatever --jobs says

    def run(self, bench: Bench) -> None:
        if callable(self.content):
            self.content(bench.with_defaults(self.seconds, self.seeds))
        else:
            run_groups(bench, self.content)
