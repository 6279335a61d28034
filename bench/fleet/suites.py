"""fleet's loading time and its plans beside vrptw's, and how well each built-in model keeps the time limit."""

import json
import re
import subprocess
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from bench.cases import BenchError, Case, folder_cases, matches, some
from bench.fleet.tables import break_day, cargo_day, city_day, formula_day, from_solomon, matrix_day
from bench.report import cell, print_figure, print_table
from bench.routing.suites import SOLOMON
from bench.runner import Job, Runner
from bench.suite import Bench, Suite

REPEATS = 5
FIRST_PLAN_LIMIT = 20  # seconds
# The models to run on each folder of instances. A model without public instances borrows a related model's.
FOLDERS = {
    "darp": ("darp", "darp-weighted", "darp-finance", "darp-transfers"),
    "cvrp": ("cvrp",),
    "vrptw": ("vrptw",),
    "pdptw": ("pdptw",),
    "tsplib/tsp": ("tsp",),
    "tsplib/sop": ("sop",),
    "tsptw": ("tsptw",),
    "ptp": ("ptp",),
    "scppa": ("scppa", "preemptive-pdp", "preemptive-pdp-fleet"),
    "rcpsp": ("rcpsp", "rcpsp-lags", "rcpsp-finance"),
    "rcpsp/max-ubo100": ("rcpsp-max",),
    "packing": ("packing", "strip-packing", "bin-packing"),
    "2l-cvrp": ("2l-cvrp",),
}


def timed(runner: Runner, command: str, case: Case, *flags: str) -> tuple[float, "subprocess.CompletedProcess[str]"]:
    start = time.perf_counter()
    process = runner.call(command, Job(case, 1, 60), *flags)
    return time.perf_counter() - start, process


def loading(bench: Bench) -> None:
    """`check` notices a missing plan just after it has read the tables, so such a call times the loading alone."""
    loads, firsts = [], []
    for count in bench.options.stops:
        case = Case(str(count), "fleet", (city_day(bench.options.results / "fleet" / f"day-{count}", count, 1),))
        runs = [timed(bench.runner, "check", case, "--plan=missing.json") for _ in range(REPEATS)]
        solving = timed(bench.runner, "solve", case, "--moves=0")
        if "missing.json" not in runs[0][1].stderr or solving[1].returncode != 0:
            raise BenchError(f"{count} stops gave no plan: {solving[1].stderr}")
        loads.append(min(seconds for seconds, _ in runs))
        firsts.append(solving[0])
        print(f"- {count} stops: loaded in {loads[-1]:.3f} s; first plan and exit after {firsts[-1]:.2f} s")
    print_figure("First plan of the smaller day", firsts[0], " s", 2, most=1)
    print_figure("Loading of the larger day against the smaller", loads[1] / loads[0], " times", 1, most=15)


def first_plan(bench: Bench) -> None:
    """The time is the whole call's, from reading the tables to writing the plan."""
    count = bench.options.stops[1]
    days = {"cargo-apart": cargo_day, "drivers-break": break_day}
    for name in some([name for name in days if matches(name, bench.only)]):
        folder = days[name](bench.options.results / "fleet" / f"{name}-{count}", count)
        case, plan = Case(name, str(folder / "model.seq"), (folder,)), folder.with_suffix(".json")
        flags = ("--moves=0", f"--time-limit={FIRST_PLAN_LIMIT}", f"--output={plan}")
        seconds, solving = timed(bench.runner, "solve", case, *flags)
        if solving.returncode != 0:
            bench.fail(f"{name}: {count} stops gave no plan: {solving.stderr}")
            continue
        megabytes = json.loads(plan.read_text(encoding="utf-8"))["statistics"]["peak_memory_mb"]
        print_figure(f"{name}: first plan of {count:,} stops", seconds, " s", 2, most=5)
        print_figure(f"{name}: peak memory", megabytes, " MB", 0, most=300)


