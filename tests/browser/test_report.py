"""Opens reports in headless Chromium. SEQCP_BINARY names the program."""

import html
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from random import Random

BINARY = os.environ.get("SEQCP_BINARY", "build/seqcp")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")

# Runs after the page's own script, and leaves its answer where --dump-dom shows it.
PROBE = """<script>
const count = selector => document.querySelectorAll(selector).length;
const text = selector => document.querySelector(selector).textContent;
function find(stop) {
  Object.assign(document.querySelector("input"), {value: stop}).dispatchEvent(new Event("input"));
}
const answer = (() => { %s })();
const sound = !/NaN|undefined|Infinity/.test(document.querySelector("main").innerHTML);
document.body.replaceChildren("ANSWER" + JSON.stringify([answer, sound, problems]) + "END");
</script></body>"""
WATCH = "<head><script>const problems = []; onerror = message => problems.push(message);</script>"


@unittest.skipUnless(CHROMIUM, "chromium is missing")
class ReportTest(unittest.TestCase):
    def setUp(self):
        self.root = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.root, ignore_errors=True)

    def init(self, model):
        subprocess.run([BINARY, "init", self.root, model], check=True, capture_output=True)

    def ask(self, script, code=0):
        page = self.root / "plan.html"
        words = [BINARY, "solve", self.root / "model.seq", self.root, "--moves=300", "--threads=1", "--report", page]
        solving = subprocess.run(words, check=False, capture_output=True, text=True)
        self.assertEqual(solving.returncode, code, solving.stderr)
        source = page.read_text(encoding="utf-8")
        self.assertNotRegex(source.replace("http://www.w3.org/2000/svg", ""), r"https?:|<link|<script src")
        page.write_text(source.replace("<head>", WATCH).replace("</body>", PROBE % script), encoding="utf-8")
        flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--dump-dom"]
        browser = [CHROMIUM, *flags, f"--user-data-dir={self.root / 'profile'}", page.as_uri()]
        dom = subprocess.run(browser, check=True, capture_output=True, text=True, timeout=300).stdout
        answer, sound, problems = json.loads(html.unescape(re.search(r"ANSWER(\[.*)END", dom)[1]))
        self.assertEqual(problems, [])
        self.assertTrue(sound)
        return answer

    def test_routes_get_a_map_a_timeline_and_reasons(self):
        self.init("fleet")
        seen = self.ask("""
            const before = {stops: count("#map .route circle"), routes: count("#map .route"), lanes: count(".vehicle"),
              windows: count(".window"), loads: count(".load"), terms: count("#objective tr"),
              curve: count("#progress path"), reasons: text("#omissions")};
            find("corner bak");
            return {...before, dimmed: count(".dimmed"), table: text(".vehicle[open] table")};""")
        self.assertEqual(seen["stops"], 21)
        self.assertEqual((seen["lanes"], seen["loads"], seen["dimmed"] + 1), (seen["routes"],) * 3)
        self.assertEqual((seen["windows"], seen["terms"], seen["curve"]), (19, 4, 2))  # one curve a priority
        self.assertIn("{crane} is not a subset", seen["reasons"])
        self.assertIn("S01 Corner bakery07:30 to 09:00", seen["table"])

    def test_a_users_text_stays_text_also_in_a_partial_plan(self):
        self.init("fleet")
        name = "</script><img src=x onerror=problems.push(1)><!--"
        (self.root / "shipments.csv").unlink()
        (self.root / "stops.csv").write_text(f"id,x,y,deliver\ndepot,0,0,\n{name},1,1,1\n<b>,2,0,9\n")
        (self.root / "vehicles.csv").write_text("id,capacity\n<i>,5\n")
        seen = self.ask(
            'find("<img"); return [count("img, i"), text("header"), text(".vehicle"), text("#omissions")]', 1
        )
        self.assertEqual(seen[0], 0)
        self.assertIn("partial", seen[1])
        self.assertIn(name, seen[2])
        self.assertIn("<b>", seen[3])

    def test_a_thousand_stops_are_all_drawn_and_can_be_found(self):
        self.init("fleet")
        random = Random(1)
        rows = [f"s{i},{50 + random.random()},{4 + random.random()},1" for i in range(1000)]
        (self.root / "shipments.csv").unlink()
        (self.root / "stops.csv").write_text("\n".join(["id,lat,lon,deliver", "depot,50.5,4.5,", *rows]))
        (self.root / "vehicles.csv").write_text("capacity\n" + "25\n" * 45)
        seen = self.ask('const n = count("#map .route circle"); find("s777"); return [n, text(".vehicle[open]")]')
        self.assertEqual(seen[0], 1000)
        self.assertIn("s777", seen[1])

    def test_a_users_own_model_gets_the_views_of_its_constraints(self):
        (self.root / "jobs.csv").write_text("id,days,side\na,2,1\nb,3,2\nc,1,2\n")
        (self.root / "model.seq").write_text("""
            table jobs(days: int, side: int)
            var order: sequence of jobs
            var begin[j in jobs]: int in 0..9
            var left[j in jobs]: int in 0..9
            rule done: partition(order)
            rule crew: cumulative(begin, jobs.days, jobs.side, 3)
            rule hall[j in jobs]: left[j] + j.side <= 4
            rule floor: nooverlap(left, jobs.side, begin, jobs.days)
            minimize end: max(begin[j] + j.days for j in jobs)""")
        seen = self.ask('return [count(".task"), count(".use"), count(".box"), count("#map"), text("#layouts p")]')
        self.assertEqual(seen[:4], [3, 1, 3, 0])
        self.assertIn("floor 4 \u00d7 4", seen[4])
