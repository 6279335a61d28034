"""The packing models and 2l-cvrp against published results."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from bench.cases import Case, best_known_rows, existing
from bench.packing import checker, published
from bench.report import STANDARD, Columns, print_count, print_figure, print_target
from bench.runner import Job, Runner, plan_variables
from bench.runs import Run, Runs
from bench.suite import Bench, Suite

MOST_LEFT_TO_SECOND_TRY = 3  # of opp's infeasible instances
STRIP_SETS = ("strip-ngcut", "strip-cgcut", "strip-gcut", "strip-beng", "strip-ht")
BIN_SIZES = (20, 40, 60, 80, 100)
INSTANCES_OF_A_SIZE = 10
ROTATION, SEQUENTIAL = "--param=rotation=true", "--param=sequential=true"
VARIANTS = {"UR": (ROTATION,), "SO": (SEQUENTIAL,), "SR": (SEQUENTIAL, ROTATION)}


def checked_cost(_: Runner, job: Job, plan_file: Path) -> float:
    case, file, plan = job.case, job.case.data[0], plan_variables(plan_file)
    if case.model == "packing":
        checker.check_fit(file, plan)
        return 0
    if case.model == "strip-packing":
        return checker.strip_height(file, plan)
    if case.model == "bin-packing":
        return checker.bins_used(file, int(case.flags[0].removeprefix("--instance=")), plan)
    return checker.loading_distance(file, plan, rotation=ROTATION in case.flags, sequential=SEQUENTIAL in case.flags)


def known_values(bench: Bench, folder: str, variant: str, *sets: str) -> dict[Path, str]:
    """By instance file."""
    root = existing(bench.options.instances / folder / "best-known.csv").parent
    rows = [row for row in best_known_rows(root) if row["variant"] == variant and row["set"] in sets]
    return {root / row["set"] / row["instance"]: row["value"] for row in rows}


def opp(bench: Bench) -> None:
    known = known_values(bench, "packing", "oriented", "opp-cjcm")

    def answer(run: Run) -> str:
        found = "feasible" if run.outcome.objective is not None else run.outcome.status
        return found if found in (known[run.case.data[0]], "unknown", "failed") else "WRONG"

    def settle(own: Bench, cases: list[Case]) -> set[Case]:
        """Returns the cases that got the right answer with every seed."""
        columns: Columns = {
            "known": lambda runs: known[runs[0].case.data[0]],
            "answer": lambda runs: " ".join(map(answer, runs)),
            "s": STANDARD["s"],
        }
        runs = own.table("packing", cases, columns)
        for run in runs.where(lambda run: answer(run) == "WRONG"):
            bench.fail(f"{run.case.name}, seed {run.seed}: the instance is known to be {known[run.case.data[0]]}")
        return set(cases) - {run.case for run in runs if answer(run) != known[run.case.data[0]]}

    cases = bench.chosen(Case(file.name, "packing", (file,)) for file in known)
    feasible = {case for case in cases if known[case.data[0]] == "feasible"}
    others, settled = set(cases) - feasible, settle(bench, cases)
    print_count("Packed", len(settled & feasible), len(feasible))
    refuted, least = len(settled & others), max(0, len(others) - MOST_LEFT_TO_SECOND_TRY)
    print_target(f"Refuted: {refuted} of {len(others)}", f"at least {least}", refuted >= least)
    if rest := [case for case in cases if case not in settled]:
        settled |= settle(replace(bench, seconds=bench.options.long_limit), rest)
    print_count(f"Refuted within {bench.options.long_limit:g} s", len(settled & others), len(others))


def strips(bench: Bench) -> None:
    known = known_values(bench, "packing", "oriented", *STRIP_SETS)
    cases = [Case(file.stem, "strip-packing", (file,), float(value)) for file, value in known.items()]
    print_figure("Mean gap", bench.table("strip-packing", cases).mean_gap(), most=1)


def total_excess(runs: Runs) -> float | None:
    if runs.mean_gap() is None:
        return None
    found, known = sum(runs.values()), sum(run.case.reference or 0 for run in runs)
    print(f"- Total: {found:g}; best known: {known:g}")
    return 100 * (found / known - 1)


def bins(bench: Bench) -> None:
    """A file holds ten instances of each size. This takes the first of each."""
    cases = []
    for entry, value in known_values(bench, "packing", "oriented", "bpp-class").items():
        if entry.name.endswith("_1"):
            name, items, _ = entry.name.rsplit("_", 2)
            file, flag = entry.with_name(name), f"--instance={BIN_SIZES.index(int(items)) * INSTANCES_OF_A_SIZE + 1}"
            cases.append(Case(f"{file.stem}-{items}", "bin-packing", (file,), float(value), (flag,)))
    print_figure("Excess", total_excess(bench.table("bin-packing", cases)), most=2)


def loading_file(bench: Bench, graph: int, item_class: int) -> Path:
    return Path(bench.options.instances, "2l-cvrp", "gendreau", f"2l_cvrp{graph:02}{item_class:02}.txt")


def against_thesis(costs: dict[int, dict[int, float]], most_gap: float, bench: Bench) -> None:
    cases = [
        Case(f"{graph:02}{item_class:02}", "2l-cvrp", (loading_file(bench, graph, item_class),), cost)
        for graph, by_class in costs.items()
        for item_class, cost in by_class.items()
    ]
    runs = bench.table("2l-cvrp, UO, against Toussaint's thesis", cases)
    print_count("Within the fleet", len(runs.planned()), len(runs))
    print_figure("Mean gap", runs.mean_gap(), most=most_gap)


def loading_variants(bench: Bench) -> None:
    cases = []
    for variant, flags in VARIANTS.items():
        known = known_values(bench, "2l-cvrp", f"2|{variant}|L", "gendreau")
        for graph in published.SMALL:
            if value := known.get(file := loading_file(bench, graph, 3)):
                cases.append(Case(f"{graph:02}03-{variant}", "2l-cvrp", (file,), float(value), flags))
    runs = bench.table("2l-cvrp, against the best known", cases)
    for variant, flags in VARIANTS.items():
        if own := Runs(run for run in runs if run.case.flags == flags):
            print_figure(f"Mean gap, {variant}", own.mean_gap(), most=2)


def suite(about: str, content: Callable[[Bench], None], seconds: float = 10) -> Suite:
    return Suite(about, content, seconds, checker=checked_cost, defaults={"long_limit": 300})


SUITES = {
    "packing-opp": suite("packing: finds a fit, or proves that there is none", opp),
    "packing-strips": suite("strip-packing on five public sets", strips),
    "packing-bins": suite("bin-packing on one instance of each class and size", bins),
    "packing-loading-small": suite("2l-cvrp on small graphs", partial(against_thesis, published.SMALL, 0.5), 30),
    "packing-loading-large": suite("2l-cvrp on large graphs", partial(against_thesis, published.LARGE, 3), 120),
    "packing-loading-variants": suite("2l-cvrp with rotation or an unloading order", loading_variants, 30),
}
