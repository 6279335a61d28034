"""Holds the manual page, the completions and the grammar to the program. SEQCP_BINARY names it."""

import functools
import json
import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("SEQCP_BINARY", "build/seqcp")).resolve()
FLAG = r"--[a-z][a-z-]*"


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


def between(text, start, end):
    return text[text.index(start) + len(start) :].split(end)[0]


def run(*words, **options):
    return subprocess.run(words, capture_output=True, text=True, timeout=60, **options)


@functools.cache
def seqcp(*words):
    return run(BINARY, *words, check=True).stdout


def commands():
    return set(re.findall(r"^  (\w+)", between(seqcp("--help").lower(), "subcommands:", "examples:"), re.M))


def flags_by_command():
    """The flags that --help lists; those of the program itself are under ''."""
    helps = {command: seqcp(*command.split(), "--help") for command in {"", *commands()}}
    return {command: set(re.findall(rf"^ {{1,8}}(?:-\w, *)?({FLAG})", text, re.M)) for command, text in helps.items()}


def flags_with_values(command):
    return set(re.findall(rf"^ {{1,8}}({FLAG}) [A-Z]", seqcp(command, "--help"), re.M))


def distance_rules():
    return re.split(", | or ", between(seqcp("solve", "--help"), "Euclidean distances: ", "\n"))


def models():
    return {line.split()[0] for line in seqcp("models").splitlines()}


class ManualTest(unittest.TestCase):
    page = read("share/seqcp.1").replace("\\-", "-")

    def section(self, name):
        return between(self.page, f".SH {name}\n", "\n.SH ")

    def test_describes_each_command(self):
        self.assertEqual(set(re.findall(r"^\.B seqcp (\w+)", self.section("SYNOPSIS"), re.M)), commands())
        self.assertEqual(set(re.findall(r"\.TP\n\.B (\w+)", self.section("COMMANDS"))), commands())

    def test_lists_each_flag_under_its_commands(self):
        listed = {command: set() for command in flags_by_command()}
        general = {"Without a command": [""], "With or without a command": list(listed)}
        for part in self.section("OPTIONS").split(".SS ")[1:]:
            heading = part.splitlines()[0]
            for command in general.get(heading) or heading.removeprefix("For ").split(" and "):
                listed[command].update(re.findall(rf"\.TP\n.*?({FLAG})", part))
        self.assertEqual(listed, flags_by_command())

    def test_mentions_no_other_flag(self):
        self.assertEqual(set(re.findall(FLAG, self.page)), set().union(*flags_by_command().values()))

    def test_the_examples_run(self):
        lines = re.findall(r"^seqcp (.*)", self.section("EXAMPLES"), re.M)
        self.assertTrue(lines)
        with tempfile.TemporaryDirectory() as folder:
            for line in lines:
                words = re.sub(r" --moves \d+", "", line).split()
                result = run(BINARY, *words, *(["--moves=50"] if words[0] == "solve" else []), cwd=folder)
                self.assertEqual(result.returncode, 0, f"{line}\n{result.stderr}")


class ZshTest(unittest.TestCase):
    script = read("share/completion/_seqcp")

    def specifications(self, command):
        if not command:
            text = between(self.script, "_arguments -C", "case")
        else:
            text = between(self.script, f" {command})\n", ";;")
        for name in ("help", "inputs"):
            text = text.replace(f"${name}", re.search(rf"^  {name}=\((.*\)$|(?s:.*?)^  \))", self.script, re.M)[1])
        return text

    def test_has_each_command(self):
        self.assertEqual(set(re.findall(r"'(\w+):", between(self.script, "commands=(", "\n  )"))), commands())

    def test_has_the_flags_of_each_command(self):
        for command, flags in flags_by_command().items():
            self.assertEqual(set(re.findall(FLAG, self.specifications(command))), flags, command)

    def test_knows_which_flags_take_a_value(self):
        for command in commands():
            self.assertEqual(set(re.findall(f"({FLAG})=", self.specifications(command))), flags_with_values(command))

    def test_has_the_rules_of_distances(self):
        self.assertEqual(between(self.script, ":rule:(", ")").split(), distance_rules())


class FishTest(unittest.TestCase):
    script = read("share/completion/seqcp.fish")

    def flags(self, command, followed_by=""):
        found = set()
        for condition, flag in re.findall(rf"^complete (.*) -l (\S+){followed_by}", self.script, re.M):
            if " -n " not in condition or (command or "__seqcp_no_command") in re.findall(r"\w+", condition):
                found.add(f"--{flag}")
        return found

    def test_has_each_command(self):
        self.assertEqual(set(re.findall(r"__seqcp_no_command -a (\w+)", self.script)), commands())

    def test_has_the_flags_of_each_command(self):
        for command, flags in flags_by_command().items():
            self.assertEqual(self.flags(command), flags, command)

    def test_knows_which_flags_take_a_value(self):
        switches = set()
        for command in commands():
            self.assertEqual(self.flags(command, " -x"), flags_with_values(command))
            switches |= self.flags(command) - flags_with_values(command)
        self.assertEqual(set(re.findall(FLAG, between(self.script, "function __seqcp_at", "\nend"))), switches)

    def test_has_the_rules_of_distances(self):
        self.assertEqual(between(self.script, "-l distances -xa '", "'").split(), distance_rules())


class BashTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.root = Path(folder.name)
        (self.root / "big day").mkdir()
        for name in ("my model.seq", "my plan.json", "page.html", "8:30.csv", "big day/it's.csv"):
            (self.root / name).touch()

    def bash(self, text, *flags):
        """Runs the text where `seqcp` is the program under test. Without a terminal, bash cannot take the user's."""
        start = f'seqcp() {{ {shlex.quote(str(BINARY))} "$@"; }}; source "$SCRIPT"\n'
        environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(self.root),
            "HISTFILE": "",
            "INPUTRC": os.devnull,
            "TERM": "dumb",
            "SCRIPT": str(ROOT / "share/completion/seqcp.bash"),
        }
        return run("bash", "--norc", *flags, input=start + text, cwd=self.root, env=environment, start_new_session=True)

    def offers(self, line):
        setting = f"COMP_LINE={shlex.quote('seqcp ' + line)}; COMP_POINT=${{#COMP_LINE}}"
        result = self.bash(f'{setting}; _seqcp; printf "%s\\n" "${{COMPREPLY[@]}}"')
        self.assertEqual(result.stderr, "")
        return set(result.stdout.splitlines()) - {""}

    def test_offers_the_commands(self):
        self.assertEqual(self.offers(""), commands())
        self.assertEqual(self.offers("unknown "), set())

    def test_offers_the_flags_of_each_command(self):
        for command, flags in flags_by_command().items():
            self.assertEqual(self.offers(f"{command} --"), flags, command)

    def test_finds_the_model_after_any_flag(self):
        for command in ("solve", "check"):
            for flag in flags_by_command()[command]:
                value = "1" if flag in flags_with_values(command) else ""
                self.assertEqual(self.offers(f"{command} {flag} {value} flee"), {"fleet"}, flag)
        self.assertEqual(self.offers("solve --param a=8:30 --seed=1 flee"), {"fleet"})

    def test_offers_what_fits_the_place(self):
        for line, expected in {
            "models ": models(),
            "models darp ": set(),
            "solve ": {*models(), "my model.seq", "big day"},
            "solve fleet my": {"my model.seq", "my plan.json"},
            "solve fleet flee": set(),
            "solve --distances ": set(distance_rules()),
            "check --distances=": set(distance_rules()),
            "solve --seed ": set(),
            "solve --report ": {"page.html", "big day"},
            "solve --output=": {"my plan.json", "8:30.csv", "big day"},
            "solve --plan=": set(),
            "solve fleet -- --": set(),
            "init ": {"big day"},
            "init today flee": {"fleet"},
        }.items():
            with self.subTest(line):
                self.assertEqual(self.offers(line), expected)

    def test_the_tab_key_leaves_the_right_words(self):
        cases = {
            "so": "solve",
            "solve --distances=n": "solve|--distances=nearest",
            "solve my": "solve|my model.seq",
            "solve 'my m": "solve|my model.seq",
            "solve my\\ model.seq bi\ti": "solve|my model.seq|big day/it's.csv",
            'solve fleet "big day/it': "solve|fleet|big day/it's.csv",
            "solve fleet 8:": "solve|fleet|8:30.csv",
            "solve fleet ~/pa": f"solve|fleet|{self.root}/page.html",
            "check --plan=my\\ ": "check|--plan=my plan.json",
            'check --plan="my': "check|--plan=my plan.json",
        }
        # After the tab, Ctrl-A goes to the start of the line to make it print its words.
        typed = "".join(f"seqcp {line}\t\x01show \n" for line in cases)
        result = self.bash('show() { local IFS="|"; echo "${*:2}"; }\n' + typed, "-i")
        self.assertEqual(result.stdout.splitlines(), list(cases.values()), result.stderr)


