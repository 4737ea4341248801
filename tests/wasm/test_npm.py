"""The npm package, packed and installed outside the checkout, against the command line."""

import json
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import endless_search
from samples import DATA, PATIENCE, ROOT, printed_json, samples, timeless

BUILD = ROOT / "build-wasm"
UNSOLVABLE = """\
t(1..4). a(1;2). b(1;3).
#modeh(p(var(t))). #modeb(a(var(t))). #modeb(b(var(t))).
#pos({p(1)}, {p(2), p(3), p(4)}).
"""


class Npm(unittest.TestCase):
    maxDiff = None

    @classmethod
    def run_command(cls, *words):
        done = subprocess.run(words, cwd=cls.folder, capture_output=True, text=True, timeout=PATIENCE)
        assert done.returncode == 0, f"{words}\n{done.stdout[-6000:]}{done.stderr[-3000:]}"
        return done.stdout

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        (cls.folder / "package.json").write_text('{"type": "module"}')
        (archive,) = BUILD.glob("surmise-*.tgz")
        cls.run_command("npm", "install", "--offline", "--no-audit", "--no-fund", "--cache=cache", archive)
        shutil.copytree(DATA, cls.folder / "data")
        for script in Path(__file__).parent.glob("*.mjs"):
            shutil.copy(script, cls.folder)

    def learn(self, inputs, options):
        return json.loads(self.run_command("node", "learn.mjs", json.dumps(inputs), json.dumps(options)))

    def assert_typed(self, values):
        """TypeScript refuses a literal that lacks a field of its type, or has another."""
        lines = ['import type * as surmise from "surmise";']
        for i, (kind, value) in enumerate(values):
            own = f'Omit<surmise.{kind}, "text" | "program" | "csv">'
            lines.append(f"export const value{i}: {own} = {json.dumps(value)};")
        (self.folder / "typed.ts").write_text("\n".join(lines))
        self.run_command("tsc", "--strict", "--noEmit", "--module", "node16", "typed.ts")

    def test_every_sample_gives_what_the_command_line_does(self):
        (self.folder / "unsolvable.las").write_text(UNSOLVABLE)
        unsolvable = [str(self.folder / "unsolvable.las")], {"max_body": 1, "format": "ilasp"}
        values = []
        for inputs, options in [*samples(), unsolvable]:
            with self.subTest(inputs[0]):
                got = self.learn(inputs, options)
                self.assertEqual(timeless(got["result"]), printed_json("learn", *inputs, **options))
                saved = self.folder / "rules.lp"
                saved.write_text(got["program"])
                self.assertEqual(
                    got["applied"], printed_json("predict", *inputs, hypothesis=saved, **options)
                )
                kind = "Classification" if "target" in options else "Evaluation"
                values += [("Result", got["result"]), (kind, got["applied"])]
        self.assertGreater(len(values), 24)
        self.assert_typed(values)

    def test_the_api(self):
        (self.folder / "endless.task").write_text(endless_search())
        self.assertRegex(self.run_command("node", "--test", "api.test.mjs"), r"pass [1-9]")

    def test_the_types_name_every_option(self):
        script = 'console.log(JSON.stringify((await (await import("surmise")).load()).options().options))'
        options = json.loads(self.run_command("node", "--input-type=module", "--eval", script))
        types = (self.folder / "node_modules/surmise/index.d.ts").read_text()
        self.assertEqual([one["name"] for one in options if f"  {one['name']}?: " not in types], ["const"])

    def test_the_examples_of_the_manual_run(self):
        """A `text` block after one is what it prints."""
        page = (ROOT / "docs" / "javascript.md").read_text()
        blocks = re.findall(r"^```js\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", page, re.M | re.S)
        self.assertNotEqual(blocks, [])
        (self.folder / "manual.mjs").write_text("".join(code for code, _ in blocks))
        self.assertEqual(self.run_command("node", "manual.mjs"), "".join(shown for _, shown in blocks))
