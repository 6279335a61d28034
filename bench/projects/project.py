"""A project, read from a benchmark file without seqcp's help or written as tables for it."""

import json
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from bench.cases import write


@dataclass
class Account:
    capital: int
    costs: list[int]
    gains: list[int]
    delays: list[int]


@dataclass
class Project:
    """Activities and resources are numbered from 0. The first and the last activity are dummies."""

    durations: list[int]
    demands: list[list[int]]  # by activity, then resource
    capacities: list[int]
    precedences: list[tuple[int, int]] = field(default_factory=list)
    start_lags: list[tuple[int, int, int]] = field(default_factory=list)  # RCPSP/max
    travel: list[list[int]] | None = None  # conditional lags
    account: Account | None = None

    def write(self, file: Path) -> None:
        """Leaves out the capital, which is a parameter."""
        activities = [{"id": i, "duration": duration} for i, duration in enumerate(self.durations)]
        if self.account:
            for i, row in enumerate(activities):
                row.update(cost=self.account.costs[i], gain=self.account.gains[i], delay=self.account.delays[i])
        tables: dict[str, object] = {
            "activities": activities,
            "resources": [{"id": k, "capacity": capacity} for k, capacity in enumerate(self.capacities)],
            "demands": [
                {"activity": i, "resource": k, "amount": amount}
                for i, amounts in enumerate(self.demands)
                for k, amount in enumerate(amounts)
                if amount
            ],
            "precedences": [{"before": i, "after": j} for i, j in self.precedences],
        }
        if self.travel:
            tables["lag"] = self.travel
        write(file, json.dumps(tables))


def numbers(text: str) -> list[list[int]]:
    """The lines that hold nothing but numbers."""
    lines = [[word.strip("[]") for word in line.split()] for line in text.splitlines()]
    return [list(map(int, line)) for line in lines if line and all(word.lstrip("-").isdigit() for word in line)]


def read_psplib(text: str) -> Project:
    *lines, capacities = numbers(text.partition("PRECEDENCE RELATIONS")[2])
    arcs, modes = lines[: len(lines) // 2], lines[len(lines) // 2 :]
    precedences = [(line[0] - 1, after - 1) for line in arcs for after in line[3:]]
    return Project([line[2] for line in modes], [line[3:] for line in modes], capacities, precedences)


def read_patterson(text: str) -> Project:
    words = map(int, text.split())
    size, resources = next(words), next(words)
    project = Project([], [], list(islice(words, resources)))
    for activity in range(size):
        project.durations.append(next(words))
        project.demands.append(list(islice(words, resources)))
        project.precedences += [(activity, after - 1) for after in islice(words, next(words))]
    return project


def read_progen_max(text: str) -> Project:
    _, *lines, capacities = numbers(text)
    arcs, modes = lines[: len(lines) // 2], lines[len(lines) // 2 :]
    lags = [(line[0], line[3 + i], line[3 + line[2] + i]) for line in arcs for i in range(line[2])]
    return Project([line[2] for line in modes], [line[3:] for line in modes], capacities, start_lags=lags)


READERS = {".sm": read_psplib, ".rcp": read_patterson, ".sch": read_progen_max}


def read_project(file: Path) -> Project:
    return READERS[file.suffix.lower()](file.read_text(encoding="utf-8"))
