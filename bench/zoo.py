"""Published problems that have no built-in model, each written as a user would write it.

A problem is a folder with `model.seq`, other wordings as further `.seq` files, `data/INSTANCE` and `best-known.csv`.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from bench.cases import Case, best_known, best_known_rows, natural_order
from bench.report import GAP, PLANS, SPEED, Columns, cell, print_runs, target_column
from bench.runs import Runs, within
from bench.suite import Bench, Suite

# Mean gaps, in percent.
UNLISTED_TARGET = 2  # for a problem that the README's table does not name
STRICTEST_WORDING_TARGET = 1  # another wording has its problem's target, but none below this


def listed_targets(readme: Path) -> dict[str, float]:
    """By problem, the column "Target" of the README's table."""
    lines = readme.read_text(encoding="utf-8").splitlines() if readme.is_file() else []
    rows = [[text.strip(" `") for text in line.split("|")[1:-1]] for line in lines if line.startswith("|")]
    column = next((row.index("Target") for row in rows if "Target" in row), 0)
    return {row[0]: float(row[column]) for row in rows if re.fullmatch(r"\d+(\.\d+)?", "".join(row[column:][:1]))}


def problem_cases(problem: Path) -> Iterator[Case]:
    """Named PROBLEM/WORDING/INSTANCE."""
    rows = best_known_rows(problem)
    for model in sorted(problem.glob("*.seq"), key=lambda file: (file.stem != "model", file.stem)):
        # A wording that adds a tie-break says which of its terms is the published objective.
        term = re.search(r"^#.*Compare the term `(\w+)`", model.read_text(encoding="utf-8"), re.MULTILINE)
        for data in sorted(problem.glob("data/[!.]*"), key=natural_order):
            name = f"{problem.name}/{model.stem}/{data.name}"
            yield Case(name, str(model), (data,), best_known(data, rows), term=term[1] if term else "")


def zoo(bench: Bench) -> None:
    folder = bench.collection("zoo")
    targets = listed_targets(folder / "README.md")

    def most_gap(runs: Runs) -> float:
        problem, wording, _ = runs[0].case.name.split("/")
        return max(targets.get(problem, UNLISTED_TARGET), 0 if wording == "model" else STRICTEST_WORDING_TARGET)

    def met(runs: Runs) -> bool:
        return within(runs.mean_gap(), most=most_gap(runs)) and within(runs.worst_gap(), most=3 * most_gap(runs) + 1)

    cases = [case for model in sorted(folder.glob("*/model.seq")) for case in problem_cases(model.parent)]
    wordings: dict[str, Runs] = {}
    for run in bench.table("The zoo", cases):
        wordings.setdefault(run.case.name.rpartition("/")[0], Runs()).append(run)
    gaps: Columns = {"at most": lambda runs: cell(most_gap(runs)), "worst %": lambda runs: cell(runs.worst_gap())}
    title = "By wording: the mean gap within its target, and no run beyond three times that plus 1%"
    print_runs(title, wordings, GAP | gaps | PLANS | SPEED | target_column(met))


SUITES = {"zoo": Suite("users' models of published problems, in each wording, against the best known", zoo)}
