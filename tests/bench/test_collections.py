"""The suites zoo, wordings and depot, on made-up data. SEQCP_BINARY names the program."""

import os
from pathlib import Path
from unittest.mock import patch

from scratch_case import BINARY, ScratchCase

from bench.runner import Outcome, Runner

SQUARE = "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 3\n3 4 3\n4 4 0\n"
CHOICE = "table items(least: int)\nvar x[i in items]: int in 0..99\nrule enough[i in items]: x[i] >= i.least\n"
TOTAL = "sum(x[i] for i in items)"


def outcome(speed, cost=100, relaxed=10, left_out=0):
    return Outcome("feasible", cost, moves_per_second=speed, relaxed_per_move=relaxed, terms={"left_out": left_out})


class CollectionCase(ScratchCase):
    def setUp(self):
        super().setUp()
        self.flags = (f"--collections={self.root}", "--flags=--moves=50")

    def pretend(self, outcomes, *words):
        """Each run has the outcome that is given for its model."""
        with patch.object(Runner, "run", lambda _, job: outcomes[Path(job.case.model).stem]):
            return self.bench(*words)


class ZooTest(CollectionCase):
    def problem(self, name, **best_known):
        """Each instance has the optimum 50."""
        self.write(f"zoo/{name}/model.seq", f"{CHOICE}minimize total: {TOTAL}\n")
        for instance in best_known:
            self.write(f"zoo/{name}/data/{instance}/items.csv", "least\n20\n30\n")
        rows = "".join(f"{instance},{value}\n" for instance, value in best_known.items())
        self.write(f"zoo/{name}/best-known.csv", f"instance,value\n{rows}")

    def test_each_wording_has_its_gap_and_target(self):
        self.problem("listed", a=50, b=49.5)
        self.problem("unlisted", a=40)
        self.write("zoo/README.md", "| Problem | Now | Target |\n|---|--:|--:|\n| `listed` | 7 | 0.25 |\n")
        self.write("zoo/listed/other.seq", 'include "model.seq"\n')
        output = self.bench("zoo")
        self.assertIn("| listed/model/b | 49.50 | 50.00 | 50.00 | 1.01 | 1/1 |", output)
        self.assertRegex(output, r"\| listed/model \| 0.51 \| 0.25 \| 1.01 \| 2/2 \|.* MISSED")
        self.assertRegex(output, r"\| listed/other \| 0.51 \| 1.00 \| 1.01 \| 2/2 \|.* met")
        self.assertRegex(output, r"\| unlisted/model \| 25.00 \| 2.00 \|.* MISSED")
        self.assertNotIn("unlisted", self.bench("zoo", "--only=listed"))

    def test_one_bad_run_misses_the_target_whatever_the_mean(self):
        self.problem("uneven", a=40, b=62.5)
        self.write("zoo/README.md", "| Problem | Target |\n| uneven | 3 |\n")
        self.assertRegex(self.bench("zoo"), r"\| uneven/model \| 2.50 \| 3.00 \| 25.00 \|.* MISSED")

    def test_a_wording_may_name_the_term_to_compare(self):
        self.problem("tied", a=50)
        costs = f"minimize total priority 1: {TOTAL}\nminimize tie: 3 * {TOTAL}\n"
        self.write("zoo/tied/tie.seq", f"# Compare the term `total`.\n{CHOICE}{costs}")
        self.assertIn("| tied/tie/a | 50.00 | 50.00 | 50.00 | 0.00 |", self.bench("zoo", "--only=*/tie"))

    def test_the_folder_is_beside_the_instances_unless_the_environment_names_it(self):
        self.flags = ("--flags=--moves=50",)
        self.problem("one", a=50)
        with patch.dict(os.environ, SEQCP_COLLECTIONS=str(self.root)):
            self.assertIn("one/model", self.bench("zoo"))
            del os.environ["SEQCP_COLLECTIONS"]
            self.assertIn("one/model", self.bench("zoo", f"--instances={self.root}/instances"))
            self.assertIn("SEQCP_COLLECTIONS", self.bench("zoo", f"--instances={self.root}/a/b", code=2))


