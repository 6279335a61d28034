"""A large CVRP against a small one, and two threads against one."""

from dataclasses import replace

from bench.cases import BenchError, Case, write
from bench.darp import CORDEAU_2003
from bench.report import cell, print_figure, print_target
from bench.routing.suites import HOMBERGER, LI_LIM_LARGE, X
from bench.runs import Runs
from bench.scale.generator import cvrp_text
from bench.suite import Bench, Suite

GENERATOR_SEED = 1
# An instance of middling size for each of four models.
MIXED = {"X-n303-k21": X, "R1_2_1": HOMBERGER[0], "lr1_2_1": LI_LIM_LARGE[0], "R6a": CORDEAU_2003}
DEFAULTS: dict[str, object] = {"stops": [3000, 30000]}


def generated_case(bench: Bench, stops: int) -> Case:
    file = write(bench.options.results / "scale" / f"uniform-{stops}.vrp", cvrp_text(stops, GENERATOR_SEED))
    return Case(file.stem, "cvrp", (file,))


def size(bench: Bench) -> None:
    few, many = bench.options.stops
    if not 0 < few < many:
        raise BenchError("--stops takes a positive number and a larger one")
    runs = bench.table("cvrp: generated", [generated_case(bench, few), generated_case(bench, many)])
    small, large = Runs(runs[: len(bench.seeds)]), Runs(runs[len(bench.seeds) :])
    name = f"{many:,} stops against {few:,}"
    print_figure(f"Moves a second, {name}", large.mean_ratio(small, "moves_per_second"), " times", 2, least=0.5)
    print_figure(f"Peak memory, {name}", large.mean_ratio(small, "peak_memory_mb"), " times", 2, most=12)


def threads(bench: Bench) -> None:
    root = bench.options.instances
    cases = {name: case for name, group in MIXED.items() for case in group.cases(root) if case.name == name}
    if missing := [name for name in MIXED if name not in cases]:
        raise BenchError(f"{root} lacks {', '.join(missing)}")
    # Naming even one thread gives these runs their own records. Other suites' runs may have shared the machine.
    one, two = (
        bench.table(flag, [replace(case, flags=(*case.flags, flag)) for case in cases.values()])
        for flag in ("--threads=1", "--threads=2")
    )
    print_figure(
        "Moves a second, two threads against one", two.mean_ratio(one, "moves_per_second"), " times", 2, least=1.7
    )
    single, double = one.mean_gap(), two.mean_gap()
    met = single is not None and double is not None and round(double, 3) <= round(single, 3)
    print_target(f"Mean gap: {cell(single, 3)}% with one thread, {cell(double, 3)}% with two", "no worse", met)
    for first, second in zip(one, two, strict=True):
        if first.case.model == "pdptw" and first.outcome.vehicles != second.outcome.vehicles:
            fleets = f"{first.outcome.vehicles} vehicles with one thread, {second.outcome.vehicles} with two"
            print(f"- {first.case.name}, seed {first.seed}: {fleets}, so its distances do not compare")


SUITES = {
    "scale-size": Suite(
        "cvrp on 30,000 stops against 3,000", size, 20, defaults=DEFAULTS, refuses=("only",), one_at_a_time=True
    ),
    "scale-threads": Suite("two threads against one", threads, defaults=DEFAULTS, one_at_a_time=True),
}
