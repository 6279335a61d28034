"""Prints tables, and figures beside their targets, in Markdown."""

from collections.abc import Callable, Iterable, Sequence

from bench.runs import Runs, mean, within

# By heading, the cell that a line's runs give.
Columns = dict[str, Callable[[Runs], str]]

# Lines are printed as their runs finish, so a column cannot be fitted to its cells.
CELL_WIDTH = 9


def cell(value: float | None, decimals: int = 2) -> str:
    return "-" if value is None else f"{round(value, decimals) + 0.0:.{decimals}f}"


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def print_table(title: str, heading: Sequence[str], lines: Iterable[Sequence[str]], name_width: int) -> None:
    first, widths = max(name_width, len(heading[0])), [max(CELL_WIDTH, len(text)) for text in heading[1:]]

    def print_line(name: str, *cells: str) -> None:
        print("|", " | ".join([name.ljust(first), *map(str.rjust, cells, widths)]), "|", flush=True)

    print(f"\n{title}\n")
    print_line(*heading)
    print_line("-" * first, *(":".rjust(width, "-") for width in widths))
    for line in lines:
        print_line(*line)
    print()


def print_runs(title: str, lines: dict[str, Runs], columns: Columns) -> None:
    """The baseline's runs, if there are any, get a line below each line."""
    named = []
    for name, runs in lines.items():
        named += [(name, runs), ("  baseline", runs.baseline())] if runs.baseline() else [(name, runs)]
    cells = ([name, *(column(runs) for column in columns.values())] for name, runs in named)
    print_table(title, ["case", *columns], cells, max(len(name) for name, _ in named))


def print_target(figure: str, target: str = "", met: bool = False) -> None:
    print(f"- {figure}" + (f"; target {target}: {verdict(met)}" if target else ""), flush=True)


def print_figure(
    name: str,
    value: float | None,
    unit: str = "%",
    decimals: int = 3,
    *,
    least: float | None = None,
    most: float | None = None,
) -> None:
    bounds = [f"at {word} {bound:g}{unit}" for word, bound in (("least", least), ("most", most)) if bound is not None]
    shown = "unknown" if value is None else cell(value, decimals) + unit
    print_target(f"{name}: {shown}", " and ".join(bounds), within(value, least, most))


def print_count(name: str, count: int, total: int, least_percent: float | None = 100) -> None:
    target = "" if least_percent is None else "all" if least_percent == 100 else f"at least {least_percent:g}%"
    print_target(f"{name}: {count} of {total}", target, 100 * count >= (least_percent or 0) * total)


def of_one_case(figure: Callable[[Runs], float | None]) -> Callable[[Runs], str]:
    """A column that stays empty on a line of several cases, whose costs do not compare."""
    return lambda runs: cell(figure(runs)) if len({run.case for run in runs}) == 1 else ""


def target_column(met: Callable[[Runs], bool]) -> Columns:
    """A run without a plan misses every target."""
    return {"target": lambda runs: verdict(runs.all_planned() and met(runs))}


REFERENCE = of_one_case(lambda runs: runs[0].case.reference)
COST = of_one_case(Runs.cost)
GAP: Columns = {"gap %": lambda runs: cell(mean(run.gap for run in runs))}
PLANS: Columns = {"plans": lambda runs: f"{len(runs.planned())}/{len(runs)}"}
SPEED: Columns = {"moves/s": lambda runs: cell(runs.speed(), 0)}
MOVE_SIZE: Columns = {"relaxed": lambda runs: cell(runs.move_size(), 1)}
# Against the plain model, which is the first case beside each case.
AGAINST_PLAIN: Columns = {
    **SPEED,
    "plain moves/s": lambda runs: cell(runs.beside().speed(), 0),
    "share": lambda runs: cell(runs.share_of(runs.beside()), 3),
    **MOVE_SIZE,
    "plain relaxed": lambda runs: cell(runs.beside().move_size(), 1),
    **PLANS,
    "cost": COST,
}
EXTRA_COST: Columns = {"cost +%": lambda runs: cell(runs.gap_to_plain())}
STANDARD: Columns = {
    "reference": REFERENCE,
    "mean": COST,
    "best": of_one_case(Runs.best),
    **GAP,
    **PLANS,
    "proved": lambda runs: str(sum(run.outcome.status in ("optimal", "infeasible") for run in runs)),
    "s": lambda runs: cell(mean(runs.statistic("seconds")), 1),
    **SPEED,
    **MOVE_SIZE,
    "reinserted/s": lambda runs: cell(mean(runs.statistic("reinserted_per_second")), 0),
    "MB": lambda runs: cell(max(runs.statistic("peak_memory_mb"), default=None), 0),
}
