"""The comparison, in Markdown."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from bench.cases import Case, known_vehicles
from bench.peers.solvers import SOLVERS
from bench.report import cell, print_table
from bench.runner import Outcome
from bench.runs import gap, mean

# What seqcp allows itself beyond its time limit.
OVERRUN_SECONDS = 1


@dataclass
class Row:
    """A set at one time limit."""

    title: str
    seconds: float
    cases: tuple[Case, ...]
    outcomes: dict[str, dict[Case, Outcome]] = field(default_factory=dict)  # by solver; only those that were run

    @property
    def vehicles_first(self) -> bool:
        return self.cases[0].model == "pdptw"

    def plans(self, solver: str) -> dict[Case, Outcome]:
        return {case: run for case, run in self.outcomes.get(solver, {}).items() if run.objective is not None}

    def mean_gap(self, solver: str) -> float | None:
        return mean(gap(outcome, case.reference) for case, outcome in self.plans(solver).items())


def summary_cell(row: Row, solver: str) -> str:
    runs, plans = row.outcomes.get(solver, {}), row.plans(solver)
    if not runs:
        return "-"
    figure = f"{cell(row.mean_gap(solver))}%" if plans else "no plan"
    if plans and row.vehicles_first:
        extra = sum(outcome.vehicles - (known_vehicles(case) or outcome.vehicles) for case, outcome in plans.items())
        figure = f"{extra:+d} veh., {figure}"
    waiting = f", {len(row.cases) - len(runs)} not run" if len(runs) < len(row.cases) else ""
    return f"{figure} ({len(plans)}/{len(runs)}{waiting})"


def overruns(row: Row) -> Iterable[str]:
    for solver, runs in row.outcomes.items():
        late = [
            f"{case.name} {'killed at ' if outcome.status == 'killed' else ''}{outcome.seconds:.0f} s"
            for case, outcome in runs.items()
            if outcome.seconds > row.seconds + OVERRUN_SECONDS
        ]
        if late:
            yield f"- {SOLVERS[solver].title} overran {row.seconds:g} s on {row.title}: {', '.join(late)}"


def print_summary(rows: list[Row], solvers: list[str]) -> None:
    heading = ["Set", "Seconds", *(SOLVERS[solver].title for solver in solvers)]
    lines = [[row.title, f"{row.seconds:g}", *(summary_cell(row, solver) for solver in solvers)] for row in rows]
    title = "Mean gap to the best known distance, over the runs with a plan (those runs / all)"
    print_table(title, heading, lines, max(len(row.title) for row in rows))
    if any(row.vehicles_first for row in rows):
        print('- "veh." is the total of vehicles above the best known number; it counts before the distance')
    for note in (note for row in rows for note in overruns(row)):
        print(note)


def detail_cell(row: Row, case: Case, solver: str) -> str:
    outcome = row.outcomes.get(solver, {}).get(case)
    if outcome is None:
        return "-"
    if outcome.objective is None:
        return f"{outcome.status if outcome.status in ('failed', 'killed') else 'no plan'} ({outcome.seconds:.1f} s)"
    fleet = f"{outcome.vehicles} / " if row.vehicles_first else ""
    return f"{fleet}{cell(outcome.objective)} ({cell(gap(outcome, case.reference))}%, {outcome.seconds:.1f} s)"


def print_details(row: Row, solvers: list[str]) -> None:
    ran = [solver for solver in solvers if row.outcomes.get(solver)]
    lines = []
    for case in row.cases:
        fleet = f"{known_vehicles(case) or '-'} / " if row.vehicles_first else ""
        lines.append([case.name, fleet + cell(case.reference), *(detail_cell(row, case, solver) for solver in ran)])
    title = f"{row.title}, {row.seconds:g} s{' (vehicles / distance)' if row.vehicles_first else ''}"
    heading = ["Instance", "Best known", *(SOLVERS[solver].title for solver in ran)]
    print_table(title, heading, lines, max(len(case.name) for case in row.cases))
