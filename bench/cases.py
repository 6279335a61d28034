"""What to solve: a model on some data, and the value to compare with."""

import csv
import math
import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parent.parent
NOT_INSTANCES = {".csv", ".md", ".sol", ".tour"}

Item = TypeVar("Item")


class BenchError(Exception):
    """A mistake in the command or its data, reported without a traceback."""


class PlanError(Exception):
    """A plan breaks its problem's statement."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise PlanError(fault)


@dataclass(frozen=True)
class Case:
    name: str
    model: str
    data: tuple[Path, ...]
    reference: float | None = None
    flags: tuple[str, ...] = ()
    term: str = ""  # the term of the objective that the reference is for; default: the whole
    lower_bound: float = -math.inf  # of the optimum; infinite if the case has no plan
    beside: tuple["Case", ...] = ()  # cases to run too and compare with, such as the same data without a rule
    first_seed_only: bool = False


def matches(name: str, patterns: list[str]) -> bool:
    """A pattern also selects the names below it: "a" selects "a/b"."""
    return not patterns or any(fnmatchcase(name, pattern + rest) for pattern in patterns for rest in ("", "/*"))


def some(chosen: list[Item]) -> list[Item]:
    if not chosen:
        raise BenchError("no instance was found to run")
    return chosen


def existing(path: Path) -> Path:
    if not path.exists():
        raise BenchError(f"{path} does not exist; give the instances' root with --instances or SEQCP_INSTANCES")
    return path


def write(file: Path, text: str) -> Path:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, encoding="utf-8")
    return file


def natural_order(path: Path) -> list[str]:
    """Puts R2a ahead of R10a."""
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", str(path))]


def best_known_rows(folder: Path) -> list[dict[str, str]]:
    """The rows of the nearest best-known.csv, in the folder or above it."""
    for place in (folder, *folder.parents):
        if (table := place / "best-known.csv").is_file():
            with table.open(newline="", encoding="utf-8") as file:
                reader = csv.DictReader(file)
                if not {"instance", "value"} <= set(reader.fieldnames or ()):
                    raise BenchError(f"{table} needs the columns 'instance' and 'value'")
                return list(reader)
    return []


def best_known(file: Path, rows: list[dict[str, str]]) -> float | None:
    names = (file.name,) if file.is_dir() else (file.name, file.stem)
    named = [row for row in rows if row["instance"] in names and row["value"]]
    # Two sets may use one name. The column "set" then names the instance's folder.
    own = [row for row in named if row.get("set") in file.parts] or named
    if len(own) != 1 or own[0]["value"] in ("feasible", "infeasible"):
        return None
    try:
        return float(own[0]["value"])
    except ValueError:
        raise BenchError(f"the best known value of {file.name}, '{own[0]['value']}', is no number") from None


def known_vehicles(case: Case) -> int | None:
    rows = best_known_rows(case.data[0].parent)
    return next((int(row["vehicles"]) for row in rows if row["instance"] == case.name and row.get("vehicles")), None)


def is_instance(file: Path, folder: Path) -> bool:
    parts = file.relative_to(folder).parts
    hidden = any(part.startswith(".") or part == "solutions" for part in parts)
    return file.is_file() and file.suffix not in NOT_INSTANCES and not hidden


def folder_cases(model: str, folder: Path, *patterns: str) -> tuple[Case, ...]:
    """One case for each instance under the folder whose name fits a pattern."""
    folder = existing(folder).resolve()
    rows = best_known_rows(folder)
    files = sorted((file for file in folder.rglob("*") if is_instance(file, folder)), key=natural_order)
    return tuple(
        Case(file.stem, model, (file,), best_known(file, rows)) for file in files if matches(file.stem, list(patterns))
    )


def sample(cases: tuple[Case, ...], count: int) -> tuple[Case, ...]:
    """Cuts the cases into `count` equal parts, and takes the middle case of each."""
    if len(cases) <= count:
        return cases
    return tuple(cases[(2 * part + 1) * len(cases) // (2 * count)] for part in range(count))
