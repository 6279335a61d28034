"""scppa and preemptive-pdp against known optima, and scppa on cases drawn from TSPLIB files."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from bench.cases import Case, existing, folder_cases, matches, require
from bench.crane.problem import Problem
from bench.report import Columns, cell, print_figure, target_column
from bench.runner import Job, Runner, failed, flags_for_check
from bench.runs import Runs, ratio, within
from bench.suite import Bench, Group, Suite, mean_gap

MOST_SPREAD = 0.3  # between seeds, in percent
UNIT_MOST_REQUESTS = 57
# By number of requests.
DRAWN_FROM = {
    11: ("tsp/berlin52.tsp", "atsp/ftv33.atsp"),
    23: ("tsp/kroA100.tsp", "atsp/ft53.atsp"),
    59: ("tsp/ch150.tsp", "atsp/ftv170.atsp"),
}


def tour_cost(runner: Runner, job: Job, plan: Path) -> float:
    """Has seqcp write the plan as a .sol file, which is what the checker reads."""
    sol = plan.with_suffix(".sol")
    flags = (f"--initial={plan}", "--moves=0", f"--output={sol}", *flags_for_check(job.case.flags))
    writing = runner.call("solve", job, *flags)
    require(writing.returncode == 0, failed("solve --output x.sol", writing).failure)
    return Problem.read(job.case.data[0]).tour_cost(sol.read_text(encoding="utf-8"))


def unit(bench: Bench) -> None:
    cases = folder_cases("preemptive-pdp", bench.options.instances / "scppa", *bench.only)
    small = [case for case in cases if len(Problem.read(case.data[0]).requests) <= UNIT_MOST_REQUESTS]
    print_figure("Mean gap", bench.table("preemptive-pdp, one load at a time", small).mean_gap(), most=1)


def drawn_cases(bench: Bench) -> Iterator[Case]:
    for requests, sources in DRAWN_FROM.items():
        for source in (bench.options.instances / "tsplib" / name for name in sources):
            for draw in dict.fromkeys(bench.options.draws):
                file = bench.options.results / "crane" / "drawn" / f"{source.stem}-{requests}-{draw}.scp"
                if matches(file.stem, bench.only):
                    Problem.draw(existing(source), requests, draw).write(file)
                    case = Case(file.stem, "scppa", (file,))
                    yield replace(case, beside=(replace(case, flags=("--param=relays=false",), first_seed_only=True),))


def spread(runs: Runs) -> float | None:
    share = ratio(max(runs.values(), default=None), runs.best())
    return None if share is None else 100 * (share - 1)


def saving(runs: Runs) -> float | None:
    share = ratio(runs.best(), runs.beside().cost())
    return None if share is None else 100 * (1 - share)


def drawn(bench: Bench) -> None:
    columns: Columns = {
        "best": lambda runs: cell(runs.best(), 0),
        "worst": lambda runs: cell(max(runs.values(), default=None), 0),
        "spread %": lambda runs: cell(spread(runs)),
        "no relays": lambda runs: cell(runs.beside().cost(), 0),
        "saving %": lambda runs: cell(saving(runs)),
        **target_column(lambda runs: within(spread(runs), most=MOST_SPREAD) and within(saving(runs), least=0)),
    }
    title = f"scppa: seeds within {MOST_SPREAD}% of each other, and the best no worse than without relays"
    bench.table(title, drawn_cases(bench), columns)


TRIANGLES = Group(
    "scppa", "scppa", (mean_gap(0.1), lambda _, runs: print_figure("Worst gap", runs.worst_gap(), most=0.5))
)

SUITES = {
    "crane-triangles": Suite("scppa against known optima", [TRIANGLES], checker=tour_cost),
    "crane-drawn": Suite(
        "scppa on cases drawn from TSPLIB files",
        drawn,
        seeds=(1, 2, 3, 4, 5),
        checker=tour_cost,
        defaults={"draws": [1]},
    ),
    "crane-unit": Suite("preemptive-pdp with one load at a time, against scppa's optima", unit, 60, checker=tour_cost),
}