class WordingsTest(CollectionCase):
    def setUp(self):
        super().setUp()
        self.write("set/square.tsp", SQUARE)
        self.write("wordings/twice.seq", "# On set/square.tsp\ninclude tsp\nminimize more: 7\n")

    def test_the_cost_is_compared_with_the_included_models(self):
        self.assertRegex(self.bench("wordings"), r"\| twice \|.*\| 1/1 \| 21.00 \| 50.00 \| MISSED \|")

    def test_the_target_needs_the_speed_the_size_of_moves_and_the_cost(self):
        self.write("wordings/twice.seq", "# On set/square.tsp, beside sop\ninclude tsp\n")
        for own, line in [
            (outcome(90), "| 90 | 100 | 0.900 | 10.0 | 10.0 | 1/1 | 100.00 | 0.00 | met |"),
            (outcome(70), "| 0.700 | 10.0 | 10.0 | 1/1 | 100.00 | 0.00 | MISSED |"),
            (outcome(90, relaxed=5), "| 0.900 | 5.0 | 10.0 | 1/1 | 100.00 | 0.00 | MISSED |"),
            (outcome(90, cost=101), "| 1/1 | 101.00 | 1.00 | MISSED |"),
            (outcome(90, cost=None), "| 0/1 | - | - | MISSED |"),
        ]:
            self.assertIn(line, self.pretend({"sop": outcome(100), "twice": own}, "wordings"))

    def test_a_file_must_name_its_instance(self):
        self.write("wordings/bare.seq", "include tsp\n")
        self.assertIn("bare.seq:1: expected '# On INSTANCE", self.bench("wordings", code=2))


class DepotTest(CollectionCase):
    def setUp(self):
        super().setUp()
        self.write("depot/data/stops.csv", "id,x,y,deliver,priority\ndepot,0,0,,\na,3,4,5,2\nheavy,1,1,50,7\n")
        self.write("depot/data/vehicles.csv", "id,capacity\nvan,10\n")
        self.write("depot/parts/eu.seq", "include fleet\n")
        self.write("depot/all.seq", 'include "parts/eu.seq"\n')

    def test_gives_the_checked_left_out_of_each_seed_and_sees_a_changed_part(self):
        output = self.bench("depot")
        self.assertRegex(output, r"\| all \|.*\| 3/3 \| 10.00 \| 7 7 7 \|")
        self.assertIn("Greatest left_out of all: 7; target at most 6: MISSED", output)
        self.write("depot/parts/eu.seq", "include fleet\nminimize toll: 5\n")
        self.assertIn("| 1/1 | 15.00 | 7 |", self.bench("depot", "--only=all", "--seed=1"))

    def test_a_model_takes_its_command_from_the_readme(self):
        self.write("depot/late.stops.csv", "id,x,y,deliver,priority\nlate,1,1,50,1\n")
        self.write("depot/replan.seq", 'include "all.seq"\nparam fee = 0\nminimize toll: fee\n')
        self.write("depot/README.md", "    seqcp solve replan.seq data late.stops.csv --param fee=2\n")
        self.assertIn("| 1/1 | 12.00 | 8 |", self.bench("depot", "--only=replan", "--seed=1"))

    def test_shares_stand_beside_their_targets(self):
        self.write("depot/replan.seq", "")
        outcomes = {"fleet": outcome(100), "eu": outcome(40), "all": outcome(30), "replan": outcome(33)}
        output = self.pretend(outcomes, "depot")
        self.assertRegex(output, "eu against fleet: 0.400; target at least 0.5.*: MISSED")
        self.assertRegex(output, "all against fleet: 0.300; target at least 0.25.*: met")
        self.assertRegex(output, "replan against all: 1.100; target at least 1.*: met")

    def test_a_baseline_runs_the_same_cases(self):
        older = self.write("older", "another program")

        def run(runner, _):
            return outcome(10, left_out=9) if runner.binary.stat().st_size != BINARY.stat().st_size else outcome(30)

        with patch.object(Runner, "run", run):
            output = self.bench("depot", "--only=fleet", "--seed=1", f"--baseline={older}")
        self.assertRegex(output, r"\| fleet \| 30 \|.*\| 0 \|\n\| baseline \| 10 \|.*\| 9 \|")
        self.assertRegex(output, "fleet against the baseline.*: 3.000; target at least 2.5.*: met")
