"""darp-weighted against published costs, and the models with money or transfers on generated cases."""

import math
import re
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from bench.cases import ROOT, BenchError, Case, some
from bench.darp import CORDEAU_2003
from bench.report import COST, GAP, PLANS, REFERENCE, SPEED, Columns, cell, target_column
from bench.runner import Job, checked_objective
from bench.runs import Runs, ratio, within
from bench.suite import Bench, Suite
from bench.variants import generators
from bench.variants.freight import HORIZON, random_freight
from bench.variants.planted_freight import planted_freight
from bench.variants.published import PUBLISHED

# In percent.
LEAST_SAVING = 3
MOST_GAP = 2

PLAIN_MOVES = 2000
MOST_ATTEMPTS = 20


def model(name: str) -> str:
    return str(ROOT / "models" / f"{name}.seq")


def draws(bench: Bench, name: str) -> Iterator[tuple[int, Path]]:
    """Each of the generator's seeds, with a folder for its case."""
    return (
        (draw, bench.options.results / "variants" / f"{name}-{draw}") for draw in dict.fromkeys(bench.options.draws)
    )


def table(bench: Bench, title: str, cases: list[Case], columns: Columns, met: Callable[[Runs], bool]) -> None:
    bench.table(title, cases, columns | PLANS | SPEED | target_column(met))


def check(bench: Bench, case: Case, plan: Path) -> "subprocess.CompletedProcess[str]":
    return bench.runner.call("check", Job(case, 1, bench.seconds), f"--plan={plan}", *case.flags)


def planted_cost(bench: Bench, case: Case, plan: Path) -> float:
    checking = check(bench, case, plan)
    if checking.returncode != 0 or (cost := checked_objective(checking)) is None:
        raise BenchError(f"{case.name}: the planted plan does not hold\n{checking.stdout}{checking.stderr}")
    return cost


def weighted(bench: Bench) -> None:
    files = some(bench.chosen(replace(CORDEAU_2003, model=model("darp-weighted")).cases(bench.options.instances)))
    for weights, published in PUBLISHED.items():
        names = ("duration", "ride", "wait")
        flags = tuple(f"--param={name}_weight={weight}" for name, weight in zip(names, weights, strict=True))
        costs = {name: sum(w * x for w, x in zip(weights, row, strict=True)) for name, row in published.items()}
        if cases := [replace(case, reference=costs[case.name], flags=flags) for case in files if case.name in costs]:
            title = f"darp-weighted at {weights}: below the thesis's cost"
            columns = {"thesis": REFERENCE, "found": COST, **GAP}
            table(bench, title, cases, columns, lambda runs: (runs.worst_gap() or 0) < 0)


def overdraft(bench: Bench, case: Case, plan: Path) -> float:
    """Writes the plan of `darp-weighted`, which has no account, and returns by how much it overdraws the case's."""
    plain = Job(replace(case, model=model("darp-weighted")), 1, bench.seconds)
    solving = bench.runner.call("solve", plain, f"--moves={PLAIN_MOVES}", f"--output={plan}")
    if solving.returncode != 0:
        raise BenchError(f"{case.name}: no plan was found without the account\n{solving.stderr}")
    checking = check(bench, case, plan)
    level = re.search(r"the level is -([\d.]+)", checking.stdout + checking.stderr)
    return float(level[1]) if level else 0


def tight_account(bench: Bench, draw: int, folder: Path) -> tuple[Case, tuple[float, float]]:
    """Draws again until the plain plan overdraws. Returns the case, with its capital and that overdraft."""
    for attempt in range(MOST_ATTEMPTS):
        planted, capital = generators.finance(draw + 1000 * attempt)
        data, plan = planted.write(folder)
        case = Case(folder.name, model("darp-finance"), data, flags=(f"--param=capital={capital}",))
        if amount := overdraft(bench, case, plan.with_name("plain.json")):
            return replace(case, reference=planted_cost(bench, case, plan)), (capital, amount)
    raise BenchError(f"{folder.name}: in {MOST_ATTEMPTS} draws, the plain plan never overdrew")


