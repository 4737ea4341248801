"""Loads the HTML report in headless Chromium, and uses it as a reader does."""

import html
import json
import os
import re
import shutil
import subprocess

from harness import GAPS, PATIENCE, ProgramTest

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --dump-dom""".split()

# Runs after the page's own scripts, and leaves what `steps` returns where the dump shows it.
DRIVER = """<script>
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((element) => element.textContent);
const cells = (selector) => all(".grid " + selector).map((shape) => shape.parentNode.dataset.cell).sort();
const choose = (id) => all("nav button").find((button) => button.title === id).click();
function slide(value) {
  const slider = document.querySelector("input[type=range]");
  slider.value = value;
  slider.dispatchEvent(new Event("input"));
}
let seen;
try { seen = (() => { %s })(); } catch (error) { seen = String(error); }
document.body.replaceChildren(document.createElement("pre"));
document.body.firstChild.append(JSON.stringify(seen));
</script>"""


class Report(ProgramTest):
    def browse(self, steps):
        browser = shutil.which("chromium") or shutil.which("chromium-browser")
        self.assertIsNotNone(browser, "this test needs Chromium; './dev browser' installs it")
        page = self.folder / "driven.html"
        page.write_text((self.folder / "r.html").read_text() + DRIVER % steps)
        # Chromium refuses to run as root with its sandbox.
        sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
        command = [browser, *FLAGS, *sandbox, f"--user-data-dir={self.folder / 'profile'}", page.as_uri()]
        done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
        seen = re.search(r"<body><pre>(.*)</pre>", done.stdout, re.S)
        self.assertIsNotNone(seen, done.stderr)
        return json.loads(html.unescape(seen[1]))

    def test_the_slider_moves_the_agent_and_its_moves(self):
        self.surmise("learn", GAPS, "--report", "r.html")
        seen = self.browse("""
            const steps = [0, 1, 3].map((time) => (slide(time), [cells(".agent"), cells(".move.right")]));
            const marks = cells("path").length;
            document.querySelector("input[type=checkbox]").click();
            const unmarked = cells("path").length;
            choose("no_gap");
            return {steps, marks, unmarked, tiles: cells(".tile").length, bad: cells(".bad-move"),
                    clock: texts("output"), figures: texts("td + td"),
                    lines: all("svg.chart > path").length};""")
        self.assertEqual(seen, {
            "steps": [[["0,0"], ["1,0"]], [["1,0"], ["0,0", "1,1", "2,0"]], [["2,1"], ["1,1", "2,2", "3,1"]]],
            "marks": 3, "unmarked": 0, "tiles": 12, "bad": ["0,1"], "clock": ["time 1 of 2"],
            "figures": ["3", "3 / 3", "6", "3 / 3"], "lines": 2,
        })

    def test_a_failed_search_opens_at_its_first_fault(self):
        task = self.write("t.task", GAPS.read_text().replace("\ngap(cell)", ""))
        self.surmise("learn", task, "--set", "maxinventpred=0", "--report", "r.html", code=1)
        status, missing, hints = self.browse(
            'return [texts("h1 .badge"), cells(".move.missing"), texts(".diagnosis li")];'
        )
        self.assertEqual((status, missing), (["unsatisfiable"], ["1,1"]))
        self.assertIn("leaves out gap/1", hints[0])

    def test_an_ordering_is_shown_level_by_level(self):
        self.surmise("learn", GAPS.with_name("flats.las"), "--report", "r.html")
        title, reasons = self.browse('return [texts(".side h4"), texts(".why code")];')
        self.assertEqual(title, ["Ordering whimnot met"])
        self.assertIn("at level 2, station costs 2 and mews costs 0, which decides", reasons)

    def test_queries_stand_below_the_rules(self):
        self.surmise("learn", GAPS.with_name("sensors.las"), "--report", "r.html")
        self.assertIn("kettle covered: optimal, score 7", self.browse('return texts("h3");'))

    def test_a_derived_trace_is_drawn_like_a_given_one(self):
        rule = "agent_at(C,T) :- seen(T,C).\n#target_predicate"
        text = re.sub(r"agent_at\((\(\d,\d\)),(\d)\)", r"seen(\2,\1)", GAPS.read_text())
        task = self.write("t.task", text.replace("#target_predicate", rule))
        self.surmise("learn", task, "--report", "r.html")
        seen = self.browse('return [0, 1, 3].map((time) => (slide(time), cells(".agent")));')
        self.assertEqual(seen, [["0,0"], ["1,0"], ["2,1"]])

    def test_a_popper_report_parts_the_examples_and_gives_their_reasons(self):
        name = "a_name_that_is_far_too_long_for_a_narrow_column"
        (self.folder / "kin").mkdir()
        self.write("kin/bias.pl", "head_pred(father,1). body_pred(parent,2). body_pred(male,1).")
        self.write("kin/bk.pl", f"parent({name},cy). parent(di,cy). male({name}). male(cy).")
        self.write("kin/exs.pl", f"neg(father(di)). pos(father({name})). neg(father(cy)).")
        self.surmise("learn", "kin", "--report", "r.html")
        seen = self.browse("""
            const list = texts("nav h2, nav button span + span");
            const cut = all("nav button span").filter((span) => span.scrollWidth > span.clientWidth).length;
            const derived = texts(".why code").join(" ");
            choose("father(di)");
            return {list, cut, derived, title: texts("h4"), blocked: texts(".why code").join(" ")};""")
        negatives = ["negative examples", "father(di)", "father(cy)"]
        self.assertEqual(seen["list"], ["positive examples", f"father({name})", *negatives])
        self.assertEqual((seen["cut"], seen["title"]), (0, ["Negative example father(di)covered"]))
        self.assertIn(f"parent({name},cy)", seen["derived"])
        self.assertIn("male(di)", seen["blocked"])

    def test_text_from_the_task_stays_text(self):
        markup = "</script><!--<script><b id=made>REPORT_DATA &amp; \u00e9"
        atom = f'p("{markup}")'
        name = self.write("<b id=made>.las", f'#modeh({atom}). #pos("{markup}", {{{atom}}}, {{}}).')
        self.surmise("learn", name, "--report", "r.html")
        seen = self.browse("""
            return [all("#made").length, all("script").length, all(".grid").length, texts("h1")[0],
                    all("nav button")[0].title, texts("td")[0]];""")
        self.assertEqual(seen, [0, 3, 0, name + "optimal", markup, atom + "."])

    def test_a_limit_before_the_task_is_read_still_gives_a_page(self):
        task = self.write("t.task", GAPS.read_text().replace("time(0..3).", "time(0). " * 500000))
        self.surmise("learn", task, "--time-limit", "0.000001", "--report", "r.html", code=3)
        self.assertEqual(self.browse('return [texts("h1 .badge"), all("footer").length];'), [["unknown"], 1])

    def test_a_table_shows_each_rule_with_its_rows_and_the_confusion_matrix(self):
        self.write("t.csv", "x,ok\n" + "1,<b>\n" * 8 + "1,no\n" + "5,no\n" * 12 + "5,<b>\n" * 2)
        self.surmise("learn", "t.csv", "--target", "ok", "--report", "r.html")
        seen = self.browse("""return {counts: texts(".deciding summary > span:not(.bar)"),
            wrong: texts(".deciding:first-of-type .rows.wrong td"), matrix: texts(".confusion td:not(.soft)"),
            classes: texts(".confusion th[title]")};""")
        self.assertEqual(seen, {
            "counts": ["✓ 8", "✗ 1", "✓ 12", "✗ 2"], "wrong": ["9", "no", "1"],
            "matrix": ["8", "2", "1", "12"], "classes": ["<b>", "no"],
        })
