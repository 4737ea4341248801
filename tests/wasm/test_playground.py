"""Serves the playground as plain files, and uses it in headless Chromium as a visitor does."""

import functools
import gzip
import http.server
import json
import re
import tempfile
import threading
import unittest
from pathlib import Path

from chromium import Chromium
from harness import endless_search
from samples import DATA, ROOT, printed, samples

PLAYGROUND = ROOT / "build-wasm" / "playground"
CONTROL = 2


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *words):
        pass


def without_time(text):
    return re.sub(r"% time: .*", "", text)


class Playground(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        # From the folder above, since a site may put the playground at any path.
        handler = functools.partial(QuietHandler, directory=PLAYGROUND.parent)
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        cls.addClassCleanup(server.server_close)
        cls.addClassCleanup(server.shutdown)
        cls.url = f"http://127.0.0.1:{server.server_port}/playground/"
        cls.browser = Chromium(cls.folder / "profile")
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        self.browser.resize(1280, 900)
        self.browser.open(self.url)
        self.browser.evaluate("window.$ = (id) => document.getElementById(id)")
        self.browser.wait_for("$('text').value !== ''")

    def tearDown(self):
        self.assertEqual(self.browser.heard("Runtime.exceptionThrown"), [])
        urls = [sent["request"]["url"] for sent in self.browser.heard("Network.requestWillBeSent")]
        self.assertIn(self.url + "samples.json", urls)
        self.assertEqual([url for url in urls if not url.startswith((self.url, "data:", "blob:"))], [])

    def text(self, name):
        return self.browser.evaluate(f"$('{name}').textContent")

    def fill(self, **values):
        for name, value in values.items():
            events = f"for (const kind of ['input', 'change']) $('{name}').dispatchEvent(new Event(kind))"
            self.browser.evaluate(f"$('{name}').value = {json.dumps(value)}; {events}")

    def start(self):
        self.fill(seconds="0")
        self.browser.evaluate("$('learn').click()")

    def finish(self):
        self.browser.wait_for("$('stop').disabled")
        return without_time(self.text("rules"))

    def learn(self):
        self.start()
        return self.finish()

    def drop(self, *paths):
        data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            self.browser.send("Input.dispatchDragEvent", type=kind, x=200, y=300, data=data)
        self.browser.wait_for(
            f"$('sample').value === '' && $('tabs').textContent.includes('{paths[0].name}')"
        )

    def in_report(self, expression):
        """The report's frame has an origin and a process of its own."""
        while True:
            for target in self.browser.send("Target.getTargets")["targetInfos"]:
                if target["url"] == "about:srcdoc":
                    own = self.browser.send(
                        "Target.attachToTarget", targetId=target["targetId"], flatten=True
                    )
                    guarded = f"document.querySelector('footer') && [{expression}]"
                    found = self.browser.send(
                        "Runtime.evaluate", own["sessionId"], expression=guarded, returnByValue=True
                    )
                    if found["result"].get("value"):
                        return found["result"]["value"][0]

    def test_it_is_small(self):
        files = [path for path in PLAYGROUND.rglob("*") if path.is_file()]
        self.assertLess(sum(len(gzip.compress(path.read_bytes())) for path in files), 3_000_000)

    def test_each_sample_gives_what_the_command_line_does(self):
        offered = self.browser.evaluate("[...$('sample').options].map((option) => option.value)")
        for inputs, options in samples():
            path = Path(inputs[0]).relative_to(DATA)
            name = str(path.parent if len(inputs) > 1 else path)
            with self.subTest(name):
                self.assertIn(name, offered, "each sample needs a row in the README of data/")
                self.fill(sample=name)
                self.assertEqual(self.learn(), without_time(printed("learn", *inputs, **options)))

    def test_the_keyboard_alone_learns_and_the_report_is_drawn(self):
        for _ in range(20):
            self.browser.press("Tab", 9)
            if self.browser.evaluate("document.activeElement.id") == "learn":
                break
        self.browser.press("Enter", 13)
        self.assertIn("% score: 9\n", self.finish())
        self.assertEqual(self.in_report("document.querySelector('h1').textContent"), "gaps.taskoptimal")
        self.browser.resize(320, 640)
        self.assertLessEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 320)

    def test_stop_keeps_the_best_so_far_and_the_next_search_runs(self):
        self.fill(sample="", text=endless_search(), flags="--noisy")
        self.start()
        self.browser.wait_for("$('rules').textContent.includes(':-')")
        self.browser.wait_for("$('progress').textContent.includes('rules tried')")
        self.browser.press("Escape", 27)
        self.assertIn("% status: feasible (interrupted)", self.finish())
        self.assertTrue(self.text("status").startswith("Stopped. Solved"))
        self.start()
        self.browser.wait_for("$('rules').textContent.includes(':-')")
        self.browser.evaluate("$('stop').click(); $('stop').click()")
        self.assertIn("p(A) :- ", self.finish())
        self.assertEqual(self.text("status"), "Stopped. These are the best rules so far.")
        self.fill(sample="birds.lp", flags="")
        self.browser.press("Enter", 13, CONTROL)
        self.assertIn("% status: optimal", self.finish())
        self.assertIn("birds.lp", self.in_report("document.querySelector('h1').innerText"))

    def test_dropped_files_and_folders(self):
        self.drop(DATA / "islands")
        self.assertEqual(self.learn(), without_time(printed("learn", DATA / "islands")))
        (self.folder / "main.las").write_bytes(
            '#include "part.lp".\n#modeh(p).\n#pos({p, q("\u00e9")}, {}).'.encode("utf-16")
        )
        (self.folder / "part.lp").write_bytes('q("\u00e9").'.encode("cp1252"))
        self.drop(self.folder / "main.las", self.folder / "part.lp")
        self.assertIn('q("\u00e9")', self.browser.evaluate("$('text').value"))
        self.assertIn("p. % cost 1\n% status: optimal", self.learn())

    def test_errors_lead_to_their_place_and_options_are_checked(self):
        self.fill(sample="", text="#modeh(p).\nq :- ) <b>x</b>.")
        self.learn()
        self.assertIn("task:2:6", self.text("messages"))
        self.assertIn("<b>x</b>", self.text("messages"))
        self.browser.evaluate("$('messages').querySelector('button').click()")
        self.assertEqual(self.browser.evaluate("$('text').selectionStart"), 16)
        self.fill(sample="gaps.task", flags="--max-bodi 2")
        self.learn()
        self.assertIn("unknown option '--max-bodi'", self.text("messages"))
        self.fill(flags="--max-body 1 --set maxvars=3 --no-try-remedies")
        self.assertIn("% status: unsatisfiable", self.learn())

    def test_text_from_a_task_stays_text(self):
        markup = "</script><img src=x>"
        table = self.folder / "<img src=y>.csv"
        table.write_text("<img src=z>,c\n" + f"{markup},{markup}\nplain,no\nplain,no\n" * 10)
        self.drop(table)
        self.fill(target="c")
        self.assertIn(markup, self.learn())
        self.assertEqual(self.browser.evaluate("document.images.length"), 0)
        seen = f"[document.images.length, document.querySelector('main').textContent.includes('{markup}')]"
        self.assertEqual(self.in_report(seen), [0, True])
