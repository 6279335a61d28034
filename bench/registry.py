"""Every suite, by name."""

from bench import darp, depot, wordings, zoo
from bench.crane import suites as crane
from bench.fleet import suites as fleet
from bench.packing import suites as packing
from bench.peers import suites as peers
from bench.projects import suites as projects
from bench.routing import suites as routing
from bench.rules import suites as rules
from bench.scale import suites as scale
from bench.suite import Suite
from bench.tours import suites as tours
from bench.variants import suites as variants

FAMILIES = (darp, routing, tours, variants, crane, projects, packing, rules, scale, fleet, peers, zoo, wordings, depot)
SUITES: dict[str, Suite] = {name: suite for family in FAMILIES for name, suite in family.SUITES.items()}
