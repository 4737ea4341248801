"""The benchmark scores attempts, compares runs and reports them as it says."""

import csv
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from support import ROOT, SURMISE

from generator.tasks import Shape, write_suite
from harness.compare import by_entrant, headline, speed_ratios
from harness.options import parse_options
from harness.process import Command, median_seconds, observe
from harness.runs import Run, score
from harness.t_test import p_greater, upper_tail


def run(task, system, preset, ending, seconds):
    return Run(task, system, "joint", preset, "", ending, float(ending == "solved"), 1, seconds, 1.0)


class Statistics(unittest.TestCase):
    def test_critical_values_of_t(self):
        for freedom, t, p in [(1, 6.314, 0.05), (2, 2.920, 0.05), (5, 3.365, 0.01), (40, 2.021, 0.025)]:
            self.assertAlmostEqual(upper_tail(t, freedom), p, places=4)
            self.assertAlmostEqual(upper_tail(-t, freedom), 1 - p, places=4)

    def test_the_test_is_paired(self):
        # The differences 1, 2 and 3 give t = 2 * sqrt(3) with two degrees of freedom.
        self.assertAlmostEqual(p_greater([101, 12, 53], [100, 10, 50]), 0.03709, places=5)
        self.assertIsNone(p_greater([1, 2], [1, 2]))

    def test_the_ratio_is_against_the_best_preset_on_tasks_that_both_solve(self):
        ours, *_, best = by_entrant([
            run("a", "surmise", "default", "solved", 1),
            run("a", "asp", "default", "solved", 8),
            run("a", "asp", "less-negation", "solved", 6),
            run("b", "surmise", "default", "solved", 1),
            run("b", "asp", "default", "solved", 9),
            run("b", "asp", "less-negation", "wrong", 2),
            run("c", "surmise", "default", "solved", 1),
            run("c", "asp", "default", "timeout", 30),
            run("c", "asp", "less-negation", "timeout", 30),
        ]).values()
        self.assertEqual(speed_ratios(ours, best), {"a": 6, "b": 9})

    def test_the_headline_takes_the_hard_tasks_and_a_timeout_as_a_bound(self):
        ours = [run(task, "surmise", "default", "solved", 1) for task in "abcd"]
        endings = [("solved", 2), ("solved", 10), ("timeout", 40), ("error", 90)]
        theirs = [run(task, "asp", "default", *ending) for task, ending in zip("abcd", endings)]
        self.assertRegex(headline(ours, theirs), r"on 2 of the tasks.* is at least 20\.0×")
        self.assertRegex(headline(ours[:2], theirs[:2]), r"on 1 of the tasks.* is 10\.0×")

    def test_the_last_whole_attempt_is_scored(self):
        output = "#attempt\nVALID(a)\nINVALID(b)\n#attempt\nVALID(b)\nVALID(a)\n#attempt\nINVALID(a)\n"
        self.assertEqual(score(output, ["a", "b"], "VI"), (2, 0.5))
        self.assertEqual(score(output, ["a", "b"], None), (2, None))
        self.assertEqual(score("", ["a", "b"], "VI"), (0, 0))


class Processes(unittest.TestCase):
    allocate = Command([sys.executable, "-c", "b'x' * (64 << 20)"])

    def test_the_peak_is_the_childs_own(self):
        options = parse_options([], [])
        self.assertLess(observe(Command(["true"]), options).peak_mb, 8)
        self.assertGreater(observe(self.allocate, options).peak_mb, 64)

    def test_the_limits_hold(self):
        self.assertFalse(observe(self.allocate, parse_options([], ["--memory-limit", "48"])).succeeded)
        stopped = observe(Command(["sleep", "60"]), parse_options([], ["--time-limit", "0.1"]))
        self.assertEqual(stopped.exit_code, 124)

    def test_a_failing_command_has_no_time(self):
        self.assertIsNone(median_seconds([Command(["true"]), Command(["false"])], parse_options([], [])))


class EndToEnd(unittest.TestCase):
    def test_sections_write_their_tables_and_files(self):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            write_suite(folder, ["open"], Shape(size=4, trace_length=8, examples=2, tests=4), {"easy": 0})
            (folder / "tiny.las").write_text("1 ~ p.\n#pos({p}, {}).\n")
            command = [sys.executable, ROOT / "bench" / "run.py"]
            command += ["compare", "enumeration", "threads", "kernels", "outside"]
            command += ["--binary", SURMISE, "--tasks", folder, "--outside", folder / "tiny.las"]
            command += ["--output", folder, "--presets", "default", "less-negation"]
            done = subprocess.run([*command, "--repeats=1", "--cost-limit=6"], capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stderr)
            rows = csv.DictReader((folder / "compare.csv").read_text().splitlines())
            self.assertEqual([row["ending"] for row in rows], ["solved"] * 6)
            self.assertTrue(ElementTree.parse(folder / "compare.svg").getroot().tag.endswith("svg"))
        self.assertIn("| clingo | 29 |", done.stdout)
        self.assertIn("| tiny.las | optimal | 1 | 1 |", done.stdout)
        self.assertNotIn("Left out", done.stdout)