class GrammarTest(unittest.TestCase):
    """The grammar keeps to the regular expressions that Python and Oniguruma read alike."""

    def setUp(self):
        self.grammar = json.loads(read("share/seq.tmLanguage.json"))

    def rules(self, rule):
        if "include" in rule:
            rule = self.grammar["repository"][rule["include"].removeprefix("#")]
        if "match" in rule or "begin" in rule:
            return [rule]
        return [inner for pattern in rule["patterns"] for inner in self.rules(pattern)]

    def scopes(self, text):
        """The innermost scope of each character, found as a TextMate editor does."""
        scopes, stack = [], [{"patterns": self.grammar["patterns"]}]
        for line in text.split("\n"):
            names, place = [""] * (len(line) + 1), 0
            while True:
                top = stack[-1]
                choices = [(top["end"], top)] if "end" in top else []
                inner = self.rules({"patterns": top["patterns"]})
                choices += [(rule.get("match") or rule["begin"], rule) for rule in inner]
                found = [(re.compile(pattern).search(line, place), i) for i, (pattern, _) in enumerate(choices)]
                found = [(match, i) for match, i in found if match]
                if not found:
                    break
                match, i = min(found, key=lambda pair: pair[0].start())
                rule = choices[i][1]
                parts = [(0, rule), *rule.get("captures", {}).items()]
                spans = [(range(*match.span(int(group))), part) for group, part in parts]
                for span, part in [(range(place, match.start()), top), *spans]:
                    for column in span:
                        names[column] = part.get("name", "").removesuffix(".seq")
                if i == 0 and "end" in top:
                    stack.pop()
                elif "begin" in rule:
                    stack.append(rule)
                place = match.end()
            scopes += names
        return scopes

    def scope(self, sample):
        """The scope of the part of the sample between backticks."""
        before, part, after = sample.split("`")
        scopes = set(self.scopes(before + part + after)[len(before) : len(before + part)])
        self.assertEqual(len(scopes), 1, f"{sample}: {scopes}")
        return scopes.pop()

    def words(self, text):
        words = set(re.findall(r'"([a-z_]+)"', text))
        self.assertTrue(words)
        return words

    def test_knows_each_statement_and_reserved_word(self):
        source = read("cp/language/parse/token_stream.cpp")
        for word in self.words(between(source, "statement_words() {", "};")):
            self.assertEqual(self.scope(f"`{word}` x"), "keyword.other.statement", word)
            self.assertEqual(self.scope(f"let a = (1\n`{word}` x"), "keyword.other.statement", word)
        for word in self.words(between(source, "reserved_words{", "}")):
            self.assertRegex(self.scope(f"let a = b `{word}` c"), "^(keyword|constant.language)", word)

    def test_knows_each_word_of_the_parser(self):
        calls = re.findall(r"tokens_\.(?:at|accept|expect)\([^)]*\)", read("cp/language/parse/parser.cpp"))
        for word in self.words(" ".join(calls)):
            self.assertRegex(self.scope(f"`{word}` of x"), "^(keyword|support.type)", word)

    def test_knows_each_type(self):
        for word in re.findall(r'\{"(\w+)", \w+_type\}', read("cp/language/check/symbols.cpp")) or self.fail(
            "no types"
        ):
            for sample in ("param p: `{}` = 1", "table t(c: `{}`)", "table t(c: set of `{}`)"):
                self.assertEqual(self.scope(sample.format(word)), "support.type", word)

    def test_knows_the_built_in_functions_and_no_others(self):
        functions = set(re.findall(r'"(\w+)\(\w[^"]*\)"\}', read("cp/model/operators.hpp")))
        for file in ROOT.glob("cp/language/check/words/*.cpp"):
            functions.update(re.findall(r'\{"(\w+)",\s*\{\w+, Op::', read(file)))
        functions.update(re.findall(r'stop_constraint<.*>\(\s*"(\w+)"', read("cp/constraints/registry.cpp")))
        listed = "|".join(between(rule["match"], "(?:", ")") for rule in self.rules({"include": "#call"}))
        self.assertEqual(set(listed.split("|")), functions)
        for name in functions:
            self.assertRegex(self.scope(f"rule r: `{name}`(x)"), "^support.function", name)

    def test_scopes_samples(self):
        for sample, expected in {
            'param a = 1  `# rule "b"`': "comment.line.number-sign",
            'param a = `"b # if"`': "string.quoted.double",
            'param a = "b`\\"`c"': "constant.character.escape",
            'param a = "open\n`rule` b: c': "keyword.other.statement",
            "include `2l-cvrp`  # packing": "string.unquoted",
            'include `"base.seq"`': "string.quoted.double",
            "param a = `2.5e-3`": "constant.numeric",
            "param a = `8:30`": "constant.numeric.time",
            "var t: time in 8:00..`8:30:15`": "constant.numeric.time",
            "var k: int in 1`..`n": "keyword.operator",
            "var k: int in 1..`size`(stops)": "support.function.general",
            "let `x2` = 1": "entity.name.function",
            "let a = `x2`": "",
            "replace optional table `gaps`(a: stops)": "entity.name.type",
            "table gaps(a: `stops`)": "entity.name.type",
            "table requests(pickup: stops,\n  `drop`: stops)": "variable.other.member",
            "let a = max(1,\n  `drop`)": "",
            "rule a: r.`drop`": "variable.other.member",
            "var `time`[s in stops]: time in 0..9": "entity.name.variable",
            "var time[s in stops]: `time` in 0..9": "support.type",
            "var flow[a in jobs]:\n  `int` in 0..9": "support.type",
            "rule a[s in stops]: `time`[s] <= 9": "",
            "var r: sequence of stops from v.start `to` v.end": "keyword.other",
            "quantity `aboard`[p in products] along route[v] from 0 step (a, b): 0": "entity.name.variable",
            "quantity aboard[p in products] `along` route[v] from 0 step (a, b): 0": "keyword.other",
            "output `from`[v in vehicles]: 1": "entity.name.function",
            "minimize fleet `priority` 1: 0": "keyword.other",
            "minimize fleet: `priority` * 2": "",
            "let a = `size` + 1": "",
        }.items():
            with self.subTest(sample):
                self.assertEqual(self.scope(sample), expected)
