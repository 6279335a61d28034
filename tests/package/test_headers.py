"""What the public headers bring into a user's program."""

import os
import re
import unittest
from pathlib import Path

HEADERS = os.environ.get("SEQCP_PUBLIC_HEADERS")

# Each declares a documented name, or a type that one holds by value. Before adding one, try a forward declaration.
MODELLING = {
    "cp/data/bind/instantiate.hpp",
    "cp/data/plans/by_name.hpp",
    "cp/data/tables/data.hpp",
    "cp/evaluator/evaluation.hpp",
    "cp/language/api/declarations.hpp",
    "cp/language/api/expr.hpp",
    "cp/language/api/model.hpp",
    "cp/language/api/words.hpp",
    "cp/language/parse/syntax.hpp",
    "cp/model/error.hpp",
    "cp/model/instance.hpp",
    "cp/model/plan.hpp",
    "cp/model/value.hpp",
    "cp/solver/solve.hpp",
    "models/load.hpp",
    "models/read_options.hpp",
}
GECODE = {
    "propagators/core/constraints.hpp",
    "propagators/core/views.hpp",
    "propagators/geometry/matrix.hpp",
    "propagators/geometry/plane.hpp",
    "propagators/routing/cargo.hpp",
    "propagators/timing/lag.hpp",
    "search/branch/insertion_brancher.hpp",
    "search/engine/budget.hpp",
    "search/engine/lns.hpp",
    "search/engine/subject.hpp",
    "vars/routes.hpp",
    "vars/sequence.hpp",
}
CUSTOM_RULE = MODELLING | GECODE | {"cp/compiler/runtime/custom_rule.hpp"}

# What release 1 included, and programs may therefore use without including it.
RELEASE_1 = {
    "seqcp.hpp": "array chrono cmath concepts cstdint functional limits map memory optional set span stdexcept "
    "stop_token string string_view utility variant vector",
    "gecode.hpp": "algorithm atomic bit chrono cmath cstdint functional gecode/int.hh gecode/kernel.hh iosfwd limits "
    "memory optional span stop_token utility vector",
}


def included_by(header: str) -> set[str]:
    """Everything that the header includes, directly or through seqcp's other headers."""
    found: set[str] = set()
    pending = [f"seqcp/{header}"]
    while pending:
        text = Path(HEADERS, pending.pop()).read_text(encoding="utf-8")
        names = set(re.findall(r'^#include ["<](.+)[">]', text, re.MULTILINE)) - found
        found |= names
        pending += [name for name in names if name.startswith("seqcp/")]
    return found


@unittest.skipUnless(HEADERS, "SEQCP_PUBLIC_HEADERS is not set")
class PublicHeaders(unittest.TestCase):
    def test_no_internal_header_is_public(self) -> None:
        prefix = "seqcp/detail/"
        for header, expected in {"seqcp.hpp": MODELLING, "gecode.hpp": GECODE, "custom_rule.hpp": CUSTOM_RULE}.items():
            with self.subTest(header):
                details = {name.removeprefix(prefix) for name in included_by(header) if name.startswith(prefix)}
                self.assertEqual(details, expected)

    def test_modelling_needs_no_gecode(self) -> None:
        self.assertEqual([name for name in included_by("seqcp.hpp") if name.startswith("gecode/")], [])

    def test_the_libraries_of_release_1_still_come(self) -> None:
        for header, names in RELEASE_1.items():
            with self.subTest(header):
                self.assertEqual(set(names.split()) - included_by(header), set())
