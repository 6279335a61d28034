"""Runs a model over a folder of instances, or a named suite, and prints each gap to the best known value."""

import argparse
import shlex
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from bench.cases import BenchError, Group, folder_cases, matches
from bench.command import parse_with_common_flags, run_command
from bench.report import Report
from bench.runner import Job, Runner
from bench.suites import SUITES


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__)
    parser.add_argument("model", nargs="?", help="a .seq file or a built-in model")
    parser.add_argument("folder", nargs="?", type=Path, help="a path, or a folder under the instances' root")
    parser.add_argument("--suite", choices=SUITES, help="run a named suite instead")
    parser.add_argument("--quick", dest="suite", action="store_const", const="quick", help="about two minutes")
    parser.add_argument("--only", nargs="+", default=[], metavar="PATTERN", help="names to keep, such as 'R*a'")
    parser.add_argument("--seeds", nargs="+", type=int, metavar="N", help="default: 1, or the suite's")
    parser.add_argument("--time-limit", type=float, metavar="S", help="default: 10, or the suite's")
    parser.add_argument("--flags", type=shlex.split, default=[], help="more flags for solve: --flags='--threads 2'")
    arguments = parse_with_common_flags(parser, words)
    if arguments.model if arguments.suite else not arguments.folder:
        parser.error("give either a model and a folder, or --suite or --quick")
    return arguments


def chosen_groups(arguments: argparse.Namespace) -> list[Group]:
    if arguments.suite:
        groups = SUITES[arguments.suite](arguments.instances)
    else:
        folder = arguments.folder if arguments.folder.is_dir() else arguments.instances / arguments.folder
        groups = [Group(f"{arguments.model}: {folder.name}", folder_cases(arguments.model, folder))]

    chosen = []
    for group in groups:
        kept = [case for case in group.cases if matches(case.name, arguments.only)]
        cases = tuple(replace(case, flags=(*case.flags, *arguments.flags)) for case in kept)
        seeds = tuple(dict.fromkeys(arguments.seeds or group.seeds))
        time_limit = group.time_limit if arguments.time_limit is None else arguments.time_limit
        if cases:
            chosen.append(Group(group.title, cases, seeds, time_limit))
    if not chosen:
        raise BenchError("no instance was found to run")
    return chosen


def run_group(group: Group, runner: Runner, pool: ThreadPoolExecutor) -> int:
    """Returns the number of runs that failed."""
    runs = [
        [pool.submit(runner.run, Job(case, seed, group.time_limit)) for seed in group.seeds] for case in group.cases
    ]
    report = Report(group)
    failures = []
    for case, futures in zip(group.cases, runs, strict=True):
        outcomes = [future.result() for future in futures]
        report.add(case, outcomes)
        for seed, outcome in zip(group.seeds, outcomes, strict=True):
            if outcome.failure:
                failures.append(f"\n{case.name}, seed {seed}: {outcome.failure}")
    report.finish()
    for failure in failures:
        print(failure, file=sys.stderr)
    return len(failures)


def run_groups(arguments: argparse.Namespace, runner: Runner, pool: ThreadPoolExecutor) -> int:
    return sum(run_group(group, runner, pool) for group in chosen_groups(arguments))


def main(words: list[str]) -> int:
    return run_command(parse_arguments(words), run_groups)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
