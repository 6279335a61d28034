"""Release 1's benchmark commands keep working. SEQCP_BINARY names the program."""

import contextlib
import io
import runpy
import shlex
import subprocess
import sys
from unittest.mock import patch

from scratch_case import BINARY, ScratchCase

from bench.cases import ROOT
from bench.registry import SUITES

FAMILIES = {
    "crane": "triangles drawn unit",
    "fleet": "loading solomon deadline",
    "packing": "opp strips bins loading-small loading-large loading-variants",
    "projects": "j30 j60 j90 j120 patterson rg300 max lags finance cpsat",
    "routing": "cmt x xxl solomon homberger li-lim-100 li-lim-large",
    "rules": "binding loose exact",
    "scale": "size threads",
    "tours": "tsp atsp sop tsptw-afg tsptw-sample tsptw-paper ptp",
    "variants": "weighted finance transfers transshipment freight",
}
# Each with the suite that it means, and options that it sets.
COMMANDS = [
    ("bench --quick --fresh", "quick", {"fresh": True}),
    ("bench --suite darp --jobs 2", "darp", {"jobs": 2}),
    ("bench.crane drawn --draws 1 2 --seeds 3", "crane-drawn", {"draws": [1, 2], "seeds": [3]}),
    ("bench.fleet solomon --sample 3 --stops 5 9", "fleet-solomon", {"sample": 3}),
    ("bench.packing --seed 2 opp --long-limit 9", "packing-opp", {"seeds": [2], "long_limit": 9}),
    ("bench.peers --jobs 2 --plot gaps.svg", "peers", {"sets": [], "details": False}),
    ("bench.peers x --details", "peers", {"sets": ["x"], "details": True}),
    ("bench.peers x darp --all-pairs --report-only --solvers vroom", "peers", {"solvers": ["vroom"]}),
    ("bench.projects j30 --only 'j301_*'", "projects-j30", {"only": ["j301_*"]}),
    ("bench.rules loose --only 05 13 --time-limit 3", "rules-loose", {"only": ["05", "13"], "time_limit": 3}),
    ("bench.rules binding --plant-only --plant-moves 9", "rules-binding", {"plant_only": True, "plant_moves": 9}),
    ("bench.scale size --stops 5 9", "scale-size", {"stops": [5, 9]}),
    ("bench.tours tsp --flags='--threads 2'", "tours-tsp", {"flags": ["--threads", "2"]}),
    ("bench.variants finance --draws 4", "variants-finance", {"draws": [4]}),
]


class Release1Test(ScratchCase):
    def request(self, command):
        """The suite and the options that `python3 -m COMMAND` would run."""
        module, *words = shlex.split(command)
        with (
            patch("bench.command.run", return_value=0) as run,
            patch.object(sys, "argv", [module, *words]),
            contextlib.redirect_stderr(io.StringIO()) as errors,
            self.assertRaises(SystemExit) as ending,
        ):
            runpy.run_module(module, run_name="__main__")
        self.assertEqual(ending.exception.code, 0, errors.getvalue())
        return run.call_args.args

    def test_each_package_runs_each_of_its_suites(self):
        for family, names in FAMILIES.items():
            for name in names.split():
                with self.subTest(f"{family} {name}"):
                    self.assertIs(self.request(f"bench.{family} {name}")[0], SUITES[f"{family}-{name}"])

    def test_each_flag_keeps_its_meaning(self):
        for command, name, expected in COMMANDS:
            with self.subTest(command):
                suite, options = self.request(command)
                self.assertIs(suite, SUITES[name])
                self.assertEqual({flag: getattr(options, flag) for flag in expected}, expected)

    def test_two_words_are_a_model_and_a_folder_even_if_a_suite_has_the_models_name(self):
        (group,) = self.request("bench darp darp/cordeau-2006 --only 'a*' --seeds 1 2 3")[0].content
        self.assertEqual((group.model, group.folder), ("darp", "darp/cordeau-2006"))

    def test_a_package_runs_as_a_program(self):
        self.write(
            "tsplib/tsp/a.tsp", "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 3\n"
        )
        self.write("tsplib/best-known.csv", "instance,value\na,6\n")
        flags = [f"--binary={BINARY.resolve()}", f"--instances={self.root}", f"--results={self.root}/results"]
        output = subprocess.check_output([sys.executable, "-Bm", "bench.tours", "tsp", *flags], cwd=ROOT, text=True)
        self.assertIn("Mean gap: 0.000%; target at most 1%: met", output)
