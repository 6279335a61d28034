"""Runs the benchmark of the rules with few moves. SEQCP_BINARY names the program."""

from dataclasses import replace

from scratch_case import BINARY, ScratchCase

from bench.rules.catalogue import RULES
from bench.rules.planting import Planter
from bench.rules.problem import EXAMPLES, rides
from bench.rules.scenario import PlantingError, Scenario

MOVES = 200


class RulesBenchTest(ScratchCase):
    flags = (f"--plant-moves={MOVES}", "--flags=--moves 20")

    def plant(self, generator):
        rule = next(rule for rule in RULES if rule.name == "06-time-aboard")
        return Planter(BINARY, self.root, MOVES).binding(replace(rule, binding=generator))

    def test_every_example_is_measured(self):
        examples = sorted(model.parent.name for model in EXAMPLES.glob("*/model.seq"))
        self.assertEqual([rule.name for rule in RULES], examples)

    def test_prints_the_gap_to_the_planted_plan_and_resumes(self):
        output = self.bench("rules-binding", "--only", "05-cargo-apart")
        self.assertRegex(output, r"05-cargo-apart +\| +\d+\.\d\d \|")
        self.assertEqual(self.bench("rules-binding", "--only", "05-cargo-apart"), output)

    def test_prints_the_speed_with_the_rule_and_without(self):
        self.assertRegex(
            self.bench("rules-loose", "--only", "06"), r"06-time-aboard +\| +\d+ \| +\d+ \| +[\d.]+ \|.* 0\.50 \|"
        )

    def test_refuses_a_planted_plan_that_breaks_the_rule(self):
        with self.assertRaisesRegex(PlantingError, "the planted plan does not hold"):
            self.plant(lambda tools: Scenario(rides(), planted=tools.solve(rides()).routes))

    def test_refuses_data_on_which_the_rule_does_not_bind(self):
        with self.assertRaisesRegex(PlantingError, "the plan without the rule holds"):
            self.plant(lambda tools: Scenario(rides(), parameters={"grace": 90}, planted=tools.solve(rides()).routes))
