"""Measures the rules of examples/rules on 100 requests, and exact search on three small public instances."""

import argparse
import shlex
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import TypeVar

from bench.__main__ import run_group
from bench.cases import BenchError, Group, folder_cases, matches
from bench.command import parse_with_common_flags, run_command
from bench.rules.catalogue import RULES, Rule
from bench.rules.figures import Figures
from bench.rules.planting import Planter
from bench.rules.scenario import PlantingError
from bench.runner import Runner
from bench.suites import CORDEAU_2006

Planted = TypeVar("Planted")


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench.rules", description=__doc__)
    parser.add_argument("suite", choices=("binding", "loose", "exact"))
    parser.add_argument("--only", nargs="+", default=[], metavar="PREFIX", help="names to keep, such as 05 or '1[0-2]'")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1], metavar="N", help="default: 1")
    parser.add_argument("--time-limit", type=float, metavar="S", help="default: 10, or 60 for exact")
    parser.add_argument("--flags", type=shlex.split, default=[], help="more flags for the timed runs")
    parser.add_argument("--plant-moves", type=int, default=100_000, metavar="N", help="default: 100000")
    parser.add_argument("--plant-only", action="store_true", help="write and verify the cases, and time nothing")
    arguments = parse_with_common_flags(parser, words)
    arguments.only = [f"{prefix}*" for prefix in arguments.only]
    arguments.seeds = list(dict.fromkeys(arguments.seeds))
    return arguments


def plant_all(rules: list[Rule], plant: Callable[[Rule], Planted], pool: ThreadPoolExecutor) -> dict[Rule, Planted]:
    """Leaves out the rules that cannot be planted, and says why."""
    planted = {}
    for rule, future in [(rule, pool.submit(plant, rule)) for rule in rules]:
        try:
            planted[rule] = future.result()
        except PlantingError as error:
            print(f"{rule.name}: {error}", file=sys.stderr)
    return planted


def run_rules(arguments: argparse.Namespace, runner: Runner, pool: ThreadPoolExecutor) -> int:
    """Returns the number of failures."""
    rules = [rule for rule in RULES if matches(rule.name, arguments.only)]
    if not rules:
        raise BenchError(f"no rule was found to run; the rules are {', '.join(rule.name for rule in RULES)}")
    planter = Planter(runner.binary, arguments.results.resolve() / "rules", arguments.plant_moves)
    figures = Figures(runner, pool, arguments.seeds, arguments.time_limit or 10, arguments.flags)
    if arguments.suite == "binding":
        cases = plant_all(rules, planter.binding, pool)
        planted = len(cases)
        if not arguments.plant_only:
            figures.print_gaps(list(cases.values()))
    else:
        pairs = plant_all(rules, planter.loose, pool)
        planted = len(pairs)
        if not arguments.plant_only:
            figures.print_speeds(pairs)
    print(f"\nCases in {planter.folder / arguments.suite}: {planted} of {len(rules)}")
    return len(rules) - planted + figures.failures


def run_exact(arguments: argparse.Namespace, runner: Runner, pool: ThreadPoolExecutor) -> int:
    small = folder_cases("darp", arguments.instances / CORDEAU_2006, "a2-16", "a2-20", "b2-16")
    flags = ("--exact", *arguments.flags)
    cases = tuple(replace(case, flags=flags) for case in small if matches(case.name, arguments.only))
    if not cases:
        raise BenchError("no instance was found to run")
    return run_group(Group("darp: --exact", cases, tuple(arguments.seeds), arguments.time_limit or 60), runner, pool)


def main(words: list[str]) -> int:
    arguments = parse_arguments(words)
    return run_command(arguments, run_exact if arguments.suite == "exact" else run_rules)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
