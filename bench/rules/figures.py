"""Runs the cases of the rules, and prints each figure beside its target, in Markdown."""

import sys
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace

from bench.cases import Case
from bench.report import cell, gap, mean
from bench.rules.catalogue import Rule
from bench.runner import Job, Outcome, Runner

GREATEST_GAP = 3


def print_line(name: str, *cells: str) -> None:
    print("|", " | ".join([name.ljust(20), *(text.rjust(9) for text in cells)]), "|", flush=True)


def print_head(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    print_line("rule", *columns)
    print_line("-" * 20, *["--------:"] * len(columns))


def speed(outcomes: list[Outcome]) -> float | None:
    return mean(outcome.moves_per_second for outcome in outcomes if not outcome.failure)


def plans(outcomes: list[Outcome]) -> int:
    return sum(outcome.objective is not None for outcome in outcomes)


@dataclass
class Figures:
    runner: Runner
    pool: ThreadPoolExecutor
    seeds: list[int]
    time_limit: float
    flags: list[str]
    failures: int = 0
    runs: dict[str, list[Future[Outcome]]] = field(default_factory=dict)

    def start(self, case: Case) -> None:
        if case.name not in self.runs:
            flagged = replace(case, flags=(*case.flags, *self.flags))
            jobs = (Job(flagged, seed, self.time_limit) for seed in self.seeds)
            self.runs[case.name] = [self.pool.submit(self.runner.run, job) for job in jobs]

    def outcomes(self, case: Case) -> list[Outcome]:
        outcomes = [run.result() for run in self.runs[case.name]]
        for seed, outcome in zip(self.seeds, outcomes, strict=True):
            if outcome.failure:
                self.failures += 1
                print(f"{case.name}, seed {seed}: {outcome.failure}", file=sys.stderr)
        return outcomes

    def settings(self) -> str:
        return f"{self.time_limit:g} s, seeds {' '.join(map(str, self.seeds))}"

    def print_gaps(self, cases: list[Case]) -> None:
        for case in cases:
            self.start(case)
        title = f"Rules that bind: within {GREATEST_GAP}% of the planted plan ({self.settings()})"
        print_head(title, "planted", "found", "gap %", "plans", "moves/s", "target")
        for case in cases:
            outcomes = self.outcomes(case)
            mean_gap = mean(gap(case, outcome) for outcome in outcomes)
            met = plans(outcomes) == len(outcomes) and mean_gap is not None and mean_gap <= GREATEST_GAP
            costs = map(cell, (case.reference, mean(outcome.objective for outcome in outcomes), mean_gap))
            found = f"{plans(outcomes)}/{len(outcomes)}"
            print_line(case.name, *costs, found, cell(speed(outcomes), 0), "met" if met else "MISSED")

    def print_speeds(self, pairs: dict[Rule, tuple[Case, Case]]) -> None:
        for case, plain in pairs.values():
            self.start(plain)
            self.start(case)
        title = f"Rules that hardly bind: moves a second with the rule and without ({self.settings()})"
        print_head(title, "with", "without", "ratio", "at least", "cost +%", "target")
        for rule, (case, plain) in pairs.items():
            outcomes, plain_outcomes = self.outcomes(case), self.outcomes(plain)
            speeds = speed(outcomes), speed(plain_outcomes)
            ratio = speeds[0] / speeds[1] if speeds[0] and speeds[1] else None
            met = plans(outcomes) == len(outcomes) and ratio is not None and ratio >= rule.least_speed
            against_plain = replace(case, reference=mean(outcome.objective for outcome in plain_outcomes))
            figures = map(cell, (ratio, rule.least_speed, mean(gap(against_plain, outcome) for outcome in outcomes)))
            print_line(rule.name, *(cell(value, 0) for value in speeds), *figures, "met" if met else "MISSED")
