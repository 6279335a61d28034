"""What the benchmark commands share: their common flags, and running with a pool and a runner."""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from bench.cases import ROOT, BenchError
from bench.runner import Runner

# Returns the number of runs that failed.
Suite = Callable[[argparse.Namespace, Runner, ThreadPoolExecutor], int]


def parse_with_common_flags(parser: argparse.ArgumentParser, words: list[str]) -> argparse.Namespace:
    instances = os.environ.get("SEQCP_INSTANCES", ROOT.parent / "shared" / "instances")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="runs at a time (default: 1)")
    parser.add_argument("--binary", type=Path, default=ROOT / "build" / "seqcp", help="default: build/seqcp")
    parser.add_argument("--instances", type=Path, default=instances, help="the root; default: $SEQCP_INSTANCES")
    parser.add_argument("--results", type=Path, default=ROOT / "bench" / "results", help="default: bench/results")
    parser.add_argument("--fresh", action="store_true", help="run again what already has a result")
    arguments = parser.parse_args(words)
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    return arguments


def run_command(arguments: argparse.Namespace, suite: Suite) -> int:
    """Returns the exit code."""
    pool = ThreadPoolExecutor(arguments.jobs)
    with tempfile.TemporaryDirectory() as scratch:
        try:
            runner = Runner(arguments.binary, arguments.results, Path(scratch), resume=not arguments.fresh)
            return 1 if suite(arguments, runner, pool) else 0
        except BenchError as error:
            print(f"error: {error}", file=sys.stderr)
            return 2
        except KeyboardInterrupt:
            print("\nInterrupted. The same command resumes.", file=sys.stderr)
            return 130
        finally:
            pool.shutdown(cancel_futures=True)
