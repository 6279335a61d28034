"""Compares seqcp with PyVRP, OR-Tools and VROOM on samples of the public sets: the same files, time and one thread."""

import json
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path

from bench.cases import ROOT, BenchError, Case, some
from bench.environment import install
from bench.peers.sets import SETS, PeerSet
from bench.peers.solvers import SOLVERS, solver_named
from bench.peers.tables import Row, print_details, print_summary
from bench.runner import Outcome
from bench.suite import Bench, Suite

# A solver's outcomes on a case, one for each of its time limits.
Started = dict[tuple[str, Case], Future[Sequence[Outcome | None]]]


def chosen_sets(bench: Bench) -> list[tuple[PeerSet, tuple[Case, ...]]]:
    names, limit = bench.options.sets or SETS, bench.options.time_limit
    if unknown := [name for name in names if name not in SETS]:
        raise BenchError(f"there is no set '{unknown[0]}'; the sets are {', '.join(SETS)}")
    if limit is not None and not limit > 0:
        raise BenchError("--time-limit must be positive")
    sets = [replace(SETS[name], seconds=limit, curves={}) if limit else SETS[name] for name in dict.fromkeys(names)]
    return some([(own, cases) for own in sets if (cases := tuple(bench.chosen(own.cases(bench.options.instances))))])


def submit(bench: Bench, solvers: list[str], own: PeerSet, cases: tuple[Case, ...]) -> Started:
    """A solver that is not to run on this set still shows its stored results."""
    runs: Started = {}
    for name in solvers:
        solver = solver_named(name, bench.runner, bench.options.results / "peers")
        paired = name in ("seqcp", *own.peers) or (bench.options.all_pairs and cases[0].model in SOLVERS[name].models)
        step = solver.run if paired and not bench.options.report_only else solver.stored
        for case in cases:
            runs[name, case] = bench.pool.submit(step, case, own.limits(name))
    return runs


def rows_of(own: PeerSet, cases: tuple[Case, ...], runs: Started) -> list[Row]:
    rows: dict[float, Row] = {}
    for (solver, case), future in runs.items():
        for limit, outcome in zip(own.limits(solver), future.result(), strict=True):
            row = rows.setdefault(limit, Row(own.title, limit, cases))
            if outcome:
                row.outcomes.setdefault(solver, {})[case] = outcome
    return [rows[limit] for limit in sorted(rows)]


def draw(rows: list[Row], file: Path) -> None:
    curves: dict[str, list[tuple[float, float, str]]] = {}
    for name, solver in SOLVERS.items():
        for row in rows:
            if (gap := row.mean_gap(name)) is not None:
                plans, cases = len(row.plans(name)), len(row.cases)
                note = f"{plans} of {cases}" if plans < cases else ""
                curves.setdefault(solver.title, []).append((row.seconds, gap, note))
    if not curves:
        return
    request = json.dumps({"title": f"{rows[0].title}, {len(rows[0].cases)} instances", "curves": curves})
    file.parent.mkdir(parents=True, exist_ok=True)
    words = [str(install()), "-Bm", "bench.peers.plot", str(file.resolve())]
    if subprocess.run(words, cwd=ROOT, input=request, text=True, check=False).returncode != 0:
        raise BenchError(f"the plot {file} could not be drawn")
    print(f"The plot is {file}", file=sys.stderr)


def compare(bench: Bench) -> None:
    solvers = [solver for solver in SOLVERS if solver in bench.options.solvers]
    started = [(own, cases, submit(bench, solvers, own, cases)) for own, cases in chosen_sets(bench)]
    rows = []
    for own, cases, runs in started:
        print(f"{own.title}: {' '.join(case.name for case in cases)}", file=sys.stderr, flush=True)
        rows += rows_of(own, cases, runs)
    for row in rows:
        if bench.options.details:
            print_details(row, solvers)
        for solver, outcomes in row.outcomes.items():
            for case in (case for case in outcomes if outcomes[case].failure):
                bench.fail(f"{SOLVERS[solver].title} on {case.name}, {row.seconds:g} s: {outcomes[case].failure}")
    print_summary(rows, solvers)
    curved = {own.title for own, _, _ in started if own.curves}
    draw([row for row in rows if row.title in curved], bench.options.plot or bench.options.results / "peers" / "x.svg")


ABOUT = "seqcp beside PyVRP, OR-Tools and VROOM, which it installs; name sets, such as x or darp, to run only those"
DEFAULTS: dict[str, object] = {
    "solvers": SOLVERS,
    "all_pairs": False,
    "report_only": False,
    "details": False,
    "plot": None,
}
SUITES = {"peers": Suite(ABOUT, compare, defaults=DEFAULTS, refuses=("seeds", "flags", "baseline"))}