def solomon(bench: Bench) -> None:
    plain = bench.chosen(replace(SOLOMON, sample_size=bench.options.sample).cases(bench.options.instances))
    folder = bench.options.results / "fleet"
    tables = [replace(case, model="fleet", data=(from_solomon(case.data[0], folder / case.name),)) for case in plain]
    first, second = bench.table("vrptw", plain).mean_gap(), bench.table("fleet", tables).mean_gap()
    excess = None if first is None or second is None else second - first
    print_figure("Mean gap of fleet less that of vrptw", excess, most=0.3)


def size_of(case: Case) -> tuple[int, int]:
    """A file with a matrix is longer than one with many more coordinates, so a stated size comes first."""
    text = case.data[0].read_bytes()
    stated = re.search(rb"DIMENSION\s*:\s*(\d+)", text)
    return int(stated[1]) if stated else 0, len(text)


def largest_cases(instances: Path, folder: Path) -> Iterator[tuple[str, Iterator[Case]]]:
    """By line of the table, the cases to try, largest first. A case is written or read only once it is asked for."""

    def generated(name: str) -> Iterator[Case]:
        kind, stops = name.split("-")
        if kind == "formula":
            yield Case(name, str(formula_day(folder / name, int(stops)) / "model.seq"), (folder / name,))
        elif kind == "day":
            yield Case(name, "fleet", (city_day(folder / name, int(stops), 1),))
        else:
            yield Case(name, "fleet", (matrix_day(folder / name, int(stops), f".{kind}"),))

    def public(model: str, name: str) -> Iterator[Case]:
        yield from sorted(folder_cases(model, instances / name), key=size_of, reverse=True)

    yield "fleet", generated("day-10000")
    # The largest matrix that a file may hold, in either form, and a formula that would take 1.7 GB to store.
    yield from ((f"fleet, {name}", generated(name)) for name in ("csv-3400", "json-3400", "formula-14900"))
    yield from ((model, public(model, name)) for name, models in FOLDERS.items() for model in models)


def deadline(bench: Bench) -> None:
    """Each model runs on the largest file that it accepts, and fleet on large matrices, with a report to write."""
    folder = bench.options.results / "fleet"
    folder.mkdir(parents=True, exist_ok=True)
    chosen = some([line for line in largest_cases(bench.options.instances, folder) if matches(line[0], bench.only)])
    overruns = []

    def line(model: str, cases: Iterator[Case]) -> list[str]:
        for case in cases:
            last = ("--instance=50",) if case.data[0].suffix == ".2bp" else ()
            flags = (f"--time-limit={bench.seconds}", f"--report={folder / 'plan.html'}", *last)
            seconds, process = timed(bench.runner, "solve", case, *flags)
            if process.returncode != 2:
                overruns.append(seconds - bench.seconds)
                return [model, case.name, cell(seconds), str(process.returncode)]
        raise BenchError(f"{model} accepts no instance")

    heading, width = ["model", "instance", "seconds", "exit code"], max(len(model) for model, _ in chosen)
    print_table(f"Time limit of {bench.seconds:g} s", heading, (line(*entry) for entry in chosen), width)
    print_figure("Greatest overrun", max(overruns), " s", 2, most=1)


DEFAULTS: dict[str, object] = {"stops": [1000, 10000], "sample": 12}
SEARCH_FLAGS = ("seeds", "flags", "baseline")
SUITES = {
    "fleet-loading": Suite(
        "fleet's time to read CSV tables and find a first plan",
        loading,
        defaults=DEFAULTS,
        refuses=("only", *SEARCH_FLAGS),
    ),
    "fleet-first-plan": Suite(
        "the time and memory of fleet's first plan with cargo apart, and with the driver's break",
        first_plan,
        defaults=DEFAULTS,
        refuses=SEARCH_FLAGS,
    ),
    "fleet-solomon": Suite("fleet beside vrptw on Solomon's instances", solomon, defaults=DEFAULTS),
    "fleet-deadline": Suite(
        "each model's overrun of the time limit on its largest instance",
        deadline,
        1,
        defaults=DEFAULTS,
        refuses=SEARCH_FLAGS,
    ),
}