def finance(bench: Bench) -> None:
    accounts = dict(tight_account(bench, draw, folder) for draw, folder in draws(bench, "finance"))
    columns: Columns = {
        "capital": lambda runs: cell(accounts[runs[0].case][0]),
        "overdraft": lambda runs: cell(accounts[runs[0].case][1]),
        "planted": REFERENCE,
        "found": COST,
    }
    title = "darp-finance: a plan that holds, where the plain plan overdraws"
    table(bench, title, list(accounts), columns, Runs.all_planned)


def saving(runs: Runs) -> float | None:
    share = ratio(runs.cost(), runs.beside().cost())
    return None if share is None else 100 * (1 - share)


def transfers(bench: Bench) -> None:
    cases = []
    for draw, folder in draws(bench, "transfers"):
        data, plan = generators.transfers(draw).write(folder)
        plain = Case(f"{folder.name}-plain", model("darp"), data[:1])
        case = Case(folder.name, model("darp-transfers"), data, beside=(plain,))
        cases.append(replace(case, reference=planted_cost(bench, case, plan)))
    columns: Columns = {
        "planted": REFERENCE,
        "darp": lambda runs: cell(runs.beside().cost()),
        "found": COST,
        "saving %": lambda runs: cell(saving(runs)),
    }
    title = f"darp-transfers: at least {LEAST_SAVING}% less distance than darp"
    table(bench, title, cases, columns, lambda runs: within(saving(runs), least=LEAST_SAVING))


def freight_case(data: Path, bound: int) -> Case:
    """It is also solved without splits, and without transfers."""
    case = Case(data.parent.name, model("preemptive-pdp-fleet"), (data,), bound, (f"--param=horizon={HORIZON}",))
    limited = (replace(case, flags=(*case.flags, f"--param={limit}")) for limit in ("parts=1", "reloads=0"))
    return replace(case, beside=tuple(limited))


def freight_table(bench: Bench, aim: str, cases: list[Case], most_gap: float) -> None:
    columns: Columns = {
        "bound": REFERENCE,
        "parts=1": lambda runs: cell(runs.beside(0).cost()),
        "reloads=0": lambda runs: cell(runs.beside(1).cost()),
        "found": COST,
        **GAP,
    }
    table(bench, f"preemptive-pdp-fleet: {aim}", cases, columns, lambda runs: within(runs.worst_gap(), most=most_gap))


def transshipment(bench: Bench) -> None:
    cases = []
    for draw, folder in draws(bench, "planted"):
        planted = planted_freight(draw)
        data, plan = planted.write(folder)
        cases.append(case := freight_case(data, planted.freight.lower_bound()))
        if planted_cost(bench, case, plan) != case.reference:
            raise BenchError(f"{case.name}: the planted plan does not meet the lower bound")
    freight_table(bench, f"within {MOST_GAP}% of the optimum", cases, MOST_GAP)


def freight(bench: Bench) -> None:
    drawn = {folder: random_freight(draw) for draw, folder in draws(bench, "random")}
    cases = [freight_case(problem.write(folder), problem.lower_bound()) for folder, problem in drawn.items()]
    freight_table(bench, "a plan that holds; the bound is not tight", cases, math.inf)


DRAWS: dict[str, object] = {"draws": [1, 2, 3]}
SUITES = {
    "variants-weighted": Suite("darp-weighted against Toussaint's thesis", weighted),
    "variants-finance": Suite("darp-finance on accounts that a plain plan overdraws", finance, defaults=DRAWS),
    "variants-transfers": Suite("what darp-transfers saves over darp", transfers, 60, defaults=DRAWS),
    "variants-transshipment": Suite("preemptive-pdp-fleet against planted optima", transshipment, defaults=DRAWS),
    "variants-freight": Suite("preemptive-pdp-fleet on random freight, against a lower bound", freight, defaults=DRAWS),
}
