"""Runs the commands that the manual shows, and compares what they print.

In a `console` block, a line that starts with `$ ` is a command and the lines below it are its output.
Timings may differ, and a line `...` stands for any lines. Standard error is compared too unless it is
left out whole. A page's commands run in order, in one folder that has `data/` and `docs/`. A fenced
block whose opening line ends in `title="NAME"` is saved there first.
"""

import os
import re
import shutil
import subprocess
import unittest

from harness import PATIENCE, PROGRAM, ROOT, ProgramTest

TIMING = re.compile(r'\d+\.\d+ ?m?s\b|(?<="seconds":) ?[\d.e-]+')


def steps(page):
    """Each (file name, content) or (None, (command, output)), in order."""
    for opening, block in re.findall(r"^```(.*?)\n(.*?)^```$", page, re.M | re.S):
        if title := re.search(r'title="(.+)"$', opening):
            yield title[1], block
        elif opening == "console":
            for command, output in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                yield None, (command, output)


def matches(shown, printed):
    lines = TIMING.sub("TIME", shown).strip("\n").splitlines()
    pattern = "".join(r"(.*\n)*?" if line == "..." else re.escape(line.rstrip()) + r" *\n" for line in lines)
    return re.fullmatch(pattern + r"\n*", TIMING.sub("TIME", printed)) is not None


class Manual(ProgramTest):
    def lay_out(self, folder):
        """The checkout as a reader has it, with the program under test in place of a new build."""
        for name in ("data", "docs"):
            shutil.copytree(ROOT / name, folder / name)
        (folder / "build").mkdir()
        (folder / "build" / "surmise").symlink_to(PROGRAM)
        (folder / "dev").write_text('#!/bin/sh\n[ "$1" = run ] && shift && exec surmise "$@"\n')
        (folder / "dev").chmod(0o755)

    def check(self, folder, command, shown):
        def run(errors):
            environment = {**os.environ, "PATH": f"{folder / 'build'}:{os.environ['PATH']}"}
            return subprocess.run(
                ["bash", "-c", command], cwd=folder, env=environment, text=True, timeout=PATIENCE,
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors,
            )

        done = run(subprocess.PIPE)
        if not shown.strip():
            self.assertEqual(done.returncode, 0, done.stderr)
        elif not matches(shown, done.stdout):
            printed = run(subprocess.STDOUT).stdout
            self.assertTrue(matches(shown, printed), f"the page shows\n{shown}\nbut it prints\n{printed}")

    def test_the_commands_print_what_the_pages_show(self):
        commands = 0
        for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
            folder = self.folder / page.stem
            self.lay_out(folder)
            for name, step in steps(page.read_text()):
                if name:
                    (folder / name).parent.mkdir(parents=True, exist_ok=True)
                    (folder / name).write_text(step)
                # The script's other commands are what runs this test, or are too slow for it.
                elif not re.match(r"\./dev (?!run )", step[0]):
                    commands += 1
                    with self.subTest(page=page.name, command=step[0]):
                        self.check(folder, *step)
        self.assertGreater(commands, 0)


class Comparison(unittest.TestCase):
    def test_the_comparison_ignores_only_timings_and_ellipses(self):
        self.assertTrue(matches("a\n...\ntime: 0.002 s\n", "a\nb\nc\ntime: 1.5 s\n"))
        self.assertFalse(matches("score: 3\n", "score: 4\n"))
        self.assertFalse(matches("a\n", "a\nb\n"))
