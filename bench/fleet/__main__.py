"""Measures fleet's loading and its plans beside vrptw's, or how well each built-in model holds the time limit."""

import argparse
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from bench.cases import BenchError, Case, Group, folder_cases, sample
from bench.command import parse_with_common_flags, run_command
from bench.fleet.tables import city_day, formula_day, from_solomon, matrix_day
from bench.routing.figures import Figures, mean_gap, print_at_most
from bench.routing.suites import SUITES
from bench.runner import Job, Runner

REPEATS = 5
# Where each model finds its instances. Those that have no public ones take another's.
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


def loading(arguments: argparse.Namespace, runner: Runner, _pool: ThreadPoolExecutor) -> int:
    """A plan that is not there is noticed just after the tables are read, which times the loading alone."""
    loads, firsts = [], []
    for count in arguments.stops:
        case = Case(str(count), "fleet", (city_day(arguments.results / "fleet" / f"day-{count}", count, 1),))
        runs = [timed(runner, "check", case, "--plan=missing.json") for _ in range(REPEATS)]
        solving = timed(runner, "solve", case, "--moves=0")
        if "missing.json" not in runs[0][1].stderr or solving[1].returncode != 0:
            raise BenchError(f"{count} stops gave no plan: {solving[1].stderr}")
        loads.append(min(seconds for seconds, _ in runs))
        firsts.append(solving[0])
        print(f"- {count} stops: loaded in {loads[-1]:.3f} s; first plan and exit after {firsts[-1]:.2f} s")
    print_at_most("First plan of the smaller", firsts[0], 1, " s", 2)
    print_at_most("Loading of the larger, over that of the smaller", loads[1] / loads[0], 15, " times", 1)
    return 0


def solomon(arguments: argparse.Namespace, runner: Runner, pool: ThreadPoolExecutor) -> int:
    suite = SUITES["solomon"]
    plain = sample(suite.cases(arguments.instances, "solomon-100"), arguments.sample)
    folder: Path = arguments.results / "fleet"
    tables = tuple(
        replace(case, model="fleet", data=(from_solomon(case.data[0], folder / case.name),)) for case in plain
    )
    figures = Figures(runner, pool, suite)
    first, second = (
        mean_gap(figures.run(Group(cases[0].model, cases, (1,), arguments.time_limit))) for cases in (plain, tables)
    )
    print_at_most(
        "Mean gap of fleet less that of vrptw", None if first is None or second is None else second - first, 0.3, "%", 3
    )
    return figures.failures


def size_of(case: Case) -> tuple[int, int]:
    """A file with a matrix is longer than one with many more coordinates, so a stated size comes first."""
    text = case.data[0].read_bytes()
    stated = re.search(rb"DIMENSION\s*:\s*(\d+)", text)
    return int(stated[1]) if stated else 0, len(text)


def matrix_cases(folder: Path) -> list[Case]:
    """The largest matrix that a file may hold, in either form, and a formula that would take 1.7 GB to store."""
    grid = formula_day(folder / "formula-14900", 14900)
    return [
        Case("csv-3400", "fleet", (matrix_day(folder / "csv-3400", 3400, ".csv"),)),
        Case("json-3400", "fleet", (matrix_day(folder / "json-3400", 3400, ".json"),)),
        Case("formula-14900", str(grid / "model.seq"), (grid,)),
    ]


def deadline(arguments: argparse.Namespace, runner: Runner, _pool: ThreadPoolExecutor) -> int:
    """Each model runs on the largest file that it accepts, and fleet on large matrices, with a report to write."""
    folder: Path = arguments.results / "fleet"
    candidates = {"fleet": [Case("day-10000", "fleet", (city_day(folder / "day-10000", 10000, 1),))]}
    candidates |= {f"fleet, {case.name}": [case] for case in matrix_cases(folder)}
    for name, models in FOLDERS.items():
        for model in models:
            cases = folder_cases(model, arguments.instances / name)
            candidates[model] = sorted(cases, key=size_of, reverse=True)
    overruns = []
    print("| model | instance | seconds | exit code |\n|---|---|--:|--:|")
    for model, cases_by_size in candidates.items():
        for case in cases_by_size:
            last = ("--instance=50",) if case.data[0].suffix == ".2bp" else ()
            flags = (f"--time-limit={arguments.time_limit}", f"--report={folder / 'plan.html'}", *last)
            seconds, process = timed(runner, "solve", case, *flags)
            if process.returncode != 2:
                print(f"| {model} | {case.name} | {seconds:.2f} | {process.returncode} |", flush=True)
                overruns.append(seconds - arguments.time_limit)
                break
        else:
            raise BenchError(f"{model} accepts no instance")
    print_at_most("Greatest overrun", max(overruns), 1, " s", 2)
    return 0


COMMANDS = {"loading": loading, "solomon": solomon, "deadline": deadline}


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python3 -m bench.fleet", description=__doc__)
    parser.add_argument("suite", choices=COMMANDS)
    parser.add_argument("--stops", nargs=2, type=int, default=[1000, 10000], metavar="N", help="default: 1000 10000")
    parser.add_argument("--sample", type=int, default=12, metavar="N", help="of Solomon's instances (default: 12)")
    parser.add_argument("--time-limit", type=float, metavar="S", help="default: 10 for solomon, 1 for deadline")
    arguments = parse_with_common_flags(parser, words)
    if arguments.time_limit is None:
        arguments.time_limit = 1 if arguments.suite == "deadline" else 10
    return run_command(arguments, COMMANDS[arguments.suite])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
