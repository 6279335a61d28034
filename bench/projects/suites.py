"""The project scheduling models against best known values, planted optima and CP-SAT."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bench.cases import Case, best_known_rows, existing, natural_order, some
from bench.projects import generators
from bench.projects.checker import makespan
from bench.projects.cpsat import CpSat
from bench.projects.project import READERS, read_project
from bench.report import cell, print_count, print_figure, print_target
from bench.runner import Job, Runner, plan_variables
from bench.runs import Run, Runs
from bench.suite import Bench, Solver, Suite

LEAST_SOLVED = 95  # in percent
MAX_SETS = ("max-j10", "max-j30", "max-ubo20", "max-ubo100")
# CP-SAT runs on every sixth instance of j120, and on all of rg300.
CPSAT_STRIDES = {"j120": 6, "rg300": 1}
GENERATORS = {"lags": generators.with_lags, "finance": generators.with_account}


def checked_makespan(_: Runner, job: Job, plan: Path) -> float:
    file, variables = job.case.data[0], plan_variables(plan)
    if file.suffix == ".json":
        # A generated project is drawn again from its name.
        kind, group, number = file.stem.split("-")
        project = GENERATORS[kind](int(group), int(number)).project
    else:
        project = read_project(file)
    return makespan(project, variables["start"], variables.get("flow"))


def contradiction(run: Run) -> str:
    """How the outcome contradicts what is known of the optimum, if it does."""
    status, found, known = run.outcome.status, run.outcome.objective, run.case.reference
    if status == "infeasible" and known is not None:
        return f"called infeasible, but a schedule of {known:g} is known"
    if found is not None and found < run.case.lower_bound:
        return f"a schedule of {found:g} is below the known bound, {run.case.lower_bound:g}"
    if status == "optimal" and known is not None and (found or 0) > known:
        return f"{found:g} is called optimal, but a schedule of {known:g} is known"
    return ""


def table(bench: Bench, title: str, cases: list[Case], solver: Solver | None = None) -> Runs:
    runs = bench.table(title, cases, solver=solver)
    wrong = [run for run in runs if contradiction(run)]
    for run in wrong:
        bench.fail(f"{run.case.name}, seed {run.seed}: {contradiction(run)}")
    print_target(f"Wrong statuses: {len(wrong)}", "none", not wrong)
    return runs


def file_case(file: Path, known: dict[str, str] | None) -> Case:
    maximal_lags = file.suffix.lower() == ".sch"
    model, name = ("rcpsp-max", f"{file.parent.name}-{file.stem}") if maximal_lags else ("rcpsp", file.stem)
    if known is None:
        return Case(name, model, (file,))
    if known["value"] == "infeasible":
        return Case(name, model, (file,), lower_bound=math.inf)
    return Case(name, model, (file,), float(known["value"]), lower_bound=float(known.get("lower_bound") or 0))


def set_cases(bench: Bench, name: str) -> list[Case]:
    folder = existing(bench.options.instances / "rcpsp" / name).resolve()
    known = {row["instance"]: row for row in best_known_rows(folder) if row.get("set") == name}
    files = sorted((file for file in folder.iterdir() if file.suffix.lower() in READERS), key=natural_order)
    return [file_case(file, known.get(file.name)) for file in files]


def plain(name: str, most_gap: float | None, bench: Bench) -> None:
    print_figure("Mean gap", table(bench, f"rcpsp, {name}", set_cases(bench, name)).mean_gap(), most=most_gap)


def maximal_lags(bench: Bench) -> None:
    runs = table(bench, "rcpsp-max", [case for name in MAX_SETS for case in set_cases(bench, name)])
    feasible = runs.where(lambda run: run.case.reference is not None)
    print_count("Feasible and solved", len(feasible.planned()), len(feasible), LEAST_SOLVED)
    print_figure("Mean gap", feasible.planned().mean_gap(), most=2)
    statuses = [run.outcome.status for run in runs if run.case.lower_bound == math.inf]
    print_count("Infeasible and proved so", statuses.count("infeasible"), len(statuses), None)


def planted(kind: str, groups: list[int], least_found: float | None, bench: Bench) -> None:
    cases = []
    for group in groups:
        for number in range(1, generators.GROUP_SIZE + 1):
            drawn = GENERATORS[kind](group, number)
            file = bench.options.results / "projects" / "generated" / f"{kind}-{group}-{number}.json"
            drawn.project.write(file)
            flags = (f"--param=capital={account.capital}",) if (account := drawn.project.account) else ()
            cases.append(Case(file.stem, f"rcpsp-{kind}", (file,), drawn.optimum, flags, lower_bound=drawn.optimum))
    runs = table(bench, f"rcpsp-{kind}", cases)
    print_count("The planted optimum", sum(run.gap == 0 for run in runs), len(runs), least_found)
    print_figure("Mean gap", runs.mean_gap())


def beside_cpsat(bench: Bench) -> None:
    sets = [(name, bench.chosen(set_cases(bench, name)[::stride])) for name, stride in CPSAT_STRIDES.items()]
    sets = some([(name, cases) for name, cases in sets if cases])
    cpsat = CpSat(bench.options.results / "projects", resume=bench.runner.resume)
    for name, cases in sets:
        ours = table(bench, f"seqcp, {name}", cases).mean_gap()
        theirs = table(bench, f"CP-SAT with one worker, {name}", cases, cpsat).mean_gap()
        met = ours is not None and (theirs is None or ours < theirs)
        print_target(f"Mean gap: seqcp {cell(ours, 3)}%, CP-SAT {cell(theirs, 3)}%", "lower than CP-SAT", met)


def suite(about: str, content: Callable[[Bench], None], seconds: float = 10) -> Suite:
    return Suite(about, content, seconds, checker=checked_makespan)


SUITES = {
    "projects-j30": suite("rcpsp on PSPLIB's 30 activities", partial(plain, "j30", 0.03), 2),
    "projects-j60": suite("rcpsp on PSPLIB's 60 activities", partial(plain, "j60", 0.3)),
    "projects-j90": suite("rcpsp on PSPLIB's 90 activities", partial(plain, "j90", None)),
    "projects-j120": suite("rcpsp on PSPLIB's 120 activities", partial(plain, "j120", 1.5)),
    "projects-patterson": suite("rcpsp on Patterson's set", partial(plain, "patterson", None), 2),
    "projects-rg300": suite("rcpsp on RG300", partial(plain, "rg300", None)),
    "projects-max": suite("rcpsp-max on four sets, some of whose instances are infeasible", maximal_lags),
    "projects-lags": suite(
        "rcpsp-lags against planted optima", partial(planted, "lags", list(generators.LAG_GROUPS), LEAST_SOLVED), 2
    ),
    "projects-finance": suite(
        "rcpsp-finance against planted optima", partial(planted, "finance", list(generators.FINANCE_GROUPS), None), 2
    ),
    "projects-cpsat": suite("rcpsp beside CP-SAT, which it installs", beside_cpsat),
}
