"""The tables that the benchmarks of fleet write. SEQCP_BINARY names the program."""

from scratch_case import BINARY, ScratchCase

from bench.cases import Case
from bench.fleet.tables import city_day, formula_day, from_solomon, matrix_day
from bench.runner import Job, Runner

SOLOMON = """small
VEHICLE
NUMBER CAPACITY
2 10
CUSTOMER
CUST NO. XCOORD.
0 0 0 0 0 90 0
1 3 4 4 30 40 2
2 6 8 5 6 20 2
3 0 5 6 0 50 2
"""


class FleetTest(ScratchCase):
    def objective(self, model, data):
        runner = Runner(BINARY, self.root / "results", self.root)
        return runner.run(Job(Case(data.name, model, (data,), flags=("--moves=100",)), 1, 100)).objective

    def test_solomon_tables_state_the_same_problem(self):
        file = self.write("small.txt", SOLOMON)
        self.assertEqual(self.objective("vrptw", file), 30)
        self.assertEqual(self.objective("fleet", from_solomon(file, self.root / "tables")), 30)

    def test_solomon_runs_as_tables_and_as_a_file(self):
        self.write("vrptw/solomon-100/small.txt", SOLOMON)
        self.write("vrptw/best-known.csv", "instance,value\nsmall,30\n")
        self.assertIn("vrptw: 0.000%; target at most 0.3%: met", self.bench("fleet-solomon", "--flags=--moves=100"))

    def test_loading_is_timed_at_both_sizes(self):
        self.assertRegex(self.bench("fleet-loading", "--stops", "20", "40"), r"(?s)20 stops: loaded.*40 stops: loaded")

    def test_the_first_plan_is_measured_for_both_rules(self):
        output = self.bench("fleet-first-plan", "--stops", "20", "200")
        self.assertRegex(output, r"(?s)cargo-apart: first plan of 200 stops.*drivers-break: peak memory")

    def test_the_deadline_takes_the_largest_instance_that_the_model_accepts(self):
        self.write("vrptw/small.txt", SOLOMON)
        self.write("vrptw/larger.txt", SOLOMON + "4 1 1 1 0 50 2\n")
        self.write("vrptw/broken.txt", SOLOMON + "and some words that are no stop\n")
        self.assertRegex(self.bench("fleet-deadline", "--only=vrptw"), r"\| vrptw \| larger \| [\d.]+ \| 0 \|")

    def test_a_generated_day_has_a_plan(self):
        self.assertGreater(self.objective("fleet", city_day(self.root / "day", 80, 1)), 40)

    def test_both_forms_of_a_matrix_state_the_same_problem(self):
        first, second = (matrix_day(self.root / suffix[1:], 40, suffix) for suffix in (".csv", ".json"))
        self.assertEqual(self.objective("fleet", first), self.objective("fleet", second))

    def test_a_day_on_a_grid_has_a_plan(self):
        folder = formula_day(self.root / "grid", 40)
        self.assertGreater(self.objective(str(folder / "model.seq"), folder), 40)
