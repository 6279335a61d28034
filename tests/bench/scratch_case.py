import contextlib
import io
import os
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from bench.command import main

BINARY = Path(os.environ.get("SEQCP_BINARY", "build/seqcp"))


class ScratchCase(unittest.TestCase):
    """A test with a folder of its own, which is also the instances' root."""

    flags = ()  # for each command of the test

    def setUp(self):
        self.root = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.root)

    def write(self, name, text):
        file = self.root / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, encoding="utf-8")
        return file

    def bench(self, *words, code=0):
        """Returns what the command prints, without the tables' padding."""
        common = [f"--binary={BINARY}", f"--instances={self.root}", f"--results={self.root / 'results'}"]
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            self.assertEqual(main([*common, *self.flags, *words]), code, output.getvalue())
        return re.sub(" +", " ", output.getvalue())
