"""Runs the benchmark of the dial-a-ride variants for a moment. SEQCP_BINARY names the program."""

import contextlib
import io
import os
import tempfile
import unittest

from bench.variants.__main__ import main

BINARY = os.environ.get("SEQCP_BINARY", "build/seqcp")


class VariantsBenchTest(unittest.TestCase):
    def bench(self, suite):
        output = io.StringIO()
        with tempfile.TemporaryDirectory() as results, contextlib.redirect_stdout(output):
            code = main([suite, "--draws=3", "--time-limit=0.2", f"--binary={BINARY}", f"--results={results}"])
        self.assertEqual(code, 0, output.getvalue())
        return output.getvalue()

    def test_the_planted_plan_holds_where_the_plain_one_overdraws(self):
        self.assertRegex(self.bench("finance"), r"finance-3 +(\| +\d+\.\d\d ){3}\|")

    def test_the_planted_transfers_hold(self):
        self.assertRegex(self.bench("transfers"), r"transfers-3 +\| +\d+\.\d\d \|")


if __name__ == "__main__":
    unittest.main()
