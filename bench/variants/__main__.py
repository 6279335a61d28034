"""Measures darp-weighted against published costs, and darp-finance and darp-transfers on generated cases."""

import argparse
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from bench.cases import ROOT, BenchError
from bench.runner import Runner
from bench.variants.figures import Figures

TIME_LIMITS = {"weighted": 10, "finance": 10, "transfers": 60}


def parse_arguments(words: list[str]) -> argparse.Namespace:
    instances = os.environ.get("SEQCP_INSTANCES", ROOT.parent / "shared" / "instances")
    parser = argparse.ArgumentParser(prog="python3 -m bench.variants", description=__doc__)
    parser.add_argument("suite", choices=TIME_LIMITS)
    parser.add_argument("--only", nargs="+", default=[], metavar="PATTERN", help="weighted: names to keep, as 'R*a'")
    parser.add_argument("--draws", nargs="+", type=int, metavar="N", help="the generators' seeds; default: 1 2 3")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1], metavar="N", help="the search's; default: 1")
    parser.add_argument("--time-limit", type=float, metavar="S", help="default: 10, or 60 for transfers")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="runs at a time (default: 1)")
    parser.add_argument("--binary", type=Path, default=ROOT / "build" / "seqcp", help="default: build/seqcp")
    parser.add_argument("--instances", type=Path, default=instances, help="the root; default: $SEQCP_INSTANCES")
    parser.add_argument("--results", type=Path, default=ROOT / "bench" / "results", help="default: bench/results")
    parser.add_argument("--fresh", action="store_true", help="run again what already has a result")
    arguments = parser.parse_args(words)
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    if arguments.draws if arguments.suite == "weighted" else arguments.only:
        parser.error("--only goes with weighted, and --draws with finance and transfers")
    if arguments.time_limit is None:
        arguments.time_limit = TIME_LIMITS[arguments.suite]
    arguments.draws = list(dict.fromkeys(arguments.draws or (1, 2, 3)))
    arguments.seeds = list(dict.fromkeys(arguments.seeds))
    return arguments


def main(words: list[str]) -> int:
    arguments = parse_arguments(words)
    pool = ThreadPoolExecutor(arguments.jobs)
    with tempfile.TemporaryDirectory() as scratch:
        try:
            runner = Runner(arguments.binary, arguments.results, Path(scratch), resume=not arguments.fresh)
            figures = Figures(runner, pool, arguments.seeds, arguments.time_limit, arguments.results / "variants")
            if arguments.suite == "weighted":
                figures.weighted(arguments.instances, arguments.only)
            elif arguments.suite == "finance":
                figures.finance(arguments.draws)
            else:
                figures.transfers(arguments.draws)
            return 1 if figures.failures else 0
        except BenchError as error:
            print(f"error: {error}", file=sys.stderr)
            return 2
        except KeyboardInterrupt:
            print("\nInterrupted. The same command resumes.", file=sys.stderr)
            return 130
        finally:
            pool.shutdown(cancel_futures=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
