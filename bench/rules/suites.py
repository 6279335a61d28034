"""The rules of examples/rules on 100 generated requests, and exact search on three small public instances."""

from collections.abc import Callable
from dataclasses import replace

from bench.cases import BenchError, Case, matches
from bench.darp import CORDEAU_2006
from bench.report import AGAINST_PLAIN, COST, EXTRA_COST, GAP, PLANS, REFERENCE, SPEED, Columns, cell, target_column
from bench.rules.catalogue import RULES, Rule
from bench.rules.planting import Planter
from bench.rules.scenario import PlantingError
from bench.runs import within
from bench.suite import Bench, Suite, run_groups

MOST_GAP = 3
LEAST_SHARES = {rule.name: rule.least_speed for rule in RULES}
DEFAULTS: dict[str, object] = {"plant_moves": 100_000, "plant_only": False}


def by_prefix(bench: Bench) -> Bench:
    """So that `--only 05` selects both rules of that number."""
    return replace(bench, only=[f"{prefix}*" for prefix in bench.only])


def measure(bench: Bench, plant: Callable[[Planter, Rule], Case], title: str, columns: Columns) -> None:
    """A rule whose data cannot be generated is a failure, and the others still run."""
    rules = [rule for rule in RULES if matches(rule.name, bench.only)]
    if not rules:
        raise BenchError(f"no rule was found to run; the rules are {', '.join(rule.name for rule in RULES)}")
    planter = Planter(bench.runner.binary, bench.options.results.resolve() / "rules", bench.options.plant_moves)
    cases = []
    for rule, future in [(rule, bench.pool.submit(plant, planter, rule)) for rule in rules]:
        try:
            cases.append(future.result())
        except PlantingError as error:
            bench.fail(f"{rule.name}: {error}")
    if cases and not bench.options.plant_only:
        bench.table(title, cases, columns)
    print(f"- Cases in {planter.folder / plant.__name__}: {len(cases)} of {len(rules)}")


def binding(bench: Bench) -> None:
    met = target_column(lambda runs: within(runs.mean_gap(), most=MOST_GAP))
    columns = {"planted": REFERENCE, "found": COST, **GAP, **PLANS, **SPEED, **met}
    measure(by_prefix(bench), Planter.binding, f"Rules that bind: within {MOST_GAP}% of the planted plan", columns)


def loose(bench: Bench) -> None:
    columns: Columns = {
        **AGAINST_PLAIN,
        **EXTRA_COST,
        "least share": lambda runs: cell(LEAST_SHARES[runs[0].case.name]),
        **target_column(lambda runs: within(runs.share_of(runs.beside()), least=LEAST_SHARES[runs[0].case.name])),
    }
    measure(by_prefix(bench), Planter.loose, "Rules that hardly bind, beside the plain model without them", columns)


def exact(bench: Bench) -> None:
    names = ("a2-16", "a2-20", "b2-16")
    small = replace(CORDEAU_2006, names=names, flags=("--exact",), seconds=60, title="darp: --exact")
    run_groups(by_prefix(bench), [small])


SUITES = {
    "rules-binding": Suite(
        "each cookbook rule on data where it binds, against a planted plan", binding, defaults=DEFAULTS
    ),
    "rules-loose": Suite("what each cookbook rule costs in speed where it hardly binds", loose, defaults=DEFAULTS),
    "rules-exact": Suite("--exact on three small darp instances", exact, defaults=DEFAULTS),
}
