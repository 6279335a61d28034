"""Models that restate a built-in model in other words, each beside that model."""

import re
from pathlib import Path

from bench.cases import BenchError, Case
from bench.report import AGAINST_PLAIN, EXTRA_COST, target_column
from bench.runs import within
from bench.suite import Bench, Suite

LEAST_SHARE = 0.8
LEAST_SHARE_OF_REWORDINGS = 0.5  # these were written after the rewrites, without regard to them
# In percent. Two timed runs of one model seldom end at the same cost, so "as good a plan" needs a margin.
MOST_EXTRA_COST = 0.5


def wording_case(model: Path, instances: Path) -> Case:
    """The first line is "# On INSTANCE". The plain model is the included one, unless ", beside MODEL" follows."""
    text = model.read_text(encoding="utf-8")
    heading = re.match(r"# On ([^\s,]+)(?:, beside (\S+))?", text)
    included = re.search(r"^include ([\w-]+)", text, re.MULTILINE)
    if not heading or not (plain := heading[2] or (included and included[1])):
        raise BenchError(f"{model}:1: expected '# On INSTANCE, beside MODEL', or '# On INSTANCE' and an include")
    data = instances / heading[1]
    return Case(model.stem, str(model), (data,), beside=(Case(data.stem, plain, (data,)),))


def measure(bench: Bench, folder: Path, least_share: float) -> None:
    cases = [wording_case(model, bench.options.instances) for model in sorted(folder.glob("*.seq"))]
    met = target_column(
        lambda runs: runs.keeps_up(runs.beside(), least_share) and within(runs.gap_to_plain(), most=MOST_EXTRA_COST)
    )
    title = f"Wordings: {least_share} of the plain model's speed, with moves of a like size and as good a plan"
    bench.table(title, cases, AGAINST_PLAIN | EXTRA_COST | met)


def wordings(bench: Bench) -> None:
    measure(bench, bench.collection("wordings"), LEAST_SHARE)


def rewordings(bench: Bench) -> None:
    measure(bench, Path(__file__).with_name("rewordings"), LEAST_SHARE_OF_REWORDINGS)


SUITES = {
    "wordings": Suite("built-in models in other words: their share of the speed, and their cost", wordings),
    "rewordings": Suite("the same for the wordings in bench/rewordings", rewordings),
}
