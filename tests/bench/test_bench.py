"""Runs the benchmark command on a tiny set. SEQCP_BINARY names the program."""

from pathlib import Path
from unittest.mock import patch

from scratch_case import ScratchCase

from bench.cases import BenchError, best_known
from bench.registry import SUITES
from bench.runner import flags_for_check
from bench.suite import Group, Suite

# One request on a line: out to 3, on to 5, and back.
INSTANCE = "1 1 100 1 50\n0 0 0 0 0 0 100\n1 3 0 0 1 0 100\n2 5 0 0 -1 0 100\n"


class BenchTest(ScratchCase):
    flags = ("--flags=--moves 10",)

    def setUp(self):
        super().setUp()
        self.write("set/line.txt", INSTANCE)
        self.write("best-known.csv", "set,instance,value\nother,line,1\nset,line,8\n")

    def records(self):
        return {file: file.stat().st_mtime_ns for file in self.root.glob("results/*/*")}

    def test_prints_the_gap_to_the_best_known_value_of_the_set(self):
        output = self.bench("darp", "set")
        self.assertRegex(output, r"line +\| +8\.00 \| +10\.00 \| +10\.00 \| +25\.00 \| +1/1")

    def test_a_status_is_no_best_known_value_and_other_words_are_refused(self):
        file = Path("line.txt")
        self.assertIsNone(best_known(file, [{"instance": "line", "value": "infeasible"}]))
        with self.assertRaisesRegex(BenchError, "line.txt, 'n/a', is no number"):
            best_known(file, [{"instance": "line", "value": "n/a"}])

    def test_resumes_unless_the_data_has_changed(self):
        first = self.bench("darp", "set")
        records = self.records()
        self.assertEqual(self.bench("darp", "set"), first)
        self.assertEqual(self.records(), records)
        (self.root / "set" / "line.txt").write_text(INSTANCE.replace("2 5 0", "2 6 0"))
        self.assertIn("12.00", self.bench("darp", "set"))

    def test_reports_a_run_that_fails(self):
        (self.root / "set" / "broken.txt").write_text(INSTANCE.replace("1 3 0", "1 x 0"))
        output = self.bench("darp", "set", code=1)
        self.assertIn("broken, seed 1: solve exited with 2", output)

    def test_says_that_the_instances_are_missing(self):
        output = self.bench("quick", code=2)
        self.assertIn("SEQCP_INSTANCES", output)

    def test_two_instances_of_one_name_each_get_a_line(self):
        self.write("set/more/line.txt", INSTANCE.replace("2 5 0", "2 6 0"))
        self.assertRegex(self.bench("darp", "set"), r"(?s)\| 10\.00 \|.*more/line.txt \| 8.00 \| 12\.00 \|.* 2/2 ")

    def test_lists_each_suite_on_a_line(self):
        self.assertEqual([line.split()[0] for line in self.bench().splitlines()], list(SUITES))
        self.assertEqual(self.bench("--list"), self.bench())

    def test_refuses_what_it_would_have_to_ignore(self):
        self.assertIn("there is no suite 'cvrp'", self.bench("cvrp", code=2))
        self.assertIn("either one suite", self.bench("--quick", "set", code=2))
        self.assertIn("--draws does not go with quick", self.bench("quick", "--draws=2", code=2))
        self.assertIn("--flags does not go with peers", self.bench("peers", code=2))

    def test_a_suites_checker_can_refuse_a_plan_that_was_stored_without_it(self):
        self.bench("darp", "set")
        for cost, code, text in ((9, 1, "solve says 10, but the suite's checker says 9"), (10, 0, " 1/1 ")):
            suite = Suite("", [Group("darp", "set")], checker=lambda *_, cost=cost: cost)
            with patch.dict(SUITES, checked=suite):
                self.assertIn(text, self.bench("checked", code=code))

    def test_check_gets_only_the_flags_that_change_the_problem(self):
        flags = ("--threads", "2", "--param", "a=1", "--exact", "--distances=nearest")
        self.assertEqual(flags_for_check(flags), ["--param=a=1", "--distances=nearest"])
