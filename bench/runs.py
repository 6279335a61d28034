"""Runs of cases, and the figures that follow from them."""

from collections.abc import Callable, Iterable
from concurrent.futures import Future
from dataclasses import dataclass
from statistics import fmean

from bench.cases import Case
from bench.runner import Outcome

# Smaller moves are faster, so two speeds compare only if the moves relax at least this share as many visits.
LEAST_MOVE_SIZE = 0.8


def mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def ratio(value: float | None, base: float | None) -> float | None:
    return value / base if value is not None and base else None


def within(value: float | None, least: float | None = None, most: float | None = None) -> bool:
    """An unknown figure misses every target."""
    return value is not None and (least is None or value >= least) and (most is None or value <= most)


def gap(outcome: Outcome, reference: float | None, term: str = "") -> float | None:
    """Of the objective or one of its terms, in percent of the reference. Positive is worse."""
    if (value := outcome.value(term)) is None or not reference:
        return None
    excess = 100 * (value - reference) / abs(reference)
    return -excess if outcome.maximize else excess


@dataclass(frozen=True)
class Run:
    """A case with one seed. Reading its outcome waits until it has finished."""

    case: Case
    seed: int
    future: Future[Outcome]
    beside: tuple["Run", ...]  # one for each of case.beside
    baseline: "Run | None"  # the same run by the --baseline program

    @property
    def outcome(self) -> Outcome:
        return self.future.result()

    @property
    def gap(self) -> float | None:
        return gap(self.outcome, self.case.reference, self.case.term)


class Runs(list[Run]):
    def where(self, keep: Callable[[Run], bool]) -> "Runs":
        return Runs(filter(keep, self))

    def beside(self, index: int = 0) -> "Runs":
        return Runs(run.beside[index] for run in self)

    def baseline(self) -> "Runs":
        return Runs(run.baseline for run in self if run.baseline)

    def planned(self) -> "Runs":
        return self.where(lambda run: run.outcome.objective is not None)

    def all_planned(self) -> bool:
        return len(self.planned()) == len(self)

    def values(self, term: str = "") -> list[float]:
        """Of the runs with a plan."""
        return [value for run in self if (value := run.outcome.value(term or run.case.term)) is not None]

    def cost(self) -> float | None:
        return mean(self.values())

    def best(self) -> float | None:
        return (max if any(run.outcome.maximize for run in self) else min)(self.values(), default=None)

    def gaps(self) -> list[float]:
        """Empty if any run lacks a plan or a reference, so that such a run cannot improve a figure."""
        known = [run.gap for run in self if run.gap is not None]
        return known if len(known) == len(self) else []

    def mean_gap(self) -> float | None:
        return mean(self.gaps())

    def worst_gap(self) -> float | None:
        return max(self.gaps(), default=None)

    def gap_to_plain(self) -> float | None:
        """The mean gap to the mean cost of the first case beside them."""
        return mean(gap(run.outcome, self.beside().cost()) for run in self)

    def statistic(self, name: str) -> list[float]:
        """A field of Outcome, from the runs that did not fail."""
        return [getattr(run.outcome, name) for run in self if not run.outcome.failure]

    def speed(self) -> float | None:
        return mean(self.statistic("moves_per_second"))

    def move_size(self) -> float | None:
        return mean(self.statistic("relaxed_per_move"))

    def share_of(self, other: "Runs") -> float | None:
        return ratio(self.speed(), other.speed())

    def keeps_up(self, other: "Runs", least_share: float) -> bool:
        """Whether each run has a plan, at that share of the other's speed and with moves of a like size."""
        like_moves = within(self.move_size(), least=LEAST_MOVE_SIZE * (other.move_size() or 0))
        return self.all_planned() and like_moves and within(self.share_of(other), least=least_share)

    def mean_ratio(self, other: "Runs", statistic: str) -> float | None:
        """Run by run, so that a fast case weighs no more than a slow one. None unless each run has a plan."""
        if not (self.all_planned() and other.all_planned()):
            return None
        ratios = list(map(ratio, self.statistic(statistic), other.statistic(statistic)))
        return None if None in ratios else mean(ratios)
