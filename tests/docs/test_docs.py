"""Runs what README.md and docs/ show. manual.py says how a page marks its blocks."""

import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from manual import NOTES, ROOT, TAGS, all_blocks, anchors, blocks, pages, relative_links

BINARY = Path(os.environ.get("SEQCP_BINARY", ROOT / "build" / "seqcp")).resolve()
INSTANCES = Path(os.environ.get("SEQCP_INSTANCES", ROOT.parent / "shared" / "instances")).resolve()
MOVES = 500
HANG_SECONDS = 600

CPP_PRELUDE = """#include <gecode/minimodel.hh>
#include <iostream>
#include <seqcp/custom_rule.hpp>
#include <seqcp/gecode.hpp>
#include <seqcp/seqcp.hpp>
"""
CPP_INCLUDE = re.compile(r"^#include.*$", re.MULTILINE)
CPP_CLASSES = re.compile(r"(?:\s*^(?:class|struct) .*?^};$)*", re.MULTILINE | re.DOTALL)


def commands(text):
    lines = (shlex.split(line, comments=True) for line in text.replace("\\\n", " ").splitlines())
    return [words for words in lines if words]


def on_a_budget(arguments):
    """A search of a few moves on one thread, which ends the same way however slow the program is."""
    if arguments[:1] != ["solve"]:
        return arguments
    kept = list(arguments)
    for flag in ("--time-limit", "--moves", "--threads"):
        if flag in kept:
            del kept[kept.index(flag) : kept.index(flag) + 2]
    return [*kept, "--moves", str(MOVES), "--threads", "1"]


def output_pattern(shown):
    lines = (r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line) + r" *\n" for line in shown.splitlines())
    return re.compile("^" + "".join(lines), re.MULTILINE)


def as_definitions(block, number):
    """The block in a namespace of its own. Its statements go into a function, after the classes that it starts with."""
    text = CPP_INCLUDE.sub("", block.text)
    end = len(text) if "int main(" in text else CPP_CLASSES.match(text).end()
    statements_line = block.line + text.count("\n", 0, end)
    return "\n".join(
        [
            *CPP_INCLUDE.findall(block.text),
            f'namespace block_{number} {{\n#line {block.line} "{block.page}"\n{text[:end]}',
            f"void shown() {{\n{block.notes.get('with', '')}",
            f'#line {statements_line} "{block.page}"\n{text[end:]}}}\n}}\n',
        ]
    )


class Text(unittest.TestCase):
    def test_blocks_are_tagged(self):
        for block in all_blocks():
            with self.subTest(block.place):
                self.assertIn(block.tag, TAGS)
                self.assertLessEqual(set(block.notes), NOTES)

    def test_links_resolve(self):
        for page in pages():
            for link in relative_links(page):
                with self.subTest(f"{page.name}: {link}"):
                    path, _, anchor = link.partition("#")
                    target = (page.parent / path).resolve() if path else page
                    self.assertTrue(target.is_relative_to(ROOT) and target.exists(), "no such file in the repository")
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_excerpts_are_verbatim(self):
        for block in all_blocks():
            if "from" in block.notes:
                with self.subTest(block.place):
                    source = (ROOT / block.notes["from"]).read_text(encoding="utf-8")
                    self.assertTrue(block.text in source, f"{block.notes['from']} does not have these lines")

    def test_json_parses(self):
        for block in all_blocks():
            if block.tag == "json" and "from" not in block.notes:
                with self.subTest(block.place):
                    json.loads(block.text)


class Cpp(unittest.TestCase):
    def test_blocks_compile(self):
        headers = os.environ.get("SEQCP_PUBLIC_HEADERS")
        if not headers:
            self.skipTest("SEQCP_PUBLIC_HEADERS is not set")
        shown = [block for block in all_blocks() if block.tag == "cpp" and "from" not in block.notes]
        source = CPP_PRELUDE + "".join(as_definitions(block, number) for number, block in enumerate(shown))
        compiler = [os.environ.get("SEQCP_CXX", "c++"), "-std=c++20", "-fsyntax-only", "-I", headers, "-x", "c++", "-"]
        result = subprocess.run(compiler, input=source, capture_output=True, encoding="utf-8", timeout=HANG_SECONDS)
        self.assertEqual(result.returncode, 0, result.stderr)


class RunsBlocks(unittest.TestCase):
    def scratch(self):
        folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, folder)
        shutil.copytree(ROOT / "examples", folder / "examples")
        return folder

    def seqcp(self, folder, arguments, exit_code=0):
        result = subprocess.run(
            [BINARY, *on_a_budget(arguments)], cwd=folder, capture_output=True, encoding="utf-8", timeout=HANG_SECONDS
        )
        printed = result.stderr + result.stdout
        self.assertEqual(result.returncode, exit_code, f"seqcp {shlex.join(arguments)}\n{printed}")
        return printed

    def run_page(self, page, with_instances):
        folder = self.scratch()
        printed = None
        for block in blocks(page):
            with self.subTest(block.place):
                self.write_files(folder, block)
                if block.tag == "sh" and "from" not in block.notes:
                    printed = None
                    if with_instances or "needs" not in block.notes:
                        self.fetch_instances(folder, block)
                        printed = self.run_commands(folder, block)
                elif "output" in block.notes and printed is not None:
                    self.assertTrue(output_pattern(block.text).search(printed), f"it printed:\n{printed}")

    def write_files(self, folder, block):
        for note, mode in (("file", "w"), ("append", "a")):
            if note in block.notes:
                path = folder / block.notes[note]
                path.parent.mkdir(parents=True, exist_ok=True)
                with path.open(mode, encoding="utf-8") as file:
                    file.write(block.text)

    def fetch_instances(self, folder, block):
        for name in block.notes.get("needs", "").split():
            if not (INSTANCES / name).is_file():
                self.skipTest(f"the public instance {name} is missing")
            shutil.copyfile(INSTANCES / name, folder / Path(name).name)

    def run_commands(self, folder, block):
        """What the last command printed."""
        printed = ""
        lines = commands(block.text)
        for number, (program, *arguments) in enumerate(lines, start=1):
            if program == "cd":
                folder /= arguments[0]
            elif program == "rm" and re.fullmatch(r"(\w+/)*\w+\.csv", arguments[0]):
                (folder / arguments[0]).unlink()
            elif Path(program).name == "seqcp":
                printed = self.seqcp(folder, arguments, int(block.notes.get("exit", 0)) if number == len(lines) else 0)
            else:
                self.assertNotEqual(program, "$", "write a command without a prompt, and its output in a text block")
        return printed


class Examples(RunsBlocks):
    def test_models_are_solved(self):
        folder = self.scratch()
        for number, block in enumerate(all_blocks()):
            if block.tag != "seq" or block.notes.keys() & {"file", "append", "from"}:
                continue
            with self.subTest(block.place):
                samples = f"samples-{number}"
                data = shlex.split(block.notes.get("data", samples))
                model = Path("." if data in ([samples], ["none"]) else data[0], f"shown-{number}.seq")
                (folder / model).write_text(f"{block.notes.get('with', '')}\n{block.text}", encoding="utf-8")
                if data in ([samples], ["none"]):
                    self.seqcp(folder, ["init", samples, str(model)])
                if data != ["none"]:
                    self.seqcp(folder, ["solve", str(model), *data])

    def test_commands_run(self):
        for page in pages():
            self.run_page(page, with_instances=False)
