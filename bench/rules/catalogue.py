"""Each example of examples/rules, with its two generators and its target for speed."""

from dataclasses import dataclass

from bench.rules import assignment, fleet, timing
from bench.rules.problem import EXAMPLES
from bench.rules.scenario import Generator


@dataclass(frozen=True)
class Rule:
    name: str
    binding: Generator
    loose: Generator
    least_speed: float = 0.5  # on loose data, as a share of the moves a second without the rule

    @property
    def model(self) -> str:
        return str(EXAMPLES / self.name / "model.seq")


RULES = (
    Rule("01-skills", assignment.skills, assignment.loose_skills),
    Rule("01-skills-priced", assignment.priced_skills, assignment.loose_skills),
    Rule("02-soft-windows", timing.soft_windows, timing.loose_soft_windows),
    Rule("03-several-windows", timing.several_windows, timing.loose_several_windows),
    Rule("04-optional-visits", assignment.optional_visits, assignment.loose_optional_visits),
    Rule("05-cargo-apart", assignment.cargo_apart, assignment.loose_cargo_apart),
    Rule("05-cargo-in-turn", assignment.cargo_in_turn, assignment.loose_cargo_in_turn),
    Rule("06-time-aboard", timing.time_aboard, timing.loose_time_aboard),
    Rule("07-two-crews", timing.two_crews, timing.loose_two_crews),
    Rule("08-linked-starts", timing.linked_starts, timing.loose_linked_starts),
    Rule("09-drivers-break", timing.drivers_break, timing.loose_drivers_break),
    Rule("10-reloads", fleet.reloads, fleet.loose_reloads),
    Rule("11-battery", fleet.battery, fleet.loose_battery),
    Rule("12-rush-hour", timing.rush_hour, timing.loose_rush_hour),
    Rule("13-last-in-first-out", assignment.last_in_first_out, assignment.loose_last_in_first_out),
    Rule("14-stacking", assignment.stacking, assignment.loose_stacking),
    Rule("15-even-routes", fleet.even_routes, fleet.loose_even_routes),
    Rule("15-latest-return", fleet.latest_return, fleet.loose_latest_return),
    Rule("16-neighbours", assignment.neighbours, assignment.loose_neighbours),
    Rule("17-mixed-fleet", fleet.mixed_fleet, fleet.loose_mixed_fleet),
    Rule("18-replanning", timing.replanning, timing.loose_replanning),
)
