"""One depot's day in `data/`, solved by fleet and by each model in the folder or in `parts/` that adds rules to it."""

import re
import shlex
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from bench.cases import Case
from bench.report import AGAINST_PLAIN, cell, print_figure, print_target
from bench.runs import Runs
from bench.suite import Bench, Suite

# By model, the least share of fleet's moves a second.
LEAST_SHARES = {"eu": 0.5, "lunch": 0.5, "reload": 0.5, "all": 0.25}
MOST_LEFT_OUT = 6  # by all.seq, with each seed
LEAST_GAIN_ON_RELEASE_1 = 2.5


def model_case(model: Path, folder: Path, plain: Case) -> Case:
    """A model that needs more than `data` takes its files and flags from its command in the README."""
    readme = folder / "README.md"
    pattern = rf"^ +seqcp solve {re.escape(model.relative_to(folder).as_posix())} (.+)"
    command = re.search(pattern, readme.read_text(encoding="utf-8") if readme.is_file() else "", re.MULTILINE)
    words = shlex.split(command[1]) if command else ["data"]
    data = tuple(folder / word for word in takewhile(lambda word: not word.startswith("--"), words))
    flags = tuple(str(folder / word) if (folder / word).is_file() else word for word in words[len(data) :])
    return Case(model.stem, str(model), data, flags=flags, beside=(plain,))


def print_share(name: str, runs: Runs, other: Runs, least: float) -> None:
    figure = f"Share of moves a second, {name}: {cell(runs.share_of(other), 3)}"
    print_target(figure, f"at least {least:g}, with moves of a like size", runs.keeps_up(other, least))


def depot(bench: Bench) -> None:
    folder = bench.collection("depot")
    plain = Case("fleet", "fleet", (folder / "data",))
    models = [*sorted(folder.glob("parts/*.seq")), *sorted(folder.glob("*.seq"))]
    cases = {"fleet": replace(plain, beside=(plain,))} | {file.stem: model_case(file, folder, plain) for file in models}
    if "replan" in cases and "all" in cases:
        cases["replan"] = replace(cases["replan"], beside=(plain, cases["all"]))

    def left_out(runs: Runs) -> str:
        return " ".join(cell(run.outcome.value("left_out"), 0) for run in runs)

    runs = bench.table("The depot; left_out is given by seed", cases.values(), AGAINST_PLAIN | {"left_out": left_out})
    for name in dict.fromkeys(run.case.name for run in runs):
        own = Runs(run for run in runs if run.case.name == name)
        if name in LEAST_SHARES:
            print_share(f"{name} against fleet", own, own.beside(), LEAST_SHARES[name])
        if name == "fleet" and own.baseline():
            print_share("fleet against the baseline (release 1)", own, own.baseline(), LEAST_GAIN_ON_RELEASE_1)
        if name == "all":
            worst = max(own.values("left_out"), default=None) if own.all_planned() else None
            print_figure("Greatest left_out of all", worst, "", 0, most=MOST_LEFT_OUT)
        if name == "replan" and "all" in cases:
            print_share("replan against all", own, own.beside(1), 1)


SUITES = {"depot": Suite("fleet with a depot's own rules: stops left out, cost and speed", depot, seeds=(1, 2, 3))}
