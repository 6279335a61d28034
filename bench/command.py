"""Runs a suite of benchmarks, or a model on a folder of instances. Without either, lists the suites."""

import argparse
import os
import shlex
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from bench.cases import ROOT, BenchError
from bench.peers.solvers import SOLVERS
from bench.registry import SUITES
from bench.runner import Runner
from bench.suite import Bench, Group, Suite


def make_parser() -> argparse.ArgumentParser:
    usage = "python3 -m bench [SUITE | peers SET... | MODEL FOLDER] [flags]"
    parser = argparse.ArgumentParser(prog="python3 -m bench", usage=usage, description=__doc__)
    instances = os.environ.get("SEQCP_INSTANCES", ROOT.parent / "shared" / "instances")
    add = parser.add_argument
    add("words", nargs="*", help=argparse.SUPPRESS)
    add("--list", action="store_true", help="list the suites")
    add("--suite", help="another way to name the suite")
    add("--quick", dest="suite", action="store_const", const="quick", help="the suite quick")
    add("--only", nargs="+", default=[], metavar="PATTERN", help="names of the cases to keep, such as 'R*a'")
    add("--seeds", nargs="+", type=int, metavar="N", help="the search's seeds; default: the suite's, mostly 1")
    add("--seed", dest="seeds", nargs=1, type=int, metavar="N", help="a single seed")
    add("--time-limit", type=float, metavar="S", help="of each run; default: the suite's, mostly 10")
    add("--flags", type=shlex.split, default=[], help="more flags for solve: --flags='--threads 2'")
    add("--jobs", type=int, default=1, metavar="N", help="runs at a time; default: 1")
    add("--binary", type=Path, default=ROOT / "build" / "seqcp", help="default: build/seqcp")
    add("--baseline", type=Path, metavar="BINARY", help="another build to run on the same cases")
    add("--instances", type=Path, default=instances, help="the public instances' root; default: $SEQCP_INSTANCES")
    add("--results", type=Path, default=ROOT / "bench" / "results", help="default: bench/results")
    add("--fresh", action="store_true", help="run again what already has a result")
    where = "holds zoo/, wordings/ and depot/; default: $SEQCP_COLLECTIONS, or the parent of the instances' root"
    add("--collections", type=Path, default=os.environ.get("SEQCP_COLLECTIONS"), help=where)

    add = parser.add_argument_group("flags of some suites", argument_default=argparse.SUPPRESS).add_argument
    add("--draws", nargs="+", type=int, metavar="N", help="crane-drawn, variants-*: the generator's seeds")
    add("--stops", nargs=2, type=int, metavar="N", help="scale-size, fleet-*: the small and the large size")
    add("--sample", type=int, metavar="N", help="fleet-solomon: how many instances; default: 12")
    add("--long-limit", type=float, metavar="S", help="packing-opp: the second try's time limit; default: 300")
    add("--plant-moves", type=int, metavar="N", help="rules-*: moves for each planted plan; default: 100000")
    add("--plant-only", action="store_true", help="rules-*: write and verify the cases, and time nothing")
    add("--solvers", nargs="+", choices=SOLVERS, help="peers: default: all")
    add("--all-pairs", action="store_true", help="peers: run each peer on every set that it supports")
    add("--report-only", action="store_true", help="peers: run no solver, and show the stored results")
    add("--details", action="store_true", help="peers: also print a table for each set")
    add("--plot", type=Path, metavar="FILE", help="peers: the plot of the set x; default: peers/x.svg in the results")
    return parser


def chosen_suite(options: argparse.Namespace, words: list[str]) -> Suite:
    """Also gives the suite's own flags their defaults."""
    name, *options.sets = words
    if len(words) == 2 and name != "peers" and not options.suite:
        folder = Path(words[1])
        suite = Suite("", [Group(name, str(folder.resolve() if folder.is_dir() else folder))])
    elif name not in SUITES:
        raise BenchError(f"there is no suite '{name}'; `python3 -m bench` lists them, and a model needs a folder")
    elif options.sets and name != "peers":
        raise BenchError("give either one suite, or a model and a folder")
    else:
        suite = SUITES[name]

    others = {flag for other in SUITES.values() for flag in other.defaults} - set(suite.defaults)
    for flag in sorted(others | set(suite.refuses)):
        if getattr(options, flag, None):
            raise BenchError(f"--{flag.replace('_', '-')} does not go with {name}")
    for flag, default in suite.defaults.items():
        vars(options).setdefault(flag, default)
    return suite


def run(suite: Suite, options: argparse.Namespace) -> int:
    """Returns the number of failures."""
    with tempfile.TemporaryDirectory() as scratch:

        def runner(binary: Path) -> Runner:
            return Runner(binary, options.results, Path(scratch), suite.checker, resume=not options.fresh)

        pool = ThreadPoolExecutor(1 if suite.one_at_a_time else options.jobs)
        try:
            baseline = runner(options.baseline) if options.baseline else None
            bench = Bench(options, runner(options.binary), baseline, pool, options.only)
            suite.run(bench)
            pool.shutdown()
            return len(bench.failures)
        finally:
            pool.shutdown(cancel_futures=True)


def main(arguments: list[str], family: str = "") -> int:
    """Returns the exit code. With a family, such as "fleet", the suite "deadline" means "fleet-deadline"."""
    parser = make_parser()
    options = parser.parse_intermixed_args(arguments)
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    words = [options.suite, *options.words] if options.suite else options.words
    if family == "peers":
        words = [family, *words]
    elif family and words:
        options.suite = words[0] = f"{family}-{words[0]}"
    if options.list or not words:
        print(*(f"{name:25} {suite.about}" for name, suite in SUITES.items() if name.startswith(family)), sep="\n")
        return 0
    try:
        return 1 if run(chosen_suite(options, words), options) else 0
    except BenchError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\nInterrupted. The same command resumes.", file=sys.stderr)
        return 130


def run_family(family: str) -> None:
    """Keeps release 1's commands working: `python3 -m bench.FAMILY NAME`."""
    sys.exit(main(sys.argv[1:], family))
