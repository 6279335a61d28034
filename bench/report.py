"""A group's table, in Markdown: a line a case, with the means over its seeds."""

from collections.abc import Iterable
from statistics import fmean

from bench.cases import Case, Group
from bench.runner import Outcome

COLUMNS = ("reference", "mean", "best", "gap %", "plans", "proved", "s", "moves/s", "relaxed", "reinserted/s", "MB")
WIDTHS = (9, 9, 9, 6, 7, 6, 5, 8, 7, 12, 5)


def mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def gap(case: Case, outcome: Outcome) -> float | None:
    """In percent of the reference. Positive is worse."""
    if outcome.objective is None or not case.reference:
        return None
    excess = 100 * (outcome.objective - case.reference) / abs(case.reference)
    return -excess if outcome.maximize else excess


def cell(value: float | None, decimals: int = 2) -> str:
    return "-" if value is None else f"{round(value, decimals) + 0.0:.{decimals}f}"


def run_cells(outcomes: list[Outcome]) -> list[str]:
    ran = [outcome for outcome in outcomes if not outcome.failure]
    return [
        f"{sum(outcome.objective is not None for outcome in outcomes)}/{len(outcomes)}",
        str(sum(outcome.status in ("optimal", "infeasible") for outcome in outcomes)),
        cell(mean(outcome.seconds for outcome in ran), 1),
        cell(mean(outcome.moves_per_second for outcome in ran), 0),
        cell(mean(outcome.relaxed_per_move for outcome in ran), 1),
        cell(mean(outcome.reinserted_per_second for outcome in ran), 0),
        cell(max((outcome.peak_memory_mb for outcome in ran), default=None), 0),
    ]


class Report:
    """Prints each line as soon as it has it."""

    def __init__(self, group: Group) -> None:
        self.name_width = max(len("instance"), *(len(case.name) for case in group.cases))
        self.gaps: list[float | None] = []
        self.outcomes: list[Outcome] = []
        print(f"\n{group.title} ({group.time_limit:g} s, seeds {' '.join(map(str, group.seeds))})\n")
        self.print_line("instance", COLUMNS)
        self.print_line("-" * self.name_width, ["-" * (width - 1) + ":" for width in WIDTHS])

    def print_line(self, name: str, cells: Iterable[str]) -> None:
        padded = [text.rjust(width) for text, width in zip(cells, WIDTHS, strict=True)]
        print("|", " | ".join([name.ljust(self.name_width), *padded]), "|", flush=True)

    def add(self, case: Case, outcomes: list[Outcome]) -> None:
        values = [outcome.objective for outcome in outcomes if outcome.objective is not None]
        best = (max if any(outcome.maximize for outcome in outcomes) else min)(values, default=None)
        self.gaps.append(mean(gap(case, outcome) for outcome in outcomes))
        self.outcomes += outcomes
        figures = [cell(value) for value in (case.reference, mean(values), best, self.gaps[-1])]
        self.print_line(case.name, figures + run_cells(outcomes))

    def finish(self) -> None:
        self.print_line("mean", ["", "", "", cell(mean(self.gaps)), *run_cells(self.outcomes)])
        if missing := sum(outcome.objective is None for outcome in self.outcomes):
            print(f"\nRuns without a plan, which the mean gap leaves out: {missing}")
