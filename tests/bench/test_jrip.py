"""The comparison with JRip, apart from running Weka, which only the benchmark installs."""

import argparse
import tempfile
import unittest
from pathlib import Path

from support import SURMISE

from generator.sheets import SHEET_KINDS, generate_sheet
from harness.jrip import Fit, count_conditions, fit_surmise, read_jrip, to_arff

LIMITS = {"time_limit": 300, "memory_limit": 2048}
JRIP_OUTPUT = """\
(a0 <= 1.9) and (a1 = v2) => a2=v0 (50.0/0.0)
(a0 >= 7) => a2=v0 (5.0/0.0)
 => a2=v1 (50.0/2.0)
Time taken to build model: 0.25 seconds
Correctly Classified Instances         103               98.0952 %
Correctly Classified Instances          15               75      %
"""


class Comparison(unittest.TestCase):
    def test_both_systems_conditions_are_counted_alike(self):
        rule = 'c(Row,a) :- x(Row,X), X > 1, X <= 2.5, k(Row,"f(X) > 1"), n(Row,N), N != b, z(Row,Z).'
        self.assertEqual(count_conditions(rule), 5)
        self.assertEqual(read_jrip(JRIP_OUTPUT), Fit(0.75, 3, 0.25))

    def test_weka_gets_the_same_kinds_of_columns(self):
        sheet = [["x", "k", "c"], ["1.5", "b c", "0"], ["", "a", "1"]]
        self.assertEqual(to_arff(sheet, sheet, "c").splitlines()[1:], [
            "@attribute a0 numeric", "@attribute a1 {v0,v1}", "@attribute a2 {v0,v1}",
            "@data", "1.5,v1,v0", "?,v0,v1",
        ])

    def test_surmise_beats_the_commonest_class_on_each_generated_kind(self):
        for kind in SHEET_KINDS:
            header, *rows = generate_sheet(kind, 1200, seed=3)
            labels = [row[-1] for row in rows[600:]]
            with self.subTest(kind), tempfile.TemporaryDirectory() as folder:
                options = argparse.Namespace(binary=SURMISE, output=Path(folder), **LIMITS)
                fit = fit_surmise([header, *rows[:600]], [header, *rows[600:]], "class", options)
                self.assertGreater(fit.accuracy, max(map(labels.count, set(labels))) / len(labels))
