"""cvrp, vrptw and pdptw against the best known plans of the public sets."""

from dataclasses import replace

from bench.cases import known_vehicles
from bench.report import print_figure
from bench.runs import Runs
from bench.suite import Bench, Group, Suite, Target, every_run_has_a_plan, mean_gap


def against_peers(target: str) -> Target:
    """These runs alone cannot settle such a target."""
    return lambda *_: print(f"- Target {target}: see `python3 -m bench peers`")


def vehicles_first(most_gap: float | None = None, most_misses: int | None = None) -> Target:
    """An extra vehicle often shortens a plan, so distances compare only at the best known number of vehicles."""

    def judge(bench: Bench, runs: Runs) -> None:
        equal, reached = Runs(), 0
        for run in runs.planned():
            used, known = run.outcome.vehicles, known_vehicles(run.case)
            reached += known is not None and used <= known
            if used == known:
                equal.append(run)
            else:
                print(f"- {run.case.name}, seed {run.seed}: {used} vehicles; best known: {known or 'unknown'}")
        misses, decimals = (len(runs) - reached) / len(bench.seeds), int(len(bench.seeds) > 1)
        print_figure("Instances that miss the best known vehicles", misses, "", decimals, most=most_misses)
        print_figure("Mean gap with the best known vehicles", equal.mean_gap(), most=most_gap)

    return judge


def memory_and_first_plan(bench: Bench, runs: Runs) -> None:
    print_figure("Peak memory", max(runs.planned().statistic("peak_memory_mb"), default=None), " MB", 0, most=500)
    cases = dict.fromkeys(replace(run.case, flags=(*run.case.flags, "--moves=0")) for run in runs)
    first = bench.table("First plans", cases)
    slowest = max(first.statistic("seconds")) if first.all_planned() else None
    print_figure("Slowest first plan", slowest, " s", 1, most=2)


def group(model: str, name: str, seconds: float, *targets: Target, distances: str = "") -> Group:
    flags = (f"--distances={distances}",) if distances else ()
    suffix = ".vrp" if model == "cvrp" else ".txt"
    return Group(model, f"{model}/{name}", (every_run_has_a_plan, *targets), seconds, flags=flags, suffix=suffix)


PYVRP = against_peers("no worse than PyVRP")
OTHER_PEERS = against_peers("ahead of OR-Tools and VROOM, vehicles first")

CMT = group("cvrp", "CMT", 10, mean_gap(0.3), distances="exact")
X = group("cvrp", "X", 10, mean_gap(1), PYVRP)
XXL = group("cvrp", "XXL", 60, mean_gap(2.5), memory_and_first_plan)
SOLOMON = group("vrptw", "solomon-100", 10, mean_gap(0.3), distances="dimacs")
HOMBERGER = [
    group("vrptw", f"gehring-homberger-{size}", 60, mean_gap(None), PYVRP, distances="dimacs") for size in (200, 1000)
]
LI_LIM_100 = group("pdptw", "li-lim-100", 10, vehicles_first(most_gap=0.3, most_misses=2))
LI_LIM_LARGE = [group("pdptw", f"li-lim-{size}", 60, vehicles_first(), OTHER_PEERS) for size in (200, 400, 1000)]

SUITES = {
    "routing-cmt": Suite("cvrp on the CMT set", [CMT]),
    "routing-x": Suite("cvrp on the X set, for 10 s and for 60 s", [X, group("cvrp", "X", 60, mean_gap(0.6), PYVRP)]),
    "routing-xxl": Suite("cvrp on the XXL set, with its memory and time to a first plan", [XXL]),
    "routing-solomon": Suite("vrptw on Solomon's set", [SOLOMON]),
    "routing-homberger": Suite("vrptw on Gehring and Homberger's 200 and 1,000 stops", HOMBERGER),
    "routing-li-lim-100": Suite("pdptw on Li and Lim's 100 stops", [LI_LIM_100]),
    "routing-li-lim-large": Suite("pdptw on Li and Lim's 200 to 1,000 stops", LI_LIM_LARGE),
}
